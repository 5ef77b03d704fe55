//! Appending to an archive in its own file, and undoing that after a failure or a crash.
//!
//! The old directory goes to a journal, which is synced before the archive is touched. The new
//! entries are synced before their directory is written, so a file that ends in a whole directory
//! is a whole archive, and any other is rolled back.

use super::Editor;
use super::origin::lock;
use crate::source::journal::Journal;
use crate::{Error, ErrorKind, FileSink, Limits, OpenOptions, Result, Writer};
use std::fs::{self, File};
use std::io::{self, Seek, SeekFrom, Write};
use std::os::unix::fs::{FileExt, MetadataExt, OpenOptionsExt};
use std::path::Path;

impl Editor {
    /// Commits by writing only the new entries and the directory, in the archive's own file.
    ///
    /// Entries can have been added and the archive's comment set; any other change is refused as
    /// [`ErrorKind::Unsupported`]. A failure puts the old archive back. After a crash, a journal
    /// remains beside the archive. This library reads the old archive through it, and
    /// [`roll_back`] or the next editor mends the file for other tools.
    pub fn commit_in_place(mut self) -> Result<()> {
        if let Some(first) =
            self.plan.first_touched.and_then(|index| self.archive.entry(index).ok())
        {
            let cause = "an append in place cannot replace, change or delete an entry";
            return Err(Error::new(ErrorKind::Unsupported, cause).in_entry(first.name()));
        }
        let Some(origin) = self.origin_to_change()? else { return Ok(()) };
        let (path, mut file) = (&origin.path, origin.claim()?);
        let offset = self.archive.append_offset();
        let tail = self.tail()?;
        let journal = Journal::of(&file, offset, tail.len() as u64)?;
        save(&journal, path, &file).map_err(|error| journal_failure("write", path, error))?;

        let mut append = || {
            let failure = |error| Error::io("cannot write the archive", error);
            file.set_len(offset)
                .and_then(|()| file.seek(SeekFrom::Start(offset)))
                .map_err(failure)?;
            let sink = FileSink::new(file.try_clone().map_err(failure)?)?;
            let mut writer = Writer::append(&self.archive, sink, self.rehearsal.options.clone())?;
            writer.tail.clone_from(&tail);
            self.write_items(self.archive.len(), &mut writer)?;
            writer.flush().and_then(|()| file.sync_data()).map_err(failure)?;
            writer.finish()?;
            file.sync_data().map_err(failure)
        };
        let result = append();
        // If the old directory cannot be put back now, its journal stays for a later try.
        if result.is_ok() || restore(&journal, &file).is_ok() {
            let _ = fs::remove_file(Journal::path_for(path));
        }
        result
    }
}

/// Undoes an [append in place](Editor::commit_in_place) that a crash cut short, and removes its
/// journal. Says whether there was anything to undo.
pub fn roll_back(path: impl AsRef<Path>) -> Result<bool> {
    let (path, file) = lock(path.as_ref())?;
    recover(&path, &file)
}

/// As [`roll_back`], for a file that is locked already.
pub(super) fn recover(path: &Path, file: &File) -> Result<bool> {
    let found = Journal::find(path, file).map_err(|error| journal_failure("read", path, error))?;
    let is_cut_short = match found {
        Some(journal) if !is_whole(file, &journal)? => {
            restore(&journal, file)
                .map_err(|error| Error::io("cannot roll the archive back", error))?;
            true
        }
        _ => false,
    };
    let _ = fs::remove_file(Journal::path_for(path));
    Ok(is_cut_short)
}

/// Whether the file ends in an archive of its own, and not in one that was being added to it.
fn is_whole(file: &File, journal: &Journal) -> Result<bool> {
    let limits = Limits { entries: u64::MAX, ..Limits::default() };
    let archive = match OpenOptions::new().limits(limits).open_source(file.try_clone()?) {
        Ok(archive) => archive,
        Err(error) if error.kind() == ErrorKind::Io => return Err(error),
        Err(_) => return Ok(false),
    };
    let (layout, offset) = (&archive.0.layout, journal.offset);
    let end =
        (layout.comment_start() + u64::from(layout.comment_len)).saturating_add(journal.tail_len);
    Ok(end <= archive.0.storage.end()
        && layout.end_record >= offset
        && layout.shift <= offset as i64)
}

fn save(journal: &Journal, path: &Path, archive: &File) -> io::Result<()> {
    let (place, mode) = (Journal::path_for(path), archive.metadata()?.mode() & 0o666);
    let mut file = File::options().write(true).create_new(true).mode(mode).open(&place)?;
    let saved = file.write_all(&journal.to_bytes()).and_then(|()| file.sync_all());
    saved.inspect_err(|_| drop(fs::remove_file(&place)))?;
    // Not every folder can be opened or synced, and then the file's own sync is all there is.
    let _ = path.parent().map(|folder| File::open(folder)?.sync_all());
    Ok(())
}

fn restore(journal: &Journal, file: &File) -> io::Result<()> {
    file.set_len(journal.offset)?;
    file.write_all_at(&journal.rest, journal.offset)?;
    file.sync_data()
}

fn journal_failure(verb: &str, path: &Path, error: io::Error) -> Error {
    Error::io(format_args!("cannot {verb} {}", Journal::path_for(path).display()), error)
}
