//! An entry's one way out: stored bytes, decrypted, decoded, then counted and checksummed.

use super::decrypting::Decrypting;
use super::md5_check::Md5Check;
use super::wrapped::WRAP;
use crate::codec::Decoder;
use crate::crypto::Decryptor;
use crate::{Error, ErrorKind, Result};
use std::io::BufRead;

/// What the contents must come to.
#[derive(Clone, Copy, Debug)]
pub(super) struct Expected {
    pub size: u64,
    /// `None` where the format stores no CRC.
    pub crc32: Option<u32>,
}

pub(super) struct Pipeline<R> {
    pub input: Decrypting<R>,
    /// `None` once the stream has ended and passed its checks.
    decoder: Option<Box<dyn Decoder>>,
    /// The decoder after a sound stream, for the next entry to use.
    pub spent: Option<Box<dyn Decoder>>,
    expected: Expected,
    /// How far the expected size may grow, 4 GiB at a time, if the stored one has wrapped.
    pub most_size: u64,
    crc: crc32fast::Hasher,
    pub md5: Md5Check,
    pub produced: u64,
}

impl<R: BufRead> Pipeline<R> {
    pub fn new(
        raw: R,
        decryptor: Option<Box<dyn Decryptor>>,
        decoder: Box<dyn Decoder>,
        expected: Expected,
    ) -> Self {
        Self {
            input: Decrypting::new(raw, decryptor),
            decoder: Some(decoder),
            spent: None,
            expected,
            most_size: 0,
            crc: crc32fast::Hasher::new(),
            md5: Md5Check::default(),
            produced: 0,
        }
    }

    /// Decodes the next bytes, never more than the entry declares. The call that gives the last
    /// byte also makes the checks, so a caller who stops there cannot miss them.
    pub fn read(&mut self, out: &mut [u8]) -> Result<usize> {
        let is_complete = self.is_complete();
        let Some(decoder) = &mut self.decoder else { return Ok(0) };
        let left = self.expected.size - self.produced;
        let mut count = 0;
        if !is_complete {
            if out.is_empty() {
                return Ok(0);
            }
            // Decoders run their fast loops only while they have room to spare, so they get all
            // of `out`, and any excess is refused afterwards.
            count = decoder.decode(&mut self.input, out)?;
            if count == 0 {
                let cause = format!("the data ends {left} bytes short of the entry's size");
                return Err(Error::corrupt(cause));
            }
            if count as u64 > left && !self.wrap() {
                return Err(self.too_long());
            }
            self.crc.update(&out[..count]);
            self.md5.update(&out[..count]);
            self.produced += count as u64;
        }
        if self.is_complete() {
            self.finish()?;
        }
        Ok(count)
    }

    /// Whether the size is reached. Where it may have wrapped, the CRC has to agree.
    fn is_complete(&mut self) -> bool {
        let crc_differs =
            || self.expected.crc32.is_some_and(|crc| crc != self.crc.clone().finalize());
        self.produced == self.expected.size && !(crc_differs() && self.wrap())
    }

    /// Expects another 4 GiB, if the entry may have that much.
    fn wrap(&mut self) -> bool {
        let fits = self.most_size.saturating_sub(self.expected.size) >= WRAP;
        self.expected.size += if fits { WRAP } else { 0 };
        fits
    }

    fn finish(&mut self) -> Result<()> {
        let Some(mut decoder) = self.decoder.take() else { return Ok(()) };
        // An empty entry may name any method and have no stream at all.
        let has_stream = self.produced > 0 || !self.input.fill_buf()?.is_empty();
        if has_stream && decoder.decode(&mut self.input, &mut [0])? > 0 {
            return Err(self.too_long());
        }
        self.input.authenticate()?;
        self.spent = Some(decoder);
        match (self.expected.crc32, self.crc.clone().finalize()) {
            (Some(stated), found) if stated != found => Err(Error::new(
                ErrorKind::BadCrc,
                format!("bad CRC: the data gives {found:08x}, and the archive says {stated:08x}"),
            )),
            _ => self.md5.finish(),
        }
    }

    fn too_long(&self) -> Error {
        Error::corrupt(format!("the data runs past the entry's size of {}", self.expected.size))
    }
}
