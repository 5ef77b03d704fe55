//! C's streams.

use std::ffi::c_int;
use std::fs::{File, Metadata};
use std::io;
use std::mem::ManuallyDrop;
use std::os::fd::{AsRawFd, FromRawFd, OwnedFd};
use std::ptr::NonNull;

/// An open `FILE *`. It is read through stdio, which may hold some of its bytes already.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Stream(NonNull<libc::FILE>);

impl Stream {
    /// A stream over a copy of `descriptor`.
    pub fn duplicate(descriptor: c_int) -> io::Result<Self> {
        // SAFETY: a bad descriptor only makes the call fail.
        let copy = unsafe { libc::fcntl(descriptor, libc::F_DUPFD_CLOEXEC, 0) };
        if copy < 0 {
            return Err(io::Error::last_os_error());
        }
        // SAFETY: the copy is open and ours alone.
        let copy = unsafe { OwnedFd::from_raw_fd(copy) };
        // SAFETY: the descriptor is open, and the mode is a terminated string.
        let stream = NonNull::new(unsafe { libc::fdopen(copy.as_raw_fd(), c"rb".as_ptr()) });
        let stream = stream.ok_or_else(io::Error::last_os_error)?;
        std::mem::forget(copy);
        Ok(Self(stream))
    }

    pub fn metadata(self) -> io::Result<Metadata> {
        // SAFETY: the stream is open.
        let descriptor = unsafe { libc::fileno(self.0.as_ptr()) };
        if descriptor < 0 {
            return Err(io::Error::from_raw_os_error(libc::EBADF));
        }
        // SAFETY: the stream keeps the descriptor open, and this never closes it.
        ManuallyDrop::new(unsafe { File::from_raw_fd(descriptor) }).metadata()
    }

    pub fn close(self) {
        // SAFETY: the stream is open, and its owner does not use it again.
        unsafe { libc::fclose(self.0.as_ptr()) };
    }

    pub fn read(self, out: &mut [u8]) -> io::Result<usize> {
        let stream = self.0.as_ptr();
        // SAFETY: the stream is open, and `out` has room for the count.
        let count = unsafe { libc::fread(out.as_mut_ptr().cast(), 1, out.len(), stream) };
        // SAFETY: the stream is open.
        let failed = count == 0 && unsafe { libc::ferror(stream) } != 0;
        if failed { Err(io::Error::last_os_error()) } else { Ok(count) }
    }

    pub fn seek(self, offset: u64) -> io::Result<()> {
        // SAFETY: the stream is open.
        let result = unsafe { libc::fseeko(self.0.as_ptr(), offset as _, libc::SEEK_SET) };
        if result < 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
    }
}
