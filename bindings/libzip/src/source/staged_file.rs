//! Writing to a file source. The new file takes the old one's place at the commit.

use super::backend::Writing;
use crate::error::{Fault, Outcome};
use crate::records::SeekTo;
use std::fs::{self, File, Metadata};
use std::io::Read;
use std::path::{Path, PathBuf};
use zipwright::{Replacement, Sink};

pub struct StagedFile {
    path: PathBuf,
    new: Option<Box<Replacement>>,
    len: u64,
    position: u64,
    is_freshly_committed: bool,
}

impl StagedFile {
    pub fn new(path: &Path) -> Self {
        Self { path: path.into(), new: None, len: 0, position: 0, is_freshly_committed: false }
    }

    /// The new file's metadata, once after each commit.
    pub fn take_committed(&mut self) -> Option<Metadata> {
        std::mem::take(&mut self.is_freshly_committed).then(|| fs::metadata(&self.path).ok())?
    }

    fn copy_old(&mut self, len: u64) -> Outcome {
        let old = File::open(&self.path).map_err(|error| Fault::OPEN.after(&error))?;
        let (mut old, mut buffer) = (old.take(len), vec![0; 64 << 10]);
        while self.len < len {
            let count = old.read(&mut buffer).map_err(|error| Fault::READ.after(&error))?;
            Fault::INVAL.when(count == 0)?;
            self.write(&buffer[..count])?;
        }
        Ok(())
    }
}

impl Writing for StagedFile {
    fn begin(&mut self, kept: Option<u64>) -> Outcome {
        let new = Replacement::new(&self.path)
            .map_err(|error| Fault::TMPOPEN.because(error.os_error().unwrap_or(libc::EIO)))?;
        (self.new, self.len, self.position) = (Some(Box::new(new)), 0, 0);
        kept.map_or(Ok(()), |len| self.copy_old(len)).inspect_err(|_| self.new = None)
    }

    fn write(&mut self, data: &[u8]) -> Outcome<usize> {
        let new = self.new.as_mut().ok_or(Fault::INVAL)?;
        let result = match self.position == self.len {
            true => new.append(data),
            false => {
                let inside = (self.len - self.position).min(data.len() as u64);
                let (inside, beyond) = data.split_at(inside as usize);
                new.overwrite(self.position, inside).and_then(|()| new.append(beyond))
            }
        };
        result.map_err(|error| Fault::WRITE.after(&error))?;
        self.position += data.len() as u64;
        self.len = self.len.max(self.position);
        Ok(data.len())
    }

    fn seek_write(&mut self, to: SeekTo) -> Outcome {
        let position = to.resolve(self.position, self.len);
        self.position = position.or(Err(Fault::SEEK.because(libc::EINVAL)))?;
        Ok(())
    }

    fn tell_write(&mut self) -> Outcome<u64> {
        Ok(self.position)
    }

    fn commit(&mut self) -> Outcome {
        let mut new = self.new.take().ok_or(Fault::INVAL)?;
        new.commit().map_err(|error| Fault::RENAME.after(&error))?;
        self.is_freshly_committed = true;
        Ok(())
    }

    fn roll_back(&mut self) -> Outcome {
        self.new = None;
        Ok(())
    }

    fn remove(&mut self) -> Outcome {
        fs::remove_file(&self.path).map_err(|error| Fault::REMOVE.after(&error))
    }
}
