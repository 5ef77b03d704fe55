//! How one entry is compressed and encrypted, and what that means for its headers.

use super::{NewEntry, WriteOptions};
use crate::codec::{self, EncodeParams, Encoder, Encoding};
use crate::crypto::{self, Encryptor, zipcrypto};
use crate::format::header::{Fields, flag};
use crate::{Cipher, Error, Method, Password, Result};

const DEFAULT_CIPHER: Cipher = Cipher::ZipCrypto;

#[derive(Clone, Debug)]
pub(super) struct Recipe {
    pub method: Method,
    pub level: u8,
    pub keep_method: bool,
    pub lock: Option<Lock>,
}

/// A cipher that can be written, with its password.
#[derive(Clone, Debug)]
pub(super) struct Lock {
    cipher: Cipher,
    password: Password,
}

impl Recipe {
    pub fn new(entry: &NewEntry, options: &WriteOptions) -> Result<Self> {
        let is_directory = entry.name.ends_with(b"/");
        let usual = if is_directory { Method::STORE } else { options.method };
        let method = entry.method.unwrap_or(usual);
        let level = entry.level.unwrap_or(options.level);
        let keep_method = entry.keep_method.unwrap_or(options.keep_method);
        if level > 9 {
            return Err(Error::invalid(format!("the level is {level}, and must be 0 to 9")));
        }
        Encoding::of(method, level)?;
        let method = if level == 0 && !keep_method { Method::STORE } else { method };
        let lock = Lock::new(entry, options)?.filter(|_| !is_directory);
        Ok(Self { method, level, keep_method, lock })
    }

    /// The encoder of a method other than Store, for an entry that should have `size` bytes.
    pub fn encoder(&self, size: Option<u64>) -> Result<Box<dyn Encoder>> {
        codec::encoder(self.method, &EncodeParams { level: self.level, size })
    }

    fn encoding(&self) -> Encoding {
        // `new` has checked the method, which can only turn to Store after that.
        Encoding::of(self.method, self.level).unwrap_or(Encoding::STORE)
    }

    /// Whether a large entry's blocks are made apart from each other, with no encoder between them.
    pub fn works_in_blocks(&self) -> bool {
        matches!(self.method, Method::STORE | Method::DEFLATE)
    }

    /// Whether the entry turns to Store if that is no larger.
    pub fn may_store(&self) -> bool {
        self.method != Method::STORE && !self.keep_method
    }

    /// The most that the method makes of `size` bytes.
    pub fn bound(&self, size: u64) -> u64 {
        (self.encoding().bound)(size)
    }

    /// Sets the method, and adds the flags and the version that the recipe needs.
    pub fn describe(&self, fields: &mut Fields) {
        let Encoding { version_needed: version, flags, .. } = self.encoding();
        fields.method = self.method;
        fields.flags |= flags;
        fields.version_needed = fields.version_needed.max(version);
        if self.lock.is_some() {
            fields.flags |= flag::ENCRYPTED;
            fields.version_needed = fields.version_needed.max(20);
        }
    }
}

impl Lock {
    fn new(entry: &NewEntry, options: &WriteOptions) -> Result<Option<Self>> {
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
            cipher @ Cipher::ZipCrypto => Ok(Some(Self { cipher, password: password.clone() })),
            cipher => Err(crypto::unsupported(cipher)),
        }
    }

    /// The most bytes that the cipher adds to an entry.
    pub fn overhead(&self) -> u64 {
        zipcrypto::HEADER_LEN as u64
    }

    /// Whether the cipher's header holds part of the CRC, unless the entry has a descriptor.
    pub fn needs_crc_first(&self) -> bool {
        self.cipher == Cipher::ZipCrypto
    }

    /// Appends the cipher's header for the entry that `fields` describes.
    pub fn start(&self, fields: &Fields, out: &mut Vec<u8>) -> Result<Box<dyn Encryptor>> {
        let check = zipcrypto::check_word(fields);
        Ok(Box::new(zipcrypto::ZipCrypto::create(self.password.as_bytes(), check, out)?))
    }
}
