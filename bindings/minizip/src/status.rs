//! minizip's return codes, which include some of zlib's.

use std::ffi::c_int;
use zipwright::{Error, ErrorKind};

pub(crate) const OK: c_int = 0;

/// A call's failure, with the number that C sees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Failure {
    Errno = -1,
    Stream = -2,
    Data = -3,
    Memory = -4,
    Buffer = -5,
    EndOfList = -100,
    Parameter = -102,
    BadZipFile = -103,
    Internal = -104,
    Crc = -105,
}

pub(crate) type Result<T> = std::result::Result<T, Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error.kind() {
            ErrorKind::Io | ErrorKind::Truncated | ErrorKind::MissingVolume => Self::Errno,
            // The writer gives this for every call after one that could not write.
            ErrorKind::InvalidState => Self::Errno,
            ErrorKind::InvalidArgument | ErrorKind::TooLong => Self::Parameter,
            ErrorKind::OutOfMemory | ErrorKind::Internal => Self::Internal,
            _ => Self::BadZipFile,
        }
    }
}

impl Failure {
    /// The code for an error in an entry's data, where minizip passes on what zlib said.
    pub fn of_data(error: Error) -> Self {
        let is_short_of_memory = error.kind() == ErrorKind::OutOfMemory;
        match Self::from(error) {
            _ if is_short_of_memory => Self::Memory,
            Self::BadZipFile => Self::Data,
            other => other,
        }
    }
}
