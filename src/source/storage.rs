//! A source with its size, and reads that either fill their buffer or fail.

use super::Source;
use super::volumes::VolumeSet;
use crate::{Error, ErrorKind, Result};
use std::io;

/// The bytes behind an open archive.
pub(crate) struct Storage {
    source: Box<dyn Source>,
    size: u64,
    volume_starts: Vec<u64>,
    volume_count: u32,
}

struct Absent;

impl Source for Absent {
    fn size(&self) -> io::Result<u64> {
        Ok(0)
    }

    fn read_at(&self, _: &mut [u8], _: u64) -> io::Result<usize> {
        Err(Error::new(ErrorKind::InvalidState, "the archive is only a listing").into())
    }
}

impl Storage {
    pub fn new(source: Box<dyn Source>) -> Result<Self> {
        let size = source.size().map_err(|error| Error::io("cannot read the archive", error))?;
        // Keeps sums of positions and lengths far from overflow.
        if size > i64::MAX as u64 / 2 {
            return Err(Error::invalid(format!("the source claims {size} bytes")));
        }
        Ok(Self { source, size, volume_starts: Vec::new(), volume_count: 1 })
    }

    /// The pieces of an archive that was cut up with no regard for its records.
    pub fn of_pieces(set: VolumeSet) -> Result<Self> {
        Ok(Self { volume_count: set.starts().len() as u32, ..Self::new(Box::new(set))? })
    }

    /// The volumes of a split archive, whose offsets count from the start of a volume.
    pub fn of_volumes(set: VolumeSet) -> Result<Self> {
        Ok(Self { volume_starts: set.starts().to_vec(), ..Self::of_pieces(set)? })
    }

    /// Storage of the same shape, in which every read is refused.
    pub fn without_source(&self) -> Self {
        Self { source: Box::new(Absent), volume_starts: self.volume_starts.clone(), ..*self }
    }

    pub fn volume_count(&self) -> u32 {
        self.volume_count
    }

    /// Where each volume starts. Empty unless offsets count from there.
    pub fn volume_starts(&self) -> &[u64] {
        &self.volume_starts
    }

    /// The position of an offset on a volume. One that is nowhere is `u64::MAX`.
    #[inline]
    pub fn position_of(&self, volume: u32, offset: u64) -> u64 {
        match self.volume_starts.as_slice() {
            [] => offset,
            starts => starts.get(volume as usize).map_or(u64::MAX, |at| at.saturating_add(offset)),
        }
    }

    /// How far `position` is from the start of its volume.
    pub fn offset_in_volume(&self, position: u64) -> u64 {
        let earlier =
            &self.volume_starts[..self.volume_starts.partition_point(|&at| at <= position)];
        position - earlier.last().unwrap_or(&0)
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
                Err(error) => match Error::io("cannot read the archive", error) {
                    // Reading ahead may run into a volume that the caller turns out not to need.
                    error if error.kind() == ErrorKind::MissingVolume && done > 0 => break,
                    error if error.kind() == ErrorKind::MissingVolume => return Err(error),
                    error => return Err(error.at(self.offset_in_volume(at))),
                },
            }
        }
        Ok(done)
    }

    pub fn read_exact(&self, buffer: &mut [u8], position: u64) -> Result<()> {
        match self.read_up_to(buffer, position)? {
            count if count == buffer.len() => Ok(()),
            count => Err(self.shortfall(position + count as u64)),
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

    /// Why a read stopped at `position`.
    #[cold]
    pub(super) fn shortfall(&self, position: u64) -> Error {
        let ends = || Error::truncated("the archive ends too soon").at(position);
        self.read_up_to(&mut [0], position).err().unwrap_or_else(ends)
    }
}
