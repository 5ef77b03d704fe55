//! Extracting an archive into a folder.

use super::archive::zw_archive;
use super::boundary::{self, borrow, check_flags};
use super::growable::{copy_in, growable};
use super::progress::zw_progress_fn;
use super::report::{reporting, zw_report};
use super::status::zw_status;
use super::verify::zw_verify_options;
use crate::{Error, ExtractOptions, LineEnds, Links, Modes, Overwrite, Result};
use std::ffi::{c_char, c_void};

/// What to do with a file or link whose path is taken: a ZW_OVERWRITE_ value. A directory is never
/// replaced.
pub type zw_overwrite = u32;

/// Replace what is there, in one step, once the new data has passed its checks.
pub const ZW_OVERWRITE_REPLACE: zw_overwrite = 0;
/// Keep what is there, and count the entry as skipped.
pub const ZW_OVERWRITE_SKIP: zw_overwrite = 1;
/// Keep what is there, and fail the entry with ZW_ERR_EXISTS.
pub const ZW_OVERWRITE_FAIL: zw_overwrite = 2;
/// Replace what is there only if the entry is newer.
pub const ZW_OVERWRITE_IF_NEWER: zw_overwrite = 3;
/// As ZW_OVERWRITE_IF_NEWER, but create nothing that is not there already.
pub const ZW_OVERWRITE_FRESHEN: zw_overwrite = 4;

/// Which symbolic links to create: a ZW_LINKS_ value. No entry is ever written through a link,
/// whatever the choice.
pub type zw_links = u32;

/// Create links that lead to somewhere in the folder. Any other fails with ZW_ERR_UNSAFE_PATH.
pub const ZW_LINKS_CONFINED: zw_links = 0;
/// Create every link, wherever it leads.
pub const ZW_LINKS_ALLOW: zw_links = 1;
/// Create no link, and count each as skipped.
pub const ZW_LINKS_SKIP: zw_links = 2;

/// How much of an entry's Unix mode to restore: a ZW_MODES_ value.
pub type zw_modes = u32;

/// The nine permission bits, less the umask.
pub const ZW_MODES_MASKED: zw_modes = 0;
/// The nine permission bits, whatever the umask.
pub const ZW_MODES_EXACT: zw_modes = 1;
/// Those and the set-user-ID, set-group-ID and sticky bits. For trusted archives only.
pub const ZW_MODES_SPECIAL: zw_modes = 2;
/// Nothing: files and directories get the mode of any new one.
pub const ZW_MODES_IGNORE: zw_modes = 3;

/// For zw_extract_options: restore user and group IDs, which takes privilege.
pub const ZW_EXTRACT_OWNERS: u32 = 1;
/// For zw_extract_options: do not restore modification and access times.
pub const ZW_EXTRACT_NO_TIMES: u32 = 2;
/// For zw_extract_options: in files marked as text, turn CR LF and a lone CR into LF, and drop a
/// final Ctrl-Z. The checks are made on the bytes as stored.
pub const ZW_EXTRACT_TEXT_LF: u32 = 4;
/// For zw_extract_options: as ZW_EXTRACT_TEXT_LF, but every line ends in CR LF. Give only one.
pub const ZW_EXTRACT_TEXT_CRLF: u32 = 8;
/// For zw_extract_options: ZW_EXTRACT_TEXT_LF or ZW_EXTRACT_TEXT_CRLF applies to every file, marked
/// as text or not.
pub const ZW_EXTRACT_ALL_TEXT: u32 = 16;

/// Settings for extracting. Pass NULL for the defaults, which are safe for any archive. Nothing is
/// borrowed beyond the call.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct zw_extract_options {
    pub struct_size: usize,
    /// ZW_EXTRACT_ flags.
    pub flags: u32,
    /// The most threads to work on, the caller's among them. 0 means one a core, and 1 starts none.
    pub threads: u32,
    pub overwrite: zw_overwrite,
    pub links: zw_links,
    pub modes: zw_modes,
    /// Must be 0.
    pub reserved: u32,
    /// The indexes of the entries to extract, in any order, or NULL for all. A pointer that is not
    /// NULL, with a count of 0, selects none.
    pub selection: *const u64,
    pub selection_count: usize,
    /// Hears of progress and can cancel, or NULL.
    pub progress: zw_progress_fn,
    /// Passed to `progress`.
    pub progress_context: *mut c_void,
}
growable!(zw_extract_options);

