//! A directory made up for entries that were found without one, so that they form an [`Archive`].

use crate::format::bytes::Put;
use crate::format::descriptor::Descriptor;
use crate::format::end_record::{EndRecord, Zip64EndRecord};
use crate::format::extra::{self, id};
use crate::format::header::{CentralHeader, Extent, LocalHeader, MARKER_32};
use crate::read::locate::Layout;
use crate::source::{Patched, Storage};
use crate::{Archive, OpenOptions, Result};

pub(crate) fn sums_of(crc32: u32, extent: Extent) -> Descriptor {
    Descriptor { crc32, compressed_size: extent.compressed_size, size: extent.size }
}

/// All that a local header can say of the central one.
pub(crate) fn central_from<'a>(local: &LocalHeader<'a>) -> CentralHeader<'a> {
    // Readers take the names of a DOS host for code page 437, and other names as they are.
    let is_utf8 = !local.name.is_ascii() && str::from_utf8(local.name).is_ok();
    let host = if is_utf8 { crate::format::attributes::host::UNIX } else { 0 };
    CentralHeader {
        version_made_by: u16::from(host) << 8 | (local.fields.version_needed & 0xff).max(20),
        fields: local.fields,
        name: local.name,
        extra: local.extra,
        ..CentralHeader::default()
    }
}

#[derive(Default)]
pub(crate) struct Listing {
    headers: Vec<u8>,
    count: u64,
}

impl Listing {
    /// Adds `header` with these sums, for the local header at `position`.
    pub fn push(&mut self, header: &CentralHeader<'_>, sums: Descriptor, position: u64) {
        let mut wide = Vec::new();
        let [size, compressed_size, offset] =
            [sums.size, sums.compressed_size, position].map(|n| {
                u32::try_from(n).ok().filter(|&n| n != MARKER_32).unwrap_or_else(|| {
                    wide.put_u64(n);
                    MARKER_32
                })
            });
        let mut area = Vec::new();
        if !wide.is_empty() {
            extra::put(&mut area, id::ZIP64, &wide);
        }
        for (id, data) in extra::blocks(header.extra) {
            if id != id::ZIP64 && area.len() + 4 + data.len() <= u16::MAX.into() {
                extra::put(&mut area, id, data);
            }
        }
        let mut header = CentralHeader { disk: 0, offset, extra: &area, ..*header };
        header.fields.crc32 = sums.crc32;
        (header.fields.size, header.fields.compressed_size) = (size, compressed_size);
        header.write(&mut self.headers);
        self.count += 1;
    }

    /// Opens `body` with this directory after it.
    pub fn open(self, mut body: Patched, comment: &[u8], options: &OpenOptions) -> Result<Archive> {
        let (directory, directory_size) = (body.len(), self.headers.len() as u64);
        let trailer = directory + directory_size;
        body.put(directory, &self.headers)?;
        body.put(trailer + EndRecord::LEN as u64, comment)?;
        let layout = Layout {
            totals: Zip64EndRecord {
                entries: self.count,
                entries_on_disk: self.count,
                directory_size,
                directory_offset: directory,
                ..Zip64EndRecord::default()
            },
            zip64: trailer > u32::MAX.into() || self.count > u16::MAX.into(),
            trailer,
            end_record: trailer,
            comment_len: comment.len() as u16,
            directory,
            confirmed: true,
            ..Layout::default()
        };
        Archive::read(Storage::new(Box::new(body))?, layout, &options.clone().strict(false))
    }
}
