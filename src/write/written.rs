//! What the writer has recorded of an entry, for callers that keep a directory of their own.

use super::{Sink, Writer};
use crate::{DosTime, Method};

/// A completed entry, as its central header describes it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct WrittenEntry<'a> {
    /// The name as stored.
    pub raw_name: &'a [u8],
    /// The offset of the local header, as the directory states it.
    pub header_offset: u64,
    /// The CRC-32 of the contents, or 0 where WinZip AES leaves it out.
    pub crc32: u32,
    /// The uncompressed size.
    pub size: u64,
    /// The size in the archive, with any encryption header.
    pub compressed_size: u64,
    /// The method field, which is 99 for WinZip AES.
    pub method: Method,
    /// The general-purpose flags.
    pub flags: u16,
    /// The "version needed to extract" field.
    pub version_needed: u16,
    /// The date and time fields.
    pub dos_time: DosTime,
    /// The extra area of the central header.
    pub central_extra: &'a [u8],
}

impl<S: Sink> Writer<S> {
    /// The entry that was completed last, if there is one.
    pub fn last_entry(&self) -> Option<WrittenEntry<'_>> {
        let header = self.assembler.directory.last()?;
        let (fields, extent) = (header.fields, header.extent());
        Some(WrittenEntry {
            raw_name: header.name,
            header_offset: extent.offset,
            crc32: fields.crc32,
            size: extent.size,
            compressed_size: extent.compressed_size,
            method: fields.method,
            flags: fields.flags,
            version_needed: fields.version_needed,
            dos_time: fields.modified,
            central_extra: header.extra,
        })
    }

    /// The offset of the next byte. Between entries, the next header or the directory starts there.
    pub fn offset(&self) -> u64 {
        self.assembler.output.position()
    }
}
