//! Deleting, renaming and changing entries, whose data stays as it is.

use super::Editor;
use super::item::{Data, Item};
use crate::write::name::{blame, without_slash};
use crate::{EntryChanges, Error, ErrorKind, Result};
use std::collections::BTreeSet;

impl Editor {
    /// Deletes one entry. Deleting a directory's entry leaves what the directory holds.
    pub fn delete(&mut self, index: usize) -> Result<()> {
        self.plan.get(index)?;
        self.plan.set(index, None);
        Ok(())
    }

    /// Changes one entry's name, comment, time, attributes or extra blocks.
    pub fn change(&mut self, index: usize, changes: &EntryChanges) -> Result<()> {
        let changed = self.changed(self.plan.get(index)?.clone(), changes)?;
        self.plan.put_all(vec![(Some(index), changed)])
    }

    /// Renames an entry, or a folder with all that it holds. Gives the number of entries renamed.
    pub fn rename(&mut self, old: impl AsRef<[u8]>, new: impl AsRef<[u8]>) -> Result<usize> {
        let (old, new) = (without_slash(old.as_ref()), new.as_ref());
        let mut moved = Vec::new();
        for index in BTreeSet::from_iter(self.plan.named(old).chain(self.plan.below(old))) {
            let item = self.plan.get(index)?;
            let mut names = [&item.name[..]].into_iter().chain(item.undecoded_name());
            let name = match names.find_map(|name| name.strip_prefix(old)).unwrap_or_default() {
                [] => new.to_vec(),
                rest => [without_slash(new), rest].concat(),
            };
            moved.push((Some(index), self.changed(item.clone(), &EntryChanges::new().name(name))?));
        }
        match moved.len() {
            0 => Err(blame(Error::new(ErrorKind::NotFound, "no such entry or folder"), old)),
            count => self.plan.put_all(moved).map(|()| count),
        }
    }

    /// The item after `changes`, if it could be written so.
    pub(super) fn changed(&self, item: Item, changes: &EntryChanges) -> Result<Item> {
        let was_directory = item.is_directory();
        let item = item.changed(changes);
        if item.is_directory() && !was_directory {
            return Err(blame(Error::invalid("a file's name cannot end in a slash"), &item.name));
        }
        if changes.name.is_some() {
            self.rehearsal.admit(&item.name, 0)?;
        }
        self.rehearse(&item).map(|()| item)
    }

    /// Refuses what writing `item` would refuse of its headers.
    pub(super) fn rehearse(&self, item: &Item) -> Result<()> {
        match &item.data {
            Data::Copied(from) => {
                self.rehearsal.check_copy(&from.entry(item.index)?, &item.changes())
            }
            Data::New(inputs, options) => {
                item.new_entry(&**inputs).map_err(|error| blame(error, &item.name))?.check(options)
            }
        }
    }
}
