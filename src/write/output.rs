//! A buffer in front of the sink, which knows its position and cuts the volumes.

use super::{Sink, SinkAccess, alignment};
use crate::format::end_record::{SPLIT_MARKER, UNSPLIT_MARKER};
use crate::format::header::MARKER_16;
use crate::{Error, ErrorKind, Result};
use std::io;

const BUFFER_LEN: usize = 256 * 1024;
const VOLUME_LEAST: u64 = 1024;

pub(super) struct Output<S> {
    pub sink: S,
    pub access: SinkAccess,
    /// Counts writes, so that a failed call can tell whether it left a trace.
    pub writes: u64,
    buffer: Vec<u8>,
    flushed: u64,
    /// The position of the sink's first byte. It wraps if offsets leave a stub uncounted.
    origin: u64,
    alignment: u32,
    /// The local header that is being placed.
    header: Vec<u8>,
    volume_size: Option<u64>,
    /// The position at which each volume after the first starts.
    starts: Vec<u64>,
}

/// A position, and how the records state it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Place {
    pub position: u64,
    pub disk: u16,
    /// From the start of that volume.
    pub offset: u64,
}

impl<S: Sink> Output<S> {
    pub fn new(sink: S, alignment: u32) -> Result<Self> {
        alignment::check(alignment)?;
        let (access, volume_size) = (sink.access(), sink.volume_size());
        if let Some(size) = volume_size.filter(|&size| size < VOLUME_LEAST) {
            let rule = format!("must be at least {VOLUME_LEAST}");
            return Err(Error::invalid(format!("a volume's size is {size} bytes, and {rule}")));
        }
        Ok(Self {
            sink,
            access,
            writes: 0,
            buffer: volume_size.map_or_else(Vec::new, |_| SPLIT_MARKER.to_vec()),
            flushed: 0,
            origin: 0,
            alignment,
            header: Vec::new(),
            volume_size,
            starts: Vec::new(),
        })
    }

    /// Counts `len` bytes as written, without writing them.
    #[cfg(test)]
    pub fn skip(&mut self, len: u64) {
        self.flushed += len;
    }

    /// The bytes written, in all volumes.
    pub fn position(&self) -> u64 {
        self.flushed + self.buffer.len() as u64
    }

    /// Makes `position` that of the next byte, whatever the sink has taken so far.
    pub fn rebase(&mut self, position: u64) -> Result<()> {
        if self.is_split() {
            let cause = "a split archive cannot continue another archive or follow other bytes";
            return Err(Error::new(ErrorKind::Unsupported, cause));
        }
        self.flush()?;
        self.origin = self.origin.wrapping_add(position).wrapping_sub(self.flushed);
        self.flushed = position;
        Ok(())
    }

    pub fn is_split(&self) -> bool {
        self.volume_size.is_some()
    }

    pub fn place(&self) -> Place {
        let position = self.position();
        let offset = position - self.starts.last().unwrap_or(&0);
        Place { position, disk: self.starts.len() as u16, offset }
    }

    fn room(&self) -> usize {
        let room = self.volume_size.map(|size| size - self.place().offset);
        room.and_then(|room| room.try_into().ok()).unwrap_or(usize::MAX)
    }

    /// Starts the next volume unless `len` bytes fit this one, and says whether it did.
    pub fn make_room(&mut self, len: usize) -> Result<bool> {
        if len <= self.room() {
            return Ok(false);
        }
        if self.volume_size.is_some_and(|size| len as u64 > size) {
            let cause = format!("a record of {len} bytes does not fit in one volume");
            return Err(Error::new(ErrorKind::TooLong, cause));
        }
        if self.place().disk + 1 == MARKER_16 {
            let cause = "the archive needs more than 65,535 volumes; make them larger";
            return Err(Error::new(ErrorKind::LimitExceeded, cause));
        }
        self.writes += 1;
        self.flush()?;
        self.sink.next_volume().map_err(|e| Error::io("cannot start the next volume", e))?;
        self.starts.push(self.flushed);
        Ok(true)
    }

