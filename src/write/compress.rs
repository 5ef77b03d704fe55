//! The work that any thread can do: compressing a small entry whole, or one block of a large one.

use super::record::Record;
use crate::codec::Encoder;
use crate::codec::deflate_encoder::{WINDOW, deflate_block};
use crate::{Method, Result};

/// An entry of up to this size is compressed whole, and a larger one in blocks of this size.
/// It is fixed, so that the archive does not depend on the number of threads.
pub(super) const BLOCK_LEN: usize = 512 * 1024;

/// Compresses and encrypts small entries, keeping its encoder from one to the next.
#[derive(Default)]
pub(super) struct Compressor {
    encoder: Option<(Method, u8, Box<dyn Encoder>)>,
    plain: Vec<u8>,
}

impl Compressor {
    /// Appends the entry's final data to `out`, and completes `record`.
    pub fn compress(&mut self, record: &mut Record, data: &[u8], out: &mut Vec<u8>) -> Result<()> {
        let start = out.len();
        record.sums.crc32 = crc32fast::hash(data);
        record.sums.size = data.len() as u64;
        self.encode(record, data, out)?;
        if let Some(lock) = &record.recipe.lock {
            self.plain.clear();
            self.plain.extend(out.drain(start..));
            let mut encryptor = lock.start(&record.fields(false), out)?;
            encryptor.encrypt(&self.plain, out);
            encryptor.finish(out);
        }
        record.sums.compressed_size = (out.len() - start) as u64;
        Ok(())
    }

    fn encode(&mut self, record: &mut Record, data: &[u8], out: &mut Vec<u8>) -> Result<()> {
        let (recipe, start) = (&mut record.recipe, out.len());
        // 7-Zip reports an error in an entry whose XZ stream is empty.
        let encodes_empty = recipe.keep_method && recipe.method != Method::XZ;
        if recipe.method != Method::STORE && (encodes_empty || !data.is_empty()) {
            recipe.whole_size = Some(data.len() as u64);
            let kept = self.encoder.take().and_then(|(method, level, mut encoder)| {
                let fits = (method, level) == (recipe.method, recipe.level) && encoder.reset();
                fits.then_some(encoder)
            });
            let mut encoder = kept.map_or_else(|| recipe.encoder(recipe.whole_size), Ok)?;
            encoder.encode_whole(data, out)?;
            self.encoder = Some((recipe.method, recipe.level, encoder));
            if recipe.keep_method || out.len() - start < data.len() {
                return Ok(());
            }
            out.truncate(start);
        }
        recipe.method = Method::STORE;
        out.extend_from_slice(data);
        Ok(())
    }
}

/// Cuts a large entry into blocks, giving each the window that Deflate needs.
pub(super) struct Cutter {
    deflate_level: Option<u8>,
    window: Vec<u8>,
}

impl Cutter {
    pub fn new(record: &Record) -> Self {
        let is_deflate = record.recipe.method == Method::DEFLATE;
        Self { deflate_level: is_deflate.then_some(record.recipe.level), window: Vec::new() }
    }

    /// The next block. All but the last have [`BLOCK_LEN`] bytes.
    pub fn cut(&mut self, data: Vec<u8>, last: bool) -> Block {
        let keep = if self.deflate_level.is_some() && !last { WINDOW } else { 0 };
        let window = std::mem::replace(&mut self.window, data[data.len() - keep..].to_vec());
        Block { deflate_level: self.deflate_level, window, data, last }
    }
}

pub(super) struct Block {
    deflate_level: Option<u8>,
    window: Vec<u8>,
    data: Vec<u8>,
    last: bool,
}

/// A block with its checksum: deflated, or else as it was.
pub(super) struct DoneBlock {
    pub data: Vec<u8>,
    pub size: u64,
    pub crc: crc32fast::Hasher,
    pub last: bool,
}

impl Block {
    pub fn compress(self) -> Result<DoneBlock> {
        let mut crc = crc32fast::Hasher::new();
        crc.update(&self.data);
        let size = self.data.len() as u64;
        let data = match self.deflate_level {
            Some(level) => deflate_block(level, &self.window, &self.data, self.last)?,
            None => self.data,
        };
        Ok(DoneBlock { data, size, crc, last: self.last })
    }
}
