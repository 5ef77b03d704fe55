//! The editor's handle: opening, settings, changes to entries, and committing.

use super::archive::zw_archive;
use super::boundary::{self, array, borrow_mut, check_flags, create, destroy, guard, output};
use super::changes::{changes_from_c, zw_entry_changes};
use super::growable::copy_in;
use super::status::zw_status;
use super::values::{method_from_c, zw_cipher, zw_method};
use super::writer::{level_from_c, lock_from_c, zw_writer_options};
use crate::write::name::blame;
use crate::{Editor, EntryChanges, Error, ErrorKind, ExtraPlace, Result};
use std::ffi::{c_char, c_void};
use std::os::unix::ffi::OsStrExt;
use std::ptr;
use std::sync::Arc;

/// An archive that is being changed. Nothing is written until zw_editor_commit(). One thread may
/// use it at a time, and its callback must not use it.
///
/// Entries keep the indexes that they have in zw_editor_archive(), and new ones follow those. An
/// entry that is left alone keeps its bytes, and needs no password. A call that is refused leaves
/// the editor as it was.
pub struct zw_editor {
    inner: Option<Editor>,
    /// Shared, so that the caller's pointer to it outlasts each exclusive use of the editor.
    archive: Arc<zw_archive>,
}

fn committed() -> Error {
    Error::new(ErrorKind::InvalidState, "zw_editor_commit has been called")
}

/// Safety: `editor` is NULL or a live handle that nothing else is using.
pub(super) unsafe fn editing<'a>(editor: *mut zw_editor) -> Result<&'a mut Editor> {
    // SAFETY: by this function's contract.
    unsafe { borrow_mut(editor, "the editor") }?.inner.as_mut().ok_or_else(committed)
}

/// Safety: `name` is NULL or a NUL-terminated string.
unsafe fn name_bytes<'a>(name: *const c_char) -> Result<&'a [u8]> {
    // SAFETY: by this function's contract.
    Ok(unsafe { boundary::path(name, "the name") }?.as_os_str().as_bytes())
}

/// Starts to edit the archive at `path`, which must be writable. `options` are for new data, and
/// their callback runs during the commit too. On success, free `*editor` with zw_editor_free(). On
/// failure it is NULL.
///
/// An append in place that a crash cut short is rolled back first. An archive that could not be
/// written again without loss, such as a set of volumes, gives ZW_ERR_UNSUPPORTED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_editor_open(
    path: *const c_char,
    options: *const zw_writer_options,
    editor: *mut *mut zw_editor,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    unsafe {
        create(editor, || {
            let given = copy_in(options)?;
            let mut inner = Editor::open(boundary::path(path, "the path")?, given.get()?)?;
            inner.on_progress(given.callback());
            Ok(zw_editor {
                archive: Arc::new(zw_archive::new(inner.archive().clone())),
                inner: Some(inner),
            })
        })
    }
}

/// The archive as it was before any change, or NULL for NULL. It belongs to the editor, and lasts
/// until that is freed: do not free it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_editor_archive(editor: *const zw_editor) -> *const zw_archive {
    // SAFETY: the caller's pointer is NULL or valid.
    unsafe { editor.as_ref() }.map_or(ptr::null(), |editor| Arc::as_ptr(&editor.archive))
}

/// Stores the index of the entry that has this name now, or of the last of several. A directory is
/// found with or without its final '/'. Returns ZW_ERR_NOT_FOUND if there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_editor_find(
    editor: *mut zw_editor,
    name: *const c_char,
    index: *mut u64,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let (index, name) =
            (output(index, u64::MAX, "the place for the index")?, name_bytes(name)?);
        let missing = || blame(Error::new(ErrorKind::NotFound, "no such entry"), name);
        *index = editing(editor)?.find(name).ok_or_else(missing)? as u64;
        Ok(())
    })
}

/// As zw_writer_set_compression(), for the data that is added from now on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_editor_set_compression(
    editor: *mut zw_editor,
    method: zw_method,
    level: i32,
) -> zw_status {
    guard(|| {
        // SAFETY: the caller's pointer is NULL or valid.
        unsafe { editing(editor) }?.set_compression(method_from_c(method)?, level_from_c(level)?)
    })
}

/// As zw_writer_set_password(), for the data that is added from now on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_editor_set_password(
    editor: *mut zw_editor,
    password: *const c_char,
    password_size: usize,
    cipher: zw_cipher,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let (password, cipher) = lock_from_c(password, password_size, cipher)?;
        editing(editor)?.set_password(password, cipher)
    })
}

/// As zw_writer_set_comment(). A `size` of 0 removes the archive's comment.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_editor_set_comment(
    editor: *mut zw_editor,
    comment: *const c_char,
    size: usize,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        editing(editor)?.set_comment(array(comment.cast::<u8>(), size, "the comment")?)
    })
}

