//! `zip_file_t`: reading an entry.

use super::entries::locate;
use super::errors::{put_codes, text_of};
use crate::archive::{Request, Zip};
use crate::boundary::{self, CText, Handle, Out, guard, with};
use crate::error::{ErrorRecord, Fault, Outcome};
use crate::flags::Flags;
use crate::records::SeekTo;
use crate::source::{Command, Source};
use std::ffi::{c_char, c_int, c_void};
use std::rc::Rc;

pub struct File {
    error: ErrorRecord,
    source: Rc<Source>,
}

impl Handle for File {
    fn error(&self) -> &ErrorRecord {
        &self.error
    }
}

impl File {
    fn open(zip: &Zip, index: u64, flags: Flags, password: CText) -> Outcome<Option<Box<Self>>> {
        let request = Request::whole(flags, password.password());
        let source = zip.state()?.data(index, &request)?;
        source.open()?;
        Ok(Some(Box::new(Self { error: ErrorRecord::default(), source })))
    }

    /// After an error, every call fails until the error is cleared.
    fn sound_source(&self) -> Outcome<&Source> {
        let fault = self.error.get();
        fault.when(fault.code != 0).map(|()| &*self.source)
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_fopen(zip: Option<&Zip>, name: CText, flags: Flags) -> Option<Box<File>> {
    with(zip, |zip| File::open(zip, locate(zip, name, flags)?, flags, CText::NULL))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_fopen_encrypted(
    zip: Option<&Zip>,
    name: CText,
    flags: Flags,
    password: CText,
) -> Option<Box<File>> {
    with(zip, |zip| File::open(zip, locate(zip, name, flags)?, flags, password))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_fopen_index(
    zip: Option<&Zip>,
    index: u64,
    flags: Flags,
) -> Option<Box<File>> {
    with(zip, |zip| File::open(zip, index, flags, CText::NULL))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_fopen_index_encrypted(
    zip: Option<&Zip>,
    index: u64,
    flags: Flags,
    password: CText,
) -> Option<Box<File>> {
    with(zip, |zip| File::open(zip, index, flags, password))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_fread(file: Option<&File>, out: *mut c_void, len: u64) -> i64 {
    // SAFETY: the caller gives `len` bytes.
    with(file, |file| Ok(file.sound_source()?.read(unsafe { boundary::buffer(out, len) }?)? as i64))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_fseek(file: Option<&File>, offset: i64, whence: c_int) -> i8 {
    with(file, |file| file.sound_source()?.seek(SeekTo { offset, whence }).map(|()| 0))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_ftell(file: Option<&File>) -> i64 {
    with(file, |file| Ok(file.sound_source()?.tell()? as i64))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_file_is_seekable(file: Option<&File>) -> c_int {
    with(file, |file| Ok(file.source.supports.has(Command::SEEK).into()))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_fclose(file: Option<Box<File>>) -> c_int {
    guard(None, || Ok(file.map_or(Fault::INVAL, |file| file.error.get()).code))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_file_get_error(file: Option<&File>) -> Option<&ErrorRecord> {
    file.map(File::error)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_file_strerror(file: Option<&File>) -> *const c_char {
    guard(None, || Ok(text_of(file.map(File::error))))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_file_error_clear(file: Option<&File>) {
    file.inspect(|file| file.error.set(Fault::OK));
}

#[unsafe(no_mangle)]
unsafe extern "C" fn zip_file_error_get(file: Option<&File>, code: Out<c_int>, system: Out<c_int>) {
    put_codes(file, code, system);
}
