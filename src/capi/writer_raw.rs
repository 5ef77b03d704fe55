//! Writing at a low level: continuing a file, copying entries, and data that is compressed already.

use super::archive::zw_archive;
use super::boundary::{borrow, check_flags, guard, output};
use super::changes::{changes_from_c, zw_entry_changes};
use super::growable::{copy_in, fill, growable};
use super::status::zw_status;
use super::values::{method_from_c, zw_method};
use super::writer::{writing, zw_writer};
use super::writer_add::{new_entry, zw_add_options};
use crate::{Error, ErrorKind, RawFormat};
use std::ffi::c_char;
use std::io::Write;

/// Tells a new writer that its first byte will follow `preceding` others in the file. The
/// archive's offsets then count those. The offsets given to a zw_sink still do not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_writer_start_after(
    writer: *mut zw_writer,
    preceding: u64,
) -> zw_status {
    // SAFETY: the caller's pointer is NULL or valid.
    guard(|| unsafe { writing(writer) }?.start_after(preceding))
}

/// Where in its file zw_writer_continue() carries on. What follows is the directory and the end
/// records, which the writer writes again. It is 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_archive_append_offset(archive: *const zw_archive) -> u64 {
    // SAFETY: the caller's pointer is NULL or valid.
    unsafe { archive.as_ref() }.map_or(0, |archive| archive.inner.append_offset())
}

/// Makes a new writer continue `archive`, keeping its entries and its comment. The archive is not
/// needed after the call. One that cannot be continued without loss gives ZW_ERR_UNSUPPORTED.
///
/// The writer's first byte must go to zw_archive_append_offset(), and the caller cuts off whatever
/// the file has beyond the last. The file is no archive until the writer is finished. For a path,
/// a zw_editor is safer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_writer_continue(
    writer: *mut zw_writer,
    archive: *const zw_archive,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe { writing(writer)?.start_appending(&borrow(archive, "the archive")?.inner) })
}

/// Adds an entry of another archive, still compressed and encrypted, so no password is needed and
/// the data is not checked. It keeps every byte but its offset and what `changes` asks for. The
/// archive is not needed after the call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_writer_copy_entry(
    writer: *mut zw_writer,
    archive: *const zw_archive,
    index: u64,
    changes: *const zw_entry_changes,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let entry = borrow(archive, "the archive")?.entry(index)?;
        writing(writer)?.copy_entry(&entry, &changes_from_c(changes)?)
    })
}

/// For zw_raw_format: `crc32` and `size` are known from the start.
pub const ZW_RAW_CONTENTS: u32 = 1;
/// For zw_raw_format: `compressed_size` is promised. With ZW_RAW_CONTENTS, this spares a large
/// entry the seek or the descriptor.
pub const ZW_RAW_COMPRESSED_SIZE: u32 = 2;

/// What the headers must say of data that is compressed already. Nothing is borrowed beyond the
/// call.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct zw_raw_format {
    pub struct_size: usize,
    /// ZW_RAW_ flags.
    pub flags: u32,
    /// The method field, which need not be one that the library knows.
    pub method: zw_method,
    /// The general-purpose flags. Bit 0 says that the data is encrypted already, and bit 3 asks
    /// for a data descriptor.
    pub header_flags: u16,
    /// With ZW_RAW_CONTENTS, the CRC-32 of the uncompressed contents.
    pub crc32: u32,
    /// With ZW_RAW_CONTENTS, their size.
    pub size: u64,
    /// With ZW_RAW_COMPRESSED_SIZE, how many bytes will be written.
    pub compressed_size: u64,
}
growable!(zw_raw_format);

