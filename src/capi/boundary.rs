//! The panic guard, and the casts from C's pointers to Rust's references.

use super::error::remember;
use super::status::{ZW_OK, zw_status};
use crate::{Error, ErrorKind, Result};
use std::ffi::{CStr, OsStr, c_char, c_int, c_void};
use std::mem::MaybeUninit;
use std::os::unix::ffi::OsStrExt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::{io, ptr, slice};

/// Runs the body of an export. A failure or a panic becomes a status and the thread's last error.
pub(super) fn guard(body: impl FnOnce() -> Result<()>) -> zw_status {
    let outcome = catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic");
        Err(Error::new(ErrorKind::Internal, format!("internal error: {text}")))
    });
    outcome.map_or_else(|error| remember(&error), |()| ZW_OK)
}

fn null(what: &str) -> Error {
    Error::invalid(format!("{what} is NULL"))
}

/// Safety: `pointer` is NULL or points to a live `T`.
pub(super) unsafe fn borrow<'a, T>(pointer: *const T, what: &str) -> Result<&'a T> {
    // SAFETY: by this function's contract.
    unsafe { pointer.as_ref() }.ok_or_else(|| null(what))
}

/// Safety: `pointer` is NULL or points to a live `T` that nothing else is using.
pub(super) unsafe fn borrow_mut<'a, T>(pointer: *mut T, what: &str) -> Result<&'a mut T> {
    // SAFETY: by this function's contract.
    unsafe { pointer.as_mut() }.ok_or_else(|| null(what))
}

/// An output argument, which holds `initial` if the call goes on to fail.
///
/// Safety: `pointer` is NULL or may be written as a `T`.
pub(super) unsafe fn output<'a, T>(pointer: *mut T, initial: T, what: &str) -> Result<&'a mut T> {
    // SAFETY: by this function's contract, and `MaybeUninit` does not read what was there.
    Ok(unsafe { borrow_mut(pointer.cast::<MaybeUninit<T>>(), what) }?.write(initial))
}

/// Runs the body of an export that makes a handle. `*out` is NULL unless it succeeds.
///
/// Safety: `out` is NULL or may be written.
pub(super) unsafe fn create<T>(out: *mut *mut T, body: impl FnOnce() -> Result<T>) -> zw_status {
    guard(|| {
        // SAFETY: by this function's contract.
        let out = unsafe { output(out, ptr::null_mut(), "the place for the new handle") }?;
        *out = Box::into_raw(Box::new(body()?));
        Ok(())
    })
}

/// Safety: `handle` is NULL, or came from [`create`] and is not used again.
pub(super) unsafe fn destroy<T>(handle: *mut T) {
    if !handle.is_null() {
        // SAFETY: by this function's contract, the box is ours again.
        let handle = unsafe { Box::from_raw(handle) };
        let _ = catch_unwind(AssertUnwindSafe(|| drop(handle)));
    }
}

fn check_array<T>(pointer: *const T, len: usize, what: &str) -> Result<()> {
    match len.checked_mul(size_of::<T>()).map(isize::try_from) {
        _ if pointer.is_null() => Err(null(what)),
        Some(Ok(_)) => Ok(()),
        _ => Err(Error::invalid(format!("{what} cannot have a length of {len}"))),
    }
}

/// NULL is fine when `len` is 0.
///
/// Safety: `pointer` is NULL or points to `len` values.
pub(super) unsafe fn array<'a, T>(pointer: *const T, len: usize, what: &str) -> Result<&'a [T]> {
    if len == 0 {
        return Ok(&[]);
    }
    check_array(pointer, len, what)?;
    // SAFETY: by this function's contract and the check above.
    Ok(unsafe { slice::from_raw_parts(pointer, len) })
}

/// A buffer to fill. NULL is fine when `len` is 0.
///
/// Safety: `pointer` is NULL or points to `len` writable bytes that nothing else is using.
pub(super) unsafe fn buffer<'a>(pointer: *mut c_void, len: usize) -> Result<&'a mut [u8]> {
    if len == 0 {
        return Ok(&mut []);
    }
    check_array(pointer.cast::<u8>(), len, "the buffer")?;
    // SAFETY: by this function's contract and the check above. No byte is read before it is written.
    Ok(unsafe { slice::from_raw_parts_mut(pointer.cast(), len) })
}

