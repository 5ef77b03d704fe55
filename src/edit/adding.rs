//! Adding and replacing entries: from memory, from files, and from other archives.

use super::Editor;
use super::item::{Data, Item};
use super::origin::Origin;
use crate::disk::entry_name;
use crate::write::name::blame;
use crate::write::{Buffer, Inputs};
use crate::{Entry, EntryChanges, Error, ErrorKind, NewEntry, PackOptions, Result};
use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// What adding does about names that the archive has, and names that it lacks.
///
/// An entry that is replaced keeps its index, and its comment unless the new one has its own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum AddMode {
    /// Adds new names, and refuses the call if the archive has one already.
    #[default]
    New,
    /// Adds new names, and replaces the others.
    Replace,
    /// Adds new names, and replaces files that are older, or as old and different.
    Update,
    /// Only replaces the entries that `Update` would.
    Freshen,
}

/// What an editor made of the things that it was given to add.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Added {
    /// The entries with new names.
    pub added: u64,
    /// The entries that took the place of others.
    pub replaced: u64,
    /// What the [`AddMode`] left out.
    pub ignored: u64,
    /// Sockets, named pipes and devices that were found in folders, and left out.
    pub skipped: Vec<PathBuf>,
}

impl Editor {
    /// Adds an entry with `data`, which is kept in memory until the commit. A name that ends in
    /// `/` makes a directory, and a mode with a link's type bits makes a link to `data`.
    pub fn add_bytes(
        &mut self,
        entry: impl Into<NewEntry>,
        data: impl Into<Vec<u8>>,
        mode: AddMode,
    ) -> Result<Added> {
        let held = Buffer { entry: entry.into(), data: Cow::Owned(data.into()) };
        self.rehearsal.admit(&held.entry.name, held.size(0))?;
        self.add_inputs(Arc::new(held), mode)
    }

    /// Adds a file, a link or a folder, as [`Writer::add_path`](crate::Writer::add_path) does.
    /// Folders are listed now, and files are read during the commit.
    pub fn add_path(
        &mut self,
        path: impl AsRef<Path>,
        name: impl AsRef<[u8]>,
        options: &PackOptions,
        mode: AddMode,
    ) -> Result<Added> {
        self.add_roots([(path.as_ref().to_owned(), name.as_ref().to_vec())], options, mode)
    }

    /// Adds each path under its own name, as [`Writer::add_paths`](crate::Writer::add_paths) does.
    pub fn add_paths(
        &mut self,
        paths: impl IntoIterator<Item: AsRef<Path>>,
        options: &PackOptions,
        mode: AddMode,
    ) -> Result<Added> {
        let named = |path: &Path| (path.to_owned(), entry_name(path));
        self.add_roots(paths.into_iter().map(|path| named(path.as_ref())), options, mode)
    }

    /// Adds an entry of any archive, as [`Writer::copy_entry`](crate::Writer::copy_entry) does:
    /// without decoding it, and without its password.
    pub fn copy_entry(
        &mut self,
        entry: &Entry<'_>,
        changes: &EntryChanges,
        mode: AddMode,
    ) -> Result<Added> {
        let item = self.changed(Item::copy_of(entry), changes)?;
        self.rehearsal.admit(&item.name, 0)?;
        self.merge([item], mode)
    }

    fn add_roots(
        &mut self,
        roots: impl IntoIterator<Item = (PathBuf, Vec<u8>)>,
        options: &PackOptions,
        mode: AddMode,
    ) -> Result<Added> {
        let (mut list, packed) = self.rehearsal.list(roots, options)?;
        list.anchor().map_err(|error| Error::io("cannot find the working directory", error))?;
        Ok(Added { skipped: packed.skipped, ..self.add_inputs(Arc::new(list), mode)? })
    }

    fn add_inputs(&mut self, inputs: Arc<dyn Inputs + Send>, mode: AddMode) -> Result<Added> {
        let data = Data::New(inputs.clone(), Arc::new(self.rehearsal.options.clone()));
        let item = |index| Item {
            name: inputs.entry(index).name,
            data: data.clone(),
            index,
            changes: None,
        };
        self.merge((0..inputs.count()).map(item), mode)
    }

    fn merge(&mut self, items: impl IntoIterator<Item = Item>, mode: AddMode) -> Result<Added> {
        let (mut counts, mut placed) = (Added::default(), Vec::new());
        let written = self.origin.as_ref().map_or(i64::MIN, Origin::written);
        for mut item in items {
            let index = self.find(&item.name).filter(|_| mode != AddMode::New);
            match index.map(|index| self.plan.get(index)).transpose()? {
                None if mode != AddMode::Freshen => counts.added += 1,
                Some(old) if mode == AddMode::Replace || item.is_newer_than(old, written)? => {
                    item = in_place_of(old, item)?;
                    counts.replaced += 1;
                }
                _ => {
                    counts.ignored += 1;
                    continue;
                }
            }
            self.rehearse(&item)?;
            placed.push((index, item));
        }
        self.plan.put_all(placed).map(|()| counts)
    }
}

fn in_place_of(old: &Item, new: Item) -> Result<Item> {
    if old.is_encrypted() && new.is_unlocked_by_default() {
        let cause = "it is encrypted, and what replaces it would not be";
        return Err(blame(Error::new(ErrorKind::PasswordNeeded, cause), &old.name));
    }
    let comment = old.comment();
    let inherits = !comment.is_empty() && new.comment().is_empty() && new.copied().is_none();
    Ok(if inherits { new.changed(&EntryChanges::new().comment(comment)) } else { new })
}
