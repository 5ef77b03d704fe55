//! An entry's local header, for callers that want more than the directory has.

use super::Entry;
use super::span::Span;
use crate::{DosTime, Metadata, Method, Result};

/// The local header of an entry, as stored.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LocalInfo {
    /// Where the entry's data starts, counted from the start of the file, or of the header's volume.
    pub data_offset: u64,
    /// The "version needed to extract" field.
    pub version_needed: u16,
    /// The general-purpose flags.
    pub flags: u16,
    /// The method field, which is 99 for WinZip AES.
    pub method: Method,
    /// The date and time fields.
    pub dos_time: DosTime,
    /// The CRC-32. Like the sizes, it is usually 0 when a descriptor follows the data.
    pub crc32: u32,
    /// The size in the archive, with Zip64 applied.
    pub compressed_size: u64,
    /// The uncompressed size, with Zip64 applied.
    pub size: u64,
    /// The name.
    pub raw_name: Vec<u8>,
    /// The extra area.
    pub extra: Vec<u8>,
    /// Times and owners, from the extra fields of both headers.
    pub metadata: Metadata,
}

impl LocalInfo {
    pub(super) fn read(entry: &Entry<'_>) -> Result<Self> {
        let (_, info) = Span::at_header(entry, false, |header| {
            let (fields, extent) = (header.fields, header.extent());
            Self {
                data_offset: entry.header_offset() + header.len() as u64,
                version_needed: fields.version_needed,
                flags: fields.flags,
                method: fields.method,
                dos_time: fields.modified,
                crc32: fields.crc32,
                compressed_size: extent.compressed_size,
                size: extent.size,
                raw_name: header.name.to_vec(),
                extra: header.extra.to_vec(),
                metadata: entry.metadata_with(header.extra),
            }
        })?;
        Ok(info)
    }
}
