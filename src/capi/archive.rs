//! The archive handle: what it says of itself, and finding its entries.

use super::boundary::{self, borrow, check_flags, create, destroy, guard, output};
use super::entry_text::EntryTexts;
use super::error::c_string;
use super::growable::{fill, growable};
use super::status::zw_status;
use super::values::{cipher_to_c, zw_cipher, zw_method};
use crate::{Archive, Entry, Error, ErrorKind, Result};
use std::ffi::{CString, c_char};
use std::ptr;

/// An archive that is open for reading. Any number of threads may use it at once. A failure to read
/// one entry does not affect the others.
pub struct zw_archive {
    pub(super) inner: Archive,
    pub(super) texts: EntryTexts,
    comment: CString,
}

impl zw_archive {
    pub(super) fn new(inner: Archive) -> Self {
        Self { texts: EntryTexts::new(inner.len()), comment: c_string(&inner.comment()), inner }
    }

    pub(super) fn entry(&self, index: u64) -> Result<Entry<'_>> {
        self.inner.entry(usize::try_from(index).unwrap_or(usize::MAX))
    }
}

/// Frees an archive. Its open readers stay usable, and the source is closed after the last of
/// them. No other thread may be in a call on this archive.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_archive_free(archive: *mut zw_archive) {
    // SAFETY: the caller gives up a handle that is NULL or ours.
    unsafe { destroy(archive) }
}

/// The number of entries, which have the indexes from 0. It is 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_archive_count(archive: *const zw_archive) -> u64 {
    // SAFETY: the caller's pointer is NULL or valid.
    unsafe { archive.as_ref() }.map_or(0, |archive| archive.inner.len() as u64)
}

/// What an archive says of itself. The pointers last until the archive is freed.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct zw_archive_info {
    pub struct_size: usize,
    /// As zw_archive_count().
    pub entry_count: u64,
    /// Bytes in front of the first entry, such as a self-extractor's program.
    pub prefix_size: u64,
    /// The comment as UTF-8. Never NULL.
    pub comment: *const c_char,
    /// The comment as stored.
    pub raw_comment: *const u8,
    pub raw_comment_size: usize,
    /// The blocks of the archive extra data record.
    pub extra: *const u8,
    pub extra_size: usize,
    /// The data of the directory's digital signature record, or NULL. It is not verified.
    pub signature: *const u8,
    pub signature_size: usize,
    /// 1 if the archive closes with Zip64 records.
    pub is_zip64: u32,
    /// The number of volumes: 1 unless the archive is split.
    pub volume_count: u32,
    /// How the directory is compressed: ZW_METHOD_STORE in nearly every archive.
    pub directory_method: zw_method,
    /// How the directory is encrypted: ZW_CIPHER_NONE unless the archive hides its names.
    pub directory_cipher: zw_cipher,
}
growable!(zw_archive_info, added_from: directory_method);

/// Fills `*info`, whose struct_size the caller has set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_archive_get_info(
    archive: *const zw_archive,
    info: *mut zw_archive_info,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let zw_archive { inner, comment, .. } = borrow(archive, "the archive")?;
        let found = zw_archive_info {
            struct_size: 0,
            entry_count: inner.len() as u64,
            prefix_size: inner.prefix_len(),
            comment: comment.as_ptr(),
            raw_comment: inner.raw_comment().as_ptr(),
            raw_comment_size: inner.raw_comment().len(),
            extra: inner.extra().as_ptr(),
            extra_size: inner.extra().len(),
            signature: inner.signature().map_or(ptr::null(), <[u8]>::as_ptr),
            signature_size: inner.signature().map_or(0, <[u8]>::len),
            is_zip64: inner.is_zip64().into(),
            volume_count: inner.volume_count(),
            directory_method: inner.directory_method().0.into(),
            directory_cipher: cipher_to_c(inner.directory_cipher()),
        };
        fill(info, found)
    })
}

/// For zw_archive_find(): failing an exact match, take the name in any case.
pub const ZW_FIND_IGNORE_CASE: u32 = 1;

/// Finds the entry called `name`, or the last of several, and stores its index. Returns
/// ZW_ERR_NOT_FOUND if there is none. The first call scans the directory, the second builds a
/// table, and from then on a call takes constant time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_archive_find(
    archive: *const zw_archive,
    name: *const c_char,
    flags: u32,
    index: *mut u64,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let index = output(index, u64::MAX, "the place for the index")?;
        let archive = &borrow(archive, "the archive")?.inner;
        let name = boundary::text(name, "the name")?;
        check_flags(flags, ZW_FIND_IGNORE_CASE)?;
        let found = if flags == 0 { archive.find(name) } else { archive.find_ignoring_case(name) };
        let missing = || Error::new(ErrorKind::NotFound, "no such entry").in_entry(name);
        *index = found.ok_or_else(missing)?.index() as u64;
        Ok(())
    })
}

/// Makes an archive with the same entries that holds neither the source nor any password or
/// callback, so that the file can be closed while the list is still needed. The directory is
/// shared, not copied. Reading an entry of it gives ZW_ERR_INVALID_STATE.
///
/// On success, free `*listing` with zw_archive_free(), at any time. On failure it is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_archive_open_listing(
    archive: *const zw_archive,
    listing: *mut *mut zw_archive,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    unsafe {
        create(listing, || Ok(zw_archive::new(borrow(archive, "the archive")?.inner.listing())))
    }
}
