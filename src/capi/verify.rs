//! Checking entries without writing anything.

use super::archive::zw_archive;
use super::boundary::{array, borrow, check_flags};
use super::growable::{copy_in, growable};
use super::progress::{self, zw_progress_fn};
use super::report::{reporting, zw_report};
use super::status::zw_status;
use crate::{Result, VerifyOptions};
use std::ffi::c_void;

/// Settings for verifying. Pass NULL for the defaults. Nothing is borrowed beyond the call.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct zw_verify_options {
    pub struct_size: usize,
    /// None is defined yet.
    pub flags: u32,
    /// The most threads to work on, the caller's among them. 0 means one a core, and 1 starts none.
    pub threads: u32,
    /// The indexes of the entries to check, in any order, or NULL for all. A pointer that is not
    /// NULL, with a count of 0, selects none.
    pub selection: *const u64,
    pub selection_count: usize,
    /// Hears of progress and can cancel, or NULL.
    pub progress: zw_progress_fn,
    /// Passed to `progress`.
    pub progress_context: *mut c_void,
}
growable!(zw_verify_options);

impl zw_verify_options {
    /// Safety: the pointers are NULL or valid for as long as the result is used.
    pub(super) unsafe fn to_rust(self) -> Result<VerifyOptions<'static>> {
        check_flags(self.flags, 0)?;
        let mut options = VerifyOptions::new().threads(self.threads as usize);
        // SAFETY: by this function's contract.
        let selection = unsafe { array(self.selection, self.selection_count, "the selection") }?;
        if !self.selection.is_null() {
            options = options.select(selection.iter().map(|&i| i.try_into().unwrap_or(usize::MAX)));
        }
        if self.progress.is_some() {
            // SAFETY: by this function's contract.
            options = options.on_progress(move |now| unsafe {
                progress::report(self.progress, self.progress_context, now)
            });
        }
        Ok(options)
    }
}

/// Decodes entries on several threads and checks their sizes and checksums, writing nothing.
///
/// A bad entry does not stop the others. The call returns ZW_OK only if none failed, and otherwise
/// the status of the first that did. `report` may be NULL. If it is not, `*report` is NULL where the
/// call as a whole was refused or cancelled; free it with zw_report_free() whatever the status.
/// The archive's read and password callbacks may run on any of the threads.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_archive_verify(
    archive: *const zw_archive,
    options: *const zw_verify_options,
    report: *mut *mut zw_report,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    unsafe {
        reporting(report, || {
            borrow(archive, "the archive")?.inner.verify(copy_in(options)?.to_rust()?)
        })
    }
}
