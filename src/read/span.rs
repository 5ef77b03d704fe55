//! An entry's bytes as stored, read through buffers that the archive keeps between entries.

use super::{Archive, Entry, survey};
use crate::codec::Decoder;
use crate::format::header::LocalHeader;
use crate::source::Window;
use crate::{EntryKind, Error, ErrorKind, Method, Result};
use std::io::{self, BufRead, Read};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// What is worth keeping from one entry for the next.
#[derive(Default)]
pub(super) struct Scratch {
    window: Window,
    pub decoder: Option<(Method, Box<dyn Decoder>)>,
}

/// The scratch of readers that have finished.
#[derive(Default)]
pub(super) struct Pool(Mutex<Vec<Scratch>>);

impl Pool {
    const MOST_KEPT: usize = 64;

    fn idle(&self) -> MutexGuard<'_, Vec<Scratch>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Prefers the window that has already read up to `position`, so that each thread that works
    /// through a run of entries gets its own window back.
    fn take(&self, position: u64) -> Scratch {
        let mut idle = self.idle();
        match idle.iter().rposition(|scratch| scratch.window.reaches(position)) {
            Some(index) => idle.remove(index),
            None if idle.is_empty() => Scratch::default(),
            None => idle.remove(0),
        }
    }

    fn give(&self, scratch: Scratch) {
        let mut idle = self.idle();
        if idle.len() < Self::MOST_KEPT {
            idle.push(scratch);
        }
    }
}

/// The stored bytes of one entry.
pub(super) struct Span {
    pub archive: Archive,
    pub scratch: Scratch,
    start: u64,
    position: u64,
    end: u64,
}

impl Span {
    /// Opens an entry's data, and shows its local header to `inspect`.
    pub fn open<T>(
        entry: &Entry<'_>,
        inspect: impl FnOnce(&LocalHeader<'_>) -> T,
    ) -> Result<(Self, T)> {
        if entry.archive.0.data_is_gone.load(Relaxed) {
            let cause = "its data has passed: the archive was read forward, or is only a listing";
            return Err(Error::new(ErrorKind::InvalidState, cause));
        }
        let (mut span, seen) = Self::at_header(entry, true, inspect)?;
        let room = boundary(entry).checked_sub(span.start);
        match (room, entry.compressed_size()) {
            (Some(room), len) if len <= room => span.end += len,
            _ if entry.kind() == EntryKind::Directory => {}
            _ if entry.archive.0.directory.next_position(entry.index()).is_some() => {
                return Err(Error::new(ErrorKind::Overlap, "its data overlaps the next entry"));
            }
            _ => return Err(Error::truncated("the archive ends before the entry's data does")),
        }
        Ok((span, seen))
    }

    /// Reads the local header, and gives the empty span that follows it.
    pub fn at_header<T>(
        entry: &Entry<'_>,
        wants_data: bool,
        inspect: impl FnOnce(&LocalHeader<'_>) -> T,
    ) -> Result<(Self, T)> {
        let (shared, position) = (&entry.archive.0, entry.position());
        let scratch = shared.pool.take(position);
        let mut span = Self { archive: entry.archive.clone(), scratch, start: 0, position, end: 0 };
        let to_next = boundary(entry).saturating_sub(position);
        let likely = if wants_data { to_next } else { to_next.min(512) };
        let window = &mut span.scratch.window;
        let missing = || Error::corrupt("there is no local header where the directory says");
        let fixed = window.get(&shared.storage, position, LocalHeader::FIXED_LEN, likely)?;
        let len = LocalHeader::len_from(fixed).ok_or_else(missing)?;
        let bytes = window.get(&shared.storage, position, len, likely)?;
        let header = LocalHeader::parse(bytes).ok_or_else(missing)?;
        survey::meet_local(entry, &header)?;
        let seen = inspect(&header);
        span.start = position + len as u64;
        (span.position, span.end) = (span.start, span.start);
        Ok((span, seen))
    }

    pub fn len(&self) -> u64 {
        self.end - self.start
    }

    /// How many bytes have been taken.
    pub fn offset(&self) -> u64 {
        self.position - self.start
    }

    pub fn seek_to(&mut self, offset: u64) {
        self.position = self.start + offset.min(self.len());
    }

    /// Reads the next bytes. A large read goes straight to the caller's buffer.
    pub fn read_chunk(&mut self, out: &mut [u8]) -> Result<usize> {
        let wanted = (self.end - self.position).min(out.len() as u64) as usize;
        let count = if wanted >= 32 << 10 && self.scratch.window.held(self.position).is_empty() {
            self.archive.0.storage.read_exact(&mut out[..wanted], self.position)?;
            wanted
        } else if wanted > 0 {
            self.fill()?.read(&mut out[..wanted])?
        } else {
            0
        };
        self.consume(count);
        Ok(count)
    }

    #[inline]
    fn fill(&mut self) -> Result<&[u8]> {
        let left = self.end - self.position;
        if left == 0 {
            return Ok(&[]);
        }
        let bytes = self.scratch.window.get(&self.archive.0.storage, self.position, 1, left)?;
        Ok(&bytes[..left.min(bytes.len() as u64) as usize])
    }
}

/// The position that an entry must end by: the next entry, the directory or the end record.
fn boundary(entry: &Entry<'_>) -> u64 {
    let shared = &entry.archive.0;
    let next = shared.directory.next_position(entry.index()).unwrap_or(u64::MAX);
    let in_front = entry.position() < shared.layout.directory;
    next.min(if in_front { shared.layout.directory } else { shared.layout.trailer })
}

impl Read for Span {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        Ok(self.read_chunk(out)?)
    }
}

impl BufRead for Span {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        Ok(self.fill()?)
    }

    fn consume(&mut self, count: usize) {
        self.position += count as u64;
    }
}

impl Drop for Span {
    fn drop(&mut self) {
        self.archive.0.pool.give(std::mem::take(&mut self.scratch));
    }
}
