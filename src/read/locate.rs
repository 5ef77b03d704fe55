//! Finding the archive in a file: which end record closes it, and where its directory is.

use super::end_search::{EndSearch, unsigned_record};
use super::placement::{self, Placement};
use super::warning::{WarningKind, Warnings};
use crate::format::end_record::{
    EndRecord, SPLIT_MARKER, UNSPLIT_MARKER, Zip64EndRecord, Zip64Locator,
};
use crate::format::header::{LocalHeader, MARKER_16, MARKER_32};
use crate::format::packing::Packing;
use crate::source::Storage;
use crate::{Error, ErrorKind, Result};
use std::cmp::Ordering;

/// Each candidate costs a few reads, and a hostile file can be nothing but candidates.
const MOST_CANDIDATES: usize = 4096;
/// More than the central headers of a real archive take on average.
const LONG_HEADER: u64 = 1024;

/// Where the parts of an archive are.
#[derive(Clone, Debug, Default)]
pub(crate) struct Layout {
    /// The closing records' values, with Zip64 applied.
    pub totals: Zip64EndRecord,
    pub zip64: bool,
    /// How the directory is compressed or encrypted, if it is.
    pub packing: Option<Packing>,
    /// The position of the first closing record.
    pub trailer: u64,
    /// The position of the end record, and its stated comment length.
    pub end_record: u64,
    pub comment_len: u16,
    /// The true position of the directory.
    pub directory: u64,
    /// What to add to a stored offset to get a position.
    pub shift: i64,
    /// The first entry's local header is where the directory says.
    pub confirmed: bool,
    /// This is the last volume of a set. Nothing is placed until the others are there.
    pub needs_volumes: bool,
    pub warnings: Warnings,
}

impl Layout {
    pub fn comment_start(&self) -> u64 {
        self.end_record + EndRecord::LEN as u64
    }

    fn comment_end(&self) -> u64 {
        self.comment_start() + u64::from(self.comment_len)
    }

    fn is_empty(&self) -> bool {
        self.directory == self.trailer && !self.needs_volumes
    }
}

pub(super) fn locate(storage: &Storage) -> Result<Layout> {
    let mut search = EndSearch::new(storage);
    let mut chosen: Option<Layout> = None;
    // The last record that leads nowhere, and the last such that also ends the file.
    let (mut unplaced, mut misfit) = (None, None);
    for _ in 0..MOST_CANDIDATES {
        // Once there is a directory, the only rival is a record that has it in its comment.
        let floor = match &chosen {
            Some(layout) if !is_doubtful(layout) => {
                layout.end_record.saturating_sub(EndRecord::LEN as u64 + u64::from(u16::MAX))
            }
            _ => 0,
        };
        let Some((position, record)) = search.next(floor)? else { break };
        let comment_end = position + (EndRecord::LEN as u64) + u64::from(record.comment_len);
        if let Some(later) = chosen.as_ref().filter(|later| !is_doubtful(later))
            && !(later.comment_start()..=storage.end()).contains(&comment_end)
        {
            continue;
        }
        match fit(storage, position, record, placement::place)? {
            Some(layout) if is_doubtful(&layout) && chosen.is_some() => {}
            Some(mut layout) => {
                if chosen.is_some() || misfit.is_some() {
                    layout.warnings.add(WarningKind::SeveralEndRecords, || {
                        "another end record follows the one that closes the archive".into()
                    });
                }
                chosen = Some(layout);
            }
            None if comment_end == storage.end() => misfit = misfit.or(Some((position, record))),
            None => unplaced = unplaced.or(Some((position, record))),
        }
    }
    if chosen.as_ref().is_none_or(is_doubtful)
        && let Some((position, record)) = misfit.or(unplaced)
    {
        chosen = fit(storage, position, record, placement::search)?.or(chosen);
    }
    if chosen.is_none()
        && let Some((position, record)) = unsigned_record(storage)?
        && let Some(mut layout) = fit(storage, position, record, placement::place)?
    {
        let message = || "the end record's signature is damaged".into();
        layout.warnings.add(WarningKind::EndSignature, message);
        chosen = Some(layout);
    }
    match chosen {
        Some(layout) if !is_inside_an_entry(storage, &layout)? => Ok(with_tail(layout, storage)),
        _ => Err(not_found(storage, misfit.map(|(position, _)| position))?),
    }
}

