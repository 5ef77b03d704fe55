//! Writes Reduce (methods 2 to 5).

use std::cmp::Reverse;

use super::bit_writer::{BitWriter, Code};
use super::match_finder::{Rules, Token};
use super::token_encoder::{Stretch, TokenWriter};
use crate::codec::reduce::{ESCAPE, MAX_FOLLOWERS, SHORTEST_MATCH};

pub(super) struct ReduceWriter {
    factor: u32,
    /// The tokens of a stretch as bytes, with escapes.
    escaped: Vec<u8>,
    /// The code of each byte after each byte.
    codes: Vec<[Code; 256]>,
    previous: u8,
}

impl ReduceWriter {
    /// `factor` is from 1 to 4.
    pub fn new(factor: u32) -> Self {
        Self { factor, escaped: Vec::new(), codes: vec![[Code::default(); 256]; 256], previous: 0 }
    }

    /// The length that a further byte of length follows.
    fn long_length(&self) -> u32 {
        0xff >> self.factor
    }

    fn escape(&mut self, token: Token) {
        match token {
            Token::Literal(ESCAPE) => self.escaped.extend([ESCAPE, 0]),
            Token::Literal(byte) => self.escaped.push(byte),
            Token::Match { distance, length } => {
                let (distance, length) = (distance - 1, length - SHORTEST_MATCH as u32);
                let packed = distance >> 8 << (8 - self.factor) | length.min(self.long_length());
                self.escaped.extend([ESCAPE, packed as u8]);
                self.escaped.extend(length.checked_sub(self.long_length()).map(|more| more as u8));
                self.escaped.push(distance as u8);
            }
        }
    }

    /// Chooses and writes the follower sets that suit the escaped bytes.
    fn write_sets(&mut self, bits: &mut BitWriter) {
        let mut counts = vec![[0; 256]; 256];
        let mut previous = 0;
        for &byte in &self.escaped {
            counts[previous][usize::from(byte)] += 1;
            previous = byte.into();
        }
        for (counts, codes) in counts.iter().zip(&mut self.codes).rev() {
            let set = best_set(counts);
            let flag_width = u8::from(!set.is_empty());
            for (byte, code) in (0..).zip(codes.iter_mut()) {
                *code = Code {
                    bits: byte << flag_width | u16::from(flag_width),
                    width: 8 + flag_width,
                };
            }
            bits.put(set.len(), 6);
            for (index, &follower) in (0..).zip(&set) {
                bits.put(follower, 8);
                codes[follower] = Code { bits: index << 1, width: set.len().ilog2() as u8 + 1 };
            }
        }
    }
}

/// The set that takes the fewest bits, with its own. Its size is 0, or a power of two from 2 up:
/// the specification and PKZIP disagree on a set of one.
fn best_set(counts: &[u32; 256]) -> Vec<usize> {
    let total: u32 = counts.iter().sum();
    if total == 0 {
        return Vec::new();
    }
    let mut ranked: Vec<usize> = (0..256).collect();
    ranked.sort_by_key(|&byte| Reverse(counts[byte]));
    let mut best = (8 * total, 0);
    for index_width in 1..=MAX_FOLLOWERS.ilog2() {
        let size = 1 << index_width;
        let hits: u32 = ranked[..size].iter().map(|&byte| counts[byte]).sum();
        best = best.min((8 * size as u32 + hits * (1 + index_width) + (total - hits) * 9, size));
    }
    ranked.truncate(best.1);
    ranked
}

impl TokenWriter for ReduceWriter {
    fn rules(&self) -> Rules {
        Rules {
            farthest: 256 << self.factor,
            // A match of three bytes saves nothing, and a near one would read as an escaped escape.
            shortest: SHORTEST_MATCH + 1,
            longest: SHORTEST_MATCH + self.long_length() as usize + 255,
            farthest_pair: 0,
            // PKUNZIP copies a match as a block.
            overlap: false,
            literal_bits: 6,
            match_bits: |_, _| 20,
        }
    }

    fn write(&mut self, stretch: &Stretch<'_>, bits: &mut BitWriter) {
        self.escaped.clear();
        stretch.tokens.iter().for_each(|&token| self.escape(token));
        if stretch.first {
            self.write_sets(bits);
            self.previous = 0;
        }
        for &byte in &self.escaped {
            bits.put_code(self.codes[usize::from(self.previous)][usize::from(byte)]);
            self.previous = byte;
        }
    }
}
