//! Positioned reads: where an archive's bytes come from.

mod file;
pub(crate) mod journal;
mod patched;
pub(crate) mod siblings;
mod storage;
pub(crate) mod volumes;
mod window;

pub(crate) use patched::Patched;
pub(crate) use storage::Storage;
pub(crate) use window::Window;

use std::io;
use std::sync::Arc;

/// The bytes of an archive, read by ranges. Several threads may read at once.
pub trait Source: Send + Sync + 'static {
    /// The length in bytes. It is asked once, on opening.
    fn size(&self) -> io::Result<u64>;

    /// Reads into the front of `buffer` from `offset`, and gives the count. A short count is
    /// fine; 0 means that there is nothing at `offset`.
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize>;
}

/// Copies what `bytes` has at `offset`.
pub(crate) fn copy_at(bytes: &[u8], buffer: &mut [u8], offset: u64) -> usize {
    let rest = usize::try_from(offset).ok().and_then(|at| bytes.get(at..)).unwrap_or_default();
    let count = rest.len().min(buffer.len());
    buffer[..count].copy_from_slice(&rest[..count]);
    count
}

macro_rules! memory_source {
    ($($owner:ty),*) => {$(
        impl Source for $owner {
            fn size(&self) -> io::Result<u64> {
                Ok(self.len() as u64)
            }

            fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
                Ok(copy_at(self, buffer, offset))
            }
        }
    )*};
}

memory_source!(Vec<u8>, &'static [u8], Arc<[u8]>);

macro_rules! pointer_source {
    ($($pointer:ident),*) => {$(
        impl<S: Source + ?Sized> Source for $pointer<S> {
            fn size(&self) -> io::Result<u64> {
                (**self).size()
            }

            fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
                (**self).read_at(buffer, offset)
            }
        }
    )*};
}

pointer_source!(Box, Arc);
