//! The recent output of a decoder, which later output is copied from.
//!
//! It is one flat buffer whose tail moves to the front when it fills, so no copy wraps round.

/// Copies move this many bytes at a time, and may scribble that far past their end.
pub(super) const WORD: usize = 16;
/// How much is decoded between two moves of the history.
const ROOM: usize = 128 << 10;
/// How much is decoded before it is handed over, while it is still in the cache.
const BATCH: usize = 16 << 10;

/// What a method needs of its window.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    /// How many bytes stay within reach.
    pub history: usize,
    /// Whether the history starts out full of zeros, rather than empty.
    pub zeroed: bool,
    /// The most that one token writes.
    pub longest: usize,
}

pub(super) struct Window {
    buffer: Vec<u8>,
    history: usize,
    /// No token starts at or after this place, so each has room without checking.
    limit: usize,
    written: usize,
    delivered: usize,
}

impl Window {
    /// A window for `size` bytes of output. A small entry gets a small one.
    pub(super) fn new(shape: Shape, size: u64) -> Self {
        let start = if shape.zeroed { shape.history } else { 0 };
        let limit = size.saturating_add(start as u64).min((shape.history + ROOM) as u64) as usize;
        let buffer = vec![0; limit + shape.longest + 2 * WORD];
        Self { buffer, history: shape.history, limit, written: start, delivered: start }
    }

    /// How many bytes wait to be delivered.
    pub(super) fn waiting(&self) -> usize {
        self.written - self.delivered
    }

    /// Moves waiting bytes to `out`, and says how many.
    pub(super) fn deliver(&mut self, out: &mut [u8]) -> usize {
        let count = self.waiting().min(out.len());
        out[..count].copy_from_slice(&self.buffer[self.delivered..][..count]);
        self.delivered += count;
        count
    }

    /// Drops the last `count` waiting bytes.
    pub(super) fn retract(&mut self, count: usize) {
        self.written -= count;
    }

    /// If the window is full, moves its history to the front and says by how much. Nothing may be
    /// waiting.
    pub(super) fn slide(&mut self) -> Option<usize> {
        if self.written < self.limit {
            return None;
        }
        let shift = self.written.checked_sub(self.history)?;
        self.buffer.copy_within(shift..self.written, 0);
        (self.written, self.delivered) = (self.history, self.history);
        Some(shift)
    }

    /// Lets `work` write one batch, of no more than `wanted` bytes but for the end of its last
    /// token.
    #[inline(always)]
    pub(super) fn with_batch<T>(
        &mut self,
        wanted: u64,
        work: impl FnOnce(&mut Batch<'_>) -> T,
    ) -> T {
        let stop = self.limit.min(self.written + wanted.min(BATCH as u64) as usize);
        let mut batch = Batch { buffer: &mut self.buffer, position: self.written, stop };
        let outcome = work(&mut batch);
        self.written = batch.position;
        outcome
    }
}

/// The window while tokens are written to it. It is a local value, so its fields stay in registers.
pub(super) struct Batch<'a> {
    pub buffer: &'a mut [u8],
    /// Where the next byte goes.
    pub position: usize,
    stop: usize,
}

impl Batch<'_> {
    #[inline(always)]
    pub(super) fn has_room(&self) -> bool {
        self.position < self.stop
    }

    #[inline(always)]
    pub(super) fn push(&mut self, byte: u8) {
        self.buffer[self.position] = byte;
        self.position += 1;
    }

    /// Appends the `length` bytes at `start`, all of which are written already.
    #[inline(always)]
    pub(super) fn append(&mut self, start: usize, length: usize) {
        // Most strings are short, and one fixed move beats a call to memmove with its branches on
        // the length.
        copy_word(self.buffer, start, self.position);
        if length > WORD {
            self.buffer.copy_within(start..start + length, self.position);
        }
        self.position += length;
    }

    /// Appends `length` bytes from `distance` back, which is from 1 to the history. They may
    /// overlap their source.
    #[inline(always)]
    pub(super) fn repeat(&mut self, distance: usize, length: usize) {
        let start = self.position - distance;
        copy_word(self.buffer, start, self.position);
        if length > distance.min(WORD) {
            repeat_long(self.buffer, start, self.position, length);
        }
        self.position += length;
    }
}

#[inline(always)]
fn copy_word(buffer: &mut [u8], from: usize, to: usize) {
    buffer.copy_within(from..from + WORD, to);
}

fn repeat_long(buffer: &mut [u8], mut from: usize, mut to: usize, length: usize) {
    let end = to + length;
    if to - from == 1 {
        let byte = buffer[from];
        return buffer[to..end].fill(byte);
    }
    // Each pass doubles a short pattern, until a whole word of it can be read without overlap.
    while to - from < WORD && to < end {
        copy_word(buffer, from, to);
        to += to - from;
    }
    while to < end {
        copy_word(buffer, from, to);
        from += WORD;
        to += WORD;
    }
}
