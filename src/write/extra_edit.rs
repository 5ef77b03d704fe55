//! Changes to single blocks of an extra area, which leave all its other bytes alone.

use crate::format::extra::{self, id};
use crate::{Error, ExtraArea, Result, Timestamp};
use std::mem;

/// The blocks without which the data cannot be read.
const VITAL: [u16; 3] = [id::WINZIP_AES, id::STRONG_ENCRYPTION, id::ZIP64];

/// The caller's wish for the blocks of one ID: these data, or none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct BlockEdit {
    pub id: u16,
    pub data: Option<Vec<u8>>,
}

pub(super) fn apply(area: &mut Vec<u8>, edits: &[BlockEdit]) -> Result<()> {
    let mut edited = ExtraArea::from(mem::take(area));
    for BlockEdit { id, data } in edits {
        if VITAL.contains(id) {
            let cause =
                format!("extra block {id:#06x} says how to read the data, and cannot change");
            return Err(Error::invalid(cause));
        }
        edited.remove(*id);
        data.iter().try_for_each(|data| edited.add(*id, data))?;
    }
    *area = edited.into();
    Ok(())
}

/// Lets `edit` change each block's data, and keeps the blocks for which it gives true.
fn rewrite(area: &mut Vec<u8>, mut edit: impl FnMut(u16, &mut Vec<u8>) -> bool) {
    let (mut blocks, mut edited) = (extra::blocks(area), Vec::new());
    for (id, data) in blocks.by_ref() {
        let mut data = data.to_vec();
        if edit(id, &mut data) {
            extra::put(&mut edited, id, &data);
        }
    }
    edited.extend_from_slice(blocks.rest());
    *area = edited;
}

pub(super) fn remove(area: &mut Vec<u8>, unwanted: u16) {
    let mut edited = ExtraArea::from(mem::take(area));
    edited.remove(unwanted);
    *area = edited.into();
}

/// Replaces a block's data. A new block goes first, where no padding or damage can hide it.
pub(super) fn set(area: &mut Vec<u8>, wanted: u16, new: &[u8]) {
    if extra::find(area, wanted).is_none() {
        let rest = mem::take(area);
        extra::put(area, wanted, new);
        return area.extend(rest);
    }
    rewrite(area, |id, data| {
        if id == wanted {
            *data = new.to_vec();
        }
        true
    });
}

/// Makes the area `given`, except for the blocks without which the data cannot be read.
pub(super) fn replace(area: &mut Vec<u8>, given: &[u8]) {
    let old = mem::replace(area, given.to_vec());
    for id in VITAL {
        match extra::find(&old, id) {
            Some(data) => set(area, id, data),
            None => remove(area, id),
        }
    }
}

/// Puts `time` in every block that has a modification time. With `ensure`, an area that has no
/// such block gets an extended timestamp.
pub(super) fn set_modified(area: &mut Vec<u8>, time: Timestamp, ensure: bool) {
    let fits = (i64::from(i32::MIN)..=i64::from(u32::MAX)).contains(&time.seconds);
    let seconds = (time.seconds as u32).to_le_bytes();
    let mut recorded = false;
    rewrite(area, |id, data| {
        match id {
            id::NTFS => {
                // Four reserved bytes, then the tag and the length of the three times.
                let has_times = data.get(4..6) == Some(&[1, 0]);
                recorded |= has_times && patch(data, 8, &filetime(time).to_le_bytes());
            }
            id::TIMESTAMP | id::UNIX_1 | id::PKWARE_UNIX if !fits => return false,
            id::TIMESTAMP if data.first().is_some_and(|present| present & 1 != 0) => {
                data.resize(data.len().max(5), 0);
                recorded |= patch(data, 1, &seconds);
            }
            id::TIMESTAMP if ensure && !data.is_empty() => {
                data[0] |= 1;
                data.splice(1..1, seconds);
                recorded = true;
            }
            id::UNIX_1 | id::PKWARE_UNIX => recorded |= patch(data, 4, &seconds),
            _ => {}
        }
        true
    });
    if ensure && fits && !recorded {
        set(area, id::TIMESTAMP, &[&[1][..], &seconds].concat());
    }
}

fn patch(data: &mut [u8], at: usize, new: &[u8]) -> bool {
    data.get_mut(at..at + new.len()).map(|place| place.copy_from_slice(new)).is_some()
}

fn filetime(time: Timestamp) -> u64 {
    let seconds = time.seconds.saturating_sub(Timestamp::from_filetime(0).seconds).max(0) as u64;
    seconds.saturating_mul(10_000_000).saturating_add((time.nanos / 100).into())
}
