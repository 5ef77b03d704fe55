//! Writes the central directory and the records that close the archive.

use super::directory::Directory;
use super::output::{Output, Place};
use super::record::{self, is_wide};
use super::{Sink, Zip64, name};
use crate::format::end_record::{EndRecord, Zip64EndRecord, Zip64Locator};
use crate::format::header::{CentralHeader, MARKER_16, MARKER_32};
use crate::{Profile, Result};

/// A directory that is ready to be written.
pub(super) struct Closing<'a> {
    pub directory: &'a Directory,
    pub comment: &'a [u8],
    pub zip64: Zip64,
    pub profile: Option<Profile>,
}

impl Closing<'_> {
    pub fn write(&self, out: &mut Output<impl Sink>) -> Result<()> {
        let (mut start, on_last_volume) = self.write_headers(out)?;
        let has_zip64 = self.needs_zip64(start)?;
        let zip64_len = if has_zip64 { Zip64EndRecord::LEN + Zip64Locator::LEN } else { 0 };
        let moved_on = out.make_room(zip64_len + EndRecord::LEN + self.comment.len())?;
        let here = out.place();
        if self.directory.entries == 0 {
            start = here;
        }
        let totals = Zip64EndRecord {
            version_made_by: record::MADE_BY,
            version_needed: record::ZIP64_VERSION,
            disk: here.disk.into(),
            directory_disk: start.disk.into(),
            entries_on_disk: if moved_on { 0 } else { on_last_volume },
            entries: self.directory.entries,
            directory_size: self.directory.headers.len() as u64,
            directory_offset: start.offset,
            ..Zip64EndRecord::default()
        };
        out.write_with(|out| {
            if has_zip64 {
                totals.write(out);
                let (record_disk, record_offset) = (totals.disk, here.offset);
                Zip64Locator { record_disk, record_offset, disks: totals.disk + 1 }.write(out);
            }
            narrow(&totals, self.comment).write(out);
            out.extend_from_slice(self.comment);
        })
    }

    /// Gives the place of the first header, and the number of headers on the last volume.
    fn write_headers(&self, out: &mut Output<impl Sink>) -> Result<(Place, u64)> {
        if !out.is_split() {
            let start = out.place();
            return out.write(&self.directory.headers).map(|()| (start, self.directory.entries));
        }
        let (mut rest, mut start, mut on_volume) = (&self.directory.headers[..], None, 0);
        while let Some(header) = CentralHeader::parse(rest) {
            let moved_on = out.make_room(header.len()).map_err(|e| name::blame(e, header.name))?;
            on_volume = if moved_on { 1 } else { on_volume + 1 };
            start.get_or_insert(out.place());
            out.write(&rest[..header.len()])?;
            rest = &rest[header.len()..];
        }
        Ok((start.unwrap_or_default(), on_volume))
    }

    fn needs_zip64(&self, start: Place) -> Result<bool> {
        let is_crowded = self.directory.entries >= MARKER_16.into();
        if !is_crowded && !is_wide(self.directory.headers.len() as u64) && !is_wide(start.offset) {
            // Readers know an empty archive by the end record at its very start.
            return Ok(self.zip64 == Zip64::Always && self.directory.entries > 0);
        }
        if self.zip64 == Zip64::Never || self.profile.is_some() {
            let what = if is_crowded { "65,535 entries or more" } else { "over 4 GiB" };
            return Err(record::zip64_refused(&format!("an archive of {what}"), self.profile));
        }
        Ok(true)
    }
}

fn narrow(totals: &Zip64EndRecord, comment: &[u8]) -> EndRecord {
    EndRecord {
        disk: totals.disk as u16,
        directory_disk: totals.directory_disk as u16,
        entries_on_disk: totals.entries_on_disk.try_into().unwrap_or(MARKER_16),
        entries: totals.entries.try_into().unwrap_or(MARKER_16),
        directory_size: totals.directory_size.try_into().unwrap_or(MARKER_32),
        directory_offset: totals.directory_offset.try_into().unwrap_or(MARKER_32),
        comment_len: comment.len() as u16,
    }
}
