//! Where a forward reader's contents wait until the directory says what they are.

use std::collections::HashMap;
use std::fs::File;
use std::io::Write;
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::os::unix::fs::FileExt;

use rustix::fs::{self, AtFlags, OFlags};

use super::attributes::to_mode;
use super::staging::temporary_name;
use super::walk::{failed, open_directory};
use crate::error::{Error, Result};
use crate::read::bulk::CHUNK;
use crate::read::forward::Pieces;

/// A private directory in the folder, which is removed on drop.
pub(super) struct Holding {
    folder: OwnedFd,
    name: String,
    directory: OwnedFd,
    /// The small entries, end to end. Copying one out costs less than a file of its own would.
    spool: Option<File>,
    spool_len: u64,
    places: HashMap<usize, Place>,
    buffer: Vec<u8>,
}

#[derive(Clone, Copy)]
enum Place {
    Spooled {
        start: u64,
        len: u64,
    },
    /// In a file named by the entry's number.
    Apart,
}

/// One entry's contents.
pub(super) struct Held<'a> {
    holding: &'a Holding,
    name: String,
    apart: Option<File>,
    next: u64,
    end: u64,
}

fn cannot_write(error: std::io::Error) -> Error {
    Error::io("cannot write the file", error)
}

impl Holding {
    pub fn create(folder: BorrowedFd<'_>) -> Result<Self> {
        let fault = |errno| failed("create a temporary directory", errno);
        let (name, folder) = (temporary_name()?, open_directory(folder, b".").map_err(fault)?);
        fs::mkdirat(&folder, &name, to_mode(0o700)).map_err(fault)?;
        let directory = open_directory(folder.as_fd(), name.as_bytes()).map_err(fault)?;
        let (places, buffer) = (HashMap::new(), vec![0; CHUNK]);
        Ok(Self { folder, name, directory, spool: None, spool_len: 0, places, buffer })
    }

    /// With every permission, so that its mode shows the umask.
    fn new_file(&self, name: &str) -> Result<File> {
        let flags = OFlags::RDWR | OFlags::CREATE | OFlags::EXCL | OFlags::CLOEXEC;
        let opened = fs::openat(&self.directory, name, flags, to_mode(0o777));
        opened.map(File::from).map_err(|errno| failed("create the file", errno))
    }

    fn remove(&self, name: &str) {
        let _ = fs::unlinkat(&self.directory, name, AtFlags::empty());
    }

    /// Keeps the contents of entry `number`, unless they fail.
    pub fn store(&mut self, number: usize, read: &mut Pieces<'_>) -> Result<()> {
        let mut filled = 0;
        while filled < CHUNK {
            match read(&mut self.buffer[filled..])? {
                0 => return self.store_small(number, filled),
                count => filled += count,
            }
        }
        let mut file = self.new_file(&number.to_string())?;
        let mut copy = || -> Result<()> {
            while filled > 0 {
                file.write_all(&self.buffer[..filled]).map_err(cannot_write)?;
                filled = read(&mut self.buffer)?;
            }
            Ok(())
        };
        copy().inspect_err(|_| self.remove(&number.to_string()))?;
        self.places.insert(number, Place::Apart);
        Ok(())
    }

    fn store_small(&mut self, number: usize, len: usize) -> Result<()> {
        let spool = match &self.spool {
            Some(spool) => spool,
            None => {
                let spool = self.new_file("spool")?;
                self.remove("spool");
                self.spool.insert(spool)
            }
        };
        spool.write_all_at(&self.buffer[..len], self.spool_len).map_err(cannot_write)?;
        self.places.insert(number, Place::Spooled { start: self.spool_len, len: len as u64 });
        self.spool_len += len as u64;
        Ok(())
    }

    pub fn open(&self, number: usize) -> Result<Held<'_>> {
        let mut held =
            Held { holding: self, name: number.to_string(), apart: None, next: 0, end: 0 };
        match self.places.get(&number) {
            Some(&Place::Spooled { start, len }) => (held.next, held.end) = (start, start + len),
            Some(Place::Apart) => {
                let flags = OFlags::RDONLY | OFlags::NOFOLLOW | OFlags::CLOEXEC;
                let opened = fs::openat(&self.directory, &held.name, flags, to_mode(0));
                let file = opened.map_err(|errno| failed("open the temporary file", errno))?;
                (held.apart, held.end) = (Some(file.into()), u64::MAX);
            }
            None => return Err(Error::corrupt("its data did not pass")),
        }
        Ok(held)
    }
}

impl Drop for Holding {
    fn drop(&mut self) {
        let apart = self.places.iter().filter(|(_, place)| matches!(place, Place::Apart));
        apart.for_each(|(number, _)| self.remove(&number.to_string()));
        let _ = fs::unlinkat(&self.folder, &self.name, AtFlags::REMOVEDIR);
    }
}

impl Held<'_> {
    pub fn read(&mut self, buffer: &mut [u8]) -> Result<usize> {
        let wanted = (self.end - self.next).min(buffer.len() as u64) as usize;
        let file = self.apart.as_ref().or(self.holding.spool.as_ref());
        let Some(file) = file.filter(|_| wanted > 0) else { return Ok(0) };
        let count = file.read_at(&mut buffer[..wanted], self.next);
        let count = count.map_err(|error| Error::io("cannot read the temporary file", error))?;
        self.next += count as u64;
        Ok(count)
    }

    /// The file that holds just these contents, if they have one.
    pub fn file(&self) -> Option<Finished<'_>> {
        let (file, directory) = (self.apart.as_ref()?.as_fd(), self.holding.directory.as_fd());
        Some(Finished { file, directory, name: &self.name })
    }
}

/// A checked file that can be linked into its place. It was created with every permission.
pub(super) struct Finished<'a> {
    pub file: BorrowedFd<'a>,
    pub directory: BorrowedFd<'a>,
    pub name: &'a str,
}
