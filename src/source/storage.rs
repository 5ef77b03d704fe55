//! A source with its size, and reads that either fill their buffer or fail.

use super::Source;
use crate::{Error, Result};
use std::io;

/// The bytes behind an open archive.
pub(crate) struct Storage {
    source: Box<dyn Source>,
    size: u64,
}

impl Storage {
    pub fn new(source: Box<dyn Source>) -> Result<Self> {
        let size = source.size().map_err(|error| Error::io("cannot read the archive", error))?;
        // Keeps sums of positions and lengths far from overflow.
        if size > i64::MAX as u64 / 2 {
            return Err(Error::invalid(format!("the source claims {size} bytes")));
        }
        Ok(Self { source, size })
    }

    /// The position after the last byte.
    pub fn end(&self) -> u64 {
        self.size
    }

    /// Fills as much of `buffer` as there is from `position` on, and gives the count.
    pub fn read_up_to(&self, buffer: &mut [u8], position: u64) -> Result<usize> {
        let wanted = self.size.saturating_sub(position).min(buffer.len() as u64) as usize;
        let mut done = 0;
        while done < wanted {
            let at = position + done as u64;
            match self.source.read_at(&mut buffer[done..wanted], at) {
                Ok(0) => break,
                Ok(count) => done += count.min(wanted - done),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(Error::io("cannot read the archive", error).at(at)),
            }
        }
        Ok(done)
    }

    pub fn read_exact(&self, buffer: &mut [u8], position: u64) -> Result<()> {
        match self.read_up_to(buffer, position)? {
            count if count == buffer.len() => Ok(()),
            count => Err(ends_early(position + count as u64)),
        }
    }

    /// Up to `len` bytes from `position`: fewer only at the end.
    pub fn read_vec(&self, position: u64, len: usize) -> Result<Vec<u8>> {
        let mut bytes = vec![0; self.size.saturating_sub(position).min(len as u64) as usize];
        let count = self.read_up_to(&mut bytes, position)?;
        bytes.truncate(count);
        Ok(bytes)
    }

    /// Whether these four bytes stand at `position`.
    pub fn has_signature(&self, position: u64, signature: &[u8; 4]) -> Result<bool> {
        let mut found = [0; 4];
        Ok(self.read_up_to(&mut found, position)? == 4 && found == *signature)
    }
}

pub(super) fn ends_early(position: u64) -> Error {
    Error::truncated("the archive ends too soon").at(position)
}
