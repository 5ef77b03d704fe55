//! Deflate with zlib's own settings. A program may need a small window for its reader, or a
//! strategy, and the core's writer offers only a level.

use crate::status::{Failure, Result};
use std::ffi::c_int;
use zlib_rs::{Deflate, DeflateConfig, DeflateFlush, Status};

/// The arguments of `deflateInit2`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Tuning {
    pub level: c_int,
    pub window_bits: c_int,
    pub memory_level: c_int,
    pub strategy: c_int,
}

pub(super) struct Deflater {
    state: Deflate,
    tuning: Tuning,
}

impl Deflater {
    /// A deflater at the start of a stream: `kept` if that has the same tuning.
    pub fn new(tuning: Tuning, kept: Option<Self>) -> Result<Self> {
        if let Some(mut kept) = kept.filter(|kept| kept.tuning == tuning) {
            kept.state.reset();
            return Ok(kept);
        }
        let Tuning { level, window_bits, memory_level: mem_level, strategy } = tuning;
        let (-1..=9, bits @ 9..=15, 1..=9, Ok(strategy)) =
            (level, window_bits.saturating_abs(), mem_level, strategy.try_into())
        else {
            return Err(Failure::Stream);
        };
        let config =
            DeflateConfig { window_bits: -bits, mem_level, strategy, ..DeflateConfig::new(level) };
        Ok(Self { state: Deflate::new_with_config(config), tuning })
    }

    /// Appends what `input` compresses to. With `is_last`, the stream ends after it.
    pub fn run(&mut self, mut input: &[u8], is_last: bool, out: &mut Vec<u8>) -> Result<()> {
        let flush = if is_last { DeflateFlush::Finish } else { DeflateFlush::NoFlush };
        while is_last || !input.is_empty() {
            out.reserve(16 << 10);
            let before = (self.state.total_in(), self.state.total_out());
            let status = self.state.compress_uninit(input, out.spare_capacity_mut(), flush);
            let made = (self.state.total_out() - before.1) as usize;
            // SAFETY: zlib-rs wrote that many bytes at the start of the spare capacity.
            unsafe { out.set_len(out.len() + made) };
            input = &input[(self.state.total_in() - before.0) as usize..];
            if status.map_err(|_| Failure::Internal)? == Status::StreamEnd {
                break;
            }
        }
        Ok(())
    }
}

/// Tells text from binary data as zlib does, which looks at its first block only.
#[derive(Default)]
pub(super) struct TextGuess {
    seen: usize,
    has_printable: bool,
    has_control: bool,
}

impl TextGuess {
    /// A first block holds at least this much, with the usual tuning.
    const SAMPLE: usize = 16 << 10;

    pub fn look(&mut self, data: &[u8]) {
        let sample = &data[..data.len().min(Self::SAMPLE - self.seen)];
        self.seen += sample.len();
        // No early exit, so that the compiler takes many bytes a step.
        let is_control = |byte| matches!(byte, 0..=6 | 14..=25 | 28..=31);
        self.has_control |= sample.iter().fold(false, |found, &byte| found | is_control(byte));
        self.has_printable |= sample.iter().any(|byte| matches!(byte, 9 | 10 | 13 | 32..));
    }

    pub fn is_text(&self) -> bool {
        self.has_printable && !self.has_control
    }
}
