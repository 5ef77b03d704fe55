//! Passwords for reading.

use super::archive::zw_archive;
use super::boundary::{self, Context, borrow, guard};
use super::error::c_string;
use super::status::zw_status;
use crate::{Password, PasswordRequest};
use std::ffi::{c_char, c_int, c_void};
use zeroize::Zeroizing;

/// Asks for the password of the entry `name`, after `attempt` wrong answers for it. The name is
/// empty for an encrypted directory.
///
/// Write a NUL-terminated password into `buffer`, which has `capacity` bytes and is wiped
/// afterwards, and return 0. Return anything else to give up. It runs on whichever thread opens
/// the entry, one call at a time, and must not read entries of the same archive.
pub type zw_password_fn = Option<
    unsafe extern "C" fn(
        context: *mut c_void,
        name: *const c_char,
        attempt: u32,
        buffer: *mut c_char,
        capacity: usize,
    ) -> c_int,
>;

/// A C string is text if it is UTF-8, and exact bytes otherwise.
fn typed(bytes: &[u8]) -> Password {
    str::from_utf8(bytes).map_or_else(|_| Password::bytes(bytes), Password::text)
}

/// Safety: `password` is NULL or a NUL-terminated string.
pub(super) unsafe fn optional_password(password: *const c_char) -> Option<Password> {
    // SAFETY: by this function's contract.
    unsafe { boundary::optional_bytes(password) }.map(typed)
}

/// Safety: `callback` may be called with `context` for as long as the result lives.
pub(super) unsafe fn asker(
    callback: zw_password_fn,
    context: *mut c_void,
) -> Option<impl Fn(&PasswordRequest<'_>) -> Option<Password> + Send + Sync + 'static> {
    // SAFETY: there is nothing to release.
    let (callback, context) = (callback?, unsafe { Context::new(context, None) });
    Some(move |request: &PasswordRequest<'_>| {
        let (name, mut answer) = (c_string(request.name), Zeroizing::new([0u8; 1024]));
        let (to, capacity) = (answer.as_mut_ptr().cast(), answer.len());
        // SAFETY: by this function's contract, and `to` has room for `capacity` bytes.
        let refused =
            unsafe { callback(context.pointer(), name.as_ptr(), request.attempt, to, capacity) };
        (refused == 0).then(|| typed(&answer[..memchr::memchr(0, &*answer).unwrap_or(capacity)]))
    })
}

/// Sets the password for entries opened from now on, as text. NULL clears it. The string is
/// copied, and the copy is wiped when it is freed. A wrong password shows when an entry is read.
///
/// UTF-8 is tried first, and then each DOS and Windows code page that can spell the text. A string
/// that is not UTF-8 is taken as exact bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_archive_set_password(
    archive: *mut zw_archive,
    password: *const c_char,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        borrow(archive, "the archive")?.inner.set_password(optional_password(password));
        Ok(())
    })
}

/// As zw_archive_set_password(), for exactly `size` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_archive_set_password_bytes(
    archive: *mut zw_archive,
    password: *const c_void,
    size: usize,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let password =
            Password::bytes(boundary::array(password.cast::<u8>(), size, "the password")?);
        borrow(archive, "the archive")?.inner.set_password(Some(password));
        Ok(())
    })
}

/// Asks `callback` whenever no known password opens an entry. An answer that works is tried first
/// on later entries. NULL removes the callback. `context` must last until the archive and all its
/// readers are freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_archive_set_password_callback(
    archive: *mut zw_archive,
    callback: zw_password_fn,
    context: *mut c_void,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let archive = &borrow(archive, "the archive")?.inner;
        match asker(callback, context) {
            Some(ask) => archive.set_password_callback(ask),
            None => archive.clear_password_callback(),
        }
        Ok(())
    })
}
