//! PKWARE strong encryption, as section XIV of APPNOTE 6.2.0 has it.
//!
//! Portions of this technology are PKWARE's: patent pending. docs/encryption.md has the terms.
//!
//! A master key, from a password or from a recipient's RSA key, decrypts a seed in the header. The
//! seed and the IV give the data's key, and validation bytes with a CRC show that it is right.

mod header;
mod stream;
mod suite;

use super::{Decryptor, Encryptor, Identity, KeyPadding, WrappedKey};
use crate::{Cipher, Error, ErrorKind, Result};
use header::{Header, flag};
use stream::Stream;
use suite::{Direction, Key, Suite};

/// The lengths that SecureZIP writes.
const IV_LEN: usize = 16;
const RANDOM_LEN: usize = 128;

/// The most bytes that we add to an entry: the IV, the fields, the seed and its padding, the
/// validation bytes, and the data's padding.
pub(crate) const MOST_OVERHEAD: usize = IV_LEN + 22 + RANDOM_LEN + 16 + RANDOM_LEN + 16;

/// A header that waits for its key.
pub(crate) struct Sealed {
    header: Header,
    suite: Suite,
}

impl Sealed {
    /// `body` is what follows the IV and the 32-bit length.
    pub fn parse(iv: Vec<u8>, body: &[u8]) -> Result<Self> {
        let header = Header::parse(iv, body)?;
        let Header { algorithm, bits, .. } = header;
        let suite = Suite::new(Cipher::from_algorithm(algorithm), bits).ok_or_else(|| {
            let name = match algorithm {
                0x6720 => " (Blowfish)",
                0x6721 => " (Twofish)",
                _ => "",
            };
            let what = format!("encryption algorithm {algorithm:#06x}{name} with {bits} bits");
            Error::new(ErrorKind::UnsupportedCipher, what + " is not supported")
        })?;
        if !header.validation.len().is_multiple_of(suite.block_len()) {
            return Err(header::malformed());
        }
        Ok(Self { header, suite })
    }

    pub fn takes_identity(&self) -> bool {
        !self.header.recipients.is_empty()
    }

    pub fn takes_password(&self) -> bool {
        self.header.flags & flag::PASSWORD != 0 || !self.takes_identity()
    }

    pub fn open_with_password(&self, password: &[u8]) -> Option<Stream> {
        self.open(|master| master.derive(&[password]))
    }

    pub fn open_with_identity(&self, identity: &Identity) -> Result<Option<Stream>> {
        let padding = match self.header.flags & flag::NO_OAEP {
            0 => KeyPadding::OaepSha1,
            _ => KeyPadding::Pkcs1,
        };
        let recipients = self.header.recipients.iter().map(|recipient| WrappedKey {
            key_hash: &recipient.key_hash,
            ciphertext: &recipient.wrapped,
            padding,
        });
        identity.try_keys(recipients, |key| self.open(|_| key.clone()))
    }

    fn open(&self, master_key: impl Fn(Suite) -> Key) -> Option<Stream> {
        let Header { iv, flags, seed, validation, .. } = &self.header;
        self.suite.readings().into_iter().find_map(|suite| {
            let master =
                if flags & flag::TRIPLE_DES_MASTER == 0 { suite } else { Suite::TRIPLE_DES };
            let mut seed = Key::new(seed.clone());
            let mut unseal = master.start(Direction::Decrypt, &master_key(master), iv)?;
            let len = Decryptor::finish(&mut unseal, &mut seed).ok()?;
            let key = suite.derive(&[iv, &seed[..len]]);
            let mut stream = suite.start(Direction::Decrypt, &key, iv)?;
            let mut validation = validation.clone();
            stream.decrypt(&mut validation);
            let (random, crc) = validation.split_last_chunk()?;
            (crc32fast::hash(random).to_le_bytes() == *crc).then_some(stream)
        })
    }
}

/// The format's identifier and key length for a cipher that can be written.
fn algorithm(cipher: Cipher) -> (u16, u16) {
    match cipher {
        Cipher::Pkware3Des => (0x6603, 168),
        Cipher::Pkware3Des112 => (0x6609, 112),
        Cipher::PkwareAes128 => (0x660e, 128),
        Cipher::PkwareAes192 => (0x660f, 192),
        _ => (0x6610, 256),
    }
}

/// The data of the central header's extra block: its format, the cipher, and no recipients.
pub(crate) fn extra_block(cipher: Cipher) -> Vec<u8> {
    let (algorithm, bits) = algorithm(cipher);
    [2, algorithm, bits, flag::PASSWORD, 0, 0].into_iter().flat_map(u16::to_le_bytes).collect()
}

/// Starts encrypting, and appends the header to `out`.
pub(crate) fn create(cipher: Cipher, password: &[u8], out: &mut Vec<u8>) -> Result<Stream> {
    let (algorithm, bits) = algorithm(cipher);
    let unsupported = || super::unsupported(cipher);
    let suite = Suite::new(cipher, bits).ok_or_else(unsupported)?;
    let mut random = Key::new(vec![0; IV_LEN + 2 * RANDOM_LEN - 4]);
    super::random(&mut random)?;
    let (iv, rest) = random.split_at(IV_LEN);
    let (seed, validation) = rest.split_at(RANDOM_LEN);
    let start = |parts: &[&[u8]]| {
        suite.start(Direction::Encrypt, &suite.derive(parts), iv).ok_or_else(unsupported)
    };

    let mut header =
        Header { iv: iv.to_vec(), algorithm, bits, flags: flag::PASSWORD, ..Header::default() };
    let mut master = start(&[password])?;
    master.encrypt(seed, &mut header.seed);
    Encryptor::finish(&mut master, &mut header.seed);
    let mut stream = start(&[iv, seed])?;
    stream.encrypt(validation, &mut header.validation);
    stream.encrypt(&crc32fast::hash(validation).to_le_bytes(), &mut header.validation);
    header.write(out);
    Ok(stream)
}
