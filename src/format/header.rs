//! The local and the central header of an entry.
//!
//! These are the records as stored: a size or offset may be the Zip64 marker. The writers expect
//! each variable field to fit its 16-bit length, which the caller checks.

use super::bytes::{Cursor, Put};
use super::{DosTime, Method, extra};

/// Stands in a 32-bit field whose value is in a Zip64 record.
pub(crate) const MARKER_32: u32 = u32::MAX;
/// Stands in a 16-bit field whose value is in a Zip64 record.
pub(crate) const MARKER_16: u16 = u16::MAX;

/// The general-purpose flag bits.
pub(crate) mod flag {
    pub const ENCRYPTED: u16 = 1;
    pub const DESCRIPTOR: u16 = 1 << 3;
    pub const PATCH: u16 = 1 << 5;
    pub const STRONG: u16 = 1 << 6;
    pub const UTF8: u16 = 1 << 11;
    /// The directory is encrypted, and the local header holds false values.
    pub const MASKED: u16 = 1 << 13;
}

/// The run of fields that both headers have.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Fields {
    pub version_needed: u16,
    pub flags: u16,
    pub method: Method,
    pub modified: DosTime,
    pub crc32: u32,
    pub compressed_size: u32,
    pub size: u32,
}

impl Fields {
    #[inline(always)]
    fn parse(at: &mut Cursor<'_>) -> Option<Self> {
        Some(Self {
            version_needed: at.u16()?,
            flags: at.u16()?,
            method: Method(at.u16()?),
            modified: DosTime { time: at.u16()?, date: at.u16()? },
            crc32: at.u32()?,
            compressed_size: at.u32()?,
            size: at.u32()?,
        })
    }

    fn write(&self, out: &mut Vec<u8>) {
        out.put_u16(self.version_needed);
        out.put_u16(self.flags);
        out.put_u16(self.method.0);
        out.put_u16(self.modified.time);
        out.put_u16(self.modified.date);
        out.put_u32(self.crc32);
        out.put_u32(self.compressed_size);
        out.put_u32(self.size);
    }
}

/// The header in front of an entry's data.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct LocalHeader<'a> {
    pub fields: Fields,
    pub name: &'a [u8],
    pub extra: &'a [u8],
}

impl<'a> LocalHeader<'a> {
    pub const SIGNATURE: &'static [u8; 4] = b"PK\x03\x04";
    pub const FIXED_LEN: usize = 30;

    /// The length of the whole header that starts with these fixed bytes.
    pub fn len_from(fixed: &[u8]) -> Option<usize> {
        let mut lengths = Cursor(fixed.strip_prefix(Self::SIGNATURE)?.get(22..)?);
        Some(Self::FIXED_LEN + usize::from(lengths.u16()?) + usize::from(lengths.u16()?))
    }

    pub fn parse(bytes: &'a [u8]) -> Option<Self> {
        let mut at = Cursor(bytes);
        at.signature(Self::SIGNATURE)?;
        let fields = Fields::parse(&mut at)?;
        let (name_len, extra_len) = (at.u16()?, at.u16()?);
        Some(Self { fields, name: at.take(name_len.into())?, extra: at.take(extra_len.into())? })
    }

    pub fn write(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(Self::SIGNATURE);
        self.fields.write(out);
        out.put_u16(self.name.len() as u16);
        out.put_u16(self.extra.len() as u16);
        out.extend_from_slice(self.name);
        out.extend_from_slice(self.extra);
    }

    pub fn len(&self) -> usize {
        Self::FIXED_LEN + self.name.len() + self.extra.len()
    }

    /// The sizes with Zip64 applied. The offset and disk are 0.
    pub fn extent(&self) -> Extent {
        let mut extent = Extent::narrow(&self.fields, 0, 0);
        if extent.has_marker() {
            extent.widen(self.extra);
        }
        extent
    }
}

/// An entry's record in the central directory.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct CentralHeader<'a> {
    pub version_made_by: u16,
    pub fields: Fields,
    pub disk: u16,
    pub internal_attributes: u16,
    pub external_attributes: u32,
    pub offset: u32,
    pub name: &'a [u8],
    pub extra: &'a [u8],
    pub comment: &'a [u8],
}

