//! A buffer over a stretch of the archive, so that many small entries cost one read.

use super::Storage;
use crate::Result;

/// Small enough to stay in the second-level cache while it is decoded.
const READ_AHEAD: u64 = 128 << 10;

#[derive(Default)]
pub(crate) struct Window {
    buffer: Vec<u8>,
    start: u64,
    len: usize,
}

impl Window {
    /// Whether `position` is in the window or just after it.
    pub fn reaches(&self, position: u64) -> bool {
        self.len > 0 && (self.start..=self.start + self.len as u64).contains(&position)
    }

    /// What the window already holds from `position` on.
    #[inline]
    pub fn held(&self, position: u64) -> &[u8] {
        let skip = position.checked_sub(self.start).and_then(|skip| usize::try_from(skip).ok());
        skip.and_then(|skip| self.buffer[..self.len].get(skip..)).unwrap_or_default()
    }

    /// At least `needed` bytes from `position`. The caller expects to use `likely` of them.
    ///
    /// It reads beyond `likely` only for a caller that moves forward through the archive, so one
    /// small entry in an object store costs one small request.
    #[inline]
    pub fn get(
        &mut self,
        storage: &Storage,
        position: u64,
        needed: usize,
        likely: u64,
    ) -> Result<&[u8]> {
        if self.held(position).len() < needed {
            self.load(storage, position, needed, likely)?;
        }
        Ok(self.held(position))
    }

    fn load(&mut self, storage: &Storage, position: u64, needed: usize, likely: u64) -> Result<()> {
        let ahead = if self.reaches(position) { likely.max(2 * self.len as u64) } else { likely };
        let len = needed.max(ahead.min(READ_AHEAD) as usize);
        if self.buffer.len() < len {
            self.buffer.resize(len, 0);
        }
        (self.start, self.len) = (position, 0);
        self.len = storage.read_up_to(&mut self.buffer[..len], position)?;
        if self.len < needed { Err(storage.shortfall(position + self.len as u64)) } else { Ok(()) }
    }
}
