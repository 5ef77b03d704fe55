//! The details of each thread's latest failure.

use super::status::{status_of, zw_status};
use crate::Error;
use std::cell::RefCell;
use std::ffi::{CString, c_char, c_int};
use std::ptr;

struct LastError {
    message: CString,
    entry: Option<CString>,
    offset: Option<u64>,
    errno: c_int,
}

thread_local! {
    static LAST: RefCell<Option<LastError>> = const { RefCell::new(None) };
}

/// A C string of text that may come from an archive, where a NUL would cut it short.
pub(super) fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', "\u{fffd}")).unwrap_or_default()
}

/// Makes `error` this thread's last, and gives its status.
pub(super) fn remember(error: &Error) -> zw_status {
    let last = LastError {
        message: c_string(&error.to_string()),
        entry: error.entry().map(c_string),
        offset: error.offset(),
        errno: error.os_error().unwrap_or(0),
    };
    // The slot is gone if the host calls from a thread's destructors. The status still tells.
    let _ = LAST.try_with(|slot| slot.replace(Some(last)));
    status_of(error.kind())
}

fn last<T>(read: impl FnOnce(&LastError) -> Option<T>) -> Option<T> {
    LAST.try_with(|slot| slot.borrow().as_ref().and_then(read)).ok().flatten()
}

/// Describes the latest failure on this thread: the entry, the cause, any errno and the offset.
///
/// Never NULL. The string lasts until another call fails on this thread. It can quote a name from
/// the archive, so escape it before it reaches a terminal.
#[unsafe(no_mangle)]
pub extern "C" fn zw_error_message() -> *const c_char {
    last(|error| Some(error.message.as_ptr())).unwrap_or(c"".as_ptr())
}

/// The name of the entry that the latest failure on this thread concerns, or NULL. The string
/// lasts until another call fails on this thread.
#[unsafe(no_mangle)]
pub extern "C" fn zw_error_entry() -> *const c_char {
    last(|error| Some(error.entry.as_ref()?.as_ptr())).unwrap_or(ptr::null())
}

/// The offset in the archive that the latest failure on this thread concerns, or -1.
#[unsafe(no_mangle)]
pub extern "C" fn zw_error_offset() -> i64 {
    last(|error| error.offset?.try_into().ok()).unwrap_or(-1)
}

/// The errno behind the latest failure on this thread, or 0.
#[unsafe(no_mangle)]
pub extern "C" fn zw_error_errno() -> c_int {
    last(|error| Some(error.errno)).unwrap_or(0)
}
