//! Archives over 4 GiB with no Zip64, as macOS wrote them: every size and offset keeps only its
//! low 32 bits.

use super::Entry;
use super::directory::Directory;
use super::locate::Layout;
use crate::format::extra::{self, id};
use crate::format::header::{CentralHeader, Extent, LocalHeader, flag};
use crate::source::Storage;
use crate::{Method, Result};

pub(super) const WRAP: u64 = 1 << 32;
/// Deflate cannot do better than this.
const BEST_RATIO: u64 = 1032;

/// Gives the entries their true positions and sizes. False, with nothing changed, if the archive
/// does not have that shape.
pub(super) fn unwrap(
    directory: &mut Directory,
    storage: &Storage,
    layout: &Layout,
) -> Result<bool> {
    let is_large = layout.directory.saturating_add_signed(-layout.shift) >= WRAP;
    let is_narrow = || (0..directory.len()).all(|index| !has_zip64(&directory.header(index)));
    if !is_large || layout.zip64 || !storage.volume_starts().is_empty() || !is_narrow() {
        return Ok(false);
    }
    // The entries are in order, so each is at the first possible place after the one before.
    let (mut positions, mut floor) = (Vec::new(), 0u64);
    for index in 0..directory.len() {
        let low = directory.position(index);
        if low >= layout.directory {
            return Ok(false);
        }
        let mut position = low + floor.saturating_sub(low).div_ceil(WRAP) * WRAP;
        while position < layout.directory
            && !storage.has_signature(position, LocalHeader::SIGNATURE)?
        {
            position += WRAP;
        }
        if position >= layout.directory {
            return Ok(false);
        }
        positions.push(position);
        floor = position + least_len(&directory.header(index));
    }
    let ends = positions.iter().copied().skip(1).chain([layout.directory]);
    for (index, (&position, end)) in positions.iter().zip(ends).enumerate() {
        let header = directory.header(index);
        let lost = (end - position).saturating_sub(least_len(&header)) / WRAP * WRAP;
        if lost > 0 {
            let sizes = widened(header.extent(), lost);
            directory.true_sizes.insert(index, sizes);
        }
        directory.slots[index].position = position;
    }
    Ok(true)
}

fn has_zip64(header: &CentralHeader<'_>) -> bool {
    extra::find(header.extra, id::ZIP64).is_some()
}

fn least_len(header: &CentralHeader<'_>) -> u64 {
    LocalHeader::FIXED_LEN as u64 + u64::from(header.fields.compressed_size)
}

/// The size and the compressed size. No method grows data by as much as a sixty-fourth, so the
/// size is the least that is not far below the compressed size.
fn widened(extent: Extent, lost: u64) -> (u64, u64) {
    let compressed_size = extent.compressed_size + lost;
    let least = compressed_size - compressed_size / 64;
    (extent.size + least.saturating_sub(extent.size).div_ceil(WRAP) * WRAP, compressed_size)
}

/// The most that an entry's contents may come to: its size, unless that may have lost a multiple
/// of 4 GiB.
///
/// This lifts the bound on an entry's output, so it takes a wrapped archive or the marks of the
/// macOS archiver, and enough Deflate data to make that much. Each entry has only its share of the
/// limit on total bytes, so that together they cannot pass it.
pub(super) fn most_size(entry: &Entry<'_>) -> u64 {
    let (header, extent, shared) = (&entry.header, entry.extent(), &entry.archive.0);
    let limits = entry.archive.limits();
    let possible = extent.compressed_size.saturating_mul(BEST_RATIO.min(limits.ratio));
    let from_macos = || {
        header.fields.flags & flag::DESCRIPTOR != 0
            && (header.version_made_by == 0x0315 || extra::find(header.extra, id::UNIX_1).is_some())
    };
    let may_wrap = possible >= WRAP
        && header.fields.method == Method::DEFLATE
        && !has_zip64(header)
        && (shared.directory.is_wrapped || from_macos());
    if !may_wrap {
        return extent.size;
    }
    let share = u128::from(limits.total_bytes) * u128::from(extent.compressed_size)
        / u128::from(shared.storage.end());
    u64::try_from(share).unwrap_or(u64::MAX).min(possible).max(extent.size)
}
