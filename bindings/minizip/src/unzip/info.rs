//! What the directory says of the archive and of the current entry.

use super::Handle;
use crate::boundary::{Buffer, call, count, required, with};
use crate::status::Failure;
use std::ffi::{c_int, c_uint, c_ulong, c_void};
use zipwright::{Cipher, DosTime, Entry};

const WINZIP_AES: u16 = 99;

/// `unz_global_info` and `unz_global_info64`.
#[repr(C)]
struct GlobalInfo<Size> {
    entries: Size,
    comment_len: c_ulong,
}

/// `unz_file_info` and `unz_file_info64`.
#[repr(C)]
struct FileInfo<Size> {
    version_made_by: c_ulong,
    version_needed: c_ulong,
    flags: c_ulong,
    method: c_ulong,
    dos_time: c_ulong,
    crc32: c_ulong,
    compressed_size: Size,
    size: Size,
    name_len: c_ulong,
    extra_len: c_ulong,
    comment_len: c_ulong,
    volume: c_ulong,
    internal_attributes: c_ulong,
    external_attributes: c_ulong,
    /// Second, minute, hour, day, month from 0, and year.
    time: [c_uint; 6],
}

/// The method as the header has it, so that a raw copy can be described again.
pub(super) fn method_field(entry: &Entry<'_>) -> u16 {
    match entry.cipher() {
        Cipher::Aes128 | Cipher::Aes192 | Cipher::Aes256 => WINZIP_AES,
        _ => entry.method().0,
    }
}

fn time_parts(time: DosTime) -> [c_uint; 6] {
    let (year, month, day, hour, minute, second) = time.parts();
    let month = c_uint::from(month).wrapping_sub(1);
    [second.into(), minute.into(), hour.into(), day.into(), month, year.into()]
}

impl<Size> FileInfo<Size> {
    fn new(entry: &Entry<'_>, narrow: fn(u64) -> Size) -> Self {
        let time = entry.dos_time();
        Self {
            version_made_by: entry.version_made_by().into(),
            version_needed: entry.version_needed().into(),
            flags: entry.flags().into(),
            method: method_field(entry).into(),
            dos_time: c_ulong::from(time.date) << 16 | c_ulong::from(time.time),
            crc32: entry.crc32().into(),
            compressed_size: narrow(entry.compressed_size()),
            size: narrow(entry.size()),
            name_len: entry.raw_name().len() as c_ulong,
            extra_len: entry.central_extra().len() as c_ulong,
            comment_len: entry.raw_comment().len() as c_ulong,
            volume: entry.volume().into(),
            internal_attributes: entry.internal_attributes().into(),
            external_attributes: entry.external_attributes().into(),
            time: time_parts(time),
        }
    }
}

/// Defines the two calls for one width of size.
macro_rules! info_calls {
    ($global:ident, $current:ident, $size:ty) => {
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $global(
            handle: Handle<'_>,
            out: Option<&mut GlobalInfo<$size>>,
        ) -> c_int {
            call(handle, |unzip| {
                let comment_len = unzip.archive.raw_comment().len() as c_ulong;
                *required(out)? = GlobalInfo { entries: unzip.archive.len() as $size, comment_len };
                Ok(())
            })
        }

        #[unsafe(no_mangle)]
        unsafe extern "C" fn $current(
            handle: Handle<'_>,
            out: Option<&mut FileInfo<$size>>,
            name: *mut c_void,
            name_room: c_ulong,
            extra: *mut c_void,
            extra_room: c_ulong,
            comment: *mut c_void,
            comment_room: c_ulong,
        ) -> c_int {
            call(handle, |unzip| {
                let entry = unzip.current(Failure::BadZipFile)?;
                // SAFETY: each buffer is NULL or has the room that the caller states.
                unsafe {
                    Buffer::new(name, name_room).put_text(entry.raw_name());
                    Buffer::new(extra, extra_room).put(entry.central_extra());
                    Buffer::new(comment, comment_room).put_text(entry.raw_comment());
                }
                if let Some(out) = out {
                    *out = FileInfo::new(&entry, |size| size as $size);
                }
                Ok(())
            })
        }
    };
}

info_calls!(unzGetGlobalInfo, unzGetCurrentFileInfo, c_ulong);
info_calls!(unzGetGlobalInfo64, unzGetCurrentFileInfo64, u64);

#[unsafe(no_mangle)]
unsafe extern "C" fn unzGetGlobalComment(
    handle: Handle<'_>,
    out: *mut c_void,
    room: c_ulong,
) -> c_int {
    // SAFETY: the buffer is NULL or has the room that the caller states.
    let mut out = unsafe { Buffer::new(out, room) };
    count(with(handle, |unzip| Ok(out.put_text(unzip.archive.raw_comment()))))
}
