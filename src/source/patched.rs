//! A source with some of its stretches replaced by bytes in memory.

use super::Source;
use std::io;
use std::sync::Arc;

/// Pieces laid over a base. What neither has reads as zeros.
#[derive(Default)]
pub(crate) struct Patched {
    base: Option<Arc<dyn Source>>,
    base_len: u64,
    bytes: Vec<u8>,
    /// In order of position, and apart.
    pieces: Vec<Piece>,
    len: u64,
}

struct Piece {
    position: u64,
    start: usize,
    len: usize,
}

impl Piece {
    fn end(&self) -> u64 {
        self.position + self.len as u64
    }
}

impl Patched {
    /// The first `len` bytes of `base`.
    pub fn over(base: Arc<dyn Source>, len: u64) -> Self {
        Self { base: Some(base), base_len: len, len, ..Self::default() }
    }

    pub fn len(&self) -> u64 {
        self.len
    }

    /// Makes the source at least this long.
    pub fn extend_to(&mut self, len: u64) {
        self.len = self.len.max(len);
    }

    /// Lays `bytes` at `position`, which must not lie before the end of an earlier piece.
    pub fn put(&mut self, position: u64, bytes: &[u8]) -> crate::Result<()> {
        self.bytes.try_reserve(bytes.len())?;
        match self.pieces.last_mut() {
            Some(last) if last.end() == position => last.len += bytes.len(),
            _ => self.pieces.push(Piece { position, start: self.bytes.len(), len: bytes.len() }),
        }
        self.bytes.extend_from_slice(bytes);
        self.extend_to(position + bytes.len() as u64);
        Ok(())
    }

    /// The rest of the piece that lies at `position`.
    pub fn piece_from(&self, position: u64) -> &[u8] {
        match self.next_piece(position) {
            Some(piece) if piece.position <= position => {
                let skip = (position - piece.position) as usize;
                &self.bytes[piece.start + skip..piece.start + piece.len]
            }
            _ => &[],
        }
    }

    fn next_piece(&self, position: u64) -> Option<&Piece> {
        self.pieces.get(self.pieces.partition_point(|piece| piece.end() <= position))
    }
}

impl Source for Patched {
    fn size(&self) -> io::Result<u64> {
        Ok(self.len)
    }

    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        if let piece @ [_, ..] = self.piece_from(offset) {
            return Ok(super::copy_at(piece, buffer, 0));
        }
        let until = self.next_piece(offset).map_or(self.len, |piece| piece.position);
        let count = until.saturating_sub(offset).min(buffer.len() as u64) as usize;
        match &self.base {
            Some(base) if offset < self.base_len => {
                let count = (self.base_len - offset).min(count as u64) as usize;
                base.read_at(&mut buffer[..count], offset)
            }
            _ => {
                buffer[..count].fill(0);
                Ok(count)
            }
        }
    }
}