/// The layout of a whole set of volumes, given that of its last volume alone.
pub(super) fn locate_in_set(storage: &Storage, last: &Layout) -> Result<Layout> {
    let position = storage.position_of(last.totals.disk, last.end_record);
    let fitted = match EndRecord::parse(&storage.read_vec(position, EndRecord::LEN)?) {
        Some(record) => fit(storage, position, record, placement::place_in_set)?,
        None => None,
    };
    let misfit = || Error::corrupt("the directory is not on its volume: they may be of two sets");
    fitted.map(|layout| with_tail(layout, storage)).ok_or_else(misfit)
}

/// An empty end record is 18 zeros after a signature, which other data can hold by chance.
fn is_doubtful(layout: &Layout) -> bool {
    layout.is_empty() && layout.shift != 0
}

fn with_tail(mut layout: Layout, storage: &Storage) -> Layout {
    match storage.end().checked_sub(layout.comment_end()) {
        Some(0) => {}
        Some(count) => layout
            .warnings
            .add(WarningKind::TrailingBytes, || format!("{count} bytes follow the archive")),
        None => layout
            .warnings
            .add(WarningKind::CommentCutShort, || "the archive comment is cut short".into()),
    }
    layout
}

fn not_found(storage: &Storage, misfit: Option<u64>) -> Result<Error> {
    Ok(if let Some(position) = misfit {
        Error::corrupt("the end record does not lead to a directory").at(position)
    } else if starts_like_an_archive(storage)? {
        Error::truncated(
            "the archive is cut off: its directory is missing; `zipwright repair` can recover its entries",
        )
    } else {
        Error::new(ErrorKind::NotZip, "not a ZIP archive")
    })
}

fn starts_like_an_archive(storage: &Storage) -> Result<bool> {
    let start = storage.read_vec(0, 4)?;
    Ok([LocalHeader::SIGNATURE, SPLIT_MARKER, UNSPLIT_MARKER].iter().any(|s| start == **s))
}

/// Whether this is a member of an outer archive that has lost its own directory. Opening the
/// member in its place would pass off the wrong files as the archive's.
fn is_inside_an_entry(storage: &Storage, layout: &Layout) -> Result<bool> {
    let Ok(start @ 1..) = u64::try_from(layout.shift) else { return Ok(false) };
    if layout.is_empty() && starts_like_an_archive(storage)? {
        return Ok(true);
    }
    let from = start.saturating_sub(16 << 10);
    let before = storage.read_vec(from, (start - from) as usize)?;
    Ok(memchr::memmem::find_iter(&before, LocalHeader::SIGNATURE).any(|index| {
        // Deflate keeps what it cannot shrink in a block with a five-byte header.
        LocalHeader::parse(&before[index..])
            .is_some_and(|header| matches!(before.len() - index - header.len(), 0 | 5))
    }))
}

/// The layout that an end record describes, if a directory is there.
fn fit(
    storage: &Storage,
    position: u64,
    record: EndRecord,
    place: fn(&Storage, &Layout) -> Result<Option<Placement>>,
) -> Result<Option<Layout>> {
    let mut layout = Layout {
        totals: record.into(),
        trailer: position,
        end_record: position,
        comment_len: record.comment_len,
        ..Layout::default()
    };
    if let Some((trailer, wide)) = find_zip64(storage, &mut layout)? {
        if !agree(&record, &wide) {
            layout.warnings.add(WarningKind::Zip64Trailer, || {
                "the end record and the Zip64 end record disagree".into()
            });
        }
        (layout.totals, layout.trailer, layout.zip64) = (wide, trailer, true);
        let len = wide.extensible_len.min(Packing::MOST_LEN as u64) as usize;
        let extension = storage.read_vec(trailer + Zip64EndRecord::LEN as u64, len)?;
        layout.packing = Packing::parse(&wide, &extension);
    }
    let placement = place(storage, &layout)?;
    // Some producers put junk in the disk numbers of an archive that is all there.
    if !placement.is_some_and(|found| found.confirmed) && is_last_volume(storage, &layout) {
        return Ok(Some(Layout { needs_volumes: true, ..layout }));
    }
    let Some(Placement { directory, shift, confirmed }) = placement else { return Ok(None) };
    (layout.directory, layout.shift, layout.confirmed) = (directory, shift, confirmed);
    if shift != 0 {
        layout.warnings.add(WarningKind::ShiftedOffsets, || match shift {
            1.. => format!("{shift} bytes stand in front of the archive"),
            _ => {
                format!("{} bytes are missing from the front of the archive", -shift)
            }
        });
    }
    Ok(Some(layout))
}

