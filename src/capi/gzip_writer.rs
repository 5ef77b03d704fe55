//! Writing a gzip stream.

use super::boundary::{self, borrow, borrow_mut, check_flags, create, destroy, guard, output};
use super::growable::{copy_in, growable};
use super::gzip_header::{header_from_c, zw_gzip_header};
use super::open::duplicate;
use super::status::zw_status;
use super::writer::AnySink;
use super::writer_create::{CallerSink, zw_sink};
use crate::gzip::{WriteOptions, Writer};
use crate::{Error, ErrorKind, Replacement, Result, StreamSink};
use std::any::Any;
use std::ffi::{c_char, c_int, c_void};
use std::ptr;

/// A gzip stream that is being written. One thread may use it at a time. Once its destination has
/// failed, every call fails in the same way.
pub struct zw_gzip_writer {
    writing: Option<Writer<Box<dyn AnySink>>>,
    /// The finished stream, if it went to memory.
    memory: Option<Vec<u8>>,
}

/// For zw_gzip_write_options: do not compress. `level` must then be 0.
pub const ZW_GZIP_WRITE_STORE: u32 = 1;

/// Settings for writing gzip. Pass NULL for the defaults. Nothing is borrowed beyond the call.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct zw_gzip_write_options {
    pub struct_size: usize,
    /// ZW_GZIP_WRITE_ flags.
    pub flags: u32,
    /// The most threads to use, counting the caller's. 0 means one a core, and 1 starts none. None
    /// outlives the call that starts it, and the output does not depend on their number.
    pub threads: u32,
    /// From 1, which is fastest, to 9, which is smallest. 0 means 6.
    pub level: u32,
    /// The header of the first member, or NULL for one with no name and no time.
    pub header: *const zw_gzip_header,
}
growable!(zw_gzip_write_options);

impl zw_gzip_writer {
    /// Safety: `options` is NULL or valid, with all that it points to.
    unsafe fn new(sink: impl AnySink, options: *const zw_gzip_write_options) -> Result<Self> {
        // SAFETY: by this function's contract.
        let given = unsafe { copy_in(options) }?;
        check_flags(given.flags, ZW_GZIP_WRITE_STORE)?;
        let level = match (given.flags, given.level) {
            (0, 0) => WriteOptions::default().level,
            (0, level @ 1..=9) | (_, level @ 0) => level as u8,
            (_, level) => return Err(Error::invalid(format!("the level cannot be {level}"))),
        };
        // SAFETY: by this function's contract.
        let header = unsafe { header_from_c(given.header) }?;
        let options = WriteOptions { level, threads: given.threads as usize };
        let writer = Writer::new(Box::new(sink) as Box<dyn AnySink>, &header, options)?;
        Ok(Self { writing: Some(writer), memory: None })
    }
}

fn finished() -> Error {
    Error::new(ErrorKind::InvalidState, "zw_gzip_writer_finish has been called")
}

/// Safety: `writer` is NULL or a live handle that nothing else is using.
unsafe fn writing<'a>(writer: *mut zw_gzip_writer) -> Result<&'a mut Writer<Box<dyn AnySink>>> {
    // SAFETY: by this function's contract.
    unsafe { borrow_mut(writer, "the writer") }?.writing.as_mut().ok_or_else(finished)
}

/// Starts a gzip file that takes the place of `path`, atomically, in zw_gzip_writer_finish(). On
/// success, free `*writer` with zw_gzip_writer_free(). On failure it is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_gzip_writer_create_path(
    path: *const c_char,
    options: *const zw_gzip_write_options,
    writer: *mut *mut zw_gzip_writer,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    unsafe {
        create(writer, || {
            zw_gzip_writer::new(Replacement::new(boundary::path(path, "the path")?)?, options)
        })
    }
}

/// As zw_gzip_writer_create_path(), for an open file, pipe or socket in blocking mode. The writer
/// keeps a duplicate of `fd` until it is finished or freed, so the caller still closes its own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_gzip_writer_create_fd(
    fd: c_int,
    options: *const zw_gzip_write_options,
    writer: *mut *mut zw_gzip_writer,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    unsafe { create(writer, || zw_gzip_writer::new(StreamSink(duplicate(fd)?), options)) }
}

/// As zw_gzip_writer_create_path(), for a stream in memory. See zw_gzip_writer_get_memory().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_gzip_writer_create_memory(
    options: *const zw_gzip_write_options,
    writer: *mut *mut zw_gzip_writer,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    unsafe { create(writer, || zw_gzip_writer::new(Vec::new(), options)) }
}

/// As zw_gzip_writer_create_path(), for the caller's own sink, which needs only `write`. The struct
/// is copied. Its `release` is called when the writer is finished or freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_gzip_writer_create_sink(
    sink: *const zw_sink,
    options: *const zw_gzip_write_options,
    writer: *mut *mut zw_gzip_writer,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    unsafe {
        // Adopted first, so that it is released however the call fails.
        let sink = CallerSink::adopt(sink);
        create(writer, || zw_gzip_writer::new(sink?, options))
    }
}

/// Adds `size` bytes to the present member.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_gzip_writer_write(
    writer: *mut zw_gzip_writer,
    data: *const c_void,
    size: usize,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        writing(writer)?.write_chunk(boundary::array(data.cast(), size, "the data")?)
    })
}

/// Gives the destination all that a reader needs to decode what has been written so far.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_gzip_writer_flush(writer: *mut zw_gzip_writer) -> zw_status {
    // SAFETY: the caller's pointer is NULL or valid.
    guard(|| unsafe { writing(writer) }?.flush_chunks())
}

/// Ends the present member and starts another. `header` may be NULL. If it is refused, nothing
/// changes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_gzip_writer_next_member(
    writer: *mut zw_gzip_writer,
    header: *const zw_gzip_header,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe { writing(writer)?.next_member(&header_from_c(header)?) })
}

/// Completes the stream. Whatever the status, it cannot be added to, and must still be freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_gzip_writer_finish(writer: *mut zw_gzip_writer) -> zw_status {
    guard(|| {
        // SAFETY: the caller's pointer is NULL or valid.
        let writer = unsafe { borrow_mut(writer, "the writer") }?;
        let sink: Box<dyn Any> = writer.writing.take().ok_or_else(finished)?.finish()?;
        writer.memory = sink.downcast().ok().map(|memory| *memory);
        Ok(())
    })
}

/// Gives the bytes of a finished stream in memory. They last until the writer is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_gzip_writer_get_memory(
    writer: *const zw_gzip_writer,
    data: *mut *const c_void,
    size: *mut usize,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let none = || Error::new(ErrorKind::InvalidState, "there is no finished stream in memory");
        let memory =
            borrow(writer, "the writer").and_then(|it| it.memory.as_ref().ok_or_else(none));
        let data = output(data, ptr::null(), "the place for the data")?;
        let size = output(size, 0, "the place for the size")?;
        memory.map(|memory| (*data, *size) = (memory.as_ptr().cast(), memory.len()))
    })
}

/// Frees a writer. If it was not finished, a path is left as it was.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_gzip_writer_free(writer: *mut zw_gzip_writer) {
    // SAFETY: the caller gives up a handle that is NULL or ours.
    unsafe { destroy(writer) }
}
