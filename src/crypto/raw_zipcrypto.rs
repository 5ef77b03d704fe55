//! ZipCrypto for callers that read and write an entry's raw bytes.

use super::zipcrypto::{self, ZipCrypto};
use super::{Decryptor, Encryptor};
use crate::Result;
use std::fmt;

/// Traditional PKWARE encryption of one entry's compressed data, to go with
/// [`Entry::raw_reader`](crate::Entry::raw_reader) and
/// [`Writer::begin_raw_entry`](crate::Writer::begin_raw_entry).
///
/// It checks nothing, and the cipher is broken: use it only to match what another program does.
///
/// ```
/// use zipwright::RawZipCrypto;
///
/// let mut sealed = Vec::new();
/// RawZipCrypto::for_writing(b"secret", 0, &mut sealed)?.encrypt(b"data", &mut sealed);
/// let (header, data) = sealed.split_first_chunk_mut().unwrap();
/// RawZipCrypto::for_reading(b"secret", *header).decrypt(data);
/// assert_eq!(data, b"data");
/// # Ok::<(), zipwright::Error>(())
/// ```
pub struct RawZipCrypto(ZipCrypto);

impl RawZipCrypto {
    /// The length of the header in front of the data. It counts towards the compressed size.
    pub const HEADER_LEN: usize = zipcrypto::HEADER_LEN;

    /// Starts on the data that follows `header`.
    pub fn for_reading(password: &[u8], header: [u8; Self::HEADER_LEN]) -> Self {
        Self(ZipCrypto::open(password, header).0)
    }

    /// Appends a random header to `out`. Readers expect `check` to be the high half of the CRC,
    /// or the DOS time if the entry has a descriptor.
    pub fn for_writing(password: &[u8], check: u16, out: &mut Vec<u8>) -> Result<Self> {
        ZipCrypto::create(password, check, out).map(Self)
    }

    /// Decrypts the next bytes in place.
    pub fn decrypt(&mut self, data: &mut [u8]) {
        self.0.decrypt(data);
    }

    /// Encrypts the next bytes, and appends them to `out`.
    pub fn encrypt(&mut self, data: &[u8], out: &mut Vec<u8>) {
        self.0.encrypt(data, out);
    }
}

impl fmt::Debug for RawZipCrypto {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RawZipCrypto").finish_non_exhaustive()
    }
}
