//! The one error type of the library.

use std::{fmt, io};

/// The result of every fallible call.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong, for a program to act on. Each kind has one status in the C API.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An argument is out of range or malformed.
    InvalidArgument,
    /// The call is not allowed now, such as a write after finishing.
    InvalidState,
    /// The operating system or a callback failed. See [`Error::os_error`].
    Io,
    /// Memory could not be allocated.
    OutOfMemory,
    /// The input is not a ZIP archive.
    NotZip,
    /// The input ends too soon.
    Truncated,
    /// A record or a compressed stream is malformed.
    Corrupt,
    /// Two entries share bytes, as in a ZIP bomb.
    Overlap,
    /// The data decoded, but does not match its checksum.
    BadCrc,
    /// The data is encrypted and no password was given.
    PasswordNeeded,
    /// The password does not fit.
    WrongPassword,
    /// The compression method is unknown or not in this build.
    UnsupportedMethod,
    /// The cipher is unknown or not in this build.
    UnsupportedCipher,
    /// Some other feature of the archive or the request is not supported.
    Unsupported,
    /// No entry has that name.
    NotFound,
    /// A name or a link would lead outside the folder.
    UnsafePath,
    /// A file is in the way, and the overwrite policy keeps it.
    Exists,
    /// A callback asked to stop.
    Cancelled,
    /// One of the [`Limits`](crate::Limits) was passed.
    LimitExceeded,
    /// The caller's buffer cannot hold the result.
    BufferTooSmall,
    /// The archive already has an entry of that name.
    DuplicateName,
    /// A name, comment or extra field does not fit its 16-bit length.
    TooLong,
    /// A file changed while it was being added.
    SourceChanged,
    /// Two readers could read the archive differently, and strict reading was asked for.
    Ambiguous,
    /// The encrypted data does not match its authentication code.
    AuthenticationFailed,
    /// The data is encrypted to a certificate, and no identity was given.
    IdentityNeeded,
    /// The identity is not one of the recipients.
    WrongIdentity,
    /// A volume of a split archive cannot be found.
    MissingVolume,
    /// The compatibility profile cannot express something.
    Incompatible,
    /// A bug in this library.
    Internal,
}

/// A failure: its kind, its cause in words, and the entry and offset where known.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    cause: String,
    entry: Option<String>,
    offset: Option<u64>,
    os_error: Option<i32>,
    io_kind: Option<io::ErrorKind>,
}

impl Error {
    /// An error of `kind`, with `cause` as a lower-case phrase.
    #[cold]
    pub fn new(kind: ErrorKind, cause: impl Into<String>) -> Self {
        let cause = cause.into();
        Self(Box::new(Details {
            kind,
            cause,
            entry: None,
            offset: None,
            os_error: None,
            io_kind: None,
        }))
    }

    /// An I/O failure during `action`, such as `"cannot open a.zip"`.
    ///
    /// An [`Error`] that travelled inside the [`io::Error`] comes back unchanged.
    #[cold]
    pub fn io(action: impl fmt::Display, error: impl Into<io::Error>) -> Self {
        error.into().downcast().unwrap_or_else(|error: io::Error| {
            let mut new = Self::new(ErrorKind::Io, format!("{action}: {error}"));
            new.0.os_error = error.raw_os_error();
            new.0.io_kind = Some(error.kind());
            new
        })
    }

    #[cold]
    pub(crate) fn corrupt(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Corrupt, cause)
    }

    #[cold]
    pub(crate) fn truncated(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Truncated, cause)
    }

    #[cold]
    pub(crate) fn invalid(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::InvalidArgument, cause)
    }

    /// Names the entry, unless one is named already.
    #[must_use]
    pub fn in_entry(mut self, name: impl Into<String>) -> Self {
        self.0.entry.get_or_insert_with(|| name.into());
        self
    }

    /// Gives the offset in the archive, unless one is given already.
    #[must_use]
    pub fn at(mut self, offset: u64) -> Self {
        self.0.offset.get_or_insert(offset);
        self
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Whether the bytes themselves were at fault, as they are under a wrong password.
    pub(crate) fn is_bad_data(&self) -> bool {
        matches!(
            self.kind(),
            ErrorKind::Corrupt
                | ErrorKind::Truncated
                | ErrorKind::BadCrc
                | ErrorKind::AuthenticationFailed
        )
    }

    /// The message without its entry and offset.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    /// The name of the entry concerned.
    pub fn entry(&self) -> Option<&str> {
        self.0.entry.as_deref()
    }

    /// The offset in the archive of the record concerned.
    pub fn offset(&self) -> Option<u64> {
        self.0.offset
    }

    /// The `errno` behind an [`ErrorKind::Io`].
    pub fn os_error(&self) -> Option<i32> {
        self.0.os_error
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(entry) = self.entry() {
            write!(f, "{entry}: ")?;
        }
        f.write_str(self.cause())?;
        match self.offset() {
            Some(offset) => write!(f, " (at offset {offset})"),
            None => Ok(()),
        }
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::io("I/O failed", error)
    }
}

impl From<std::collections::TryReserveError> for Error {
    fn from(_: std::collections::TryReserveError) -> Self {
        Self::new(ErrorKind::OutOfMemory, "out of memory")
    }
}

impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        let kind = error.0.io_kind.unwrap_or(match error.kind() {
            ErrorKind::InvalidArgument => io::ErrorKind::InvalidInput,
            ErrorKind::OutOfMemory => io::ErrorKind::OutOfMemory,
            ErrorKind::Truncated => io::ErrorKind::UnexpectedEof,
            ErrorKind::NotZip | ErrorKind::Corrupt | ErrorKind::BadCrc => {
                io::ErrorKind::InvalidData
            }
            _ => io::ErrorKind::Other,
        });
        // `read_exact` and `copy` retry an interrupted call for ever, and our failures stick.
        let kind = if kind == io::ErrorKind::Interrupted { io::ErrorKind::Other } else { kind };
        Self::new(kind, error)
    }
}
