//! A buffer over a stream, in which a header can be read twice before it is consumed.

use crate::{Error, Result};
use std::io::{self, Read};

const READ_SIZE: usize = 64 * 1024;

pub(super) struct Lookahead<R> {
    stream: R,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    ended: bool,
    /// How much of the stream has been consumed.
    pub offset: u64,
}

impl<R: Read> Lookahead<R> {
    pub fn new(stream: R) -> Self {
        Self { stream, buffer: Vec::new(), start: 0, end: 0, ended: false, offset: 0 }
    }

    /// All that is buffered. It is less than `wanted` only at the end of the stream.
    pub fn peek(&mut self, wanted: usize) -> Result<&[u8]> {
        while self.end - self.start < wanted && !self.ended {
            if self.start > 0 {
                self.buffer.copy_within(self.start..self.end, 0);
                (self.start, self.end) = (0, self.end - self.start);
            }
            self.buffer.resize(self.buffer.len().max(self.end + READ_SIZE), 0);
            match self.stream.read(&mut self.buffer[self.end..]) {
                Ok(count) => (self.end, self.ended) = (self.end + count, count == 0),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(Error::io("cannot read the gzip data", error)),
            }
        }
        Ok(&self.buffer[self.start..self.end])
    }

    pub fn consume(&mut self, count: usize) {
        self.start += count;
        self.offset += count as u64;
    }
}
