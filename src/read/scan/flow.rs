//! Decoding an entry as its bytes pass, when its size and CRC may come only after them.

use super::Body;
use super::descriptor_search::same_size;
use crate::codec::Decoder;
use crate::format::descriptor::Descriptor;
use crate::read::decrypting::Decrypting;
use crate::{Error, ErrorKind, Limits, Result};
use std::io::{BufRead, Read};

pub(crate) type Input<R> = Decrypting<Body<R>>;

pub(crate) struct Flow {
    pub decoder: Box<dyn Decoder>,
    /// The size, if it is known from the start.
    size: Option<u64>,
    has_crc: bool,
    limits: Limits,
    crc: crc32fast::Hasher,
    produced: u64,
    /// What the entry came to, once it has ended and passed its checks.
    pub found: Option<Descriptor>,
}

impl Flow {
    pub fn new(
        decoder: Box<dyn Decoder>,
        size: Option<u64>,
        has_crc: bool,
        limits: Limits,
    ) -> Self {
        let crc = crc32fast::Hasher::new();
        Self { decoder, size, has_crc, limits, crc, produced: 0, found: None }
    }

    /// Decodes the next bytes into `out`, which is not empty. 0 means that all checks have passed.
    pub fn read<R: Read>(&mut self, input: &mut Input<R>, out: &mut [u8]) -> Result<usize> {
        if self.found.is_some() {
            return Ok(0);
        }
        self.advance(input, out).map_err(|error| input.explain(error))
    }

    /// Decodes the rest and drops it.
    pub fn drain<R: Read>(&mut self, input: &mut Input<R>, scratch: &mut [u8]) -> Result<()> {
        while self.read(input, scratch)? > 0 {}
        Ok(())
    }

    fn advance<R: Read>(&mut self, input: &mut Input<R>, out: &mut [u8]) -> Result<usize> {
        // An empty entry may name any method and have no stream at all.
        let has_stream = self.produced > 0 || !input.fill_buf()?.is_empty();
        let count = if has_stream { self.decoder.decode(input, out)? } else { 0 };
        self.produced += count as u64;
        // Whoever knows the size may stop at the last byte, so the checks cannot wait.
        let is_last = count > 0 && self.size == Some(self.produced);
        if let Some(size) = self.size
            && (self.produced > size || (is_last && self.decoder.decode(input, &mut [0])? > 0))
        {
            return Err(Error::corrupt(format!("the data runs past the entry's size of {size}")));
        }
        // A decoder may have read more than it has taken yet.
        let read = input.raw.offset() + input.raw.feed.held().len() as u64;
        self.limits.check_entry(self.produced, read)?;
        self.crc.update(&out[..count]);
        if count == 0 || is_last {
            self.finish(input)?;
        }
        Ok(count)
    }

    fn finish<R: Read>(&mut self, input: &mut Input<R>) -> Result<()> {
        let (crc32, size) = (self.crc.clone().finalize(), self.produced);
        input.authenticate()?;
        if input.raw.needs_decoding() {
            input.raw.end_stream(crc32, size)?;
        }
        let ending = input.raw.skip()?;
        self.limits.check_entry(size, ending.len)?;
        let found = Descriptor { crc32, compressed_size: ending.len, size };
        ending.stated.map_or(Ok(()), |stated| found.check(&stated, self.has_crc))?;
        self.found = Some(found);
        Ok(())
    }
}

impl Descriptor {
    /// No method makes data much longer, so a length beyond that is false.
    pub(crate) fn is_plausible(&self) -> bool {
        self.compressed_size <= self.size.saturating_add(self.size / 4).saturating_add(4096)
    }

    /// Fails unless contents with these sums are the ones that were `stated`.
    pub(crate) fn check(&self, stated: &Self, has_crc: bool) -> Result<()> {
        if !same_size(stated.size, self.size) {
            let cause =
                format!("the data has {} bytes, and the archive says {}", self.size, stated.size);
            return Err(Error::corrupt(cause));
        }
        if has_crc && self.crc32 != stated.crc32 {
            let (found, stated) = (self.crc32, stated.crc32);
            let cause =
                format!("bad CRC: the data gives {found:08x}, and the archive says {stated:08x}");
            return Err(Error::new(ErrorKind::BadCrc, cause));
        }
        Ok(())
    }
}
