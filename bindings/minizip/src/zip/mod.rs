//! `zip.h`: the handle, and opening and closing it.

mod adding;
mod deflater;
mod extra;
mod member;

use crate::boundary::{count, guard, new_handle, required, text};
use crate::ioapi::{Callbacks, Table32, Table64, mode, origin};
use crate::status::{Failure, Result};
use crate::stdio;
use crate::stream::{Appender, Stream};
use deflater::Deflater;
use member::Member;
use std::ffi::{c_char, c_int, c_void};
use std::ptr::{self, NonNull};
use std::sync::Arc;
use zipwright::{OpenOptions, Source, WriteOptions, Writer};

#[unsafe(no_mangle)]
static zip_copyright: [u8; 32] = *b"zipwright's drop-in for minizip\0";

const CREATE: c_int = 0;
const CREATE_AFTER: c_int = 1;
const ADD_IN_ZIP: c_int = 2;

/// What a `zipFile` points to.
struct Zip {
    writer: Writer<Appender>,
    stream: Arc<Stream>,
    /// The size of the archive that is being continued, or 0.
    old_size: u64,
    /// Its comment, with a NUL after it. Empty if it has none.
    old_comment: Vec<u8>,
    /// At least the offset that the next entry will have.
    next_offset: u64,
    open: Option<Member>,
    /// Kept from one entry for the next.
    deflater: Option<Deflater>,
}

type Handle<'a> = Option<&'a mut Zip>;

pub(crate) fn write_options() -> WriteOptions {
    let mut options = WriteOptions::default();
    (options.threads, options.timestamps, options.unchecked_names) = (1, false, true);
    options
}

impl Zip {
    fn new(stream: Stream, append: c_int) -> Result<Self> {
        let stream = Arc::new(stream);
        let old_size = if append == ADD_IN_ZIP { stream.size() } else { Ok(0) };
        let old_size = old_size.map_err(|_| Failure::Errno)?;
        let mut old_comment = Vec::new();
        let (writer, next_offset) = if old_size > 0 {
            let archive = OpenOptions::new().open_source(stream.clone())?;
            if !archive.raw_comment().is_empty() {
                old_comment = [archive.raw_comment(), &[0]].concat();
            }
            let start = archive.append_offset();
            stream.seek(start, origin::START).map_err(|_| Failure::Errno)?;
            let sink = Appender::new(stream.clone(), Some(start));
            (Writer::append(&archive, sink, write_options())?, start)
        } else {
            if append == CREATE_AFTER {
                stream.seek(0, origin::END).map_err(|_| Failure::Errno)?;
            }
            let start = stream.tell();
            let (sink, start) = (Appender::new(stream.clone(), start), start.unwrap_or(0));
            (Writer::after(start, sink, write_options())?, start)
        };
        Ok(Self { writer, stream, old_size, old_comment, next_offset, open: None, deflater: None })
    }

    /// Completes as much of the archive as it can, and reports the first failure.
    fn finish(mut self, comment: Option<&[u8]>) -> Result<()> {
        let ended = if self.open.is_some() { self.end_member(0, 0) } else { Ok(()) };
        let commented = comment.map_or(Ok(()), |comment| self.writer.set_comment(comment));
        let mut written = self.writer.finish().map(drop).map_err(Failure::from);
        if written.is_ok() && self.stream.tell().is_some_and(|end| end < self.old_size) {
            // Readers would find the old end record first.
            written = self.stream.cut_off();
        }
        let closed = Arc::get_mut(&mut self.stream).ok_or(Failure::Internal)?.close();
        ended.and(written).and(closed).and(Ok(commented?))
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zipOpen3(
    name: *const c_void,
    append: c_int,
    comment: *mut *const c_char,
    callbacks: Option<&Callbacks>,
) -> *mut Zip {
    new_handle(|| {
        let how = if append == CREATE { mode::CREATE } else { mode::EXISTING };
        let callbacks = stdio::or_default(callbacks.copied());
        // SAFETY: the caller passes callbacks and a name that go together.
        let stream = unsafe { Stream::open(callbacks, name, mode::READ | mode::WRITE | how) }?;
        let zip = Zip::new(stream, append)?;
        if !comment.is_null() {
            let old = zip.old_comment.first().map_or(ptr::null(), |_| zip.old_comment.as_ptr());
            // SAFETY: the caller passes room for a pointer.
            unsafe { comment.write(old.cast()) };
        }
        Ok(zip)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zipOpen2(
    name: *const c_void,
    append: c_int,
    comment: *mut *const c_char,
    table: Option<&Table32>,
) -> *mut Zip {
    // SAFETY: the arguments are the caller's.
    unsafe { zipOpen3(name, append, comment, table.map(Callbacks::from).as_ref()) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zipOpen2_64(
    name: *const c_void,
    append: c_int,
    comment: *mut *const c_char,
    table: Option<&Table64>,
) -> *mut Zip {
    // SAFETY: the arguments are the caller's.
    unsafe { zipOpen3(name, append, comment, table.map(Callbacks::from).as_ref()) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zipOpen(path: *const c_void, append: c_int) -> *mut Zip {
    // SAFETY: the caller passes a C string.
    unsafe { zipOpen3(path, append, ptr::null_mut(), None) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zipOpen64(path: *const c_void, append: c_int) -> *mut Zip {
    // SAFETY: the caller passes a C string.
    unsafe { zipOpen(path, append) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zipClose(handle: *mut Zip, comment: *const c_char) -> c_int {
    count(guard(|| {
        // SAFETY: the handle came from `new_handle`, and the caller gives it up.
        let zip = unsafe { Box::from_raw(required(NonNull::new(handle))?.as_ptr()) };
        // It may be the old comment, which the handle owns.
        // SAFETY: the comment is NULL or a C string.
        let comment = unsafe { text(comment) }.map(<[u8]>::to_vec);
        zip.finish(comment.as_deref()).map(|()| 0)
    }))
}
