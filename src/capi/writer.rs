//! The writer's handle: its settings, and finishing.

use super::boundary::{self, Context, borrow, borrow_mut, check_flags, destroy, guard, output};
use super::growable::{copy_in, growable};
use super::password::optional_password;
use super::profile::{profile_from_c, zw_profile};
use super::progress::{report, zw_progress_fn};
use super::status::zw_status;
use super::values::{cipher_from_c, method_from_c, zw_cipher, zw_method};
use crate::{
    Cipher, Error, ErrorKind, Password, Progress, Result, Sink, Timestamp, WriteOptions, Writer,
    Zip64,
};
use std::any::Any;
use std::ffi::{CString, c_char, c_void};
use std::ops::ControlFlow;
use std::{mem, ptr};

/// An archive that is being written. One thread may use it at a time, and its callbacks must not
/// use it.
///
/// A call that is refused before it writes anything, for a bad name or a missing file say, leaves
/// the writer as it was. After any other failure, or a cancellation, adding and finishing give
/// ZW_ERR_INVALID_STATE, so an archive with a hole in it is never finished.
pub struct zw_writer {
    stage: Stage,
    pub(super) skipped: Vec<CString>,
}

enum Stage {
    Writing(Box<Writer<Box<dyn AnySink>>>),
    /// It has the archive, if that went to memory.
    Finished(Option<Vec<u8>>),
}

/// A sink whose type can be found again.
pub(super) trait AnySink: Sink + Any {}

impl<S: Sink + Any> AnySink for S {}

/// When to use the Zip64 extensions, which lift the limits of 4 GiB and 65,534 entries: a ZW_ZIP64_
/// value.
pub type zw_zip64 = u32;

/// Use Zip64 exactly where a value does not fit its field. For one entry: do as the writer does.
pub const ZW_ZIP64_AUTO: zw_zip64 = 0;
/// Never use Zip64. What does not fit gives ZW_ERR_LIMIT_EXCEEDED.
pub const ZW_ZIP64_NEVER: zw_zip64 = 1;
/// Use Zip64 even where it is not needed.
pub const ZW_ZIP64_ALWAYS: zw_zip64 = 2;

pub(super) fn zip64_from_c(zip64: zw_zip64) -> Result<Zip64> {
    match zip64 {
        ZW_ZIP64_AUTO => Ok(Zip64::Auto),
        ZW_ZIP64_NEVER => Ok(Zip64::Never),
        ZW_ZIP64_ALWAYS => Ok(Zip64::Always),
        _ => Err(Error::invalid(format!("there is no Zip64 setting {zip64}"))),
    }
}

/// For zw_writer_options: use the method even for entries that it does not make smaller, which
/// are otherwise stored.
pub const ZW_WRITER_KEEP_METHOD: u32 = 1;
/// For zw_writer_options: record DOS times only, with no extended timestamps.
pub const ZW_WRITER_NO_TIMESTAMPS: u32 = 2;
/// For zw_writer_options: accept repeated and unsafe names.
pub const ZW_WRITER_UNCHECKED_NAMES: u32 = 4;
/// For zw_writer_options: make the bytes depend on names and contents alone. Every time is
/// `source_date`, every mode 0644 or 0755, and no owner is recorded. A password is refused.
pub const ZW_WRITER_REPRODUCIBLE: u32 = 8;

/// Settings for a whole archive. Pass NULL for the defaults. Nothing in it is borrowed beyond the
/// call, except the callback and its context: keep those until the writer or editor is freed.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct zw_writer_options {
    pub struct_size: usize,
    /// ZW_WRITER_ flags.
    pub flags: u32,
    /// The most threads to use, counting the caller's. 0 means one a core, and 1 starts none. The
    /// archive's bytes do not depend on it.
    pub threads: u32,
    pub zip64: zw_zip64,
    /// NULL, or called during the zw_writer_add_ functions, at least once for each 512 KiB. Its
    /// counts start again with each of them.
    pub progress: zw_progress_fn,
    /// Passed to `progress`.
    pub progress_context: *mut c_void,
    /// Write only what this reader knows, starting with its best method. Whatever it cannot
    /// express gives ZW_ERR_INCOMPATIBLE.
    pub profile: zw_profile,
    /// 0, or a power of two up to 32768. The data of each stored, unencrypted file starts at a
    /// multiple of it.
    pub alignment: u32,
    /// With ZW_WRITER_REPRODUCIBLE, the time of every entry in seconds since 1970, recorded in UTC.
    /// Any time before 1980 gives 1980-01-01.
    pub source_date: i64,
}
growable!(zw_writer_options, added_from: profile);

