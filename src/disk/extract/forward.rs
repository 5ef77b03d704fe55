//! Extracting from a pipe. The contents are decoded as they arrive, and placed at the end.

use std::collections::BTreeMap;
use std::io::Read;
use std::path::Path;

use super::holding::{Finished, Held, Holding};
use super::item::Content;
use super::plan::Plan;
use super::{Destination, ExtractOptions, place_all};
use crate::error::Result;
use crate::format::Metadata;
use crate::read::bulk::{Bulk, BulkOptions, Meter};
use crate::read::forward::Drained;
use crate::read::{Entry, ForwardReader, Report};

impl<R: Read> ForwardReader<R> {
    /// Extracts the remaining entries into `folder`, with every guarantee of
    /// [`Archive::extract`](crate::Archive::extract).
    ///
    /// The contents wait in a private directory in `folder` until the archive's directory has
    /// given their names, modes and kinds. An entry that it does not list is left out. If the
    /// input breaks off, the entries that passed their checks are placed as plain files under their
    /// local names, and the call fails. Selection and progress are as for [`verify`](Self::verify).
    pub fn extract(
        &mut self,
        folder: impl AsRef<Path>,
        options: ExtractOptions<'_>,
    ) -> Result<Report> {
        let ExtractOptions { rules, common } = options;
        let threads = common.0.threads;
        let mut destination = Destination::with_rules(folder.as_ref(), rules)?;
        let mut holding = Holding::create(destination.folder()?)?;
        let Drained { archive, fates, warnings, broken } =
            self.drain(common.0, &mut |number, read| holding.store(number, read))?;
        let selection = Some(fates.keys().copied().collect());
        let (mut bulk, jobs) =
            Bulk::new(&archive, BulkOptions { threads, selection, on_progress: None })?;
        let plan = Plan::new(&archive, jobs, &rules)?;
        destination.set_limits(archive.limits());
        place_all(&mut bulk, &plan, &destination, Some(&Arrived { holding, fates }));
        let report = bulk.finish([destination.finish(), warnings].concat())?;
        broken.map_or(Ok(report), Err)
    }
}

/// The contents that have passed, by the indices of the directory.
pub(super) struct Arrived {
    holding: Holding,
    fates: BTreeMap<usize, Result<usize>>,
}

impl Arrived {
    /// A failure shows at the first read, so that a skipped entry needs no password.
    pub fn content<'a>(
        &'a self,
        entry: &'a Entry<'a>,
        meter: &mut Meter<'_, '_>,
    ) -> impl Content + use<'a> {
        let held = self.fates[&entry.index()].clone().and_then(|number| self.holding.open(number));
        // The bytes count as done only if the entry turns out to be.
        let held = held.and_then(|held| meter.advance(entry.size() as usize).map(|()| held));
        Waiting { entry, held }
    }
}

struct Waiting<'a> {
    entry: &'a Entry<'a>,
    held: Result<Held<'a>>,
}

impl Content for Waiting<'_> {
    fn read_some(&mut self, buffer: &mut [u8]) -> Result<usize> {
        self.held.as_mut().map_err(|error| error.clone())?.read(buffer)
    }

    fn complete(&self, known: &Metadata) -> Metadata {
        let found =
            self.entry.local_header().map_or_else(|_| known.clone(), |local| local.metadata);
        Metadata { modified: found.modified.or(known.modified), ..found }
    }

    fn finished(&self) -> Option<Finished<'_>> {
        self.held.as_ref().ok()?.file()
    }
}
