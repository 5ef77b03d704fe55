//! Reading an entry: in pieces, whole, or raw.

use super::archive::zw_archive;
use super::boundary::{
    self, borrow, borrow_mut, check_flags, create, destroy, guard, output, too_small,
};
use super::growable::{copy_in, growable};
use super::password::optional_password;
use super::status::zw_status;
use crate::{Entry, EntryReader, Error, ErrorKind, Password, RawReader, Result};
use std::ffi::{c_char, c_void};

/// One entry that is being read. One thread may use it at a time. It keeps its archive's source
/// open, so the two can be freed in either order.
pub struct zw_reader(Reader);

enum Reader {
    Checked { reader: Box<EntryReader>, decrypts_ahead: bool },
    Raw(RawReader),
}

/// For zw_read_options: give the bytes as stored, still compressed and encrypted, and unchecked.
/// This works for any method and needs no password.
pub const ZW_READ_RAW: u32 = 1;
/// For zw_read_options: a read of 1 MiB or more decrypts on a second thread while the caller's
/// decodes. That thread has ended when the read returns, and runs no callback.
pub const ZW_READ_DECRYPT_AHEAD: u32 = 2;

/// Settings for reading one entry. Pass NULL for the defaults. Nothing is borrowed beyond the call.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct zw_read_options {
    pub struct_size: usize,
    /// ZW_READ_ flags.
    pub flags: u32,
    /// A password for this entry alone, in place of the archive's password and callback, or NULL.
    pub password: *const c_char,
    /// 0 if `password` is NUL-terminated text. Otherwise it is exactly this many bytes.
    pub password_size: usize,
}
growable!(zw_read_options);

impl Reader {
    /// Safety: `options` is NULL or valid, with all that it points to.
    unsafe fn open(entry: &Entry<'_>, options: *const zw_read_options) -> Result<Self> {
        // SAFETY: by this function's contract.
        let (flags, password) = unsafe {
            let given = copy_in(options)?;
            let exact =
                boundary::array(given.password.cast(), given.password_size, "the password")?;
            match exact {
                [] => (given.flags, optional_password(given.password)),
                _ => (given.flags, Some(Password::bytes(exact))),
            }
        };
        check_flags(flags, ZW_READ_RAW | ZW_READ_DECRYPT_AHEAD)?;
        let reader = match password {
            _ if flags & ZW_READ_RAW != 0 => return entry.raw_reader().map(Self::Raw),
            Some(password) => entry.reader_with_password(&password)?,
            None => entry.reader()?,
        };
        let decrypts_ahead = flags & ZW_READ_DECRYPT_AHEAD != 0;
        Ok(Self::Checked { reader: reader.into(), decrypts_ahead })
    }

    /// Reads until `out` is full or the entry ends.
    fn read(&mut self, out: &mut [u8]) -> Result<usize> {
        let raw = match self {
            Self::Checked { reader, decrypts_ahead: true } => {
                return reader.read_decrypting_ahead(out);
            }
            Self::Checked { reader, .. } => return reader.read_fully(out),
            Self::Raw(raw) => raw,
        };
        let mut done = 0;
        while let count @ 1.. = raw.read_chunk(&mut out[done..])? {
            done += count;
        }
        Ok(done)
    }
}

/// Opens the entry at `index`. A missing or wrong password and an unsupported method show here.
/// On success, free `*reader` with zw_reader_free(). On failure it is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_reader_open(
    archive: *const zw_archive,
    index: u64,
    options: *const zw_read_options,
    reader: *mut *mut zw_reader,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    unsafe {
        create(reader, || {
            Reader::open(&borrow(archive, "the archive")?.entry(index)?, options).map(zw_reader)
        })
    }
}

/// Reads the next bytes into `buffer`, and stores their number in `*size`. That is less than
/// `capacity` only at the end of the entry, and 0 after it.
///
/// The call that reaches the last byte checks the CRC, so do not trust the data before then. On
/// failure `*size` is 0, the buffer's contents are undefined, and later calls fail in the same way.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_reader_read(
    reader: *mut zw_reader,
    buffer: *mut c_void,
    capacity: usize,
    size: *mut usize,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let size = output(size, 0, "the place for the size")?;
        *size = borrow_mut(reader, "the reader")?.0.read(boundary::buffer(buffer, capacity)?)?;
        Ok(())
    })
}

/// Makes the next read start at `offset`. Past the end, reads give nothing.
///
/// This takes constant time for a raw reader, and for a stored entry with no cipher, whose CRC is
/// then checked only if the reads go on from where they left off and cover all of it. Any other
/// entry is decoded up to `offset` by the next read, from its start if that is backwards.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_reader_seek(reader: *mut zw_reader, offset: u64) -> zw_status {
    guard(|| {
        // SAFETY: the caller's pointer is NULL or valid.
        match &mut unsafe { borrow_mut(reader, "the reader") }?.0 {
            Reader::Checked { reader, .. } => reader.seek_to(offset),
            Reader::Raw(reader) => reader.seek_to(offset),
        }
        Ok(())
    })
}

/// Where the next read starts. It is 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_reader_position(reader: *const zw_reader) -> u64 {
    // SAFETY: the caller's pointer is NULL or valid.
    unsafe { reader.as_ref() }.map_or(0, |reader| match &reader.0 {
        Reader::Checked { reader, .. } => reader.position(),
        Reader::Raw(reader) => reader.position(),
    })
}

/// Frees a reader, whether or not it reached the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_reader_free(reader: *mut zw_reader) {
    // SAFETY: the caller gives up a handle that is NULL or ours.
    unsafe { destroy(reader) }
}

/// Reads and checks the whole entry at `index` into `buffer`, and stores its length in `*size`.
/// On ZW_ERR_BUFFER_TOO_SMALL, `*size` is the length that the archive states. On any other
/// failure it is 0, and the buffer's contents are undefined.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_archive_read(
    archive: *const zw_archive,
    index: u64,
    options: *const zw_read_options,
    buffer: *mut c_void,
    capacity: usize,
    size: *mut usize,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let size = output(size, 0, "the place for the size")?;
        let entry = borrow(archive, "the archive")?.entry(index)?;
        let (buffer, mut reader) =
            (boundary::buffer(buffer, capacity)?, Reader::open(&entry, options)?);
        let needed = match reader {
            Reader::Checked { .. } => entry.size(),
            Reader::Raw(_) => entry.compressed_size(),
        };
        if needed > capacity as u64 {
            *size = usize::try_from(needed).unwrap_or(usize::MAX);
            return Err(too_small(needed, capacity).in_entry(entry.name()));
        }
        let count = reader.read(buffer)?;
        if count == capacity && reader.read(&mut [0])? > 0 {
            let cause = "its stated size has wrapped at 4 GiB: read it in pieces";
            return Err(entry.blame(Error::new(ErrorKind::Unsupported, cause)));
        }
        *size = count;
        Ok(())
    })
}
