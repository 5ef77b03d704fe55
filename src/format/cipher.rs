//! Ciphers, and how an entry's headers name them.

use super::bytes::Cursor;
use super::header::{Fields, flag};
use super::{Method, extra};
use crate::{Error, Result};
use std::{fmt, str::FromStr};

/// How an entry is encrypted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cipher {
    /// Not encrypted.
    #[default]
    None,
    /// Traditional PKWARE encryption. Every tool reads it, and it is weak.
    ZipCrypto,
    /// WinZip AES with a 128-bit key.
    Aes128,
    /// WinZip AES with a 192-bit key.
    Aes192,
    /// WinZip AES with a 256-bit key.
    Aes256,
    /// PKWARE strong encryption: AES with a 128-bit key.
    PkwareAes128,
    /// PKWARE strong encryption: AES with a 192-bit key.
    PkwareAes192,
    /// PKWARE strong encryption: AES with a 256-bit key.
    PkwareAes256,
    /// PKWARE strong encryption: triple DES with three keys.
    Pkware3Des,
    /// PKWARE strong encryption: triple DES with two keys.
    Pkware3Des112,
    /// PKWARE strong encryption: single DES, which is weak.
    PkwareDes,
    /// PKWARE strong encryption: RC2, which is weak.
    PkwareRc2,
    /// PKWARE strong encryption: RC4, which is weak.
    PkwareRc4,
    /// Encrypted in a way that the headers do not identify.
    Unknown,
}

/// The families of ciphers, each with its own headers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scheme {
    None,
    ZipCrypto,
    WinZip,
    /// PKWARE strong encryption.
    Strong,
    Unknown,
}

const NAMES: &[(Cipher, &str)] = &[
    (Cipher::None, "none"),
    (Cipher::ZipCrypto, "zipcrypto"),
    (Cipher::Aes128, "aes128"),
    (Cipher::Aes192, "aes192"),
    (Cipher::Aes256, "aes256"),
    (Cipher::PkwareAes128, "pkware-aes128"),
    (Cipher::PkwareAes192, "pkware-aes192"),
    (Cipher::PkwareAes256, "pkware-aes256"),
    (Cipher::Pkware3Des, "pkware-3des"),
    (Cipher::Pkware3Des112, "pkware-3des112"),
    (Cipher::PkwareDes, "pkware-des"),
    (Cipher::PkwareRc2, "pkware-rc2"),
    (Cipher::PkwareRc4, "pkware-rc4"),
];

impl Cipher {
    /// The lower-case name that [`FromStr`] takes.
    pub fn name(self) -> &'static str {
        NAMES.iter().find(|(cipher, _)| *cipher == self).map_or("unknown", |(_, name)| name)
    }

    pub(crate) fn scheme(self) -> Scheme {
        match self {
            Self::None => Scheme::None,
            Self::ZipCrypto => Scheme::ZipCrypto,
            Self::Aes128 | Self::Aes192 | Self::Aes256 => Scheme::WinZip,
            Self::Unknown => Scheme::Unknown,
            _ => Scheme::Strong,
        }
    }

    /// The cipher behind a strong-encryption algorithm identifier.
    pub(crate) fn from_algorithm(id: u16) -> Self {
        match id {
            0x6601 => Self::PkwareDes,
            0x6602 | 0x6702 => Self::PkwareRc2,
            0x6603 => Self::Pkware3Des,
            0x6609 => Self::Pkware3Des112,
            0x660e => Self::PkwareAes128,
            0x660f => Self::PkwareAes192,
            0x6610 => Self::PkwareAes256,
            0x6801 => Self::PkwareRc4,
            _ => Self::Unknown,
        }
    }
}

impl fmt::Display for Cipher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Cipher {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let found = NAMES.iter().find(|(_, name)| name.eq_ignore_ascii_case(text));
        found
            .map(|(cipher, _)| *cipher)
            .ok_or_else(|| Error::invalid(format!("no cipher is called \"{text}\"")))
    }
}

/// How an entry's data was transformed, once the extra fields have had their say.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Coding {
    pub method: Method,
    pub cipher: Cipher,
    /// False for WinZip's AE-2, which leaves the CRC out and relies on its HMAC.
    pub has_crc: bool,
}

impl Coding {
    pub fn of(fields: &Fields, extra: &[u8]) -> Self {
        let with = |cipher| Self { method: fields.method, cipher, has_crc: true };
        if fields.flags & flag::ENCRYPTED == 0 {
            with(Cipher::None)
        } else if fields.method == Method::WINZIP_AES {
            Self::winzip(extra).unwrap_or(with(Cipher::Unknown))
        } else if fields.flags & flag::STRONG != 0 {
            let algorithm = extra::find(extra, extra::id::STRONG_ENCRYPTION)
                .and_then(|data| Cursor(data.get(2..)?).u16());
            with(algorithm.map_or(Cipher::Unknown, Cipher::from_algorithm))
        } else {
            with(Cipher::ZipCrypto)
        }
    }

    fn winzip(extra: &[u8]) -> Option<Self> {
        let mut data = Cursor(extra::find(extra, extra::id::WINZIP_AES)?);
        let (version, _vendor) = (data.u16()?, data.u16()?);
        let cipher = match data.u8()? {
            1 => Cipher::Aes128,
            2 => Cipher::Aes192,
            3 => Cipher::Aes256,
            _ => Cipher::Unknown,
        };
        Some(Self { method: Method(data.u16()?), cipher, has_crc: version != 2 })
    }
}
