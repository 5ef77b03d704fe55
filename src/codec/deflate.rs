//! Method 8, decoded by zlib-rs.

use super::{DecodeParams, Decoder};
use crate::{Error, Result};
use std::io::BufRead;
use zlib_rs::{Inflate, InflateFlush, Status};

pub(super) struct Inflater {
    state: Inflate,
    ended: bool,
}

impl Inflater {
    pub fn new() -> Self {
        Self { state: Inflate::new(false, 15), ended: false }
    }
}

impl Decoder for Inflater {
    fn decode(&mut self, input: &mut dyn BufRead, out: &mut [u8]) -> Result<usize> {
        while !self.ended {
            let bytes = input.fill_buf()?;
            let starved = bytes.is_empty();
            let (read, written) = (self.state.total_in(), self.state.total_out());
            // `Finish` only tells zlib-rs that a stream which ends in this call needs no copy
            // kept in its window. One that does not end goes on as usual.
            let status = self.state.decompress(bytes, out, InflateFlush::Finish).map_err(|_| {
                let cause = self.state.error_message().unwrap_or("invalid stream");
                Error::corrupt(format!("the Deflate data is corrupt: {cause}"))
            })?;
            input.consume((self.state.total_in() - read) as usize);
            self.ended = status == Status::StreamEnd;
            let written = (self.state.total_out() - written) as usize;
            if written > 0 {
                return Ok(written);
            }
            if starved && !self.ended {
                return Err(Error::corrupt("the Deflate data ends before its last block"));
            }
        }
        Ok(0)
    }

    fn reset(&mut self, _: &DecodeParams) -> bool {
        self.state.reset(false);
        self.ended = false;
        true
    }
}
