//! The file that is being edited, and making sure that no one else's edit is lost.

use super::in_place;
use crate::{Archive, Error, ErrorKind, OpenOptions, Result, Sink};
use std::fs::{self, File, Metadata};
use std::io;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

pub(super) struct Origin {
    /// Absolute and free of links.
    pub path: PathBuf,
    /// The file as it was when the archive was read.
    status: Metadata,
}

fn identity(status: &Metadata) -> (u64, u64) {
    (status.dev(), status.ino())
}

/// Opens the file for writing, once no other editor is at work on it. Closing it ends the lock.
pub(super) fn lock(path: &Path) -> Result<(PathBuf, File)> {
    let attempt = || -> io::Result<_> {
        let real = fs::canonicalize(path)?;
        loop {
            let file = File::options().read(true).write(true).open(&real)?;
            if !file.metadata()?.is_file() {
                return Err(io::Error::other("it is not a regular file"));
            }
            // Some file systems have no locks. The check before a commit is then all there is.
            if file.lock().is_err_and(|error| error.kind() == io::ErrorKind::Interrupted) {
                return Err(io::ErrorKind::Interrupted.into());
            }
            // Whoever held the lock may have put a new file in this one's place.
            if identity(&file.metadata()?) == identity(&fs::metadata(&real)?) {
                return Ok((real, file));
            }
        }
    };
    attempt().map_err(|error| Error::io(format_args!("cannot edit {}", path.display()), error))
}

impl Origin {
    pub fn open(path: &Path, reading: &OpenOptions) -> Result<(Self, Archive)> {
        let (path, file) = lock(path)?;
        in_place::recover(&path, &file)?;
        let status = file.metadata()?;
        let archive = reading.open(&path).map_err(|error| match error.kind() {
            // No password would help.
            ErrorKind::PasswordNeeded | ErrorKind::IdentityNeeded => {
                let cause = "the archive cannot be edited: its directory is encrypted";
                Error::new(ErrorKind::Unsupported, cause)
            }
            _ => error,
        })?;
        Ok((Self { path, status }, archive))
    }

    /// When the archive was last written, in seconds.
    pub fn written(&self) -> i64 {
        self.status.mtime()
    }

    /// Locks the file for a commit, unless it has changed since it was read.
    pub fn claim(&self) -> Result<File> {
        let (_, file) = lock(&self.path)?;
        let stamp = |status: &Metadata| (identity(status), status.len(), status.modified().ok());
        if stamp(&file.metadata()?) != stamp(&self.status) {
            let cause = format!("{} has changed since it was opened", self.path.display());
            return Err(Error::new(ErrorKind::SourceChanged, cause));
        }
        Ok(file)
    }
}

/// A sink that is never written to. It knows the archive's file, so that a walk leaves that out.
pub(super) struct Rehearsal(Option<(u64, u64)>);

impl Rehearsal {
    pub fn of(origin: Option<&Origin>) -> Self {
        Self(origin.map(|origin| identity(&origin.status)))
    }
}

impl Sink for Rehearsal {
    fn append(&mut self, _: &[u8]) -> io::Result<()> {
        Ok(())
    }

    fn is_file(&self, device: u64, inode: u64) -> bool {
        self.0 == Some((device, inode))
    }
}
