//! Where an archive's bytes go.

use std::io::{self, Write};

/// What a [`Sink`] can do to bytes that it has already taken. Each level includes the earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum SinkAccess {
    /// Nothing, as in a pipe. Large entries are followed by a data descriptor.
    Append,
    /// [`Sink::overwrite`] works, so a local header can be completed after its data.
    Overwrite,
    /// [`Sink::truncate`] works too, so a large entry that grew can be written again as Store.
    Truncate,
}

/// The destination of a [`Writer`](super::Writer).
///
/// Offsets count from the first byte that the writer appended. The writer buffers its output,
/// and calls the sink only on the thread that called the writer.
pub trait Sink {
    /// Adds all of `data` at the end.
    fn append(&mut self, data: &[u8]) -> io::Result<()>;

    /// Which of the other calls work. The writer asks once.
    fn access(&self) -> SinkAccess {
        SinkAccess::Append
    }

    /// Replaces bytes that were appended earlier. The next `append` still goes at the end.
    fn overwrite(&mut self, _offset: u64, _data: &[u8]) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    /// Keeps the first `len` bytes only. The next `append` follows them.
    fn truncate(&mut self, _len: u64) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    /// For a split archive, the most bytes in one volume: at least 1,024. The writer asks once.
    ///
    /// Offsets then run on through the volumes. An `overwrite` lies within one of them, and a
    /// `truncate` drops those that start beyond the new end.
    fn volume_size(&self) -> Option<u64> {
        None
    }

    /// Ends a volume, which may be short of its size. The next `append` starts another.
    fn next_volume(&mut self) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    /// Called once, after the last byte of a complete archive.
    fn commit(&mut self) -> io::Result<()> {
        Ok(())
    }

    /// Whether this sink writes to, or will replace, the file with these numbers. Such a file is
    /// left out when a folder is added.
    fn is_file(&self, _device: u64, _inode: u64) -> bool {
        false
    }
}

/// An archive in memory. The vector must start empty.
impl Sink for Vec<u8> {
    fn append(&mut self, data: &[u8]) -> io::Result<()> {
        self.try_reserve(data.len())?;
        self.extend_from_slice(data);
        Ok(())
    }

    fn access(&self) -> SinkAccess {
        if self.is_empty() { SinkAccess::Truncate } else { SinkAccess::Append }
    }

    fn overwrite(&mut self, offset: u64, data: &[u8]) -> io::Result<()> {
        let start = usize::try_from(offset).ok();
        let place = start.and_then(|start| self.get_mut(start..)?.get_mut(..data.len()));
        place.ok_or(io::ErrorKind::InvalidInput)?.copy_from_slice(data);
        Ok(())
    }

    fn truncate(&mut self, len: u64) -> io::Result<()> {
        Vec::truncate(self, usize::try_from(len).unwrap_or(usize::MAX));
        Ok(())
    }
}

impl<S: Sink + ?Sized> Sink for Box<S> {
    fn append(&mut self, data: &[u8]) -> io::Result<()> {
        (**self).append(data)
    }

    fn access(&self) -> SinkAccess {
        (**self).access()
    }

    fn overwrite(&mut self, offset: u64, data: &[u8]) -> io::Result<()> {
        (**self).overwrite(offset, data)
    }

    fn truncate(&mut self, len: u64) -> io::Result<()> {
        (**self).truncate(len)
    }

    fn volume_size(&self) -> Option<u64> {
        (**self).volume_size()
    }

    fn next_volume(&mut self) -> io::Result<()> {
        (**self).next_volume()
    }

    fn commit(&mut self) -> io::Result<()> {
        (**self).commit()
    }

    fn is_file(&self, device: u64, inode: u64) -> bool {
        (**self).is_file(device, inode)
    }
}

/// A sink over any [`Write`], which never seeks.
#[derive(Debug)]
pub struct StreamSink<W>(pub W);

impl<W: Write> Sink for StreamSink<W> {
    fn append(&mut self, data: &[u8]) -> io::Result<()> {
        self.0.write_all(data)
    }

    fn commit(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
