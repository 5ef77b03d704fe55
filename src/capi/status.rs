//! Status codes. Their numbers never change, and new ones go at the end.

use crate::ErrorKind;
use std::ffi::c_char;

/// The result of a call: ZW_OK, or one of the ZW_ERR_ values. Later releases may add values.
pub type zw_status = i32;

/// Success.
pub const ZW_OK: zw_status = 0;
/// An argument is out of range or malformed.
pub const ZW_ERR_INVALID_ARGUMENT: zw_status = 1;
/// The call is not allowed now, such as a write after finishing.
pub const ZW_ERR_INVALID_STATE: zw_status = 2;
/// The operating system or a callback failed. zw_error_errno() has the errno.
pub const ZW_ERR_IO: zw_status = 3;
/// Memory could not be allocated.
pub const ZW_ERR_OUT_OF_MEMORY: zw_status = 4;
/// The input is not a ZIP archive or, for a gzip reader, not gzip data.
pub const ZW_ERR_NOT_ZIP: zw_status = 5;
/// The input ends too soon.
pub const ZW_ERR_TRUNCATED: zw_status = 6;
/// A record or a compressed stream is malformed.
pub const ZW_ERR_CORRUPT: zw_status = 7;
/// Two entries share bytes, as in a ZIP bomb.
pub const ZW_ERR_OVERLAP: zw_status = 8;
/// The data decoded, but does not match its checksum.
pub const ZW_ERR_BAD_CRC: zw_status = 9;
/// The data is encrypted and no password was given.
pub const ZW_ERR_PASSWORD_NEEDED: zw_status = 10;
/// The password does not fit.
pub const ZW_ERR_WRONG_PASSWORD: zw_status = 11;
/// The compression method is unknown or not in this build.
pub const ZW_ERR_UNSUPPORTED_METHOD: zw_status = 12;
/// The cipher is unknown or not in this build.
pub const ZW_ERR_UNSUPPORTED_CIPHER: zw_status = 13;
/// Some other feature of the archive or the request is not supported.
pub const ZW_ERR_UNSUPPORTED: zw_status = 14;
/// There is no such entry, extra block, value or gzip member.
pub const ZW_ERR_NOT_FOUND: zw_status = 15;
/// A name or a link would lead outside the folder.
pub const ZW_ERR_UNSAFE_PATH: zw_status = 16;
/// A file is in the way, and the overwrite policy keeps it.
pub const ZW_ERR_EXISTS: zw_status = 17;
/// A callback asked to stop.
pub const ZW_ERR_CANCELLED: zw_status = 18;
/// A limit was passed: one of the options, or one of the format, as under ZW_ZIP64_NEVER. The
/// message names it.
pub const ZW_ERR_LIMIT_EXCEEDED: zw_status = 19;
/// The caller's buffer cannot hold the result.
pub const ZW_ERR_BUFFER_TOO_SMALL: zw_status = 20;
/// The archive already has an entry of that name.
pub const ZW_ERR_DUPLICATE_NAME: zw_status = 21;
/// A name, comment or extra field does not fit its 16-bit length.
pub const ZW_ERR_TOO_LONG: zw_status = 22;
/// A file changed while it was being added, or an archive while it was being edited.
pub const ZW_ERR_SOURCE_CHANGED: zw_status = 23;
/// Two readers could read the archive differently, and strict reading was asked for.
pub const ZW_ERR_AMBIGUOUS: zw_status = 25;
/// The encrypted data does not match its authentication code.
pub const ZW_ERR_AUTHENTICATION_FAILED: zw_status = 26;
/// The data is encrypted to a certificate, and no identity was given.
pub const ZW_ERR_IDENTITY_NEEDED: zw_status = 27;
/// The identity is not one of the recipients.
pub const ZW_ERR_WRONG_IDENTITY: zw_status = 28;
/// A volume of a split archive cannot be found.
pub const ZW_ERR_MISSING_VOLUME: zw_status = 29;
/// The compatibility profile cannot express something.
pub const ZW_ERR_INCOMPATIBLE: zw_status = 30;
/// A bug in this library. Where it was a panic, Rust has also written a line to standard error.
pub const ZW_ERR_INTERNAL: zw_status = 31;