impl zw_writer_options {
    pub(super) fn get(&self) -> Result<WriteOptions> {
        let known = ZW_WRITER_KEEP_METHOD | ZW_WRITER_NO_TIMESTAMPS | ZW_WRITER_UNCHECKED_NAMES;
        check_flags(self.flags, known | ZW_WRITER_REPRODUCIBLE)?;
        Ok(WriteOptions {
            keep_method: self.flags & ZW_WRITER_KEEP_METHOD != 0,
            timestamps: self.flags & ZW_WRITER_NO_TIMESTAMPS == 0,
            unchecked_names: self.flags & ZW_WRITER_UNCHECKED_NAMES != 0,
            threads: self.threads as usize,
            zip64: zip64_from_c(self.zip64)?,
            alignment: self.alignment,
            reproducible: self.flags & ZW_WRITER_REPRODUCIBLE != 0,
            source_date: Timestamp::from_seconds(self.source_date),
            ..profile_from_c(self.profile)?.map(WriteOptions::compatible).unwrap_or_default()
        })
    }

    /// Safety: the callback behaves as the header says.
    pub(super) unsafe fn callback(&self) -> impl FnMut(&Progress<'_>) -> ControlFlow<()> + use<> {
        // SAFETY: there is nothing to release.
        let context = unsafe { Context::new(self.progress_context, None) };
        let callback = self.progress;
        // SAFETY: by this function's contract.
        move |progress| unsafe { report(callback, context.pointer(), progress) }
    }
}

impl zw_writer {
    /// Makes the sink only once the options have proved sound.
    ///
    /// Safety: `options` is NULL or valid, and its callback behaves as the header says.
    pub(super) unsafe fn new<S: Sink + Any>(
        options: *const zw_writer_options,
        sink: impl FnOnce() -> Result<S>,
    ) -> Result<Self> {
        // SAFETY: by this function's contract.
        let given = unsafe { copy_in(options) }?;
        let options = given.get()?;
        let mut writer = Writer::new(Box::new(sink()?) as Box<dyn AnySink>, options)?;
        // SAFETY: by this function's contract.
        writer.on_progress(unsafe { given.callback() });
        Ok(Self { stage: Stage::Writing(Box::new(writer)), skipped: Vec::new() })
    }

    pub(super) fn writing(&mut self) -> Result<&mut Writer<Box<dyn AnySink>>> {
        match &mut self.stage {
            Stage::Writing(writer) => Ok(writer),
            Stage::Finished(_) => Err(finished()),
        }
    }
}

fn finished() -> Error {
    Error::new(ErrorKind::InvalidState, "zw_writer_finish has been called")
}

/// Safety: `writer` is NULL or a live handle that nothing else is using.
pub(super) unsafe fn writing<'a>(
    writer: *mut zw_writer,
) -> Result<&'a mut Writer<Box<dyn AnySink>>> {
    // SAFETY: by this function's contract.
    unsafe { borrow_mut(writer, "the writer") }?.writing()
}

pub(super) fn level_from_c(level: i32) -> Result<u8> {
    match level {
        -1 => Ok(WriteOptions::default().level),
        0..=9 => Ok(level as u8),
        _ => Err(Error::invalid(format!("the level is {level}, and must be -1 to 9"))),
    }
}