    /// Writes data, which may run on from one volume into the next.
    pub fn write(&mut self, mut data: &[u8]) -> Result<()> {
        while !data.is_empty() {
            self.make_room(1)?;
            let piece;
            (piece, data) = data.split_at(data.len().min(self.room()));
            self.write_piece(piece)?;
        }
        Ok(())
    }

    fn write_piece(&mut self, data: &[u8]) -> Result<()> {
        if data.len() < BUFFER_LEN / 2 {
            return self.write_with(|buffer| buffer.extend_from_slice(data));
        }
        self.writes += 1;
        self.flush()?;
        self.sink.append(data).map_err(failure)?;
        self.flushed += data.len() as u64;
        Ok(())
    }

    /// Lets `fill` append a record straight to the buffer. It is never cut across two volumes.
    pub fn write_with(&mut self, fill: impl FnOnce(&mut Vec<u8>)) -> Result<()> {
        self.writes += 1;
        let (start, room) = (self.buffer.len(), self.room());
        fill(&mut self.buffer);
        if self.buffer.len() - start > room {
            let record = self.buffer.split_off(start);
            self.make_room(record.len())?;
            self.buffer.extend_from_slice(&record);
        }
        if self.buffer.len() >= BUFFER_LEN { self.flush() } else { Ok(()) }
    }

    /// Writes the local header that `fill` makes for a place, aligned and within one volume.
    pub fn write_local(
        &mut self,
        mut fill: impl FnMut(Place, &mut Vec<u8>) -> Result<()>,
    ) -> Result<()> {
        let mut header = std::mem::take(&mut self.header);
        // A second round makes it again for the start of the next volume.
        loop {
            header.clear();
            fill(self.place(), &mut header)?;
            alignment::pad(&mut header, self.place().offset, self.alignment)?;
            if !self.make_room(header.len())? {
                break;
            }
        }
        self.write_with(|out| out.extend_from_slice(&header))?;
        self.header = header;
        Ok(())
    }

    /// Replaces a local header with one of the same length.
    pub fn rewrite_local(&mut self, place: Place, mut header: Vec<u8>) -> Result<()> {
        alignment::pad(&mut header, place.offset, self.alignment)?;
        self.overwrite(place.position, &header)
    }

    pub fn flush(&mut self) -> Result<()> {
        if !self.buffer.is_empty() {
            self.sink.append(&self.buffer).map_err(failure)?;
            self.flushed += self.buffer.len() as u64;
            self.buffer.clear();
        }
        Ok(())
    }

    fn overwrite(&mut self, position: u64, data: &[u8]) -> Result<()> {
        self.flush()?;
        self.sink.overwrite(position.wrapping_sub(self.origin), data).map_err(failure)
    }

    pub fn truncate(&mut self, len: u64) -> Result<()> {
        self.flush()?;
        self.sink.truncate(len.wrapping_sub(self.origin)).map_err(failure)?;
        self.flushed = len;
        self.starts.truncate(self.starts.partition_point(|&start| start <= len));
        Ok(())
    }

    pub fn commit(mut self) -> Result<S> {
        if self.is_split() && self.starts.is_empty() {
            self.mark_unsplit()?;
        }
        self.flush()?;
        self.sink.commit().map_err(failure)?;
        Ok(self.sink)
    }

    /// Tells readers that no second volume came after all, if the marker is still within reach.
    fn mark_unsplit(&mut self) -> Result<()> {
        if self.flushed == 0 {
            self.buffer[..UNSPLIT_MARKER.len()].copy_from_slice(UNSPLIT_MARKER);
        } else if self.access >= SinkAccess::Overwrite {
            self.overwrite(0, UNSPLIT_MARKER)?;
        }
        Ok(())
    }
}

fn failure(error: io::Error) -> Error {
    Error::io("cannot write the archive", error)
}
