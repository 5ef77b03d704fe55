//! The calls that open, read and close the current entry.

use super::contents::Contents;
use super::info::method_field;
use super::{Handle, Unzip};
use crate::boundary::{Buffer, call, count, required, text, with};
use crate::status::{Failure, Result};
use std::ffi::{c_char, c_int, c_long, c_uint, c_void};
use std::ptr;

/// minizip reads an entry's data in pieces of this size.
const PIECE: u64 = 16 << 10;

impl Unzip {
    fn contents(&self) -> Result<&Contents> {
        required(self.open.as_ref())
    }

    /// Where minizip would next read the file. Within compressed data, this is an estimate.
    fn stream_position(&self) -> Result<u64> {
        let contents = self.contents()?;
        let entry = self.archive.entry(contents.index)?;
        let stored = entry.compressed_size();
        let used = match contents.is_verbatim {
            true => contents.position,
            false => {
                let scaled = u128::from(contents.position) * u128::from(stored);
                scaled.div_ceil(contents.size.max(1).into()) as u64
            }
        };
        let fetched = used.div_ceil(PIECE).saturating_mul(PIECE).min(stored);
        Ok(entry.data_offset()? + contents.skipped + fetched)
    }
}

/// The level that Deflate's two flags stand for.
fn level_of(flags: u16) -> c_int {
    match flags & 6 {
        6 => 1,
        4 => 2,
        2 => 9,
        _ => 6,
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn unzOpenCurrentFile3(
    handle: Handle<'_>,
    method: *mut c_int,
    level: *mut c_int,
    raw: c_int,
    password: *const c_char,
) -> c_int {
    call(handle, |unzip| {
        unzip.current(Failure::Parameter)?;
        // This goes first, so that the next reader gets its buffers.
        unzip.open = None;
        unzip.stage.clear();
        let entry = unzip.current(Failure::Parameter)?;
        // SAFETY: the password is NULL or a C string.
        let contents = Contents::open(&entry, raw != 0, unsafe { text(password) })?;
        if !method.is_null() {
            // SAFETY: the caller passes room for an int.
            unsafe { method.write(method_field(&entry).into()) };
        }
        if !level.is_null() {
            // SAFETY: the caller passes room for an int.
            unsafe { level.write(level_of(entry.flags())) };
        }
        unzip.open = Some(contents);
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn unzOpenCurrentFile2(
    handle: Handle<'_>,
    method: *mut c_int,
    level: *mut c_int,
    raw: c_int,
) -> c_int {
    // SAFETY: the arguments are the caller's.
    unsafe { unzOpenCurrentFile3(handle, method, level, raw, ptr::null()) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn unzOpenCurrentFilePassword(
    handle: Handle<'_>,
    password: *const c_char,
) -> c_int {
    // SAFETY: the arguments are the caller's.
    unsafe { unzOpenCurrentFile3(handle, ptr::null_mut(), ptr::null_mut(), 0, password) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn unzOpenCurrentFile(handle: Handle<'_>) -> c_int {
    // SAFETY: the handle is the caller's.
    unsafe { unzOpenCurrentFilePassword(handle, ptr::null()) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn unzReadCurrentFile(
    handle: Handle<'_>,
    out: *mut c_void,
    len: c_uint,
) -> c_int {
    count(with(handle, |Unzip { archive, open, stage, .. }| {
        let contents = required(open.as_mut())?;
        if out.is_null() && len > 0 {
            return Err(Failure::Stream);
        }
        // SAFETY: the buffer has the room that the caller states. The count must fit an int.
        let out = unsafe { Buffer::new(out, len.min(c_int::MAX as c_uint).into()) };
        contents.read(archive, stage, out)
    }))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn unzCloseCurrentFile(handle: Handle<'_>) -> c_int {
    call(handle, |unzip| required(unzip.open.take())?.close(&unzip.archive))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn unztell64(handle: Handle<'_>) -> u64 {
    with(handle, |unzip| Ok(unzip.contents()?.position)).unwrap_or(u64::MAX)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn unztell(handle: Handle<'_>) -> c_long {
    let position = with(handle, |unzip| Ok(unzip.contents()?.position as c_long));
    position.unwrap_or_else(|failure| failure as c_long)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn unzeof(handle: Handle<'_>) -> c_int {
    count(with(handle, |unzip| unzip.contents().map(|open| (open.position == open.size).into())))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn unzGetCurrentFileZStreamPos64(handle: Handle<'_>) -> u64 {
    with(handle, |unzip| unzip.stream_position()).unwrap_or(0)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn unzGetLocalExtrafield(
    handle: Handle<'_>,
    out: *mut c_void,
    room: c_uint,
) -> c_int {
    count(with(handle, |unzip| {
        let extra = unzip.archive.entry(unzip.contents()?.index)?.local_header()?.extra;
        // SAFETY: the buffer is NULL or has the room that the caller states.
        let mut buffer = unsafe { Buffer::new(out, room.into()) };
        Ok(if out.is_null() { extra.len() } else { buffer.put(&extra) })
    }))
}
