//! Pads a local header, so that a stored entry can be mapped into memory where it lies.

use super::extra_edit;
use crate::format::extra;
use crate::format::header::{LocalHeader, flag};
use crate::{Error, ErrorKind, Method, Result};

/// Android's block: the alignment in 16 bits, and zeros.
const BLOCK_ID: u16 = 0xd935;
const BLOCK_LEAST: u64 = 6;
const ALIGNMENT_MOST: u32 = 32_768;

pub(super) fn check(alignment: u32) -> Result<()> {
    if alignment == 0 || (alignment.is_power_of_two() && alignment <= ALIGNMENT_MOST) {
        return Ok(());
    }
    let rule = "must be a power of two up to 32768";
    Err(Error::invalid(format!("the alignment is {alignment}, and {rule}")))
}

/// Lengthens the local header that is all of `header` and will stand at `offset`, if need be.
pub(super) fn pad(header: &mut Vec<u8>, offset: u64, alignment: u32) -> Result<()> {
    let (end, step) = (offset + header.len() as u64, u64::from(alignment));
    if step == 0 || end.is_multiple_of(step) {
        return Ok(());
    }
    let Some(old) = LocalHeader::parse(header).filter(can_be_mapped) else { return Ok(()) };
    // A copied entry may have been aligned for some other place.
    let mut rest = old.extra.to_vec();
    extra_edit::remove(&mut rest, BLOCK_ID);
    let end = end - (old.extra.len() - rest.len()) as u64;
    let mut data = (alignment as u16).to_le_bytes().to_vec();
    data.resize(((end + BLOCK_LEAST).next_multiple_of(step) - end) as usize - 4, 0);
    // In front, since the caller's area may end in bytes that are no block.
    let mut area = Vec::new();
    extra::put(&mut area, BLOCK_ID, &data);
    area.append(&mut rest);
    if area.len() > usize::from(u16::MAX) {
        return Err(Error::new(ErrorKind::TooLong, "the extra area has no room for the alignment"));
    }
    let mut padded = Vec::new();
    LocalHeader { extra: &area, ..old }.write(&mut padded);
    *header = padded;
    Ok(())
}

fn can_be_mapped(header: &LocalHeader<'_>) -> bool {
    header.fields.method == Method::STORE
        && header.fields.flags & flag::ENCRYPTED == 0
        && !header.name.ends_with(b"/")
}
