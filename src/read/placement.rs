//! Where the directory really is, when the end record's offset may count from somewhere else.

use super::locate::Layout;
use crate::Result;
use crate::format::end_record::{ARCHIVE_EXTRA_SIGNATURE, EndRecord, Zip64EndRecord};
use crate::format::header::{CentralHeader, LocalHeader};
use crate::source::Storage;

/// How far the last resort looks for the directory.
const MOST_SEARCHED: u64 = 4 << 20;
/// How many central signatures it tries. The stub of a self-extractor holds a few.
const MOST_TRIED: usize = 64;

#[derive(Clone, Copy, Debug)]
pub(super) struct Placement {
    pub directory: u64,
    /// What to add to a stored offset to get a position.
    pub shift: i64,
    /// The first entry's local header is where this says.
    pub confirmed: bool,
}

/// The stated offset comes first, since the directory need not touch the end record. Next is the
/// place that its size implies, after a stub. A local header confirms the choice.
pub(super) fn place(storage: &Storage, layout: &Layout) -> Result<Option<Placement>> {
    let Zip64EndRecord { directory_offset: stated, directory_size: size, entries, .. } =
        layout.totals;
    let mut unconfirmed = None;
    for (directory, shift) in guesses(storage, layout)? {
        match try_place(storage, layout, directory, shift)? {
            Some(placement) if placement.confirmed => return Ok(Some(placement)),
            placement => unconfirmed = unconfirmed.or(placement),
        }
    }
    let empty = (size == 0 && entries == 0 && stated <= layout.trailer).then(|| {
        let shift = shift_to(layout.trailer, stated);
        Placement { directory: layout.trailer, shift, confirmed: shift == 0 }
    });
    Ok(unconfirmed.or(empty))
}

/// With all of the volumes at hand, the directory is where the end record says or nowhere.
pub(super) fn place_in_set(storage: &Storage, layout: &Layout) -> Result<Option<Placement>> {
    let stated = storage.position_of(layout.totals.directory_disk, layout.totals.directory_offset);
    try_place(storage, layout, stated, 0)
}

fn shift_to(position: u64, stated: u64) -> i64 {
    // A shift gets negated, which the least `i64` cannot be.
    (position as i64).saturating_sub_unsigned(stated).max(-i64::MAX)
}

fn guesses(storage: &Storage, layout: &Layout) -> Result<Vec<(u64, i64)>> {
    let (stated, size) = (layout.totals.directory_offset, layout.totals.directory_size);
    let mut guesses = vec![(stated, 0)];
    let implied = layout.trailer.checked_sub(size).filter(|&implied| implied != stated);
    if let Some(implied) = implied {
        let shift = shift_to(implied, stated);
        // In two like archives end to end, the stated offset finds the first one's directory.
        let first_of_two = stated < implied
            && (storage.has_signature(stated + size, EndRecord::SIGNATURE)?
                || storage.has_signature(stated + size, Zip64EndRecord::SIGNATURE)?);
        guesses.insert(usize::from(!first_of_two), (implied, shift));
        if shift > u32::MAX.into() {
            // The offsets have wrapped, and the stub is only what is left over.
            guesses.push((implied, shift & i64::from(u32::MAX)));
        }
        guesses.push((implied, 0));
    }
    Ok(guesses)
}

/// The last resort, for a stub together with a gap or a wrong size: the first central header that
/// leads to its local header when the directory is taken to start there.
pub(super) fn search(storage: &Storage, layout: &Layout) -> Result<Option<Placement>> {
    let stated = layout.totals.directory_offset;
    let latest = layout.trailer.saturating_sub(layout.totals.directory_size);
    let from = latest.saturating_sub(MOST_SEARCHED / 2).max(stated.min(latest));
    let bytes = storage.read_vec(from, (layout.trailer - from).min(MOST_SEARCHED) as usize)?;
    for index in memchr::memmem::find_iter(&bytes, CentralHeader::SIGNATURE).take(MOST_TRIED) {
        let directory = from + index as u64;
        let found = try_place(storage, layout, directory, shift_to(directory, stated))?;
        if found.is_some_and(|placement| placement.confirmed) {
            return Ok(found);
        }
    }
    Ok(None)
}

fn try_place(
    storage: &Storage,
    layout: &Layout,
    directory: u64,
    shift: i64,
) -> Result<Option<Placement>> {
    if directory >= layout.trailer {
        return Ok(None);
    }
    if layout.packing.is_some() {
        // It has no signature to look for, so only its length can vouch for the place.
        let fills = layout.trailer - directory == layout.totals.directory_size;
        return Ok(Some(Placement {
            directory,
            shift,
            confirmed: fills && layout.totals.disk == 0,
        }));
    }
    let mut bytes = storage.read_vec(directory, 1024)?;
    if bytes.starts_with(ARCHIVE_EXTRA_SIGNATURE) {
        return Ok(Some(Placement { directory, shift, confirmed: layout.totals.disk == 0 }));
    }
    if bytes.starts_with(CentralHeader::SIGNATURE) && CentralHeader::parse(&bytes).is_none() {
        bytes = storage.read_vec(directory, CentralHeader::MOST_LEN)?;
    }
    let Some(first) = CentralHeader::parse(&bytes) else { return Ok(None) };
    if !storage.volume_starts().is_empty() {
        // The first volume may be missing, and the entries of the others are still worth having.
        return Ok(Some(Placement { directory, shift, confirmed: false }));
    }
    let position = first.extent().offset.checked_add_signed(shift).unwrap_or(u64::MAX);
    let local = storage.read_vec(position, LocalHeader::FIXED_LEN + first.name.len())?;
    // The last volume of a set may have some other entry's header at that offset.
    let is_same =
        layout.totals.disk == 0 || local.get(LocalHeader::FIXED_LEN..) == Some(first.name);
    let confirmed = local.starts_with(LocalHeader::SIGNATURE) && is_same;
    Ok(Some(Placement { directory, shift, confirmed }))
}
