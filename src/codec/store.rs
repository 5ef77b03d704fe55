//! Method 0: the bytes as they are.

use super::{DecodeParams, Decoder};
use crate::Result;
use std::io::BufRead;

pub(super) struct Store;

impl Decoder for Store {
    fn decode(&mut self, input: &mut dyn BufRead, out: &mut [u8]) -> Result<usize> {
        Ok(input.read(out)?)
    }

    fn reset(&mut self, _: &DecodeParams) -> bool {
        true
    }
}
