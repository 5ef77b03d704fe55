//! What version 2 of the Zip64 end record says of a compressed or encrypted directory.

use super::bytes::Cursor;
use super::end_record::Zip64EndRecord;
use super::{Cipher, Method};

#[derive(Clone, Debug)]
pub(crate) struct Packing {
    pub method: Method,
    pub cipher: Cipher,
    /// The length as stored, with the decryption header.
    pub compressed_size: u64,
    pub size: u64,
    pub hash_algorithm: u16,
    /// The hash of the directory once it is unpacked.
    pub hash: Vec<u8>,
}

impl Packing {
    /// Enough for the fields and any hash.
    pub const MOST_LEN: usize = 256;

    /// `extension` follows the record's fixed fields. `None` for a plain directory, and for an
    /// extension that holds something else.
    pub fn parse(record: &Zip64EndRecord, extension: &[u8]) -> Option<Self> {
        let mut at = Cursor(extension);
        let (method, compressed_size, size) = (Method(at.u16()?), at.u64()?, at.u64()?);
        let (algorithm, _bits, _flags) = (at.u16()?, at.u16()?, at.u16()?);
        let (hash_algorithm, hash_len) = (at.u16()?, at.u16()?);
        let hash = at.take(hash_len.into())?.to_vec();
        let cipher = if algorithm == 0 { Cipher::None } else { Cipher::from_algorithm(algorithm) };
        let is_packed = record.version_needed & 0xff >= 62
            && (method, cipher) != (Method::STORE, Cipher::None)
            && (1..=record.directory_size).contains(&compressed_size);
        is_packed.then_some(Self { method, cipher, compressed_size, size, hash_algorithm, hash })
    }
}
