//! How a legacy command ends. Each has exit codes of its own.

use std::fmt::Display;
use std::io;

use crate::failure::Exit;
use crate::terminal;

/// The exit code of a command that ran to its end, or why it did not.
pub type Ending<T = u8> = Result<T, Stop>;

pub enum Stop {
    /// An exit code, and what to tell the user.
    Fatal(u8, String),
    /// Standard output cannot be written. `?` makes this of any [`io::Error`].
    Output(io::Error),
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
    pub fn report(self, write_error: u8) -> u8 {
        match self {
            Self::Fatal(code, message) => {
                terminal::error(message);
                code
            }
            Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                Exit::ClosedPipe as u8
            }
            Self::Output(error) => {
                terminal::error(format_args!("cannot write to standard output: {error}"));
                write_error
            }
        }
    }
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

/// Whether the disk, or the user's share of it, has no room.
pub fn is_disk_full(error: &zipwright::Error) -> bool {
    matches!(error.os_error(), Some(libc::ENOSPC | libc::EDQUOT | libc::EFBIG))
}
