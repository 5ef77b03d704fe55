//! Why a subcommand stopped, and the exit code that says so.

use std::fmt::Display;
use std::io;
use std::process::ExitCode;

use zipwright::{Error, ErrorKind};

use crate::terminal;

pub const EXIT_CODES_HELP: &str = "\
Exit codes:
  0    everything was done and verified
  1    the archive is damaged, or entries failed for different reasons
  2    the command line is wrong
  3    a password or identity is missing or wrong
  4    a method, cipher or feature is not supported
  5    a name or pattern matches no entry
  6    a file could not be read or written
  7    refused: an unsafe path, a file in the way, or a limit
  141  the reader of standard output has gone";

/// The exit codes. Scripts rely on the numbers, so they never change.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    Failed = 1,
    Usage = 2,
    Password = 3,
    Unsupported = 4,
    NoMatch = 5,
    Io = 6,
    Refused = 7,
    /// What a shell reports for a program that SIGPIPE killed.
    ClosedPipe = 141,
}

impl From<ErrorKind> for Exit {
    fn from(kind: ErrorKind) -> Self {
        use ErrorKind::*;
        match kind {
            InvalidArgument | DuplicateName | TooLong => Self::Usage,
            PasswordNeeded | WrongPassword | IdentityNeeded | WrongIdentity => Self::Password,
            UnsupportedMethod | UnsupportedCipher | Unsupported | Incompatible => Self::Unsupported,
            NotFound => Self::NoMatch,
            Io | SourceChanged | MissingVolume => Self::Io,
            UnsafePath | Exists | LimitExceeded | Ambiguous => Self::Refused,
            _ => Self::Failed,
        }
    }
}

/// How a subcommand ends. `?` converts the library's errors.
pub type Outcome<T = ()> = Result<T, Failure>;

pub struct Failure {
    exit: Exit,
    message: String,
}

impl Failure {
    pub fn new(exit: Exit, message: impl Display) -> Self {
        Self { exit, message: message.to_string() }
    }

    /// A write to standard output failed.
    pub fn output(error: io::Error) -> Self {
        Error::io("cannot write to standard output", error).into()
    }

    /// Tells the user, and gives the code to exit with.
    pub fn report(self) -> ExitCode {
        // Whoever closed the pipe, as `head` does, has all that they wanted.
        if self.exit != Exit::ClosedPipe {
            terminal::error(self.message);
        }
        ExitCode::from(self.exit as u8)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let closed = error.os_error() == Some(libc::EPIPE);
        let exit = if closed { Exit::ClosedPipe } else { error.kind().into() };
        Self::new(exit, format_args!("{error}{}", advice(error.kind())))
    }
}

/// Tells of every entry that failed in a bulk call, and fails if there was one.
pub fn check_entries<'a>(errors: impl IntoIterator<Item = &'a Error>) -> Outcome {
    let errors = Vec::from_iter(errors);
    let Some(first) = errors.first().map(|error| error.kind()) else { return Ok(()) };
    errors.iter().for_each(terminal::error);
    let alike = errors.iter().all(|error| Exit::from(error.kind()) == Exit::from(first));
    let (exit, advice) = if alike { (first.into(), advice(first)) } else { (Exit::Failed, "") };
    Err(Failure::new(exit, format_args!("{} failed{advice}", terminal::entries(errors.len()))))
}

fn advice(kind: ErrorKind) -> &'static str {
    match kind {
        ErrorKind::PasswordNeeded => "; give --password or --password-file",
        ErrorKind::IdentityNeeded => "; give --identity",
        _ => "",
    }
}
