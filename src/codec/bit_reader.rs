//! Reads a stream whose bits are packed from the low end of each byte.

use std::io::{self, BufRead};

use crate::{Error, Result};

/// How many bits a successful [`Bits::refill`] makes available.
const REFILL_BITS: i32 = 56;

/// The bits that have left the input but are not used yet. It lasts from one piece of input to the
/// next.
#[derive(Clone, Copy, Default)]
pub(super) struct BitReader {
    /// Above `count` there are only zeros, or copies of the bits that the next refill puts there.
    buffer: u64,
    /// Negative once more bits were taken than the stream has.
    count: i32,
}

impl BitReader {
    /// Runs `work` on the next piece of `input`, and consumes the bytes that it loaded.
    #[inline(always)]
    pub(super) fn with_piece<T>(
        &mut self,
        input: &mut dyn BufRead,
        work: impl FnOnce(&mut Bits<'_>) -> T,
    ) -> Result<T> {
        let piece = loop {
            match input.fill_buf() {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                other => break other.map_err(Error::from)?,
            }
        };
        let mut bits = Bits { held: *self, piece, rest: piece, at_end: piece.is_empty() };
        let outcome = work(&mut bits);
        let loaded = piece.len() - bits.rest.len();
        *self = bits.held;
        input.consume(loaded);
        Ok(outcome)
    }

    /// Reads a field of up to 8 bits, or `None` if the input ends first. It is for headers, not hot
    /// loops.
    pub(super) fn field(&mut self, input: &mut dyn BufRead, width: u32) -> Result<Option<u8>> {
        while self.count < width as i32 {
            if !self.with_piece(input, |bits| bits.load_byte())? {
                return Ok(None);
            }
        }
        Ok(Some(self.take(width) as u8))
    }

    #[inline(always)]
    fn take(&mut self, width: u32) -> usize {
        let value = self.buffer & ((1 << width) - 1);
        self.buffer >>= width;
        self.count -= width as i32;
        value as usize
    }
}

/// A bit reader at work on one piece of input. Taking bits never fails: past the end they are
/// zeros, and [`Bits::overran`] tells afterwards.
#[derive(Clone, Copy)]
pub(super) struct Bits<'a> {
    held: BitReader,
    piece: &'a [u8],
    rest: &'a [u8],
    at_end: bool,
}

impl Bits<'_> {
    /// Tops the buffer up to at least 56 bits, or gives false if this piece of input is too short
    /// for that.
    #[inline(always)]
    pub(super) fn refill(&mut self) -> bool {
        let held = &mut self.held;
        if let Some(word) = self.rest.first_chunk::<8>() {
            // One load and no loop: bits that do not fit are loaded again next time, into the same
            // places.
            held.buffer |= u64::from_le_bytes(*word) << held.count;
            self.rest = &self.rest[(!held.count as usize >> 3) & 7..];
            held.count |= REFILL_BITS;
            return true;
        }
        while self.held.count < REFILL_BITS {
            if !self.load_byte() {
                return false;
            }
        }
        true
    }

    #[inline(always)]
    fn load_byte(&mut self) -> bool {
        let Some((&byte, rest)) = self.rest.split_first() else { return false };
        self.held.buffer |= u64::from(byte) << self.held.count;
        self.held.count += 8;
        self.rest = rest;
        true
    }

    /// Gives the bytes of which no bit is taken back to this piece of input.
    pub(super) fn unload(&mut self) {
        let loaded = self.piece.len() - self.rest.len();
        let spare = loaded.min(self.held.count as usize / 8);
        self.held.count -= 8 * spare as i32;
        self.rest = &self.piece[loaded - spare..];
    }

    /// The coming bits, the first one lowest.
    #[inline(always)]
    pub(super) fn peek(&self) -> u64 {
        self.held.buffer
    }

    #[inline(always)]
    pub(super) fn skip(&mut self, width: u32) {
        self.held.take(width);
    }

    #[inline(always)]
    pub(super) fn take(&mut self, width: u32) -> usize {
        self.held.take(width)
    }

    /// Whether the input has ended, so that the buffer holds all that is left.
    pub(super) fn at_end(&self) -> bool {
        self.at_end
    }

    /// Whether more bits were taken than the stream has.
    pub(super) fn overran(&self) -> bool {
        self.held.count < 0
    }
}