/// Starts an entry whose data is compressed already, and is not checked. It follows through
/// zw_writer_write(), and zw_writer_end_raw_entry() completes it. With ZW_RAW_CONTENTS,
/// zw_writer_end_entry() does too. The writer's password encrypts data that is not encrypted yet.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_writer_begin_raw_entry(
    writer: *mut zw_writer,
    name: *const c_char,
    format: *const zw_raw_format,
    options: *const zw_add_options,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let given = copy_in(format)?;
        check_flags(given.flags, ZW_RAW_CONTENTS | ZW_RAW_COMPRESSED_SIZE)?;
        let mut format = RawFormat::new(method_from_c(given.method)?).flags(given.header_flags);
        if given.flags & ZW_RAW_CONTENTS != 0 {
            format = format.contents(given.crc32, given.size);
        }
        if given.flags & ZW_RAW_COMPRESSED_SIZE != 0 {
            format = format.compressed_size(given.compressed_size);
        }
        writing(writer)?.begin_raw_entry(new_entry(name, options)?, format)
    })
}

/// Completes the open raw entry, with the CRC-32 and the size of its uncompressed contents.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_writer_end_raw_entry(
    writer: *mut zw_writer,
    crc32: u32,
    size: u64,
) -> zw_status {
    // SAFETY: the caller's pointer is NULL or valid.
    guard(|| unsafe { writing(writer) }?.end_raw_entry(crc32, size))
}

/// A completed entry, as its central header describes it.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct zw_written_entry {
    pub struct_size: usize,
    /// The offset of the local header, as the directory states it.
    pub header_offset: u64,
    /// The uncompressed size.
    pub size: u64,
    /// With any encryption header.
    pub compressed_size: u64,
    /// 0 where WinZip AES leaves it out.
    pub crc32: u32,
    /// The method field, which is 99 for WinZip AES.
    pub method: zw_method,
    /// The general-purpose flags.
    pub header_flags: u16,
    pub version_needed: u16,
    pub dos_date: u16,
    pub dos_time: u16,
    /// The extra area of the central header. It lasts until the next call on the writer.
    pub central_extra: *const u8,
    pub central_extra_size: usize,
}
growable!(zw_written_entry);

/// Describes the entry that was completed last, in `*entry`, whose struct_size the caller has set.
/// Returns ZW_ERR_NOT_FOUND if there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_writer_get_last_entry(
    writer: *mut zw_writer,
    entry: *mut zw_written_entry,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let none = || Error::new(ErrorKind::NotFound, "no entry has been completed");
        let last = writing(writer)?.last_entry().ok_or_else(none)?;
        let found = zw_written_entry {
            struct_size: 0,
            header_offset: last.header_offset,
            size: last.size,
            compressed_size: last.compressed_size,
            crc32: last.crc32,
            method: last.method.0.into(),
            header_flags: last.flags,
            version_needed: last.version_needed,
            dos_date: last.dos_time.date,
            dos_time: last.dos_time.time,
            central_extra: last.central_extra.as_ptr(),
            central_extra_size: last.central_extra.len(),
        };
        fill(entry, found)
    })
}

/// Stores the offset of the next byte. Between entries, the next header or the directory starts
/// there.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_writer_get_offset(
    writer: *mut zw_writer,
    offset: *mut u64,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let offset = output(offset, 0, "the place for the offset")?;
        *offset = writing(writer)?.offset();
        Ok(())
    })
}

/// Gives the destination all that is compressed so far, which includes every completed entry.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_writer_flush(writer: *mut zw_writer) -> zw_status {
    // SAFETY: the caller's pointer is NULL or valid.
    guard(|| Ok(unsafe { writing(writer) }?.flush()?))
}

/// Changes what only the directory says of a completed entry: its comment, its exact attributes,
/// its "version made by" and its central extra area. Any other change is an invalid argument.
///
/// Entries have the indexes from 0 in the order of writing, after those of an archive that is
/// being continued.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_writer_revise_entry(
    writer: *mut zw_writer,
    index: u64,
    changes: *const zw_entry_changes,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe { writing(writer)?.revise_entry(index, &changes_from_c(changes)?) })
}

/// Leaves a completed entry out of the directory, as when its source failed halfway. Its bytes stay
/// in the file, its name stays taken, and the others keep their indexes for
/// zw_writer_revise_entry().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_writer_forget_entry(writer: *mut zw_writer, index: u64) -> zw_status {
    // SAFETY: the caller's pointer is NULL or valid.
    guard(|| unsafe { writing(writer) }?.forget_entry(index))
}
