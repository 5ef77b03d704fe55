//! The panic guard, and argument types that hold the pointer casts.
//!
//! A handle arrives as `Option<&T>`, so NULL cannot be missed. All handles are shared and change
//! through cells, because callbacks may call back in and C keeps pointers to their errors.

use crate::error::{ErrorRecord, Fault, Outcome};
use std::ffi::{CStr, OsStr, c_char, c_void};
use std::marker::PhantomData;
use std::mem::MaybeUninit;
use std::os::unix::ffi::OsStrExt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::{ptr, slice};
use zipwright::Password;

/// A return type with a value that means failure.
pub trait Return {
    const FAILURE: Self;
}

macro_rules! fails_with {
    ($($type:ty = $value:expr),*) => {$(
        impl Return for $type {
            const FAILURE: Self = $value;
        }
    )*};
}

fails_with!(() = (), i8 = -1, i16 = -1, i32 = -1, i64 = -1);

impl<T> Return for *const T {
    const FAILURE: Self = ptr::null();
}

impl<T> Return for Option<T> {
    const FAILURE: Self = None;
}

/// A handle that keeps its last error.
pub trait Handle {
    fn error(&self) -> &ErrorRecord;
}

/// Runs `body`, and turns a panic into a fault.
pub fn catch<T>(body: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    catch_unwind(AssertUnwindSafe(body)).unwrap_or(Err(Fault::INTERNAL))
}

/// Runs the body of an export that reports to `error`.
pub fn guard<T: Return>(error: Option<&ErrorRecord>, body: impl FnOnce() -> Outcome<T>) -> T {
    catch(body).unwrap_or_else(|fault| {
        error.inspect(|error| error.set(fault));
        T::FAILURE
    })
}

/// Runs the body of an export that reports to its handle.
pub fn with<H: Handle, T: Return>(handle: Option<&H>, body: impl FnOnce(&H) -> Outcome<T>) -> T {
    handle.map_or(T::FAILURE, |handle| guard(Some(handle.error()), || body(handle)))
}

/// Like [`with`], for an export that gives 0 or -1.
pub fn status<H: Handle>(handle: Option<&H>, body: impl FnOnce(&H) -> Outcome) -> i32 {
    with(handle, |handle| body(handle).map(|()| 0))
}

/// A result that the caller may decline with NULL.
#[repr(transparent)]
pub struct Out<'a, T>(Option<&'a mut MaybeUninit<T>>);

impl<T> Out<'_, T> {
    pub fn put(self, value: T) {
        if let Some(place) = self.0 {
            place.write(value);
        }
    }

    /// Refuses NULL.
    pub fn required(self) -> Outcome<Self> {
        if self.0.is_some() { Ok(self) } else { Err(Fault::INVAL) }
    }
}

/// A C string or NULL. Only C makes one, so the export's contract covers it.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct CText<'a>(*const c_char, PhantomData<&'a CStr>);

impl<'a> CText<'a> {
    pub const NULL: Self = Self(ptr::null(), PhantomData);

    pub fn get(self) -> Option<&'a [u8]> {
        // SAFETY: the caller of the export passed a terminated string that outlives the call.
        (!self.0.is_null()).then(|| unsafe { CStr::from_ptr(self.0) }.to_bytes())
    }

    pub fn required(self) -> Outcome<&'a [u8]> {
        self.get().ok_or(Fault::INVAL)
    }

    /// It is written as these bytes. If they are UTF-8, reading tries the old code pages too.
    pub fn password(self) -> Option<Password> {
        let bytes = self.get()?;
        Some(str::from_utf8(bytes).map_or_else(|_| Password::bytes(bytes), Password::text))
    }

    pub fn path(self) -> Outcome<&'a Path> {
        self.required().map(|bytes| Path::new(OsStr::from_bytes(bytes)))
    }
}

fn checked_len(is_null: bool, len: u64) -> Outcome<usize> {
    let len = isize::try_from(len).ok().filter(|&len| len == 0 || !is_null);
    len.map(isize::unsigned_abs).ok_or(Fault::INVAL)
}

/// The caller's array, which may be NULL if it is empty.
///
/// # Safety
/// `start` must have `len` readable items for as long as the result is used.
pub unsafe fn items<'a, T>(start: *const T, len: u64) -> Outcome<&'a [T]> {
    Ok(match checked_len(start.is_null(), len)? {
        0 => &[],
        // SAFETY: it is not NULL, and the rest is the caller's promise.
        len => unsafe { slice::from_raw_parts(start, len) },
    })
}

/// The caller's buffer, which may be NULL if it is empty.
///
/// # Safety
/// `start` must have `len` writable bytes for as long as the result is used.
pub unsafe fn buffer<'a>(start: *mut c_void, len: u64) -> Outcome<&'a mut [u8]> {
    Ok(match checked_len(start.is_null(), len)? {
        0 => &mut [],
        // SAFETY: it is not NULL, and the rest is the caller's promise.
        len => unsafe { slice::from_raw_parts_mut(start.cast(), len) },
    })
}

pub fn set_errno(value: i32) {
    #[cfg(target_os = "linux")]
    use libc::__errno_location as location;
    #[cfg(not(target_os = "linux"))]
    use libc::__error as location;
    // SAFETY: the location is this thread's own, and always valid.
    unsafe { *location() = value };
}
