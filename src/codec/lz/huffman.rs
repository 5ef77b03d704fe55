//! Makes the best prefix code whose lengths stay within a limit.

use super::bit_writer::Code;

/// The lengths of a complete code for the symbols whose weight is not zero, of which there must be
/// from 2 to `1 << limit`. The others get 0.
///
/// This is the package-merge algorithm, which is exact.
pub(super) fn code_lengths(weights: &[u64], limit: u8) -> Vec<u8> {
    let mut symbols: Vec<usize> = (0..weights.len()).filter(|&at| weights[at] != 0).collect();
    symbols.sort_by_key(|&symbol| weights[symbol]);
    let leaves: Vec<u64> = symbols.iter().map(|&symbol| weights[symbol]).collect();

    let mut levels: Vec<Vec<Item>> = Vec::new();
    for _ in 0..limit {
        levels.push(merge(&leaves, levels.last().map_or(&[], Vec::as_slice)));
    }
    let mut lengths = vec![0; weights.len()];
    let mut wanted = 2 * leaves.len() - 2;
    for level in levels.iter().rev() {
        let leaf_count = level[..wanted].iter().filter(|item| item.is_leaf).count();
        for &symbol in &symbols[..leaf_count] {
            lengths[symbol] += 1;
        }
        wanted = 2 * (wanted - leaf_count);
    }
    lengths
}

struct Item {
    weight: u64,
    is_leaf: bool,
}

/// The leaves and the pairs of the level below, lightest first.
fn merge(leaves: &[u64], below: &[Item]) -> Vec<Item> {
    let mut level = Vec::with_capacity(2 * leaves.len());
    let mut leaves = leaves.iter().map(|&weight| Item { weight, is_leaf: true }).peekable();
    for [first, second] in below.as_chunks().0 {
        let weight = first.weight + second.weight;
        level.extend(std::iter::from_fn(|| leaves.next_if(|leaf| leaf.weight <= weight)));
        level.push(Item { weight, is_leaf: false });
    }
    level.extend(leaves);
    level
}

/// How many bits the symbols take in all.
pub(super) fn cost(counts: &[u64], lengths: &[u8]) -> u64 {
    counts.iter().zip(lengths).map(|(count, &length)| count * u64::from(length)).sum()
}

/// The canonical codes of these lengths, as Deflate stores them.
pub(super) fn canonical_codes(lengths: &[u8]) -> Vec<Code> {
    let mut codes = vec![Code::default(); lengths.len()];
    let mut symbols: Vec<usize> = (0..lengths.len()).filter(|&at| lengths[at] != 0).collect();
    symbols.sort_by_key(|&symbol| lengths[symbol]);
    // The next code, at the high end of 16 bits.
    let mut next = 0u16;
    for symbol in symbols {
        let width = lengths[symbol];
        codes[symbol] = Code { bits: next.reverse_bits(), width };
        next = next.wrapping_add(1 << (16 - width));
    }
    codes
}

/// The codes as both Implode methods store them, with every bit inverted. No length is 0.
pub(super) fn inverted_codes(lengths: &[u8]) -> Vec<Code> {
    let invert = |code: Code| Code { bits: code.bits ^ u16::MAX >> (16 - code.width), ..code };
    canonical_codes(lengths).into_iter().map(invert).collect()
}
