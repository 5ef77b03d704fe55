//! Writes Shrink (method 1).
//!
//! The table is cleared only when it is full, and the code before a clear is never one that the
//! clear frees. So no code extends a free one or itself, cases on which decoders disagree. The
//! highest code also stays a leaf, which Info-ZIP's `unzip` needs: it clears no code above the one
//! that it added last.

use super::bit_writer::BitWriter;
use crate::Result;
use crate::codec::Encoder;
use crate::codec::shrink::{COMMAND, FIRST_WIDTH, PARTIAL_CLEAR, WIDEN};
use crate::codec::shrink_tree::{CODE_COUNT, CodeTree, FIRST_STRING};

const HASH_BITS: u32 = 15;

/// Finds the code that extends a prefix by a byte.
struct Index {
    /// The first code of each hash, or 0.
    heads: Vec<u16>,
    /// The next code of the same hash, or 0.
    links: Vec<u16>,
    /// Each code's prefix, above its last byte.
    keys: Vec<u32>,
}

impl Index {
    fn key(prefix: usize, byte: u8) -> u32 {
        (prefix as u32) << 8 | u32::from(byte)
    }

    fn hash(key: u32) -> usize {
        (key.wrapping_mul(0x9e37_79b1) >> (32 - HASH_BITS)) as usize
    }

    #[inline(always)]
    fn find(&self, key: u32) -> Option<usize> {
        let mut code = usize::from(self.heads[Self::hash(key)]);
        while code != 0 && self.keys[code] != key {
            code = self.links[code].into();
        }
        (code != 0).then_some(code)
    }

    fn insert(&mut self, code: usize, key: u32) {
        self.keys[code] = key;
        self.links[code] = std::mem::replace(&mut self.heads[Self::hash(key)], code as u16);
    }
}

pub(super) struct Shrinker {
    tree: CodeTree,
    index: Index,
    width: u32,
    /// The code of the bytes that are read but not written.
    pending: Option<usize>,
    bits: BitWriter,
}

impl Shrinker {
    pub fn new() -> Self {
        let index = Index {
            heads: vec![0; 1 << HASH_BITS],
            links: vec![0; CODE_COUNT],
            keys: vec![0; CODE_COUNT],
        };
        let tree = CodeTree::new(CODE_COUNT);
        Self { tree, index, width: FIRST_WIDTH, pending: None, bits: BitWriter::default() }
    }

    /// Gives the pending code after `byte`.
    #[inline(always)]
    fn step(&mut self, mut pending: usize, byte: u8) -> usize {
        loop {
            let key = Index::key(pending, byte);
            if let Some(longer) = self.index.find(key) {
                return longer;
            }
            if self.write_and_add(pending, key) {
                return byte.into();
            }
            if !self.tree.is_leaf(pending) {
                self.write_and_clear(key);
                return byte.into();
            }
            // The clear would free the pending code, so its prefix goes out, and its last byte
            // starts the next string.
            let own_key = self.index.keys[pending];
            self.write_and_clear(own_key);
            pending = (own_key & 0xff) as usize;
        }
    }

    /// Writes `code` and gives its extension `key` a code, unless the table is full.
    #[inline(always)]
    fn write_and_add(&mut self, code: usize, key: u32) -> bool {
        let Some(added) = self.tree.add(code) else { return false };
        self.index.insert(added, key);
        self.write(code);
        true
    }

    /// Writes the prefix of `key`, makes room, and gives `key` a code.
    #[cold]
    fn write_and_clear(&mut self, key: u32) {
        let prefix = (key >> 8) as usize;
        self.write(prefix);
        self.command(PARTIAL_CLEAR);
        self.tree.clear_leaves(|_| {});
        self.index.heads.fill(0);
        for code in (FIRST_STRING..CODE_COUNT).filter(|&code| !self.tree.is_free(code)) {
            self.index.insert(code, self.index.keys[code]);
        }
        let added = self.tree.add(prefix).expect("a full tree has a leaf");
        self.index.insert(added, key);
    }

    #[inline(always)]
    fn write(&mut self, code: usize) {
        while code >> self.width != 0 {
            self.command(WIDEN);
            self.width += 1;
        }
        self.bits.put(code, self.width);
    }

    fn command(&mut self, command: usize) {
        self.bits.put(COMMAND, self.width);
        self.bits.put(command, self.width);
    }
}

impl Encoder for Shrinker {
    fn encode(&mut self, input: &[u8], out: &mut Vec<u8>) -> Result<()> {
        let mut bytes = input.iter().copied();
        if let Some(pending) = self.pending.or_else(|| bytes.next().map(usize::from)) {
            self.pending = Some(bytes.fold(pending, |pending, byte| self.step(pending, byte)));
        }
        self.bits.move_to(out);
        Ok(())
    }

    fn finish(&mut self, out: &mut Vec<u8>) -> Result<()> {
        if let Some(pending) = self.pending.take() {
            self.write(pending);
        }
        self.bits.align();
        self.bits.move_to(out);
        Ok(())
    }
}
