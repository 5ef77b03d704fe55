//! `zip_close`: writing the archive anew with its changes. A failure leaves everything as it was.

use super::progress::Progress;
use super::rewrite::Rewriter;
use super::slot::View;
use super::{State, Zip};
use crate::boundary;
use crate::error::{Fault, Outcome};
use crate::flags::{Flags, archive, open};
use crate::source::SourceSink;

impl Zip {
    pub fn commit(&self) -> Outcome {
        // Refuses a call from one of the archive's own callbacks.
        drop(self.state_mut()?);
        let (state, observers) = (self.state()?, self.observers.try_borrow()?);
        let is_replaced = state.open_flags & open::TRUNCATE != 0 || state.is_changed();
        let keeps_empty = state.flags & archive::KEEP_EMPTY != 0;
        if !(is_replaced || (keeps_empty && state.origin.is_none())) {
            return Ok(());
        }
        let count = state.survivors().count();
        if count == 0 && !keeps_empty {
            return match state.source.remove() {
                Err(fault) if fault == Fault::REMOVE.because(libc::ENOENT) => Ok(()),
                result => result,
            };
        }
        state.source.begin_write(None)?;
        let write = || {
            let progress = Progress::start(self, &observers, count)?;
            state.write(&progress)?;
            state.source.commit_write()?;
            progress.finish();
            Ok(())
        };
        boundary::catch(write).inspect_err(|_| state.source.roll_back_write())
    }
}

impl State {
    fn survivors(&self) -> impl Iterator<Item = View<'_>> {
        (0..self.slots.len() as u64).filter_map(|index| self.view(index, Flags::NONE).ok())
    }

    fn write(&self, progress: &Progress<'_>) -> Outcome {
        let sink = SourceSink::new(&self.source);
        let mut rewriter = Rewriter::new(&sink, progress, self.default_password.as_ref())?;
        for (place, view) in self.survivors().enumerate() {
            progress.begin_entry(place)?;
            rewriter.put(&view)?;
        }
        rewriter.finish(self.comment.as_ref().unwrap_or(&self.original_comment).raw())
    }
}
