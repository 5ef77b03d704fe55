//! The calls that start, fill and end an entry.

use super::Handle;
use super::deflater::Tuning;
use super::member::Request;
use crate::boundary::{bytes, call, text};
use crate::status::Failure;
use std::ffi::{c_char, c_int, c_uint, c_ulong, c_void};
use std::ptr;
use zipwright::{DosTime, Method, NewEntry};

/// `zip_fileinfo`. minizip writes all ones for a value that is too wide for its field.
#[repr(C)]
struct FileInfo {
    /// Second, minute, hour, day, month from 0, and year.
    time: [c_uint; 6],
    dos_time: c_ulong,
    internal_attributes: c_ulong,
    external_attributes: c_ulong,
}

impl FileInfo {
    /// Values out of range spill into their neighbours, as they do in minizip.
    fn packed_time(&self) -> u32 {
        if self.dos_time != 0 {
            return self.dos_time.try_into().unwrap_or(u32::MAX);
        }
        let [second, minute, hour, day, month, year] = self.time.map(u64::from);
        let year = year.checked_sub(1980).or(year.checked_sub(80)).unwrap_or(year);
        let date = day + 32 * (month + 1) + 512 * year;
        (date << 16 | (second / 2 + 32 * minute + 2048 * hour)).try_into().unwrap_or(u32::MAX)
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zipOpenNewFileInZip4_64(
    handle: Handle<'_>,
    name: *const c_char,
    info: Option<&FileInfo>,
    local_extra: *const c_void,
    local_len: c_uint,
    central_extra: *const c_void,
    central_len: c_uint,
    comment: *const c_char,
    method: c_int,
    level: c_int,
    raw: c_int,
    window_bits: c_int,
    memory_level: c_int,
    strategy: c_int,
    password: *const c_char,
    crc_for_crypting: c_ulong,
    version_made_by: c_ulong,
    flags: c_ulong,
    zip64: c_int,
) -> c_int {
    call(handle, |zip| {
        // SAFETY: each is NULL or a C string.
        let [name, comment, password] = [name, comment, password].map(|it| unsafe { text(it) });
        let (name, comment) = (name.unwrap_or(b"-"), comment.unwrap_or_default());
        let lengths = [name.len(), comment.len(), local_len as usize, central_len as usize];
        if !matches!(method, 0 | 8) || lengths.iter().any(|&len| len > u16::MAX.into()) {
            return Err(Failure::Parameter);
        }
        // SAFETY: each has the length that the caller states.
        let (local, central) =
            unsafe { (bytes(local_extra, lengths[2])?, bytes(central_extra, lengths[3])?) };
        let time = info.map_or(0, FileInfo::packed_time);
        let entry = NewEntry::new(name)
            .comment(comment)
            .local_extra(local)
            .central_extra(central)
            .dos_time(DosTime { date: (time >> 16) as u16, time: time as u16 })
            .internal_attributes(
                info.map_or(0, |info| info.internal_attributes.try_into().unwrap_or(!0)),
            )
            .external_attributes(
                info.map_or(0, |info| info.external_attributes.try_into().unwrap_or(!0)),
            )
            .version_made_by(version_made_by as u16)
            .version_needed(20)
            .utf8(false);
        zip.begin_member(Request {
            entry,
            method: Method(method as u16),
            flags: flags as u16,
            tuning: Tuning { level, window_bits, memory_level, strategy },
            is_raw: raw != 0,
            password,
            check: (crc_for_crypting >> 16) as u16,
            may_be_large: zip64 != 0,
        })
    })
}

/// Defines an older form of the call above. It takes the first ten arguments and those in
/// parentheses, and passes what is in brackets for the other nine.
macro_rules! older_forms {
    ($($export:ident($($argument:ident: $type:ty),*) [$($rest:expr),*];)*) => {$(
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $export(
            handle: Handle<'_>,
            name: *const c_char,
            info: Option<&FileInfo>,
            local: *const c_void,
            local_len: c_uint,
            central: *const c_void,
            central_len: c_uint,
            comment: *const c_char,
            method: c_int,
            level: c_int,
            $($argument: $type),*
        ) -> c_int {
            // SAFETY: the arguments are the caller's.
            unsafe {
                zipOpenNewFileInZip4_64(
                    handle, name, info, local, local_len, central, central_len, comment, method,
                    level, $($rest),*
                )
            }
        }
    )*};
}

const BITS: c_int = -15;
const MEMORY: c_int = 8;
const NONE: *const c_char = ptr::null();

older_forms! {
    zipOpenNewFileInZip() [0, BITS, MEMORY, 0, NONE, 0, 0, 0, 0];
    zipOpenNewFileInZip64(zip64: c_int) [0, BITS, MEMORY, 0, NONE, 0, 0, 0, zip64];
    zipOpenNewFileInZip2(raw: c_int) [raw, BITS, MEMORY, 0, NONE, 0, 0, 0, 0];
    zipOpenNewFileInZip2_64(raw: c_int, zip64: c_int) [raw, BITS, MEMORY, 0, NONE, 0, 0, 0, zip64];
    zipOpenNewFileInZip3(
        raw: c_int, bits: c_int, memory: c_int, strategy: c_int, password: *const c_char,
        crc: c_ulong
    ) [raw, bits, memory, strategy, password, crc, 0, 0, 0];
    zipOpenNewFileInZip3_64(
        raw: c_int, bits: c_int, memory: c_int, strategy: c_int, password: *const c_char,
        crc: c_ulong, zip64: c_int
    ) [raw, bits, memory, strategy, password, crc, 0, 0, zip64];
    zipOpenNewFileInZip4(
        raw: c_int, bits: c_int, memory: c_int, strategy: c_int, password: *const c_char,
        crc: c_ulong, made_by: c_ulong, flags: c_ulong
    ) [raw, bits, memory, strategy, password, crc, made_by, flags, 0];
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zipWriteInFileInZip(
    handle: Handle<'_>,
    data: *const c_void,
    len: c_uint,
) -> c_int {
    // SAFETY: the data has the length that the caller states.
    call(handle, |zip| zip.write(unsafe { bytes(data, len as usize) }?))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zipCloseFileInZipRaw64(handle: Handle<'_>, size: u64, crc: c_ulong) -> c_int {
    call(handle, |zip| zip.end_member(crc as u32, size))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zipCloseFileInZipRaw(
    handle: Handle<'_>,
    size: c_ulong,
    crc: c_ulong,
) -> c_int {
    call(handle, |zip| zip.end_member(crc as u32, size as _))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zipCloseFileInZip(handle: Handle<'_>) -> c_int {
    call(handle, |zip| zip.end_member(0, 0))
}
