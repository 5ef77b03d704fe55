//! Codes tokens as the blocks of Deflate or, where `WIDE` is set, of Deflate64.

use std::iter::repeat_n;
use std::sync::LazyLock;

use super::bit_writer::{BitWriter, Code};
use super::huffman::{canonical_codes, code_lengths, cost};
use super::match_finder::Token;

/// About how many tokens share a pair of codes.
const BLOCK_TOKENS: usize = 16 << 10;
const END_OF_BLOCK: usize = 256;
/// The length symbol that 16 bits follow. In Deflate it stands for 258.
const LONG_LENGTH: usize = 285;
const DISTANCE_SYMBOLS: usize = 32;
/// The order in which a header gives the lengths of its own code.
const HEADER_ORDER: [usize; 19] =
    [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

const STORED: usize = 0;
const FIXED: usize = 1;
const DYNAMIC: usize = 2;

/// A symbol, and the plain bits after its code.
#[derive(Clone, Copy)]
struct Symbol {
    index: usize,
    extra: usize,
    extra_width: u32,
}

impl Symbol {
    /// The symbol of `value` on a scale where each doubling has `1 << precision` symbols.
    #[inline(always)]
    fn on_scale(first: usize, value: usize, precision: u32) -> Self {
        let extra_width = (value | 1).ilog2().saturating_sub(precision);
        let index = first + ((extra_width as usize) << precision) + (value >> extra_width);
        Self { index, extra: value % (1 << extra_width), extra_width }
    }

    #[inline(always)]
    fn of_length<const WIDE: bool>(length: u32) -> Self {
        match length as usize - 3 {
            255 if !WIDE => Self { index: LONG_LENGTH, extra: 0, extra_width: 0 },
            short @ 0..256 => Self::on_scale(END_OF_BLOCK + 1, short, 2),
            extra => Self { index: LONG_LENGTH, extra, extra_width: 16 },
        }
    }

    #[inline(always)]
    fn of_distance(distance: u32) -> Self {
        Self::on_scale(0, distance as usize - 1, 1)
    }

    #[inline(always)]
    fn write(self, codes: &[Code], bits: &mut BitWriter) {
        let Code { bits: code, width } = codes[self.index];
        bits.put(usize::from(code) | self.extra << width, u32::from(width) + self.extra_width);
    }
}

/// What a block holds.
struct Census {
    /// Literals, the end of the block, and lengths.
    main: [u64; LONG_LENGTH + 1],
    distances: [u64; DISTANCE_SYMBOLS],
    extra_bits: u64,
    bytes: usize,
}

impl Census {
    fn of<const WIDE: bool>(tokens: &[Token]) -> Self {
        let mut census = Self { main: [0; _], distances: [0; _], extra_bits: 0, bytes: 0 };
        census.main[END_OF_BLOCK] = 1;
        for &token in tokens {
            match token {
                Token::Literal(byte) => {
                    census.main[usize::from(byte)] += 1;
                    census.bytes += 1;
                }
                Token::Match { distance, length } => {
                    census.bytes += length as usize;
                    let (length, distance) =
                        (Symbol::of_length::<WIDE>(length), Symbol::of_distance(distance));
                    census.main[length.index] += 1;
                    census.distances[distance.index] += 1;
                    census.extra_bits += u64::from(length.extra_width + distance.extra_width);
                }
            }
        }
        census
    }
}

/// The code lengths of a block.
struct Trees {
    main: Vec<u8>,
    distances: Vec<u8>,
}

impl Trees {
    fn fixed() -> Self {
        let runs = [(8, 144), (9, 112), (7, 24), (8, 8)];
        let main = runs.into_iter().flat_map(|(length, count)| repeat_n(length, count)).collect();
        Self { main, distances: vec![5; DISTANCE_SYMBOLS] }
    }

    fn fitted(census: &Census) -> Self {
        Self {
            main: complete_code(&census.main, 15),
            distances: complete_code(&census.distances, 15),
        }
    }

    fn cost(&self, census: &Census) -> u64 {
        cost(&census.main, &self.main)
            + cost(&census.distances, &self.distances)
            + census.extra_bits
    }

    fn write_tokens<const WIDE: bool>(&self, tokens: &[Token], bits: &mut BitWriter) {
        let (main, distances) = (canonical_codes(&self.main), canonical_codes(&self.distances));
        for &token in tokens {
            match token {
                Token::Literal(byte) => bits.put_code(main[usize::from(byte)]),
                Token::Match { distance, length } => {
                    Symbol::of_length::<WIDE>(length).write(&main, bits);
                    Symbol::of_distance(distance).write(&distances, bits);
                }
            }
        }
        bits.put_code(main[END_OF_BLOCK]);
    }
}

/// Code lengths up to the last symbol in use. There are at least two, since some decoders refuse
/// the incomplete code of a single symbol.
fn complete_code(counts: &[u64], limit: u8) -> Vec<u8> {
    let mut weights = counts.to_vec();
    let missing = 2usize.saturating_sub(counts.iter().filter(|&&count| count != 0).count());
    weights.iter_mut().filter(|weight| **weight == 0).take(missing).for_each(|weight| *weight = 1);
    while weights.pop_if(|weight| *weight == 0).is_some() {}
    code_lengths(&weights, limit)
}

/// A block's trees, as its header stores them.
struct Header {
    symbols: Vec<Symbol>,
    lengths: Vec<u8>,
    /// How many of `lengths` are stored.
    stored: usize,
}

impl Header {
    fn of(trees: &Trees) -> Self {
        let mut symbols = Vec::with_capacity(trees.main.len() + trees.distances.len());
        for run in [&trees.main, &trees.distances].into_iter().flat_map(|all| all.chunk_by(u8::eq))
        {
            push_run(run[0].into(), run.len(), &mut symbols);
        }
        let mut counts = [0; HEADER_ORDER.len()];
        symbols.iter().for_each(|symbol| counts[symbol.index] += 1);
        let mut lengths = complete_code(&counts, 7);
        lengths.resize(counts.len(), 0);
        let unused = HEADER_ORDER.iter().rev().take_while(|&&index| lengths[index] == 0).count();
        Self { symbols, lengths, stored: HEADER_ORDER.len() - unused }
    }

    fn cost(&self) -> u64 {
        let width = |symbol: &Symbol| u32::from(self.lengths[symbol.index]) + symbol.extra_width;
        14 + 3 * self.stored as u64 + u64::from(self.symbols.iter().map(width).sum::<u32>())
    }

    fn write(&self, trees: &Trees, bits: &mut BitWriter) {
        bits.put(trees.main.len() - 257, 5);
        bits.put(trees.distances.len() - 1, 5);
        bits.put(self.stored - 4, 4);
        for &index in &HEADER_ORDER[..self.stored] {
            bits.put(self.lengths[index].into(), 3);
        }
        let codes = canonical_codes(&self.lengths);
        self.symbols.iter().for_each(|symbol| symbol.write(&codes, bits));
    }
}

/// Appends the header symbols for `count` codes of one `length`.
fn push_run(length: usize, count: usize, symbols: &mut Vec<Symbol>) {
    let mut left = count;
    while left > 0 {
        let (index, least, extra_width) = match (length, left) {
            (0, 11..) => (18, 11, 7),
            (0, 3..) => (17, 3, 3),
            (_, 3..) if left < count => (16, 3, 2),
            _ => (length, 1, 0),
        };
        let extra = (left - least).min((1 << extra_width) - 1);
        symbols.push(Symbol { index, extra, extra_width });
        left -= least + extra;
    }
}

/// Writes the smallest kind of block for `tokens`, and takes their bytes off the front of `bytes`.
fn write_block<const WIDE: bool>(
    tokens: &[Token],
    bytes: &mut &[u8],
    last: bool,
    bits: &mut BitWriter,
) {
    let census = Census::of::<WIDE>(tokens);
    let (own, rest) = bytes.split_at(census.bytes);
    *bytes = rest;
    static FIXED_TREES: LazyLock<Trees> = LazyLock::new(Trees::fixed);
    let (fixed, fitted) = (&*FIXED_TREES, Trees::fitted(&census));
    let header = Header::of(&fitted);
    let (fixed_cost, fitted_cost) = (fixed.cost(&census), header.cost() + fitted.cost(&census));
    let start = |kind: usize| kind << 1 | usize::from(last);

    // A block that is too long to store has matches enough to pay for its codes.
    if let Ok(size) = u16::try_from(own.len())
        && 8 * (u64::from(size) + 5) < fixed_cost.min(fitted_cost)
    {
        bits.put(start(STORED), 3);
        bits.put_aligned([size.to_le_bytes(), (!size).to_le_bytes()].as_flattened());
        bits.put_aligned(own);
    } else if fixed_cost <= fitted_cost {
        bits.put(start(FIXED), 3);
        fixed.write_tokens::<WIDE>(tokens, bits);
    } else {
        bits.put(start(DYNAMIC), 3);
        header.write(&fitted, bits);
        fitted.write_tokens::<WIDE>(tokens, bits);
    }
}

/// Writes `tokens`, which stand for `bytes`, in blocks of about equal length.
pub(super) fn write_blocks<const WIDE: bool>(
    mut tokens: &[Token],
    mut bytes: &[u8],
    last: bool,
    bits: &mut BitWriter,
) {
    for blocks_left in (1..=tokens.len().div_ceil(BLOCK_TOKENS).max(1)).rev() {
        let (block, rest) = tokens.split_at(tokens.len() / blocks_left);
        write_block::<WIDE>(block, &mut bytes, last && blocks_left == 1, bits);
        tokens = rest;
    }
}
