//! A caller's `read` callback as a `Read`.

use super::boundary::{Context, callback_count};
use crate::{Error, Result};
use std::ffi::c_void;
use std::io::{self, Read};
use std::sync::Arc;

type ReadFn = unsafe extern "C" fn(*mut c_void, *mut c_void, usize) -> i64;

/// Clones share the context, which is released after the last of them.
#[derive(Clone)]
pub(super) struct CallerInput {
    context: Arc<Context>,
    read: ReadFn,
}

impl CallerInput {
    /// Safety: `read` may be called with `context`, and behaves as the header says.
    pub(super) unsafe fn new(context: Context, read: Option<ReadFn>) -> Result<Self> {
        let read = read.ok_or_else(|| Error::invalid("the input has no read"))?;
        Ok(Self { context: Arc::new(context), read })
    }

    pub(super) fn context(&self) -> *mut c_void {
        self.context.pointer()
    }
}

impl Read for CallerInput {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (to, len) = (buffer.as_mut_ptr().cast(), buffer.len());
        // SAFETY: by the contract of `new`, and `to` has room for `len` bytes.
        callback_count(unsafe { (self.read)(self.context(), to, len) }, len)
    }
}
