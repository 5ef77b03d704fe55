//! Starting an archive: the kinds of destination.

use super::boundary::{self, Context, callback_count, create};
use super::growable::{copy_in, growable};
use super::open::duplicate;
use super::status::zw_status;
use super::writer::{zw_writer, zw_writer_options};
use crate::{Error, FileSink, Replacement, Result, Sink, SinkAccess, SplitFiles};
use std::ffi::{c_char, c_int, c_void};
use std::io;

/// Starts an archive that takes the place of `path`, atomically, in zw_writer_finish(). It gets
/// the mode of any file that it replaces. A link is followed, and a pipe or device is written to
/// directly. On success, free `*writer` with zw_writer_free(). On failure it is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_writer_create_path(
    path: *const c_char,
    options: *const zw_writer_options,
    writer: *mut *mut zw_writer,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    unsafe {
        let sink = || Replacement::new(boundary::path(path, "the path")?);
        create(writer, || zw_writer::new(options, sink))
    }
}

/// As zw_writer_create_path(), for volumes of at most `volume_size` bytes, which is at least 1024.
/// `path` names the last one and must end in ".zip"; the others end in ".z01", ".z02" and so on.
/// They appear in zw_writer_finish(), which also removes the volumes of an earlier set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_writer_create_split(
    path: *const c_char,
    volume_size: u64,
    options: *const zw_writer_options,
    writer: *mut *mut zw_writer,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    unsafe {
        let sink = || SplitFiles::new(boundary::path(path, "the path")?, volume_size);
        create(writer, || zw_writer::new(options, sink))
    }
}

/// As zw_writer_create_path(), for an open file, pipe or socket in blocking mode. The archive
/// starts at the present position, and a failure leaves what was written. The writer keeps a
/// duplicate of `fd` until it is finished or freed, so the caller still closes its own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_writer_create_fd(
    fd: c_int,
    options: *const zw_writer_options,
    writer: *mut *mut zw_writer,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    unsafe { create(writer, || zw_writer::new(options, || FileSink::new(duplicate(fd)?))) }
}

/// As zw_writer_create_path(), for an archive in memory. See zw_writer_get_memory().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_writer_create_memory(
    options: *const zw_writer_options,
    writer: *mut *mut zw_writer,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    unsafe { create(writer, || zw_writer::new(options, || Ok(Vec::new()))) }
}

/// The caller's own destination. Offsets count from the first byte written. The callbacks run on
/// the thread that calls the writer.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct zw_sink {
    pub struct_size: usize,
    /// Passed to every callback.
    pub context: *mut c_void,
    /// Adds up to `size` bytes at the end. Returns the count, which may be short but not 0, or a
    /// negated errno.
    pub write:
        Option<unsafe extern "C" fn(context: *mut c_void, data: *const c_void, size: usize) -> i64>,
    /// As `write`, but replaces earlier bytes at `offset`; the next `write` still goes at the end.
    /// If it is NULL, large entries are followed by a data descriptor.
    pub write_at: Option<
        unsafe extern "C" fn(
            context: *mut c_void,
            data: *const c_void,
            size: usize,
            offset: u64,
        ) -> i64,
    >,
    /// Keeps the first `size` bytes only, and the next `write` follows them. Returns 0 or a negated
    /// errno. Without this and `write_at`, a large entry that does not shrink stays compressed.
    pub truncate: Option<unsafe extern "C" fn(context: *mut c_void, size: u64) -> i64>,
    /// NULL, or called exactly once when the sink is no longer needed, even if creating failed.
    pub release: Option<unsafe extern "C" fn(context: *mut c_void)>,
    /// NULL, or splits the archive: it ends a volume, and the next `write` starts another. Returns
    /// 0 or a negated errno. Offsets run on through the volumes.
    pub next_volume: Option<unsafe extern "C" fn(context: *mut c_void) -> i64>,
    /// With `next_volume`, the most bytes in one volume: at least 1024. Otherwise 0.
    pub volume_size: u64,
}
growable!(zw_sink, added_from: next_volume);

pub(super) struct CallerSink {
    context: Context,
    given: zw_sink,
}

impl CallerSink {
    /// Takes over the caller's context, and releases it if the sink cannot be used.
    ///
    /// Safety: `sink` is NULL or valid, and its callbacks behave as the header says.
    pub(super) unsafe fn adopt(sink: *const zw_sink) -> Result<Self> {
        // SAFETY: by this function's contract.
        let given = unsafe { copy_in(sink) }?;
        // SAFETY: as above.
        let context = unsafe { Context::new(given.context, given.release) };
        given.write.ok_or_else(|| Error::invalid("the sink has no write"))?;
        if given.volume_size != 0 && given.next_volume.is_none() {
            return Err(Error::invalid("the sink has a volume_size and no next_volume"));
        }
        Ok(Self { context, given })
    }
}

/// Offers `write` the rest of `data`, and how much it has taken, until it has taken all.
fn write_all(data: &[u8], mut write: impl FnMut(&[u8], u64) -> i64) -> io::Result<()> {
    let mut done = 0;
    while done < data.len() {
        match callback_count(write(&data[done..], done as u64), data.len() - done) {
            Ok(0) => return Err(io::ErrorKind::WriteZero.into()),
            Ok(count) => done += count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(())
}

impl Sink for CallerSink {
    fn append(&mut self, data: &[u8]) -> io::Result<()> {
        let write = self.given.write.ok_or(io::ErrorKind::Unsupported)?;
        // SAFETY: by the contract of `adopt`, and `rest` is readable for its length.
        write_all(data, |rest, _| unsafe {
            write(self.context.pointer(), rest.as_ptr().cast(), rest.len())
        })
    }

    fn access(&self) -> SinkAccess {
        match (self.given.write_at, self.given.truncate) {
            (None, _) => SinkAccess::Append,
            (Some(_), None) => SinkAccess::Overwrite,
            (Some(_), Some(_)) => SinkAccess::Truncate,
        }
    }

    fn overwrite(&mut self, offset: u64, data: &[u8]) -> io::Result<()> {
        let write_at = self.given.write_at.ok_or(io::ErrorKind::Unsupported)?;
        // SAFETY: as in `append`.
        write_all(data, |rest, done| unsafe {
            write_at(self.context.pointer(), rest.as_ptr().cast(), rest.len(), offset + done)
        })
    }

    fn truncate(&mut self, len: u64) -> io::Result<()> {
        let truncate = self.given.truncate.ok_or(io::ErrorKind::Unsupported)?;
        // SAFETY: by the contract of `adopt`.
        callback_count(unsafe { truncate(self.context.pointer(), len) }, 0).map(drop)
    }

    fn volume_size(&self) -> Option<u64> {
        self.given.next_volume.map(|_| self.given.volume_size)
    }

    fn next_volume(&mut self) -> io::Result<()> {
        let next_volume = self.given.next_volume.ok_or(io::ErrorKind::Unsupported)?;
        // SAFETY: by the contract of `adopt`.
        callback_count(unsafe { next_volume(self.context.pointer()) }, 0).map(drop)
    }
}

/// As zw_writer_create_path(), for the caller's own sink. The struct is copied. Its context must
/// last until `release` is called, which is when the writer is finished or freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_writer_create_sink(
    sink: *const zw_sink,
    options: *const zw_writer_options,
    writer: *mut *mut zw_writer,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    unsafe {
        // Adopted first, so that it is released however the call fails.
        let sink = CallerSink::adopt(sink);
        create(writer, || zw_writer::new(options, || sink))
    }
}
