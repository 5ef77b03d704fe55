//! Bounds on what an archive may ask of its reader.

use crate::{Error, ErrorKind, Result};

/// Bounds on what an archive may ask for. The defaults are above what real archives need, so a
/// service that takes archives from strangers should set its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Entries in one archive. Default: 50 million.
    pub entries: u64,
    /// Uncompressed bytes in one entry, or in all the entries of one call. Default: 4 TiB.
    pub total_bytes: u64,
    /// An entry's size over its compressed size, for entries above 1 MiB. Default: 2 million,
    /// since bzip2 packs a blank disk image at well over a million to one.
    pub ratio: u64,
    /// Components in an extracted path. Default: 256.
    pub path_depth: u32,
    /// Bytes that one decoder may allocate. Default: 2 GiB.
    pub decoder_memory: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            entries: 50_000_000,
            total_bytes: 4 << 40,
            ratio: 2_000_000,
            path_depth: 256,
            decoder_memory: 2 << 30,
        }
    }
}

/// An entry this small harms nobody, whatever its ratio.
const RATIO_GRACE: u64 = 1 << 20;

impl Limits {
    pub(crate) fn check_entries(&self, count: u64) -> Result<()> {
        check("entries", count, self.entries)
    }

    pub(crate) fn check_total_bytes(&self, bytes: u64) -> Result<()> {
        check("total bytes", bytes, self.total_bytes)
    }

    /// Holds a packed directory, which is kept in memory, to the limits on memory and ratio.
    pub(crate) fn check_directory(&self, size: u64, compressed_size: u64) -> Result<()> {
        check("decoder memory", size, self.decoder_memory)?;
        self.check_ratio(size, compressed_size)
    }

    /// Holds one entry to the limits on bytes and ratio.
    pub(crate) fn check_entry(&self, size: u64, compressed_size: u64) -> Result<()> {
        self.check_total_bytes(size)?;
        self.check_ratio(size, compressed_size)
    }

    fn check_ratio(&self, size: u64, compressed_size: u64) -> Result<()> {
        match size {
            ..=RATIO_GRACE => Ok(()),
            _ => check("compression ratio", size / compressed_size.max(1), self.ratio),
        }
    }
}

fn check(name: &str, value: u64, limit: u64) -> Result<()> {
    if value <= limit {
        return Ok(());
    }
    let cause = format!("the limit on {name} is {limit}, and the archive asks for {value}");
    Err(Error::new(ErrorKind::LimitExceeded, cause))
}
