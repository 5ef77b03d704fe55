//! An open file as the destination of an archive.

use crate::{Error, Result, Sink, SinkAccess};
use rustix::fs::{OFlags, fcntl_getfl};
use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};
use std::os::unix::fs::{FileExt, MetadataExt};

/// A sink over an open file, pipe or socket. The archive starts at the file's present position.
///
/// It seeks only in a regular file that is not in append mode, and replaces nothing atomically.
#[derive(Debug)]
pub struct FileSink {
    pub(super) file: File,
    start: u64,
    access: SinkAccess,
    identity: (u64, u64),
}

impl FileSink {
    /// A sink that writes to `file`.
    pub fn new(mut file: File) -> Result<Self> {
        let failure = |error: io::Error| Error::io("cannot examine the output", error);
        let metadata = file.metadata().map_err(failure)?;
        let flags = fcntl_getfl(&file).map_err(|errno| failure(errno.into()))?;
        let (mut start, mut access) = (0, SinkAccess::Append);
        if metadata.is_file() && !flags.contains(OFlags::APPEND) {
            start = file.stream_position().map_err(failure)?;
            // Whatever lies beyond the start is not ours to cut off.
            access =
                if start < metadata.len() { SinkAccess::Overwrite } else { SinkAccess::Truncate };
        }
        Ok(Self { file, start, access, identity: (metadata.dev(), metadata.ino()) })
    }

    /// Gives the file back.
    pub fn into_file(self) -> File {
        self.file
    }
}

impl Sink for FileSink {
    fn append(&mut self, data: &[u8]) -> io::Result<()> {
        self.file.write_all(data)
    }

    fn access(&self) -> SinkAccess {
        self.access
    }

    fn overwrite(&mut self, offset: u64, data: &[u8]) -> io::Result<()> {
        self.file.write_all_at(data, self.start + offset)
    }

    fn truncate(&mut self, len: u64) -> io::Result<()> {
        self.file.set_len(self.start + len)?;
        self.file.seek(SeekFrom::Start(self.start + len)).map(drop)
    }

    fn is_file(&self, device: u64, inode: u64) -> bool {
        self.identity == (device, inode)
    }
}
