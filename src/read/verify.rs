//! Decoding and checking entries without writing anything.

use std::ops::ControlFlow;

use super::bulk::{Bulk, BulkOptions, CHUNK, Meter, Task};
use super::bulk_report::{Outcome, Report};
use super::{Archive, Entry};
use crate::error::Result;
use crate::format::EntryKind;
use crate::progress::Progress;

/// Options for [`Archive::verify`].
#[derive(Default)]
#[must_use]
pub struct VerifyOptions<'a>(pub(crate) BulkOptions<'a>);

impl<'a> VerifyOptions<'a> {
    /// The defaults: every entry, on every core.
    pub fn new() -> Self {
        Self::default()
    }

    /// The most threads to work on, the caller's among them. 0 means one a core, and 1 starts none.
    pub fn threads(self, threads: usize) -> Self {
        Self(BulkOptions { threads, ..self.0 })
    }

    /// Checks only the entries with these indices. Their order and repeats make no difference.
    pub fn select(self, indices: impl IntoIterator<Item = usize>) -> Self {
        Self(BulkOptions { selection: Some(indices.into_iter().collect()), ..self.0 })
    }

    /// Calls `callback` on the calling thread as work goes on, inside large entries too.
    /// `ControlFlow::Break` cancels.
    pub fn on_progress(self, callback: impl FnMut(&Progress<'_>) -> ControlFlow<()> + 'a) -> Self {
        Self(BulkOptions { on_progress: Some(Box::new(callback)), ..self.0 })
    }
}

impl Archive {
    /// Decodes entries and checks their sizes and checksums, writing nothing.
    ///
    /// A bad entry does not stop the others: it is in [`Report::failures`]. An `Err` means that the
    /// call as a whole was refused or cancelled. All threads have ended when this returns.
    pub fn verify(&self, options: VerifyOptions<'_>) -> Result<Report> {
        let (mut bulk, jobs) = Bulk::new(self, options.0)?;
        bulk.run(&jobs, || Verifier { buffer: vec![0; CHUNK] });
        bulk.finish(Vec::new())
    }
}

struct Verifier {
    buffer: Vec<u8>,
}

impl Task for Verifier {
    fn handle(&mut self, entry: &Entry<'_>, meter: &mut Meter<'_, '_>) -> Result<Outcome> {
        // Some writers give a directory a size or a method, with no data to match.
        if entry.kind() != EntryKind::Directory {
            let mut reader = meter.open(entry)?;
            while let count @ 1.. = reader.read_chunk(&mut self.buffer)? {
                meter.advance(count)?;
            }
        }
        Ok(Outcome::Done)
    }
}
