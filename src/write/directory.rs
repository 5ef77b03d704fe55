//! The central directory as it grows.

use super::record::Record;
use super::revise::Revisions;
use crate::Profile;
use crate::format::end_record::ARCHIVE_EXTRA_SIGNATURE;
use crate::format::header::CentralHeader;
use crate::format::path_set::PathSet;

/// The headers are kept as their final bytes, so an entry costs its header and one table slot.
#[derive(Default)]
pub(super) struct Directory {
    pub headers: Vec<u8>,
    pub paths: PathSet,
    pub revisions: Revisions,
    /// Where the first header starts.
    pub first: usize,
    /// Where the latest header starts.
    last: usize,
    pub entries: u64,
}

impl Directory {
    pub fn new(profile: Option<Profile>) -> Self {
        Self { paths: PathSet::new(profile), ..Self::default() }
    }

    pub fn last(&self) -> Option<CentralHeader<'_>> {
        CentralHeader::parse(&self.headers[self.last..])
    }

    /// Puts an archive extra data record in front of the first header, unless `blocks` is empty.
    pub fn start_with_extra(&mut self, blocks: &[u8]) {
        if !blocks.is_empty() {
            let len = (blocks.len() as u32).to_le_bytes();
            self.headers = [&ARCHIVE_EXTRA_SIGNATURE[..], &len, blocks].concat();
            self.first = self.headers.len();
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
        if let Some(header) = CentralHeader::parse(&self.headers[start..]) {
            self.paths.insert(header.name);
        }
    }
}
