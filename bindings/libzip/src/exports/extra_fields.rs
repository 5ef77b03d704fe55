//! Listing and changing the extra fields of an entry.

use crate::archive::{ANY, Extras, Zip};
use crate::boundary::{self, Out, Return, status, with};
use crate::error::{Fault, Outcome};
use crate::flags::Flags;
use std::ffi::c_int;

fn inspect<T: Return>(
    zip: Option<&Zip>,
    index: u64,
    flags: Flags,
    look: impl FnOnce(&Extras) -> Outcome<T>,
) -> T {
    with(zip, |zip| {
        Fault::INVAL.when(!flags.has(Flags::BOTH_HEADERS))?;
        look(zip.state()?.view(index, flags)?.extras(flags)?.unwrap_or(&Extras::default()))
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_file_extra_fields_count(
    zip: Option<&Zip>,
    index: u64,
    flags: Flags,
) -> i16 {
    inspect(zip, index, flags, |extras| Ok(extras.matching(None, flags).count() as i16))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_file_extra_fields_count_by_id(
    zip: Option<&Zip>,
    index: u64,
    id: u16,
    flags: Flags,
) -> i16 {
    inspect(zip, index, flags, |extras| Ok(extras.matching(Some(id), flags).count() as i16))
}

/// An empty field has a pointer too, since NULL means failure.
fn give(data: &[u8], len: Out<u16>) -> *const u8 {
    len.put(data.len() as u16);
    if data.is_empty() { c"".as_ptr().cast() } else { data.as_ptr() }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_file_extra_field_get(
    zip: Option<&Zip>,
    index: u64,
    nth: u16,
    id: Out<u16>,
    len: Out<u16>,
    flags: Flags,
) -> *const u8 {
    inspect(zip, index, flags, |extras| {
        let field = extras.matching(None, flags).nth(nth.into()).ok_or(Fault::NOENT)?;
        id.put(field.id);
        Ok(give(&field.data, len))
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_file_extra_field_get_by_id(
    zip: Option<&Zip>,
    index: u64,
    id: u16,
    nth: u16,
    len: Out<u16>,
    flags: Flags,
) -> *const u8 {
    inspect(zip, index, flags, |extras| {
        let field = extras.matching(Some(id), flags).nth(nth.into()).ok_or(Fault::NOENT)?;
        Ok(give(&field.data, len))
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_file_extra_field_set(
    zip: Option<&Zip>,
    index: u64,
    id: u16,
    nth: u16,
    data: *const u8,
    len: u16,
    flags: Flags,
) -> c_int {
    status(zip, |zip| {
        // SAFETY: the caller gives `len` bytes.
        let data = unsafe { boundary::items(data, len.into()) }?;
        zip.state_mut()?.set_extra(index, id, nth, data, flags)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_file_extra_field_delete(
    zip: Option<&Zip>,
    index: u64,
    nth: u16,
    flags: Flags,
) -> c_int {
    status(zip, |zip| zip.state_mut()?.delete_extra(index, ANY, nth, flags))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_file_extra_field_delete_by_id(
    zip: Option<&Zip>,
    index: u64,
    id: u16,
    nth: u16,
    flags: Flags,
) -> c_int {
    status(zip, |zip| zip.state_mut()?.delete_extra(index, id, nth, flags))
}