/// Whether the end record says that volumes come before this one, and is not chance bytes.
fn is_last_volume(storage: &Storage, layout: &Layout) -> bool {
    let Zip64EndRecord { disk, directory_disk, entries, entries_on_disk, .. } = layout.totals;
    let on_this_volume =
        layout.totals.directory_offset.saturating_add(layout.totals.directory_size);
    let is_plausible = match directory_disk.cmp(&disk) {
        Ordering::Equal => on_this_volume == layout.trailer,
        Ordering::Less => {
            // Chance bytes claim a directory far too long for its entries.
            let likely_sizes = layout.trailer + 1..=entries.saturating_mul(LONG_HEADER);
            likely_sizes.contains(&layout.totals.directory_size) && entries_on_disk <= entries
        }
        Ordering::Greater => false,
    };
    let is_marker = disk == u32::from(MARKER_16) && !layout.zip64;
    (disk > 0 && entries > 0 && !is_marker && storage.volume_starts().is_empty())
        && (is_plausible || layout.comment_end() == storage.end())
}

fn agree(narrow: &EndRecord, wide: &Zip64EndRecord) -> bool {
    let same = |narrow: u32, wide: u64| narrow == MARKER_32 || narrow == wide as u32;
    (narrow.entries == MARKER_16 || narrow.entries == wide.entries as u16)
        && same(narrow.directory_size, wide.directory_size)
        && same(narrow.directory_offset, wide.directory_offset)
}

/// The Zip64 end record in front of an end record, and its position.
fn find_zip64(storage: &Storage, layout: &mut Layout) -> Result<Option<(u64, Zip64EndRecord)>> {
    let Layout { end_record, warnings, totals, .. } = layout;
    let Some(locator_at) = end_record.checked_sub(Zip64Locator::LEN as u64) else {
        return Ok(None);
    };
    let Some(locator) = Zip64Locator::parse(&storage.read_vec(locator_at, Zip64Locator::LEN)?)
    else {
        return Ok(None);
    };
    if locator.disks == 0 {
        warnings.add(WarningKind::Zip64Trailer, || "the Zip64 locator counts no disks".into());
    }
    // A stub moves the record away from its stated offset, but it still ends at the locator.
    let from = locator_at.saturating_sub(4096);
    let before = storage.read_vec(from, (locator_at - from) as usize)?;
    let adjacent = memchr::memmem::rfind_iter(&before, Zip64EndRecord::SIGNATURE).find_map(|at| {
        let record = Zip64EndRecord::parse(&before[at..])?;
        let rest = (before.len() - at - Zip64EndRecord::LEN) as u64;
        (rest == 0 || rest == record.extensible_len).then_some((from + at as u64, record))
    });
    if adjacent.is_some() {
        return Ok(adjacent);
    }
    let stated = storage.position_of(locator.record_disk, locator.record_offset).min(locator_at);
    let record = Zip64EndRecord::parse(&storage.read_vec(stated, Zip64EndRecord::LEN)?);
    if record.is_none() {
        // The record may be on an earlier volume.
        totals.disk = totals.disk.min(locator.disks.saturating_sub(1));
        warnings.add(WarningKind::Zip64Trailer, || "the Zip64 locator leads nowhere".into());
    }
    Ok(record.map(|record| (stated, record)))
}
