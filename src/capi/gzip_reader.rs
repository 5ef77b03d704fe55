//! Reading a gzip stream.

use super::boundary::{self, Context, borrow_mut, check_flags};
use super::boundary::{create, destroy, guard, output};
use super::caller_input::CallerInput;
use super::growable::{copy_in, fill, growable};
use super::gzip_header::zw_gzip_header;
use super::open::duplicate;
use super::password::optional_password;
use super::status::zw_status;
use crate::gzip::{Header, Reader};
use crate::{Error, ErrorKind, Result};
use std::ffi::{c_char, c_int, c_void};
use std::fs::File;
use std::io::{self, Read};

/// A gzip stream that is being read. One thread may use it at a time.
pub struct zw_gzip_reader {
    inner: Reader<Box<dyn Read>>,
    one_member: bool,
    /// What the last zw_gzip_header points into.
    header: Header,
}

/// For zw_gzip_read_options: reads stop at the end of each member, until
/// zw_gzip_reader_next_member() is called.
pub const ZW_GZIP_READ_BY_MEMBER: u32 = 1;
/// For zw_gzip_read_options: ignore any data after the last member. Otherwise all but zeros gives
/// ZW_ERR_CORRUPT, once the members have been read.
pub const ZW_GZIP_READ_ALLOW_TRAILING: u32 = 2;

/// Settings for reading gzip. Pass NULL for the defaults. Nothing is borrowed beyond the call.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct zw_gzip_read_options {
    pub struct_size: usize,
    /// ZW_GZIP_READ_ flags.
    pub flags: u32,
    /// The password for the encrypted form of gzip's first draft, or NULL.
    pub password: *const c_char,
    /// Limit on the decompressed bytes. 0 means 4 TiB.
    pub max_total_bytes: u64,
}
growable!(zw_gzip_read_options);

impl zw_gzip_reader {
    /// Safety: `options` is NULL or valid, with all that it points to.
    unsafe fn new(
        input: impl Read + 'static,
        options: *const zw_gzip_read_options,
    ) -> Result<Self> {
        // SAFETY: by this function's contract.
        let given = unsafe { copy_in(options) }?;
        check_flags(given.flags, ZW_GZIP_READ_BY_MEMBER | ZW_GZIP_READ_ALLOW_TRAILING)?;
        let mut inner = Reader::new(Box::new(input) as Box<dyn Read>)
            .allow_trailing(given.flags & ZW_GZIP_READ_ALLOW_TRAILING != 0);
        // SAFETY: by this function's contract.
        if let Some(password) = unsafe { optional_password(given.password) } {
            inner = inner.password(password);
        }
        if given.max_total_bytes != 0 {
            inner = inner.max_size(given.max_total_bytes);
        }
        let one_member = given.flags & ZW_GZIP_READ_BY_MEMBER != 0;
        Ok(Self { inner, one_member, header: Header::default() })
    }
}

/// Opens the gzip file at `path`. Nothing is read yet, so data that is not gzip shows later, as
/// ZW_ERR_NOT_ZIP. On success, free `*reader` with zw_gzip_reader_free(). On failure it is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_gzip_reader_open_path(
    path: *const c_char,
    options: *const zw_gzip_read_options,
    reader: *mut *mut zw_gzip_reader,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    unsafe {
        create(reader, || {
            let path = boundary::path(path, "the path")?;
            let failure = |error| Error::io(format_args!("cannot open {}", path.display()), error);
            zw_gzip_reader::new(File::open(path).map_err(failure)?, options)
        })
    }
}

/// As zw_gzip_reader_open_path(), for an open file, pipe or socket in blocking mode, from its
/// present position. The reader keeps a duplicate of `fd`, so the caller still closes its own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_gzip_reader_open_fd(
    fd: c_int,
    options: *const zw_gzip_read_options,
    reader: *mut *mut zw_gzip_reader,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    unsafe { create(reader, || zw_gzip_reader::new(duplicate(fd)?, options)) }
}