/// Safety: `password` is NULL, or has `size` bytes, or is NUL-terminated if that is 0.
pub(super) unsafe fn lock_from_c(
    password: *const c_char,
    size: usize,
    cipher: zw_cipher,
) -> Result<(Option<Password>, Option<Cipher>)> {
    // SAFETY: by this function's contract.
    let password = unsafe {
        match boundary::array(password.cast(), size, "the password")? {
            [] => optional_password(password),
            exact => Some(Password::bytes(exact)),
        }
    };
    let cipher = Some(cipher_from_c(cipher)?).filter(|&cipher| cipher != Cipher::None);
    if password.is_none() && cipher.is_some() {
        return Err(Error::invalid("a cipher needs a password"));
    }
    Ok((password, cipher))
}

/// Sets the method and the level for the entries that follow. A level is from 0, which stores, to
/// 9, or -1 for the default. A new writer has ZW_METHOD_DEFLATE, or its profile's method, at level 6.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_writer_set_compression(
    writer: *mut zw_writer,
    method: zw_method,
    level: i32,
) -> zw_status {
    guard(|| {
        let level = level_from_c(level)?;
        // SAFETY: the caller's pointer is NULL or valid.
        unsafe { writing(writer) }?.set_compression(method_from_c(method)?, level)
    })
}

/// Encrypts the entries that follow, except directories. A NULL `password` stops encrypting. With a
/// `password_size` of 0 it is NUL-terminated text, and otherwise exactly that many bytes. It is
/// copied, and must not be empty. A `cipher` of 0 is the library's choice: ZW_CIPHER_AES256, or
/// that of the profile. Any other value needs a password.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_writer_set_password(
    writer: *mut zw_writer,
    password: *const c_char,
    password_size: usize,
    cipher: zw_cipher,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let (password, cipher) = lock_from_c(password, password_size, cipher)?;
        writing(writer)?.set_password(password, cipher)
    })
}

/// Sets the archive's comment to a copy of `size` bytes: at most 65,535, and without the end
/// record's signature among them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_writer_set_comment(
    writer: *mut zw_writer,
    comment: *const c_char,
    size: usize,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        writing(writer)?.set_comment(boundary::array(comment.cast::<u8>(), size, "the comment")?)
    })
}

/// Puts `size` bytes in front of the archive, such as a self-extractor's program. Call it before
/// the first entry, as often as you like. The archive's offsets count the stub. A split archive
/// cannot have one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_writer_write_stub(
    writer: *mut zw_writer,
    data: *const c_void,
    size: usize,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        writing(writer)?.write_stub(boundary::array(data.cast(), size, "the stub")?)
    })
}

/// Ends any open entry and writes the directory. For a path, this is the moment at which the
/// archive takes its place; on failure the earlier file is intact and no temporary file remains.
///
/// Whatever it returns, nothing more can be written, and the writer must still be freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_writer_finish(writer: *mut zw_writer) -> zw_status {
    guard(|| {
        // SAFETY: the caller's pointer is NULL or valid.
        let stage = &mut unsafe { borrow_mut(writer, "the writer") }?.stage;
        let (memory, result) = match mem::replace(stage, Stage::Finished(None)) {
            Stage::Finished(memory) => (memory, Err(finished())),
            Stage::Writing(writer) => {
                let sink: Box<dyn Any> = writer.finish()?;
                (sink.downcast().ok().map(|memory| *memory), Ok(()))
            }
        };
        *stage = Stage::Finished(memory);
        result
    })
}

/// Gives the archive of a writer from zw_writer_create_memory(), once it has been finished. The
/// bytes belong to the writer, and last until it is freed. On failure they are NULL and 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_writer_get_memory(
    writer: *const zw_writer,
    data: *mut *const c_void,
    size: *mut usize,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let data = output(data, ptr::null(), "the place for the data")?;
        let size = output(size, 0, "the place for the size")?;
        let Stage::Finished(Some(memory)) = &borrow(writer, "the writer")?.stage else {
            return Err(Error::new(ErrorKind::InvalidState, "no archive was finished in memory"));
        };
        (*data, *size) = (memory.as_ptr().cast(), memory.len());
        Ok(())
    })
}

/// Frees a writer. If it was not finished, the archive is abandoned: a path is left as it was.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_writer_free(writer: *mut zw_writer) {
    // SAFETY: the caller gives up a handle that is NULL or ours.
    unsafe { destroy(writer) }
}
