//! The central directory in memory: its bytes as stored, and one small slot for each entry.

use super::locate::Layout;
use super::unpacking::{self, Unpacker};
use super::warning::{WarningKind, Warnings};
use super::{OpenOptions, joined, sieve, wrapped};
use crate::format::bytes::Cursor;
use crate::format::end_record::{ARCHIVE_EXTRA_SIGNATURE, DIGITAL_SIGNATURE};
use crate::format::header::{CentralHeader, LocalHeader};
use crate::format::packing::Packing;
use crate::format::text;
use crate::source::Storage;
use crate::{Error, ErrorKind, Result};
use std::collections::HashMap;
use std::ops::Range;

/// Each chunk is walked while it is still in the cache.
const CHUNK: u64 = 512 << 10;
/// The most that is set aside before the records have shown themselves to be real.
const MOST_RESERVED: u64 = 128 << 20;

#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    /// Where the central header starts in the directory's bytes.
    pub record: usize,
    /// The position of the local header.
    pub position: u64,
}

#[derive(Default)]
pub(crate) struct Directory {
    pub(super) bytes: Vec<u8>,
    pub(super) slots: Vec<Slot>,
    /// Every local header's position in order, if the slots are not in that order already.
    sorted_positions: Option<Vec<u64>>,
    /// The size and the compressed size of each entry whose stored ones have wrapped, by index.
    pub(super) true_sizes: HashMap<usize, (u64, u64)>,
    /// The archive is over 4 GiB and has no Zip64.
    pub(super) is_wrapped: bool,
    /// Entries that the caller does not want may have been left out.
    pub(crate) is_partial: bool,
    /// The data of the archive extra data record, within `bytes`.
    archive_extra: Range<usize>,
    /// The data of the digital signature record, within `bytes`.
    signature: Option<Range<usize>>,
}

impl Directory {
    pub fn read(storage: &Storage, layout: &mut Layout, options: &OpenOptions) -> Result<Self> {
        if let Some(directory) = sieve::sift(storage, layout, options)? {
            return Ok(directory);
        }
        let available = layout.trailer - layout.directory;
        let mut walk = Walk { directory: Self::default(), at: 0, data_end: Some(0) };
        if let Some(packing) = &layout.packing {
            walk.unpack(storage, layout, packing, options).map_err(unpacking::blame)?;
            return walk.finish(storage, layout);
        }
        let expected = layout.totals.directory_size.min(available).min(MOST_RESERVED);
        walk.directory.bytes.try_reserve_exact(expected as usize)?;
        let most_slots = expected / CentralHeader::FIXED_LEN as u64;
        walk.directory.slots.try_reserve_exact(layout.totals.entries.min(most_slots) as usize)?;
        loop {
            let bytes = &mut walk.directory.bytes;
            let start = bytes.len();
            let len = (available - start as u64).min(CHUNK) as usize;
            bytes.try_reserve(len)?;
            bytes.resize(start + len, 0);
            storage.read_exact(&mut bytes[start..], layout.directory + start as u64)?;
            let wants_more = walk.advance(storage, layout.shift)?;
            options.limits.check_entries(walk.directory.len() as u64)?;
            if !wants_more || walk.directory.bytes.len() as u64 == available {
                return walk.finish(storage, layout);
            }
        }
    }

    /// Some of the entries. `bounds` has, in order, the position of each and of the one after it.
    pub(super) fn partial(bytes: Vec<u8>, slots: Vec<Slot>, bounds: Vec<u64>) -> Self {
        Self { bytes, slots, sorted_positions: Some(bounds), is_partial: true, ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.slots.len()
    }

    #[inline]
    pub fn header(&self, index: usize) -> CentralHeader<'_> {
        self.header_of(self.slots[index])
    }

