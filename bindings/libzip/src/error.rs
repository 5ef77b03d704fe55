//! libzip's error codes, their texts, and `zip_error_t`.

use crate::release;
use std::cell::{BorrowError, BorrowMutError, Cell};
use std::collections::TryReserveError;
use std::ffi::{CStr, c_char, c_int, c_void};
use std::{io, ptr};
use zipwright::{Error, ErrorKind};

pub type Outcome<T = ()> = Result<T, Fault>;

/// A `ZIP_ER_*` code and the errno or zlib code behind it, laid out as `ZIP_SOURCE_ERROR` wants.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct Fault {
    pub code: c_int,
    pub system: c_int,
}

/// What [`Fault::system`] means: the `ZIP_ET_*` values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    Nothing = 0,
    Errno = 1,
    Zlib = 2,
}

macro_rules! faults {
    ($($code:literal $($name:ident)?: $detail:ident $text:literal,)*) => {
        impl Fault {
            $($(pub const $name: Self = Self { code: $code, system: 0 };)?)*

            fn meaning(self) -> Option<(Detail, &'static CStr)> {
                match self.code {
                    33.. if release::is_1_7() => None,
                    $($code => Some((Detail::$detail, $text)),)*
                    _ => None,
                }
            }
        }
    };
}

// Programs compare these texts, so they are libzip's to the letter.
faults! {
    0 OK: Nothing c"No error",
    1 MULTIDISK: Nothing c"Multi-disk zip archives not supported",
    2 RENAME: Errno c"Renaming temporary file failed",
    3: Errno c"Closing zip archive failed",
    4 SEEK: Errno c"Seek error",
    5 READ: Errno c"Read error",
    6 WRITE: Errno c"Write error",
    7 CRC: Nothing c"CRC error",
    8 ZIPCLOSED: Nothing c"Containing zip archive was closed",
    9 NOENT: Nothing c"No such file",
    10 EXISTS: Nothing c"File already exists",
    11 OPEN: Errno c"Can't open file",
    12 TMPOPEN: Errno c"Failure to create temporary file",
    13 ZLIB: Zlib c"Zlib error",
    14 MEMORY: Nothing c"Malloc failure",
    15 CHANGED: Nothing c"Entry has been changed",
    16 COMPNOTSUPP: Nothing c"Compression method not supported",
    17 EOF: Nothing c"Premature end of file",
    18 INVAL: Nothing c"Invalid argument",
    19 NOZIP: Nothing c"Not a zip archive",
    20 INTERNAL: Nothing c"Internal error",
    21 INCONS: Nothing c"Zip archive inconsistent",
    22 REMOVE: Errno c"Can't remove file",
    23 DELETED: Nothing c"Entry has been deleted",
    24 ENCRNOTSUPP: Nothing c"Encryption method not supported",
    25 RDONLY: Nothing c"Read-only archive",
    26 NOPASSWD: Nothing c"No password provided",
    27 WRONGPASSWD: Nothing c"Wrong password provided",
    28 OPNOTSUPP: Nothing c"Operation not supported",
    29 INUSE: Nothing c"Resource still in use",
    30: Errno c"Tell error",
    31 COMPRESSED_DATA: Nothing c"Compressed data invalid",
    32 CANCELLED: Nothing c"Operation cancelled",
    33: Nothing c"Unexpected length of data",
    34: Nothing c"Not allowed in torrentzip",
    35 TRUNCATED_ZIP: Nothing c"Possibly truncated or corrupted zip archive",
}

pub const Z_DATA_ERROR: c_int = -3;

impl Fault {
    /// How a source says that its file does not exist.
    pub const MISSING: Self = Self::READ.because(libc::ENOENT);

    pub const fn because(self, system: c_int) -> Self {
        Self { system, ..self }
    }

    pub fn after(self, error: &io::Error) -> Self {
        self.because(error.raw_os_error().unwrap_or(libc::EIO))
    }

    /// Fails with this fault if `condition` holds.
    pub fn when(self, condition: bool) -> Outcome {
        if condition { Err(self) } else { Ok(()) }
    }

    /// Answers `ZIP_SOURCE_ERROR`.
    ///
    /// # Safety
    /// `data` must have `len` writable bytes.
    pub unsafe fn write_to(self, data: *mut c_void, len: u64) -> Outcome<i64> {
        Self::INVAL.when(data.is_null() || len < size_of::<Self>() as u64)?;
        // SAFETY: there is room for it.
        unsafe { data.cast::<Self>().write_unaligned(self) };
        Ok(size_of::<Self>() as i64)
    }

