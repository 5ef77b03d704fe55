//! The current entry, and the calls that move to another.

use super::{Handle, Unzip};
use crate::boundary::{call, required, text, with};
use crate::names::{compare_folded, is_case_sensitive};
use crate::status::{Failure, Result};
use std::ffi::{c_char, c_int, c_ulong};
use zipwright::{Archive, Entry};

/// minizip refuses to look for a name of this length.
const NAME_LIMIT: usize = 256;

pub(super) struct Cursor {
    /// `None` after a move to a place where no entry is.
    index: Option<usize>,
    /// What the caller believes the index to be. It decides where the list ends, and
    /// `unzSetOffset` makes it the number of entries.
    number: u64,
    /// The indices in order of folded name. One search is not worth sorting for.
    by_name: Option<Vec<usize>>,
    has_searched: bool,
}

impl Cursor {
    pub fn new(archive: &Archive) -> Self {
        let index = (!archive.is_empty()).then_some(0);
        Self { index, number: 0, by_name: None, has_searched: false }
    }

    fn set(&mut self, index: Option<usize>, number: u64) -> Result<()> {
        (self.index, self.number) = (index, number);
        index.map(drop).ok_or(Failure::BadZipFile)
    }
}

/// The name as a C string sees it.
fn name_at(archive: &Archive, index: usize) -> &[u8] {
    let name = archive.entry(index).map_or(&[][..], |entry| entry.raw_name());
    name.split(|&byte| byte == 0).next().unwrap_or(name)
}

impl Unzip {
    /// The current entry, or `missing`.
    pub fn current(&self, missing: Failure) -> Result<Entry<'_>> {
        Ok(self.archive.entry(self.cursor.index.ok_or(missing)?)?)
    }

    fn go_to_index(&mut self, index: usize, number: u64) -> Result<()> {
        self.cursor.set(Some(index).filter(|&index| index < self.archive.len()), number)
    }

    fn go_to_offset(&mut self, offset: u64, number: u64) -> Result<()> {
        let (mut low, mut high) = (0, self.archive.len());
        while low < high {
            let middle = low.midpoint(high);
            match self.archive.entry(middle)?.central_header_offset() {
                found if found == offset => return self.cursor.set(Some(middle), number),
                found if found < offset => low = middle + 1,
                _ => high = middle,
            }
        }
        self.cursor.set(None, number)
    }

    /// The first entry of this name.
    fn find(&mut self, name: &[u8], is_exact: bool) -> Option<usize> {
        let (archive, cursor) = (&self.archive, &mut self.cursor);
        let order = |index: &usize| compare_folded(name_at(archive, *index), name);
        let fits = |index: &usize| match is_exact {
            true => name_at(archive, *index) == name,
            false => order(index).is_eq(),
        };
        if !std::mem::replace(&mut cursor.has_searched, true) {
            return (0..archive.len()).find(fits);
        }
        let sorted = cursor.by_name.get_or_insert_with(|| {
            let mut names: Vec<_> = (0..archive.len()).map(|i| (name_at(archive, i), i)).collect();
            names.sort_by(|first, second| compare_folded(first.0, second.0));
            names.into_iter().map(|(_, index)| index).collect()
        });
        let from = sorted.partition_point(|index| order(index).is_lt());
        sorted[from..].iter().copied().take_while(|index| order(index).is_eq()).find(fits)
    }

    fn position(&self) -> Result<[u64; 2]> {
        Ok([self.current(Failure::EndOfList)?.central_header_offset(), self.cursor.number])
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn unzGoToFirstFile(handle: Handle<'_>) -> c_int {
    call(handle, |unzip| unzip.go_to_index(0, 0))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn unzGoToNextFile(handle: Handle<'_>) -> c_int {
    call(handle, |unzip| match (unzip.cursor.index, unzip.cursor.number.wrapping_add(1)) {
        (Some(index), next) if next != unzip.archive.len() as u64 => {
            unzip.go_to_index(index + 1, next)
        }
        _ => Err(Failure::EndOfList),
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn unzLocateFile(
    handle: Handle<'_>,
    name: *const c_char,
    sensitivity: c_int,
) -> c_int {
    call(handle, |unzip| {
        // SAFETY: the caller passes a C string.
        let name = required(unsafe { text(name) }.filter(|name| name.len() < NAME_LIMIT))?;
        unzip.current(Failure::EndOfList)?;
        let index = unzip.find(name, is_case_sensitive(sensitivity)).ok_or(Failure::EndOfList)?;
        unzip.go_to_index(index, index as u64)
    })
}

// A file position is two numbers: the offset of the central header, and the entry's number.

#[unsafe(no_mangle)]
unsafe extern "C" fn unzGetFilePos64(handle: Handle<'_>, out: Option<&mut [u64; 2]>) -> c_int {
    call(handle, |unzip| {
        let out = required(out)?;
        unzip.position().map(|position| *out = position)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn unzGetFilePos(handle: Handle<'_>, out: Option<&mut [c_ulong; 2]>) -> c_int {
    call(handle, |unzip| {
        let out = required(out)?;
        unzip.position().map(|position| *out = position.map(|value| value as c_ulong))
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn unzGoToFilePos64(handle: Handle<'_>, position: Option<&[u64; 2]>) -> c_int {
    call(handle, |unzip| {
        let &[offset, number] = required(position)?;
        unzip.go_to_offset(offset, number)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn unzGoToFilePos(handle: Handle<'_>, position: Option<&[c_ulong; 2]>) -> c_int {
    let wide = position.map(|position| position.map(|value| value as _));
    // SAFETY: the handle is the caller's.
    unsafe { unzGoToFilePos64(handle, wide.as_ref()) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn unzGetOffset64(handle: Handle<'_>) -> u64 {
    let offset = with(handle, |unzip| {
        let [offset, number] = unzip.position()?;
        Ok(if number == unzip.archive.len() as u64 { 0 } else { offset })
    });
    offset.unwrap_or(0)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn unzGetOffset(handle: Handle<'_>) -> c_ulong {
    // SAFETY: the handle is the caller's.
    unsafe { unzGetOffset64(handle) as c_ulong }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn unzSetOffset64(handle: Handle<'_>, offset: u64) -> c_int {
    call(handle, |unzip| unzip.go_to_offset(offset, unzip.archive.len() as u64))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn unzSetOffset(handle: Handle<'_>, offset: c_ulong) -> c_int {
    // SAFETY: the handle is the caller's.
    unsafe { unzSetOffset64(handle, offset as _) }
}
