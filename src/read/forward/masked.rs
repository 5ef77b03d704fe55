//! Entries whose true headers are in an encrypted directory, and so cannot be decoded as they pass.

use super::closing::partner;
use super::{ForwardReader, Pieces};
use crate::read::scan::sums_of;
use crate::{Entry, Error, ErrorKind, Result};
use std::io::Read;
use std::sync::atomic::Ordering::Relaxed;

impl<R: Read> ForwardReader<R> {
    /// Keeps the current entry's stored bytes for the end.
    pub(super) fn keep_masked(&mut self) -> Result<()> {
        let limit = self.options.limits.decoder_memory;
        while let len @ 1.. = self.input.raw.peek(1)?.len() {
            self.masked_bytes += len as u64;
            if self.masked_bytes > limit {
                let cause = format!(
                    "the limit on decoder memory is {limit}, and entries have to be held until their encrypted directory comes"
                );
                return Err(Error::new(ErrorKind::LimitExceeded, cause));
            }
            self.keep(len)?;
        }
        Ok(())
    }

    /// Decodes an entry that was kept, by its header from the directory.
    pub(super) fn hand_over_masked(
        &mut self,
        entry: &Entry<'_>,
        take: &mut dyn FnMut(usize, &mut Pieces<'_>) -> Result<()>,
    ) -> Result<()> {
        let Some(number) = partner(entry, &self.passed) else { return Ok(()) };
        entry.archive.0.data_is_gone.store(false, Relaxed);
        let reader = entry.reader();
        entry.archive.0.data_is_gone.store(true, Relaxed);
        let mut reader = reader?;
        take(number, &mut |out| {
            let count = reader.read_chunk(out)?;
            self.total += count as u64;
            self.options.limits.check_total_bytes(self.total).map(|()| count)
        })?;
        self.passed[number].found = Some(Ok(sums_of(entry.crc32(), entry.extent())));
        Ok(())
    }
}
