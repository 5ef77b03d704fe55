//! Opening directories below the folder one part at a time, never through a link.
//!
//! Everything is then created relative to such a handle, so no other thread or process can
//! redirect it by swapping a part of the path.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use rustix::fs::{AtFlags, FileType, Mode, OFlags};
use rustix::io::Errno;

use super::attributes::to_mode;
use crate::error::{Error, ErrorKind, Result};

/// Handles that a walker keeps open. Few, as each thread has a walker and hosts limit descriptors.
const KEPT_HANDLES: usize = 6;

/// `O_PATH` is cheaper, and needs no permission to list the directory.
#[cfg(any(target_os = "linux", target_os = "android"))]
const SEARCH: OFlags = OFlags::PATH;
#[cfg(not(any(target_os = "linux", target_os = "android")))]
const SEARCH: OFlags = OFlags::RDONLY;

/// The folder that is extracted into, shared by all threads.
pub(super) struct Root {
    handle: OwnedFd,
    /// Keyed hashes of the paths of the directories that this extraction made. The paths
    /// themselves would take memory quadratic in their depth.
    made: Mutex<HashSet<u64>>,
    hasher: RandomState,
}

impl Root {
    /// Opens `folder`, creating it if need be. The caller chose this path, so its links are followed.
    pub fn open(folder: &Path) -> Result<Arc<Self>> {
        let folder = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
        let flags = SEARCH | OFlags::DIRECTORY | OFlags::CLOEXEC;
        let handle = std::fs::create_dir_all(folder)
            .and_then(|()| Ok(rustix::fs::open(folder, flags, Mode::empty())?))
            .map_err(|error| Error::io(format!("cannot use the folder {folder:?}"), error))?;
        Ok(Arc::new(Self { handle, made: Mutex::default(), hasher: RandomState::new() }))
    }

    /// Whether this extraction made the directory `path`.
    pub fn made(&self, path: &str) -> bool {
        let hash = self.hasher.hash_one(path);
        self.made.lock().unwrap_or_else(PoisonError::into_inner).contains(&hash)
    }

    fn record(&self, path: &str) {
        let hash = self.hasher.hash_one(path);
        self.made.lock().unwrap_or_else(PoisonError::into_inner).insert(hash);
    }
}

/// One thread's way to directories. It keeps those on the last path open, so that an entry beside
/// the previous one costs no system call.
pub(super) struct Walker {
    root: Arc<Root>,
    path: String,
    /// Handles to ancestors of `path`, outermost first, each with the length of its own path.
    handles: Vec<(usize, OwnedFd)>,
}

impl Walker {
    pub fn new(root: Arc<Root>) -> Self {
        Self { root, path: String::new(), handles: Vec::new() }
    }

    pub fn root(&self) -> &Arc<Root> {
        &self.root
    }

    /// The directory `path`, or `None` if a part of it is missing.
    pub fn find(&mut self, path: &str) -> Result<Option<BorrowedFd<'_>>> {
        Ok(self.descend(path, None)?.then(|| self.innermost()))
    }

    /// The directory `path`, made with `mode` if it is missing. So are its parents, with the usual mode.
    pub fn make(&mut self, path: &str, mode: u32) -> Result<BorrowedFd<'_>> {
        self.descend(path, Some(mode))?;
        Ok(self.innermost())
    }

    fn innermost(&self) -> BorrowedFd<'_> {
        self.handles.last().map_or(&self.root.handle, |(_, handle)| handle).as_fd()
    }

    fn descend(&mut self, path: &str, make: Option<u32>) -> Result<bool> {
        let mut reached = self.back_up_to(path);
        while reached < path.len() {
            let start = if reached == 0 { 0 } else { reached + 1 };
            reached = path[start..].find('/').map_or(path.len(), |length| start + length);
            let make = make.map(|mode| if reached == path.len() { mode } else { 0o777 });
            let Some(handle) = self.step(&path[..reached], &path[start..reached], make)? else {
                return Ok(false);
            };
            if self.handles.len() == KEPT_HANDLES {
                self.handles.remove(0);
            }
            self.handles.push((reached, handle));
        }
        Ok(true)
    }

    /// Closes the handles that are not on the way to `path`, and says how much of it is open.
    fn back_up_to(&mut self, path: &str) -> usize {
        let leads_there = |ancestor: &str| {
            path.strip_prefix(ancestor).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
        };
        while self.handles.pop_if(|(end, _)| !leads_there(&self.path[..*end])).is_some() {}
        path.clone_into(&mut self.path);
        self.handles.last().map_or(0, |(end, _)| *end)
    }

    /// Opens `name`, the last part of `path`, in the innermost directory.
    fn step(&self, path: &str, name: &str, make: Option<u32>) -> Result<Option<OwnedFd>> {
        let parent = self.innermost();
        let mut opened = open_directory(parent, name.as_bytes());
        if matches!(opened, Err(Errno::NOENT)) {
            let Some(mode) = make else { return Ok(None) };
            match rustix::fs::mkdirat(parent, name, to_mode(mode)) {
                Ok(()) => self.root.record(path),
                // Another thread was quicker.
                Err(Errno::EXIST) => {}
                Err(errno) => return Err(failed(&format!("create the directory {path:?}"), errno)),
            }
            opened = open_directory(parent, name.as_bytes());
        }
        opened.map(Some).map_err(|errno| blocked(parent, path, name, errno))
    }
}

/// Opens the directory `name` in `parent`, unless it is a link.
pub(super) fn open_directory(parent: BorrowedFd<'_>, name: &[u8]) -> rustix::io::Result<OwnedFd> {
    let flags = SEARCH | OFlags::DIRECTORY | OFlags::NOFOLLOW | OFlags::CLOEXEC;
    rustix::fs::openat(parent, name, flags, Mode::empty())
}

/// The error for a system call that could not `action`.
pub(super) fn failed(action: &str, errno: Errno) -> Error {
    Error::io(format!("cannot {action}"), errno)
}

fn blocked(parent: BorrowedFd<'_>, path: &str, name: &str, errno: Errno) -> Error {
    match rustix::fs::statat(parent, name, AtFlags::SYMLINK_NOFOLLOW) {
        Ok(status) if FileType::from_raw_mode(status.st_mode) == FileType::Symlink => Error::new(
            ErrorKind::UnsafePath,
            format!("{path:?} is a symbolic link, and nothing is written through one"),
        ),
        _ => failed(&format!("enter the directory {path:?}"), errno),
    }
}
