//! Ciphers: one file each, behind one decryptor and one encryptor interface.

mod identity;
#[cfg(feature = "strong-encryption")]
mod key_file;
mod password;
mod raw_zipcrypto;
#[cfg(feature = "strong-encryption")]
mod rsa_key;
#[cfg(feature = "strong-encryption")]
pub(crate) mod strong;
#[cfg(feature = "aes")]
pub(crate) mod winzip_aes;
pub(crate) mod zipcrypto;

pub use identity::{Identity, KeyPadding, WrappedKey};
pub use password::Password;
pub use raw_zipcrypto::RawZipCrypto;

use crate::format::Scheme;
use crate::{Cipher, Error, ErrorKind, Result};

/// The decryptor gets its data in multiples of this, and its tail has at least this much.
/// It covers every cipher's block, padding and authentication code.
pub(crate) const STRIDE: usize = 16;

/// Decrypts one entry's data, which follows the cipher's own header.
pub(crate) trait Decryptor: Send {
    /// Decrypts in place. The length is a multiple of [`STRIDE`].
    fn decrypt(&mut self, data: &mut [u8]);

    /// Decrypts the rest of the entry in place, checks its padding or authentication code, and
    /// gives the length of the plain text. `tail` is under [`STRIDE`] only if it is all the data.
    fn finish(&mut self, tail: &mut [u8]) -> Result<usize>;

    /// Whether [`finish`](Self::finish) proves that the data is as it was written.
    fn authenticates(&self) -> bool {
        false
    }
}

/// Encrypts one entry's compressed data, and appends the result to `out`.
pub(crate) trait Encryptor: Send {
    fn encrypt(&mut self, data: &[u8], out: &mut Vec<u8>);

    /// Appends the padding or authentication code.
    fn finish(&mut self, out: &mut Vec<u8>);
}

/// Fills `bytes` from the operating system's random source.
pub(crate) fn random(bytes: &mut [u8]) -> Result<()> {
    getrandom::fill(bytes).map_err(|error| {
        Error::new(ErrorKind::Io, format!("the system gave no random bytes: {error}"))
    })
}

impl Cipher {
    /// Whether this build of the library decrypts it.
    pub fn can_read(self) -> bool {
        match self.scheme() {
            Scheme::None | Scheme::ZipCrypto => true,
            Scheme::WinZip => cfg!(feature = "aes"),
            Scheme::Strong => cfg!(feature = "strong-encryption"),
            Scheme::Unknown => false,
        }
    }

    /// Whether this build of the library encrypts with it. No build writes DES, RC2 or RC4.
    pub fn can_write(self) -> bool {
        self.can_read() && !matches!(self, Self::PkwareDes | Self::PkwareRc2 | Self::PkwareRc4)
    }
}

/// Says why `cipher` cannot be read, or cannot be written.
pub(crate) fn unsupported(cipher: Cipher) -> Error {
    let why = match cipher.scheme() {
        _ if cipher.can_read() => "is too weak to write, and can only be read",
        Scheme::WinZip => "was left out of this build (feature \"aes\")",
        Scheme::Strong => "was left out of this build (feature \"strong-encryption\")",
        _ => "is not supported",
    };
    Error::new(ErrorKind::UnsupportedCipher, format!("the cipher \"{cipher}\" {why}"))
}
