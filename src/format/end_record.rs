//! The records that close an archive, and the two that frame its directory.

use super::bytes::{Cursor, Put};

/// Opens the archive extra data record, in front of the first central header.
pub(crate) const ARCHIVE_EXTRA_SIGNATURE: &[u8; 4] = b"PK\x06\x08";
/// Opens the digital signature record, after the last central header.
pub(crate) const DIGITAL_SIGNATURE: &[u8; 4] = b"PK\x05\x05";
/// Opens the first volume of a split archive.
pub(crate) const SPLIT_MARKER: &[u8; 4] = b"PK\x07\x08";
/// Opens an archive that was meant to be split, and fitted one volume.
pub(crate) const UNSPLIT_MARKER: &[u8; 4] = b"PK00";

/// The end of central directory record, without the comment that follows it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct EndRecord {
    pub disk: u16,
    pub directory_disk: u16,
    pub entries_on_disk: u16,
    pub entries: u16,
    pub directory_size: u32,
    pub directory_offset: u32,
    pub comment_len: u16,
}

impl EndRecord {
    pub const SIGNATURE: &'static [u8; 4] = b"PK\x05\x06";
    pub const LEN: usize = 22;

    pub fn parse(bytes: &[u8]) -> Option<Self> {
        let mut at = Cursor(bytes);
        at.signature(Self::SIGNATURE)?;
        Some(Self {
            disk: at.u16()?,
            directory_disk: at.u16()?,
            entries_on_disk: at.u16()?,
            entries: at.u16()?,
            directory_size: at.u32()?,
            directory_offset: at.u32()?,
            comment_len: at.u16()?,
        })
    }

    pub fn write(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(Self::SIGNATURE);
        out.put_u16(self.disk);
        out.put_u16(self.directory_disk);
        out.put_u16(self.entries_on_disk);
        out.put_u16(self.entries);
        out.put_u32(self.directory_size);
        out.put_u32(self.directory_offset);
        out.put_u16(self.comment_len);
    }
}

/// The Zip64 end of central directory locator, which stands just before the end record.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Zip64Locator {
    pub record_disk: u32,
    pub record_offset: u64,
    pub disks: u32,
}

impl Zip64Locator {
    pub const SIGNATURE: &'static [u8; 4] = b"PK\x06\x07";
    pub const LEN: usize = 20;

    pub fn parse(bytes: &[u8]) -> Option<Self> {
        let mut at = Cursor(bytes);
        at.signature(Self::SIGNATURE)?;
        Some(Self { record_disk: at.u32()?, record_offset: at.u64()?, disks: at.u32()? })
    }

    pub fn write(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(Self::SIGNATURE);
        out.put_u32(self.record_disk);
        out.put_u64(self.record_offset);
        out.put_u32(self.disks);
    }
}

/// The Zip64 end of central directory record, without its extensible data.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Zip64EndRecord {
    /// The length of what follows these fixed fields. Version 2 of the record keeps its fields there.
    pub extensible_len: u64,
    pub version_made_by: u16,
    pub version_needed: u16,
    pub disk: u32,
    pub directory_disk: u32,
    pub entries_on_disk: u64,
    pub entries: u64,
    pub directory_size: u64,
    pub directory_offset: u64,
}

impl Zip64EndRecord {
    pub const SIGNATURE: &'static [u8; 4] = b"PK\x06\x06";
    pub const LEN: usize = 56;
    /// The stored length leaves out the signature and itself.
    const COUNTED_LEN: u64 = Self::LEN as u64 - 12;

    pub fn parse(bytes: &[u8]) -> Option<Self> {
        let mut at = Cursor(bytes);
        at.signature(Self::SIGNATURE)?;
        Some(Self {
            extensible_len: at.u64()?.saturating_sub(Self::COUNTED_LEN),
            version_made_by: at.u16()?,
            version_needed: at.u16()?,
            disk: at.u32()?,
            directory_disk: at.u32()?,
            entries_on_disk: at.u64()?,
            entries: at.u64()?,
            directory_size: at.u64()?,
            directory_offset: at.u64()?,
        })
    }

    pub fn write(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(Self::SIGNATURE);
        out.put_u64(Self::COUNTED_LEN + self.extensible_len);
        out.put_u16(self.version_made_by);
        out.put_u16(self.version_needed);
        out.put_u32(self.disk);
        out.put_u32(self.directory_disk);
        out.put_u64(self.entries_on_disk);
        out.put_u64(self.entries);
        out.put_u64(self.directory_size);
        out.put_u64(self.directory_offset);
    }
}

impl From<EndRecord> for Zip64EndRecord {
    fn from(end: EndRecord) -> Self {
        Self {
            disk: end.disk.into(),
            directory_disk: end.directory_disk.into(),
            entries_on_disk: end.entries_on_disk.into(),
            entries: end.entries.into(),
            directory_size: end.directory_size.into(),
            directory_offset: end.directory_offset.into(),
            ..Self::default()
        }
    }
}
