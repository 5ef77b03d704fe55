//! Zstandard (method 93, or 20 in early files), through the `zstd` crate.

use zstd::stream::raw::{self, DParameter, Operation};
use zstd::stream::write;

use super::engine::{Engine, Step};
use super::{DecodeParams, EncodeParams, Encoder, spooled};
use crate::Result;

const MAGIC: &[u8] = b"\x28\xb5\x2f\xfd";
/// The first of the magic numbers of frames that hold no data. `pzstd` writes it before each frame.
const SKIPPABLE_MAGIC: &[u8] = b"\x50\x2a\x4d\x18";
/// The place of the byte that says which fields a frame's header has.
const DESCRIPTOR: usize = MAGIC.len();
/// In the descriptor: the frame states no window, since that is its whole content.
const SINGLE_SEGMENT: u8 = 1 << 5;
/// A smaller window would also lower the limit on a block's size.
const BLOCK: u64 = 128 << 10;
const LARGEST_WINDOW_LOG: u32 = if usize::BITS < 64 { 30 } else { 31 };
/// Zstandard's level for each of ours.
const LEVELS: [i32; 10] = [1, 1, 2, 3, 4, 5, 6, 10, 15, 19];

pub(super) struct Zstd(raw::Decoder<'static>);

/// The length of the content size, which is the header's last field.
fn content_size_len(descriptor: u8) -> usize {
    [usize::from(descriptor & SINGLE_SEGMENT != 0), 2, 4, 8][usize::from(descriptor >> 6)]
}

/// Gives a frame's window, having lowered it in `header` to what `size` bytes can use.
fn fit_window(header: &mut [u8], size: u64) -> Result<u64> {
    let descriptor = header[DESCRIPTOR];
    if descriptor & SINGLE_SEGMENT != 0 {
        let field = &header[header.len() - content_size_len(descriptor)..];
        let content = field.iter().rfold(0, |value, &byte| value << 8 | u64::from(byte));
        if content > size {
            return Err(Zstd::corrupt("a frame is larger than the entry"));
        }
        return Ok(content);
    }
    // Five bits of exponent, from 1 KiB, and three of eighths.
    let window = |code: u8| (8 + u64::from(code & 7)) << (7 + (code >> 3));
    let stated = &mut header[DESCRIPTOR + 1];
    *stated = (0..*stated).find(|&code| window(code) >= size.max(BLOCK)).unwrap_or(*stated);
    Ok(window(*stated))
}

impl Engine for Zstd {
    const NAME: &'static str = "Zstandard";
    const MAGICS: &'static [&'static [u8]] = &[MAGIC, SKIPPABLE_MAGIC];

    fn header_len(seen: &[u8]) -> usize {
        let Some(&[descriptor, ..]) = seen.strip_prefix(MAGIC) else { return DESCRIPTOR + 1 };
        let window_len = usize::from(descriptor & SINGLE_SEGMENT == 0);
        let dictionary_len = [0, 1, 2, 4][usize::from(descriptor & 3)];
        DESCRIPTOR + 1 + window_len + dictionary_len + content_size_len(descriptor)
    }

    fn start(header: &mut [u8], params: &DecodeParams) -> Result<Self> {
        if header.starts_with(MAGIC) {
            let window = fit_window(header, params.size.unwrap_or(u64::MAX))?;
            Self::check_memory(window.saturating_add(4 * BLOCK), params.memory_limit)?;
        }
        let mut decoder = raw::Decoder::new()?;
        decoder.set_parameter(DParameter::WindowLogMax(LARGEST_WINDOW_LOG))?;
        let mut engine = Self(decoder);
        engine.step(header, &mut [0], false)?;
        Ok(engine)
    }

    fn step(&mut self, input: &[u8], out: &mut [u8], _: bool) -> Result<Step> {
        let done = self.0.run_on_buffers(input, out).map_err(Self::corrupt)?;
        let (read, written) = (done.bytes_read, done.bytes_written);
        Ok(Step { read, written, ended: done.remaining == 0, unused: 0 })
    }
}

pub(super) fn encoder(params: &EncodeParams) -> Result<Box<dyn Encoder>> {
    let writer = raw::Encoder::new(LEVELS[usize::from(params.level)]).and_then(|mut encoder| {
        encoder.set_pledged_src_size(params.size)?;
        Ok(write::Encoder::with_encoder(Vec::new(), encoder))
    });
    spooled::encoder(writer, write::Encoder::get_mut, write::Encoder::finish)
}
