//! Holds an entry's compressed data back until its header can be written.
//!
//! That is the only way to do without a descriptor where the sink cannot seek, or where the
//! cipher starts with part of the CRC.

use crate::{Error, Result, crypto};
use std::fs::{self, File};
use std::io::{self, Read, Seek, Write};
use std::os::unix::fs::OpenOptionsExt;

/// More than this goes to a file.
const MEMORY_MOST: usize = 8 << 20;
const PIECE_LEN: usize = 256 << 10;

#[derive(Default)]
pub(super) struct Spool {
    /// The earlier part of the data.
    file: Option<File>,
    memory: Vec<u8>,
}

impl Spool {
    pub fn push(&mut self, data: &[u8]) -> Result<()> {
        self.memory.extend_from_slice(data);
        if self.memory.len() > MEMORY_MOST {
            let file = self.file.take().map_or_else(nameless_file, Ok).map_err(failure)?;
            self.file.insert(file).write_all(&self.memory).map_err(failure)?;
            self.memory.clear();
        }
        Ok(())
    }

    /// Gives all the data to `take`, piece by piece.
    pub fn drain(self, mut take: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
        if let Some(mut file) = self.file {
            file.rewind().map_err(failure)?;
            let mut piece = Vec::with_capacity(PIECE_LEN);
            while (&file).take(PIECE_LEN as u64).read_to_end(&mut piece).map_err(failure)? > 0 {
                take(&piece)?;
                piece.clear();
            }
        }
        self.memory.chunks(PIECE_LEN).try_for_each(take)
    }
}

fn nameless_file() -> io::Result<File> {
    let path = std::env::temp_dir().join(temporary_name()?);
    let file = File::options().read(true).write(true).create_new(true).mode(0o600).open(&path)?;
    fs::remove_file(path).map(|()| file)
}

/// A hidden name that nothing else has.
pub(crate) fn temporary_name() -> Result<String> {
    let mut random = [0; 8];
    crypto::random(&mut random)?;
    Ok(format!(".zipwright-{:016x}.tmp", u64::from_le_bytes(random)))
}

fn failure(error: io::Error) -> Error {
    let folder = std::env::temp_dir();
    Error::io(format_args!("cannot hold an entry back in {}", folder.display()), error)
}
