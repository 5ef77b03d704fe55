//! Times, owners and link targets, gathered from the extra fields that can hold them.

use super::Timestamp;
use super::attributes::mode;
use super::bytes::Cursor;
use super::extra::{self, id};

/// What the extra fields say about an entry. A value that no field holds is `None`.
///
/// Where several fields hold a value, the first of these wins: NTFS, the extended timestamp,
/// Info-ZIP's Unix fields from the newest to the oldest, PKWARE's Unix field, and ASi's. The
/// oldest Info-ZIP field counts only where neither of the two that replaced it is present.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Metadata {
    /// When the contents last changed.
    pub modified: Option<Timestamp>,
    /// When the file was last read.
    pub accessed: Option<Timestamp>,
    /// When the file was made.
    pub created: Option<Timestamp>,
    /// The owner's number.
    pub uid: Option<u32>,
    /// The group's number.
    pub gid: Option<u32>,
    /// The target of a link, where a field holds it rather than the entry's data.
    pub link_target: Option<Vec<u8>>,
}

/// Takes what it can from one block, and gives `None` where the block runs out.
type Reader = fn(&mut Gatherer, Cursor<'_>) -> Option<()>;

const BY_PRECEDENCE: [(u16, Reader); 7] = [
    (id::NTFS, Gatherer::ntfs),
    (id::TIMESTAMP, Gatherer::timestamp),
    (id::UNIX_3, Gatherer::unix_3),
    (id::UNIX_2, Gatherer::owner),
    (id::UNIX_1, Gatherer::unix_1),
    (id::PKWARE_UNIX, Gatherer::pkware_unix),
    (id::ASI_UNIX, Gatherer::asi),
];

/// Reads an entry's two extra areas. `dos_year` settles which side of 2038 a 32-bit time is on.
pub(crate) fn gather(central: &[u8], local: &[u8], dos_year: u16) -> Metadata {
    let mut gatherer = Gatherer { found: Metadata::default(), dos_year };
    let has = |id| extra::find(central, id).or(extra::find(local, id)).is_some();
    for (id, read) in BY_PRECEDENCE {
        for data in [central, local].into_iter().filter_map(|area| extra::find(area, id)) {
            // An updater that knew only the newer fields may have left this one stale.
            if id != id::UNIX_1 || !(has(id::TIMESTAMP) || has(id::UNIX_2)) {
                read(&mut gatherer, Cursor(data));
            }
        }
    }
    gatherer.found
}

/// A 32-bit time is signed, unless the entry's DOS time says that it lies beyond that range.
pub(crate) fn unix_time(raw: u32, dos_year: u16) -> Timestamp {
    Timestamp::from_seconds(if dos_year >= 2038 { raw.into() } else { (raw as i32).into() })
}

struct Gatherer {
    found: Metadata,
    dos_year: u16,
}

impl Gatherer {
    fn unix_time(&self, at: &mut Cursor<'_>) -> Option<Timestamp> {
        Some(unix_time(at.u32()?, self.dos_year))
    }

    fn ntfs(&mut self, mut at: Cursor<'_>) -> Option<()> {
        at.u32()?;
        let mut times = Cursor(extra::find(at.0, 1)?);
        for time in [&mut self.found.modified, &mut self.found.accessed, &mut self.found.created] {
            // 7-Zip writes 0 for a time that it was not asked to keep.
            let ticks = Some(times.u64()?).filter(|&ticks| ticks != 0);
            *time = time.or(ticks.map(Timestamp::from_filetime));
        }
        Some(())
    }

    fn timestamp(&mut self, mut at: Cursor<'_>) -> Option<()> {
        let present = at.u8()?;
        let [modified, accessed, created] =
            [1, 2, 4].map(|bit| (present & bit != 0).then(|| self.unix_time(&mut at)).flatten());
        self.found.modified = self.found.modified.or(modified);
        self.found.accessed = self.found.accessed.or(accessed);
        self.found.created = self.found.created.or(created);
        Some(())
    }

    fn unix_3(&mut self, mut at: Cursor<'_>) -> Option<()> {
        at.u8().filter(|&version| version == 1)?;
        for id in [&mut self.found.uid, &mut self.found.gid] {
            let len = at.u8().filter(|&len| len > 0)?;
            let value = at.take(len.into())?.iter().rev().try_fold(0u32, |value, &byte| {
                value.checked_mul(256).map(|value| value | u32::from(byte))
            });
            *id = id.or(value);
        }
        Some(())
    }

    fn owner(&mut self, mut at: Cursor<'_>) -> Option<()> {
        let (uid, gid) = (at.u16()?, at.u16()?);
        self.found.uid.get_or_insert(uid.into());
        self.found.gid.get_or_insert(gid.into());
        Some(())
    }

    /// The access time comes first, although the 1998 note says otherwise.
    fn unix_1(&mut self, mut at: Cursor<'_>) -> Option<()> {
        let (accessed, modified) = (self.unix_time(&mut at)?, self.unix_time(&mut at)?);
        self.found.accessed.get_or_insert(accessed);
        self.found.modified.get_or_insert(modified);
        self.owner(at)
    }

    fn pkware_unix(&mut self, at: Cursor<'_>) -> Option<()> {
        self.unix_1(at)?;
        self.link(at.0.get(12..)?)
    }

    fn asi(&mut self, block: Cursor<'_>) -> Option<()> {
        let mut at = Cursor(extra::after_crc(block.0)?);
        let (file_mode, _size) = (u32::from(at.u16()?), at.u32()?);
        self.owner(at)?;
        self.link(at.0.get(4..).filter(|_| file_mode & mode::TYPE == mode::LINK)?)
    }

    /// A device keeps its numbers in the same place, and those have zero bytes.
    fn link(&mut self, target: &[u8]) -> Option<()> {
        if !target.is_empty() && !target.contains(&0) {
            self.found.link_target.get_or_insert_with(|| target.to_vec());
        }
        Some(())
    }
}
