//! Making up the local headers that are destroyed, from the central ones that survive.

use super::walk::Found;
use crate::Result;
use crate::format::descriptor::Form;
use crate::format::header::{CentralHeader, LocalHeader, flag};
use crate::read::scan::sums_of;
use crate::source::Storage;

/// The entries of `unclaimed` that fit between those that were `found`, in order of position. Each
/// is expected `shift` bytes from its stated offset, and in front of `end`.
pub(super) fn restore(
    storage: &Storage,
    found: &[Found],
    unclaimed: &[CentralHeader<'_>],
    shift: u64,
    end: u64,
) -> Result<Vec<Found>> {
    let place = |header: &CentralHeader<'_>| header.extent().offset.wrapping_add(shift);
    let mut wanted = Vec::from_iter(unclaimed.iter().map(|header| (place(header), header)));
    wanted.sort_unstable_by_key(|(position, _)| *position);
    let mut restored = Vec::new();
    for (index, &(position, central)) in wanted.iter().enumerate() {
        let (before, after) = found.split_at(found.partition_point(|f| f.position <= position));
        let next = [after.first().map(|f| f.position), wanted.get(index + 1).map(|next| next.0)];
        let room = next.into_iter().flatten().fold(end, u64::min).saturating_sub(position);
        if before.last().is_none_or(|earlier| earlier.least_end() <= position) {
            restored.extend(make_up(storage, central, position, room)?);
        }
    }
    Ok(restored)
}

/// Only the length of the extra area is in doubt. The damaged header may still have it, and
/// otherwise it is whatever the entry leaves of its `room`.
fn make_up(
    storage: &Storage,
    central: &CentralHeader<'_>,
    position: u64,
    room: u64,
) -> Result<Option<Found>> {
    let sums = sums_of(central.fields.crc32, central.extent());
    let front = (LocalHeader::FIXED_LEN + central.name.len()) as u64;
    let Some(spare) = room.checked_sub(front.saturating_add(sums.compressed_size)) else {
        return Ok(None);
    };
    let old = storage.read_vec(position, LocalHeader::FIXED_LEN)?;
    let name_len = (central.name.len() as u16).to_le_bytes();
    let has_descriptor = central.fields.flags & flag::DESCRIPTOR != 0;
    let usual = if has_descriptor { Form { signed: true, wide: false }.len() } else { 0 };
    let extra_len = match old.get(26..) {
        Some(&[a, b, low, high]) if [a, b] == name_len => u16::from_le_bytes([low, high]).into(),
        _ => spare.saturating_sub(usual as u64),
    };
    if extra_len > spare.min(u16::MAX.into()) {
        return Ok(None);
    }
    // Zeros are padding. The central area serves if it fits, as a cipher may need its block.
    let mut extra = central.extra.to_vec();
    extra.truncate(if extra.len() as u64 <= extra_len { extra.len() } else { 0 });
    extra.resize(extra_len as usize, 0);
    let mut header = Vec::new();
    LocalHeader { fields: central.fields, name: central.name, extra: &extra }.write(&mut header);
    Ok(Some(Found { stated: Some(sums), is_made_up: true, ..Found::new(position, header) }))
}
