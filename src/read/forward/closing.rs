//! The end of forward reading: opening the directory, and holding it against what has passed.

use super::{ForwardReader, Passed, header_at};
use crate::format::header::flag;
use crate::read::scan::{Listing, central_from, sums_of};
use crate::{Archive, Entry, EntryKind, Error, ErrorKind, LocalInfo, Result};
use std::io::Read;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

impl<R: Read> ForwardReader<R> {
    /// Opens what was kept just as a file is opened, so every oddity of a trailer is tolerated.
    pub(super) fn close(&mut self) -> Result<Archive> {
        if let Some(closed) = &self.closed {
            return closed.clone();
        }
        let len = self.input.raw.feed.position();
        self.kept.extend_to(len);
        let kept = Arc::new(std::mem::take(&mut self.kept));
        let opened = self.options.open_source(kept.clone()).map_err(|error| match error.kind() {
            ErrorKind::NotZip if !self.passed.is_empty() => {
                Error::truncated("the archive is cut off: its directory is missing")
            }
            _ => error,
        });
        let closed = opened.inspect(|archive| archive.0.data_is_gone.store(true, Relaxed));
        // After a failure, the local headers are all that is known of the entries.
        self.kept = Arc::into_inner(kept).unwrap_or_default();
        self.closed.insert(closed).clone()
    }

    /// An archive of the entries that were read and found sound, by their local headers.
    pub(super) fn salvage(&mut self) -> Result<Archive> {
        let (mut listing, mut kept) = (Listing::default(), std::mem::take(&mut self.kept));
        for passed in
            self.passed.iter().filter(|passed| !kept.piece_from(passed.position).is_empty())
        {
            if let (Some(Ok(sums)), Some(_)) = (&passed.found, passed.stated) {
                listing.push(
                    &central_from(&header_at(&kept, passed.position)),
                    *sums,
                    passed.position,
                );
            }
        }
        kept.extend_to(self.input.raw.feed.position());
        listing.open(kept, &[], &self.options)
    }
}

/// The index of the entry that passed where the directory puts `entry`.
pub(super) fn partner(entry: &Entry<'_>, passed: &[Passed]) -> Option<usize> {
    passed.binary_search_by_key(&entry.position(), |passed| passed.position).ok()
}

impl Passed {
    /// Fails if the directory's `entry` describes other contents than those that passed.
    pub fn check(&self, entry: &Entry<'_>) -> Result<()> {
        let local = entry.local_header()?;
        if entry.kind() == EntryKind::Directory {
            return Ok(());
        }
        let listed = sums_of(entry.crc32(), entry.extent());
        let is_other = match &self.found {
            Some(Ok(found)) => {
                return found.check(&listed, entry.coding().has_crc).map_err(|e| entry.blame(e));
            }
            Some(Err(_)) => false,
            None if local.flags & flag::MASKED != 0 => false,
            None => {
                self.len as u32 != listed.compressed_size as u32
                    || local.method != entry.header.fields.method
            }
        };
        if is_other {
            return Err(
                entry.blame(Error::corrupt("the directory describes other data than passed"))
            );
        }
        Ok(())
    }

    pub fn unlisted(&self) -> Error {
        Error::corrupt("an entry passed that the directory does not list").at(self.position)
    }
}

pub(super) fn never_passed(entry: &Entry<'_>) -> Error {
    entry.blame(Error::corrupt("the directory lists it, but it did not pass"))
}

/// Fails unless the entries that the caller was given are the directory's, by name as well.
pub(super) fn check_shown(archive: &Archive, passed: &[Passed]) -> Result<()> {
    if !passed.iter().any(|passed| passed.is_shown) {
        return Ok(());
    }
    let mut is_listed = vec![false; passed.len()];
    for entry in archive.entries() {
        let index = partner(&entry, passed).ok_or_else(|| never_passed(&entry))?;
        is_listed[index] = true;
        if passed[index].is_shown {
            passed[index].check(&entry)?;
            check_name(&entry)?;
        }
    }
    match passed.iter().zip(is_listed).find(|(passed, is_listed)| passed.is_shown && !is_listed) {
        Some((passed, _)) => Err(passed.unlisted()),
        None => Ok(()),
    }
}

/// Producers write the two names in different code pages, or with different slashes. Anything
/// more could show one name to a filter and another to whoever extracts.
fn check_name(entry: &Entry<'_>) -> Result<()> {
    let LocalInfo { raw_name: local, flags, .. } = entry.local_header()?;
    let outline = |name: &[u8]| {
        let ascii = name.iter().filter(|byte| byte.is_ascii());
        (
            name.is_ascii(),
            Vec::from_iter(ascii.map(|&byte| if byte == b'\\' { b'/' } else { byte })),
        )
    };
    if flags & flag::MASKED != 0 || outline(&local) == outline(entry.raw_name()) {
        return Ok(());
    }
    let cause = format!("it passed under the name {}", String::from_utf8_lossy(&local));
    Err(entry.blame(Error::new(ErrorKind::Ambiguous, cause)))
}
