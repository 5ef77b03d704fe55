//! The volumes of a split archive, joined end to end with `cat`. Each offset still counts from
//! the start of its own volume, and nothing records where those are.

use super::directory::Directory;
use super::locate::Layout;
use crate::Result;
use crate::format::header::LocalHeader;
use crate::source::Storage;

/// The longest descriptor, and the signature after it.
const MOST_GAP: usize = 28;

/// Gives the entries their true positions, by finding the first entry of each volume just after
/// the entry before it. False, with nothing changed, if the archive does not have that shape.
pub(super) fn rejoin(
    directory: &mut Directory,
    storage: &Storage,
    layout: &Layout,
) -> Result<bool> {
    if layout.totals.disk == 0 || !storage.volume_starts().is_empty() {
        return Ok(false);
    }
    let (mut positions, mut disk, mut start) = (Vec::new(), 0, layout.shift);
    for index in 0..directory.len() {
        let extent = directory.header(index).extent();
        if extent.disk != disk {
            let Some(&before) = positions.last() else { return Ok(false) };
            let len = directory.header(index - 1).extent().compressed_size;
            let Some(next) = header_after(storage, before, len)? else { return Ok(false) };
            (disk, start) = (extent.disk, (next as i64).saturating_sub_unsigned(extent.offset));
        }
        positions.push(extent.offset.checked_add_signed(start).unwrap_or(u64::MAX));
    }
    directory.slots.iter_mut().zip(positions).for_each(|(slot, at)| slot.position = at);
    Ok(true)
}

/// The local header that follows the entry at `position`, which has `data_len` bytes of data.
fn header_after(storage: &Storage, position: u64, data_len: u64) -> Result<Option<u64>> {
    let fixed = storage.read_vec(position, LocalHeader::FIXED_LEN)?;
    let Some(header_len) = LocalHeader::len_from(&fixed) else { return Ok(None) };
    let end = (position + header_len as u64).saturating_add(data_len);
    let gap = memchr::memmem::find(&storage.read_vec(end, MOST_GAP)?, LocalHeader::SIGNATURE);
    Ok(gap.map(|gap| end + gap as u64))
}
