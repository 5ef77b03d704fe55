//! A file as a source. It is read with `pread`: a map would kill the host if the file shrank.

use super::Source;
use std::fs::File;
use std::io::{self, Seek, SeekFrom};
use std::os::unix::fs::FileExt;

impl Source for File {
    fn size(&self) -> io::Result<u64> {
        let status = self.metadata()?;
        if status.is_file() {
            return Ok(status.len());
        }
        if status.is_dir() {
            return Err(rustix::io::Errno::ISDIR.into());
        }
        // Only seeking tells the size of a disk. On a pipe it fails, as reading by ranges would.
        let mut file = self;
        let position = file.stream_position()?;
        let size = file.seek(SeekFrom::End(0))?;
        file.seek(SeekFrom::Start(position))?;
        Ok(size)
    }

    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        FileExt::read_at(self, buffer, offset)
    }
}
