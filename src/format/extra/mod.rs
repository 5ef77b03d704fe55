//! The extra area of a header: a run of blocks, each an identifier, a length and data.

mod area;
mod decode;
mod field;
mod layouts;
mod payload;
mod step;

pub use area::{ExtraArea, ExtraBlock};
pub(crate) use decode::{Setting, decode};
pub use field::{ExtraField, ExtraValue};

use super::bytes::{Cursor, Put};

/// The identifiers that change how an entry is read.
pub(crate) mod id {
    pub const ZIP64: u16 = 0x0001;
    pub const NTFS: u16 = 0x000a;
    pub const PKWARE_UNIX: u16 = 0x000d;
    pub const STRONG_ENCRYPTION: u16 = 0x0017;
    pub const FWKCS_MD5: u16 = 0x4b46;
    pub const TIMESTAMP: u16 = 0x5455;
    pub const UNIX_1: u16 = 0x5855;
    pub const UNICODE_COMMENT: u16 = 0x6375;
    pub const UNICODE_PATH: u16 = 0x7075;
    pub const ASI_UNIX: u16 = 0x756e;
    pub const UNIX_2: u16 = 0x7855;
    pub const UNIX_3: u16 = 0x7875;
    pub const WINZIP_AES: u16 = 0x9901;
}

/// The blocks of an extra area, as identifier and data. It stops at the first that overruns.
#[derive(Clone, Debug)]
pub(crate) struct Blocks<'a>(Cursor<'a>);

impl<'a> Blocks<'a> {
    /// The bytes not yet taken. After the last block, these are padding or a malformed block.
    pub fn rest(&self) -> &'a [u8] {
        self.0.0
    }
}

impl<'a> Iterator for Blocks<'a> {
    type Item = (u16, &'a [u8]);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let mut at = self.0;
        let (id, len) = (at.u16()?, at.u16()?);
        let len = if id == id::ASI_UNIX { asi_len(at.0, len.into()) } else { len.into() };
        let data = at.take(len)?;
        self.0 = at;
        Some((id, data))
    }
}

/// Some writers leave the CRC out of an ASi block's length. Only that CRC can tell.
#[cold]
fn asi_len(following: &[u8], stated: usize) -> usize {
    let fits = |len| following.get(..len).and_then(after_crc).is_some();
    if stated >= 10 && !fits(stated) && fits(stated + 4) { stated + 4 } else { stated }
}

/// What follows a leading CRC-32, if that is its CRC.
pub(crate) fn after_crc(data: &[u8]) -> Option<&[u8]> {
    let mut at = Cursor(data);
    (at.u32()? == crc32fast::hash(at.0)).then_some(at.0)
}

/// The MD5 hash of an entry's contents, from a well-formed FWKCS block.
pub(crate) fn md5(area: &[u8]) -> Option<[u8; 16]> {
    find(area, id::FWKCS_MD5)?.strip_prefix(b"MD5")?.try_into().ok()
}

pub(crate) fn blocks(area: &[u8]) -> Blocks<'_> {
    Blocks(Cursor(area))
}

/// The data of the first block with this identifier.
#[inline]
pub(crate) fn find(area: &[u8], id: u16) -> Option<&[u8]> {
    blocks(area).find(|block| block.0 == id).map(|block| block.1)
}

/// Appends a block, whose data the caller has checked to fit 16 bits.
pub(crate) fn put(area: &mut Vec<u8>, id: u16, data: &[u8]) {
    area.put_u16(id);
    area.put_u16(data.len() as u16);
    area.extend_from_slice(data);
}
