//! `zip_source_t`: the state and the checks that all kinds of source share.

mod adapters;
mod backend;
mod buffer;
mod callback;
mod entry;
mod file;
mod staged_file;
mod stream;
mod window;

pub use adapters::{Origin, SourceSink};
pub use backend::{Command, Commands};
pub use callback::{Function, LayerFunction};
pub use entry::{Form, stat_of};
pub use stream::Stream;

use crate::boundary::Handle;
use crate::error::{ErrorRecord, Fault, Outcome};
use crate::records::{Attributes, SeekTo, Stat};
use crate::release;
use backend::{Backend, Writing};
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// C holds one of these as the raw form of an [`Rc`].
pub struct Source {
    error: ErrorRecord,
    pub supports: Commands,
    // A layer is freed before what lies under it.
    backend: RefCell<Box<dyn Backend>>,
    lower: Option<Rc<Source>>,
    open_count: Cell<u32>,
    reading: Cell<Reading>,
    bytes_read: Cell<u64>,
    writing: Cell<WriteState>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reading {
    Going,
    Ended,
    Failed(Fault),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum WriteState {
    Idle,
    Open,
    CommitFailed,
    Removed,
}

impl Handle for Source {
    fn error(&self) -> &ErrorRecord {
        &self.error
    }
}

impl Source {
    fn new(
        backend: impl Backend + 'static,
        supports: Commands,
        lower: Option<Rc<Self>>,
    ) -> Rc<Self> {
        Rc::new(Self {
            error: ErrorRecord::default(),
            supports,
            backend: RefCell::new(Box::new(backend)),
            lower,
            open_count: Cell::new(0),
            reading: Cell::new(Reading::Going),
            bytes_read: Cell::new(0),
            writing: Cell::new(WriteState::Idle),
        })
    }

    /// Gives a command to the backend, whatever the state is, and keeps its error.
    fn call<T>(
        &self,
        command: Command,
        run: impl FnOnce(&mut dyn Backend) -> Outcome<T>,
    ) -> Outcome<T> {
        let call = || {
            Fault::OPNOTSUPP.when(!self.supports.has(command))?;
            run(&mut **self.backend.try_borrow_mut()?)
        };
        call().inspect_err(|&fault| self.error.set(fault))
    }

    fn call_writing<T>(
        &self,
        command: Command,
        run: impl FnOnce(&mut dyn Writing) -> Outcome<T>,
    ) -> Outcome<T> {
        self.call(command, |backend| run(backend.writing()?))
    }

    fn is_open(&self) -> bool {
        self.open_count.get() > 0
    }

    pub fn can_reopen(&self) -> bool {
        self.supports.has(Command::SUPPORTS_REOPEN) || self.supports.has(Command::SEEK)
    }

    pub fn is_removed(&self) -> bool {
        self.writing.get() == WriteState::Removed
    }

    pub fn open(&self) -> Outcome {
        Fault::DELETED.when(self.is_removed())?;
        if self.is_open() {
            Fault::INUSE.when(!self.supports.has(Command::SEEK))?;
        } else {
            self.lower.as_deref().map_or(Ok(()), Self::open)?;
            self.call(Command::OPEN, |backend| backend.open()).inspect_err(|_| {
                let _ = self.close_lower();
            })?;
        }
        self.reading.set(Reading::Going);
        self.bytes_read.set(0);
        self.error.set(Fault::OK);
        self.open_count.update(|count| count + 1);
        Ok(())
    }

    pub fn close(&self) -> Outcome {
        Fault::INVAL.when(!self.is_open())?;
        self.open_count.update(|count| count - 1);
        if self.is_open() {
            return Ok(());
        }
        // libzip only notes a failure here.
        let _ = self.call(Command::CLOSE, |backend| backend.close());
        self.close_lower()
    }

    pub fn close_if_open(&self) -> Outcome {
        if self.is_open() { self.close() } else { Ok(()) }
    }

    fn close_lower(&self) -> Outcome {
        self.lower.as_deref().map_or(Ok(()), Self::close)
    }

    /// Fills `out`, unless the data ends or fails. A failure after some bytes waits for the next read.
    pub fn read(&self, out: &mut [u8]) -> Outcome<usize> {
        Fault::INVAL.when(!self.is_open())?;
        let mut done = 0;
        while self.reading.get() == Reading::Going && done < out.len() {
            match self.call(Command::READ, |backend| backend.read(&mut out[done..])) {
                Ok(0) => self.reading.set(Reading::Ended),
                Ok(count) => done += count,
                Err(fault) => self.reading.set(Reading::Failed(fault)),
            }
        }
        self.bytes_read.update(|before| before + done as u64);
        match self.reading.get() {
            Reading::Failed(fault) if done == 0 => Err(fault),
            _ => Ok(done),
        }
    }

    pub fn seek(&self, to: SeekTo) -> Outcome {
        Fault::INVAL.when(!self.is_open() || !to.has_valid_whence())?;
        self.call(Command::SEEK, |backend| backend.seek(to))?;
        if self.reading.get() == Reading::Ended {
            self.reading.set(Reading::Going);
        }
        Ok(())
    }

    pub fn tell(&self) -> Outcome<u64> {
        Fault::INVAL.when(!self.is_open())?;
        let can_tell = self.supports.has(Command::TELL) || self.supports.has(Command::SEEK);
        if !can_tell && !release::is_1_7() {
            return Ok(self.bytes_read.get());
        }
        self.call(Command::TELL, |backend| backend.tell())
    }

    pub fn stat(&self) -> Outcome<Stat> {
        let mut stat = self.lower.as_deref().map_or(Ok(Stat::EMPTY), Self::stat)?;
        self.call(Command::STAT, |backend| backend.stat(&mut stat))?;
        Ok(stat)
    }

    pub fn attributes(&self) -> Outcome<Attributes> {
        let own = match self.supports.has(Command::GET_FILE_ATTRIBUTES) {
            true => self.call(Command::GET_FILE_ATTRIBUTES, |backend| backend.attributes())?,
            false => Attributes::EMPTY,
        };
        self.lower.as_deref().map_or(Ok(own), |lower| Ok(own.over(lower.attributes()?)))
    }

    pub fn accepts_empty(&self) -> bool {
        if !self.supports.has(Command::ACCEPT_EMPTY) {
            return self.lower.as_deref().is_none_or(Self::accepts_empty);
        }
        self.call(Command::ACCEPT_EMPTY, |backend| backend.accepts_empty()).unwrap_or(true)
    }

    pub fn begin_write(&self, kept: Option<u64>) -> Outcome {
        Fault::INVAL.when(self.writing.get() == WriteState::Open)?;
        let command = kept.map_or(Command::BEGIN_WRITE, |_| Command::BEGIN_WRITE_CLONING);
        self.call_writing(command, |writing| writing.begin(kept))?;
        self.writing.set(WriteState::Open);
        Ok(())
    }

    fn check_writing(&self) -> Outcome {
        Fault::INVAL.when(self.writing.get() != WriteState::Open)
    }

    pub fn write(&self, data: &[u8]) -> Outcome<usize> {
        self.check_writing()?;
        self.call_writing(Command::WRITE, |writing| writing.write(data))
    }

    pub fn seek_write(&self, to: SeekTo) -> Outcome {
        self.check_writing()?;
        Fault::INVAL.when(!to.has_valid_whence())?;
        self.call_writing(Command::SEEK_WRITE, |writing| writing.seek_write(to))
    }

    pub fn tell_write(&self) -> Outcome<u64> {
        self.check_writing()?;
        self.call_writing(Command::TELL_WRITE, |writing| writing.tell_write())
    }

    pub fn commit_write(&self) -> Outcome {
        self.check_writing()?;
        Fault::INUSE.when(self.open_count.get() > 1)?;
        self.close_if_open()?;
        let result = self.call_writing(Command::COMMIT_WRITE, |writing| writing.commit());
        self.writing.set(result.map_or(WriteState::CommitFailed, |()| WriteState::Idle));
        result
    }

    pub fn roll_back_write(&self) {
        if matches!(self.writing.get(), WriteState::Open | WriteState::CommitFailed) {
            let _ = self.call_writing(Command::ROLLBACK_WRITE, |writing| writing.roll_back());
            self.writing.set(WriteState::Idle);
        }
    }

    pub fn remove(&self) -> Outcome {
        if self.is_removed() {
            return Ok(());
        }
        self.close_if_open()?;
        self.roll_back_write();
        self.call_writing(Command::REMOVE, |writing| writing.remove())?;
        self.writing.set(WriteState::Removed);
        Ok(())
    }
}

impl Drop for Source {
    fn drop(&mut self) {
        if self.is_open() {
            self.open_count.set(1);
            let _ = self.close();
        }
        self.roll_back_write();
    }
}
