//! Makes the best prefix code whose lengths stay within a limit.

use super::bit_writer::Code;

/// The lengths of a complete code for the symbols whose weight is not zero, of which there must be
/// from 2 to `1 << limit`. The others get 0.
pub(super) fn code_lengths(weights: &[u64], limit: u8) -> Vec<u8> {
    // Each symbol rides in the low bits of its weight, since plain numbers sort fastest.
    let mut sorted = Vec::with_capacity(weights.len());
    sorted.extend((0..).zip(weights).filter(|(_, w)| **w != 0).map(|(symbol, w)| w << 16 | symbol));
    sorted.sort_unstable();
    let leaves: Vec<u64> = sorted.iter().map(|key| key >> 16).collect();
    let mut depths = huffman_depths(&leaves);
    if depths[0] > limit {
        depths = package_merge_depths(&leaves, limit);
    }
    let mut lengths = vec![0; weights.len()];
    sorted.iter().zip(depths).for_each(|(&key, depth)| lengths[usize::from(key as u16)] = depth);
    lengths
}

/// The depth of each leaf, lightest first, in Huffman's tree. Joined nodes are made in order of
/// weight, so two queues do for a heap.
fn huffman_depths(leaves: &[u64]) -> Vec<u8> {
    let count = leaves.len();
    let mut joined = vec![u64::MAX; count - 1];
    // The parent of each leaf and then of each joined node, as an index into `joined`.
    let mut parents = vec![0; 2 * count - 1];
    let (mut leaf, mut node) = (0, 0);
    for parent in 0..count - 1 {
        let mut weight = 0;
        for _ in 0..2 {
            let (of_leaf, of_node) = (leaves.get(leaf).map_or(u64::MAX, |&w| w), joined[node]);
            let takes_leaf = of_leaf <= of_node;
            weight += of_leaf.min(of_node);
            parents[if takes_leaf { leaf } else { count + node }] = parent;
            (leaf, node) = (leaf + usize::from(takes_leaf), node + usize::from(!takes_leaf));
        }
        joined[parent] = weight;
    }
    let mut depths = vec![0; parents.len()];
    for at in (0..parents.len() - 1).rev() {
        depths[at] = depths[count + parents[at]] + 1;
    }
    depths.truncate(count);
    depths
}

/// As [`huffman_depths`] within a limit. It is exact, and several times slower.
fn package_merge_depths(leaves: &[u64], limit: u8) -> Vec<u8> {
    let mut levels: Vec<Vec<Item>> = Vec::new();
    for _ in 0..limit {
        levels.push(merge(leaves, levels.last().map_or(&[], Vec::as_slice)));
    }
    let mut depths = vec![0; leaves.len()];
    let mut wanted = 2 * leaves.len() - 2;
    for level in levels.iter().rev() {
        let leaf_count = level[..wanted].iter().filter(|item| item.is_leaf).count();
        depths[..leaf_count].iter_mut().for_each(|depth| *depth += 1);
        wanted = 2 * (wanted - leaf_count);
    }
    depths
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
    let used = || lengths.iter().enumerate().filter(|(_, width)| **width != 0);
    let step = |width: u8| 1u32 << (16 - width);
    // The next code of each length, at the high end of 16 bits.
    let mut next = [0u32; 18];
    used().for_each(|(_, &width)| next[usize::from(width) + 1] += step(width));
    (1..next.len()).for_each(|width| next[width] += next[width - 1]);
    let mut codes = vec![Code::default(); lengths.len()];
    for (symbol, &width) in used() {
        let code = &mut next[usize::from(width)];
        codes[symbol] = Code { bits: (*code as u16).reverse_bits(), width };
        *code += step(width);
    }
    codes
}

/// The codes as both Implode methods store them, with every bit inverted. No length is 0.
pub(super) fn inverted_codes(lengths: &[u8]) -> Vec<Code> {
    let invert = |code: Code| Code { bits: code.bits ^ u16::MAX >> (16 - code.width), ..code };
    canonical_codes(lengths).into_iter().map(invert).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::codec::tests::config(300))]

        #[test]
        fn codes_are_complete_within_the_limit_and_as_short_as_package_merge_makes(
            exponents in prop::collection::vec((0..24u32, 1..4u64), 2..120),
            limit in 7..=16u8,
        ) {
            let mut weights = Vec::from_iter(exponents.iter().map(|(power, times)| times << power));
            weights.sort_unstable();
            let lengths = code_lengths(&weights, limit);
            prop_assert!(lengths.iter().all(|length| (1..=limit).contains(length)));
            prop_assert_eq!(lengths.iter().map(|length| 1 << (16 - length)).sum::<u32>(), 1 << 16);
            let best = package_merge_depths(&weights, limit);
            prop_assert_eq!(cost(&weights, &lengths), cost(&weights, &best));
        }
    }
}
