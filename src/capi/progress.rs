//! The progress callback of the bulk calls.

use super::error::c_string;
use crate::Progress;
use std::ffi::{c_char, c_int, c_void};
use std::ops::ControlFlow;

/// How far a bulk call has come. It lasts only while the callback runs.
#[repr(C)]
pub struct zw_progress {
    pub struct_size: usize,
    /// Entries finished, whether they succeeded or not.
    pub entries_done: u64,
    /// Entries in all, as far as they are known.
    pub entries_total: u64,
    /// Uncompressed bytes finished.
    pub bytes_done: u64,
    /// Uncompressed bytes in all, as far as they are known.
    pub bytes_total: u64,
    /// An entry that is being worked on, or was just finished. Never NULL.
    pub name: *const c_char,
}

/// Hears of progress, always on the thread that made the call. Returns 0 to go on. Anything else
/// cancels the call, which then returns ZW_ERR_CANCELLED.
pub type zw_progress_fn =
    Option<unsafe extern "C" fn(context: *mut c_void, progress: *const zw_progress) -> c_int>;

/// Passes one report to a C callback, if there is one.
///
/// Safety: `callback` may be called with `context`.
pub(super) unsafe fn report(
    callback: zw_progress_fn,
    context: *mut c_void,
    progress: &Progress<'_>,
) -> ControlFlow<()> {
    let Some(callback) = callback else { return ControlFlow::Continue(()) };
    let name = c_string(progress.name);
    let progress = zw_progress {
        struct_size: size_of::<zw_progress>(),
        entries_done: progress.entries_done,
        entries_total: progress.entries_total,
        bytes_done: progress.bytes_done,
        bytes_total: progress.bytes_total,
        name: name.as_ptr(),
    };
    // SAFETY: by this function's contract, and `progress` and `name` outlive the call.
    match unsafe { callback(context, &progress) } {
        0 => ControlFlow::Continue(()),
        _ => ControlFlow::Break(()),
    }
}