pub(super) fn status_of(kind: ErrorKind) -> zw_status {
    match kind {
        ErrorKind::InvalidArgument => ZW_ERR_INVALID_ARGUMENT,
        ErrorKind::InvalidState => ZW_ERR_INVALID_STATE,
        ErrorKind::Io => ZW_ERR_IO,
        ErrorKind::OutOfMemory => ZW_ERR_OUT_OF_MEMORY,
        ErrorKind::NotZip => ZW_ERR_NOT_ZIP,
        ErrorKind::Truncated => ZW_ERR_TRUNCATED,
        ErrorKind::Corrupt => ZW_ERR_CORRUPT,
        ErrorKind::Overlap => ZW_ERR_OVERLAP,
        ErrorKind::BadCrc => ZW_ERR_BAD_CRC,
        ErrorKind::PasswordNeeded => ZW_ERR_PASSWORD_NEEDED,
        ErrorKind::WrongPassword => ZW_ERR_WRONG_PASSWORD,
        ErrorKind::UnsupportedMethod => ZW_ERR_UNSUPPORTED_METHOD,
        ErrorKind::UnsupportedCipher => ZW_ERR_UNSUPPORTED_CIPHER,
        ErrorKind::Unsupported => ZW_ERR_UNSUPPORTED,
        ErrorKind::NotFound => ZW_ERR_NOT_FOUND,
        ErrorKind::UnsafePath => ZW_ERR_UNSAFE_PATH,
        ErrorKind::Exists => ZW_ERR_EXISTS,
        ErrorKind::Cancelled => ZW_ERR_CANCELLED,
        ErrorKind::LimitExceeded => ZW_ERR_LIMIT_EXCEEDED,
        ErrorKind::BufferTooSmall => ZW_ERR_BUFFER_TOO_SMALL,
        ErrorKind::DuplicateName => ZW_ERR_DUPLICATE_NAME,
        ErrorKind::TooLong => ZW_ERR_TOO_LONG,
        ErrorKind::SourceChanged => ZW_ERR_SOURCE_CHANGED,
        ErrorKind::Ambiguous => ZW_ERR_AMBIGUOUS,
        ErrorKind::AuthenticationFailed => ZW_ERR_AUTHENTICATION_FAILED,
        ErrorKind::IdentityNeeded => ZW_ERR_IDENTITY_NEEDED,
        ErrorKind::WrongIdentity => ZW_ERR_WRONG_IDENTITY,
        ErrorKind::MissingVolume => ZW_ERR_MISSING_VOLUME,
        ErrorKind::Incompatible => ZW_ERR_INCOMPATIBLE,
        ErrorKind::Internal => ZW_ERR_INTERNAL,
    }
}

/// A status's name, such as "ZW_ERR_BAD_CRC", or "unknown". The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn zw_status_name(status: zw_status) -> *const c_char {
    macro_rules! name_among {
        ($($name:ident),* $(,)?) => {
            match status {
                $($name => concat!(stringify!($name), "\0"),)*
                _ => "unknown\0",
            }
        };
    }
    let name = name_among!(
        ZW_OK,
        ZW_ERR_INVALID_ARGUMENT,
        ZW_ERR_INVALID_STATE,
        ZW_ERR_IO,
        ZW_ERR_OUT_OF_MEMORY,
        ZW_ERR_NOT_ZIP,
        ZW_ERR_TRUNCATED,
        ZW_ERR_CORRUPT,
        ZW_ERR_OVERLAP,
        ZW_ERR_BAD_CRC,
        ZW_ERR_PASSWORD_NEEDED,
        ZW_ERR_WRONG_PASSWORD,
        ZW_ERR_UNSUPPORTED_METHOD,
        ZW_ERR_UNSUPPORTED_CIPHER,
        ZW_ERR_UNSUPPORTED,
        ZW_ERR_NOT_FOUND,
        ZW_ERR_UNSAFE_PATH,
        ZW_ERR_EXISTS,
        ZW_ERR_CANCELLED,
        ZW_ERR_LIMIT_EXCEEDED,
        ZW_ERR_BUFFER_TOO_SMALL,
        ZW_ERR_DUPLICATE_NAME,
        ZW_ERR_TOO_LONG,
        ZW_ERR_SOURCE_CHANGED,
        ZW_ERR_AMBIGUOUS,
        ZW_ERR_AUTHENTICATION_FAILED,
        ZW_ERR_IDENTITY_NEEDED,
        ZW_ERR_WRONG_IDENTITY,
        ZW_ERR_MISSING_VOLUME,
        ZW_ERR_INCOMPATIBLE,
        ZW_ERR_INTERNAL
    );
    name.as_ptr().cast()
}
