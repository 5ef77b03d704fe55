//! The panic guard, and the pointer casts that the exports share.

use crate::status::{Failure, OK, Result};
use std::ffi::{CStr, c_char, c_int, c_ulong, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::{ptr, slice};

/// Runs `body`, and turns a panic into a failure.
pub(crate) fn guard<T>(body: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(body)).unwrap_or(Err(Failure::Internal))
}

/// The handle that `open` makes, or NULL.
pub(crate) fn new_handle<H>(open: impl FnOnce() -> Result<H>) -> *mut H {
    guard(open).map_or(ptr::null_mut(), |handle| Box::into_raw(Box::new(handle)))
}

/// Runs `body` on a handle, under the guard. A NULL handle is a bad parameter.
pub(crate) fn with<H, T>(
    handle: Option<&mut H>,
    body: impl FnOnce(&mut H) -> Result<T>,
) -> Result<T> {
    guard(|| body(required(handle)?))
}

/// Like [`with`], for a call that gives only a status.
pub(crate) fn call<H>(handle: Option<&mut H>, body: impl FnOnce(&mut H) -> Result<()>) -> c_int {
    count(with(handle, body).map(|()| OK as usize))
}

/// A count, or a negative status.
pub(crate) fn count(result: Result<usize>) -> c_int {
    result.map_or_else(|failure| failure as c_int, |count| count as c_int)
}

pub(crate) fn required<T>(argument: Option<T>) -> Result<T> {
    argument.ok_or(Failure::Parameter)
}

/// # Safety
/// `text` is NULL, or a C string that outlives `'a`.
pub(crate) unsafe fn text<'a>(text: *const c_char) -> Option<&'a [u8]> {
    // SAFETY: as the caller promises.
    (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) }.to_bytes())
}

/// # Safety
/// `data` is NULL, or has `len` bytes that outlive `'a`.
pub(crate) unsafe fn bytes<'a>(data: *const c_void, len: usize) -> Result<&'a [u8]> {
    match len {
        0 => Ok(&[]),
        _ if data.is_null() => Err(Failure::Parameter),
        // SAFETY: as the caller promises.
        _ => Ok(unsafe { slice::from_raw_parts(data.cast(), len) }),
    }
}

/// A caller's buffer. Programs overstate its size when they know that the result is small, so it
/// never becomes a slice that is longer than the result.
#[derive(Clone, Copy)]
pub(crate) struct Buffer {
    start: *mut u8,
    len: usize,
}

impl Buffer {
    /// # Safety
    /// `start` is NULL, or has room for `len` bytes or the call's result, whichever is less.
    pub unsafe fn new(start: *mut c_void, len: c_ulong) -> Self {
        Self { start: start.cast(), len: if start.is_null() { 0 } else { len as usize } }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// The next `len` bytes, or as many as are left.
    pub fn front(&mut self, len: usize) -> &mut [u8] {
        match len.min(self.len) {
            0 => &mut [],
            // SAFETY: as the caller of `new` promised.
            len => unsafe { slice::from_raw_parts_mut(self.start, len) },
        }
    }

    pub fn advance(&mut self, count: usize) {
        self.len = self.len.checked_sub(count).expect("the count is within the buffer");
        self.start = self.start.wrapping_add(count);
    }

    /// Appends as much of `data` as fits, and gives the count.
    pub fn put(&mut self, data: &[u8]) -> usize {
        let count = data.len().min(self.len);
        self.front(count).copy_from_slice(&data[..count]);
        self.advance(count);
        count
    }

    /// Like [`put`](Self::put), with a NUL after it if there is room.
    pub fn put_text(&mut self, text: &[u8]) -> usize {
        let count = self.put(text);
        self.put(&[0]);
        count
    }
}
