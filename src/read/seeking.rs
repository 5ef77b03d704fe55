//! Moving about inside an entry.

use super::{EntryReader, RawReader};
use crate::{Cipher, Method, Result};
use std::io::{self, Seek, SeekFrom};

impl EntryReader {
    /// Makes the next read start at `offset`. Past the end, reads give nothing.
    ///
    /// A stored entry with no cipher is then read in constant time, and its CRC is checked only if
    /// the reads go on from where they left off and cover all of it. Any other entry is decoded up
    /// to `offset` by the next read, from its start if that is backwards, and is checked as ever.
    pub fn seek_to(&mut self, offset: u64) {
        self.sought = (offset != self.pipeline.produced).then_some(offset);
    }

    /// Reads at an `offset` that is not where the pipeline stands.
    pub(super) fn read_elsewhere(&mut self, offset: u64, out: &mut [u8]) -> Result<usize> {
        let entry = self.entry();
        let is_plain = entry.method() == Method::STORE && entry.cipher() == Cipher::None;
        if is_plain && self.pipeline.input.raw.len() == entry.size() {
            return self.read_stored(offset, out);
        }
        if offset < self.pipeline.produced {
            *self = Self::open(&entry, self.keyring.clone())?;
            self.seek_to(offset);
        }
        let mut discard = vec![0; (offset - self.pipeline.produced).min(128 << 10) as usize];
        while self.pipeline.produced < offset {
            let len = (offset - self.pipeline.produced).min(discard.len() as u64) as usize;
            if self.pipeline.read(&mut discard[..len])? == 0 {
                return Ok(0);
            }
        }
        self.sought = None;
        self.pipeline.read(out)
    }

    fn read_stored(&mut self, offset: u64, out: &mut [u8]) -> Result<usize> {
        let (checked, span) = (self.pipeline.produced, &mut self.pipeline.input.raw);
        // Stopping where the checked reads left off lets them take over again.
        let room = checked.checked_sub(offset).unwrap_or(u64::MAX).min(out.len() as u64);
        span.seek_to(offset);
        let count = span.read_chunk(&mut out[..room as usize]);
        span.seek_to(checked);
        count.inspect(|&count| self.seek_to(offset + count as u64))
    }
}

impl Seek for EntryReader {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        resolve(to, self.position(), self.entry().size()).inspect(|&offset| self.seek_to(offset))
    }
}

impl Seek for RawReader {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.seek_to(resolve(to, self.position(), self.entry().compressed_size())?);
        Ok(self.position())
    }
}

fn resolve(to: SeekFrom, position: u64, size: u64) -> io::Result<u64> {
    let offset = match to {
        SeekFrom::Start(offset) => Some(offset),
        SeekFrom::Current(step) => position.checked_add_signed(step),
        SeekFrom::End(step) => size.checked_add_signed(step),
    };
    Ok(offset.ok_or_else(|| crate::Error::invalid("the seek leads outside the entry"))?)
}
