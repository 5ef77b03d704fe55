//! What the headers say of one entry.

use super::archive::zw_archive;
use super::boundary::{self, borrow, check_flags, copy_out, guard, output};
use super::growable::{fill, growable};
use super::status::zw_status;
use super::values::{cipher_to_c, kind_to_c, zw_cipher, zw_kind, zw_method, zw_time};
use crate::{Entry, LocalInfo};
use std::ffi::{c_char, c_void};

/// One entry. The pointers last until the archive is freed.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct zw_entry_info {
    pub struct_size: usize,
    /// The entry's position in the directory, from 0.
    pub index: u64,
    /// The name as UTF-8, with '/' between its parts. It comes from the archive, so it is not safe
    /// to use as a path. Never NULL.
    pub name: *const c_char,
    /// The name as stored, with no NUL after it.
    pub raw_name: *const u8,
    pub raw_name_size: usize,
    /// The comment as UTF-8. Never NULL.
    pub comment: *const c_char,
    /// The comment as stored.
    pub raw_comment: *const u8,
    pub raw_comment_size: usize,
    /// The extra area of the central header.
    pub extra: *const u8,
    pub extra_size: usize,
    /// The uncompressed size.
    pub size: u64,
    /// The size in the archive, with any encryption header.
    pub compressed_size: u64,
    /// Where the local header is, from the start of the file or volume.
    pub header_offset: u64,
    /// Where the data starts, counted in the same way. 0 without ZW_ENTRY_READ_LOCAL.
    pub data_offset: u64,
    /// Always set: from an extra field, or else the DOS time in the local time zone.
    pub modified: zw_time,
    /// Set only if an extra field has it. See ZW_ENTRY_READ_LOCAL.
    pub accessed: zw_time,
    /// As `accessed`.
    pub created: zw_time,
    /// The owner's number, or -1.
    pub uid: i64,
    /// The group's number, or -1.
    pub gid: i64,
    /// The CRC-32 of the uncompressed contents. It is 0 where WinZip AES leaves it out.
    pub crc32: u32,
    /// For a WinZip AES entry, the method under the encryption.
    pub method: zw_method,
    /// ZW_CIPHER_NONE unless the entry is encrypted.
    pub cipher: zw_cipher,
    pub kind: zw_kind,
    /// The Unix mode with its type bits, or 0 if the entry has none.
    pub unix_mode: u32,
    /// DOS attributes in the low byte, and whatever the host keeps above it.
    pub external_attributes: u32,
    /// The volume on which the entry starts, from 0.
    pub volume: u32,
    /// The system that made it: 0 for DOS, 3 for Unix, and so on.
    pub host: u32,
    /// Bit 0 marks text.
    pub internal_attributes: u16,
    /// The general-purpose flags.
    pub flags: u16,
    /// The host in the high byte, and ten times the version of the format in the low one.
    pub version_made_by: u16,
    /// Ten times the version of the format that a reader needs, as stored.
    pub version_needed: u16,
    /// The date and time fields as stored.
    pub dos_date: u16,
    pub dos_time: u16,
    /// Always 0.
    pub reserved: u32,
}
growable!(zw_entry_info);

impl zw_entry_info {
    pub(super) fn new(
        entry: &Entry<'_>,
        texts: [*const c_char; 2],
        local: Option<LocalInfo>,
    ) -> Self {
        let data_offset = local.as_ref().map_or(0, |local| local.data_offset);
        let metadata = local.map_or_else(|| entry.metadata(), |local| local.metadata);
        let modified = metadata.modified.unwrap_or_else(|| entry.dos_time().to_local());
        Self {
            struct_size: 0,
            index: entry.index() as u64,
            name: texts[0],
            raw_name: entry.raw_name().as_ptr(),
            raw_name_size: entry.raw_name().len(),
            comment: texts[1],
            raw_comment: entry.raw_comment().as_ptr(),
            raw_comment_size: entry.raw_comment().len(),
            extra: entry.central_extra().as_ptr(),
            extra_size: entry.central_extra().len(),
            size: entry.size(),
            compressed_size: entry.compressed_size(),
            header_offset: entry.header_offset(),
            data_offset,
            modified: zw_time::new(Some(modified)),
            accessed: zw_time::new(metadata.accessed),
            created: zw_time::new(metadata.created),
            uid: metadata.uid.map_or(-1, i64::from),
            gid: metadata.gid.map_or(-1, i64::from),
            crc32: entry.crc32(),
            method: entry.method().0.into(),
            cipher: cipher_to_c(entry.cipher()),
            kind: kind_to_c(entry.kind()),
            unix_mode: entry.unix_mode().unwrap_or(0),
            external_attributes: entry.external_attributes(),
            volume: entry.volume(),
            host: entry.host().into(),
            internal_attributes: entry.internal_attributes(),
            flags: entry.flags(),
            version_made_by: entry.version_made_by(),
            version_needed: entry.version_needed(),
            dos_date: entry.dos_time().date,
            dos_time: entry.dos_time().time,
            reserved: 0,
        }
    }
}

/// For zw_archive_get_entry(): also read the local header, which costs one read. It gives
/// data_offset, and often the access time and the owner.
pub const ZW_ENTRY_READ_LOCAL: u32 = 1;

/// Fills `*info`, whose struct_size the caller has set, for the entry at `index`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_archive_get_entry(
    archive: *const zw_archive,
    index: u64,
    flags: u32,
    info: *mut zw_entry_info,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let archive = borrow(archive, "the archive")?;
        check_flags(flags, ZW_ENTRY_READ_LOCAL)?;
        let entry = archive.entry(index)?;
        let local = (flags != 0).then(|| entry.local_header()).transpose()?;
        fill(info, zw_entry_info::new(&entry, archive.texts.of(&entry), local))
    })
}

/// Copies the extra area of an entry's local header into `buffer`, and stores its length in
/// `*size`. 65,535 bytes always suffice. On ZW_ERR_BUFFER_TOO_SMALL, `*size` is the length needed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_archive_read_local_extra(
    archive: *const zw_archive,
    index: u64,
    buffer: *mut c_void,
    capacity: usize,
    size: *mut usize,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let size = output(size, 0, "the place for the size")?;
        let local = borrow(archive, "the archive")?.entry(index)?.local_header()?;
        copy_out(&local.extra, boundary::buffer(buffer, capacity)?, size)
    })
}