/// As zw_gzip_reader_open_path(), for `size` bytes at `data`. They are not copied: keep them alive
/// and unchanged until the reader is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_gzip_reader_open_memory(
    data: *const c_void,
    size: usize,
    options: *const zw_gzip_read_options,
    reader: *mut *mut zw_gzip_reader,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid, and the data outlives the reader.
    unsafe {
        create(reader, || {
            zw_gzip_reader::new(boundary::array(data.cast::<u8>(), size, "the data")?, options)
        })
    }
}

/// The caller's own gzip data. The callbacks run on the thread that calls the reader.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct zw_gzip_input {
    pub struct_size: usize,
    /// Passed to every callback.
    pub context: *mut c_void,
    /// Reads up to `size` bytes. Returns the count, 0 at the end, or a negated errno.
    pub read:
        Option<unsafe extern "C" fn(context: *mut c_void, buffer: *mut c_void, size: usize) -> i64>,
    /// NULL, or for the multi-part form of gzip's first draft: called when the data ends within a
    /// member. Make `read` give the part `number`, which is 1 for the second, and return 1. Return
    /// 0 if it is missing, or a negated errno.
    pub next_part: Option<unsafe extern "C" fn(context: *mut c_void, number: u32) -> c_int>,
    /// NULL, or called exactly once when the input is no longer needed, even if opening failed.
    pub release: Option<unsafe extern "C" fn(context: *mut c_void)>,
}
growable!(zw_gzip_input);

/// As zw_gzip_reader_open_path(), for the caller's own input. The struct is copied. Its context
/// must last until `release` is called, which is when the reader is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_gzip_reader_open_input(
    input: *const zw_gzip_input,
    options: *const zw_gzip_read_options,
    reader: *mut *mut zw_gzip_reader,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid, and its callbacks behave as the header says.
    unsafe {
        // Adopted first, so that it is released however the call fails.
        let adopted =
            copy_in(input).map(|given| (Context::new(given.context, given.release), given));
        create(reader, || {
            let (context, given) = adopted?;
            let input = CallerInput::new(context, given.read)?;
            let mut reader = zw_gzip_reader::new(input.clone(), options)?;
            if let Some(turn) = given.next_part {
                reader.inner =
                    reader.inner.parts(move |number| match turn(input.context(), number.into()) {
                        0 => Ok(None),
                        1.. => Ok(Some(Box::new(input.clone()) as Box<dyn Read>)),
                        negated => Err(io::Error::from_raw_os_error(negated.saturating_neg())),
                    });
            }
            Ok(reader)
        })
    }
}

/// Goes to the first member, or the next, and fills `*header`, whose struct_size the caller has
/// set. Its pointers last until this is called again or the reader is freed. What is left of the
/// present member is decoded and checked. After the last member, this gives ZW_ERR_NOT_FOUND.
///
/// A caller that wants only the contents need not call it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_gzip_reader_next_member(
    reader: *mut zw_gzip_reader,
    header: *mut zw_gzip_header,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let reader = borrow_mut(reader, "the reader")?;
        // A bad struct must not cost a member.
        fill(header, zw_gzip_header::lend(&mut Header::default()))?;
        let none = || Error::new(ErrorKind::NotFound, "there are no more members");
        reader.header = reader.inner.next_member()?.ok_or_else(none)?.clone();
        fill(header, zw_gzip_header::lend(&mut reader.header))
    })
}

/// Reads the next bytes into `buffer`, and stores their number in `*size`. That may be less than
/// `capacity` at any time, and is 0 at the end or if `capacity` is. The members' contents follow
/// each other.
///
/// Do not trust the data until a call has given 0, as the CRC comes last. On failure `*size` is 0,
/// the buffer's contents are undefined, and later calls fail in the same way.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_gzip_reader_read(
    reader: *mut zw_gzip_reader,
    buffer: *mut c_void,
    capacity: usize,
    size: *mut usize,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let size = output(size, 0, "the place for the size")?;
        let reader = borrow_mut(reader, "the reader")?;
        let read = if reader.one_member { Reader::read_member } else { Reader::read_chunk };
        *size = read(&mut reader.inner, boundary::buffer(buffer, capacity)?)?;
        Ok(())
    })
}

/// Frees a reader, whether or not it reached the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_gzip_reader_free(reader: *mut zw_gzip_reader) {
    // SAFETY: the caller gives up a handle that is NULL or ours.
    unsafe { destroy(reader) }
}
