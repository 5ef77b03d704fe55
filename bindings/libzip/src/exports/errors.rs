//! `zip_error_t`, and the errors of archives.

use crate::archive::Zip;
use crate::boundary::{self, Handle, Out, guard, with};
use crate::error::{Detail, ErrorRecord, Fault};
use crate::source::Source;
use std::ffi::{c_char, c_int, c_void};
use std::io;

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_error_init(error: Out<ErrorRecord>) {
    error.put(ErrorRecord::default());
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_error_init_with_code(error: Out<ErrorRecord>, code: c_int) {
    let (fault, errno) = (Fault { code, system: 0 }, io::Error::last_os_error());
    let has_errno = fault.detail() == Detail::Errno;
    error.put(ErrorRecord::new(if has_errno { fault.after(&errno) } else { fault }));
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_error_fini(error: Option<&ErrorRecord>) {
    error.inspect(|error| error.release());
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_error_set(error: Option<&ErrorRecord>, code: c_int, system: c_int) {
    error.inspect(|error| error.set(Fault { code, system }));
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_error_set_from_source(
    error: Option<&ErrorRecord>,
    source: Option<&Source>,
) {
    error.inspect(|error| error.set(source.map_or(Fault::INVAL, |source| source.error().get())));
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_error_code_zip(error: Option<&ErrorRecord>) -> c_int {
    error.map_or(Fault::INVAL, ErrorRecord::get).code
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_error_code_system(error: Option<&ErrorRecord>) -> c_int {
    error.map_or(0, |error| error.get().system)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_error_system_type(error: Option<&ErrorRecord>) -> c_int {
    error.map_or(Detail::Nothing, |error| error.get().detail()) as c_int
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_error_get_sys_type(code: c_int) -> c_int {
    Fault { code, system: 0 }.detail() as c_int
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_error_strerror(error: Option<&ErrorRecord>) -> *const c_char {
    guard(None, || Ok(text_of(error)))
}

/// Programs print the result unchecked, so even NULL has a text.
pub fn text_of(error: Option<&ErrorRecord>) -> *const c_char {
    error.unwrap_or(&ErrorRecord::new(Fault::INVAL)).text()
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_error_to_data(
    error: Option<&ErrorRecord>,
    data: *mut c_void,
    len: u64,
) -> i64 {
    // SAFETY: the caller gives `len` bytes.
    guard(None, || unsafe { error.ok_or(Fault::INVAL)?.get().write_to(data, len) })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_error_to_str(
    out: *mut c_void,
    len: u64,
    code: c_int,
    system: c_int,
) -> c_int {
    guard(None, || {
        let text = Fault { code, system }.text();
        // SAFETY: the caller gives `len` bytes.
        let out = unsafe { boundary::buffer(out, len.min(text.len() as u64 + 1)) }?;
        if let Some((last, front)) = out.split_last_mut() {
            front.copy_from_slice(&text[..front.len()]);
            *last = 0;
        }
        Ok(text.len() as c_int)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_get_error(zip: Option<&Zip>) -> Option<&ErrorRecord> {
    zip.map(Zip::error)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_strerror(zip: Option<&Zip>) -> *const c_char {
    guard(None, || Ok(text_of(zip.map(Zip::error))))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_error_clear(zip: Option<&Zip>) {
    zip.inspect(|zip| zip.error().set(Fault::OK));
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_error_get(zip: Option<&Zip>, code: Out<c_int>, system: Out<c_int>) {
    put_codes(zip, code, system);
}

pub fn put_codes(handle: Option<&impl Handle>, code: Out<c_int>, system: Out<c_int>) {
    with(handle, |handle| {
        let fault = handle.error().get();
        code.put(fault.code);
        system.put(if fault.detail() == Detail::Nothing { 0 } else { fault.system });
        Ok(())
    });
}
