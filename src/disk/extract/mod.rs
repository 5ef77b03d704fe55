//! Extracting entries into a folder, and never outside it.

mod attributes;
mod copy;
mod destination;
mod directories;
mod forward;
mod holding;
mod item;
mod link;
mod name;
mod options;
mod plan;
mod staging;
mod text;
mod walk;

use std::path::Path;

pub use destination::Destination;
pub use item::Item;
pub use options::{ExtractOptions, Links, Modes, Overwrite};

use crate::error::Result;
use crate::format::{EntryKind, Metadata};
use crate::read::bulk::{Bulk, Meter, Task};
use crate::read::{Archive, Entry, EntryReader, EntryWarning, Outcome, Report};
use forward::Arrived;
use item::Content;
use plan::Plan;

impl Archive {
    /// Extracts entries into `folder`, which is created if need be.
    ///
    /// Nothing is written outside the folder. A file that fails its checks is not left behind, and
    /// does not harm the file that it would have replaced.
    ///
    /// A bad entry does not stop the others: it is in [`Report::failures`]. An `Err` means that the
    /// call as a whole was refused or cancelled; the files that were complete by then stay. All
    /// threads have ended when this returns.
    ///
    /// ```no_run
    /// use zipwright::{Archive, ExtractOptions};
    ///
    /// Archive::open("photos.zip")?.extract("out", ExtractOptions::new())?.into_result()?;
    /// # Ok::<(), zipwright::Error>(())
    /// ```
    pub fn extract(&self, folder: impl AsRef<Path>, options: ExtractOptions<'_>) -> Result<Report> {
        let ExtractOptions { rules, common } = options;
        let (mut bulk, jobs) = Bulk::new(self, common.0)?;
        let plan = Plan::new(self, jobs, &rules)?;
        let mut destination = Destination::with_rules(folder.as_ref(), rules)?;
        destination.set_limits(self.limits());
        place_all(&mut bulk, &plan, &destination, None);
        bulk.finish(destination.finish())
    }
}

/// The contents come from the archive, unless they have `arrived` through a pipe.
fn place_all(
    bulk: &mut Bulk<'_, '_>,
    plan: &Plan,
    destination: &Destination,
    arrived: Option<&Arrived>,
) {
    let new_task = || Extractor { destination: destination.fork(), plan, arrived };
    bulk.run_in_order(&plan.private, new_task);
    bulk.run(&plan.independent, new_task);
    bulk.run_in_order(&plan.ordered, new_task);
}

struct Extractor<'a> {
    destination: Destination,
    plan: &'a Plan,
    arrived: Option<&'a Arrived>,
}

impl Task for Extractor<'_> {
    fn handle(&mut self, entry: &Entry<'_>, meter: &mut Meter<'_, '_>) -> Result<Outcome> {
        let (index, mut item) = (entry.index(), Item::from(entry));
        let mut oddity = None;
        if self.plan.unmarked_directories.contains(&index) {
            (item.kind, item.mode) = (EntryKind::Directory, None);
            oddity = Some("the empty file was taken for a directory, as it has entries below it");
        } else if self.plan.repeats.contains(&index) {
            oddity = Some("an earlier entry has the same path");
        }
        let mut place =
            |content: &mut dyn Content| self.destination.place_content(index, &item, content);
        let outcome = match self.arrived {
            Some(arrived) => place(&mut arrived.content(entry, meter)),
            None => place(&mut Decoded { entry, reader: None, meter }),
        }?;
        meter.warn(self.destination.take_warnings());
        meter.warn(oddity.map(|text| EntryWarning {
            index,
            name: item.name,
            message: text.into(),
        }));
        Ok(outcome)
    }
}

/// An entry's data. It is opened at the first read, so that a skipped entry needs no password.
struct Decoded<'a, 's, 'p> {
    entry: &'a Entry<'a>,
    reader: Option<EntryReader>,
    meter: &'a mut Meter<'s, 'p>,
}

impl Content for Decoded<'_, '_, '_> {
    fn read_some(&mut self, buffer: &mut [u8]) -> Result<usize> {
        let reader = match &mut self.reader {
            Some(reader) => reader,
            empty => empty.insert(self.meter.open(self.entry)?),
        };
        let count = reader.read_chunk(buffer)?;
        if count > 0 {
            self.meter.advance(count)?;
        }
        Ok(count)
    }

    /// The access time, and often the owner, are in the local header only.
    fn complete(&self, known: &Metadata) -> Metadata {
        let Some(reader) = &self.reader else { return known.clone() };
        let found = reader.metadata();
        Metadata { modified: found.modified.or(known.modified), ..found }
    }

    fn take_thread(&mut self) -> bool {
        self.meter.take_thread()
    }

    fn release_thread(&mut self) {
        self.meter.release_thread();
    }
}
