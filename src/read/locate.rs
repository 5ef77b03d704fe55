//! Finding the archive in a file: which end record closes it, and where its directory is.

use super::end_search::{EndSearch, unsigned_record};
use super::warning::{WarningKind, Warnings};
use crate::format::end_record::{
    ARCHIVE_EXTRA_SIGNATURE, EndRecord, SPLIT_MARKER, UNSPLIT_MARKER, Zip64EndRecord, Zip64Locator,
};
use crate::format::header::{CentralHeader, LocalHeader, MARKER_16, MARKER_32};
use crate::source::Storage;
use crate::{Error, ErrorKind, Result};

/// Each candidate costs a few reads, and a hostile file can be nothing but candidates.
const MOST_CANDIDATES: usize = 4096;

/// Where the parts of an archive are.
#[derive(Clone, Debug, Default)]
pub(crate) struct Layout {
    /// The closing records' values, with Zip64 applied.
    pub totals: Zip64EndRecord,
    pub zip64: bool,
    /// The position of the first closing record.
    pub trailer: u64,
    /// The position of the end record, and its stated comment length.
    pub end_record: u64,
    pub comment_len: u16,
    /// The true position of the directory.
    pub directory: u64,
    /// What to add to a stored offset to get a position.
    pub shift: i64,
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
        self.directory == self.trailer
    }
}

pub(super) fn locate(storage: &Storage) -> Result<Layout> {
    let mut search = EndSearch::new(storage);
    let mut chosen: Option<Layout> = None;
    let mut misfit = None;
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
        match fit(storage, position, record)? {
            Some(layout) if is_doubtful(&layout) && chosen.is_some() => {}
            Some(mut layout) => {
                if chosen.is_some() || misfit.is_some() {
                    layout.warnings.add(WarningKind::SeveralEndRecords, || {
                        "another end record follows the one that closes the archive".into()
                    });
                }
                chosen = Some(layout);
            }
            None if comment_end == storage.end() => misfit = misfit.or(Some(position)),
            None => {}
        }
    }
    if chosen.is_none()
        && let Some((position, record)) = unsigned_record(storage)?
        && let Some(mut layout) = fit(storage, position, record)?
    {
        let message = || "the end record's signature is damaged".into();
        layout.warnings.add(WarningKind::EndSignature, message);
        chosen = Some(layout);
    }
    match chosen {
        Some(layout) if !is_inside_an_entry(storage, &layout)? => Ok(with_tail(layout, storage)),
        _ => Err(not_found(storage, misfit)?),
    }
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
        Error::truncated("the archive is cut off: its directory is missing")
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
fn fit(storage: &Storage, position: u64, record: EndRecord) -> Result<Option<Layout>> {
    let mut layout = Layout {
        totals: record.into(),
        trailer: position,
        end_record: position,
        comment_len: record.comment_len,
        ..Layout::default()
    };
    if let Some((trailer, wide)) = find_zip64(storage, position, &mut layout.warnings)? {
        if !agree(&record, &wide) {
            layout.warnings.add(WarningKind::Zip64Trailer, || {
                "the end record and the Zip64 end record disagree".into()
            });
        }
        (layout.totals, layout.trailer, layout.zip64) = (wide, trailer, true);
    }
    let Some((directory, shift)) = place_directory(storage, &layout)? else { return Ok(None) };
    (layout.directory, layout.shift) = (directory, shift);
    if shift != 0 {
        layout.warnings.add(WarningKind::ShiftedOffsets, || match shift {
            1.. => format!("{shift} bytes stand in front of the archive"),
            _ => format!("{} bytes are missing from the front of the archive", -shift),
        });
    }
    Ok(Some(layout))
}

fn agree(narrow: &EndRecord, wide: &Zip64EndRecord) -> bool {
    let same = |narrow: u32, wide: u64| narrow == MARKER_32 || narrow == wide as u32;
    (narrow.entries == MARKER_16 || narrow.entries == wide.entries as u16)
        && same(narrow.directory_size, wide.directory_size)
        && same(narrow.directory_offset, wide.directory_offset)
}

/// The Zip64 end record in front of an end record, and its position.
fn find_zip64(
    storage: &Storage,
    end_record: u64,
    warnings: &mut Warnings,
) -> Result<Option<(u64, Zip64EndRecord)>> {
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
    let stated = locator.record_offset.min(locator_at);
    let record = Zip64EndRecord::parse(&storage.read_vec(stated, Zip64EndRecord::LEN)?);
    if record.is_none() {
        warnings.add(WarningKind::Zip64Trailer, || "the Zip64 locator leads nowhere".into());
    }
    Ok(record.map(|record| (stated, record)))
}

/// The directory's position and the shift of the entries' offsets.
///
/// The stated offset comes first, since the directory need not touch the end record. Next is the
/// place that its size implies, after a stub. A local header confirms the choice.
fn place_directory(storage: &Storage, layout: &Layout) -> Result<Option<(u64, i64)>> {
    let Zip64EndRecord { directory_offset: stated, directory_size: size, entries, .. } =
        layout.totals;
    let implied = layout.trailer.checked_sub(size);
    let shift_to = |place: u64| (place as i64).saturating_sub_unsigned(stated);
    let mut guesses = vec![(stated, 0)];
    if let Some(implied) = implied.filter(|&implied| implied != stated) {
        // In two like archives end to end, the stated offset finds the first one's directory.
        let first_of_two = stated < implied
            && (storage.has_signature(stated + size, EndRecord::SIGNATURE)?
                || storage.has_signature(stated + size, Zip64EndRecord::SIGNATURE)?);
        guesses.insert(usize::from(!first_of_two), (implied, shift_to(implied)));
        guesses.push((implied, 0));
    }
    let mut unconfirmed = None;
    for (place, shift) in guesses.into_iter().filter(|(place, _)| *place < layout.trailer) {
        let bytes = read_first_header(storage, place)?;
        if bytes.starts_with(ARCHIVE_EXTRA_SIGNATURE) {
            return Ok(Some((place, shift)));
        }
        let Some(first) = CentralHeader::parse(&bytes) else { continue };
        if let Some(local) = first.extent().offset.checked_add_signed(shift)
            && storage.has_signature(local, LocalHeader::SIGNATURE)?
        {
            return Ok(Some((place, shift)));
        }
        unconfirmed = unconfirmed.or(Some((place, shift)));
    }
    let empty = size == 0 && entries == 0 && stated <= layout.trailer;
    Ok(unconfirmed.or(empty.then(|| (layout.trailer, shift_to(layout.trailer)))))
}

/// Enough bytes to hold the central header at `place`, if one is there.
fn read_first_header(storage: &Storage, place: u64) -> Result<Vec<u8>> {
    let bytes = storage.read_vec(place, 1024)?;
    if bytes.starts_with(CentralHeader::SIGNATURE) && CentralHeader::parse(&bytes).is_none() {
        return storage.read_vec(place, CentralHeader::MOST_LEN);
    }
    Ok(bytes)
}
