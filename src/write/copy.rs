//! Copying an entry from another archive, without decoding it.

use super::amend::{self, Headers};
use super::{EntryChanges, Sink, Writer, Zip64, conform};
use crate::format::header::{LocalHeader, flag};
use crate::read::Verbatim;
use crate::{Entry, EntryKind, Error, ErrorKind, Progress, Result};

impl<S: Sink> Writer<S> {
    /// Adds an entry of another archive, still compressed and encrypted, so no password is needed
    /// and the data is not checked. The writer's method and password do not apply.
    ///
    /// Both headers, the data and the descriptor keep every byte, except for the entry's offset
    /// and what `changes` asks for.
    ///
    /// ```
    /// use zipwright::{Archive, EntryChanges, WriteOptions, Writer};
    ///
    /// let old = Archive::open("c-tests/reference/pkzip-2.04c-password.zip")?;
    /// let mut writer = Writer::new(Vec::new(), WriteOptions::default())?;
    /// for entry in old.entries() {
    ///     writer.copy_entry(&entry, &EntryChanges::new().name(format!("old/{}", entry.name())))?;
    /// }
    /// writer.finish()?;
    /// # Ok::<(), zipwright::Error>(())
    /// ```
    pub fn copy_entry(&mut self, entry: &Entry<'_>, changes: &EntryChanges) -> Result<()> {
        match amend::new_name(entry, changes) {
            // PKZIP gives some directories a size, which is no reason to refuse them a new name.
            Some(name) if entry.kind() == EntryKind::Directory => self.admit(&name, 0)?,
            Some(name) => self.admit(&name, entry.size())?,
            None => self.admit(entry.raw_name(), 0)?,
        }
        let mut progress = Progress { entries_total: 1, ..Progress::default() };
        progress.bytes_total = entry.size();
        self.put_copy(entry, changes, &mut progress)
    }

    /// Copies an entry whatever its name is, and counts it in `progress`.
    pub(crate) fn put_copy(
        &mut self,
        entry: &Entry<'_>,
        changes: &EntryChanges,
        progress: &mut Progress<'_>,
    ) -> Result<()> {
        let (mut stored, headers) = self.prepare_copy(entry, changes)?;
        let (before, name) = (progress.bytes_done, entry.name());
        let mut copy = |writer: &mut Self| {
            let mut central = Vec::new();
            let zip64 = writer.options.profile.map_or(writer.options.zip64, |_| Zip64::Never);
            writer.assembler.output.write_local(|place, out| {
                central.clear();
                headers.local().write(out);
                let place = (place.disk, place.offset);
                amend::write_moved(entry, headers.central(), place, zip64, &mut central)
            })?;
            let mut copied = 0;
            stored.for_each_piece(|piece| {
                if copied > 0 {
                    progress.bytes_done = before.saturating_add(share(entry, copied));
                    writer.report(*progress, name.as_bytes())?;
                }
                copied += piece.len() as u64;
                writer.assembler.output.write(piece)
            })?;
            writer.assembler.output.write_with(|out| out.extend(&stored.descriptor))?;
            writer.assembler.directory.push_with(|out| out.extend(central));
            Ok(())
        };
        self.attempt(|writer| copy(writer).map_err(|error: Error| error.in_entry(&*name)))?;
        progress.entries_done += 1;
        progress.bytes_done = before.saturating_add(entry.size());
        self.report(*progress, name.as_bytes())
    }

    /// Refuses what copying `entry` would refuse, without writing anything.
    pub(crate) fn check_copy(&self, entry: &Entry<'_>, changes: &EntryChanges) -> Result<()> {
        self.prepare_copy(entry, changes).map(drop)
    }

    fn prepare_copy<'a>(
        &self,
        entry: &Entry<'a>,
        changes: &EntryChanges,
    ) -> Result<(Verbatim, Headers<'a>)> {
        let stored = Verbatim::open(entry).map_err(|error| entry.blame(error))?;
        let local = LocalHeader::parse(&stored.header).expect("the reader parsed this header");
        if (local.fields.flags & entry.flags()) & flag::MASKED != 0 {
            let cause = "its headers are hidden in an encrypted directory, so it cannot be copied";
            return Err(entry.blame(Error::new(ErrorKind::Unsupported, cause)));
        }
        let mut headers = Headers::new(entry, &local);
        headers.amend(changes, &self.options).map_err(|error| error.in_entry(entry.name()))?;
        conform::check_headers(self.options.profile, &headers.central(), &headers.local())
            .map_err(|error| error.in_entry(entry.name()))?;
        Ok((stored, headers))
    }
}

/// The part of an entry's size that `copied` of its stored bytes stand for.
fn share(entry: &Entry<'_>, copied: u64) -> u64 {
    (u128::from(entry.size()) * u128::from(copied) / u128::from(entry.compressed_size())) as u64
}
