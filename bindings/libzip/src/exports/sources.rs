//! Using a source.

use super::SourceRef;
use crate::boundary::{self, Handle, Out, guard, status, with};
use crate::error::ErrorRecord;
use crate::records::{Attributes, SeekTo, Stat};
use crate::source::{Command, Source};
use std::ffi::{c_int, c_void};

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_source_keep(source: SourceRef) {
    std::mem::forget(source.share());
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_source_free(source: SourceRef) {
    guard(None, || {
        source.release();
        Ok(())
    });
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_source_error(source: Option<&Source>) -> Option<&ErrorRecord> {
    source.map(Source::error)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_source_open(source: Option<&Source>) -> c_int {
    status(source, Source::open)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_source_close(source: Option<&Source>) -> c_int {
    status(source, Source::close)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_source_read(source: Option<&Source>, out: *mut c_void, len: u64) -> i64 {
    // SAFETY: the caller gives `len` bytes.
    with(source, |source| Ok(source.read(unsafe { boundary::buffer(out, len) }?)? as i64))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_source_seek(source: Option<&Source>, offset: i64, whence: c_int) -> c_int {
    status(source, |source| source.seek(SeekTo { offset, whence }))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_source_tell(source: Option<&Source>) -> i64 {
    with(source, |source| Ok(source.tell()? as i64))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_source_stat(source: Option<&Source>, stat: Out<Stat>) -> c_int {
    status(source, |source| {
        stat.required()?.put(source.stat()?);
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_source_get_file_attributes(
    source: Option<&Source>,
    attributes: Out<Attributes>,
) -> c_int {
    status(source, |source| {
        attributes.required()?.put(source.attributes()?);
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_source_is_deleted(source: Option<&Source>) -> c_int {
    with(source, |source| Ok(source.is_removed().into()))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_source_is_seekable(source: Option<&Source>) -> c_int {
    with(source, |source| Ok(source.supports.has(Command::SEEK).into()))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_source_begin_write(source: Option<&Source>) -> c_int {
    status(source, |source| source.begin_write(None))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_source_begin_write_cloning(source: Option<&Source>, kept: u64) -> c_int {
    status(source, |source| source.begin_write(Some(kept)))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_source_write(source: Option<&Source>, data: *const u8, len: u64) -> i64 {
    // SAFETY: the caller gives `len` bytes.
    with(source, |source| Ok(source.write(unsafe { boundary::items(data, len) }?)? as i64))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_source_seek_write(
    source: Option<&Source>,
    offset: i64,
    whence: c_int,
) -> c_int {
    status(source, |source| source.seek_write(SeekTo { offset, whence }))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_source_tell_write(source: Option<&Source>) -> i64 {
    with(source, |source| Ok(source.tell_write()? as i64))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_source_commit_write(source: Option<&Source>) -> c_int {
    status(source, Source::commit_write)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_source_rollback_write(source: Option<&Source>) {
    with(source, |source| {
        source.roll_back_write();
        Ok(())
    });
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_source_seek_compute_offset(
    position: u64,
    size: u64,
    data: *const c_void,
    len: u64,
    error: Option<&ErrorRecord>,
) -> i64 {
    // SAFETY: the caller gives `len` bytes.
    guard(error, || Ok(unsafe { SeekTo::read_from(data, len) }?.resolve(position, size)? as i64))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_source_pass_to_lower_layer(
    lower: Option<&Source>,
    data: *mut c_void,
    len: u64,
    command: Command,
) -> i64 {
    // SAFETY: a layer passes on what it was given.
    with(lower, |lower| unsafe { lower.answer_for_layer(command, data, len) })
}
