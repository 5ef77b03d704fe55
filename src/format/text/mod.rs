//! Names and comments: from stored bytes to UTF-8.
//!
//! Each `page` below gives the archive's encoding. It is called only for text that may need it.

mod chance;
mod encoding;
mod guess;
mod language;
mod pages;
mod surrogates;

pub use encoding::Encoding;

use super::bytes::Cursor;
use super::extra::{self, id};
use super::header::{CentralHeader, flag};
use std::borrow::Cow;

/// The decoded name where there is no directory to go by, so that the guess is from it alone.
pub(crate) fn name<'a>(header: &CentralHeader<'a>) -> Cow<'a, str> {
    name_in(header, || Encoding::guess([header.name]))
}

/// The decoded name, with `/` as its only separator. Decoding comes first, since 0x5C is also the
/// second byte of many East Asian characters.
pub(crate) fn name_in<'a>(
    header: &CentralHeader<'a>,
    page: impl FnOnce() -> Encoding,
) -> Cow<'a, str> {
    let mut name = marked_name(header).map_or_else(|| decode_in(header.name, page), Cow::from);
    // Some writers count the end of a C string as part of the name.
    if name.ends_with('\0') {
        name = name.trim_end_matches('\0').to_owned().into();
    }
    if name.contains('\\') { name.replace('\\', "/").into() } else { name }
}

/// Whether [`name_in`] surely gives the stored bytes, whatever the code page.
#[inline]
pub(crate) fn is_name_as_stored(header: &CentralHeader<'_>) -> bool {
    // With no early exit, the loop is vectorised.
    let is_plain = |all, &byte: &u8| all & (byte as i8 > 0) & (byte != b'\\');
    header.name.iter().fold(true, is_plain) && extra::find(header.extra, id::UNICODE_PATH).is_none()
}

/// The encoding that [`name_in`] reads the name in.
pub(crate) fn name_encoding(
    header: &CentralHeader<'_>,
    page: impl FnOnce() -> Encoding,
) -> Encoding {
    let unmarked = unmarked_name(header).and_then(|raw| utf8_or_page(raw, page).err());
    unmarked.unwrap_or(Encoding::UTF_8)
}

/// The decoded comment.
pub(crate) fn comment_in<'a>(
    header: &CentralHeader<'a>,
    page: impl FnOnce() -> Encoding,
) -> Cow<'a, str> {
    marked_comment(header).map_or_else(|| decode_in(header.comment, page), Cow::from)
}

/// Decodes text whose encoding nothing states.
pub(crate) fn decode_in(raw: &[u8], page: impl FnOnce() -> Encoding) -> Cow<'_, str> {
    utf8_or_page(raw, page).unwrap_or_else(|page| page.decode(raw))
}

/// The stored name, unless the header gives it in Unicode.
pub(crate) fn unmarked_name<'a>(header: &CentralHeader<'a>) -> Option<&'a [u8]> {
    marked_name(header).is_none().then_some(header.name)
}

/// The stored comment, unless the header gives it in Unicode.
pub(crate) fn unmarked_comment<'a>(header: &CentralHeader<'a>) -> Option<&'a [u8]> {
    marked_comment(header).is_none().then_some(header.comment)
}

fn utf8_or_page(raw: &[u8], page: impl FnOnce() -> Encoding) -> Result<Cow<'_, str>, Encoding> {
    match str::from_utf8(raw) {
        Ok(text) if text.is_ascii() || chance::is_surely_utf8(text) => Ok(text.into()),
        Ok(text) => {
            Some(page()).filter(|&page| chance::is_word_in(page, raw)).map_or(Ok(text.into()), Err)
        }
        Err(_) => surrogates::decode(raw).map(Cow::from).ok_or_else(page),
    }
}

fn marked_name<'a>(header: &CentralHeader<'a>) -> Option<&'a str> {
    marked(header, header.name, id::UNICODE_PATH)
}

fn marked_comment<'a>(header: &CentralHeader<'a>) -> Option<&'a str> {
    marked(header, header.comment, id::UNICODE_COMMENT)
}

/// The text by the UTF-8 flag, which some writers set falsely, or else by a Unicode block.
fn marked<'a>(header: &CentralHeader<'a>, raw: &'a [u8], unicode_id: u16) -> Option<&'a str> {
    let flagged = (header.fields.flags & flag::UTF8 != 0).then(|| str::from_utf8(raw).ok());
    flagged.flatten().or_else(|| unicode_extra(header.extra, unicode_id, raw))
}

/// The text of an Info-ZIP Unicode block, unless the field was changed after it was written.
/// A block with no text says that the field itself is UTF-8.
fn unicode_extra<'a>(area: &'a [u8], id: u16, raw: &'a [u8]) -> Option<&'a str> {
    let mut at = Cursor(extra::find(area, id)?);
    let current = at.u8()? == 1 && at.u32()? == crc32fast::hash(raw);
    current.then(|| str::from_utf8(if at.0.is_empty() { raw } else { at.0 }).ok())?
}
