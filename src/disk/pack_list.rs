//! The files that a call will add, kept compactly: there may be millions.

use super::PackOptions;
use crate::format::attributes::mode;
use crate::write::Inputs;
use crate::{Error, ErrorKind, NewEntry, Result, Timestamp};
use rustix::fs::{Mode, OFlags};
use rustix::io::Errno;
use std::ffi::OsStr;
use std::fs::{self, File, Metadata};
use std::io::{self, Read};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::os::unix::fs::MetadataExt;
use std::path::{Component, Path, PathBuf};

pub(crate) struct List {
    options: PackOptions,
    /// Each path that the caller gave, and the length of its name with the slash after it.
    roots: Vec<(PathBuf, usize)>,
    /// All the entry names, end to end.
    names: Vec<u8>,
    items: Vec<Item>,
}

struct Item {
    name_end: usize,
    size: u64,
    modified: i64,
    root: u32,
    mode: u32,
    owner: (u32, u32),
}

/// The size of the entry for a file, a link or a folder.
pub(super) fn entry_size(metadata: &Metadata) -> u64 {
    if metadata.is_dir() { 0 } else { metadata.len() }
}

impl List {
    pub fn new(options: &PackOptions) -> Self {
        Self { options: options.clone(), roots: Vec::new(), names: Vec::new(), items: Vec::new() }
    }

    /// Says that the next items are `path` itself, called `name`, and what lies under it.
    pub fn push_root(&mut self, path: &Path, name: &[u8]) {
        self.roots.push((path.to_owned(), name.len()));
    }

    /// Makes the list outlast a change of the working directory.
    pub fn anchor(&mut self) -> io::Result<()> {
        for (path, _) in self.roots.iter_mut().filter(|root| root.0.is_relative()) {
            *path = std::env::current_dir()?.join(&path);
        }
        Ok(())
    }

    pub fn push(&mut self, name: &[u8], size: u64, metadata: &Metadata) {
        self.names.extend_from_slice(name);
        self.items.push(Item {
            name_end: self.names.len(),
            size,
            modified: metadata.mtime(),
            root: self.roots.len() as u32 - 1,
            mode: metadata.mode(),
            owner: (metadata.uid(), metadata.gid()),
        });
    }

    pub fn name(&self, index: usize) -> &[u8] {
        let start = index.checked_sub(1).map_or(0, |before| self.items[before].name_end);
        &self.names[start..self.items[index].name_end]
    }

    pub fn path(&self, index: usize) -> PathBuf {
        let (root, name_len) = &self.roots[self.items[index].root as usize];
        match &self.name(index)[*name_len..] {
            [] => root.clone(),
            rest => root.join(OsStr::from_bytes(rest)),
        }
    }

    fn open_file(&self, path: &Path) -> io::Result<File> {
        // The file may have been swapped since it was listed. A link must not bring in some
        // other file, and a named pipe must not hang the call.
        let mut flags = OFlags::RDONLY | OFlags::CLOEXEC | OFlags::NONBLOCK | OFlags::NOCTTY;
        flags.set(OFlags::NOFOLLOW, !self.options.follow_links);
        Ok(rustix::fs::open(path, flags, Mode::empty())?.into())
    }
}

impl Inputs for List {
    fn count(&self) -> usize {
        self.items.len()
    }

    fn size(&self, index: usize) -> u64 {
        self.items[index].size
    }

    fn entry(&self, index: usize) -> NewEntry {
        let item = &self.items[index];
        let modified = Timestamp::from_seconds(item.modified);
        let entry = NewEntry::new(self.name(index)).mode(item.mode).modified(modified);
        if self.options.owners { entry.owner(item.owner.0, item.owner.1) } else { entry }
    }

    fn open(&self, index: usize) -> Result<Box<dyn Read + '_>> {
        let path = self.path(index);
        let opened: io::Result<Box<dyn Read>> = match self.items[index].mode & mode::TYPE {
            mode::DIRECTORY => Ok(Box::new(io::empty())),
            mode::LINK => fs::read_link(&path)
                .map(|target| Box::new(io::Cursor::new(target.into_os_string().into_vec())) as _),
            _ => self.open_file(&path).map(|file| Box::new(file) as _),
        };
        opened.map_err(|error| listed_failure(&path, error))
    }
}

/// The failure to reach a file that was there a moment ago.
pub(super) fn listed_failure(path: &Path, error: io::Error) -> Error {
    if error.kind() == io::ErrorKind::NotFound || Errno::from_io_error(&error) == Some(Errno::LOOP)
    {
        let cause = format!("{} vanished while it was being added", path.display());
        return Error::new(ErrorKind::SourceChanged, cause);
    }
    read_failure(path, error)
}

pub(super) fn read_failure(path: &Path, error: io::Error) -> Error {
    Error::io(format_args!("cannot read {}", path.display()), error)
}

/// The safe name for a path: what follows its root and its last `..`.
pub(crate) fn entry_name(path: &Path) -> Vec<u8> {
    let mut parts = Vec::new();
    for component in path.components() {
        match component {
            Component::Normal(part) => parts.push(part.as_bytes()),
            Component::CurDir => {}
            _ => parts.clear(),
        }
    }
    parts.join(&b'/')
}
