//! Writes Implode (method 6), in the two forms that PKZIP wrote: a window of 4 KiB with two trees,
//! and one of 8 KiB with three.

use super::bit_writer::{BitWriter, Code};
use super::huffman::{code_lengths, cost, inverted_codes};
use super::match_finder::{Rules, Token};
use super::token_encoder::{Stretch, TokenWriter};
use crate::codec::EncodeParams;
use crate::codec::implode::{FLAG_CODED_LITERALS, FLAG_LARGE_WINDOW, Form, LONG_LENGTH};

/// From this size up, the tree of literals is likely to save more than it takes.
const LARGE_FORM_FROM: u64 = 1024;
/// A tree is stored as runs of up to this many symbols with the same length, a byte each.
const LONGEST_RUN: usize = 16;
const LONGEST_CODE: u8 = 16;
/// The limit where more data follows the counted stretch. A symbol that was rare there may become
/// common, and this keeps the worst case under twice the entry's size.
const LONGEST_OPEN_CODE: u8 = 11;

/// The header flags of the form that suits the entry.
pub(in crate::codec) fn flags(params: &EncodeParams) -> u16 {
    let small = params.size.is_some_and(|size| size < LARGE_FORM_FROM);
    if small { 0 } else { FLAG_LARGE_WINDOW | FLAG_CODED_LITERALS }
}

pub(super) struct ImplodeWriter {
    form: Form,
    literals: Vec<Code>,
    lengths: Vec<Code>,
    distances: Vec<Code>,
}

impl ImplodeWriter {
    pub fn new(params: &EncodeParams) -> Self {
        let literals = (0..256).map(|bits| Code { bits, width: 8 }).collect();
        Self {
            form: Form::from_flags(flags(params)),
            literals,
            lengths: Vec::new(),
            distances: Vec::new(),
        }
    }

    /// A match's distance and length as they are stored.
    fn stored(&self, distance: u32, length: u32) -> (usize, usize) {
        (distance as usize - 1, length as usize - self.form.shortest_match)
    }

    fn write_trees(&mut self, stretch: &Stretch<'_>, bits: &mut BitWriter) {
        let (mut literals, mut lengths, mut distances) = ([0; 256], [0; 64], [0; 64]);
        for &token in stretch.tokens {
            match token {
                Token::Literal(byte) => literals[usize::from(byte)] += 1,
                Token::Match { distance, length } => {
                    let (distance, length) = self.stored(distance, length);
                    lengths[length.min(LONG_LENGTH)] += 1;
                    distances[distance >> self.form.plain_distance_bits] += 1;
                }
            }
        }
        let limit = if stretch.last { LONGEST_CODE } else { LONGEST_OPEN_CODE };
        if self.form.coded_literals {
            self.literals = write_tree(&literals, limit, bits);
        }
        self.lengths = write_tree(&lengths, limit, bits);
        self.distances = write_tree(&distances, limit, bits);
    }
}

impl TokenWriter for ImplodeWriter {
    /// The next entry's size may call for the other form.
    const REUSABLE: bool = false;

    fn rules(&self) -> Rules {
        let farthest = 64 << self.form.plain_distance_bits;
        Rules {
            farthest,
            shortest: self.form.shortest_match,
            longest: 2 + LONG_LENGTH + 255,
            farthest_pair: farthest,
            overlap: true,
            literal_bits: if self.form.coded_literals { 7 } else { 9 },
            match_bits: |distance, length| {
                10 + (distance / 64 + 1).ilog2() * 2 / 3 + length.ilog2()
            },
        }
    }

    fn write(&mut self, stretch: &Stretch<'_>, bits: &mut BitWriter) {
        if stretch.first {
            self.write_trees(stretch, bits);
        }
        let plain_bits = self.form.plain_distance_bits;
        for &token in stretch.tokens {
            match token {
                Token::Literal(byte) => {
                    bits.put(1, 1);
                    bits.put_code(self.literals[usize::from(byte)]);
                }
                Token::Match { distance, length } => {
                    let (distance, length) = self.stored(distance, length);
                    bits.put((distance % (1 << plain_bits)) << 1, 1 + plain_bits);
                    bits.put_code(self.distances[distance >> plain_bits]);
                    bits.put_code(self.lengths[length.min(LONG_LENGTH)]);
                    if length >= LONG_LENGTH {
                        bits.put(length - LONG_LENGTH, 8);
                    }
                }
            }
        }
    }
}

/// Writes a complete tree in which every symbol has a code, and gives the codes.
fn write_tree(counts: &[u64], limit: u8, bits: &mut BitWriter) -> Vec<Code> {
    // In a small entry the tree itself counts, and one with longer runs can win.
    let candidates = [1, 2, 4, 8, 16].map(|group| code_lengths(&evened(counts, group), limit));
    let with_tree = |lengths: &&Vec<u8>| cost(counts, lengths) + 8 * runs(lengths).count() as u64;
    let lengths = candidates.iter().min_by_key(with_tree).expect("there are candidates");
    bits.put(runs(lengths).count() - 1, 8);
    for run in runs(lengths) {
        bits.put(usize::from(run[0]) - 1, 4);
        bits.put(run.len() - 1, 4);
    }
    inverted_codes(lengths)
}

/// Weights above zero, in which each `group` of neighbours shares its counts evenly.
fn evened(counts: &[u64], group: usize) -> Vec<u64> {
    let shared = |counts: &[u64]| (counts.iter().sum::<u64>() << 16) / group as u64 + 1;
    counts.chunks(group).flat_map(|counts| std::iter::repeat_n(shared(counts), group)).collect()
}

fn runs(lengths: &[u8]) -> impl Iterator<Item = &[u8]> {
    lengths.chunk_by(u8::eq).flat_map(|run| run.chunks(LONGEST_RUN))
}
