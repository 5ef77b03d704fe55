//! Making sources. Each kind has a form that reports to an archive and one that takes an error.

use super::SourceRef;
use crate::archive::{Request, Zip};
use crate::boundary::{self, CText, Handle, guard, with};
use crate::error::{ErrorRecord, Fault, Outcome};
use crate::flags::Flags;
use crate::records::Fragment;
use crate::release;
use crate::source::{Function, LayerFunction, Source, Stream};
use std::ffi::{c_int, c_void};
use std::rc::Rc;

fn create(
    error: Option<&ErrorRecord>,
    make: impl FnOnce() -> Outcome<Rc<Source>>,
) -> *const Source {
    guard(error, || make().map(Rc::into_raw))
}

/// Defines the forms that report to an archive, each as a call of its twin.
macro_rules! for_archive {
    ($($name:ident = $twin:ident($($argument:ident: $type:ty),*);)*) => {$(
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name(zip: Option<&Zip>, $($argument: $type),*) -> *const Source {
            // SAFETY: the two have one contract.
            zip.map_or(std::ptr::null(), |zip| unsafe { $twin($($argument,)* Some(zip.error())) })
        }
    )*};
}

for_archive! {
    zip_source_buffer = zip_source_buffer_create(data: *const u8, len: u64, owned: c_int);
    zip_source_buffer_fragment =
        zip_source_buffer_fragment_create(fragments: *const Fragment, count: u64, owned: c_int);
    zip_source_file = zip_source_file_create(path: CText, start: u64, len: i64);
    zip_source_filep = zip_source_filep_create(stream: Option<Stream>, start: u64, len: i64);
    zip_source_function = zip_source_function_create(function: Option<Function>, state: *mut c_void);
    zip_source_layered = zip_source_layered_create(
        lower: SourceRef, function: Option<LayerFunction>, state: *mut c_void
    );
    zip_source_zip_file = zip_source_zip_file_create(
        from: Option<&Zip>, index: u64, flags: Flags, start: u64, len: i64, password: CText
    );
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_source_buffer_create(
    data: *const u8,
    length: u64,
    owned: c_int,
    error: Option<&ErrorRecord>,
) -> *const Source {
    // SAFETY: the caller keeps the bytes for as long as the source, or gives them away.
    create(error, || unsafe { Source::buffer(&[Fragment { data, length }], owned != 0) })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_source_buffer_fragment_create(
    fragments: *const Fragment,
    count: u64,
    owned: c_int,
    error: Option<&ErrorRecord>,
) -> *const Source {
    // SAFETY: the caller gives `count` fragments, and keeps their bytes or gives them away.
    create(error, || unsafe { Source::buffer(boundary::items(fragments, count)?, owned != 0) })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_source_file_create(
    path: CText,
    start: u64,
    len: i64,
    error: Option<&ErrorRecord>,
) -> *const Source {
    create(error, || Source::file(path.path()?, start, len))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_source_filep_create(
    stream: Option<Stream>,
    start: u64,
    len: i64,
    error: Option<&ErrorRecord>,
) -> *const Source {
    // SAFETY: the caller gives an open stream away.
    create(error, || unsafe { Source::stream(stream.ok_or(Fault::INVAL)?, start, len) })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_source_function_create(
    function: Option<Function>,
    state: *mut c_void,
    error: Option<&ErrorRecord>,
) -> *const Source {
    // SAFETY: the caller vouches for the function.
    create(error, || Ok(unsafe { Source::function(function.ok_or(Fault::INVAL)?, state) }))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_source_layered_create(
    lower: SourceRef,
    function: Option<LayerFunction>,
    state: *mut c_void,
    error: Option<&ErrorRecord>,
) -> *const Source {
    create(error, || {
        let function = function.ok_or(Fault::INVAL)?;
        // SAFETY: the caller vouches for the function.
        lower.adopt(|lower| unsafe { Source::layer(lower.clone(), function, state) })
    })
}

/// -1 is all the rest.
fn length(len: i64) -> Outcome<Option<u64>> {
    Fault::INVAL.when(len < -1).map(|()| len.try_into().ok())
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_source_window_create(
    lower: SourceRef,
    start: u64,
    len: i64,
    error: Option<&ErrorRecord>,
) -> *const Source {
    create(error, || Source::window(lower.share()?, start, length(len)?))
}

/// In the older calls, a length of 0 is all the rest too, and a whole entry stays compressed.
fn older_request(flags: Flags, start: u64, len: i64) -> Outcome<Request> {
    let len = length(len)?.filter(|&len| len > 0);
    let is_whole = start == 0 && len.is_none();
    let flags = if is_whole { flags | Flags::COMPRESSED } else { flags.without(Flags::COMPRESSED) };
    Ok(Request { flags, start, len, password: None })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_source_zip(
    zip: Option<&Zip>,
    from: Option<&Zip>,
    index: u64,
    flags: Flags,
    start: u64,
    len: i64,
) -> *const Source {
    with(zip, |zip| {
        let mut request = older_request(flags, start, len)?;
        // libzip 1.7 takes the password from the archive that the entry goes to.
        request.password = zip.state()?.default_password.clone().filter(|_| release::is_1_7());
        from.ok_or(Fault::INVAL)?.state()?.data(index, &request).map(Rc::into_raw)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_source_zip_create(
    from: Option<&Zip>,
    index: u64,
    flags: Flags,
    start: u64,
    len: i64,
    error: Option<&ErrorRecord>,
) -> *const Source {
    create(error, || {
        from.ok_or(Fault::INVAL)?.state()?.data(index, &older_request(flags, start, len)?)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_source_zip_file_create(
    from: Option<&Zip>,
    index: u64,
    flags: Flags,
    start: u64,
    len: i64,
    password: CText,
    error: Option<&ErrorRecord>,
) -> *const Source {
    create(error, || {
        let password = password.password();
        let request = Request { flags, start, len: length(len)?, password };
        from.ok_or(Fault::INVAL)?.state()?.data(index, &request)
    })
}
