//! The default callbacks. Their stream is a `FILE *`, which programs rely on when they replace
//! only some of them.

use crate::ioapi::{Callbacks, Pointer, Table, Table32, Table64, mode, origin};
use std::ffi::{c_int, c_long, c_ulong, c_void};
use std::ptr;

#[cfg(not(target_os = "linux"))]
use libc::{fopen, fseeko, ftello, ftruncate};
#[cfg(target_os = "linux")]
use libc::{fopen64 as fopen, fseeko64 as fseeko, ftello64 as ftello, ftruncate64 as ftruncate};

/// The functions that both tables have, in one place so that each has one address.
struct Shared(Table64);

// SAFETY: the only pointer in it is NULL.
unsafe impl Sync for Shared {}

static WIDE: Shared = Shared(Table {
    open: Some(open),
    read: Some(read),
    write: Some(write),
    tell: Some(tell),
    seek: Some(seek),
    close: Some(close),
    error: Some(error),
    opaque: ptr::null_mut(),
});

/// The caller's callbacks, or else the default ones.
pub(crate) fn or_default(table: Option<impl Into<Callbacks>>) -> Callbacks {
    table.map_or_else(|| (&WIDE.0).into(), Into::into)
}

unsafe extern "C" fn open(_: Pointer, path: *const c_void, flags: c_int) -> Pointer {
    let how = match flags {
        _ if path.is_null() => return ptr::null_mut(),
        _ if flags & (mode::READ | mode::WRITE) == mode::READ => c"rb",
        _ if flags & mode::EXISTING != 0 => c"r+b",
        _ if flags & mode::CREATE != 0 => c"wb",
        _ => return ptr::null_mut(),
    };
    // SAFETY: the path is a C string.
    unsafe { fopen(path.cast(), how.as_ptr()) }.cast()
}

unsafe extern "C" fn read(_: Pointer, file: Pointer, out: Pointer, len: c_ulong) -> c_ulong {
    // SAFETY: the file is open, and `out` has `len` bytes.
    unsafe { libc::fread(out, 1, len as usize, file.cast()) as c_ulong }
}

unsafe extern "C" fn write(
    _: Pointer,
    file: Pointer,
    data: *const c_void,
    len: c_ulong,
) -> c_ulong {
    // SAFETY: the file is open, and `data` has `len` bytes.
    unsafe { libc::fwrite(data, 1, len as usize, file.cast()) as c_ulong }
}

unsafe extern "C" fn tell(_: Pointer, file: Pointer) -> u64 {
    // SAFETY: the file is open.
    unsafe { ftello(file.cast()) as u64 }
}

unsafe extern "C" fn tell32(opaque: Pointer, file: Pointer) -> c_long {
    // SAFETY: the file is open.
    unsafe { tell(opaque, file) }.try_into().unwrap_or(-1)
}

unsafe extern "C" fn seek(_: Pointer, file: Pointer, offset: u64, from: c_int) -> c_long {
    let whence = match from {
        origin::START => libc::SEEK_SET,
        origin::CURRENT => libc::SEEK_CUR,
        origin::END => libc::SEEK_END,
        _ => return -1,
    };
    // SAFETY: the file is open.
    unsafe { fseeko(file.cast(), offset as i64, whence) }.into()
}

unsafe extern "C" fn seek32(
    opaque: Pointer,
    file: Pointer,
    offset: c_ulong,
    from: c_int,
) -> c_long {
    // SAFETY: the file is open.
    unsafe { seek(opaque, file, offset as c_long as u64, from) }
}

unsafe extern "C" fn close(_: Pointer, file: Pointer) -> c_int {
    // SAFETY: the file is open.
    unsafe { libc::fclose(file.cast()) }
}

unsafe extern "C" fn error(_: Pointer, file: Pointer) -> c_int {
    // SAFETY: the file is open.
    unsafe { libc::ferror(file.cast()) }
}

impl Callbacks {
    /// Whether these are the default callbacks, so that a name is a path and a stream a `FILE *`.
    pub fn are_stdio(&self) -> bool {
        let addresses = |table: &Table64| {
            let Table { open, read, write, tell, seek, close, .. } = *table;
            [
                open.map(|f| f as usize),
                read.map(|f| f as usize),
                write.map(|f| f as usize),
                tell.map(|f| f as usize),
                seek.map(|f| f as usize),
                close.map(|f| f as usize),
            ]
        };
        addresses(&self.wide) == addresses(&WIDE.0)
    }
}

/// Drops whatever the file has after its position. False on failure.
///
/// # Safety
/// `file` is an open `FILE *`.
pub(crate) unsafe fn cut_off(file: Pointer) -> bool {
    let file = file.cast();
    // SAFETY: as the caller promises.
    unsafe { libc::fflush(file) == 0 && ftruncate(libc::fileno(file), ftello(file)) == 0 }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fill_fopen64_filefunc(out: *mut Table64) {
    if !out.is_null() {
        // SAFETY: the caller passes room for the struct.
        unsafe { out.write(WIDE.0) };
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fill_fopen_filefunc(out: *mut Table32) {
    let Table { open, read, write, close, error, opaque, .. } = WIDE.0;
    let (tell, seek) = (Some(tell32 as _), Some(seek32 as _));
    if !out.is_null() {
        // SAFETY: the caller passes room for the struct.
        unsafe { out.write(Table { open, read, write, tell, seek, close, error, opaque }) };
    }
}
