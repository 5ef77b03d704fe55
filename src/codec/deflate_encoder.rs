//! Deflate compression through zlib-rs: as one stream, or in blocks that threads make apart.

use super::Encoder;
use super::lz::SmallDeflater;
use crate::format::bytes::Put;
use crate::{Error, ErrorKind, Result};
use zlib_rs::{Deflate, DeflateError, DeflateFlush, Status};

/// How far back a match can reach.
pub(crate) const WINDOW: usize = 32 * 1024;

const STORED_MOST: usize = u16::MAX as usize;
const STORED_HEADER_LEN: usize = 5;

/// zlib-rs's level for each of ours. Its 5 is an eighth faster than its 6, for 0.2% more output.
const LEVELS: [i32; 10] = [0, 1, 2, 3, 4, 4, 5, 7, 8, 9];

/// Each encoder is made when an entry first needs it.
pub(crate) struct Deflater {
    level: u8,
    stream: Option<Stream>,
    small: Option<SmallDeflater>,
}

impl Deflater {
    pub fn new(level: u8) -> Self {
        Self { level, stream: None, small: None }
    }

    fn stream(&mut self) -> &mut Stream {
        self.stream.get_or_insert_with(|| Stream::new(self.level))
    }
}

struct Stream(Deflate);

impl Stream {
    fn new(level: u8) -> Self {
        Self(Deflate::new(LEVELS[usize::from(level.min(9))], false, 15))
    }

    fn run(&mut self, mut input: &[u8], flush: DeflateFlush, out: &mut Vec<u8>) -> Result<()> {
        loop {
            let (start, room) = (out.len(), input.len().min(1 << 20) / 2 + 8192);
            let before = (self.0.total_in(), self.0.total_out());
            out.resize(start + room, 0);
            let status = self.0.compress(input, &mut out[start..], flush).map_err(failure)?;
            let made = (self.0.total_out() - before.1) as usize;
            out.truncate(start + made);
            input = &input[(self.0.total_in() - before.0) as usize..];
            let drained = flush != DeflateFlush::Finish && input.is_empty() && made < room;
            if drained || status == Status::StreamEnd {
                return Ok(());
            }
        }
    }
}

impl Encoder for Deflater {
    fn encode(&mut self, input: &[u8], out: &mut Vec<u8>) -> Result<()> {
        self.stream().run(input, DeflateFlush::NoFlush, out)
    }

    fn finish(&mut self, out: &mut Vec<u8>) -> Result<()> {
        self.stream().run(&[], DeflateFlush::Finish, out)
    }

    fn encode_whole(&mut self, input: &[u8], out: &mut Vec<u8>) -> Result<()> {
        if !SmallDeflater::suits(self.level, input) {
            return self.stream().run(input, DeflateFlush::Finish, out);
        }
        self.small.get_or_insert_with(|| SmallDeflater::new(self.level)).compress(input, out);
        Ok(())
    }

    fn reset(&mut self) -> bool {
        if let Some(Stream(used)) = self.stream.as_mut().filter(|stream| stream.0.total_out() > 0) {
            used.reset();
        }
        true
    }
}

/// Compresses one block of a long stream. `window` is the input just before it.
///
/// A block ends on a byte boundary, so the blocks in order are one Deflate stream.
pub(crate) fn deflate_block(level: u8, window: &[u8], input: &[u8], last: bool) -> Result<Vec<u8>> {
    // A reset would leave old bytes in the window, where they reach the hash of the dictionary's
    // last position. The output would then depend on which thread had the block.
    let mut deflater = Stream::new(level);
    if !window.is_empty() {
        deflater.0.set_dictionary(window).map_err(failure)?;
    }
    let mut out = Vec::new();
    deflater.run(
        input,
        if last { DeflateFlush::Finish } else { DeflateFlush::SyncFlush },
        &mut out,
    )?;
    // Level 1 has fixed codes only, which make noise an eighth larger.
    if !input.is_empty() && out.len() > stored_len(input.len()) {
        out.clear();
        store_block(input, last, &mut out);
    }
    Ok(out)
}

/// The most that [`deflate_block`] makes of `size` bytes, in blocks of at least 64 KiB.
pub(crate) fn blocks_bound(size: u64) -> u64 {
    size.saturating_add(size / 4096 + 64)
}

fn stored_len(len: usize) -> usize {
    len + len.div_ceil(STORED_MOST) * STORED_HEADER_LEN
}

fn store_block(input: &[u8], last: bool, out: &mut Vec<u8>) {
    let mut pieces = input.chunks(STORED_MOST).peekable();
    while let Some(piece) = pieces.next() {
        out.push(u8::from(last && pieces.peek().is_none()));
        out.put_u16(piece.len() as u16);
        out.put_u16(!(piece.len() as u16));
        out.extend_from_slice(piece);
    }
}

fn failure(error: DeflateError) -> Error {
    Error::new(ErrorKind::Internal, format!("the Deflate encoder failed: {}", error.as_str()))
}
