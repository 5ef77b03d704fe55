//! The data descriptor, which follows an entry whose sizes were not known in advance.

use super::bytes::{Cursor, Put};

/// The values of a descriptor.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Descriptor {
    pub crc32: u32,
    pub compressed_size: u64,
    pub size: u64,
}

/// One of the four layouts. The local header does not reliably say which follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Form {
    pub signed: bool,
    /// The sizes have 64 bits.
    pub wide: bool,
}

impl Form {
    pub const ALL: [Self; 4] = [
        Self { signed: true, wide: false },
        Self { signed: true, wide: true },
        Self { signed: false, wide: false },
        Self { signed: false, wide: true },
    ];

    pub const fn len(self) -> usize {
        12 + 4 * self.signed as usize + 8 * self.wide as usize
    }
}

impl Descriptor {
    pub const SIGNATURE: &'static [u8; 4] = b"PK\x07\x08";

    pub fn parse(bytes: &[u8], form: Form) -> Option<Self> {
        let mut at = Cursor(bytes);
        if form.signed {
            at.signature(Self::SIGNATURE)?;
        }
        let crc32 = at.u32()?;
        let mut size = || if form.wide { at.u64() } else { at.u32().map(u64::from) };
        Some(Self { crc32, compressed_size: size()?, size: size()? })
    }

    pub fn write(&self, form: Form, out: &mut Vec<u8>) {
        if form.signed {
            out.extend_from_slice(Self::SIGNATURE);
        }
        out.put_u32(self.crc32);
        for size in [self.compressed_size, self.size] {
            if form.wide { out.put_u64(size) } else { out.put_u32(size as u32) }
        }
    }
}
