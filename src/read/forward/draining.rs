//! Reading all that is left of a forward reader's entries, to verify or extract them.

use super::closing::{never_passed, partner};
use super::{ForwardReader, header_at};
use crate::format::header::flag;
use crate::progress::{OnProgress, Progress};
use crate::read::bulk::{BulkOptions, CHUNK};
use crate::{
    Archive, EntryKind, EntryWarning, Error, ErrorKind, Failure, Report, Result, VerifyOptions,
};
use std::collections::BTreeMap;
use std::io::Read;

/// Reads some of an entry's contents, or none once every check has passed.
pub(crate) type Pieces<'a> = dyn FnMut(&mut [u8]) -> Result<usize> + 'a;

/// What came of reading to the end.
pub(crate) struct Drained {
    /// The directory or, if `broken`, the sound entries by their local headers.
    pub archive: Archive,
    /// For the chosen entries of `archive`, by index: the number under which the contents passed.
    pub fates: BTreeMap<usize, Result<usize>>,
    pub warnings: Vec<EntryWarning>,
    /// Why there is no directory.
    pub broken: Option<Error>,
}

impl<R: Read> ForwardReader<R> {
    /// Decodes and checks the remaining entries, and holds the directory against them.
    ///
    /// It is as [`Archive::verify`], on one thread. A selection counts entries as they pass, and the
    /// report has the directory's indices. Progress has no totals but what has passed so far.
    pub fn verify(&mut self, options: VerifyOptions<'_>) -> Result<Report> {
        let mut buffer = vec![0; CHUNK];
        let drained = self.drain(options.0, &mut |_, read| {
            while read(&mut buffer)? > 0 {}
            Ok(())
        })?;
        drained.broken.map_or(Ok(()), Err)?;
        let mut report = Report { warnings: drained.warnings, ..Report::default() };
        for (index, fate) in drained.fates {
            match fate.map(|number| &self.passed[number].found) {
                Ok(found) => {
                    report.succeeded += 1;
                    report.bytes += found.iter().flatten().map(|sums| sums.size).sum::<u64>();
                }
                Err(error) => report.failures.push(Failure { index, error }),
            }
        }
        Ok(report)
    }

    /// Gives `take` the number and contents of each chosen entry, then settles them by the directory.
    pub(crate) fn drain(
        &mut self,
        mut options: BulkOptions<'_>,
        take: &mut dyn FnMut(usize, &mut Pieces<'_>) -> Result<()>,
    ) -> Result<Drained> {
        let first = self.passed.len() + usize::from(self.current.is_some());
        options.selection.iter_mut().for_each(|numbers| numbers.sort_unstable());
        let selection = options.selection.as_deref();
        let is_selected = |number: usize| {
            number >= first && selection.is_none_or(|all| all.binary_search(&number).is_ok())
        };
        let mut refused = BTreeMap::new();
        let mut on_progress = options.on_progress;
        let mut pump = || {
            while self.advance()? {
                let number = self.passed.len();
                if is_selected(number)
                    && let Err(error) = self.hand_over(&mut on_progress, take)
                {
                    self.broken.clone().map_or(Ok(()), Err)?;
                    refused.insert(number, error);
                }
            }
            self.close()
        };
        let (archive, broken) = match pump() {
            Ok(archive) => (archive, None),
            Err(error) if error.is_bad_data() || error.kind() == ErrorKind::Io => {
                (self.salvage()?, Some(error))
            }
            Err(error) => return Err(error),
        };
        let (mut fates, mut is_listed) = (BTreeMap::new(), vec![false; self.passed.len()]);
        for entry in archive.entries() {
            let number = partner(&entry, &self.passed);
            number.iter().for_each(|&number| is_listed[number] = true);
            if number.map_or(selection.is_none(), is_selected) && self.accepts(&entry.name()) {
                let fate = number.ok_or_else(|| never_passed(&entry)).and_then(|number| {
                    let is_masked = entry.local_header()?.flags & flag::MASKED != 0;
                    if is_masked && !refused.contains_key(&number) {
                        self.hand_over_masked(&entry, take)?;
                    }
                    let passed = &self.passed[number];
                    passed.check(&entry)?;
                    match (refused.remove(&number), &passed.found) {
                        _ if entry.kind() == EntryKind::Directory => Ok(number),
                        (Some(error), _) => Err(entry.blame(error)),
                        (None, Some(_)) => Ok(number),
                        (None, None) => {
                            Err(entry.blame(Error::corrupt("it passed under another name")))
                        }
                    }
                });
                fates.insert(entry.index(), fate);
            }
        }
        let unlisted = self.passed.iter().zip(is_listed).enumerate().filter(|(_, (_, is))| !is);
        let warning = |(index, (passed, _)): (usize, (&super::Passed, bool))| EntryWarning {
            index,
            name: format!("the entry at offset {}", passed.position),
            message: "the directory does not list it, so it was left out".into(),
        };
        Ok(Drained { warnings: unlisted.map(warning).collect(), archive, fates, broken })
    }

    fn accepts(&self, name: &str) -> bool {
        self.filter.as_ref().is_none_or(|filter| filter(name))
    }

    /// Gives the current entry to `take`, unless the filter refuses it.
    fn hand_over(
        &mut self,
        on_progress: &mut Option<Box<OnProgress<'_>>>,
        take: &mut dyn FnMut(usize, &mut Pieces<'_>) -> Result<()>,
    ) -> Result<()> {
        let Some(current) = &self.current else { return Ok(()) };
        let (name, number) = (current.alone.entry(0)?.name().into_owned(), self.passed.len());
        let local = header_at(&self.kept, current.position);
        if local.fields.flags & flag::MASKED != 0 {
            return self.keep_masked();
        }
        // Beyond ASCII, only the directory settles how a name is spelt.
        if local.name.is_ascii() && !self.accepts(&name) {
            return self.tell(on_progress, &name);
        }
        take(number, &mut |out| {
            let count = self.read_contents(out)?;
            self.tell(on_progress, &name).map(|()| count)
        })
    }

    fn tell(&mut self, on_progress: &mut Option<Box<OnProgress<'_>>>, name: &str) -> Result<()> {
        let entries_done = self.passed.len() as u64;
        let (bytes_done, bytes_total) = (self.total, self.total);
        let progress = Progress {
            entries_done,
            entries_total: entries_done + 1,
            bytes_done,
            bytes_total,
            name,
        };
        if on_progress.as_mut().is_some_and(|callback| callback(&progress).is_break()) {
            let cancelled = Error::new(ErrorKind::Cancelled, "cancelled by the progress callback");
            return Err(self.broken.insert(cancelled).clone());
        }
        Ok(())
    }
}
