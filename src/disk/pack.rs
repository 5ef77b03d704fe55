//! Adding files and folders to an archive.

use super::pack_list::{List, entry_name};
use super::pack_walk::Walk;
use crate::{Result, Sink, Writer};
use std::path::{Path, PathBuf};

/// How files and folders are added.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PackOptions {
    /// Add what a folder holds, at every depth. On by default.
    pub recursive: bool,
    /// Add what a symbolic link points to, instead of the link. A loop is an error.
    pub follow_links: bool,
    /// Record the numbers of each file's owner and group.
    pub owners: bool,
}

impl Default for PackOptions {
    fn default() -> Self {
        Self { recursive: true, follow_links: false, owners: false }
    }
}

/// What adding files and folders came to.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Packed {
    /// The entries added.
    pub entries: u64,
    /// Their size before compression.
    pub bytes: u64,
    /// Sockets, named pipes and devices that were found in folders, and left out.
    pub skipped: Vec<PathBuf>,
}

impl<S: Sink> Writer<S> {
    /// Adds a file, a link or a folder under `name`. With an empty name, a folder's contents go
    /// at the top of the archive.
    ///
    /// Folders are read in the order of their names' bytes. The archive itself is left out.
    pub fn add_path(
        &mut self,
        path: impl AsRef<Path>,
        name: impl AsRef<[u8]>,
        options: &PackOptions,
    ) -> Result<Packed> {
        self.pack([(path, name)], options)
    }

    /// Adds each path under its own name, less any leading `/` and everything up to a last `..`.
    /// A file that is named twice is added once.
    pub fn add_paths(
        &mut self,
        paths: impl IntoIterator<Item: AsRef<Path>>,
        options: &PackOptions,
    ) -> Result<Packed> {
        let named = paths.into_iter().map(|path| {
            let name = entry_name(path.as_ref());
            (path, name)
        });
        self.pack(named, options)
    }

    /// Lists everything first, so that a bad name or a missing path is refused before any writing.
    fn pack(
        &mut self,
        roots: impl IntoIterator<Item = (impl AsRef<Path>, impl AsRef<[u8]>)>,
        options: &PackOptions,
    ) -> Result<Packed> {
        let (list, packed) = self.list(roots, options)?;
        self.add_inputs(&list)?;
        Ok(packed)
    }

    pub(crate) fn list(
        &mut self,
        roots: impl IntoIterator<Item = (impl AsRef<Path>, impl AsRef<[u8]>)>,
        options: &PackOptions,
    ) -> Result<(List, Packed)> {
        self.check_idle()?;
        let mut list = List::new(options);
        let mut walk = Walk::new(self, &mut list, options);
        for (path, name) in roots {
            walk.add_root(path.as_ref(), name.as_ref())?;
        }
        let packed = walk.finish();
        Ok((list, packed))
    }
}
