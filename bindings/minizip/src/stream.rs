//! A stream behind the caller's callbacks, as a source and a sink.

use crate::ioapi::{Callbacks, NOWHERE, Pointer, call_zopen64, call_zseek64, call_ztell64, origin};
use crate::status::{Failure, Result};
use crate::stdio;
use std::ffi::{c_int, c_ulong, c_void};
use std::io;
use std::sync::Arc;
use std::{mem, ptr};
use zipwright::{Sink, SinkAccess, Source};

/// Callbacks often count in `int`.
const MOST_AT_ONCE: usize = 1 << 30;

pub(crate) struct Stream {
    callbacks: Callbacks,
    /// NULL once closed.
    handle: Pointer,
}

// SAFETY: a stream belongs to one minizip handle, which one thread uses at a time, and nothing
// here asks the core for threads.
unsafe impl Send for Stream {}
// SAFETY: as for `Send`.
unsafe impl Sync for Stream {}

fn failed(action: &str) -> io::Error {
    io::Error::other(format!("the {action} callback failed"))
}

impl Stream {
    /// # Safety
    /// The callbacks do as `ioapi.h` says for as long as the stream lives, and take this `name`.
    pub unsafe fn open(callbacks: Callbacks, name: *const c_void, mode: c_int) -> Result<Self> {
        // SAFETY: as the caller promises.
        let handle = unsafe { call_zopen64(&callbacks, name, mode) };
        if handle.is_null() { Err(Failure::Errno) } else { Ok(Self { callbacks, handle }) }
    }

    pub fn seek(&self, offset: u64, from: c_int) -> io::Result<()> {
        // SAFETY: the stream is open.
        match unsafe { call_zseek64(&self.callbacks, self.handle, offset, from) } {
            0 => Ok(()),
            _ => Err(failed("seek")),
        }
    }

    pub fn tell(&self) -> Option<u64> {
        // SAFETY: the stream is open.
        Some(unsafe { call_ztell64(&self.callbacks, self.handle) }).filter(|&at| at != NOWHERE)
    }

    fn write(&self, data: &[u8]) -> io::Result<()> {
        let table = &self.callbacks.wide;
        let write = table.write.ok_or_else(|| failed("write"))?;
        for piece in data.chunks(MOST_AT_ONCE) {
            let len = piece.len() as c_ulong;
            // SAFETY: the stream is open, and the piece has `len` bytes.
            if unsafe { write(table.opaque, self.handle, piece.as_ptr().cast(), len) } != len {
                return Err(failed("write"));
            }
        }
        Ok(())
    }

    /// Drops whatever follows the position, if this is a file. No callback can do that.
    pub fn cut_off(&self) -> Result<()> {
        // SAFETY: the stream of the default callbacks is an open `FILE *`.
        let is_done = !self.callbacks.are_stdio() || unsafe { stdio::cut_off(self.handle) };
        if is_done { Ok(()) } else { Err(Failure::Errno) }
    }

    pub fn close(&mut self) -> Result<()> {
        let (handle, table) =
            (mem::replace(&mut self.handle, ptr::null_mut()), self.callbacks.wide);
        let close = table.close.filter(|_| !handle.is_null());
        // SAFETY: the stream was open, and is not used again.
        match close.map(|close| unsafe { close(table.opaque, handle) }) {
            None | Some(0) => Ok(()),
            Some(_) => Err(Failure::Errno),
        }
    }
}

impl Drop for Stream {
    fn drop(&mut self) {
        // Whoever cares for the result has closed it already.
        let _ = self.close();
    }
}

impl Source for Stream {
    fn size(&self) -> io::Result<u64> {
        self.seek(0, origin::END)?;
        self.tell().ok_or_else(|| failed("tell"))
    }

    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        // Several handles may share the caller's stream, so its position is never assumed.
        self.seek(offset, origin::START)?;
        let (table, len) = (&self.callbacks.wide, buffer.len().min(MOST_AT_ONCE) as c_ulong);
        let read = table.read.ok_or_else(|| failed("read"))?;
        // SAFETY: the stream is open, and the buffer has `len` bytes.
        let count = unsafe { read(table.opaque, self.handle, buffer.as_mut_ptr().cast(), len) };
        // The core never reads past the size, so nothing at all is an error, as is a count of -1.
        if (1..=len).contains(&count) { Ok(count as usize) } else { Err(failed("read")) }
    }
}

/// Writes to a stream, from where it stood at the start.
pub(crate) struct Appender {
    stream: Arc<Stream>,
    /// `None` if the stream cannot tell, as with a pipe.
    start: Option<u64>,
    len: u64,
}

impl Appender {
    pub fn new(stream: Arc<Stream>, start: Option<u64>) -> Self {
        Self { stream, start, len: 0 }
    }
}

impl Sink for Appender {
    fn append(&mut self, data: &[u8]) -> io::Result<()> {
        self.len += data.len() as u64;
        self.stream.write(data)
    }

    fn access(&self) -> SinkAccess {
        if self.start.is_some() { SinkAccess::Overwrite } else { SinkAccess::Append }
    }

    fn overwrite(&mut self, offset: u64, data: &[u8]) -> io::Result<()> {
        let start = self.start.ok_or(io::ErrorKind::Unsupported)?;
        self.stream.seek(start + offset, origin::START)?;
        self.stream.write(data)?;
        self.stream.seek(start + self.len, origin::START)
    }
}
