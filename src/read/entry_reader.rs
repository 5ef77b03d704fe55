//! Readers of one entry: its checked contents, or its raw bytes.

use super::Entry;
use super::keyring::Keyring;
use super::opening::{self, Recipe};
use super::pipeline::Pipeline;
use super::span::Span;
use crate::{Cipher, Error, Metadata, Result};
use std::{fmt, io};

/// The contents of an entry, decrypted, decoded and checked. It keeps its archive open.
///
/// The read that gives the last byte also checks the size and the CRC. Until then, the bytes are
/// unconfirmed. After a failure, every read fails in the same way.
pub struct EntryReader {
    pipeline: Pipeline<Span>,
    recipe: Recipe,
    index: usize,
    failure: Option<Error>,
}

impl EntryReader {
    pub(super) fn open(entry: &Entry<'_>, keyring: Option<Keyring>) -> Result<Self> {
        let (recipe, pipeline) = opening::open(entry, keyring)?;
        Ok(Self { pipeline, recipe, index: entry.index(), failure: None })
    }

    /// The entry that is being read.
    pub fn entry(&self) -> Entry<'_> {
        Entry::new(&self.pipeline.input.raw.archive, self.index)
    }

    /// Times and owners, from the extra fields of both headers.
    pub fn metadata(&self) -> Metadata {
        self.entry().metadata_with(&self.recipe.local_extra)
    }

    /// How many bytes have been decoded. That includes those of a read that failed its CRC.
    pub fn position(&self) -> u64 {
        self.pipeline.produced
    }

    /// Like [`io::Read::read`], with this library's error. All of `out` may be used as scratch.
    pub fn read_chunk(&mut self, out: &mut [u8]) -> Result<usize> {
        if let Some(failure) = &self.failure {
            return Err(failure.clone());
        }
        self.pipeline.read(out).map_err(|error| {
            let error = self.explain(error);
            self.failure.insert(error).clone()
        })
    }

    /// Reads until `out` is full or the entry ends, and gives the count.
    pub fn read_fully(&mut self, out: &mut [u8]) -> Result<usize> {
        let mut done = 0;
        loop {
            let count = self.read_chunk(&mut out[done..])?;
            done += count;
            if count == 0 || done == out.len() {
                return Ok(done);
            }
        }
    }

    /// Reads the rest. Memory grows with the data that is really there, not the stated size.
    pub fn read_to_vec(&mut self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        loop {
            let (start, left) = (bytes.len(), self.entry().size().saturating_sub(self.position()));
            let room = left.clamp(1, start.max(1 << 20) as u64) as usize;
            bytes.try_reserve_exact(room)?;
            bytes.resize(start + room, 0);
            let count = self.read_fully(&mut bytes[start..])?;
            bytes.truncate(start + count);
            if count < room || self.pipeline.spent.is_some() {
                return Ok(bytes);
            }
        }
    }

    fn explain(&self, error: Error) -> Error {
        let entry = self.entry();
        entry.blame(match entry.cipher() {
            // One wrong password in 256 passes the cipher's own test.
            Cipher::ZipCrypto if error.is_bad_data() => {
                Error::new(error.kind(), format!("{}; the password may be wrong", error.cause()))
            }
            _ => error,
        })
    }
}

impl io::Read for EntryReader {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        Ok(self.read_chunk(out)?)
    }
}

impl Drop for EntryReader {
    fn drop(&mut self) {
        if let Some(decoder) = self.pipeline.spent.take().filter(|_| self.recipe.reusable) {
            self.pipeline.input.raw.scratch.decoder = Some((self.recipe.method, decoder));
        }
    }
}

impl fmt::Debug for EntryReader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("EntryReader").field(&self.entry()).finish()
    }
}

/// The bytes of an entry as stored: compressed, encrypted and unchecked. It keeps its archive open.
pub struct RawReader {
    span: Span,
    index: usize,
}

impl RawReader {
    pub(super) fn open(entry: &Entry<'_>) -> Result<Self> {
        Ok(Self { span: Span::open(entry, |_| ())?.0, index: entry.index() })
    }

    /// The entry that is being read.
    pub fn entry(&self) -> Entry<'_> {
        Entry::new(&self.span.archive, self.index)
    }

    /// How many bytes have been read.
    pub fn position(&self) -> u64 {
        self.span.offset()
    }

    /// Like [`io::Read::read`], with this library's error.
    pub fn read_chunk(&mut self, out: &mut [u8]) -> Result<usize> {
        self.span.read_chunk(out).map_err(|error| self.entry().blame(error))
    }
}

impl io::Read for RawReader {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        Ok(self.read_chunk(out)?)
    }
}

impl fmt::Debug for RawReader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("RawReader").field(&self.entry()).finish()
    }
}
