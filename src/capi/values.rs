//! The enumerations and small values that several handles share.

pub(super) use super::method_numbers::zw_method;
use crate::{Cipher, EntryKind, Error, Method, Result, Timestamp};
use std::ffi::{CString, c_char};
use std::sync::{Mutex, PoisonError};

/// How an entry is encrypted: a ZW_CIPHER_ value. Later releases may add values.
pub type zw_cipher = u32;

/// Not encrypted.
pub const ZW_CIPHER_NONE: zw_cipher = 0;
/// Traditional PKWARE encryption. Every tool reads it, and it is weak.
pub const ZW_CIPHER_ZIPCRYPTO: zw_cipher = 1;
/// WinZip AES-128.
pub const ZW_CIPHER_AES128: zw_cipher = 2;
/// WinZip AES-192.
pub const ZW_CIPHER_AES192: zw_cipher = 3;
/// WinZip AES-256.
pub const ZW_CIPHER_AES256: zw_cipher = 4;
/// PKWARE strong encryption with AES-128.
pub const ZW_CIPHER_PKWARE_AES128: zw_cipher = 5;
/// PKWARE strong encryption with AES-192.
pub const ZW_CIPHER_PKWARE_AES192: zw_cipher = 6;
/// PKWARE strong encryption with AES-256.
pub const ZW_CIPHER_PKWARE_AES256: zw_cipher = 7;
/// PKWARE strong encryption with three-key triple DES.
pub const ZW_CIPHER_PKWARE_3DES: zw_cipher = 8;
/// PKWARE strong encryption with two-key triple DES.
pub const ZW_CIPHER_PKWARE_3DES_112: zw_cipher = 9;
/// PKWARE strong encryption with DES, which is weak.
pub const ZW_CIPHER_PKWARE_DES: zw_cipher = 10;
/// PKWARE strong encryption with RC2, which is weak.
pub const ZW_CIPHER_PKWARE_RC2: zw_cipher = 11;
/// PKWARE strong encryption with RC4, which is weak.
pub const ZW_CIPHER_PKWARE_RC4: zw_cipher = 12;
/// Encrypted in a way that the headers do not identify.
pub const ZW_CIPHER_UNKNOWN: zw_cipher = 13;

/// What an entry stands for: a ZW_KIND_ value. Later releases may add values.
pub type zw_kind = u32;

/// A regular file.
pub const ZW_KIND_FILE: zw_kind = 0;
/// A directory.
pub const ZW_KIND_DIRECTORY: zw_kind = 1;
/// A symbolic link. Its data is the target.
pub const ZW_KIND_SYMLINK: zw_kind = 2;
/// The label of a DOS disk.
pub const ZW_KIND_VOLUME_LABEL: zw_kind = 3;
/// A device, a named pipe or a socket.
pub const ZW_KIND_SPECIAL: zw_kind = 4;

/// An instant. All zeros means that there is none. It has no struct_size, and never grows.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct zw_time {
    /// Seconds since 1970-01-01 00:00:00 UTC.
    pub seconds: i64,
    /// Below 1,000,000,000.
    pub nanoseconds: u32,
    /// 1 if the other members hold a time, and 0 if not.
    pub is_set: u32,
}

impl zw_time {
    pub(super) fn new(time: Option<Timestamp>) -> Self {
        let set =
            |time: Timestamp| Self { seconds: time.seconds, nanoseconds: time.nanos, is_set: 1 };
        time.map(set).unwrap_or_default()
    }

    pub(super) fn get(self) -> Result<Option<Timestamp>> {
        match self {
            Self { is_set: 0, .. } => Ok(None),
            Self { nanoseconds: 1_000_000_000.., .. } => {
                Err(Error::invalid("a time's nanoseconds are out of range"))
            }
            Self { seconds, nanoseconds, .. } => {
                Ok(Some(Timestamp { seconds, nanos: nanoseconds }))
            }
        }
    }
}

const CIPHERS: &[(zw_cipher, Cipher)] = &[
    (ZW_CIPHER_NONE, Cipher::None),
    (ZW_CIPHER_ZIPCRYPTO, Cipher::ZipCrypto),
    (ZW_CIPHER_AES128, Cipher::Aes128),
    (ZW_CIPHER_AES192, Cipher::Aes192),
    (ZW_CIPHER_AES256, Cipher::Aes256),
    (ZW_CIPHER_PKWARE_AES128, Cipher::PkwareAes128),
    (ZW_CIPHER_PKWARE_AES192, Cipher::PkwareAes192),
    (ZW_CIPHER_PKWARE_AES256, Cipher::PkwareAes256),
    (ZW_CIPHER_PKWARE_3DES, Cipher::Pkware3Des),
    (ZW_CIPHER_PKWARE_3DES_112, Cipher::Pkware3Des112),
    (ZW_CIPHER_PKWARE_DES, Cipher::PkwareDes),
    (ZW_CIPHER_PKWARE_RC2, Cipher::PkwareRc2),
    (ZW_CIPHER_PKWARE_RC4, Cipher::PkwareRc4),
    (ZW_CIPHER_UNKNOWN, Cipher::Unknown),
];

pub(super) fn cipher_to_c(cipher: Cipher) -> zw_cipher {
    CIPHERS.iter().find(|pair| pair.1 == cipher).map_or(ZW_CIPHER_UNKNOWN, |pair| pair.0)
}

pub(super) fn cipher_from_c(cipher: zw_cipher) -> Result<Cipher> {
    let found = CIPHERS.iter().find(|pair| pair.0 == cipher).map(|pair| pair.1);
    found.ok_or_else(|| Error::invalid(format!("there is no cipher {cipher}")))
}

pub(super) fn method_from_c(method: zw_method) -> Result<Method> {
    u16::try_from(method)
        .map(Method)
        .map_err(|_| Error::invalid(format!("there is no method {method}")))
}

pub(super) fn kind_to_c(kind: EntryKind) -> zw_kind {
    match kind {
        EntryKind::File => ZW_KIND_FILE,
        EntryKind::Directory => ZW_KIND_DIRECTORY,
        EntryKind::Symlink => ZW_KIND_SYMLINK,
        EntryKind::VolumeLabel => ZW_KIND_VOLUME_LABEL,
        EntryKind::Special => ZW_KIND_SPECIAL,
    }
}

/// A C copy, never freed, of one of the library's few fixed names.
pub(super) fn static_name(name: &'static str) -> *const c_char {
    static COPIES: Mutex<Vec<CString>> = Mutex::new(Vec::new());
    let mut copies = COPIES.lock().unwrap_or_else(PoisonError::into_inner);
    let index = copies.iter().position(|copy| copy.as_bytes() == name.as_bytes());
    let index = index.unwrap_or_else(|| {
        copies.push(CString::new(name).unwrap_or_default());
        copies.len() - 1
    });
    copies[index].as_ptr()
}

/// A method's name, such as "implode", or "unknown". The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn zw_method_name(method: zw_method) -> *const c_char {
    static_name(method_from_c(method).ok().and_then(Method::name).unwrap_or("unknown"))
}

/// A cipher's name, such as "zipcrypto", or "unknown". The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn zw_cipher_name(cipher: zw_cipher) -> *const c_char {
    static_name(cipher_from_c(cipher).unwrap_or(Cipher::Unknown).name())
}
