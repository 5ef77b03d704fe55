//! Adding entries: from a buffer, piece by piece, or from files and folders.

use super::boundary::{self, array, borrow_mut, check_flags, guard, optional_bytes};
use super::growable::{copy_in, growable};
use super::status::zw_status;
use super::values::zw_time;
use super::writer::{ZW_ZIP64_AUTO, writing, zip64_from_c, zw_writer, zw_zip64};
use crate::format::header::flag;
use crate::{DosTime, Error, NewEntry, PackOptions, Result};
use std::ffi::{CString, c_char, c_void};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::ptr;

/// For zw_add_options: record `uid` and `gid`.
pub const ZW_ADD_OWNER: u32 = 1;
/// For zw_add_options: use `dos_date` and `dos_time` exactly. Unless `modified` is set too, no
/// other time is recorded.
pub const ZW_ADD_DOS_TIME: u32 = 2;
/// For zw_add_options: use `external_attributes` exactly, in place of those that `mode` gives.
pub const ZW_ADD_ATTRIBUTES: u32 = 4;
/// For zw_add_options: the name and the comment are in a code page, even if they look like UTF-8.
pub const ZW_ADD_NOT_UTF8: u32 = 8;
/// For zw_add_options: set the UTF-8 flag, even if the name and the comment are ASCII.
pub const ZW_ADD_UTF8: u32 = 16;
/// For zw_add_options: follow the data with a descriptor, even where none is needed.
pub const ZW_ADD_DESCRIPTOR: u32 = 32;
/// For zw_add_options: use `version_made_by` exactly, even if it is 0.
pub const ZW_ADD_MADE_BY: u32 = 64;

/// Settings for one new entry. Pass NULL for the defaults. Nothing is borrowed beyond the call.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct zw_add_options {
    pub struct_size: usize,
    /// ZW_ADD_ flags. The ZW_ADD_MODE_ values are not among them.
    pub flags: u32,
    /// The Unix mode, with or without its type bits. 0 means 0644, or 0755 for a directory.
    pub mode: u32,
    /// The modification time. If it is not set, it is now.
    pub modified: zw_time,
    /// For zw_writer_begin_entry(): 0, or a promise of the size. Any other size is then an error.
    pub size: u64,
    /// With ZW_ADD_OWNER, the owner's number.
    pub uid: u32,
    /// With ZW_ADD_OWNER, the group's number.
    pub gid: u32,
    pub zip64: zw_zip64,
    /// With ZW_ADD_ATTRIBUTES.
    pub external_attributes: u32,
    /// Bit 0 marks text.
    pub internal_attributes: u16,
    /// The exact "version made by", or 0 for Unix.
    pub version_made_by: u16,
    /// The lowest "version needed" to record. It rises if the entry needs more.
    pub version_needed: u16,
    /// With ZW_ADD_DOS_TIME, the date and time fields as they are to be stored.
    pub dos_date: u16,
    pub dos_time: u16,
    /// The entry's comment, or NULL.
    pub comment: *const c_char,
    /// 0 if `comment` is NUL-terminated. Otherwise it is exactly this many bytes.
    pub comment_size: usize,
    /// Extra blocks for the local header. A Zip64 block is dropped: the writer makes its own.
    pub local_extra: *const u8,
    pub local_extra_size: usize,
    /// Extra blocks for the central header, in the same way.
    pub central_extra: *const u8,
    pub central_extra_size: usize,
}
growable!(zw_add_options);

impl zw_add_options {
    /// Applies the members that are not pointers.
    fn apply(&self, mut entry: NewEntry) -> Result<NewEntry> {
        let exact = ZW_ADD_DOS_TIME | ZW_ADD_ATTRIBUTES | ZW_ADD_MADE_BY | ZW_ADD_DESCRIPTOR;
        check_flags(self.flags, exact | ZW_ADD_OWNER | ZW_ADD_NOT_UTF8 | ZW_ADD_UTF8)?;
        let has = |flag| self.flags & flag != 0;
        let (modified, zip64) = (self.modified.get()?, zip64_from_c(self.zip64)?);
        let dos_time = DosTime { date: self.dos_date, time: self.dos_time };
        let settings: [(bool, &dyn Fn(NewEntry) -> NewEntry); _] = [
            (modified.is_some(), &|entry| entry.modified(modified.unwrap_or_default())),
            (self.mode != 0, &|entry| entry.mode(self.mode)),
            (self.size != 0, &|entry| entry.size(self.size)),
            (self.zip64 != ZW_ZIP64_AUTO, &|entry| entry.zip64(zip64)),
            (self.version_made_by != 0, &|entry| entry.version_made_by(self.version_made_by)),
            (self.version_needed != 0, &|entry| entry.version_needed(self.version_needed)),
            (has(ZW_ADD_OWNER), &|entry| entry.owner(self.uid, self.gid)),
            (has(ZW_ADD_DOS_TIME), &|entry| entry.dos_time(dos_time)),
            (has(ZW_ADD_ATTRIBUTES), &|entry| entry.external_attributes(self.external_attributes)),
            (has(ZW_ADD_MADE_BY), &|entry| entry.version_made_by(self.version_made_by)),
            (has(ZW_ADD_DESCRIPTOR), &|entry| entry.flags(flag::DESCRIPTOR)),
            (has(ZW_ADD_UTF8), &|entry| entry.utf8(true)),
            (has(ZW_ADD_NOT_UTF8), &|entry| entry.utf8(false)),
        ];
        for (_, set) in settings.iter().filter(|(is_given, _)| *is_given) {
            entry = set(entry);
        }
        Ok(entry.internal_attributes(self.internal_attributes))
    }
}

