//! Extra fields as named values. They are decoded here because their payloads need the codecs.

use super::Entry;
use crate::codec::{self, DecodeParams};
use crate::format::extra::{self, Setting};
use crate::{EntryKind, Error, ExtraArea, ExtraField, Method, Result};

const DECODER_MEMORY: u64 = 16 << 20;
const LONGEST_TARGET: u64 = u16::MAX as u64;

impl ExtraArea {
    /// Decodes each block. A malformed one says so in [`ExtraField::problem`].
    ///
    /// Only the header can say which values a Zip64 block holds, and which side of 2038 a 32-bit
    /// time is on, so for an entry prefer [`Entry::central_fields`] and [`Entry::local_fields`].
    pub fn fields(&self) -> Vec<ExtraField> {
        fields(self.as_bytes(), Setting::default())
    }
}

impl Entry<'_> {
    /// Decodes each block of the central header's extra area.
    pub fn central_fields(&self) -> Vec<ExtraField> {
        fields(self.central_extra(), Setting::central(&self.header))
    }

    /// Reads the local header, and decodes each block of its extra area.
    pub fn local_fields(&self) -> Result<Vec<ExtraField>> {
        Ok(fields(&self.local_header()?.extra, Setting::local(&self.header)))
    }

    /// The target of a link: a symbolic link's data, or else what an extra field holds. A file
    /// that has one is a hard link.
    pub fn link_target(&self) -> Result<Option<Vec<u8>>> {
        match (self.kind(), self.size()) {
            (EntryKind::Symlink, 1..=LONGEST_TARGET) => self.read_to_vec().map(Some),
            (EntryKind::Symlink, 1..) => Err(self.blame(Error::corrupt("the target is too long"))),
            _ => Ok(self.local_header()?.metadata.link_target),
        }
    }
}

pub(crate) fn fields(area: &[u8], setting: Setting) -> Vec<ExtraField> {
    extra::blocks(area).map(|(id, data)| extra::decode(id, data, setting, unpack)).collect()
}

fn unpack(method: Method, mut packed: &[u8], size: usize) -> Result<Vec<u8>> {
    let params = DecodeParams { flags: 0, size: Some(size as u64), memory_limit: DECODER_MEMORY };
    let mut decoder = codec::decoder(method, &params)?;
    let (mut data, mut chunk) = (Vec::new(), [0; 4096]);
    while data.len() <= size
        && let count @ 1.. = decoder.decode(&mut packed, &mut chunk)?
    {
        data.extend_from_slice(&chunk[..count]);
    }
    Ok(data)
}
