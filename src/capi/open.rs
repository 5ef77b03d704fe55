//! Opening an archive: the options, and the four kinds of source.

use super::archive::zw_archive;
use super::boundary::{self, Context, callback_count, check_flags, create};
use super::growable::{copy_in, growable};
use super::identity::{optional_identity, zw_identity};
use super::password::{asker, optional_password, zw_password_fn};
use super::status::zw_status;
use crate::source::copy_at;
use crate::{Error, Limits, OpenOptions, Result, Source};
use std::ffi::{c_char, c_int, c_void};
use std::fs::File;
use std::io;
use std::os::fd::BorrowedFd;

/// For zw_open_options: refuse, with ZW_ERR_AMBIGUOUS, any archive in which two readers could find
/// different names or contents. Opening then reads every local header.
pub const ZW_OPEN_STRICT: u32 = 1;

/// Gives an earlier volume of a split or spanned archive, by its number from 0. Fill in `*volume`,
/// which comes zeroed with its struct_size set, and return 1. Return 0 if the volume is missing, or
/// a negated errno; `*volume` is then ignored.
///
/// Opening asks for each volume in turn, to learn its size. Reading asks again as it comes to a
/// volume, one call at a time, and holds up to eight before it releases one.
pub type zw_volume_fn = Option<
    unsafe extern "C" fn(context: *mut c_void, number: u32, volume: *mut zw_source) -> c_int,
>;

/// Settings for opening an archive. Pass NULL for the defaults. Nothing in it is borrowed beyond
/// the call, except the callbacks and their contexts: keep those until the handle and all its
/// readers are freed.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct zw_open_options {
    pub struct_size: usize,
    /// ZW_OPEN_ flags.
    pub flags: u32,
    /// Limit on the parts of an extracted path. 0 means 256.
    pub max_path_depth: u32,
    /// Limit on the number of entries. 0 means 50 million.
    pub max_entries: u64,
    /// Limit on the uncompressed bytes of one entry or one bulk call. 0 means 4 TiB.
    pub max_total_bytes: u64,
    /// Limit on size over compressed size, for entries above 1 MiB. 0 means 2 million.
    pub max_ratio: u64,
    /// Limit on the bytes that one decoder may allocate. 0 means 2 GiB.
    pub max_decoder_memory: u64,
    /// As zw_archive_set_password(), or NULL.
    pub password: *const c_char,
    /// As zw_archive_set_password_callback(), or NULL.
    pub password_callback: zw_password_fn,
    /// Passed to `password_callback`.
    pub password_context: *mut c_void,
    /// Gives the earlier volumes, when what is opened is the last of a set. If it is NULL, an
    /// archive that is opened by path finds them by their names.
    pub volume_callback: zw_volume_fn,
    /// Passed to `volume_callback`.
    pub volume_context: *mut c_void,
    /// The code page of names and comments that are not Unicode, such as "cp866" or "Shift_JIS".
    /// NULL has it guessed. zw_encoding_name() lists them.
    pub encoding: *const c_char,
    /// As zw_archive_set_identity(), or NULL. An encrypted directory needs it, or its password, here.
    pub identity: *const zw_identity,
}
growable!(zw_open_options, added_from: encoding);

impl zw_open_options {
    fn limits(&self) -> Limits {
        let default = Limits::default();
        let or = |given: u64, default: u64| if given == 0 { default } else { given };
        Limits {
            entries: or(self.max_entries, default.entries),
            total_bytes: or(self.max_total_bytes, default.total_bytes),
            ratio: or(self.max_ratio, default.ratio),
            path_depth: or(self.max_path_depth.into(), default.path_depth.into()) as u32,
            decoder_memory: or(self.max_decoder_memory, default.decoder_memory),
        }
    }
}

/// Safety: `options` is NULL or valid, with all that it points to.
pub(super) unsafe fn open_options(options: *const zw_open_options) -> Result<OpenOptions> {
    // SAFETY: by this function's contract.
    unsafe {
        let given = copy_in(options)?;
        check_flags(given.flags, ZW_OPEN_STRICT)?;
        let mut options =
            OpenOptions::new().limits(given.limits()).strict(given.flags & ZW_OPEN_STRICT != 0);
        if let Some(password) = optional_password(given.password) {
            options = options.password(password);
        }
        if let Some(name) = boundary::optional_text(given.encoding, "the encoding")? {
            options = options.encoding(name.parse()?);
        }
        if let Some(identity) = optional_identity(given.identity) {
            options = options.identity(identity);
        }
        if let Some(ask) = asker(given.password_callback, given.password_context) {
            options = options.password_callback(ask);
        }
        if let Some(ask) = given.volume_callback {
            let context = Context::new(given.volume_context, None);
            options = options.volume_callback(move |number| {
                let size = size_of::<zw_source>();
                let mut volume = zw_source { struct_size: size, ..copy_in(std::ptr::null())? };
                match ask(context.pointer(), number, &mut volume) {
                    0 => Ok(None),
                    1.. => Ok(Some(Box::new(CallerSource::adopt(&volume)?) as Box<dyn Source>)),
                    negated => Err(io::Error::from_raw_os_error(negated.saturating_neg())),
                }
            });
        }
        Ok(options)
    }
}

