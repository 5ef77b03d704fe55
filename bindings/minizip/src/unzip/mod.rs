//! `unzip.h`: the handle, and opening and closing it.

mod contents;
mod cursor;
mod info;
mod lenient;
mod reading;

use crate::boundary::{count, guard, new_handle, required, text};
use crate::ioapi::{Callbacks, Table32, Table64, mode};
use crate::status::Result;
use crate::stdio;
use crate::stream::Stream;
use contents::{Contents, Stage};
use cursor::Cursor;
use std::ffi::{OsStr, c_int, c_void};
use std::os::unix::ffi::OsStrExt;
use std::ptr;
use zipwright::{Archive, OpenOptions};

#[unsafe(no_mangle)]
static unz_copyright: [u8; 32] = *b"zipwright's drop-in for minizip\0";

/// What an `unzFile` points to.
struct Unzip {
    archive: Archive,
    cursor: Cursor,
    /// The entry that is open. The cursor may have moved on since.
    open: Option<Contents>,
    stage: Stage,
}

type Handle<'a> = Option<&'a mut Unzip>;

/// # Safety
/// `name` is what the callbacks take, and they do as `ioapi.h` says.
unsafe fn open_archive(name: *const c_void, callbacks: Callbacks) -> Result<Archive> {
    if callbacks.are_stdio() {
        // Going by the path saves a copy and a seek for each read, and finds other volumes.
        // SAFETY: the default callbacks take a C string.
        let path = required(unsafe { text(name.cast()) })?;
        return Ok(Archive::open(OsStr::from_bytes(path))?);
    }
    // SAFETY: as the caller promises.
    let stream = unsafe { Stream::open(callbacks, name, mode::READ | mode::EXISTING) }?;
    Ok(OpenOptions::new().open_source(stream)?)
}

/// # Safety
/// As for [`open_archive`].
unsafe fn open(name: *const c_void, table: Option<impl Into<Callbacks>>) -> *mut Unzip {
    new_handle(|| {
        // SAFETY: as the caller promises.
        let archive = unsafe { open_archive(name, stdio::or_default(table)) }?;
        Ok(Unzip { cursor: Cursor::new(&archive), archive, open: None, stage: Stage::default() })
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn unzOpen(path: *const c_void) -> *mut Unzip {
    // SAFETY: the caller passes a C string.
    unsafe { open(path, None::<Callbacks>) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn unzOpen64(path: *const c_void) -> *mut Unzip {
    // SAFETY: the caller passes a C string.
    unsafe { unzOpen(path) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn unzOpen2(name: *const c_void, table: Option<&Table32>) -> *mut Unzip {
    // SAFETY: the caller passes callbacks and a name that go together.
    unsafe { open(name, table) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn unzOpen2_64(name: *const c_void, table: Option<&Table64>) -> *mut Unzip {
    // SAFETY: the caller passes callbacks and a name that go together.
    unsafe { open(name, table) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn unzClose(handle: *mut Unzip) -> c_int {
    count(guard(|| {
        // SAFETY: the handle came from `new_handle`, and the caller gives it up.
        drop(unsafe { Box::from_raw(required(ptr::NonNull::new(handle))?.as_ptr()) });
        Ok(0)
    }))
}
