//! Extracting one entry at a time, with the library's confinement.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use zipwright::{Destination, Error, ErrorKind, ExtractOptions, Item, Result};

use crate::{interrupt, terminal};

/// The folder that entries go to. The caller decides about overwriting.
pub struct Folder {
    path: PathBuf,
    destination: Destination,
}

impl Folder {
    /// Opens or creates `path`. An empty one is the current folder.
    pub fn open(path: &Path, options: &ExtractOptions<'_>) -> Result<Self> {
        let destination = Destination::open(Path::new(".").join(path), options)?;
        interrupt::catch();
        Ok(Self { path: path.to_owned(), destination })
    }

    /// The path of `name` as the user would type it.
    pub fn path_of(&self, name: &str) -> String {
        self.path.join(name).to_string_lossy().into_owned()
    }

    /// What has the place of `name` now.
    pub fn existing(&self, name: &str) -> Option<fs::Metadata> {
        self.path.join(name.trim_matches('/')).symlink_metadata().ok()
    }

    /// Creates `item`. Ctrl-C cancels that, and leaves no part of it.
    pub fn place(&mut self, item: &Item, data: impl Read) -> Result<()> {
        self.destination.place(item, Interruptible(data)).map(drop)
    }

    /// Settles the directories, and tells of attributes that could not be set.
    pub fn finish(self) {
        self.destination.finish().iter().for_each(terminal::warning);
    }
}

/// Fails once a signal has asked the command to stop.
pub fn check_interrupt() -> Result<()> {
    if interrupt::requested() {
        Err(Error::new(ErrorKind::Cancelled, "interrupted"))
    } else {
        Ok(())
    }
}

pub struct Interruptible<R>(pub R);

impl<R: Read> Read for Interruptible<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        check_interrupt()?;
        self.0.read(buffer)
    }
}