/// Opens the archive at `path`, which may be any one file of a set of volumes. On success, free
/// `*archive` with zw_archive_free(). On failure it is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_archive_open_path(
    path: *const c_char,
    options: *const zw_open_options,
    archive: *mut *mut zw_archive,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    unsafe {
        create(archive, || {
            open_options(options)?.open(boundary::path(path, "the path")?).map(zw_archive::new)
        })
    }
}

/// A file of our own for a caller's descriptor.
pub(super) fn duplicate(fd: c_int) -> Result<File> {
    let copy = match fd {
        // SAFETY: the borrow lasts for one `fcntl`, which fails cleanly if nothing is open there.
        0.. => unsafe { BorrowedFd::borrow_raw(fd) }.try_clone_to_owned(),
        _ => Err(io::Error::from_raw_os_error(libc::EBADF)),
    };
    copy.map(File::from).map_err(|error| Error::io(format!("cannot use descriptor {fd}"), error))
}

/// As zw_archive_open_path(), for an open file that can seek. The archive keeps a duplicate of
/// `fd`, so the caller still closes its own, at any time. The file position is not moved.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_archive_open_fd(
    fd: c_int,
    options: *const zw_open_options,
    archive: *mut *mut zw_archive,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    unsafe {
        create(archive, || open_options(options)?.open_source(duplicate(fd)?).map(zw_archive::new))
    }
}

/// The caller's memory. It is kept as a pointer, since it does not last for ever.
struct Borrowed(*const [u8]);

// SAFETY: the bytes are only read, and the caller keeps them unchanged.
unsafe impl Send for Borrowed {}
// SAFETY: as for `Send`.
unsafe impl Sync for Borrowed {}

impl Source for Borrowed {
    fn size(&self) -> io::Result<u64> {
        Ok(self.0.len() as u64)
    }

    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        // SAFETY: the caller keeps the memory alive for as long as any handle that reads it.
        Ok(copy_at(unsafe { &*self.0 }, buffer, offset))
    }
}

/// As zw_archive_open_path(), for `size` bytes at `data`. They are not copied: keep them alive and
/// unchanged until the archive and all its readers are freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_archive_open_memory(
    data: *const c_void,
    size: usize,
    options: *const zw_open_options,
    archive: *mut *mut zw_archive,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    unsafe {
        create(archive, || {
            let bytes = Borrowed(boundary::array(data.cast::<u8>(), size, "the data")?);
            open_options(options)?.open_source(bytes).map(zw_archive::new)
        })
    }
}

/// Bytes that the caller reads by ranges, as from an object store.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct zw_source {
    pub struct_size: usize,
    /// Passed to both callbacks.
    pub context: *mut c_void,
    /// The length in bytes.
    pub size: u64,
    /// Reads up to `size` bytes at `offset` into `buffer`. Returns the count, which may be short,
    /// or a negated errno. If several threads read the archive, they call this at the same time.
    pub read_at: Option<
        unsafe extern "C" fn(
            context: *mut c_void,
            buffer: *mut c_void,
            size: usize,
            offset: u64,
        ) -> i64,
    >,
    /// NULL, or called exactly once when the source is no longer needed, even if opening failed.
    pub release: Option<unsafe extern "C" fn(context: *mut c_void)>,
}
growable!(zw_source);

pub(super) struct CallerSource {
    context: Context,
    size: u64,
    read_at: unsafe extern "C" fn(*mut c_void, *mut c_void, usize, u64) -> i64,
}

impl CallerSource {
    /// Takes over the caller's context, and releases it if the source cannot be used.
    ///
    /// Safety: `source` is NULL or valid, and its callbacks behave as the header says.
    pub(super) unsafe fn adopt(source: *const zw_source) -> Result<Self> {
        // SAFETY: by this function's contract.
        let given = unsafe { copy_in(source) }?;
        // SAFETY: as above.
        let context = unsafe { Context::new(given.context, given.release) };
        let read_at = given.read_at.ok_or_else(|| Error::invalid("the source has no read_at"))?;
        Ok(Self { context, size: given.size, read_at })
    }
}

impl Source for CallerSource {
    fn size(&self) -> io::Result<u64> {
        Ok(self.size)
    }

    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        let (to, len) = (buffer.as_mut_ptr().cast(), buffer.len());
        // SAFETY: by the contract of `adopt`, and `to` has room for `len` bytes.
        callback_count(unsafe { (self.read_at)(self.context.pointer(), to, len, offset) }, len)
    }
}

/// As zw_archive_open_path(), for the caller's own source. The struct is copied. Its context must
/// last until `release` is called, which is when the archive and all its readers are freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_archive_open_source(
    source: *const zw_source,
    options: *const zw_open_options,
    archive: *mut *mut zw_archive,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    unsafe {
        // Adopted first, so that it is released however the call fails.
        let source = CallerSource::adopt(source);
        create(archive, || open_options(options)?.open_source(source?).map(zw_archive::new))
    }
}
