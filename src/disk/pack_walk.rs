//! Walks folders in sorted order, and lists what is to be added.

use super::pack_list::{List, entry_size, listed_failure, read_failure};
use super::{PackOptions, Packed};
use crate::format::path_set::PathSet;
use crate::write::Inputs;
use crate::write::name::{duplicate, without_slash};
use crate::{Error, ErrorKind, Progress, Result, Sink, Writer};
use hashbrown::HashTable;
use rustix::io::Errno;
use std::ffi::OsString;
use std::fs::{self, Metadata};
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

/// The callback runs once for this many files, so that a long walk can be cancelled.
const REPORT_EVERY: u64 = 1024;

pub(super) struct Walk<'a, S> {
    writer: &'a mut Writer<S>,
    list: &'a mut List,
    options: &'a PackOptions,
    packed: Packed,
    /// The items of earlier roots, by name. One root cannot repeat a name by itself.
    earlier: HashTable<usize>,
    hasher: RandomState,
    /// All the items, which the writer does not know until they are written.
    paths: PathSet,
    /// The folders that are being walked, outermost first.
    folders: Vec<Folder>,
}

struct Folder {
    path: PathBuf,
    name: Vec<u8>,
    identity: (u64, u64),
    /// What is still to be visited, the next one last.
    children: Vec<(OsString, Box<Metadata>)>,
}

fn identity(metadata: &Metadata) -> (u64, u64) {
    (metadata.dev(), metadata.ino())
}

fn is_special(metadata: &Metadata) -> bool {
    !(metadata.is_file() || metadata.is_dir() || metadata.is_symlink())
}

impl<'a, S: Sink> Walk<'a, S> {
    pub fn new(writer: &'a mut Writer<S>, list: &'a mut List, options: &'a PackOptions) -> Self {
        let (packed, earlier, hasher, folders) = Default::default();
        let paths = writer.new_path_set();
        Self { writer, list, options, packed, earlier, hasher, paths, folders }
    }

    pub fn finish(self) -> Packed {
        self.packed
    }

    pub fn add_root(&mut self, path: &Path, name: &[u8]) -> Result<()> {
        let metadata = self.examine(path).map_err(|error| read_failure(path, error))?;
        if is_special(&metadata) {
            let cause = format!("{} is not a file, a folder or a link", path.display());
            return Err(Error::new(ErrorKind::Unsupported, cause));
        }
        let mut name = name.to_vec();
        if metadata.is_dir() && !name.is_empty() && !name.ends_with(b"/") {
            name.push(b'/');
        }
        self.index_earlier();
        self.list.push_root(path, &name);
        self.visit(path.to_owned(), name, &metadata)?;
        while let Some(folder) = self.folders.last_mut() {
            let Some((child, metadata)) = folder.children.pop() else {
                self.folders.pop();
                continue;
            };
            let slash: &[u8] = if metadata.is_dir() { b"/" } else { b"" };
            let name = [&folder.name, child.as_bytes(), slash].concat();
            let path = folder.path.join(child);
            self.visit(path, name, &metadata)?;
        }
        Ok(())
    }

    fn examine(&self, path: &Path) -> io::Result<Metadata> {
        if self.options.follow_links { fs::metadata(path) } else { fs::symlink_metadata(path) }
    }

    fn visit(&mut self, path: PathBuf, name: Vec<u8>, metadata: &Metadata) -> Result<()> {
        if self.writer.sink().is_file(metadata.dev(), metadata.ino()) {
            return Ok(());
        }
        if is_special(metadata) {
            self.packed.skipped.push(path);
            return Ok(());
        }
        let is_top = name.is_empty() && metadata.is_dir();
        let mut children = Vec::new();
        if metadata.is_dir() && self.options.recursive {
            if self.folders.iter().any(|folder| folder.identity == identity(metadata)) {
                let action = format_args!("{} leads back to a folder above it", path.display());
                return Err(Error::io(action, Errno::LOOP));
            }
            children = self.children(&path)?;
        }
        // Where folders have no entries, an empty one would be lost, so the writer must refuse it.
        let is_implied = !children.is_empty() && !self.writer.records_folders();
        if !is_top && !is_implied && !self.is_listed(&name, metadata)? {
            self.push(&path, &name, metadata)?;
        }
        if !children.is_empty() {
            self.folders.push(Folder { path, name, identity: identity(metadata), children });
        }
        Ok(())
    }

    fn push(&mut self, path: &Path, name: &[u8], metadata: &Metadata) -> Result<()> {
        let mut size = entry_size(metadata);
        if metadata.is_symlink() {
            // Not every file system gives a link the length of its target as its size.
            let target = fs::read_link(path).map_err(|error| listed_failure(path, error))?;
            size = target.as_os_str().len() as u64;
        }
        self.writer.admit(name, size)?;
        let stored = self.writer.check_path(name, &self.paths)?;
        self.paths.insert(&stored);
        self.list.push(name, size, metadata);
        self.packed.entries += 1;
        self.packed.bytes = self.packed.bytes.saturating_add(size);
        if self.packed.entries.is_multiple_of(REPORT_EVERY) {
            let (entries_total, bytes_total) = (self.packed.entries, self.packed.bytes);
            self.writer
                .report(Progress { entries_total, bytes_total, ..Progress::default() }, name)?;
        }
        Ok(())
    }

    fn children(&self, path: &Path) -> Result<Vec<(OsString, Box<Metadata>)>> {
        let mut children = Vec::new();
        for child in fs::read_dir(path).map_err(|error| listed_failure(path, error))? {
            let child = child.map_err(|error| read_failure(path, error))?;
            // This asks relative to the open folder, which is faster than by the whole path.
            let mut metadata = child.metadata().map_err(|e| listed_failure(&child.path(), e))?;
            if metadata.is_symlink() && self.options.follow_links {
                metadata =
                    fs::metadata(child.path()).map_err(|e| read_failure(&child.path(), e))?;
            }
            children.push((child.file_name(), Box::new(metadata)));
        }
        children.sort_unstable_by(|a, b| b.0.cmp(&a.0));
        Ok(children)
    }

    fn index_earlier(&mut self) {
        let hash = |&index: &usize| self.hasher.hash_one(without_slash(self.list.name(index)));
        for index in self.earlier.len()..self.list.count() {
            self.earlier.insert_unique(hash(&index), index, hash);
        }
    }

    /// Whether an earlier root brought this very file, or a folder to merge with, under this name.
    fn is_listed(&self, name: &[u8], metadata: &Metadata) -> Result<bool> {
        let key = without_slash(name);
        let is_named = |&index: &usize| without_slash(self.list.name(index)) == key;
        let Some(&index) = self.earlier.find(self.hasher.hash_one(key), is_named) else {
            return Ok(false);
        };
        let is_same = self.examine(&self.list.path(index)).is_ok_and(|other| {
            identity(&other) == identity(metadata) || (other.is_dir() && metadata.is_dir())
        });
        if is_same || !self.writer.checks_names() { Ok(is_same) } else { Err(duplicate(name)) }
    }
}