fn unknown(what: &str, value: u32) -> Error {
    Error::invalid(format!("{what} cannot be {value}"))
}

pub(super) fn overwrite_from_c(overwrite: zw_overwrite) -> Result<Overwrite> {
    Ok(match overwrite {
        ZW_OVERWRITE_REPLACE => Overwrite::Replace,
        ZW_OVERWRITE_SKIP => Overwrite::Skip,
        ZW_OVERWRITE_FAIL => Overwrite::Fail,
        ZW_OVERWRITE_IF_NEWER => Overwrite::IfNewer,
        ZW_OVERWRITE_FRESHEN => Overwrite::Freshen,
        _ => return Err(unknown("overwrite", overwrite)),
    })
}

/// Safety: `options` is NULL or valid, with all that it points to, while the result is used.
pub(super) unsafe fn extract_options(
    options: *const zw_extract_options,
) -> Result<ExtractOptions<'static>> {
    // SAFETY: by this function's contract.
    let given = unsafe { copy_in(options) }?;
    let text = ZW_EXTRACT_TEXT_LF | ZW_EXTRACT_TEXT_CRLF;
    check_flags(given.flags, ZW_EXTRACT_OWNERS | ZW_EXTRACT_NO_TIMES | ZW_EXTRACT_ALL_TEXT | text)?;
    let line_ends = match given.flags & text {
        0 => LineEnds::Keep,
        ZW_EXTRACT_TEXT_LF => LineEnds::Lf,
        ZW_EXTRACT_TEXT_CRLF => LineEnds::CrLf,
        _ => return Err(Error::invalid("text cannot have both kinds of line end")),
    };
    if given.reserved != 0 {
        return Err(unknown("reserved", given.reserved));
    }
    let links = match given.links {
        ZW_LINKS_CONFINED => Links::Confined,
        ZW_LINKS_ALLOW => Links::Allow,
        ZW_LINKS_SKIP => Links::Skip,
        other => return Err(unknown("links", other)),
    };
    let modes = match given.modes {
        ZW_MODES_MASKED => Modes::Masked,
        ZW_MODES_EXACT => Modes::Exact,
        ZW_MODES_SPECIAL => Modes::Special,
        ZW_MODES_IGNORE => Modes::Ignore,
        other => return Err(unknown("modes", other)),
    };
    let common = zw_verify_options {
        struct_size: 0,
        flags: 0,
        threads: given.threads,
        selection: given.selection,
        selection_count: given.selection_count,
        progress: given.progress,
        progress_context: given.progress_context,
    };
    // SAFETY: by this function's contract.
    Ok(ExtractOptions::extending(unsafe { common.to_rust() }?)
        .overwrite(overwrite_from_c(given.overwrite)?)
        .links(links)
        .modes(modes)
        .line_ends(line_ends)
        .all_text(given.flags & ZW_EXTRACT_ALL_TEXT != 0)
        .owners(given.flags & ZW_EXTRACT_OWNERS != 0)
        .times(given.flags & ZW_EXTRACT_NO_TIMES == 0))
}

/// Extracts entries into `folder`, which is created if need be, on several threads.
///
/// Nothing is written outside the folder: a name with ".." fails with ZW_ERR_UNSAFE_PATH, an
/// absolute one is made relative, and no link below the folder is followed. A file that fails its
/// checks, or is cancelled halfway, is not left behind and does not harm the file that it would have
/// replaced. The files that are complete stay, whatever the status.
///
/// A bad entry does not stop the others. The status, `report` and the archive's callbacks are as
/// for zw_archive_verify().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_archive_extract(
    archive: *const zw_archive,
    folder: *const c_char,
    options: *const zw_extract_options,
    report: *mut *mut zw_report,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    unsafe {
        reporting(report, || {
            let archive = &borrow(archive, "the archive")?.inner;
            archive.extract(boundary::path(folder, "the folder")?, extract_options(options)?)
        })
    }
}
