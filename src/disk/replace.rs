//! A file that takes the place of a path in one step, once it is complete.

use super::FileSink;
use crate::write::temporary_name;
use crate::{Error, Result, Sink, SinkAccess, WriteOptions, Writer};
use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, openat, renameat, unlinkat};
use rustix::io::Errno;
use std::ffi::OsString;
use std::fs::{self, File, Metadata, Permissions};
use std::io;
use std::os::fd::{AsRawFd, OwnedFd};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// Linux follows no more links than this in one path.
const MOST_LINKS: usize = 40;

/// A sink that replaces a path atomically when it is committed. If it is dropped before that,
/// the path is as it was and no other file remains.
///
/// The new file gets the old one's mode, and its owner where that is allowed. A symbolic link is
/// followed. A pipe or a device cannot be replaced, so it is written to directly.
#[derive(Debug)]
pub struct Replacement {
    sink: FileSink,
    /// `None` for a pipe or a device, and after the commit.
    swap: Option<Swap>,
    old: Option<Metadata>,
    durable: bool,
    model: Option<(Metadata, SystemTime)>,
}

#[derive(Debug)]
struct Swap {
    /// Held open, so that a change of the working directory does no harm.
    folder: OwnedFd,
    name: OsString,
    temporary: String,
    /// Whether the new file has its temporary name yet.
    named: bool,
}

impl Writer<Replacement> {
    /// Starts an archive that takes the place of `path` when it is finished.
    pub fn create(path: impl AsRef<Path>, options: WriteOptions) -> Result<Self> {
        Self::new(Replacement::new(path)?, options)
    }
}

impl Replacement {
    /// Prepares to replace `path`, which need not exist.
    pub fn new(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::open(path).map_err(|e| Error::io(format_args!("cannot create {}", path.display()), e))
    }

    /// Whether the commit waits until the file and its name are on the disk. By default it does
    /// only where it replaces a file, which a power cut could otherwise destroy.
    #[must_use]
    pub fn durable(mut self, durable: bool) -> Self {
        self.durable = durable;
        self
    }

    /// Gives the new file the owner and the nine permission bits of another file, and this
    /// modification time, as far as the system allows.
    #[must_use]
    pub fn like(mut self, model: &Metadata, modified: SystemTime) -> Self {
        if self.swap.is_some() {
            let _ = self.sink.file.set_permissions(Permissions::from_mode(0o600));
            self.model = Some((model.clone(), modified));
        }
        self
    }

    fn open(path: &Path) -> io::Result<Self> {
        let old = match fs::metadata(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            found => Some(found?),
        };
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            let sink = FileSink::new(File::options().write(true).open(path)?)?;
            return Ok(Self { sink, swap: None, old: None, durable: false, model: None });
        }
        let mut swap = Swap::new(&follow_links(path)?)?;
        // The new contents are never open to more people than the old were.
        let file = swap.create(if old.is_some() { 0o600 } else { 0o666 })?;
        let sink = FileSink::new(file)?;
        Ok(Self { sink, swap: Some(swap), durable: old.is_some(), old, model: None })
    }
}

impl Sink for Replacement {
    fn append(&mut self, data: &[u8]) -> io::Result<()> {
        self.sink.append(data)
    }

    fn access(&self) -> SinkAccess {
        self.sink.access()
    }

    fn overwrite(&mut self, offset: u64, data: &[u8]) -> io::Result<()> {
        self.sink.overwrite(offset, data)
    }

    fn truncate(&mut self, len: u64) -> io::Result<()> {
        self.sink.truncate(len)
    }

    fn commit(&mut self) -> io::Result<()> {
        let Some(mut swap) = self.swap.take() else { return Ok(()) };
        let file = &self.sink.file;
        if let Some((model, modified)) = &self.model {
            let _ = file.set_modified(*modified);
            inherit(file, model);
            let _ = file.set_permissions(Permissions::from_mode(model.mode() & 0o777));
        } else if let Some(old) = &self.old {
            inherit(file, old);
        }
        if self.durable {
            file.sync_all()?;
        }
        swap.rename(file)?;
        if self.durable {
            // The archive is in place, so a folder that cannot be synced is no failure.
            let flags = OFlags::RDONLY | OFlags::CLOEXEC;
            let _ = openat(&swap.folder, ".", flags, Mode::empty()).and_then(rustix::fs::fsync);
        }
        Ok(())
    }

    fn is_file(&self, device: u64, inode: u64) -> bool {
        let is_old = |old: &Metadata| (old.dev(), old.ino()) == (device, inode);
        self.sink.is_file(device, inode) || self.old.as_ref().is_some_and(is_old)
    }
}

/// Copies the owner and the mode. Only root can give a file away, and FAT has neither.
pub(super) fn inherit(file: &File, old: &Metadata) {
    let _ = fchown(file, Some(old.uid()), Some(old.gid()))
        .or_else(|_| fchown(file, None, Some(old.gid())));
    let _ = file.set_permissions(old.permissions());
}

/// The path that `path` finally names, whether or not a file is there.
pub(super) fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..=MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path.pop();
        path.push(target);
    }
    Err(Errno::LOOP.into())
}

impl Swap {
    fn new(path: &Path) -> io::Result<Self> {
        let bytes = path.as_os_str().as_bytes();
        let name = path.file_name().filter(|name| bytes.ends_with(name.as_bytes()));
        let name = name.ok_or(if bytes.is_empty() { Errno::NOENT } else { Errno::ISDIR })?;
        let folder = path.parent().filter(|folder| *folder != Path::new(""));
        let flags = LOOK_ONLY | OFlags::DIRECTORY | OFlags::CLOEXEC;
        Ok(Self {
            folder: openat(CWD, folder.unwrap_or(Path::new(".")), flags, Mode::empty())?,
            name: name.to_owned(),
            temporary: temporary_name()?,
            named: false,
        })
    }

    fn create(&mut self, mode: u16) -> io::Result<File> {
        let (flags, mode) = (OFlags::RDWR | OFlags::CLOEXEC, Mode::from_raw_mode(mode.into()));
        // A file with no name disappears even if the process is killed. It is named through /proc.
        #[cfg(target_os = "linux")]
        if let Ok(file) = openat(&self.folder, ".", flags | OFlags::TMPFILE, mode).map(File::from)
            && fs::exists(proc_path(&file)).unwrap_or(false)
        {
            return Ok(file);
        }
        let flags = flags | OFlags::CREATE | OFlags::EXCL;
        let file = openat(&self.folder, &self.temporary, flags, mode)?;
        self.named = true;
        Ok(file.into())
    }

    fn rename(&mut self, file: &File) -> io::Result<()> {
        if !self.named {
            linkat(CWD, proc_path(file), &self.folder, &self.temporary, AtFlags::SYMLINK_FOLLOW)?;
            self.named = true;
        }
        renameat(&self.folder, &self.temporary, &self.folder, &self.name)?;
        self.named = false;
        Ok(())
    }
}

impl Drop for Swap {
    fn drop(&mut self) {
        if self.named {
            let _ = unlinkat(&self.folder, &self.temporary, AtFlags::empty());
        }
    }
}

/// Opens a folder that may be writable and not readable.
#[cfg(target_os = "linux")]
const LOOK_ONLY: OFlags = OFlags::PATH;
#[cfg(not(target_os = "linux"))]
const LOOK_ONLY: OFlags = OFlags::RDONLY;

fn proc_path(file: &File) -> String {
    format!("/proc/self/fd/{}", file.as_raw_fd())
}
