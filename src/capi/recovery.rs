//! Recovering the entries of a damaged archive.

use super::archive::zw_archive;
use super::boundary::{self, borrow, create, destroy, guard};
use super::error::c_string;
use super::growable::{fill, growable};
use super::open::{CallerSource, open_options, zw_open_options, zw_source};
use super::status::{ZW_OK, status_of, zw_status};
use super::writer::{writing, zw_writer};
use crate::{Error, Recovery, Verdict};
use std::ffi::{CString, c_char};
use std::ptr;

/// What could be found of a damaged archive. It never changes, so many threads may use it.
pub struct zw_recovery {
    inner: Recovery,
    archive: zw_archive,
    messages: Vec<CString>,
    lost: Vec<CString>,
}

impl zw_recovery {
    fn new(inner: Recovery) -> Self {
        let message = |verdict: &Verdict| verdict.error().map(Error::to_string).unwrap_or_default();
        Self {
            archive: zw_archive::new(inner.archive().clone()),
            messages: inner.verdicts().iter().map(|verdict| c_string(&message(verdict))).collect(),
            lost: inner.lost().iter().map(|name| c_string(name)).collect(),
            inner,
        }
    }
}

/// Scans the file at `path` for entries by their local headers, and decodes each to judge it.
/// Whatever survives of the directory adds modes, links and comments. The file is not changed, and
/// ZW_OPEN_STRICT does not apply.
///
/// Damaged entries are no failure. A file with no trace of an archive gives ZW_ERR_NOT_ZIP. On
/// success, free `*recovery` with zw_recovery_free(). On failure it is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_recovery_open_path(
    path: *const c_char,
    options: *const zw_open_options,
    recovery: *mut *mut zw_recovery,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    unsafe {
        create(recovery, || {
            open_options(options)?.recover(boundary::path(path, "the path")?).map(zw_recovery::new)
        })
    }
}

/// As zw_recovery_open_path(), for a source as zw_archive_open_source() takes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_recovery_open_source(
    source: *const zw_source,
    options: *const zw_open_options,
    recovery: *mut *mut zw_recovery,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    unsafe {
        // Adopted first, so that it is released however the call fails.
        let source = CallerSource::adopt(source);
        create(recovery, || open_options(options)?.recover_source(source?).map(zw_recovery::new))
    }
}

/// Every entry that was found, damaged or not, as an ordinary archive in the order of the file. It
/// belongs to the recovery: do not free it. It is NULL for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_recovery_archive(recovery: *const zw_recovery) -> *const zw_archive {
    // SAFETY: the caller's pointer is NULL or valid.
    unsafe { recovery.as_ref() }.map_or(ptr::null(), |recovery| &recovery.archive)
}

/// What recovery found out about an entry: a ZW_VERDICT_ value. Later releases may add values.
pub type zw_verdict_kind = u32;

/// It decodes, and matches the size and checksum that the archive gives.
pub const ZW_VERDICT_SOUND: zw_verdict_kind = 0;
/// It is all there, but could not be checked, for want of a password, a decoder or a checksum.
pub const ZW_VERDICT_UNCHECKED: zw_verdict_kind = 1;
/// It is cut off or fails its checks.
pub const ZW_VERDICT_DAMAGED: zw_verdict_kind = 2;

/// The verdict on one entry. The message lasts until the recovery is freed.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct zw_verdict {
    pub struct_size: usize,
    /// Why it is not sound, starting with its name, or else empty. Never NULL.
    pub message: *const c_char,
    pub kind: zw_verdict_kind,
    /// The status that goes with the message, or ZW_OK.
    pub status: zw_status,
}
growable!(zw_verdict);

/// Fills `*verdict`, whose struct_size the caller has set, for the entry at `index`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_recovery_get_verdict(
    recovery: *const zw_recovery,
    index: u64,
    verdict: *mut zw_verdict,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let recovery = borrow(recovery, "the recovery")?;
        let index = recovery.archive.entry(index)?.index();
        let found = &recovery.inner.verdicts()[index];
        let kind = match found {
            Verdict::Sound => ZW_VERDICT_SOUND,
            Verdict::Unchecked(_) => ZW_VERDICT_UNCHECKED,
            Verdict::Damaged(_) => ZW_VERDICT_DAMAGED,
        };
        let status = found.error().map_or(ZW_OK, |error| status_of(error.kind()));
        let message = recovery.messages[index].as_ptr();
        fill(verdict, zw_verdict { struct_size: 0, message, kind, status })
    })
}

/// One of the names in what is left of the directory whose entries were not found. They have the
/// indexes from 0, and past the last the result is NULL. It lasts until the recovery is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_recovery_lost_name(
    recovery: *const zw_recovery,
    index: u64,
) -> *const c_char {
    // SAFETY: the caller's pointer is NULL or valid.
    let recovery = unsafe { recovery.as_ref() };
    let name = recovery.and_then(|recovery| recovery.lost.get(usize::try_from(index).ok()?));
    name.map_or(ptr::null(), |name| name.as_ptr())
}

/// Copies every entry that is not damaged, without decoding it, and takes over the archive's
/// comment if it survives. The recovery is not needed after the call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_writer_add_recovered(
    writer: *mut zw_writer,
    recovery: *const zw_recovery,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe { writing(writer)?.add_recovered(&borrow(recovery, "the recovery")?.inner) })
}

/// Frees a recovery with its archive. Open readers of that archive stay usable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_recovery_free(recovery: *mut zw_recovery) {
    // SAFETY: the caller gives up a handle that is NULL or ours.
    unsafe { destroy(recovery) }
}
