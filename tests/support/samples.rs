//! Contents for the archives that tests write.

/// The writer compresses an entry of up to this size whole, and a larger one in blocks.
pub const BLOCK: usize = 512 * 1024;

fn numbers(seed: u64) -> impl Iterator<Item = u64> {
    (seed << 32..).map(|count| {
        let mixed = (count ^ count >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (mixed ^ mixed >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93).rotate_left(31)
    })
}

/// Bytes that do not compress.
pub fn noise(len: usize, seed: u64) -> Vec<u8> {
    numbers(seed).flat_map(u64::to_le_bytes).take(len).collect()
}

/// Words from a small stock, so that matches reach across the edges of blocks.
pub fn prose(len: usize, seed: u64) -> Vec<u8> {
    let stock: Vec<_> = numbers(0).take(500).map(|number| format!("{:x} ", number >> 20)).collect();
    numbers(seed).flat_map(|number| stock[number as usize % 500].bytes()).take(len).collect()
}
