//! How one entry is encrypted, and what that means for its headers.

use super::{NewEntry, WriteOptions};
#[cfg(feature = "aes")]
use crate::crypto::winzip_aes::WinZipAes;
use crate::crypto::zipcrypto::{self, ZipCrypto};
use crate::crypto::{self, Encryptor};
use crate::format::Scheme;
use crate::format::bytes::Put;
use crate::format::extra::{self, id};
use crate::format::header::{Fields, flag};
use crate::{Cipher, Error, Method, Password, Result};

/// A build without it refuses a password that comes with no cipher, and never picks a weak one.
const DEFAULT_CIPHER: Cipher = Cipher::Aes256;

/// A cipher that can be written, with its password.
#[derive(Clone, Debug)]
pub(super) struct Lock {
    cipher: Cipher,
    password: Password,
    /// True for WinZip's AE-2.
    hides_crc: bool,
}

impl Lock {
    /// The length of the longest block that a cipher adds to an extra area.
    pub const BLOCK_MOST: usize = 16;

    pub fn new(entry: &NewEntry, options: &WriteOptions) -> Result<Option<Self>> {
        let password = entry.password.as_ref().or(options.password.as_ref());
        let cipher = entry.cipher.or(options.cipher);
        let Some(password) = password else {
            return match cipher {
                None | Some(Cipher::None) => Ok(None),
                Some(cipher) => {
                    Err(Error::invalid(format!("the cipher {cipher} needs a password")))
                }
            };
        };
        match cipher.unwrap_or(DEFAULT_CIPHER) {
            // Only an entry can opt out of the archive's password. Anything else is a mistake
            // that would leave data in the clear.
            Cipher::None if entry.cipher.is_some() && entry.password.is_none() => Ok(None),
            Cipher::None => Err(Error::invalid("a password needs a cipher")),
            _ if password.as_bytes().is_empty() => Err(Error::invalid("the password is empty")),
            cipher if cipher.can_write() => {
                let keeps_crc = entry.aes_crc.unwrap_or(options.aes_crc);
                let hides_crc = cipher.scheme() == Scheme::WinZip && !keeps_crc;
                Ok(Some(Self { cipher, password: password.clone(), hides_crc }))
            }
            cipher => Err(crypto::unsupported(cipher)),
        }
    }

    /// The most bytes that the cipher adds to an entry.
    pub fn overhead(&self) -> u64 {
        (match self.cipher.scheme() {
            #[cfg(feature = "aes")]
            Scheme::WinZip => crypto::winzip_aes::MOST_OVERHEAD,
            #[cfg(feature = "strong-encryption")]
            Scheme::Strong => crypto::strong::MOST_OVERHEAD,
            _ => zipcrypto::HEADER_LEN,
        }) as u64
    }

    /// Whether the cipher's header holds part of the CRC, unless the entry has a descriptor.
    pub fn needs_crc_first(&self) -> bool {
        self.cipher == Cipher::ZipCrypto
    }

    /// Adds the flags and the version that the cipher needs. WinZip AES takes over the method
    /// field too, and AE-2 clears the CRC.
    pub fn describe(&self, fields: &mut Fields) {
        let (version, flags) = match self.cipher {
            Cipher::ZipCrypto => (20, 0),
            Cipher::Aes128 | Cipher::Aes192 | Cipher::Aes256 => (51, 0),
            Cipher::Pkware3Des | Cipher::Pkware3Des112 => (50, flag::STRONG),
            _ => (51, flag::STRONG),
        };
        fields.flags |= flag::ENCRYPTED | flags;
        fields.version_needed = fields.version_needed.max(version);
        if self.cipher.scheme() == Scheme::WinZip {
            fields.method = Method::WINZIP_AES;
        }
        if self.hides_crc {
            fields.crc32 = 0;
        }
    }

    /// Appends the extra block that names the cipher, if it has one.
    pub fn put_block(&self, method: Method, is_central: bool, area: &mut Vec<u8>) {
        match (self.cipher.scheme(), is_central) {
            (Scheme::WinZip, _) => extra::put(area, id::WINZIP_AES, &self.winzip_block(method)),
            #[cfg(feature = "strong-encryption")]
            (Scheme::Strong, true) => {
                extra::put(area, id::STRONG_ENCRYPTION, &crypto::strong::extra_block(self.cipher));
            }
            _ => {}
        }
    }

    fn winzip_block(&self, method: Method) -> Vec<u8> {
        let strength = match self.cipher {
            Cipher::Aes128 => 1,
            Cipher::Aes192 => 2,
            _ => 3,
        };
        let mut data = vec![if self.hides_crc { 2 } else { 1 }, 0, b'A', b'E', strength];
        data.put_u16(method.0);
        data
    }

    /// Appends the cipher's header for the entry that `fields` describes.
    pub fn start(&self, fields: &Fields, out: &mut Vec<u8>) -> Result<Box<dyn Encryptor>> {
        let password = self.password.as_bytes();
        Ok(match self.cipher.scheme() {
            #[cfg(feature = "aes")]
            Scheme::WinZip => Box::new(WinZipAes::create(self.cipher, password, out)?),
            #[cfg(feature = "strong-encryption")]
            Scheme::Strong => Box::new(crypto::strong::create(self.cipher, password, out)?),
            Scheme::ZipCrypto => {
                Box::new(ZipCrypto::create(password, zipcrypto::check_word(fields), out)?)
            }
            _ => return Err(crypto::unsupported(self.cipher)),
        })
    }
}
