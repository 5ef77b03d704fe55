//! Opening and closing archives, and what belongs to a whole archive or to the library.

use super::SourceRef;
use crate::archive::{Hook, ProgressFunction, Zip};
use crate::boundary::{self, CText, Out, guard, status, with};
use crate::error::{Detail, ErrorRecord, Fault, Outcome};
use crate::flags::{Flags, open};
use crate::source::{Source, Stream};
use crate::{coding, release};
use std::ffi::{c_char, c_int, c_void};
use std::ptr::{self, NonNull};

type Release = Option<unsafe extern "C" fn(*mut c_void)>;

/// Reports as the older calls do: the code through a pointer, and the rest in errno.
fn open_with_code(code: Out<c_int>, open: impl FnOnce() -> Outcome<Box<Zip>>) -> Option<Box<Zip>> {
    let report = |fault: Fault| {
        code.put(fault.code);
        if fault.detail() == Detail::Errno {
            boundary::set_errno(fault.system);
        }
    };
    boundary::catch(open).map_err(report).ok()
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_open(path: CText, flags: c_int, code: Out<c_int>) -> Option<Box<Zip>> {
    open_with_code(code, || {
        let path = path.path()?;
        Zip::open(&Source::file(path, 0, -1)?, flags, Some(path))
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_fdopen(
    descriptor: c_int,
    flags: c_int,
    code: Out<c_int>,
) -> Option<Box<Zip>> {
    open_with_code(code, || {
        Fault::INVAL.when(flags & !(open::CHECKCONS | open::RDONLY) != 0)?;
        let stream = Stream::duplicate(descriptor).map_err(|error| Fault::OPEN.after(&error))?;
        // SAFETY: the stream has just been opened, and nothing else has it.
        let source = unsafe { Source::stream(stream, 0, -1) }.inspect_err(|_| stream.close())?;
        let zip = Zip::open(&source, flags, None)?;
        // SAFETY: the caller gives the descriptor up if the call succeeds.
        unsafe { libc::close(descriptor) };
        Ok(zip)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_open_from_source(
    source: SourceRef,
    flags: c_int,
    error: Option<&ErrorRecord>,
) -> Option<Box<Zip>> {
    guard(error, || source.adopt(|source| Zip::open(source, flags, None).map(Some)))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_close(zip: Option<NonNull<Zip>>) -> c_int {
    // SAFETY: a handle is valid until it is closed.
    let result = status(zip.map(|zip| unsafe { zip.as_ref() }), Zip::commit);
    if result == 0 {
        // SAFETY: the caller gives the handle up if the call succeeds.
        unsafe { zip_discard(zip) };
    }
    result
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_discard(zip: Option<NonNull<Zip>>) {
    guard(None, || {
        let zip = zip.ok_or(Fault::INVAL)?;
        // SAFETY: a handle is valid until it is discarded. One that is in use, because this is its
        // own callback, is left alone.
        drop(unsafe { zip.as_ref() }.state_mut()?);
        // SAFETY: handles are boxes, and the caller gives this one up.
        drop(unsafe { Box::from_raw(zip.as_ptr()) });
        Ok(())
    });
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_get_num_entries(zip: Option<&Zip>, flags: Flags) -> i64 {
    with(zip, |zip| Ok(zip.state()?.count(flags) as i64))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_get_num_files(zip: Option<&Zip>) -> c_int {
    with(zip, |zip| zip.state()?.count(Flags::NONE).try_into().or(Err(Fault::OPNOTSUPP)))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_get_archive_comment(
    zip: Option<&Zip>,
    len: Out<c_int>,
    flags: Flags,
) -> *const c_char {
    with(zip, |zip| {
        let state = zip.state()?;
        let comment = state.archive_comment(flags);
        len.put(comment.get(flags).len() as c_int);
        Ok(comment.pointer(flags))
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_set_archive_comment(
    zip: Option<&Zip>,
    comment: *const u8,
    len: u16,
) -> c_int {
    status(zip, |zip| {
        zip.state()?.check_writable()?;
        // SAFETY: the caller gives `len` bytes.
        zip.state_mut()?.set_archive_comment(unsafe { boundary::items(comment, len.into()) }?)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_get_archive_flag(zip: Option<&Zip>, flag: u32, flags: Flags) -> c_int {
    with(zip, |zip| Ok((zip.state()?.archive_flags(flags) & flag != 0).into()))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_set_archive_flag(zip: Option<&Zip>, flag: u32, value: c_int) -> c_int {
    status(zip, |zip| zip.state_mut()?.set_archive_flag(flag, value != 0))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_set_default_password(zip: Option<&Zip>, password: CText) -> c_int {
    status(zip, |zip| {
        zip.state_mut()?.default_password = password.password();
        Ok(())
    })
}

/// Debian keeps this for old programs, and ignores the folder too: a new archive is made beside
/// the old one, so that it can take its place in one step.
#[unsafe(no_mangle)]
unsafe extern "C" fn zip_archive_set_tempdir(_zip: Option<&Zip>, _folder: CText) -> c_int {
    0
}

fn register_progress(
    zip: Option<&Zip>,
    precision: f64,
    function: Option<ProgressFunction>,
    release: Release,
    state: *mut c_void,
) -> c_int {
    status(zip, |zip| {
        let mut observers = zip.observers.try_borrow_mut()?;
        observers.progress = function.map(|function| Hook { function, state, release });
        observers.precision = precision.clamp(0.0, 1.0);
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_register_progress_callback_with_state(
    zip: Option<&Zip>,
    precision: f64,
    function: Option<unsafe extern "C" fn(*const Zip, f64, *mut c_void)>,
    release: Release,
    state: *mut c_void,
) -> c_int {
    register_progress(zip, precision, function.map(ProgressFunction::WithState), release, state)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_register_progress_callback(
    zip: Option<&Zip>,
    function: Option<unsafe extern "C" fn(f64)>,
) {
    register_progress(zip, 0.001, function.map(ProgressFunction::Bare), None, ptr::null_mut());
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_register_cancel_callback_with_state(
    zip: Option<&Zip>,
    function: Option<unsafe extern "C" fn(*const Zip, *mut c_void) -> c_int>,
    release: Release,
    state: *mut c_void,
) -> c_int {
    status(zip, |zip| {
        let mut observers = zip.observers.try_borrow_mut()?;
        observers.cancel = function.map(|function| Hook { function, state, release });
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_libzip_version() -> *const c_char {
    release::version().as_ptr()
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_compression_method_supported(method: i32, compress: c_int) -> c_int {
    let method = coding::method(method);
    method
        .is_some_and(|method| if compress == 0 { method.can_read() } else { method.can_write() })
        .into()
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_encryption_method_supported(cipher: u16, _encrypt: c_int) -> c_int {
    coding::can_encrypt(cipher).into()
}

/// Not in any header, but Debian's library exports it.
#[unsafe(no_mangle)]
unsafe extern "C" fn zip_secure_random(out: *mut c_void, len: u16) -> bool {
    // SAFETY: the caller gives `len` bytes.
    unsafe { boundary::buffer(out, len.into()) }.is_ok_and(|out| getrandom::fill(out).is_ok())
}
