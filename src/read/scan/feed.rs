//! Input that only goes forward, with room to look ahead.

use crate::{Error, Result};
use std::io::{self, Read, Seek, SeekFrom};

const LEAST_BUFFER: usize = 128 << 10;

pub(crate) struct Feed<R> {
    input: R,
    buffer: Vec<u8>,
    /// `buffer[start..end]` has been read and not taken.
    start: usize,
    end: usize,
    position: u64,
    ended: bool,
    /// Kept because a decoder may swallow or reword the error of its input.
    failure: Option<Error>,
}

impl<R: Read> Feed<R> {
    pub fn new(input: R) -> Self {
        let buffer = Vec::new();
        Self { input, buffer, start: 0, end: 0, position: 0, ended: false, failure: None }
    }

    /// How many bytes have been taken.
    pub fn position(&self) -> u64 {
        self.position
    }

    /// The bytes that have been read and not taken.
    pub fn held(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// At least `wanted` bytes, or all that are left. It never waits for more than that.
    #[inline]
    pub fn peek(&mut self, wanted: usize) -> Result<&[u8]> {
        while self.end - self.start < wanted && !self.ended {
            self.read_more()?;
        }
        Ok(self.held())
    }

    pub fn take(&mut self, count: usize) {
        self.start += count;
        self.position += count as u64;
    }

    fn read_more(&mut self) -> Result<()> {
        self.failure.clone().map_or(Ok(()), Err)?;
        if self.end == self.buffer.len() || self.start == self.end {
            self.make_room()?;
        }
        match self.input.read(&mut self.buffer[self.end..]) {
            Ok(0) => self.ended = true,
            Ok(count) => self.end = (self.end + count).min(self.buffer.len()),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => {
                let error = Error::io("cannot read the archive", error).at(self.position);
                return Err(self.failure.insert(error).clone());
            }
        }
        Ok(())
    }

    /// Leaves half of the buffer free, so that moving its bytes takes linear time in all.
    fn make_room(&mut self) -> Result<()> {
        self.buffer.copy_within(self.start..self.end, 0);
        (self.start, self.end) = (0, self.end - self.start);
        let len = LEAST_BUFFER.max(2 * self.end);
        if let Some(more) = len.checked_sub(self.buffer.len()) {
            self.buffer.try_reserve_exact(more)?;
            self.buffer.resize(len, 0);
        }
        Ok(())
    }
}

impl<R: Read + Seek> Feed<R> {
    pub fn jump_to(&mut self, position: u64) -> Result<()> {
        match position.checked_sub(self.position - self.start as u64) {
            Some(index) if index <= self.end as u64 => self.start = index as usize,
            _ => {
                self.input.seek(SeekFrom::Start(position))?;
                (self.start, self.end, self.ended) = (0, 0, false);
            }
        }
        self.position = position;
        Ok(())
    }
}