fn narrow(index: u64) -> usize {
    index.try_into().unwrap_or(usize::MAX)
}

/// Deletes one entry. Deleting a directory's entry leaves what the directory holds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_editor_delete(editor: *mut zw_editor, index: u64) -> zw_status {
    // SAFETY: the caller's pointer is NULL or valid.
    guard(|| unsafe { editing(editor) }?.delete(narrow(index)))
}

/// Renames an entry, or a folder with all that it holds. A name that is taken gives
/// ZW_ERR_DUPLICATE_NAME.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_editor_rename(
    editor: *mut zw_editor,
    old_name: *const c_char,
    new_name: *const c_char,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        editing(editor)?.rename(name_bytes(old_name)?, name_bytes(new_name)?).map(drop)
    })
}

/// Changes one entry's name, comment, time, attributes or extra areas.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_editor_change(
    editor: *mut zw_editor,
    index: u64,
    changes: *const zw_entry_changes,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe { editing(editor)?.change(narrow(index), &changes_from_c(changes)?) })
}

/// Which of an entry's two extra areas a change is for: a ZW_EDIT_ value.
pub type zw_edit_place = u32;

/// The extra areas of both headers.
pub const ZW_EDIT_BOTH: zw_edit_place = 0;
/// The extra area of the local header.
pub const ZW_EDIT_LOCAL: zw_edit_place = 1;
/// The extra area of the central header.
pub const ZW_EDIT_CENTRAL: zw_edit_place = 2;

fn place_from_c(place: zw_edit_place) -> Result<ExtraPlace> {
    match place {
        ZW_EDIT_BOTH => Ok(ExtraPlace::Both),
        ZW_EDIT_LOCAL => Ok(ExtraPlace::Local),
        ZW_EDIT_CENTRAL => Ok(ExtraPlace::Central),
        _ => Err(Error::invalid(format!("there is no extra area {place}"))),
    }
}

/// Adds an extra block to an entry, in place of any with its ID. Zip64's block and the ciphers'
/// cannot be changed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_editor_set_extra(
    editor: *mut zw_editor,
    index: u64,
    place: zw_edit_place,
    id: u16,
    data: *const c_void,
    size: usize,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let data = array(data.cast::<u8>(), size, "the data")?;
        let changes = EntryChanges::new().set_extra(place_from_c(place)?, id, data);
        editing(editor)?.change(narrow(index), &changes)
    })
}

/// Removes an entry's extra blocks with this ID, if it has any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_editor_remove_extra(
    editor: *mut zw_editor,
    index: u64,
    place: zw_edit_place,
    id: u16,
) -> zw_status {
    guard(|| {
        let changes = EntryChanges::new().remove_extra(place_from_c(place)?, id);
        // SAFETY: the caller's pointer is NULL or valid.
        unsafe { editing(editor) }?.change(narrow(index), &changes)
    })
}

/// For zw_editor_commit(): write only the new entries and the directory, in the archive's own
/// file. Any change to an earlier entry then gives ZW_ERR_UNSUPPORTED. A crash leaves a journal
/// beside the archive: see zw_editor_roll_back().
pub const ZW_COMMIT_IN_PLACE: u32 = 1;

/// Writes the new archive to a temporary file, syncs it, and renames it over the old one. After a
/// failure the old archive is intact. If nothing was changed, nothing is written. If someone else
/// has changed the file since it was opened, this gives ZW_ERR_SOURCE_CHANGED.
///
/// Whatever it returns, nothing more can be changed, and the editor must still be freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_editor_commit(editor: *mut zw_editor, flags: u32) -> zw_status {
    guard(|| {
        // SAFETY: the caller's pointer is NULL or valid.
        let editor =
            unsafe { borrow_mut(editor, "the editor") }?.inner.take().ok_or_else(committed)?;
        check_flags(flags, ZW_COMMIT_IN_PLACE)?;
        if flags == ZW_COMMIT_IN_PLACE { editor.commit_in_place() } else { editor.commit() }
    })
}

/// Undoes an append in place that a crash cut short, if there is one at `path`, and removes its
/// journal. Until then this library reads the old archive through the journal, and other tools
/// cannot read it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_editor_roll_back(path: *const c_char) -> zw_status {
    // SAFETY: the caller's pointer is NULL or valid.
    guard(|| crate::roll_back(unsafe { boundary::path(path, "the path") }?).map(drop))
}

/// Frees an editor. If it was not committed, the archive is left as it was.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_editor_free(editor: *mut zw_editor) {
    // SAFETY: the caller gives up a handle that is NULL or ours.
    unsafe { destroy(editor) }
}
