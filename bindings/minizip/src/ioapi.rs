//! The tables of I/O callbacks, as `ioapi.h` lays them out.

use std::ffi::{c_int, c_long, c_ulong, c_void};
use std::ptr;

pub(crate) type Pointer = *mut c_void;

pub(crate) mod origin {
    use std::ffi::c_int;

    pub const START: c_int = 0;
    pub const CURRENT: c_int = 1;
    pub const END: c_int = 2;
}

pub(crate) mod mode {
    use std::ffi::c_int;

    pub const READ: c_int = 1;
    pub const WRITE: c_int = 2;
    pub const EXISTING: c_int = 4;
    pub const CREATE: c_int = 8;
}

/// What `tell` gives on failure.
pub(crate) const NOWHERE: u64 = u64::MAX;

type Open = Option<unsafe extern "C" fn(Pointer, *const c_void, c_int) -> Pointer>;
type Tell<T> = Option<unsafe extern "C" fn(Pointer, Pointer) -> T>;
type Seek<T> = Option<unsafe extern "C" fn(Pointer, Pointer, T, c_int) -> c_long>;

/// `zlib_filefunc_def` and `zlib_filefunc64_def`, which differ only in the types of positions.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Table<Told, Sought> {
    pub open: Open,
    pub read: Option<unsafe extern "C" fn(Pointer, Pointer, Pointer, c_ulong) -> c_ulong>,
    pub write: Option<unsafe extern "C" fn(Pointer, Pointer, *const c_void, c_ulong) -> c_ulong>,
    pub tell: Tell<Told>,
    pub seek: Seek<Sought>,
    pub close: Option<unsafe extern "C" fn(Pointer, Pointer) -> c_int>,
    pub error: Option<unsafe extern "C" fn(Pointer, Pointer) -> c_int>,
    pub opaque: Pointer,
}

pub(crate) type Table32 = Table<c_long, c_ulong>;
pub(crate) type Table64 = Table<u64, u64>;

/// `zlib_filefunc64_32_def`: either kind of table.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Callbacks {
    pub wide: Table64,
    open32: Open,
    tell32: Tell<c_long>,
    seek32: Seek<c_ulong>,
}

impl From<&Table64> for Callbacks {
    fn from(wide: &Table64) -> Self {
        Self { wide: *wide, open32: None, tell32: None, seek32: None }
    }
}

impl From<&Table32> for Callbacks {
    fn from(&Table { open, read, write, tell, seek, close, error, opaque }: &Table32) -> Self {
        let wide = Table { open: None, tell: None, seek: None, read, write, close, error, opaque };
        Self { wide, open32: open, tell32: tell, seek32: seek }
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn fill_zlib_filefunc64_32_def_from_filefunc32(
    out: *mut Callbacks,
    table: Option<&Table32>,
) {
    if let Some(table) = table.filter(|_| !out.is_null()) {
        // SAFETY: the caller passes room for the struct.
        unsafe { out.write(table.into()) };
    }
}

// These three take pointers, since a caller need fill only the fields that they use.

#[unsafe(no_mangle)]
pub(crate) unsafe extern "C" fn call_zopen64(
    table: *const Callbacks,
    name: *const c_void,
    mode: c_int,
) -> Pointer {
    // SAFETY: the caller passes a table, and a name of the kind that its callbacks take.
    unsafe {
        let open = (*table).wide.open.or_else(|| (*table).open32);
        open.map_or(ptr::null_mut(), |open| open((*table).wide.opaque, name, mode))
    }
}

#[unsafe(no_mangle)]
pub(crate) unsafe extern "C" fn call_zseek64(
    table: *const Callbacks,
    stream: Pointer,
    offset: u64,
    origin: c_int,
) -> c_long {
    // SAFETY: the caller passes a table, and a stream that it opened.
    unsafe {
        let opaque = (*table).wide.opaque;
        if let Some(seek) = (*table).wide.seek {
            return seek(opaque, stream, offset, origin);
        }
        let narrow = (*table).seek32.zip(c_ulong::try_from(offset).ok());
        narrow.map_or(-1, |(seek, offset)| seek(opaque, stream, offset, origin))
    }
}

#[unsafe(no_mangle)]
pub(crate) unsafe extern "C" fn call_ztell64(table: *const Callbacks, stream: Pointer) -> u64 {
    // SAFETY: the caller passes a table, and a stream that it opened.
    unsafe {
        let opaque = (*table).wide.opaque;
        if let Some(tell) = (*table).wide.tell {
            return tell(opaque, stream);
        }
        match (*table).tell32.map(|tell| tell(opaque, stream)) {
            None | Some(-1) => NOWHERE,
            Some(position) => position as c_ulong as _,
        }
    }
}
