//! The central directory as it grows, and the records that close the archive.

use super::name::without_slash;
use super::output::Output;
use super::record::{self, Record};
use super::{Sink, Zip64};
use crate::Result;
use crate::format::end_record::ARCHIVE_EXTRA_SIGNATURE;
use crate::format::end_record::{EndRecord, Zip64EndRecord, Zip64Locator};
use crate::format::header::{CentralHeader, MARKER_16, MARKER_32};
use hashbrown::HashTable;
use std::hash::{BuildHasher, RandomState};

/// The headers are kept as their final bytes, so an entry costs its header and one table slot.
#[derive(Default)]
pub(super) struct Directory {
    headers: Vec<u8>,
    /// Where each header starts, by name.
    starts: HashTable<usize>,
    hasher: RandomState,
    /// Where the latest header starts.
    last: usize,
    pub entries: u64,
}

fn name_at(headers: &[u8], start: usize) -> &[u8] {
    CentralHeader::parse(&headers[start..]).map_or(&[], |header| without_slash(header.name))
}

impl Directory {
    pub fn contains(&self, name: &[u8]) -> bool {
        let name = without_slash(name);
        let is_named = |&start: &usize| name_at(&self.headers, start) == name;
        self.entries > 0 && self.starts.find(self.hasher.hash_one(name), is_named).is_some()
    }

    pub fn last(&self) -> Option<CentralHeader<'_>> {
        CentralHeader::parse(&self.headers[self.last..])
    }

    /// Puts an archive extra data record in front of the first header, unless `blocks` is empty.
    pub fn start_with_extra(&mut self, blocks: &[u8]) {
        if !blocks.is_empty() {
            let len = (blocks.len() as u32).to_le_bytes();
            self.headers = [&ARCHIVE_EXTRA_SIGNATURE[..], &len, blocks].concat();
        }
    }

    pub fn push(&mut self, record: &Record) {
        self.push_with(|out| record.write_central(out));
    }

    /// Lets `fill` append one central header.
    pub fn push_with(&mut self, fill: impl FnOnce(&mut Vec<u8>)) {
        let start = self.headers.len();
        fill(&mut self.headers);
        self.last = start;
        self.entries += 1;
        let name = |start: &usize| name_at(&self.headers, *start);
        let hash = |start: &usize| self.hasher.hash_one(name(start));
        self.starts.entry(hash(&start), |other| name(other) == name(&start), hash).or_insert(start);
    }

    /// Writes the directory and the end records.
    pub fn write(&self, comment: &[u8], zip64: Zip64, out: &mut Output<impl Sink>) -> Result<()> {
        let (offset, size) = (out.position(), self.headers.len() as u64);
        let entries = self.entries.try_into().unwrap_or(MARKER_16);
        let needed = entries == MARKER_16 || record::is_wide(size) || record::is_wide(offset);
        if needed && zip64 == Zip64::Never {
            let what = if entries == MARKER_16 { "65,535 entries or more" } else { "over 4 GiB" };
            return Err(record::zip64_refused(&format!("an archive of {what}")));
        }
        out.write(&self.headers)?;
        out.write_with(|out| {
            // Readers know an empty archive by the end record at its very start.
            if needed || (zip64 == Zip64::Always && entries > 0) {
                self.write_zip64_end(offset, out);
            }
            let end = EndRecord {
                entries_on_disk: entries,
                entries,
                directory_size: size.try_into().unwrap_or(MARKER_32),
                directory_offset: offset.try_into().unwrap_or(MARKER_32),
                comment_len: comment.len() as u16,
                ..EndRecord::default()
            };
            end.write(out);
            out.extend_from_slice(comment);
        })
    }

    fn write_zip64_end(&self, directory_offset: u64, out: &mut Vec<u8>) {
        let directory_size = self.headers.len() as u64;
        let end = Zip64EndRecord {
            version_made_by: record::MADE_BY,
            version_needed: record::ZIP64_VERSION,
            entries_on_disk: self.entries,
            entries: self.entries,
            directory_size,
            directory_offset,
            ..Zip64EndRecord::default()
        };
        end.write(out);
        let record_offset = directory_offset + directory_size;
        Zip64Locator { record_disk: 0, record_offset, disks: 1 }.write(out);
    }
}
