//! Writes Deflate64 (method 9): Deflate with a window of 64 KiB and matches as long.

use super::bit_writer::BitWriter;
use super::deflate_blocks::write_blocks;
use super::match_finder::Rules;
use super::token_encoder::{Stretch, TokenWriter};

pub(super) struct Deflate64Writer;

impl TokenWriter for Deflate64Writer {
    fn rules(&self) -> Rules {
        Rules {
            farthest: 64 << 10,
            shortest: 3,
            // The format allows 65,538, but this suits a decoder that counts in 16 bits.
            longest: u16::MAX.into(),
            farthest_pair: 0,
            overlap: true,
            literal_bits: 6,
            match_bits: |distance, length| 6 + distance.ilog2() + length.ilog2(),
        }
    }

    fn write(&mut self, stretch: &Stretch<'_>, bits: &mut BitWriter) {
        write_blocks::<true>(stretch.tokens, stretch.bytes, stretch.last, bits);
    }
}
