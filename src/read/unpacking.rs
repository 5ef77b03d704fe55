//! A central directory that is compressed, encrypted, or both.

use super::keyring::Keyring;
use super::locate::Layout;
use super::pipeline::{Expected, Pipeline};
use super::unlock::Lock;
use super::{Archive, OpenOptions};
use crate::codec::{self, DecodeParams};
use crate::crypto::Decryptor;
use crate::format::header::{Fields, flag};
use crate::format::packing::Packing;
use crate::source::Storage;
use crate::{Cipher, Error, ErrorKind, Method, Result};
use md5::{Digest, Md5};
use std::io::{self, BufRead, BufReader, Read};

const CHUNK: usize = 64 << 10;

impl Archive {
    /// How the directory is compressed: [`Method::STORE`] in nearly every archive.
    pub fn directory_method(&self) -> Method {
        self.0.layout.packing.as_ref().map_or(Method::STORE, |packing| packing.method)
    }

    /// How the directory is encrypted: [`Cipher::None`] unless the archive hides its names.
    pub fn directory_cipher(&self) -> Cipher {
        self.0.layout.packing.as_ref().map_or(Cipher::None, |packing| packing.cipher)
    }

    /// Whether the directory is compressed or encrypted. This library does not write such a one.
    pub fn has_packed_directory(&self) -> bool {
        self.0.layout.packing.is_some()
    }
}

/// Gives the directory's plain bytes a piece at a time, so that a walk can stop at junk.
pub(super) struct Unpacker<'a> {
    packing: &'a Packing,
    pipeline: Pipeline<BufReader<Stored<'a>>>,
}

impl<'a> Unpacker<'a> {
    pub fn open(
        storage: &'a Storage,
        layout: &Layout,
        packing: &'a Packing,
        options: &OpenOptions,
    ) -> Result<Self> {
        let (&Packing { size, compressed_size, .. }, limits) = (packing, &options.limits);
        if compressed_size > layout.trailer - layout.directory {
            return Err(Error::corrupt("it runs into the end record"));
        }
        limits.check_directory(size, compressed_size)?;
        let stored = Stored { storage, at: layout.directory, left: compressed_size };
        let mut raw = BufReader::with_capacity(CHUNK, stored);
        let decryptor = match packing.cipher {
            Cipher::None => None,
            _ => Some(unlock(packing, &options.keyring, &mut raw)?),
        };
        let params =
            DecodeParams { flags: 0, size: Some(size), memory_limit: limits.decoder_memory };
        let decoder = codec::decoder(packing.method, &params)?;
        let expected = Expected { size, crc32: None };
        Ok(Self { packing, pipeline: Pipeline::new(raw, decryptor, decoder, expected) })
    }

    /// Appends to `plain`, which holds all that came before. The last piece has the hash checked.
    pub fn append_to(&mut self, plain: &mut Vec<u8>) -> Result<()> {
        let start = plain.len();
        plain.try_reserve(CHUNK)?;
        plain.resize(start + CHUNK, 0);
        let count = self.pipeline.read(&mut plain[start..])?;
        plain.truncate(start + count);
        if self.is_done() { check_hash(self.packing, plain) } else { Ok(()) }
    }

    pub fn is_done(&self) -> bool {
        self.pipeline.produced == self.packing.size
    }
}

/// Says that `error` is about the directory, and not an entry.
pub(super) fn blame(error: Error) -> Error {
    match error.kind() {
        ErrorKind::Io => error,
        kind => Error::new(kind, format!("cannot open the directory: {}", error.cause())),
    }
}

fn unlock(
    packing: &Packing,
    keyring: &Keyring,
    raw: &mut dyn BufRead,
) -> Result<Box<dyn Decryptor>> {
    let crc32 = packing.hash.as_slice().try_into().map_or(0, u32::from_le_bytes);
    let fields = Fields { flags: flag::ENCRYPTED | flag::STRONG, crc32, ..Fields::default() };
    let lock = Lock::read(packing.cipher, &fields, packing.size, raw)?;
    // The header of strong encryption has a CRC of its own, so the first spelling to pass is right.
    keyring.open("", &lock, |password| {
        let opened = password.spellings().find_map(|spelling| lock.open(spelling).transpose());
        Ok(opened.transpose()?.map(|unlocked| unlocked.decryptor))
    })
}

fn check_hash(packing: &Packing, plain: &[u8]) -> Result<()> {
    let found = match packing.hash_algorithm {
        0 => return Ok(()),
        1 => crc32fast::hash(plain).to_le_bytes().to_vec(),
        0x8003 => Md5::digest(plain).to_vec(),
        #[cfg(any(feature = "aes", feature = "strong-encryption"))]
        0x8004 => sha1::Sha1::digest(plain).to_vec(),
        other => {
            let cause = format!("this build cannot check its hash, of algorithm {other:#06x}");
            return Err(Error::new(ErrorKind::Unsupported, cause));
        }
    };
    if found != packing.hash {
        return Err(Error::new(ErrorKind::BadCrc, "it does not match its hash"));
    }
    Ok(())
}

/// The directory as stored.
struct Stored<'a> {
    storage: &'a Storage,
    at: u64,
    left: u64,
}

impl Read for Stored<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.left.min(out.len() as u64);
        self.storage.read_exact(&mut out[..count as usize], self.at)?;
        (self.at, self.left) = (self.at + count, self.left - count);
        Ok(count as usize)
    }
}
