//! Deflate for a small entry that is all at hand.
//!
//! Most entries are a few kilobytes. For those, zlib-rs spends half its time on clearing a table
//! of 128 KiB, copying into its window, and building codes with a heap. Here the table is sized to
//! the entry, and the entry is its own window.

use super::bit_writer::BitWriter;
use super::deflate_blocks::write_blocks;
use super::match_finder::{Token, common_length};

/// Positions fit in 16 bits, so the tables need no bounds checks.
const POSITIONS: usize = 1 << 16;
const FARTHEST: usize = 32 << 10;
/// The bytes that are hashed. Deflate's matches of three save almost nothing.
const SHORTEST: usize = 4;
const LONGEST: usize = 258;
/// For levels 1 to 6: the candidates tried at each position, and the length below which a match
/// may give way to one that starts a byte later.
const EFFORTS: [(u32, usize); 6] = [(2, 0), (4, 0), (8, 0), (8, 8), (12, 16), (24, 16)];

pub(crate) struct SmallDeflater {
    tries: u32,
    lazy_below: usize,
    /// The latest position with each hash, and the one before each position. 0 is none, so the
    /// first byte starts no match.
    heads: Box<[u16; POSITIONS]>,
    links: Box<[u16; POSITIONS]>,
    hash_shift: u32,
    tokens: Vec<Token>,
    bits: BitWriter,
}

impl SmallDeflater {
    /// The higher levels are left to zlib-rs, whose search is more thorough.
    pub fn suits(level: u8, input: &[u8]) -> bool {
        (1..=EFFORTS.len()).contains(&level.into()) && input.len() < POSITIONS
    }

    pub fn new(level: u8) -> Self {
        let (tries, lazy_below) = EFFORTS[usize::from(level) - 1];
        let table = || vec![0; POSITIONS].try_into().expect("the length is right");
        let (hash_shift, tokens, bits) = Default::default();
        Self { tries, lazy_below, heads: table(), links: table(), hash_shift, tokens, bits }
    }

    /// Appends a whole stream to `out`.
    pub fn compress(&mut self, input: &[u8], out: &mut Vec<u8>) {
        let hash_bits = ((input.len() | 1).ilog2() + 2).min(15);
        self.hash_shift = u32::BITS - hash_bits;
        self.heads[..1 << hash_bits].fill(0);
        self.tokens.clear();
        self.parse(input);
        write_blocks::<false>(&self.tokens, input, true, &mut self.bits);
        self.bits.align();
        self.bits.move_to(out);
    }

    fn parse(&mut self, input: &[u8]) {
        // Linking every position first is a tight loop, and leaves the search nothing to update.
        for (at, word) in input.array_windows::<SHORTEST>().enumerate() {
            let hash = u32::from_le_bytes(*word).wrapping_mul(0x9e37_79b1) >> self.hash_shift;
            let head = &mut self.heads[usize::from(hash as u16)];
            self.links[usize::from(at as u16)] = std::mem::replace(head, at as u16);
        }
        let (mut at, searchable) = (0, input.len().saturating_sub(SHORTEST));
        while at < searchable {
            let Some((mut distance, mut length)) = self.longer(input, at, SHORTEST - 1, self.tries)
            else {
                self.tokens.push(Token::Literal(input[at]));
                at += 1;
                continue;
            };
            while length < self.lazy_below
                && let Some(later) = self.longer(input, at + 1, length, self.tries / 2)
            {
                self.tokens.push(Token::Literal(input[at]));
                (at, (distance, length)) = (at + 1, later);
            }
            self.tokens.push(Token::Match { distance: distance as u32, length: length as u32 });
            at += length;
        }
        self.tokens.extend(input[at..].iter().copied().map(Token::Literal));
    }

    /// The distance and length of the best match at `at`, if one is longer than `best`.
    #[inline(always)]
    fn longer(
        &self,
        input: &[u8],
        at: usize,
        mut best: usize,
        tries: u32,
    ) -> Option<(usize, usize)> {
        let ahead = &input[at..input.len().min(at + LONGEST)];
        let (mut found, mut from) = (None, at);
        let floor = at.saturating_sub(FARTHEST).max(1);
        for _ in 0..tries {
            from = self.links[usize::from(from as u16)].into();
            if from < floor || best >= ahead.len() {
                break;
            }
            // The four bytes that end a longer match rule out nearly every candidate.
            let end = best + 1 - SHORTEST..best + 1;
            if input[from..][end.clone()] == ahead[end] {
                let length = common_length(&input[from..], ahead);
                if length > best {
                    (best, found) = (length, Some((at - from, length)));
                }
            }
        }
        found
    }
}
