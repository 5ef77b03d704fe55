//! Writes a stream whose bits are packed from the low end of each byte.

/// A field or a prefix code, as it goes into the stream.
#[derive(Clone, Copy, Default)]
pub(super) struct Code {
    pub bits: u16,
    pub width: u8,
}

#[derive(Default)]
pub(super) struct BitWriter {
    bytes: Vec<u8>,
    buffer: u64,
    /// Below 32 between calls.
    count: u32,
}

impl BitWriter {
    /// Appends `value`, which fits in `width` bits. That is at most 32.
    #[inline(always)]
    pub(super) fn put(&mut self, value: usize, width: u32) {
        debug_assert!(value as u64 >> width == 0);
        self.buffer |= (value as u64) << self.count;
        self.count += width;
        if self.count >= 32 {
            self.bytes.extend_from_slice(&(self.buffer as u32).to_le_bytes());
            self.buffer >>= 32;
            self.count -= 32;
        }
    }

    #[inline(always)]
    pub(super) fn put_code(&mut self, code: Code) {
        self.put(code.bits.into(), code.width.into());
    }

    /// Fills the last byte with zeros.
    pub(super) fn align(&mut self) {
        self.bytes.extend_from_slice(&self.buffer.to_le_bytes()[..self.count.div_ceil(8) as usize]);
        (self.buffer, self.count) = (0, 0);
    }

    /// Appends `bytes` at the next byte boundary.
    pub(super) fn put_aligned(&mut self, bytes: &[u8]) {
        self.align();
        self.bytes.extend_from_slice(bytes);
    }

    /// Hands over what is complete so far.
    pub(super) fn move_to(&mut self, out: &mut Vec<u8>) {
        out.append(&mut self.bytes);
    }
}