    #[inline]
    fn header_of(&self, slot: Slot) -> CentralHeader<'_> {
        CentralHeader::parse(&self.bytes[slot.record..]).expect("the walk parsed this record")
    }

    pub fn position(&self, index: usize) -> u64 {
        self.slots[index].position
    }

    /// The position of the local header that comes next in the file.
    pub fn next_position(&self, index: usize) -> Option<u64> {
        match &self.sorted_positions {
            None => self.slots.get(index + 1).map(|slot| slot.position),
            Some(sorted) => {
                let position = self.position(index);
                sorted.get(sorted.partition_point(|&other| other <= position)).copied()
            }
        }
    }

    pub fn archive_extra(&self) -> &[u8] {
        &self.bytes[self.archive_extra.clone()]
    }

    pub fn signature(&self) -> Option<&[u8]> {
        self.signature.clone().map(|range| &self.bytes[range])
    }

    /// Refuses entries that share bytes, the trick behind the worst bombs, and drops a header that
    /// only repeats another.
    fn untangle(&mut self, warnings: &mut Warnings) -> Result<()> {
        let mut sorted = self.slots.clone();
        sorted.sort_unstable_by_key(|slot| (slot.position, slot.record));
        let mut repeats = Vec::new();
        for pair in sorted.windows(2) {
            let (first, second) = (self.header_of(pair[0]), self.header_of(pair[1]));
            let same_place = pair[0].position == pair[1].position;
            if same_place && (first.name, first.fields) == (second.name, second.fields) {
                warnings.add(WarningKind::RepeatedHeader, || {
                    format!("{}: the directory lists it more than once", text::name(&first))
                });
                repeats.push(pair[1].record);
            } else if least_end(&first, pair[0].position) > pair[1].position {
                let cause = format!("its data overlaps that of {}", text::name(&second));
                let error = Error::new(ErrorKind::Overlap, cause);
                return Err(error.in_entry(text::name(&first)).at(pair[0].position));
            }
        }
        repeats.sort_unstable();
        self.slots.retain(|slot| repeats.binary_search(&slot.record).is_err());
        self.sorted_positions = Some(sorted.iter().map(|slot| slot.position).collect());
        Ok(())
    }
}

/// The least position at which an entry can end. A directory has no data, whatever it claims.
#[inline]
pub(super) fn least_end(header: &CentralHeader<'_>, position: u64) -> u64 {
    let data = if header.name.ends_with(b"/") { 0 } else { header.extent().compressed_size };
    position.saturating_add(LocalHeader::FIXED_LEN as u64).saturating_add(data)
}

/// A walk over the records. It goes by their signatures, since the stated counts wrap or lie.
struct Walk {
    directory: Directory,
    at: usize,
    /// Where the latest entry ends, for as long as each has followed the one before.
    data_end: Option<u64>,
}

impl Walk {
    /// Takes every whole record that has been read. True if the directory may go on.
    fn advance(&mut self, storage: &Storage, shift: i64) -> Result<bool> {
        let Directory { bytes, slots, archive_extra, signature, .. } = &mut self.directory;
        if self.at == 0
            && let Some(mut record) = bytes.strip_prefix(ARCHIVE_EXTRA_SIGNATURE).map(Cursor)
        {
            let Some(data) = record.u32().and_then(|len| record.take(len as usize)) else {
                return Ok(true);
            };
            *archive_extra = 8..8 + data.len();
            self.at = archive_extra.end;
        }
        while let Some(header) = CentralHeader::parse(&bytes[self.at..]) {
            let extent = header.extent();
            let position = storage.position_of(extent.disk, extent.offset);
            let position = position.checked_add_signed(shift).unwrap_or(u64::MAX);
            self.data_end =
                self.data_end.filter(|&end| end <= position).map(|_| least_end(&header, position));
            slots.try_reserve(1)?;
            slots.push(Slot { record: self.at, position });
            self.at += header.len();
        }
        let rest = &bytes[self.at..];
        if let Some(mut record) = rest.strip_prefix(DIGITAL_SIGNATURE).map(Cursor) {
            let Some(data) = record.u16().and_then(|len| record.take(len.into())) else {
                return Ok(true);
            };
            *signature = Some(self.at + 6..self.at + 6 + data.len());
            return Ok(false);
        }
        Ok(rest.len() < 4 || rest.starts_with(CentralHeader::SIGNATURE))
    }

