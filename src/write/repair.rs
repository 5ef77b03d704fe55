//! Writing what recovery found.

use super::{EntryChanges, Sink, Writer};
use crate::{Progress, Recovery, Result};

impl<S: Sink> Writer<S> {
    /// Copies the [intact](Recovery::intact) entries without decoding them, and takes over the
    /// archive's comment if it survives. Entries that share a name are all kept.
    pub fn add_recovered(&mut self, recovery: &Recovery) -> Result<()> {
        let mut progress = Progress::default();
        for entry in recovery.intact() {
            progress.entries_total += 1;
            progress.bytes_total = progress.bytes_total.saturating_add(entry.size());
        }
        if let comment @ [_, ..] = recovery.archive().raw_comment() {
            // A comment that the writer refuses is no reason to lose the entries.
            let _ = self.set_comment(comment);
        }
        let unchanged = EntryChanges::new();
        recovery.intact().try_for_each(|entry| self.put_copy(&entry, &unchanged, &mut progress))
    }
}
