//! How a copied or edited entry should differ from its original.

use super::boundary::{array, check_flags, optional_bytes};
use super::growable::{copy_in, growable};
use super::values::zw_time;
use crate::{DosTime, EntryChanges, Result};
use std::ffi::c_char;

/// For zw_entry_changes: use `mode`.
pub const ZW_CHANGE_MODE: u32 = 1;
/// For zw_entry_changes: use `dos_date` and `dos_time` exactly.
pub const ZW_CHANGE_DOS_TIME: u32 = 2;
/// For zw_entry_changes: use `external_attributes` exactly.
pub const ZW_CHANGE_EXTERNAL_ATTRIBUTES: u32 = 4;
/// For zw_entry_changes: use `internal_attributes` exactly.
pub const ZW_CHANGE_INTERNAL_ATTRIBUTES: u32 = 8;
/// For zw_entry_changes: use `version_made_by` exactly.
pub const ZW_CHANGE_MADE_BY: u32 = 16;
/// For zw_entry_changes: set the UTF-8 flag. By default it follows a new name or comment.
pub const ZW_CHANGE_UTF8: u32 = 32;
/// For zw_entry_changes: clear the UTF-8 flag.
pub const ZW_CHANGE_NOT_UTF8: u32 = 64;

/// What to change in an entry whose data stays as it is. NULL, or all zeros, changes nothing.
/// Nothing is borrowed beyond the call.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct zw_entry_changes {
    pub struct_size: usize,
    /// ZW_CHANGE_ flags.
    pub flags: u32,
    /// With ZW_CHANGE_MODE, Unix permissions. Type bits are ignored: the entry stays what it is.
    pub mode: u32,
    /// If it is set, the modification time, in the DOS fields and in each extra block that has one.
    pub modified: zw_time,
    /// With ZW_CHANGE_EXTERNAL_ATTRIBUTES.
    pub external_attributes: u32,
    /// With ZW_CHANGE_INTERNAL_ATTRIBUTES.
    pub internal_attributes: u16,
    /// With ZW_CHANGE_MADE_BY.
    pub version_made_by: u16,
    /// With ZW_CHANGE_DOS_TIME, the date and time fields as they are to be stored.
    pub dos_date: u16,
    pub dos_time: u16,
    /// NULL, or a new name. A directory's gets a final '/' if it has none.
    pub name: *const c_char,
    /// NULL, or a new comment. An empty one removes it.
    pub comment: *const c_char,
    /// 0 if `comment` is NUL-terminated. Otherwise it is exactly this many bytes.
    pub comment_size: usize,
    /// NULL, or all of the local header's extra blocks. Zip64's and the ciphers' stay as they were
    /// whatever is given.
    pub local_extra: *const u8,
    pub local_extra_size: usize,
    /// NULL, or all of the central header's extra blocks, in the same way.
    pub central_extra: *const u8,
    pub central_extra_size: usize,
}
growable!(zw_entry_changes);

/// Safety: `changes` is NULL or valid, with all that it points to.
pub(super) unsafe fn changes_from_c(changes: *const zw_entry_changes) -> Result<EntryChanges> {
    // SAFETY: by this function's contract.
    let (given, name, comment, local, central) = unsafe {
        let given = copy_in(changes)?;
        let comment = match array(given.comment.cast(), given.comment_size, "the comment")? {
            [] => optional_bytes(given.comment),
            exact => Some(exact),
        };
        let local = array(given.local_extra, given.local_extra_size, "local_extra")?;
        let central = array(given.central_extra, given.central_extra_size, "central_extra")?;
        (given, optional_bytes(given.name), comment, local, central)
    };
    check_flags(given.flags, ZW_CHANGE_NOT_UTF8 * 2 - 1)?;
    let has = |flag| given.flags & flag != 0;
    let dos_time = DosTime { date: given.dos_date, time: given.dos_time };
    Ok(EntryChanges {
        name: name.map(<[u8]>::to_vec),
        comment: comment.map(<[u8]>::to_vec),
        modified: given.modified.get()?,
        dos_time: has(ZW_CHANGE_DOS_TIME).then_some(dos_time),
        mode: has(ZW_CHANGE_MODE).then_some(given.mode),
        utf8: has(ZW_CHANGE_UTF8 | ZW_CHANGE_NOT_UTF8).then_some(!has(ZW_CHANGE_NOT_UTF8)),
        version_made_by: has(ZW_CHANGE_MADE_BY).then_some(given.version_made_by),
        internal_attributes: has(ZW_CHANGE_INTERNAL_ATTRIBUTES)
            .then_some(given.internal_attributes),
        external_attributes: has(ZW_CHANGE_EXTERNAL_ATTRIBUTES)
            .then_some(given.external_attributes),
        local_extra: (!given.local_extra.is_null()).then(|| local.to_vec()),
        central_extra: (!given.central_extra.is_null()).then(|| central.to_vec()),
        ..EntryChanges::default()
    })
}
