//! Opening an archive whose directory is lost, cut off or damaged, by its local headers.

mod rebuild;
mod restore;
mod walk;

use super::volumes::open_file;
use super::{Archive, Entry, OpenOptions, VerifyOptions};
use crate::{EntryKind, Error, ErrorKind, Result, Source};
use rebuild::Rebuilt;
use std::path::Path;
use std::sync::Arc;

/// What recovery found out about one entry.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Verdict {
    /// It decodes, and matches the size and checksum that the archive gives.
    Sound,
    /// It is all there, but could not be checked: its password is not known, its method is not
    /// supported, or no checksum survives. The error says which.
    Unchecked(Error),
    /// It is cut off or fails its checks. Reading it gives what can be decoded, and then an error.
    Damaged(Error),
}

impl Verdict {
    /// Why the entry is not sound.
    pub fn error(&self) -> Option<&Error> {
        match self {
            Self::Sound => None,
            Self::Unchecked(error) | Self::Damaged(error) => Some(error),
        }
    }
}

/// What could be found of a damaged archive.
///
/// ```no_run
/// let recovery = zipwright::OpenOptions::new().recover("half.zip")?;
/// let intact = recovery.intact().map(|entry| entry.index());
/// recovery.archive().extract("out", zipwright::ExtractOptions::new().select(intact))?.into_result()?;
/// # Ok::<(), zipwright::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Recovery {
    archive: Archive,
    verdicts: Vec<Verdict>,
    lost: Vec<String>,
}

impl Recovery {
    /// Every entry that was found, damaged or not, in the order of the file.
    pub fn archive(&self) -> &Archive {
        &self.archive
    }

    /// The verdict on each entry of [`archive`](Self::archive), by index.
    pub fn verdicts(&self) -> &[Verdict] {
        &self.verdicts
    }

    /// The entries that are not known to be damaged.
    pub fn intact(&self) -> impl Iterator<Item = Entry<'_>> {
        let judged = self.archive.entries().zip(&self.verdicts);
        judged.filter(|(_, verdict)| !matches!(verdict, Verdict::Damaged(_))).map(|pair| pair.0)
    }

    /// The names in what is left of the directory whose entries were not found.
    pub fn lost(&self) -> &[String] {
        &self.lost
    }
}

impl OpenOptions {
    /// Scans the file at `path` for entries, and decodes each to judge it. Whatever survives of
    /// the directory adds modes, links and comments. The file is not changed.
    ///
    /// It takes time linear in the size of the file. [`strict`](Self::strict) does not apply.
    pub fn recover(&self, path: impl AsRef<Path>) -> Result<Recovery> {
        self.recover_source(open_file(path.as_ref())?)
    }

    /// As [`recover`](Self::recover), for a buffer or any other [`Source`].
    pub fn recover_source(&self, source: impl Source) -> Result<Recovery> {
        self.recover_with(source, VerifyOptions::new().threads(1))
    }

    /// As [`recover_source`](Self::recover_source), with the threads and the progress callback of
    /// `checking`. Its selection plays no part.
    pub fn recover_with(
        &self,
        source: impl Source,
        checking: VerifyOptions<'_>,
    ) -> Result<Recovery> {
        let source: Arc<dyn Source> = Arc::new(source);
        let mut remains = walk::walk(&source, &self.limits)?;
        if remains.entries.is_empty() && remains.centrals.is_empty() && remains.comment.is_none() {
            return Err(Error::new(ErrorKind::NotZip, "no entry of a ZIP archive was found"));
        }
        rebuild::add_headless(&source, &mut remains)?;
        let Rebuilt { archive, mut verdicts, lost } = rebuild::rebuild(source, &remains, self)?;
        let whole = (0..archive.len()).filter(|&i| !matches!(verdicts[i], Verdict::Damaged(_)));
        for failure in archive.verify(checking.select(whole))?.failures {
            verdicts[failure.index] = match failure.error.kind() {
                ErrorKind::Io | ErrorKind::OutOfMemory => return Err(failure.error),
                ErrorKind::Overlap => Verdict::Damaged(failure.error),
                _ if failure.error.is_bad_data() => Verdict::Damaged(failure.error),
                _ => Verdict::Unchecked(failure.error),
            };
        }
        // Verifying opens no directory, and stops early at what it cannot decode.
        for (entry, verdict) in archive.entries().zip(&mut verdicts) {
            let is_unopened = entry.kind() == EntryKind::Directory || verdict.error().is_some();
            if is_unopened
                && !matches!(verdict, Verdict::Damaged(_))
                && let Err(error) = entry.raw_reader()
            {
                *verdict = Verdict::Damaged(error);
            }
        }
        Ok(Recovery { archive, verdicts, lost })
    }
}
