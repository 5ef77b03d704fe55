//! bzip2 (method 12), through the `bzip2` crate.

use bzip2::write::BzEncoder;
use bzip2::{Compression, Decompress, Status};

use super::engine::{Engine, Step};
use super::{DecodeParams, EncodeParams, Encoder, spooled};
use crate::{Error, ErrorKind, Result};

/// The header gives the size of a block as a digit, in this unit.
const BLOCK_UNIT: u64 = 100_000;
/// The decoder has four bytes for each byte of a block, and these for its tables.
const TABLES: u64 = 64 << 10;

/// Lowers `units` to the block that holds a whole entry. Its runs can make it a quarter longer.
fn fitted(units: u8, size: Option<u64>) -> u8 {
    let enough = |size: u64| size.saturating_add(size / 4 + 64) / BLOCK_UNIT + 1;
    size.map_or(u64::MAX, enough).min(units.into()) as u8
}

pub(super) struct Bzip2(Decompress);

impl Engine for Bzip2 {
    const NAME: &'static str = "bzip2";
    const MAGICS: &'static [&'static [u8]] = &[b"BZh"];

    fn header_len(_: &[u8]) -> usize {
        4
    }

    fn start(header: &mut [u8], params: &DecodeParams) -> Result<Self> {
        let [b'B', b'Z', b'h', digit @ b'1'..=b'9'] = header else {
            return Err(Self::corrupt("its signature is wrong"));
        };
        let units = fitted(*digit - b'0', params.size);
        *digit = b'0' + units;
        Self::check_memory(4 * BLOCK_UNIT * u64::from(units) + TABLES, params.memory_limit)?;
        let mut engine = Self(Decompress::new(false));
        engine.step(header, &mut [0], false)?;
        Ok(engine)
    }

    fn step(&mut self, input: &[u8], out: &mut [u8], _: bool) -> Result<Step> {
        let before = (self.0.total_in(), self.0.total_out());
        let ended = match self.0.decompress(input, out) {
            Ok(Status::MemNeeded) => Err(Error::new(ErrorKind::OutOfMemory, "out of memory")),
            Ok(status) => Ok(status == Status::StreamEnd),
            Err(_) => Err(Self::corrupt("a block is malformed, or fails its checksum")),
        }?;
        let (read, written) = (self.0.total_in() - before.0, self.0.total_out() - before.1);
        Ok(Step { read: read as usize, written: written as usize, ended, unused: 0 })
    }
}

pub(super) fn encoder(params: &EncodeParams) -> Result<Box<dyn Encoder>> {
    let units = Compression::new(fitted(params.level.max(1), params.size).into());
    spooled::encoder(Ok(BzEncoder::new(Vec::new(), units)), BzEncoder::get_mut, BzEncoder::finish)
}
