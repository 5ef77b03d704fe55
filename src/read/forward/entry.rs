//! The entry that a forward reader has come to.

use super::ForwardReader;
use crate::format::descriptor::Descriptor;
use crate::{Archive, Cipher, DosTime, Entry, EntryKind, Metadata, Method, Result, Timestamp};
use std::borrow::Cow;
use std::{fmt, io};

/// An entry as its local header describes it, and the reader of its contents.
///
/// The contents are confirmed only once a read has given 0, or the last byte of a known
/// [`size`](Self::size). After a failure, every read of this entry fails in the same way.
pub struct ForwardEntry<'a, R> {
    pub(super) reader: &'a mut ForwardReader<R>,
    pub(super) alone: Archive,
}

impl<R: io::Read> ForwardEntry<'_, R> {
    pub(crate) fn header(&self) -> Entry<'_> {
        Entry::new(&self.alone, 0)
    }

    /// How many entries came before it.
    pub fn index(&self) -> usize {
        self.reader.passed.len()
    }

    /// The name, with `/` between its parts. It is not safe to use as a path. A code page that was
    /// not given is guessed from this name alone.
    pub fn name(&self) -> Cow<'_, str> {
        self.header().name()
    }

    /// The name as stored.
    pub fn raw_name(&self) -> &[u8] {
        self.header().raw_name()
    }

    /// A file or a directory, as a rule. Only the directory at the end tells a link from a file.
    pub fn kind(&self) -> EntryKind {
        self.header().kind()
    }

    /// The compression method.
    pub fn method(&self) -> Method {
        self.header().method()
    }

    /// The cipher, or [`Cipher::None`].
    pub fn cipher(&self) -> Cipher {
        self.header().cipher()
    }

    /// The general-purpose flags.
    pub fn flags(&self) -> u16 {
        self.header().flags()
    }

    /// The date and time fields as stored.
    pub fn dos_time(&self) -> DosTime {
        self.header().dos_time()
    }

    /// When it last changed: from an extra field, or else the DOS time in the local time zone.
    pub fn modified(&self) -> Timestamp {
        self.header().modified()
    }

    /// Times and owners from the local header.
    pub fn metadata(&self) -> Metadata {
        self.header().metadata()
    }

    /// Where the local header is in the input.
    pub fn header_offset(&self) -> u64 {
        self.header().header_offset()
    }

    /// The uncompressed size. Where a descriptor gives it, it is known once the entry has been read.
    pub fn size(&self) -> Option<u64> {
        self.sums().map(|sums| sums.size)
    }

    /// The size in the archive, known when [`size`](Self::size) is.
    pub fn compressed_size(&self) -> Option<u64> {
        self.sums().map(|sums| sums.compressed_size)
    }

    /// The CRC-32 of the contents, known when [`size`](Self::size) is.
    pub fn crc32(&self) -> Option<u32> {
        self.sums().map(|sums| sums.crc32)
    }

    fn sums(&self) -> Option<Descriptor> {
        let found = self.reader.current.as_ref()?.contents.outcome().and_then(Result::ok);
        found.or(self.reader.input.raw.ending().and_then(|ending| ending.stated))
    }

    /// Like [`io::Read::read`], with this library's error. All of `out` may be used as scratch.
    pub fn read_chunk(&mut self, out: &mut [u8]) -> Result<usize> {
        self.reader.read_contents(out)
    }
}

impl<R: io::Read> io::Read for ForwardEntry<'_, R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        Ok(self.read_chunk(out)?)
    }
}

impl<R: io::Read> fmt::Debug for ForwardEntry<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut entry = f.debug_struct("ForwardEntry");
        entry.field("index", &self.index()).field("name", &self.name()).finish_non_exhaustive()
    }
}