impl<'a> CentralHeader<'a> {
    pub const SIGNATURE: &'static [u8; 4] = b"PK\x01\x02";
    pub const FIXED_LEN: usize = 46;
    pub const MOST_LEN: usize = Self::FIXED_LEN + 3 * u16::MAX as usize;

    // Inlined so that a walk over a million records loads only the fields that it uses.
    #[inline(always)]
    pub fn parse(bytes: &'a [u8]) -> Option<Self> {
        let mut rest = Cursor(bytes);
        let mut at = Cursor(rest.take(Self::FIXED_LEN)?);
        at.signature(Self::SIGNATURE)?;
        let (version_made_by, fields) = (at.u16()?, Fields::parse(&mut at)?);
        let (name_len, extra_len, comment_len) = (at.u16()?, at.u16()?, at.u16()?);
        Some(Self {
            version_made_by,
            fields,
            disk: at.u16()?,
            internal_attributes: at.u16()?,
            external_attributes: at.u32()?,
            offset: at.u32()?,
            name: rest.take(name_len.into())?,
            extra: rest.take(extra_len.into())?,
            comment: rest.take(comment_len.into())?,
        })
    }

    pub fn write(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(Self::SIGNATURE);
        out.put_u16(self.version_made_by);
        self.fields.write(out);
        out.put_u16(self.name.len() as u16);
        out.put_u16(self.extra.len() as u16);
        out.put_u16(self.comment.len() as u16);
        out.put_u16(self.disk);
        out.put_u16(self.internal_attributes);
        out.put_u32(self.external_attributes);
        out.put_u32(self.offset);
        out.extend_from_slice(self.name);
        out.extend_from_slice(self.extra);
        out.extend_from_slice(self.comment);
    }

    #[inline]
    pub fn len(&self) -> usize {
        Self::FIXED_LEN + self.name.len() + self.extra.len() + self.comment.len()
    }

    pub fn host(&self) -> u8 {
        (self.version_made_by >> 8) as u8
    }

    /// The sizes and position with Zip64 applied.
    #[inline]
    pub fn extent(&self) -> Extent {
        let mut extent = Extent::narrow(&self.fields, self.offset, self.disk);
        if extent.has_marker() {
            extent.widen(self.extra);
        }
        extent
    }
}

/// The four values that Zip64 can widen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Extent {
    pub size: u64,
    pub compressed_size: u64,
    pub offset: u64,
    pub disk: u32,
}

impl Extent {
    #[inline]
    fn narrow(fields: &Fields, offset: u32, disk: u16) -> Self {
        Self {
            size: fields.size.into(),
            compressed_size: fields.compressed_size.into(),
            offset: offset.into(),
            disk: disk.into(),
        }
    }

    #[inline]
    fn has_marker(&self) -> bool {
        [self.size, self.compressed_size, self.offset].contains(&MARKER_32.into())
            || self.disk == u32::from(MARKER_16)
    }

    /// Replaces each marker with its value from the Zip64 extra. A marker that nothing backs is
    /// a literal value.
    fn widen(&mut self, extra: &[u8]) {
        let Some(block) = extra::find(extra, extra::id::ZIP64) else { return };
        let mut values = [&mut self.size, &mut self.compressed_size, &mut self.offset];
        let every_value = Self::holds_unasked_values(block, &values.each_ref().map(|v| **v));
        let mut at = Cursor(block);
        for value in &mut values {
            if **value == u64::from(MARKER_32) {
                **value = at.u64().unwrap_or(**value);
            } else if every_value {
                at.u64();
            }
        }
        if self.disk == u32::from(MARKER_16) {
            self.disk = at.u32().unwrap_or(self.disk);
        }
    }

    /// Some producers write the leading values whether or not a marker asks for them. That shows
    /// as a block that reaches the last marker's fixed place, repeats the values before it, and
    /// makes sense when read that way.
    fn holds_unasked_values(block: &[u8], values: &[u64; 3]) -> bool {
        let marker = u64::from(MARKER_32);
        let needed = values.iter().rposition(|&value| value == marker).map_or(3, |last| last + 1);
        let (mut at, mut read) = (Cursor(block), *values);
        for value in &mut read[..needed] {
            match at.u64() {
                Some(stored) if *value == marker || stored == *value => *value = stored,
                _ => return false,
            }
        }
        let [size, compressed_size, _] = read;
        size == 0 || compressed_size != 0
    }
}
