//! The list of oddities that an archive has.

use super::archive::zw_archive;
use super::boundary::{borrow, create, destroy, guard};
use super::error::c_string;
use super::growable::{fill, growable};
use super::status::zw_status;
use crate::{Depth, Error, Warning, WarningKind};
use std::ffi::{CString, c_char};

/// A list of oddities, one for each kind. It never changes, so many threads may use it, and it
/// outlives its archive.
pub struct zw_warnings(Vec<(Warning, CString)>);

impl zw_warnings {
    pub(super) fn new(warnings: Vec<Warning>) -> Self {
        let with_text = |warning: Warning| {
            let message = c_string(&warning.message);
            (warning, message)
        };
        Self(warnings.into_iter().map(with_text).collect())
    }
}

/// How closely zw_archive_get_warnings() looks: a ZW_SURVEY_ value.
pub type zw_survey = u32;

/// What opening and reading have found, and every central header. This reads nothing.
pub const ZW_SURVEY_DIRECTORY: zw_survey = 0;
/// Only what opening and reading have found. This costs nothing, however large the archive.
pub const ZW_SURVEY_KNOWN: zw_survey = 1;
/// As ZW_SURVEY_DIRECTORY, and every local header and descriptor, which it reads.
pub const ZW_SURVEY_LOCAL_HEADERS: zw_survey = 2;

/// A kind of oddity: a ZW_WARNING_ value. Later releases may add values.
pub type zw_warning_kind = u32;

/// Bytes stand in front of the archive, and its offsets do not count them.
pub const ZW_WARNING_SHIFTED_OFFSETS: zw_warning_kind = 1;
/// Bytes follow the end record and its comment.
pub const ZW_WARNING_TRAILING_BYTES: zw_warning_kind = 2;
/// The archive comment runs past the end of the file.
pub const ZW_WARNING_COMMENT_CUT_SHORT: zw_warning_kind = 3;
/// More than one end record could close the archive.
pub const ZW_WARNING_SEVERAL_END_RECORDS: zw_warning_kind = 4;
/// The end record is whole but for its signature.
pub const ZW_WARNING_END_SIGNATURE: zw_warning_kind = 5;
/// The end record's count of entries is not the directory's.
pub const ZW_WARNING_ENTRY_COUNT: zw_warning_kind = 6;
/// The directory's stated size or place is wrong, or it is not next to the end record.
pub const ZW_WARNING_DIRECTORY_PLACE: zw_warning_kind = 7;
/// The Zip64 records are malformed, or disagree with the end record.
pub const ZW_WARNING_ZIP64_TRAILER: zw_warning_kind = 8;
/// Two central headers describe the same entry. Only one is listed.
pub const ZW_WARNING_REPEATED_HEADER: zw_warning_kind = 9;
/// A volume is missing. The entries that lie wholly on others can be read.
pub const ZW_WARNING_MISSING_VOLUME: zw_warning_kind = 10;
/// The archive is over 4 GiB and has no Zip64, so its sizes and offsets have wrapped.
pub const ZW_WARNING_WRAPPED: zw_warning_kind = 11;
/// Two entries have the same name. Finding by name gives the later one.
pub const ZW_WARNING_REPEATED_NAME: zw_warning_kind = 12;
/// A name has backslashes between its parts, or holds a NUL.
pub const ZW_WARNING_ODD_NAME: zw_warning_kind = 13;
/// A directory lacks its slash or claims contents, or an entry is a volume label.
pub const ZW_WARNING_ODD_KIND: zw_warning_kind = 14;
/// An extra area is malformed.
pub const ZW_WARNING_MALFORMED_EXTRA: zw_warning_kind = 15;
/// A date or time is impossible. The nearest one is used.
pub const ZW_WARNING_IMPOSSIBLE_DATE: zw_warning_kind = 16;
/// A Unix mode is junk. It is ignored.
pub const ZW_WARNING_JUNK_MODE: zw_warning_kind = 17;
/// A local header contradicts the directory, which is what is believed.
pub const ZW_WARNING_LOCAL_HEADER_DIFFERS: zw_warning_kind = 18;
/// Bytes in front of an entry or the directory belong to no entry.
pub const ZW_WARNING_UNLISTED_BYTES: zw_warning_kind = 19;
/// A descriptor is missing, or contradicts the directory.
pub const ZW_WARNING_DESCRIPTOR: zw_warning_kind = 20;

