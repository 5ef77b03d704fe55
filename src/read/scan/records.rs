//! Finding the next record, through stubs, padding and damage.

use super::Feed;
use crate::format::bytes::Cursor;
use crate::format::end_record::{EndRecord, Zip64EndRecord, Zip64Locator};
use crate::format::header::{CentralHeader, Fields, LocalHeader};
use crate::{Method, Result};
use std::io::Read;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Record {
    Local,
    Central,
    /// The Zip64 end record or its locator.
    Zip64,
    /// The end record, with its comment.
    End,
}

/// Whether `bytes` start with the signature of a record that can follow an entry.
pub(crate) fn starts_a_record(bytes: &[u8]) -> bool {
    matches!(bytes, [b'P', b'K', 3, 4, ..] | [b'P', b'K', 1, 2, ..])
        || matches!(bytes, [b'P', b'K', 5 | 6, 6, ..] | [b'P', b'K', 6, 8, ..])
}

/// Moves to the next whole record, and gives its kind and length. The feed then holds all of it.
/// `passed` is shown the bytes on the way, with their position.
///
/// Where a record is due, its signature is enough. Further on it has to look real, since the
/// program of a self-extractor holds every signature.
pub(crate) fn next_record<R: Read>(
    feed: &mut Feed<R>,
    mut passed: impl FnMut(u64, &[u8]) -> Result<()>,
) -> Result<Option<(Record, usize)>> {
    let mut is_due = true;
    loop {
        if let Some(found) = record_here(feed, is_due)? {
            return Ok(Some(found));
        }
        let (position, bytes) = (feed.position(), feed.held());
        let Some(rest) = bytes.get(1..) else { return Ok(None) };
        // The last byte may be the first of a signature.
        let count = memchr::memmem::find(rest, b"PK").map_or(rest.len().max(1), |at| at + 1);
        is_due = position == 0 && count == 4 && bytes.starts_with(b"PK");
        passed(position, &bytes[..count])?;
        feed.take(count);
    }
}

fn record_here<R: Read>(feed: &mut Feed<R>, is_due: bool) -> Result<Option<(Record, usize)>> {
    let fixed = feed.peek(CentralHeader::FIXED_LEN)?;
    let Some((record, len)) = claimed(fixed, is_due) else { return Ok(None) };
    let bytes = feed.peek(len)?;
    let is_believed = |fields, name| is_due || looks_real(fields, name);
    let is_whole = match record {
        Record::Local => LocalHeader::parse(bytes).is_some_and(|h| is_believed(h.fields, h.name)),
        Record::Central => {
            CentralHeader::parse(bytes).is_some_and(|h| is_believed(h.fields, h.name))
        }
        Record::Zip64 => bytes.len() >= len,
        // A comment may be cut short.
        Record::End => true,
    };
    Ok(is_whole.then_some((record, len.min(bytes.len()))))
}

fn claimed(fixed: &[u8], is_due: bool) -> Option<(Record, usize)> {
    Some(match fixed.first_chunk()? {
        LocalHeader::SIGNATURE => (Record::Local, LocalHeader::len_from(fixed)?),
        CentralHeader::SIGNATURE => {
            let mut lengths = Cursor(fixed.get(28..)?);
            let mut next = || lengths.u16().map(usize::from);
            (Record::Central, CentralHeader::FIXED_LEN + next()? + next()? + next()?)
        }
        Zip64EndRecord::SIGNATURE if is_due => (Record::Zip64, Zip64EndRecord::LEN),
        Zip64Locator::SIGNATURE if is_due => (Record::Zip64, Zip64Locator::LEN),
        EndRecord::SIGNATURE if is_due => {
            (Record::End, EndRecord::LEN + usize::from(EndRecord::parse(fixed)?.comment_len))
        }
        _ => return None,
    })
}

fn looks_real(fields: Fields, name: &[u8]) -> bool {
    const LONGEST_NAME: usize = 4096;
    fields.version_needed & 0xff < 100
        && (fields.method.name().is_some() || fields.method == Method::WINZIP_AES)
        && (1..=LONGEST_NAME).contains(&name.len())
        && !name.contains(&0)
}
