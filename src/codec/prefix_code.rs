//! The prefix codes of PKWARE's methods: canonical Huffman codes with every bit inverted.
//!
//! The specification calls them Shannon-Fano codes and numbers them from the longest up, which
//! comes to the same.

use super::bit_reader::Bits;

const MAX_LENGTH: usize = 16;
const MAX_SYMBOLS: usize = 256;
/// Codes up to this length take one look-up. The table is 2 KiB, so three stay in the first-level
/// cache.
const TABLE_BITS: usize = 10;

#[derive(Clone, Copy, Default)]
struct Slot {
    /// Zero where the code is longer than the table is wide.
    length: u8,
    symbol: u8,
}

/// A decoding table for one complete code.
pub(super) struct PrefixCode {
    table: [Slot; 1 << TABLE_BITS],
    /// How many codes have each length.
    counts: [u16; MAX_LENGTH + 1],
    /// The symbols in the order of their codes.
    sorted: [u8; MAX_SYMBOLS],
}

impl PrefixCode {
    /// Builds the code in which symbol `i` has `lengths[i]` bits, from 1 to 16. Gives `None` unless
    /// the lengths use every bit pattern exactly once, so that decoding cannot fail.
    pub(super) fn new(lengths: &[u8]) -> Option<Self> {
        let mut counts = [0u16; MAX_LENGTH + 1];
        for &length in lengths {
            *counts.get_mut(usize::from(length))? += 1;
        }
        let patterns: usize =
            (1..=MAX_LENGTH).map(|n| usize::from(counts[n]) << (MAX_LENGTH - n)).sum();
        if lengths.len() > MAX_SYMBOLS || counts[0] != 0 || patterns != 1 << MAX_LENGTH {
            return None;
        }
        let sorted = sort_symbols(lengths, &counts);
        let mut code = Self { table: [Slot::default(); 1 << TABLE_BITS], counts, sorted };
        code.fill_table();
        Some(code)
    }

    /// Grows the table a bit at a time: doubling it repeats the shorter codes for both values of
    /// the new bit.
    fn fill_table(&mut self) {
        let mut symbols = self.sorted.iter();
        let mut code = 0u16;
        for length in 1..=TABLE_BITS {
            let half = 1 << (length - 1);
            self.table.copy_within(..half, half);
            code <<= 1;
            for &symbol in symbols.by_ref().take(self.counts[length].into()) {
                let as_stored = (!code).reverse_bits() >> (MAX_LENGTH - length);
                self.table[usize::from(as_stored)] = Slot { length: length as u8, symbol };
                code += 1;
            }
        }
    }

    /// Takes one symbol, of at most 16 bits.
    #[inline(always)]
    pub(super) fn decode(&self, bits: &mut Bits<'_>) -> u8 {
        let mut slot = self.table[bits.peek() as usize % self.table.len()];
        if slot.length == 0 {
            slot = self.find_long(bits.peek() as u16);
        }
        bits.skip(slot.length.into());
        slot.symbol
    }

    /// The codes of one length are consecutive numbers, so one comparison a length finds a long
    /// one.
    #[cold]
    fn find_long(&self, stored: u16) -> Slot {
        let mut code = usize::from((!stored).reverse_bits());
        let (mut length, mut shorter) = (1, 0);
        loop {
            let count = usize::from(self.counts[length]);
            let rank = code >> (MAX_LENGTH - length);
            if rank < count {
                return Slot { length: length as u8, symbol: self.sorted[shorter + rank] };
            }
            code -= count << (MAX_LENGTH - length);
            shorter += count;
            length += 1;
        }
    }
}

fn sort_symbols(lengths: &[u8], counts: &[u16; MAX_LENGTH + 1]) -> [u8; MAX_SYMBOLS] {
    let mut next = [0; MAX_LENGTH + 1];
    for length in 1..MAX_LENGTH {
        next[length + 1] = next[length] + usize::from(counts[length]);
    }
    let mut sorted = [0; MAX_SYMBOLS];
    for (symbol, &length) in lengths.iter().enumerate() {
        let place = &mut next[usize::from(length)];
        sorted[*place] = symbol as u8;
        *place += 1;
    }
    sorted
}
