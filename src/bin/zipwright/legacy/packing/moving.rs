//! Removing files once the archive on disk is known to hold them.

use std::fs;
use std::io::{self, Read};
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use zipwright::{Archive, Password, VerifyOptions};

use super::plan::Step;
use super::{Dialect, Found, Plan, verify};
use crate::legacy::stop::Ending;
use crate::legacy::{archives, placing};
use crate::terminal;

/// A file, and the index of its entry in the new archive.
pub struct Moved<'a> {
    pub file: &'a Found,
    pub index: usize,
    /// False for an entry that was kept, as it is not older than the file.
    pub is_written: bool,
}

/// As [`remove_sources`], for a plan that leaves the archive as it is.
pub fn remove_current(
    archive: &Path,
    password: Option<&Password>,
    plan: &Plan<'_>,
    dialect: &impl Dialect,
) -> Ending<bool> {
    let moved = Vec::from_iter(plan.0.iter().filter_map(|step| match *step {
        Step::Current(entry, file) => Some(Moved { file, index: entry.index(), is_written: false }),
        _ => None,
    }));
    Ok(moved.is_empty() || remove_sources(archive, password, &moved, dialect)?)
}

/// Verifies the entries, and then removes their files. False if one of those stays.
pub fn remove_sources(
    archive: &Path,
    password: Option<&Password>,
    moved: &[Moved<'_>],
    dialect: &impl Dialect,
) -> Ending<bool> {
    let archive = archives::open(archive, password)?;
    let chosen = VerifyOptions::new().select(moved.iter().map(|moved| moved.index));
    if !verify(Ok(archive.clone()), chosen) {
        return dialect.tested(false).map(|()| false);
    }
    placing::check_interrupt()?;
    // All are judged first, since a link that was followed may lead to another of the files.
    let verdicts = Vec::from_iter(moved.iter().map(|moved| is_held(&archive, moved)));
    let (mut folders, mut is_complete) = (Vec::new(), true);
    for (Moved { file, .. }, verdict) in moved.iter().zip(verdicts) {
        let Some(path) = &file.path else { continue };
        let removed = match verdict {
            _ if file.metadata.is_dir() => {
                folders.push(path);
                continue;
            }
            Ok(true) => fs::remove_file(path),
            Ok(false) => Err(io::Error::other("it differs from its entry")),
            Err(error) => Err(error),
        };
        if let Err(error) = removed {
            terminal::warning(format_args!("did not remove {}: {error}", path.display()));
            is_complete = false;
        }
    }
    // The deepest go first. One that still holds something stays, as it should.
    folders.sort();
    folders.into_iter().rev().for_each(|path| drop(fs::remove_dir(path)));
    Ok(is_complete)
}

/// Whether the file is still what was read, or else has the size and CRC of its entry.
fn is_held(archive: &Archive, &Moved { file, index, is_written }: &Moved<'_>) -> io::Result<bool> {
    let Some(path) = &file.path else { return Ok(false) };
    if is_written {
        let now =
            if file.metadata.is_symlink() { path.symlink_metadata() } else { path.metadata() }?;
        let state = |file: &fs::Metadata| (file.len(), file.mtime(), file.mtime_nsec());
        return Ok(file.is_file(&now) && state(&now) == state(&file.metadata));
    }
    let (mut contents, mut chunk) = (file.open()?.contents, [0; 16 * 1024]);
    let (mut sum, mut size) = (crc32fast::Hasher::new(), 0);
    while let count @ 1.. = contents.read(&mut chunk)? {
        sum.update(&chunk[..count]);
        size += count as u64;
    }
    let entry = archive.entry(index)?;
    Ok((sum.finalize(), size) == (entry.crc32(), entry.size()))
}
