//! A source that is the caller's function, alone or as a layer over another source.

use super::backend::{Backend, Writing};
use super::{Command, Commands, Source};
use crate::boundary::{self, Handle};
use crate::error::{Fault, Outcome};
use crate::records::{Attributes, SeekTo, Stat};
use std::ffi::c_void;
use std::ptr;
use std::rc::Rc;

/// `zip_source_callback`.
pub type Function = unsafe extern "C" fn(*mut c_void, *mut c_void, u64, Command) -> i64;
/// `zip_source_layered_callback`.
pub type LayerFunction =
    unsafe extern "C" fn(*const Source, *mut c_void, *mut c_void, u64, Command) -> i64;

enum Target {
    Plain(Function),
    Layer(LayerFunction, *const Source),
}

struct Callback {
    target: Target,
    state: *mut c_void,
    supports: Commands,
}

impl Source {
    /// # Safety
    /// `function` must follow the source protocol when it is given `state`.
    pub unsafe fn function(function: Function, state: *mut c_void) -> Rc<Self> {
        let mut callback = Callback::new(Target::Plain(function), state);
        let answer = callback.send(Command::SUPPORTS, ptr::null_mut(), 0);
        let supports = if answer < 0 { Commands::READABLE } else { Commands(answer) };
        callback.supports = supports;
        Self::new(callback, supports, None)
    }

    /// # Safety
    /// As for [`function`](Self::function).
    pub unsafe fn layer(
        lower: Rc<Self>,
        function: LayerFunction,
        state: *mut c_void,
    ) -> Outcome<Rc<Self>> {
        let mut callback = Callback::new(Target::Layer(function, Rc::as_ptr(&lower)), state);
        let answer = callback.ask_with(Command::SUPPORTS, &mut { lower.supports.0 })?;
        let supports = Commands(answer as i64).read_only();
        callback.supports = supports;
        Ok(Self::new(callback, supports, Some(lower)))
    }

    /// Answers a command that the layer over this source leaves alone.
    ///
    /// # Safety
    /// `data` and `len` must be what the layer was given with `command`.
    pub unsafe fn answer_for_layer(
        &self,
        command: Command,
        data: *mut c_void,
        len: u64,
    ) -> Outcome<i64> {
        match command {
            // These reach every layer anyway.
            Command::OPEN | Command::CLOSE | Command::FREE => Ok(0),
            Command::GET_FILE_ATTRIBUTES | Command::SUPPORTS_REOPEN => Ok(0),
            Command::STAT => Ok(size_of::<Stat>() as i64),
            Command::SUPPORTS => Ok(self.supports.0),
            Command::ACCEPT_EMPTY => Ok(self.accepts_empty().into()),
            Command::TELL => Ok(self.tell()? as i64),
            // SAFETY: the caller's promise.
            Command::READ => Ok(self.read(unsafe { boundary::buffer(data, len) }?)? as i64),
            // SAFETY: the caller's promise.
            Command::SEEK => self.seek(unsafe { SeekTo::read_from(data, len) }?).map(|()| 0),
            // SAFETY: the caller's promise.
            Command::ERROR => unsafe { self.error().get().write_to(data, len) },
            _ => Err(Fault::OPNOTSUPP),
        }
    }
}

impl Callback {
    fn new(target: Target, state: *mut c_void) -> Self {
        Self { target, state, supports: Commands(0) }
    }

    fn send(&self, command: Command, data: *mut c_void, len: u64) -> i64 {
        // SAFETY: whoever made the source vouched for the function and its state. `data` has what
        // the command needs, and a layer's lower source outlives it.
        unsafe {
            match self.target {
                Target::Plain(function) => function(self.state, data, len, command),
                Target::Layer(function, lower) => function(lower, self.state, data, len, command),
            }
        }
    }

    fn exchange(&self, command: Command, data: *mut c_void, len: u64) -> Outcome<u64> {
        self.send(command, data, len).try_into().map_err(|_| {
            let mut fault = Fault::OK;
            let len = size_of::<Fault>() as u64;
            let is_told = self.send(Command::ERROR, (&raw mut fault).cast(), len) >= 0;
            if is_told { fault } else { Fault::INTERNAL }
        })
    }

    fn ask(&self, command: Command) -> Outcome<u64> {
        self.exchange(command, ptr::null_mut(), 0)
    }

    fn ask_with<T>(&self, command: Command, argument: &mut T) -> Outcome<u64> {
        self.exchange(command, ptr::from_mut(argument).cast(), size_of::<T>() as u64)
    }

    fn transfer(&self, command: Command, data: *mut u8, len: usize) -> Outcome<usize> {
        let count = self.exchange(command, data.cast(), len as u64)?;
        Fault::INTERNAL.when(count > len as u64).map(|()| count as usize)
    }
}

impl Backend for Callback {
    fn open(&mut self) -> Outcome {
        self.ask(Command::OPEN).map(drop)
    }

    fn read(&mut self, out: &mut [u8]) -> Outcome<usize> {
        self.transfer(Command::READ, out.as_mut_ptr(), out.len())
    }

    fn close(&mut self) -> Outcome {
        self.ask(Command::CLOSE).map(drop)
    }

    fn stat(&mut self, stat: &mut Stat) -> Outcome {
        self.ask_with(Command::STAT, stat).map(drop)
    }

    fn attributes(&mut self) -> Outcome<Attributes> {
        let mut attributes = Attributes::EMPTY;
        self.ask_with(Command::GET_FILE_ATTRIBUTES, &mut attributes).map(|_| attributes)
    }

    fn seek(&mut self, mut to: SeekTo) -> Outcome {
        self.ask_with(Command::SEEK, &mut to).map(drop)
    }

    fn tell(&mut self) -> Outcome<u64> {
        self.ask(Command::TELL)
    }

    fn accepts_empty(&mut self) -> Outcome<bool> {
        Ok(self.ask(Command::ACCEPT_EMPTY)? != 0)
    }

    fn writing(&mut self) -> Outcome<&mut dyn Writing> {
        Ok(self)
    }
}

impl Writing for Callback {
    fn begin(&mut self, kept: Option<u64>) -> Outcome {
        let command = kept.map_or(Command::BEGIN_WRITE, |_| Command::BEGIN_WRITE_CLONING);
        self.exchange(command, ptr::null_mut(), kept.unwrap_or(0)).map(drop)
    }

    fn write(&mut self, data: &[u8]) -> Outcome<usize> {
        self.transfer(Command::WRITE, data.as_ptr().cast_mut(), data.len())
    }

    fn seek_write(&mut self, mut to: SeekTo) -> Outcome {
        self.ask_with(Command::SEEK_WRITE, &mut to).map(drop)
    }

    fn tell_write(&mut self) -> Outcome<u64> {
        self.ask(Command::TELL_WRITE)
    }

    fn commit(&mut self) -> Outcome {
        self.ask(Command::COMMIT_WRITE).map(drop)
    }

    fn roll_back(&mut self) -> Outcome {
        self.ask(Command::ROLLBACK_WRITE).map(drop)
    }

    fn remove(&mut self) -> Outcome {
        self.ask(Command::REMOVE).map(drop)
    }
}

impl Drop for Callback {
    fn drop(&mut self) {
        if self.supports.has(Command::FREE) {
            self.send(Command::FREE, ptr::null_mut(), 0);
        }
    }
}
