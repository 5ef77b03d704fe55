//! Walking the directory through one small buffer, and keeping only the entries that are wanted.
//!
//! Holding a directory of a million entries costs more in page faults than reading it does.

use super::OpenOptions;
use super::directory::{Directory, Slot, least_end};
use super::locate::Layout;
use super::wrapped::WRAP;
use crate::Result;
use crate::format::header::CentralHeader;
use crate::format::text;
use crate::source::{Storage, Window};

impl OpenOptions {
    /// Promises that only the entries with exactly these names will be asked for. Other entries may
    /// then be left out, which spares a huge archive most of its time and memory. Indexes and
    /// [`Archive::len`](crate::Archive::len) count only what was kept, and editing is refused.
    ///
    /// Every header is still checked for overlaps and against the limits.
    #[must_use]
    pub fn only_names(mut self, names: impl IntoIterator<Item: Into<String>>) -> Self {
        let mut names = Vec::from_iter(names.into_iter().map(|name| name.into().into_bytes()));
        names.sort_unstable();
        self.only_names = Some(names);
        self
    }
}

/// `None` if the archive is odd in any way that takes the whole directory to judge.
pub(super) fn sift(
    storage: &Storage,
    layout: &Layout,
    options: &OpenOptions,
) -> Result<Option<Directory>> {
    let Some(names) = options.only_names.as_ref().filter(|_| !options.strict && is_plain(layout))
    else {
        return Ok(None);
    };
    let (mut bytes, mut slots, mut bounds) = (Vec::new(), Vec::new(), Vec::new());
    let (mut window, mut at, mut needed) = (Window::default(), layout.directory, 1);
    let (mut count, mut data_end, mut follows_kept) = (0, 0, false);
    while let left @ 1.. = layout.trailer - at {
        let held = window.get(storage, at, needed, left)?;
        let mut rest = &held[..left.min(held.len() as u64) as usize];
        let before = at;
        while let Some(header) = CentralHeader::parse(rest) {
            let record;
            (record, rest) = rest.split_at(header.len());
            let position = header.extent().offset.checked_add_signed(layout.shift);
            let Some(position) = position.filter(|&position| position >= data_end) else {
                return Ok(None);
            };
            // The first entry shows the length of a stub. Names that need decoding all have a say
            // in the guess of their code page.
            let keeps = count == 0
                || !text::is_name_as_stored(&header)
                || names.binary_search_by(|name| name[..].cmp(header.name)).is_ok();
            if keeps || follows_kept {
                bounds.push(position);
            }
            if keeps {
                slots.push(Slot { record: bytes.len(), position });
                bytes.try_reserve(record.len())?;
                bytes.extend_from_slice(record);
            }
            (count, data_end, follows_kept) = (count + 1, least_end(&header, position), keeps);
            at += record.len() as u64;
        }
        options.limits.check_entries(count)?;
        // The next record is cut by the window's end: first read on, then make room for any record.
        let most = (layout.trailer - at).min(CentralHeader::MOST_LEN as u64) as usize;
        needed = match at == before {
            true if needed >= most => return Ok(None),
            true => most,
            false => most.min(rest.len() + 1),
        };
    }
    let counts_fit = [layout.totals.entries, layout.totals.entries_on_disk] == [count; 2];
    Ok(counts_fit.then(|| Directory::partial(bytes, slots, bounds)))
}

fn is_plain(layout: &Layout) -> bool {
    let totals = &layout.totals;
    layout.packing.is_none()
        && totals.disk == 0
        && (layout.zip64 || layout.directory < WRAP)
        && layout.trailer - layout.directory == totals.directory_size
        && totals.directory_offset.checked_add_signed(layout.shift) == Some(layout.directory)
}
