//! Adding, changing and deleting entries, and taking that back.

use super::SourceRef;
use crate::archive::Zip;
use crate::boundary::{self, CText, status, with};
use crate::clock;
use crate::error::Fault;
use crate::flags::Flags;
use libc::time_t;
use std::ffi::c_int;
use zipwright::DosTime;

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_file_add(
    zip: Option<&Zip>,
    name: CText,
    source: SourceRef,
    flags: Flags,
) -> i64 {
    with(zip, |zip| {
        source.adopt(|source| Ok(zip.state_mut()?.add(name.required()?, source, flags)? as i64))
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_dir_add(zip: Option<&Zip>, name: CText, flags: Flags) -> i64 {
    with(zip, |zip| {
        zip.state()?.check_writable()?;
        Ok(zip.state_mut()?.add_directory(name.required()?, flags)? as i64)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_file_replace(
    zip: Option<&Zip>,
    index: u64,
    source: SourceRef,
    _: Flags,
) -> c_int {
    status(zip, |zip| source.adopt(|source| zip.state_mut()?.replace(index, source)))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_file_rename(
    zip: Option<&Zip>,
    index: u64,
    name: CText,
    flags: Flags,
) -> c_int {
    status(zip, |zip| zip.state_mut()?.rename(index, name.required()?, flags))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_delete(zip: Option<&Zip>, index: u64) -> c_int {
    status(zip, |zip| zip.state_mut()?.delete(index))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_file_set_comment(
    zip: Option<&Zip>,
    index: u64,
    comment: *const u8,
    len: u16,
    flags: Flags,
) -> c_int {
    status(zip, |zip| {
        let index = zip.state()?.writable_entry(index)?;
        // SAFETY: the caller gives `len` bytes.
        zip.state_mut()?.set_comment(index, unsafe { boundary::items(comment, len.into()) }?, flags)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_file_set_mtime(
    zip: Option<&Zip>,
    index: u64,
    time: time_t,
    _: Flags,
) -> c_int {
    status(zip, |zip| zip.state_mut()?.set_modified(index, time))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_file_set_dostime(
    zip: Option<&Zip>,
    index: u64,
    time: u16,
    date: u16,
    _: Flags,
) -> c_int {
    status(zip, |zip| zip.state_mut()?.set_modified(index, clock::from_dos(DosTime { date, time })))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_file_set_external_attributes(
    zip: Option<&Zip>,
    index: u64,
    _: Flags,
    host: u8,
    attributes: u32,
) -> c_int {
    status(zip, |zip| zip.state_mut()?.set_attributes(index, (host, attributes)))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_set_file_compression(
    zip: Option<&Zip>,
    index: u64,
    method: i32,
    level: u32,
) -> c_int {
    status(zip, |zip| zip.state_mut()?.set_compression(index, method, level))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_file_set_encryption(
    zip: Option<&Zip>,
    index: u64,
    cipher: u16,
    password: CText,
) -> c_int {
    status(zip, |zip| zip.state_mut()?.set_encryption(index, cipher, password.password()))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_unchange(zip: Option<&Zip>, index: u64) -> c_int {
    status(zip, |zip| zip.state_mut()?.unchange(index))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_unchange_all(zip: Option<&Zip>) -> c_int {
    status(zip, |zip| zip.state_mut().map(|mut state| state.unchange_all()))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_unchange_archive(zip: Option<&Zip>) -> c_int {
    status(zip, |zip| zip.state_mut().map(|mut state| state.unchange_archive()))
}

// The deprecated forms, which have no flags.

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_add(zip: Option<&Zip>, name: CText, source: SourceRef) -> i64 {
    // SAFETY: the two have one contract.
    unsafe { zip_file_add(zip, name, source, Flags::NONE) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_add_dir(zip: Option<&Zip>, name: CText) -> i64 {
    // SAFETY: the two have one contract.
    unsafe { zip_dir_add(zip, name, Flags::NONE) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_replace(zip: Option<&Zip>, index: u64, source: SourceRef) -> c_int {
    // SAFETY: the two have one contract.
    unsafe { zip_file_replace(zip, index, source, Flags::NONE) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_rename(zip: Option<&Zip>, index: u64, name: CText) -> c_int {
    // SAFETY: the two have one contract.
    unsafe { zip_file_rename(zip, index, name, Flags::NONE) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_set_file_comment(
    zip: Option<&Zip>,
    index: u64,
    comment: *const u8,
    len: c_int,
) -> c_int {
    match len.try_into() {
        // SAFETY: the two have one contract.
        Ok(len) => unsafe { zip_file_set_comment(zip, index, comment, len, Flags::NONE) },
        Err(_) => status(zip, |_| Err(Fault::INVAL)),
    }
}