/// Safety: the pointers are NULL or valid, with all that `options` points to.
pub(super) unsafe fn new_entry(
    name: *const c_char,
    options: *const zw_add_options,
) -> Result<NewEntry> {
    // SAFETY: by this function's contract.
    unsafe {
        let given = copy_in(options)?;
        let name = optional_bytes(name).ok_or_else(|| Error::invalid("the name is NULL"))?;
        let comment = match array(given.comment.cast(), given.comment_size, "the comment")? {
            [] => optional_bytes(given.comment).unwrap_or_default(),
            exact => exact,
        };
        let local = array(given.local_extra, given.local_extra_size, "local_extra")?;
        let central = array(given.central_extra, given.central_extra_size, "central_extra")?;
        given.apply(NewEntry::new(name).comment(comment).local_extra(local).central_extra(central))
    }
}

/// Adds an entry with the `size` bytes at `data`, which are not needed after the call.
///
/// A name is a relative path with '/' between its parts, normally in UTF-8. It is refused with
/// ZW_ERR_UNSAFE_PATH if it is absolute or has a ".." part or a drive letter, and with
/// ZW_ERR_DUPLICATE_NAME if the archive has it already, or if one path would be both a file and a
/// folder.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_writer_add_bytes(
    writer: *mut zw_writer,
    name: *const c_char,
    data: *const c_void,
    size: usize,
    options: *const zw_add_options,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        writing(writer)?.add_bytes(new_entry(name, options)?, array(data.cast(), size, "the data")?)
    })
}

/// Adds a directory. The name gets a final '/' if it has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_writer_add_directory(
    writer: *mut zw_writer,
    name: *const c_char,
    options: *const zw_add_options,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe { writing(writer)?.add_directory(new_entry(name, options)?) })
}

/// Adds a symbolic link to `target`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_writer_add_symlink(
    writer: *mut zw_writer,
    name: *const c_char,
    target: *const c_char,
    options: *const zw_add_options,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let target = boundary::path(target, "the target")?.as_os_str().as_bytes();
        writing(writer)?.add_symlink(new_entry(name, options)?, target)
    })
}

/// Starts an entry whose contents follow through zw_writer_write(). No other entry can be added
/// until zw_writer_end_entry().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_writer_begin_entry(
    writer: *mut zw_writer,
    name: *const c_char,
    options: *const zw_add_options,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe { writing(writer)?.begin_entry(new_entry(name, options)?) })
}

/// Adds all `size` bytes to the open entry. They are not needed after the call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_writer_write(
    writer: *mut zw_writer,
    data: *const c_void,
    size: usize,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe { writing(writer)?.write_data(array(data.cast(), size, "the data")?) })
}

/// Completes the open entry.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_writer_end_entry(writer: *mut zw_writer) -> zw_status {
    // SAFETY: the caller's pointer is NULL or valid.
    guard(|| unsafe { writing(writer) }?.end_entry())
}

/// For zw_pack_options: add a folder's own entry, and not what it holds.
pub const ZW_PACK_NO_RECURSION: u32 = 1;
/// For zw_pack_options: add what a symbolic link points to, instead of the link.
pub const ZW_PACK_FOLLOW_LINKS: u32 = 2;
/// For zw_pack_options: record the numbers of each file's owner and group.
pub const ZW_PACK_OWNERS: u32 = 4;

/// Settings for adding files and folders. Pass NULL for the defaults. Nothing is borrowed beyond
/// the call.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct zw_pack_options {
    pub struct_size: usize,
    /// ZW_PACK_ flags.
    pub flags: u32,
    /// Must be 0.
    pub reserved: u32,
}
growable!(zw_pack_options);

impl zw_pack_options {
    pub(super) fn get(&self) -> Result<PackOptions> {
        check_flags(self.flags, ZW_PACK_NO_RECURSION | ZW_PACK_FOLLOW_LINKS | ZW_PACK_OWNERS)?;
        check_flags(self.reserved, 0)?;
        Ok(PackOptions {
            recursive: self.flags & ZW_PACK_NO_RECURSION == 0,
            follow_links: self.flags & ZW_PACK_FOLLOW_LINKS != 0,
            owners: self.flags & ZW_PACK_OWNERS != 0,
        })
    }
}

/// Adds the file, link or whole folder at `path` under `name`, with modes and times, on the
/// writer's threads. A `name` of "" puts a folder's contents at the top of the archive. NULL takes
/// the name from `path`, less any leading '/' and everything up to a last "..".
///
/// The archive itself is left out, and so is what zw_writer_skipped() lists. A file that vanishes
/// or changes size meanwhile gives ZW_ERR_SOURCE_CHANGED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_writer_add_path(
    writer: *mut zw_writer,
    path: *const c_char,
    name: *const c_char,
    options: *const zw_pack_options,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let (handle, given) = (borrow_mut(writer, "the writer")?, copy_in(options)?);
        let options = given.get()?;
        let path = boundary::path(path, "the path")?;
        let packed = match optional_bytes(name) {
            Some(name) => handle.writing()?.add_path(path, name, &options)?,
            None => handle.writing()?.add_paths([path], &options)?,
        };
        let skipped = packed.skipped.into_iter().map(|path| path.into_os_string().into_vec());
        handle.skipped.extend(skipped.flat_map(CString::new));
        Ok(())
    })
}

/// The path of a socket, named pipe or device that zw_writer_add_path() found in a folder and left
/// out, or NULL if `index` is past the last. The string lasts until the writer is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_writer_skipped(
    writer: *const zw_writer,
    index: usize,
) -> *const c_char {
    // SAFETY: the caller's pointer is NULL or valid.
    let path = unsafe { writer.as_ref() }.and_then(|writer| writer.skipped.get(index));
    path.map_or(ptr::null(), |path| path.as_ptr())
}