fn kind_to_c(kind: WarningKind) -> zw_warning_kind {
    match kind {
        WarningKind::ShiftedOffsets => ZW_WARNING_SHIFTED_OFFSETS,
        WarningKind::TrailingBytes => ZW_WARNING_TRAILING_BYTES,
        WarningKind::CommentCutShort => ZW_WARNING_COMMENT_CUT_SHORT,
        WarningKind::SeveralEndRecords => ZW_WARNING_SEVERAL_END_RECORDS,
        WarningKind::EndSignature => ZW_WARNING_END_SIGNATURE,
        WarningKind::EntryCount => ZW_WARNING_ENTRY_COUNT,
        WarningKind::DirectoryPlace => ZW_WARNING_DIRECTORY_PLACE,
        WarningKind::Zip64Trailer => ZW_WARNING_ZIP64_TRAILER,
        WarningKind::RepeatedHeader => ZW_WARNING_REPEATED_HEADER,
        WarningKind::MissingVolume => ZW_WARNING_MISSING_VOLUME,
        WarningKind::Wrapped => ZW_WARNING_WRAPPED,
        WarningKind::RepeatedName => ZW_WARNING_REPEATED_NAME,
        WarningKind::OddName => ZW_WARNING_ODD_NAME,
        WarningKind::OddKind => ZW_WARNING_ODD_KIND,
        WarningKind::MalformedExtra => ZW_WARNING_MALFORMED_EXTRA,
        WarningKind::ImpossibleDate => ZW_WARNING_IMPOSSIBLE_DATE,
        WarningKind::JunkMode => ZW_WARNING_JUNK_MODE,
        WarningKind::LocalHeaderDiffers => ZW_WARNING_LOCAL_HEADER_DIFFERS,
        WarningKind::UnlistedBytes => ZW_WARNING_UNLISTED_BYTES,
        WarningKind::Descriptor => ZW_WARNING_DESCRIPTOR,
    }
}

/// One kind of oddity. The message lasts until the list is freed.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct zw_warning {
    pub struct_size: usize,
    /// The first case in words, naming its entry if it has one.
    pub message: *const c_char,
    /// How many cases were seen.
    pub count: u64,
    pub kind: zw_warning_kind,
    /// 1 if two readers could differ over it, so that ZW_OPEN_STRICT would refuse the archive.
    pub is_ambiguous: u32,
}
growable!(zw_warning);

/// Lists the oddities that were tolerated. On success, free `*warnings` with zw_warnings_free().
/// On failure it is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_archive_get_warnings(
    archive: *const zw_archive,
    survey: zw_survey,
    warnings: *mut *mut zw_warnings,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    unsafe {
        create(warnings, || {
            let depth = match survey {
                ZW_SURVEY_DIRECTORY => Depth::Directory,
                ZW_SURVEY_KNOWN => Depth::Known,
                ZW_SURVEY_LOCAL_HEADERS => Depth::LocalHeaders,
                _ => return Err(Error::invalid(format!("there is no survey {survey}"))),
            };
            borrow(archive, "the archive")?.inner.survey(depth).map(zw_warnings::new)
        })
    }
}

/// The number of warnings, which have the indexes from 0. It is 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_warnings_count(warnings: *const zw_warnings) -> u64 {
    // SAFETY: the caller's pointer is NULL or valid.
    unsafe { warnings.as_ref() }.map_or(0, |warnings| warnings.0.len() as u64)
}

/// Fills `*warning`, whose struct_size the caller has set, for the warning at `index`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_warnings_get(
    warnings: *const zw_warnings,
    index: u64,
    warning: *mut zw_warning,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let list = &borrow(warnings, "the list of warnings")?.0;
        let found = usize::try_from(index).ok().and_then(|index| list.get(index));
        let (found, message) =
            found.ok_or_else(|| Error::invalid(format!("there is no warning {index}")))?;
        let filled = zw_warning {
            struct_size: 0,
            message: message.as_ptr(),
            count: found.count,
            kind: kind_to_c(found.kind),
            is_ambiguous: found.kind.is_ambiguous().into(),
        };
        fill(warning, filled)
    })
}

/// Frees a list of warnings.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_warnings_free(warnings: *mut zw_warnings) {
    // SAFETY: the caller gives up a handle that is NULL or ours.
    unsafe { destroy(warnings) }
}
