//! An algorithm with its key length: how its keys are derived, and how it is set going.

use super::stream::{Mode, Stream};
use crate::Cipher;
use aes::{Aes128, Aes192, Aes256};
use cbc::cipher::{
    Array, BlockCipherDecrypt, BlockCipherEncrypt, BlockModeDecrypt, BlockModeEncrypt, InnerIvInit,
    KeyInit, StreamCipher,
};
use des::{Des, TdesEde2, TdesEde3};
use sha1::{Digest, Sha1};
use zeroize::Zeroizing;

pub(super) type Key = Zeroizing<Vec<u8>>;

#[derive(Clone, Copy, Debug)]
pub(super) struct Suite {
    cipher: Cipher,
    key_len: usize,
    /// Whether a key is cut from two further hashes of the digest, or from the digest itself.
    expands: bool,
    /// The length to which zeros fill the key.
    salted_len: usize,
    /// RC2's effective key length.
    effective_bits: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Direction {
    Encrypt,
    Decrypt,
}

impl Suite {
    pub const TRIPLE_DES: Self = Self::sized(Cipher::Pkware3Des, 24);

    /// `bits` matters only to RC2 and RC4.
    pub fn new(cipher: Cipher, bits: u16) -> Option<Self> {
        let key_len = match cipher {
            Cipher::PkwareDes => 8,
            Cipher::PkwareAes128 | Cipher::Pkware3Des112 => 16,
            Cipher::PkwareAes192 | Cipher::Pkware3Des => 24,
            Cipher::PkwareAes256 => 32,
            Cipher::PkwareRc2 | Cipher::PkwareRc4 if (40..=128).contains(&bits) => bits / 8,
            _ => return None,
        };
        Some(Self::sized(cipher, key_len as usize))
    }

    const fn sized(cipher: Cipher, key_len: usize) -> Self {
        Self { cipher, key_len, expands: true, salted_len: key_len, effective_bits: 8 * key_len }
    }

    /// Each way in which a writer may have keyed the algorithm. The header's CRC tells which did.
    ///
    /// The format leaves this to CryptoAPI, which does not expand the digest for short keys, may
    /// fill a 40-bit key with zeros, and up to Windows XP SP1 ran RC2 at 40 effective bits. Real
    /// archives have settled it only for AES and three-key triple DES.
    pub fn readings(self) -> Vec<Self> {
        let mut readings = vec![self];
        let mut vary = |applies: bool, change: fn(Self) -> Self| {
            let changed = Vec::from_iter(readings.iter().copied().filter(|_| applies).map(change));
            readings.extend(changed);
        };
        vary(self.block_len() < 16 && self.key_len <= 16, |suite| Self { expands: false, ..suite });
        vary(self.key_len == 5, |suite| Self { salted_len: 16, ..suite });
        vary(self.cipher == Cipher::PkwareRc2 && self.key_len > 5, |suite| Self {
            effective_bits: 40,
            ..suite
        });
        readings
    }

    pub fn block_len(self) -> usize {
        match self.cipher {
            Cipher::PkwareAes128 | Cipher::PkwareAes192 | Cipher::PkwareAes256 => 16,
            Cipher::PkwareRc4 => 1,
            _ => 8,
        }
    }

    /// CryptoAPI's `CryptDeriveKey`, over the SHA-1 of `parts` end to end.
    pub fn derive(self, parts: &[&[u8]]) -> Key {
        let mut key = Key::new(Vec::with_capacity(40));
        let digest = sha1(parts);
        if self.expands {
            for filler in [0x36, 0x5c] {
                let mut block = Zeroizing::new([filler; 64]);
                block.iter_mut().zip(digest.iter()).for_each(|(byte, mixed)| *byte ^= mixed);
                key.extend_from_slice(&*sha1(&[&*block]));
            }
        } else {
            key.extend_from_slice(&*digest);
        }
        key.truncate(self.key_len);
        key
    }

    /// `None` if the key has the wrong length, as one from a recipient's blob may.
    pub fn start(self, direction: Direction, key: &[u8], iv: &[u8]) -> Option<Stream> {
        let mut salted = Zeroizing::new([0; 32]);
        salted.get_mut(..key.len()).filter(|_| key.len() == self.key_len)?.copy_from_slice(key);
        let key = &salted[..self.salted_len];
        let mode = match self.cipher {
            Cipher::PkwareAes128 => chain(Aes128::new_from_slice(key).ok()?, direction, iv),
            Cipher::PkwareAes192 => chain(Aes192::new_from_slice(key).ok()?, direction, iv),
            Cipher::PkwareAes256 => chain(Aes256::new_from_slice(key).ok()?, direction, iv),
            Cipher::Pkware3Des => chain(TdesEde3::new_from_slice(key).ok()?, direction, iv),
            Cipher::Pkware3Des112 => chain(TdesEde2::new_from_slice(key).ok()?, direction, iv),
            Cipher::PkwareDes => chain(Des::new_from_slice(key).ok()?, direction, iv),
            Cipher::PkwareRc2 => {
                chain(rc2::Rc2::new_with_eff_key_len(key, self.effective_bits), direction, iv)
            }
            _ => {
                let mut rc4 = rc4::Rc4::new_from_slice(key).ok()?;
                Box::new(move |data: &mut [u8]| rc4.apply_keystream(data))
            }
        };
        Some(Stream::new(mode, self.block_len()))
    }
}

fn sha1(parts: &[&[u8]]) -> Zeroizing<[u8; 20]> {
    let mut hash = Sha1::new();
    parts.iter().for_each(|part| hash.update(part));
    Zeroizing::new(hash.finalize().into())
}

/// CBC mode. The IV is cut, or filled with zeros, to the length of a block.
fn chain<C>(cipher: C, direction: Direction, iv: &[u8]) -> Mode
where
    C: BlockCipherEncrypt + BlockCipherDecrypt + Send + 'static,
{
    let iv = Array::from_fn(|index| iv.get(index).copied().unwrap_or(0));
    match direction {
        Direction::Encrypt => {
            let mut mode = cbc::Encryptor::inner_iv_init(cipher, &iv);
            Box::new(move |data| mode.encrypt_blocks(Array::slice_as_chunks_mut(data).0))
        }
        Direction::Decrypt => {
            let mut mode = cbc::Decryptor::inner_iv_init(cipher, &iv);
            Box::new(move |data| mode.decrypt_blocks(Array::slice_as_chunks_mut(data).0))
        }
    }
}