    pub fn detail(self) -> Detail {
        self.meaning().map_or(Detail::Nothing, |(detail, _)| detail)
    }

    pub fn text(self) -> Vec<u8> {
        let (text, cause) = match self.meaning() {
            None => return format!("Unknown error {}", self.code).into(),
            Some((Detail::Nothing, text)) => return text.to_bytes().into(),
            Some((Detail::Errno, text)) => (text, errno_text(self.system)),
            Some((Detail::Zlib, text)) => (text, zlib_text(self.system).into()),
        };
        [text.to_bytes(), b": ", &cause].concat()
    }
}

fn errno_text(errno: c_int) -> Vec<u8> {
    // SAFETY: `strerror` gives a terminated string for any number, and it is copied at once.
    unsafe { CStr::from_ptr(libc::strerror(errno)) }.to_bytes().to_vec()
}

fn zlib_text(code: c_int) -> &'static str {
    match code {
        2 => "need dictionary",
        1 => "stream end",
        -1 => "file error",
        -2 => "stream error",
        Z_DATA_ERROR => "data error",
        -4 => "insufficient memory",
        -5 => "buffer error",
        -6 => "incompatible version",
        _ => "",
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        match error.kind() {
            ErrorKind::Io => Self::READ.because(error.os_error().unwrap_or(libc::EIO)),
            ErrorKind::InvalidArgument | ErrorKind::TooLong => Self::INVAL,
            ErrorKind::OutOfMemory | ErrorKind::LimitExceeded => Self::MEMORY,
            ErrorKind::NotZip => Self::NOZIP,
            ErrorKind::Truncated => Self::EOF,
            ErrorKind::Corrupt | ErrorKind::Overlap | ErrorKind::SourceChanged => Self::INCONS,
            ErrorKind::BadCrc | ErrorKind::AuthenticationFailed => Self::CRC,
            ErrorKind::PasswordNeeded => Self::NOPASSWD,
            ErrorKind::WrongPassword => Self::WRONGPASSWD,
            ErrorKind::UnsupportedMethod => Self::COMPNOTSUPP,
            ErrorKind::UnsupportedCipher | ErrorKind::IdentityNeeded => Self::ENCRNOTSUPP,
            ErrorKind::Unsupported => Self::OPNOTSUPP,
            ErrorKind::MissingVolume => Self::MULTIDISK,
            _ => Self::INTERNAL,
        }
    }
}

impl From<TryReserveError> for Fault {
    fn from(_: TryReserveError) -> Self {
        Self::MEMORY
    }
}

/// A callback used what the call that runs it is changing.
impl From<BorrowError> for Fault {
    fn from(_: BorrowError) -> Self {
        Self::INUSE
    }
}

/// A callback tried to change what the call that runs it is using.
impl From<BorrowMutError> for Fault {
    fn from(_: BorrowMutError) -> Self {
        Self::INUSE
    }
}

/// `zip_error_t`. Like the original, it keeps a text with no variable part in static memory, as
/// programs use those after closing the archive, and never free them.
#[repr(C)]
pub struct ErrorRecord {
    fault: Cell<Fault>,
    /// NULL, or the last text that was asked for, from `malloc`.
    text: Cell<*mut c_char>,
}

impl ErrorRecord {
    pub fn new(fault: Fault) -> Self {
        Self { fault: Cell::new(fault), text: Cell::new(ptr::null_mut()) }
    }

    pub fn get(&self) -> Fault {
        self.fault.get()
    }

    pub fn set(&self, fault: Fault) {
        self.fault.set(fault);
    }

    /// The text, which lasts until the next one is asked for.
    pub fn text(&self) -> *const c_char {
        self.release();
        if let Some((Detail::Nothing, text)) = self.get().meaning() {
            return text.as_ptr();
        }
        let text = self.get().text();
        // SAFETY: `strndup` reads no more than the length that it is given.
        let copy = unsafe { libc::strndup(text.as_ptr().cast(), text.len()) };
        self.text.set(copy);
        if copy.is_null() { c"Malloc failure".as_ptr() } else { copy }
    }

    pub fn release(&self) {
        // SAFETY: the pointer is NULL or came from `strndup`, and it is forgotten here.
        unsafe { libc::free(self.text.replace(ptr::null_mut()).cast()) };
    }
}

impl Default for ErrorRecord {
    fn default() -> Self {
        Self::new(Fault::OK)
    }
}

impl Drop for ErrorRecord {
    fn drop(&mut self) {
        self.release();
    }
}
