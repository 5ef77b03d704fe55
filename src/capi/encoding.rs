//! Encodings of names and comments, which C knows by name.

use super::archive::zw_archive;
use super::boundary::{borrow, guard, output};
use super::status::zw_status;
use crate::Encoding;
use std::ffi::c_char;
use std::ptr;

/// The name of each encoding that this build has, such as "cp866", for an `index` from 0. It is
/// NULL after the last. The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn zw_encoding_name(index: usize) -> *const c_char {
    Encoding::all().nth(index).map_or(ptr::null(), |encoding| encoding.c_name().as_ptr())
}

/// Stores the name of the encoding of the names and comments that are not marked as Unicode: the
/// one in zw_open_options, or else one guess for the whole archive. The guess is "utf-8" if no
/// text needs a code page. The string is static.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_archive_get_encoding(
    archive: *const zw_archive,
    encoding: *mut *const c_char,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let encoding = output(encoding, ptr::null(), "the place for the encoding")?;
        *encoding = borrow(archive, "the archive")?.inner.encoding().c_name().as_ptr();
        Ok(())
    })
}

/// As zw_archive_get_encoding(), for the name of one entry. It is "utf-8" for ASCII, and for a
/// name from a Unicode extra field.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_archive_get_name_encoding(
    archive: *const zw_archive,
    index: u64,
    encoding: *mut *const c_char,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let encoding = output(encoding, ptr::null(), "the place for the encoding")?;
        let entry = borrow(archive, "the archive")?.entry(index)?;
        *encoding = entry.name_encoding().c_name().as_ptr();
        Ok(())
    })
}
