//! An original entry's name, comment and extra fields, as libzip shows them.

use super::extras::{self, Extras};
use crate::error::Outcome;
use crate::flags::{self, Flags};
use crate::source::Origin;
use crate::text::{Stored, Text};
use std::cell::OnceCell;
use zipwright::{Entry, ExtraArea};

/// Made when C first asks about the entry, and kept because C holds pointers into it.
pub struct Header {
    pub name: Text,
    comment: OnceCell<Text>,
    central_extras: OnceCell<Extras>,
    all_extras: OnceCell<Extras>,
}

impl Header {
    pub fn new(entry: &Entry<'_>) -> Self {
        let (comment, central_extras, all_extras) = Default::default();
        Self { name: name(entry).into(), comment, central_extras, all_extras }
    }

    pub fn comment(&self, entry: &Entry<'_>) -> &Text {
        self.comment
            .get_or_init(|| stored(entry, entry.raw_comment(), extras::UNICODE_COMMENT).into())
    }

    /// The local header is read only if `flags` asks for its fields.
    pub fn extras(&self, origin: &Origin, entry: &Entry<'_>, flags: Flags) -> Outcome<&Extras> {
        let central = self.central_extras.get_or_init(|| Extras::of_central(entry.central_extra()));
        match self.all_extras.get() {
            _ if !flags.has(Flags::LOCAL) => Ok(central),
            Some(all) => Ok(all),
            None => {
                let local = entry.local_header().map_err(|error| origin.explain(error))?;
                Ok(self.all_extras.get_or_init(|| central.with_local(local.extra)))
            }
        }
    }
}

/// A NUL would cut the name short in C, so it shows as a space.
pub fn name<'a>(entry: &Entry<'a>) -> Stored<'a> {
    let mut name = stored(entry, entry.raw_name(), extras::UNICODE_PATH);
    if name.bytes.contains(&0) {
        name.bytes.to_mut().iter_mut().filter(|byte| **byte == 0).for_each(|byte| *byte = b' ');
    }
    name
}

/// An Info-ZIP Unicode block that still fits `raw` takes its place, even for `ZIP_FL_ENC_RAW`.
fn stored<'a>(entry: &Entry<'a>, raw: &'a [u8], unicode_id: u16) -> Stored<'a> {
    let area = entry.central_extra();
    // Few entries have the block, and this spares the rest a copy of their area.
    let may_have_block = area.windows(2).any(|pair| pair == unicode_id.to_le_bytes());
    let unicode = may_have_block.then(|| {
        let area = ExtraArea::from(area);
        area.get(unicode_id)?.strip_prefix(&unicode_prefix(raw)).map(<[u8]>::to_vec)
    });
    match unicode.flatten().filter(|text| !text.is_empty()) {
        Some(text) => Stored { bytes: text.into(), is_declared_utf8: true },
        None => {
            Stored { bytes: raw.into(), is_declared_utf8: entry.flags() & flags::entry::UTF8 != 0 }
        }
    }
}

/// What stands before the text in the Unicode block of a field that holds `raw`.
pub fn unicode_prefix(raw: &[u8]) -> [u8; 5] {
    let [a, b, c, d] = crc32fast::hash(raw).to_le_bytes();
    [1, a, b, c, d]
}
