//! WinZip AES: counter mode, with an HMAC-SHA1 of the encrypted bytes after them.
//!
//! An entry's data is a salt, two bytes that test the password, the cipher text and the code.

use super::{Decryptor, Encryptor};
use crate::{Cipher, Error, ErrorKind, Result};
use aes::cipher::{KeyIvInit, StreamCipher};
use aes::{Aes128Enc, Aes192Enc, Aes256Enc};
use ctr::Ctr128LE;
use hmac::{Hmac, KeyInit, Mac};
use sha1::Sha1;
use zeroize::Zeroizing;

const ROUNDS: u32 = 1000;
const VERIFIER_LEN: usize = 2;
const CODE_LEN: usize = 10;
const LONGEST_KEY: usize = 32;
/// Both passes go over this much at a time, so that the second finds it in the cache.
const BATCH: usize = 32 << 10;

/// The most bytes that the cipher adds to an entry.
pub(crate) const MOST_OVERHEAD: usize = LONGEST_KEY / 2 + VERIFIER_LEN + CODE_LEN;

/// The length of the salt and the verifier.
pub(crate) fn header_len(cipher: Cipher) -> usize {
    let salt_len = match cipher {
        Cipher::Aes128 => 8,
        Cipher::Aes192 => 12,
        _ => 16,
    };
    salt_len + VERIFIER_LEN
}

/// The cipher's state within one entry, for either direction. Each part wipes itself.
pub(crate) struct WinZipAes {
    counter: Box<dyn StreamCipher + Send>,
    code: Hmac<Sha1>,
}

impl WinZipAes {
    /// The key is twice as long as the salt.
    fn new(password: &[u8], salt: &[u8]) -> (Self, [u8; VERIFIER_LEN]) {
        let key_len = 2 * salt.len();
        let mut derived = Zeroizing::new([0; 2 * LONGEST_KEY + VERIFIER_LEN]);
        let derived = &mut derived[..2 * key_len + VERIFIER_LEN];
        pbkdf2::pbkdf2_hmac::<Sha1>(password, salt, ROUNDS, derived);
        let (key, rest) = derived.split_at(key_len);
        let (code_key, verifier) = rest.split_at(key_len);
        let counter = match key_len {
            16 => counter::<Ctr128LE<Aes128Enc>>(key),
            24 => counter::<Ctr128LE<Aes192Enc>>(key),
            _ => counter::<Ctr128LE<Aes256Enc>>(key),
        };
        let code = Hmac::new_from_slice(code_key).expect("HMAC takes a key of any length");
        (Self { counter, code }, [verifier[0], verifier[1]])
    }

    /// Starts decrypting after `header`, which has [`header_len`] bytes. One wrong password in
    /// 65,536 gets through.
    pub fn open(password: &[u8], header: &[u8]) -> Option<Self> {
        let (salt, stated) = header.split_last_chunk()?;
        let (cipher, verifier) = Self::new(password, salt);
        (verifier == *stated).then_some(cipher)
    }

    /// Starts encrypting, and appends the header to `out`.
    pub fn create(cipher: Cipher, password: &[u8], out: &mut Vec<u8>) -> Result<Self> {
        let mut salt = vec![0; header_len(cipher) - VERIFIER_LEN];
        super::random(&mut salt)?;
        let (cipher, verifier) = Self::new(password, &salt);
        out.extend(salt);
        out.extend(verifier);
        Ok(cipher)
    }
}

/// The counter is little-endian, and starts at 1.
fn counter<C: KeyIvInit + StreamCipher + Send + 'static>(
    key: &[u8],
) -> Box<dyn StreamCipher + Send> {
    Box::new(C::new_from_slices(key, &1u128.to_le_bytes()).expect("the key chose the cipher"))
}

impl Decryptor for WinZipAes {
    fn decrypt(&mut self, data: &mut [u8]) {
        for batch in data.chunks_mut(BATCH) {
            self.code.update(batch);
            self.counter.apply_keystream(batch);
        }
    }

    fn finish(&mut self, tail: &mut [u8]) -> Result<usize> {
        let failed = |cause| Error::new(ErrorKind::AuthenticationFailed, cause);
        let (data, stated) = tail
            .split_last_chunk_mut::<CODE_LEN>()
            .ok_or_else(|| failed("the entry is too short for its authentication code"))?;
        self.decrypt(data);
        match self.code.clone().verify_truncated_left(stated) {
            Ok(()) => Ok(data.len()),
            Err(_) => Err(failed("authentication failed: the data was damaged or altered")),
        }
    }

    fn authenticates(&self) -> bool {
        true
    }
}

impl Encryptor for WinZipAes {
    fn encrypt(&mut self, data: &[u8], out: &mut Vec<u8>) {
        out.reserve(data.len() + CODE_LEN);
        for batch in data.chunks(BATCH) {
            let start = out.len();
            out.extend_from_slice(batch);
            self.counter.apply_keystream(&mut out[start..]);
            self.code.update(&out[start..]);
        }
    }

    fn finish(&mut self, out: &mut Vec<u8>) {
        out.extend_from_slice(&self.code.clone().finalize().into_bytes()[..CODE_LEN]);
    }
}
