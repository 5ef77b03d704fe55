//! How a legacy command ends. Each has exit codes of its own.

use std::fmt::Display;
use std::io;

use zipwright::Error;

use crate::failure::Exit;
use crate::terminal;

/// The exit code of a command that ran to its end, or why it did not.
pub type Ending<T = u8> = Result<T, Stop>;

pub enum Stop {
    /// An exit code, and what to tell the user.
    Fatal(u8, String),
    /// An error whose exit code depends on the command.
    Error(Error),
}

impl Stop {
    pub fn new(code: u8, message: impl Display) -> Self {
        Self::Fatal(code, message.to_string())
    }

    /// An option that is unknown, or known and not supported.
    pub fn unsupported(code: u8, option: impl Display) -> Self {
        Self::new(
            code,
            format_args!("the option {option} is not supported; -h lists those that are"),
        )
    }

    /// Tells the user, and gives the code to exit with.
    pub fn report(self, code_for: fn(&Error) -> u8) -> u8 {
        let (code, message) = match self {
            Self::Fatal(code, message) => (code, message),
            // Whoever closed the pipe, as `head` does, has all that they wanted.
            Self::Error(error) if error.os_error() == Some(libc::EPIPE) => {
                return Exit::ClosedPipe as u8;
            }
            Self::Error(error) => (code_for(&error), error.to_string()),
        };
        terminal::error(message);
        code
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

/// Other I/O has its own words, so `?` takes a bare error for one of standard output.
impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        Error::io("cannot write to standard output", error).into()
    }
}

/// Whether the disk, or the user's share of it, has no room.
pub fn is_disk_full(error: &Error) -> bool {
    matches!(error.os_error(), Some(libc::ENOSPC | libc::EDQUOT | libc::EFBIG))
}
