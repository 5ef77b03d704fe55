//! Names and comments: from stored bytes to UTF-8.

mod encoding;
mod pages;

pub use encoding::Encoding;

use super::bytes::Cursor;
use super::extra::{self, id};
use super::header::{CentralHeader, flag};
use std::borrow::Cow;

/// The decoded name, with `/` as its only separator.
pub(crate) fn name<'a>(header: &CentralHeader<'a>) -> Cow<'a, str> {
    let name = field(header, header.name, id::UNICODE_PATH);
    if name.contains('\\') { name.replace('\\', "/").into() } else { name }
}

/// The decoded comment.
pub(crate) fn comment<'a>(header: &CentralHeader<'a>) -> Cow<'a, str> {
    field(header, header.comment, id::UNICODE_COMMENT)
}

fn field<'a>(header: &CentralHeader<'a>, raw: &'a [u8], unicode_id: u16) -> Cow<'a, str> {
    match unicode_extra(header.extra, unicode_id, raw) {
        Some(text) if header.fields.flags & flag::UTF8 == 0 => text.into(),
        _ => decode(raw),
    }
}

/// The text of an Info-ZIP Unicode block, unless the field was changed after it was written.
fn unicode_extra<'a>(area: &'a [u8], id: u16, raw: &[u8]) -> Option<&'a str> {
    let mut at = Cursor(extra::find(area, id)?);
    let current = at.u8()? == 1 && at.u32()? == crc32fast::hash(raw) && !at.0.is_empty();
    current.then(|| str::from_utf8(at.0).ok())?
}

/// UTF-8 where the bytes are that, and otherwise code page 437.
pub(crate) fn decode(raw: &[u8]) -> Cow<'_, str> {
    let cp437 = &oem_cp::code_table::DECODING_TABLE_CP437;
    str::from_utf8(raw)
        .map_or_else(|_| oem_cp::decode_string_complete_table(raw, cp437).into(), Cow::from)
}
