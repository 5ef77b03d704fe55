//! Adding to an archive that is being edited.

use super::archive::zw_archive;
use super::boundary::{self, array, borrow, guard, optional_bytes};
use super::changes::{changes_from_c, zw_entry_changes};
use super::editor::{editing, zw_editor};
use super::growable::{copy_in, fill, growable};
use super::status::zw_status;
use super::writer_add::{new_entry, zw_add_options, zw_pack_options};
use crate::{AddMode, Error, Result};
use std::ffi::{c_char, c_void};

/// What adding does about names that the archive has, and names that it lacks: a ZW_ADD_MODE_
/// value.
///
/// An entry that is replaced keeps its index, and its comment unless the new one has its own.
/// Replacing an encrypted entry while no password is set gives ZW_ERR_PASSWORD_NEEDED; delete it
/// first if that is what you want.
pub type zw_add_mode = u32;

/// Adds new names, and gives ZW_ERR_DUPLICATE_NAME if the archive has one already.
pub const ZW_ADD_MODE_NEW: zw_add_mode = 0;
/// Adds new names, and replaces the others.
pub const ZW_ADD_MODE_REPLACE: zw_add_mode = 1;
/// Adds new names, and replaces files that are older, or as old and different.
pub const ZW_ADD_MODE_UPDATE: zw_add_mode = 2;
/// Only replaces the entries that ZW_ADD_MODE_UPDATE would.
pub const ZW_ADD_MODE_FRESHEN: zw_add_mode = 3;

fn mode_from_c(mode: zw_add_mode) -> Result<AddMode> {
    match mode {
        ZW_ADD_MODE_NEW => Ok(AddMode::New),
        ZW_ADD_MODE_REPLACE => Ok(AddMode::Replace),
        ZW_ADD_MODE_UPDATE => Ok(AddMode::Update),
        ZW_ADD_MODE_FRESHEN => Ok(AddMode::Freshen),
        _ => Err(Error::invalid(format!("there is no way of adding {mode}"))),
    }
}

/// As zw_writer_add_bytes(). The data is copied, and kept until the commit. A name that ends in
/// '/' makes a directory, and a mode with a link's type bits makes a link to the data.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_editor_add_bytes(
    editor: *mut zw_editor,
    name: *const c_char,
    data: *const c_void,
    size: usize,
    options: *const zw_add_options,
    mode: zw_add_mode,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let (data, mut copy) = (array(data.cast::<u8>(), size, "the data")?, Vec::new());
        copy.try_reserve_exact(size)?;
        copy.extend_from_slice(data);
        editing(editor)?.add_bytes(new_entry(name, options)?, copy, mode_from_c(mode)?).map(drop)
    })
}

/// What zw_editor_add_path() made of the files that it found.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct zw_added {
    pub struct_size: usize,
    /// The entries with new names.
    pub added: u64,
    /// The entries that took the place of others.
    pub replaced: u64,
    /// What the zw_add_mode left out.
    pub ignored: u64,
    /// Sockets, named pipes and devices that were found in folders, and left out.
    pub skipped: u64,
}
growable!(zw_added);

/// As zw_writer_add_path(). Folders are listed now, and files are read during the commit. `counts`
/// is NULL, or a struct to fill whose struct_size the caller has set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_editor_add_path(
    editor: *mut zw_editor,
    path: *const c_char,
    name: *const c_char,
    options: *const zw_pack_options,
    mode: zw_add_mode,
    counts: *mut zw_added,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let tell = |found| if counts.is_null() { Ok(()) } else { fill(counts, found) };
        // A struct that cannot be filled must be refused before anything is added.
        tell(zw_added { struct_size: 0, added: 0, replaced: 0, ignored: 0, skipped: 0 })?;
        let (editor, path) = (editing(editor)?, boundary::path(path, "the path")?);
        let (options, mode) = (copy_in(options)?.get()?, mode_from_c(mode)?);
        let crate::Added { added, replaced, ignored, skipped } = match optional_bytes(name) {
            Some(name) => editor.add_path(path, name, &options, mode)?,
            None => editor.add_paths([path], &options, mode)?,
        };
        tell(zw_added { struct_size: 0, added, replaced, ignored, skipped: skipped.len() as u64 })
    })
}

/// As zw_writer_copy_entry(). `archive` may be freed after the call, and may be the editor's own.
/// Its source is read during the commit, and is released when the editor is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_editor_copy_entry(
    editor: *mut zw_editor,
    archive: *const zw_archive,
    index: u64,
    changes: *const zw_entry_changes,
    mode: zw_add_mode,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let entry = borrow(archive, "the archive")?.entry(index)?;
        let (changes, mode) = (changes_from_c(changes)?, mode_from_c(mode)?);
        editing(editor)?.copy_entry(&entry, &changes, mode).map(drop)
    })
}
