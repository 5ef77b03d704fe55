//! Which of Shrink's codes are in use, and which code each one extends.
//!
//! A partial clear costs time only for the codes that it looks likely to free, so a stream of
//! nothing but clears is as quick as any other.

/// Codes are at most 13 bits wide.
pub(super) const CODE_COUNT: usize = 1 << 13;
/// Lower codes stand for single bytes, but for 256, which announces a command.
pub(super) const FIRST_STRING: usize = 257;

#[derive(Clone, Copy, Default)]
struct Node {
    prefix: u16,
    /// How many codes extend this one. A free code can have one: see [`CodeTree::add`].
    children: u16,
}

pub(super) struct CodeTree {
    nodes: Vec<Node>,
    /// A bit for each free code.
    free: [u64; CODE_COUNT / 64],
    /// No word of `free` before this one has a bit set.
    first_free_word: usize,
    /// Every leaf is here, once: the codes added since the last clear, and those that it left
    /// childless.
    maybe_leaves: Vec<u16>,
}

impl CodeTree {
    /// A tree that has room for the codes below `code_count`, a multiple of 64 above
    /// [`FIRST_STRING`].
    pub(super) fn new(code_count: usize) -> Self {
        let mut free = [0; CODE_COUNT / 64];
        let first_free_word = FIRST_STRING / 64;
        free[first_free_word..code_count / 64].fill(u64::MAX);
        free[first_free_word] <<= FIRST_STRING % 64;
        let nodes = vec![Node::default(); code_count];
        Self { nodes, free, first_free_word, maybe_leaves: Vec::with_capacity(code_count) }
    }

    #[inline(always)]
    pub(super) fn is_free(&self, code: usize) -> bool {
        self.free[code / 64] >> (code % 64) & 1 != 0
    }

    /// Whether a partial clear would free `code`, which is in use.
    pub(super) fn is_leaf(&self, code: usize) -> bool {
        code >= FIRST_STRING && self.nodes[code].children == 0
    }

    pub(super) fn prefix(&self, code: usize) -> usize {
        self.nodes[code].prefix.into()
    }

    /// Makes the lowest free code an extension of `prefix`, or gives `None` if the tree is full.
    ///
    /// Right after a clear, `prefix` may be free itself. The new code then extends whatever
    /// `prefix` comes to mean later; PKZIP's streams rely on that.
    #[inline(always)]
    pub(super) fn add(&mut self, prefix: usize) -> Option<usize> {
        while *self.free.get(self.first_free_word)? == 0 {
            self.first_free_word += 1;
        }
        let word = &mut self.free[self.first_free_word];
        let code = self.first_free_word * 64 + word.trailing_zeros() as usize;
        *word &= *word - 1;
        self.nodes[code].prefix = prefix as u16;
        self.nodes[prefix].children += 1;
        self.maybe_leaves.push(code as u16);
        Some(code)
    }

    /// Frees every code that no other extends, and passes each to `freed`.
    pub(super) fn clear_leaves(&mut self, mut freed: impl FnMut(usize)) {
        let mut codes = std::mem::take(&mut self.maybe_leaves);
        filter_map_in_place(&mut codes, |code| (code, self.nodes[code].children == 0));
        filter_map_in_place(&mut codes, |leaf| {
            freed(leaf);
            self.free[leaf / 64] |= 1 << (leaf % 64);
            let prefix = self.prefix(leaf);
            self.nodes[prefix].children -= 1;
            (
                prefix,
                (self.nodes[prefix].children == 0)
                    & (prefix >= FIRST_STRING)
                    & !self.is_free(prefix),
            )
        });
        self.maybe_leaves = codes;
        self.first_free_word = FIRST_STRING / 64;
    }
}

/// Replaces each code, and keeps those marked true. It does not branch on the mark, which is as
/// good as random.
#[inline(always)]
fn filter_map_in_place(codes: &mut Vec<u16>, mut replace: impl FnMut(usize) -> (usize, bool)) {
    let mut kept = 0;
    for index in 0..codes.len() {
        let (code, keep) = replace(codes[index].into());
        codes[kept] = code as u16;
        kept += usize::from(keep);
    }
    codes.truncate(kept);
}
