//! Reading an archive from a pipe or a socket.

use super::archive::zw_archive;
use super::boundary::{self, Context, borrow_mut, create, destroy, guard, output};
use super::caller_input::CallerInput;
use super::entry::zw_entry_info;
use super::error::c_string;
use super::extract::{extract_options, zw_extract_options};
use super::growable::{copy_in, fill, growable};
use super::open::{duplicate, open_options, zw_open_options};
use super::report::{reporting, zw_report};
use super::status::zw_status;
use super::verify::zw_verify_options;
use crate::{Error, ErrorKind, ForwardEntry, ForwardReader, OpenOptions, Result};
use std::ffi::{CString, c_char, c_int, c_void};
use std::io::Read;

/// An archive that is read from its front, once, with no seeking. One thread may use it at a time.
pub struct zw_forward {
    inner: ForwardReader<Box<dyn Read>>,
    name: CString,
}

impl zw_forward {
    fn new(options: &OpenOptions, input: impl Read + 'static) -> Self {
        Self { inner: options.open_forward(Box::new(input)), name: CString::default() }
    }
}

fn current<R: Read>(reader: &mut ForwardReader<R>) -> Result<ForwardEntry<'_, R>> {
    let none = || Error::new(ErrorKind::InvalidState, "zw_forward_next() has given no entry");
    reader.current_entry().ok_or_else(none)
}

/// Bytes that the caller reads in order, as from a socket. The callbacks run on the thread that
/// calls the forward reader.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct zw_input {
    pub struct_size: usize,
    /// Passed to both callbacks.
    pub context: *mut c_void,
    /// Waits for some bytes and stores up to `size` of them in `buffer`. Returns their count, 0 at
    /// the end, or a negated errno. -EINTR is tried again, and any other failure is final.
    pub read:
        Option<unsafe extern "C" fn(context: *mut c_void, buffer: *mut c_void, size: usize) -> i64>,
    /// NULL, or called exactly once when the input is no longer needed, even if opening failed.
    pub release: Option<unsafe extern "C" fn(context: *mut c_void)>,
}
growable!(zw_input);

/// Prepares to read an archive from `input`, whose struct is copied. Its context must last until
/// `release` is called, which is when the handle is freed. Nothing is read yet. On success, free
/// `*forward` with zw_forward_free(). On failure it is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_forward_open(
    input: *const zw_input,
    options: *const zw_open_options,
    forward: *mut *mut zw_forward,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    unsafe {
        // Adopted first, so that it is released however the call fails.
        let given =
            copy_in(input).map(|given| (Context::new(given.context, given.release), given.read));
        create(forward, || {
            let (context, read) = given?;
            let input = CallerInput::new(context, read)?;
            Ok(zw_forward::new(&open_options(options)?, input))
        })
    }
}

/// As zw_forward_open(), for a blocking descriptor, from where it stands. The handle keeps a
/// duplicate of `fd`, so the caller still closes its own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_forward_open_fd(
    fd: c_int,
    options: *const zw_open_options,
    forward: *mut *mut zw_forward,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    unsafe { create(forward, || Ok(zw_forward::new(&open_options(options)?, duplicate(fd)?))) }
}

/// Passes what is left of the current entry, and moves to the next. `*found` is then 1.
///
/// ZW_OK with `*found` 0 means that the input has ended, and that its directory lists exactly the
/// entries that were given. A failure here is final. One of zw_forward_read() need not be.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_forward_next(forward: *mut zw_forward, found: *mut c_int) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let found = output(found, 0, "the place for the answer")?;
        let forward = borrow_mut(forward, "the forward reader")?;
        if let Some(entry) = forward.inner.next_entry()? {
            (forward.name, *found) = (c_string(&entry.name()), 1);
        }
        Ok(())
    })
}

/// In a zw_entry_info from zw_forward_get_entry(): the size comes only after the data.
pub const ZW_SIZE_NOT_YET_KNOWN: u64 = 0xffff_ffff_ffff_ffff;

/// Fills `*info`, whose struct_size the caller has set, from the current entry's local header. The
/// pointers last until the reader moves on or is freed.
///
/// Until an entry with a descriptor has been read, both sizes may be ZW_SIZE_NOT_YET_KNOWN, with a
/// CRC of 0. `extra` is the local area. Comments, attributes and the host are in the directory
/// only, so a link looks like a file here: see zw_forward_finish().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_forward_get_entry(
    forward: *mut zw_forward,
    info: *mut zw_entry_info,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let zw_forward { inner, name } = borrow_mut(forward, "the forward reader")?;
        let entry = current(inner)?;
        let (header, texts) = (entry.header(), [name.as_ptr(), c"".as_ptr()]);
        let found = zw_entry_info {
            index: entry.index() as u64,
            size: entry.size().unwrap_or(ZW_SIZE_NOT_YET_KNOWN),
            compressed_size: entry.compressed_size().unwrap_or(ZW_SIZE_NOT_YET_KNOWN),
            crc32: entry.crc32().unwrap_or(0),
            ..zw_entry_info::new(&header, texts, Some(header.local_header()?))
        };
        fill(info, found)
    })
}

/// Reads some of the current entry's contents, at most `capacity` bytes, and stores their count in
/// `*size`. A short count is not the end: ZW_OK with a count of 0 is, and confirms the contents,
/// unless `capacity` is 0. After a failure, every read of this entry fails in the same way.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_forward_read(
    forward: *mut zw_forward,
    buffer: *mut c_void,
    capacity: usize,
    size: *mut usize,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let size = output(size, 0, "the place for the size")?;
        let mut entry = current(&mut borrow_mut(forward, "the forward reader")?.inner)?;
        *size = entry.read_chunk(boundary::buffer(buffer, capacity)?)?;
        Ok(())
    })
}

/// As zw_archive_verify(), on one thread, for the entries after the current one. A selection counts
/// entries as they pass, and the report has the directory's indexes. The totals of the progress are
/// only what has passed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_forward_verify(
    forward: *mut zw_forward,
    options: *const zw_verify_options,
    report: *mut *mut zw_report,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    unsafe {
        reporting(report, || {
            borrow_mut(forward, "the forward reader")?.inner.verify(copy_in(options)?.to_rust()?)
        })
    }
}

/// As zw_archive_extract(), with the selection and progress of zw_forward_verify().
///
/// The contents wait in a private directory in `folder` until the archive's directory has given
/// their names, modes and kinds. If the input breaks off, the entries that passed their checks are
/// placed as plain files, and the call fails with no report.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_forward_extract(
    forward: *mut zw_forward,
    folder: *const c_char,
    options: *const zw_extract_options,
    report: *mut *mut zw_report,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    unsafe {
        reporting(report, || {
            let reader = &mut borrow_mut(forward, "the forward reader")?.inner;
            reader.extract(boundary::path(folder, "the folder")?, extract_options(options)?)
        })
    }
}

/// Reads the input to its end and gives its directory, with the modes, links, comments and
/// warnings. Reading an entry of it gives ZW_ERR_INVALID_STATE. The call fails if the directory
/// contradicts an entry that zw_forward_next() gave. On success, free `*directory` with
/// zw_archive_free(), at any time. On failure it is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_forward_finish(
    forward: *mut zw_forward,
    directory: *mut *mut zw_archive,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    unsafe {
        create(directory, || {
            borrow_mut(forward, "the forward reader")?.inner.finish().map(zw_archive::new)
        })
    }
}

/// Frees a forward reader, and releases its input without reading any more.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_forward_free(forward: *mut zw_forward) {
    // SAFETY: the caller gives up a handle that is NULL or ours.
    unsafe { destroy(forward) }
}
