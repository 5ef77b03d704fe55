//! A libzip source as the core's input and output.

use super::Source;
use crate::boundary::Handle;
use crate::clock::LastTime;
use crate::error::{Fault, Outcome};
use crate::records::SeekTo;
use crate::release;
use std::cell::Cell;
use std::io;
use std::path::Path;
use std::rc::{Rc, Weak};
use zipwright::{Archive, Error, ErrorKind, Limits, OpenOptions, Sink, SinkAccess};

/// An archive as it was opened. Open files share it, and so may outlive their `zip_t`.
pub struct Origin {
    pub archive: Archive,
    pub last_time: LastTime,
    /// What the core reads through, unless it has opened a file itself.
    source: Weak<Source>,
    pub is_closed: Cell<bool>,
}

/// libzip has no limits but memory's, and its users no way to raise ours.
fn options() -> OpenOptions {
    let mut limits = Limits::default();
    (limits.entries, limits.total_bytes, limits.ratio) = (u64::MAX, u64::MAX, u64::MAX);
    OpenOptions::new().limits(limits)
}

impl Origin {
    /// Opens a file, or the set of volumes that it belongs to.
    pub fn at_path(path: &Path) -> Outcome<Rc<Self>> {
        Self::new(options().open(path), Weak::new())
    }

    pub fn in_memory(bytes: Vec<u8>) -> Outcome<Rc<Self>> {
        Self::new(options().open_source(bytes), Weak::new())
    }

    /// Reads through `source`, which is open.
    pub fn in_source(source: &Rc<Source>, size: u64) -> Outcome<Rc<Self>> {
        let source = Rc::downgrade(source);
        Self::new(options().open_source(Input { source: source.clone(), size }), source)
    }

    fn new(archive: zipwright::Result<Archive>, source: Weak<Source>) -> Outcome<Rc<Self>> {
        let archive = archive.map_err(|error| match error.kind() {
            ErrorKind::Truncated if release::is_1_7() => Fault::NOZIP,
            ErrorKind::Truncated => Fault::TRUNCATED_ZIP,
            _ => explain(error, source.upgrade().as_deref()),
        })?;
        let (last_time, is_closed) = Default::default();
        Ok(Rc::new(Self { archive, last_time, source, is_closed }))
    }

    pub fn explain(&self, error: Error) -> Fault {
        explain(error, self.source.upgrade().as_deref())
    }
}

/// Behind an I/O error of the core is the error that the source reported.
fn explain(error: Error, source: Option<&Source>) -> Fault {
    let reported = source.filter(|_| error.kind() == ErrorKind::Io);
    reported.map_or_else(|| error.into(), |source| source.error().get())
}

/// Leaves a fault with the source, where [`explain`] finds it.
fn to_io<T>(source: &Source, result: Outcome<T>) -> io::Result<T> {
    result.map_err(|fault| {
        source.error().set(fault);
        io::ErrorKind::Other.into()
    })
}

struct Input {
    /// Weak, so that the caller's source is freed with its `zip_t` even if files are still open.
    source: Weak<Source>,
    size: u64,
}

// SAFETY: this crate makes no call that has the core start a thread, and libzip lets one thread at
// a time use an archive with its files and sources.
unsafe impl Send for Input {}
// SAFETY: as for `Send`.
unsafe impl Sync for Input {}

impl zipwright::Source for Input {
    fn size(&self) -> io::Result<u64> {
        Ok(self.size)
    }

    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        let source = self.source.upgrade().ok_or(io::ErrorKind::NotConnected)?;
        to_io(&source, source.seek(SeekTo::start(offset)).and_then(|()| source.read(buffer)))
    }
}

/// A source that is open for writing.
pub struct SourceSink<'a> {
    source: &'a Source,
    len: Cell<u64>,
}

impl<'a> SourceSink<'a> {
    pub fn new(source: &'a Source) -> Self {
        Self { source, len: Cell::new(0) }
    }

    /// The bytes so far, without those that the writer still holds.
    pub fn len(&self) -> u64 {
        self.len.get()
    }

    pub fn explain(&self, error: Error) -> Fault {
        explain(error, Some(self.source))
    }

    fn write_all(&self, data: &[u8]) -> Outcome {
        // The protocol has no partial writes: libzip takes one for an interruption.
        Fault::WRITE.because(libc::EINTR).when(self.source.write(data)? < data.len())
    }
}

impl Sink for &SourceSink<'_> {
    fn append(&mut self, data: &[u8]) -> io::Result<()> {
        self.len.update(|len| len + data.len() as u64);
        to_io(self.source, self.write_all(data))
    }

    fn access(&self) -> SinkAccess {
        SinkAccess::Overwrite
    }

    fn overwrite(&mut self, offset: u64, data: &[u8]) -> io::Result<()> {
        let seek = |offset| self.source.seek_write(SeekTo::start(offset));
        let result = seek(offset).and_then(|()| self.write_all(data));
        to_io(self.source, result.and_then(|()| seek(self.len())))
    }
}