    /// Walks a compressed or encrypted directory as it is unpacked.
    fn unpack(
        &mut self,
        storage: &Storage,
        layout: &Layout,
        packing: &Packing,
        options: &OpenOptions,
    ) -> Result<()> {
        let mut unpacker = Unpacker::open(storage, layout, packing, options)?;
        loop {
            unpacker.append_to(&mut self.directory.bytes)?;
            let wants_more = self.advance(storage, layout.shift)?;
            options.limits.check_entries(self.directory.len() as u64)?;
            if unpacker.is_done() {
                break;
            } else if !wants_more {
                return Err(Error::corrupt("it unpacks to something that is no directory"));
            }
        }
        // A signature record is not packed with the rest, and has at most a 16-bit length.
        let end = layout.directory + packing.compressed_size;
        let after = storage.read_vec(end, (layout.trailer - end).min(6 + 0xffff) as usize)?;
        if after.starts_with(DIGITAL_SIGNATURE) {
            self.directory.bytes.extend(after);
            self.advance(storage, layout.shift)?;
        }
        Ok(())
    }

    fn finish(self, storage: &Storage, layout: &mut Layout) -> Result<Directory> {
        let mut directory = self.directory;
        let signed_len = directory.signature.as_ref().map_or(self.at, |range| range.end);
        let (totals, count) = (layout.totals, directory.len() as u64);
        let (size_fits, reaches_trailer) = match &layout.packing {
            None => (
                [self.at, signed_len].contains(&(totals.directory_size as usize)),
                layout.directory + signed_len as u64 == layout.trailer,
            ),
            Some(packing) => {
                let is_whole = signed_len as u64 >= packing.size;
                (is_whole, is_whole && layout.trailer - layout.directory == totals.directory_size)
            }
        };
        let count_fits = totals.entries == if layout.zip64 { count } else { count & 0xffff };
        // Any one of the three shows that the walk did not stop at a damaged record.
        if !(size_fits || reaches_trailer || count_fits) {
            let cause = format!("the directory is damaged after {count} entries");
            return Err(Error::corrupt(cause).at(layout.directory + self.at as u64));
        }
        // A packed directory counts no entries on its own volume.
        let counts_twice = totals.disk == 0 && layout.packing.is_none();
        if totals.entries != count || (counts_twice && totals.entries_on_disk != count) {
            layout.warnings.add(WarningKind::EntryCount, || {
                let stated = [totals.entries, totals.entries_on_disk];
                let stated = stated[usize::from(stated[0] == count)];
                format!("the end record counts {stated} entries, and the directory has {count}")
            });
        }
        directory.bytes.truncate(signed_len);
        directory.is_wrapped = wrapped::unwrap(&mut directory, storage, layout)?;
        let stated = storage.position_of(totals.directory_disk, totals.directory_offset);
        let offset_fits = stated.checked_add_signed(layout.shift) == Some(layout.directory);
        let is_joined = joined::rejoin(&mut directory, storage, layout)?;
        if directory.is_wrapped {
            let message = || "the archive is over 4 GiB and has no Zip64 records".into();
            layout.warnings.add(WarningKind::Wrapped, message);
        } else if !(size_fits && reaches_trailer && offset_fits) {
            layout.warnings.add(WarningKind::DirectoryPlace, || {
                "the directory does not run from its stated offset to the end record".into()
            });
        }
        if !directory.is_wrapped && (is_joined || self.data_end.is_none()) {
            directory.untangle(&mut layout.warnings)?;
        }
        Ok(directory)
    }
}
