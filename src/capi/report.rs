//! The report handle.

use super::boundary::{borrow, destroy, guard};
use super::error::c_string;
use super::growable::{fill, growable};
use super::status::{ZW_OK, status_of, zw_status};
use crate::{Error, Report, Result, SkipReason};
use std::ffi::{CString, c_char};
use std::fmt::Display;
use std::ptr;

/// What became of the entries of one call. It never changes, so many threads may use it, and it
/// outlives its archive.
pub struct zw_report {
    succeeded: u64,
    bytes: u64,
    /// By `zw_report_list`.
    lists: [Vec<Note>; 3],
}

/// One of the lists of a report: a ZW_REPORT_ value. Each is in the archive's order.
pub type zw_report_list = u32;

/// Entries that were refused, were damaged or could not be written.
pub const ZW_REPORT_FAILURES: zw_report_list = 0;
/// Entries that were left out on purpose.
pub const ZW_REPORT_SKIPPED: zw_report_list = 1;
/// Entries that were extracted, but not quite as the archive describes them.
pub const ZW_REPORT_WARNINGS: zw_report_list = 2;

/// Why an entry was left out: a ZW_SKIP_ value. Later releases may add values.
pub type zw_skip = u32;

/// It was not left out.
pub const ZW_SKIP_NONE: zw_skip = 0;
/// The path is taken, and the overwrite policy keeps what is there.
pub const ZW_SKIP_EXISTS: zw_skip = 1;
/// What is there is at least as new.
pub const ZW_SKIP_NOT_NEWER: zw_skip = 2;
/// Nothing is there to freshen.
pub const ZW_SKIP_ABSENT: zw_skip = 3;
/// It is a symbolic link, and links are skipped.
pub const ZW_SKIP_LINK: zw_skip = 4;
/// It is the label of a DOS disk.
pub const ZW_SKIP_VOLUME_LABEL: zw_skip = 5;
/// It is a device, a named pipe or a socket.
pub const ZW_SKIP_SPECIAL: zw_skip = 6;

/// One line of a report. The strings last until the report is freed. They quote the archive, so
/// escape them before they reach a terminal.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct zw_report_note {
    pub struct_size: usize,
    /// The entry's index.
    pub index: u64,
    /// The entry's name. Never NULL.
    pub name: *const c_char,
    /// What happened, starting with the name. Never NULL.
    pub message: *const c_char,
    /// For a failure, the offset in the archive that it concerns. Otherwise -1.
    pub offset: i64,
    /// For a failure, its status. Otherwise ZW_OK.
    pub status: zw_status,
    /// For a failure, the errno behind it. Otherwise 0.
    pub os_error: i32,
    /// For a skipped entry, the reason. Otherwise ZW_SKIP_NONE.
    pub skip: zw_skip,
    /// Always 0.
    pub reserved: u32,
}
growable!(zw_report_note);

struct Note {
    index: usize,
    name: CString,
    message: CString,
    error: Option<Error>,
    skip: zw_skip,
}

impl Note {
    fn new(index: usize, name: &str, message: &dyn Display) -> Self {
        let (name, message) = (c_string(name), c_string(&message.to_string()));
        Self { index, name, message, error: None, skip: ZW_SKIP_NONE }
    }

    fn to_c(&self) -> zw_report_note {
        let error = self.error.as_ref();
        zw_report_note {
            struct_size: 0,
            index: self.index as u64,
            name: self.name.as_ptr(),
            message: self.message.as_ptr(),
            offset: error.and_then(|error| error.offset()?.try_into().ok()).unwrap_or(-1),
            status: error.map_or(ZW_OK, |error| status_of(error.kind())),
            os_error: error.and_then(Error::os_error).unwrap_or(0),
            skip: self.skip,
            reserved: 0,
        }
    }
}

impl zw_report {
    fn new(report: &Report) -> Self {
        let failures = report.failures().iter().map(|failure| Note {
            error: Some(failure.error.clone()),
            ..Note::new(failure.index, failure.error.entry().unwrap_or(""), &failure.error)
        });
        let skipped = report.skipped().iter().map(|skipped| Note {
            skip: skip_to_c(skipped.reason),
            ..Note::new(skipped.index, &skipped.name, skipped)
        });
        let warnings = report.warnings().iter().map(|note| Note::new(note.index, &note.name, note));
        let lists = [failures.collect(), skipped.collect(), warnings.collect()];
        Self { succeeded: report.succeeded(), bytes: report.bytes(), lists }
    }

    fn list(&self, list: zw_report_list) -> Option<&Vec<Note>> {
        let known = [ZW_REPORT_FAILURES, ZW_REPORT_SKIPPED, ZW_REPORT_WARNINGS];
        known.iter().position(|&known| known == list).map(|at| &self.lists[at])
    }
}

pub(super) fn skip_to_c(reason: SkipReason) -> zw_skip {
    match reason {
        SkipReason::Exists => ZW_SKIP_EXISTS,
        SkipReason::NotNewer => ZW_SKIP_NOT_NEWER,
        SkipReason::Absent => ZW_SKIP_ABSENT,
        SkipReason::Link => ZW_SKIP_LINK,
        SkipReason::VolumeLabel => ZW_SKIP_VOLUME_LABEL,
        SkipReason::Special => ZW_SKIP_SPECIAL,
    }
}

/// Runs the body of an export that gives a report. The status is that of the first failed entry,
/// so that a caller who asks for no report misses no failure.
///
/// Safety: `out` is NULL or may be written.
pub(super) unsafe fn reporting(
    out: *mut *mut zw_report,
    body: impl FnOnce() -> Result<Report>,
) -> zw_status {
    let give = |handle: Option<zw_report>| {
        let handle = handle.map_or(ptr::null_mut(), |handle| Box::into_raw(Box::new(handle)));
        // SAFETY: by this function's contract, and it is called only where `out` is not NULL.
        unsafe { out.write(handle) }
    };
    guard(|| {
        if out.is_null() {
            return body()?.into_result();
        }
        give(None);
        let report = body()?;
        give(Some(zw_report::new(&report)));
        report.into_result()
    })
}

/// How many entries were handled in full, directories and links among them. It is 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_report_succeeded(report: *const zw_report) -> u64 {
    // SAFETY: the caller's pointer is NULL or valid.
    unsafe { report.as_ref() }.map_or(0, |report| report.succeeded)
}

/// The uncompressed bytes of the entries that were handled in full. It is 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_report_bytes(report: *const zw_report) -> u64 {
    // SAFETY: the caller's pointer is NULL or valid.
    unsafe { report.as_ref() }.map_or(0, |report| report.bytes)
}

/// The length of one of the lists. It is 0 for NULL or an unknown list.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_report_count(report: *const zw_report, list: zw_report_list) -> u64 {
    // SAFETY: the caller's pointer is NULL or valid.
    unsafe { report.as_ref() }.and_then(|report| report.list(list)).map_or(0, Vec::len) as u64
}

/// Fills `*note`, whose struct_size the caller has set, with the line at `position`, from 0, of one
/// of the lists.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_report_get(
    report: *const zw_report,
    list: zw_report_list,
    position: u64,
    note: *mut zw_report_note,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let notes = borrow(report, "the report")?.list(list);
        let found = notes.and_then(|notes| notes.get(usize::try_from(position).ok()?));
        let missing =
            || Error::invalid(format!("the report has no line {position} in list {list}"));
        fill(note, found.ok_or_else(missing)?.to_c())
    })
}

/// Frees a report, and the strings of its notes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_report_free(report: *mut zw_report) {
    // SAFETY: the caller gives up a handle that is NULL or ours.
    unsafe { destroy(report) }
}
