//! A buffer in front of the sink, which knows its position.

use super::{Sink, SinkAccess};
use crate::{Error, Result};
use std::io;

const BUFFER_LEN: usize = 256 * 1024;

pub(super) struct Output<S> {
    pub sink: S,
    pub access: SinkAccess,
    /// Counts writes, so that a failed call can tell whether it left a trace.
    pub writes: u64,
    buffer: Vec<u8>,
    flushed: u64,
    /// The position of the sink's first byte. It wraps if offsets leave a stub uncounted.
    origin: u64,
}

impl<S: Sink> Output<S> {
    pub fn new(sink: S) -> Self {
        Self { access: sink.access(), sink, writes: 0, buffer: Vec::new(), flushed: 0, origin: 0 }
    }

    /// Counts `len` bytes as written, without writing them.
    #[cfg(test)]
    pub fn skip(&mut self, len: u64) {
        self.flushed += len;
    }

    pub fn position(&self) -> u64 {
        self.flushed + self.buffer.len() as u64
    }

    /// Makes `position` that of the next byte, whatever the sink has taken so far.
    pub fn rebase(&mut self, position: u64) -> Result<()> {
        self.flush()?;
        self.origin = self.origin.wrapping_add(position).wrapping_sub(self.flushed);
        self.flushed = position;
        Ok(())
    }

    pub fn write(&mut self, data: &[u8]) -> Result<()> {
        if data.len() < BUFFER_LEN / 2 {
            return self.write_with(|buffer| buffer.extend_from_slice(data));
        }
        self.writes += 1;
        self.flush()?;
        self.sink.append(data).map_err(failure)?;
        self.flushed += data.len() as u64;
        Ok(())
    }

    /// Lets `fill` append a record straight to the buffer.
    pub fn write_with(&mut self, fill: impl FnOnce(&mut Vec<u8>)) -> Result<()> {
        self.writes += 1;
        fill(&mut self.buffer);
        if self.buffer.len() >= BUFFER_LEN { self.flush() } else { Ok(()) }
    }

    pub fn flush(&mut self) -> Result<()> {
        if !self.buffer.is_empty() {
            self.sink.append(&self.buffer).map_err(failure)?;
            self.flushed += self.buffer.len() as u64;
            self.buffer.clear();
        }
        Ok(())
    }

    pub fn overwrite(&mut self, offset: u64, data: &[u8]) -> Result<()> {
        self.flush()?;
        self.sink.overwrite(offset.wrapping_sub(self.origin), data).map_err(failure)
    }

    pub fn truncate(&mut self, len: u64) -> Result<()> {
        self.flush()?;
        self.sink.truncate(len.wrapping_sub(self.origin)).map_err(failure)?;
        self.flushed = len;
        Ok(())
    }

    pub fn commit(mut self) -> Result<S> {
        self.flush()?;
        self.sink.commit().map_err(failure)?;
        Ok(self.sink)
    }
}

fn failure(error: io::Error) -> Error {
    Error::io("cannot write the archive", error)
}