/// Copies `bytes` to a caller's buffer, and reports their length even if it is too small.
pub(super) fn copy_out(bytes: &[u8], buffer: &mut [u8], len: &mut usize) -> Result<()> {
    *len = bytes.len();
    let capacity = buffer.len();
    let room = buffer.get_mut(..bytes.len()).ok_or_else(|| too_small(*len as u64, capacity))?;
    room.copy_from_slice(bytes);
    Ok(())
}

pub(super) fn too_small(needed: u64, capacity: usize) -> Error {
    let cause = format!("{needed} bytes do not fit a buffer of {capacity}");
    Error::new(ErrorKind::BufferTooSmall, cause)
}

/// Safety: `pointer` is NULL or a NUL-terminated string.
pub(super) unsafe fn optional_bytes<'a>(pointer: *const c_char) -> Option<&'a [u8]> {
    // SAFETY: by this function's contract.
    (!pointer.is_null()).then(|| unsafe { CStr::from_ptr(pointer) }.to_bytes())
}

/// Safety: `pointer` is NULL or a NUL-terminated string.
pub(super) unsafe fn optional_text<'a>(
    pointer: *const c_char,
    what: &str,
) -> Result<Option<&'a str>> {
    // SAFETY: by this function's contract.
    let text = unsafe { optional_bytes(pointer) }.map(str::from_utf8).transpose();
    text.map_err(|_| Error::invalid(format!("{what} is not UTF-8")))
}

/// Safety: `pointer` is NULL or a NUL-terminated string.
pub(super) unsafe fn text<'a>(pointer: *const c_char, what: &str) -> Result<&'a str> {
    // SAFETY: by this function's contract.
    unsafe { optional_text(pointer, what) }?.ok_or_else(|| null(what))
}

/// A path is any bytes that the system takes.
///
/// Safety: `pointer` is NULL or a NUL-terminated string.
pub(super) unsafe fn path<'a>(pointer: *const c_char, what: &str) -> Result<&'a Path> {
    // SAFETY: by this function's contract.
    let bytes = unsafe { optional_bytes(pointer) }.ok_or_else(|| null(what))?;
    Ok(Path::new(OsStr::from_bytes(bytes)))
}

/// Refuses flag bits that this version does not know.
pub(super) fn check_flags(flags: u32, known: u32) -> Result<()> {
    match flags & !known {
        0 => Ok(()),
        unknown => Err(Error::invalid(format!("unknown flags {unknown:#x}"))),
    }
}

/// The result of an I/O callback: a count up to `asked`, or a negated errno.
pub(super) fn callback_count(result: i64, asked: usize) -> io::Result<usize> {
    match usize::try_from(result) {
        Ok(count) if count <= asked => Ok(count),
        Ok(_) => Err(io::Error::other("the callback counted more bytes than it was given")),
        Err(_) => Err(io::Error::from_raw_os_error(
            c_int::try_from(result.unsigned_abs()).unwrap_or(libc::EIO),
        )),
    }
}

/// The context of a caller's callbacks. Dropping it calls the caller's `release`, if there is one.
pub(super) struct Context {
    pointer: *mut c_void,
    release: Option<unsafe extern "C" fn(context: *mut c_void)>,
}

// SAFETY: the pointer is only handed back to the caller's callbacks, and the header says for each
// of them on which threads it may be called.
unsafe impl Send for Context {}
// SAFETY: as for `Send`.
unsafe impl Sync for Context {}

impl Context {
    /// Safety: `release` may be called once with `pointer`.
    pub(super) unsafe fn new(
        pointer: *mut c_void,
        release: Option<unsafe extern "C" fn(context: *mut c_void)>,
    ) -> Self {
        Self { pointer, release }
    }

    pub(super) fn pointer(&self) -> *mut c_void {
        self.pointer
    }
}

impl Drop for Context {
    fn drop(&mut self) {
        if let Some(release) = self.release {
            // SAFETY: by the contract of `new`, and a value is dropped once.
            unsafe { release(self.pointer) }
        }
    }
}
