//! Reading an entry with as few checks as minizip makes.
//!
//! minizip never tests a password, and stops decoding at the stated size. So it reads entries that
//! the core refuses, such as the many that its own users wrote with `crcForCrypting` at 0. Only the
//! CRC judges those.

use crate::status::{Failure, Result};
use zipwright::{Cipher, Entry, Method, RawReader, RawZipCrypto};
use zlib_rs::{Inflate, InflateFlush, Status};

/// The bytes of an entry as stored, less any ZipCrypto.
pub(super) struct Compressed {
    raw: RawReader,
    cipher: Option<RawZipCrypto>,
}

impl Compressed {
    pub fn open(entry: &Entry<'_>, password: Option<&[u8]>) -> Result<Self> {
        let mut reader = Self { raw: entry.raw_reader()?, cipher: None };
        if let Some(password) = password.filter(|_| entry.cipher() == Cipher::ZipCrypto) {
            let mut header = [0; RawZipCrypto::HEADER_LEN];
            let mut done = 0;
            while let count @ 1.. = reader.read(&mut header[done..])? {
                done += count;
            }
            reader.cipher = Some(RawZipCrypto::for_reading(password, header));
        }
        Ok(reader)
    }

    pub fn left(&self) -> u64 {
        self.raw.entry().compressed_size().saturating_sub(self.raw.position())
    }

    pub fn read(&mut self, out: &mut [u8]) -> Result<usize> {
        let count = self.raw.read_chunk(out)?;
        if let Some(cipher) = &mut self.cipher {
            cipher.decrypt(&mut out[..count]);
        }
        Ok(count)
    }
}

/// The contents of a stored or deflated entry.
pub(super) struct Lenient {
    input: Compressed,
    inflate: Option<Inflate>,
    held: Vec<u8>,
    used: usize,
    crc: crc32fast::Hasher,
    /// The data has ended, perhaps too soon.
    pub has_ended: bool,
}

impl Lenient {
    const CHUNK: usize = 16 << 10;

    pub fn suits(entry: &Entry<'_>) -> bool {
        matches!(entry.method(), Method::STORE | Method::DEFLATE)
            && matches!(entry.cipher(), Cipher::None | Cipher::ZipCrypto)
    }

    pub fn open(entry: &Entry<'_>, password: Option<&[u8]>) -> Result<Box<Self>> {
        Ok(Box::new(Self {
            input: Compressed::open(entry, password)?,
            inflate: (entry.method() == Method::DEFLATE).then(|| Inflate::new(false, 15)),
            held: Vec::new(),
            used: 0,
            crc: crc32fast::Hasher::new(),
            has_ended: false,
        }))
    }

    pub fn crc32(&self) -> u32 {
        self.crc.clone().finalize()
    }

    /// Reads into `out`, which is not empty.
    pub fn read(&mut self, out: &mut [u8]) -> Result<usize> {
        let count = self.decode(out)?;
        self.has_ended |= count == 0;
        self.crc.update(&out[..count]);
        Ok(count)
    }

    fn decode(&mut self, out: &mut [u8]) -> Result<usize> {
        let Some(inflate) = &mut self.inflate else { return self.input.read(out) };
        while !self.has_ended {
            if self.used == self.held.len() {
                self.held.resize(Self::CHUNK, 0);
                let count = self.input.read(&mut self.held);
                self.held.truncate(count.unwrap_or(0));
                self.used = 0;
                count?;
            }
            let (input, before) =
                (&self.held[self.used..], (inflate.total_in(), inflate.total_out()));
            let status = inflate.decompress(input, out, InflateFlush::SyncFlush);
            self.used += (inflate.total_in() - before.0) as usize;
            self.has_ended = status.map_err(|_| Failure::Data)? == Status::StreamEnd;
            match (inflate.total_out() - before.1) as usize {
                0 if input.is_empty() && !self.has_ended => return Err(Failure::Buffer),
                0 => {}
                count => return Ok(count),
            }
        }
        Ok(0)
    }
}
