//! Finding entries, and asking about them.

use crate::archive::{Zip, needs_scan};
use crate::boundary::{CText, Handle, Out, status, with};
use crate::error::{Fault, Outcome};
use crate::flags::Flags;
use crate::records::{Attributes, Stat};
use std::ffi::{c_char, c_int};

/// libzip's slow search clears the archive's error when it finds something.
pub fn locate(zip: &Zip, name: CText, flags: Flags) -> Outcome<u64> {
    let index = zip.state()?.locate(name.required()?, flags)?;
    if needs_scan(flags) {
        zip.error().set(Fault::OK);
    }
    Ok(index)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_name_locate(zip: Option<&Zip>, name: CText, flags: Flags) -> i64 {
    with(zip, |zip| Ok(locate(zip, name, flags)? as i64))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_get_name(zip: Option<&Zip>, index: u64, flags: Flags) -> *const c_char {
    with(zip, |zip| Ok(zip.state()?.view(index, flags)?.name.pointer(flags)))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_stat_init(stat: Out<Stat>) {
    stat.put(Stat::EMPTY);
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_file_attributes_init(attributes: Out<Attributes>) {
    attributes.put(Attributes::EMPTY);
}

fn put_stat(zip: &Zip, index: u64, flags: Flags, stat: Out<Stat>) -> Outcome {
    stat.required()?.put(zip.state()?.stat(index, flags)?);
    Ok(())
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_stat(
    zip: Option<&Zip>,
    name: CText,
    flags: Flags,
    stat: Out<Stat>,
) -> c_int {
    status(zip, |zip| put_stat(zip, locate(zip, name, flags)?, flags, stat))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_stat_index(
    zip: Option<&Zip>,
    index: u64,
    flags: Flags,
    stat: Out<Stat>,
) -> c_int {
    status(zip, |zip| put_stat(zip, index, flags, stat))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_file_get_comment(
    zip: Option<&Zip>,
    index: u64,
    len: Out<u32>,
    flags: Flags,
) -> *const c_char {
    with(zip, |zip| {
        let state = zip.state()?;
        let comment = state.view(index, flags)?.comment();
        len.put(comment.map_or(0, |text| text.get(flags).len() as u32));
        Ok(comment.map_or(c"".as_ptr(), |text| text.pointer(flags)))
    })
}

/// The length is an `int` here, and every length fits both types.
#[unsafe(no_mangle)]
unsafe extern "C" fn zip_get_file_comment(
    zip: Option<&Zip>,
    index: u64,
    len: Out<u32>,
    flags: Flags,
) -> *const c_char {
    // SAFETY: the two have one contract.
    unsafe { zip_file_get_comment(zip, index, len, flags) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_file_get_external_attributes(
    zip: Option<&Zip>,
    index: u64,
    flags: Flags,
    host: Out<u8>,
    attributes: Out<u32>,
) -> c_int {
    status(zip, |zip| {
        let found = zip.state()?.view(index, flags)?.attributes();
        host.put(found.0);
        attributes.put(found.1);
        Ok(())
    })
}
