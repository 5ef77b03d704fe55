//! The progress and cancel callbacks of `zip_close`.

use super::Zip;
use crate::error::{Fault, Outcome};
use std::cell::Cell;
use std::ffi::{c_int, c_void};

/// The caller's function and its state, which is released when it is replaced or done with.
pub struct Hook<F> {
    pub function: F,
    pub state: *mut c_void,
    pub release: Option<unsafe extern "C" fn(*mut c_void)>,
}

impl<F> Drop for Hook<F> {
    fn drop(&mut self) {
        if let Some(release) = self.release {
            // SAFETY: the caller registered the two together.
            unsafe { release(self.state) };
        }
    }
}

#[derive(Clone, Copy)]
pub enum ProgressFunction {
    WithState(unsafe extern "C" fn(*const Zip, f64, *mut c_void)),
    Bare(unsafe extern "C" fn(f64)),
}

#[derive(Default)]
pub struct Observers {
    pub progress: Option<Hook<ProgressFunction>>,
    /// The least step that is reported.
    pub precision: f64,
    pub cancel: Option<Hook<unsafe extern "C" fn(*const Zip, *mut c_void) -> c_int>>,
}

/// Each entry counts for the same, whatever its size.
pub struct Progress<'a> {
    zip: &'a Zip,
    observers: &'a Observers,
    entries: usize,
    entry: Cell<usize>,
    reported: Cell<f64>,
}

impl<'a> Progress<'a> {
    pub fn start(zip: &'a Zip, observers: &'a Observers, entries: usize) -> Outcome<Self> {
        let progress =
            Self { zip, observers, entries, entry: Cell::new(0), reported: Cell::new(0.0) };
        progress.report(0.0);
        progress.check_cancelled().map(|()| progress)
    }

    pub fn begin_entry(&self, entry: usize) -> Outcome {
        self.entry.set(entry);
        self.update(0.0)
    }

    /// `share` is how much of the present entry is done.
    pub fn update(&self, share: f64) -> Outcome {
        let done = (self.entry.get() as f64 + share.clamp(0.0, 1.0)) / self.entries as f64;
        if done - self.reported.get() > self.observers.precision {
            self.report(done);
        }
        self.check_cancelled()
    }

    pub fn finish(&self) {
        if self.reported.get() < 1.0 {
            self.report(1.0);
        }
    }

    fn report(&self, done: f64) {
        self.reported.set(done);
        let Some(hook) = &self.observers.progress else { return };
        // SAFETY: the caller registered the function for this archive and state.
        unsafe {
            match hook.function {
                ProgressFunction::WithState(function) => function(self.zip, done, hook.state),
                ProgressFunction::Bare(function) => function(done),
            }
        }
    }

    fn check_cancelled(&self) -> Outcome {
        let Some(hook) = &self.observers.cancel else { return Ok(()) };
        // SAFETY: the caller registered the function for this archive and state.
        Fault::CANCELLED.when(unsafe { (hook.function)(self.zip, hook.state) } != 0)
    }
}
