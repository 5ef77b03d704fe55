//! Readers of one entry: its checked contents, or its raw bytes.

use super::keyring::Keyring;
use super::md5_check::Md5Check;
use super::opening::{self, Recipe};
use super::pipeline::Pipeline;
use super::span::Span;
use super::{Entry, wrapped};
use crate::{Cipher, Error, Metadata, Result};
use std::{fmt, io};

/// The contents of an entry, decrypted, decoded and checked. It keeps its archive open.
///
/// The read that gives the last byte also checks the size and the CRC. Until then, the bytes are
/// unconfirmed. After a failure, every read fails in the same way.
pub struct EntryReader {
    pub(super) pipeline: Pipeline<Span>,
    /// Where the next read starts, if not where the pipeline stands.
    pub(super) sought: Option<u64>,
    /// The entry's own password, for starting again.
    pub(super) keyring: Option<Keyring>,
    recipe: Recipe,
    index: usize,
    failure: Option<Error>,
}

impl EntryReader {
    pub(super) fn open(entry: &Entry<'_>, keyring: Option<Keyring>) -> Result<Self> {
        let (recipe, mut pipeline) = opening::open(entry, keyring.clone())?;
        pipeline.most_size = wrapped::most_size(entry);
        pipeline.md5 = Md5Check::of(entry);
        Ok(Self { pipeline, sought: None, keyring, recipe, index: entry.index(), failure: None })
    }

    /// The entry that is being read.
    pub fn entry(&self) -> Entry<'_> {
        Entry::new(&self.pipeline.input.raw.archive, self.index)
    }

    /// Has another thread do the decrypting, if the entry is large enough to repay that and
    /// `take_thread` allows it. True if it was allowed.
    pub(crate) fn decrypt_ahead(&mut self, take_thread: impl FnOnce() -> bool) -> bool {
        let is_large = self.pipeline.input.raw.len() >= 1 << 20;
        let pays = is_large && self.entry().cipher() != Cipher::None;
        let allowed = pays && take_thread();
        if allowed {
            self.pipeline.input.decrypt_ahead();
        }
        allowed
    }

    /// Times and owners, from the extra fields of both headers.
    pub fn metadata(&self) -> Metadata {
        self.entry().metadata_with(&self.recipe.local_extra)
    }

    /// Where the next read starts. That is after the bytes of a read that failed its CRC.
    pub fn position(&self) -> u64 {
        self.sought.unwrap_or(self.pipeline.produced)
    }

    /// Like [`io::Read::read`], with this library's error. All of `out` may be used as scratch.
    pub fn read_chunk(&mut self, out: &mut [u8]) -> Result<usize> {
        if let Some(failure) = &self.failure {
            return Err(failure.clone());
        }
        let result = match self.sought {
            None => self.pipeline.read(out),
            Some(offset) => self.read_elsewhere(offset, out),
        };
        result.map_err(|error| {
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

    /// As [`read_fully`](Self::read_fully), but a read of 1 MiB or more from a large entry decrypts
    /// on a second thread while this one decodes. That thread has ended when the call returns.
    pub fn read_decrypting_ahead(&mut self, out: &mut [u8]) -> Result<usize> {
        self.decrypt_ahead(|| out.len() >= 1 << 20);
        let count = self.read_fully(out);
        self.pipeline.input.pause_ahead();
        count
    }

    /// Reads the rest. Memory grows with the data that is really there, not the stated size.
    pub fn read_to_vec(&mut self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        loop {
            // Past the stated size, the entry is one whose size has wrapped.
            let left = self.entry().size().checked_sub(self.position()).unwrap_or(u64::MAX);
            let start = bytes.len();
            let room = left.clamp(1, start.max(1 << 20) as u64) as usize;
            bytes.try_reserve_exact(room)?;
            bytes.resize(start + room, 0);
            let count = self.read_fully(&mut bytes[start..])?;
            bytes.truncate(start + count);
            if count < room || (self.pipeline.spent.is_some() && self.sought.is_none()) {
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

    /// Where the next read starts.
    pub fn position(&self) -> u64 {
        self.span.offset()
    }

    /// Makes the next read start at `offset`, or at the end if that comes first.
    pub fn seek_to(&mut self, offset: u64) {
        self.span.seek_to(offset);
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
