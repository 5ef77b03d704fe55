//! What the edited archive will hold, by index and by name.

use super::item::Item;
use crate::write::name::{blame, duplicate, without_slash};
use crate::{Archive, Error, ErrorKind, Result};
use std::collections::BTreeSet;
use std::mem;

pub(super) struct Plan {
    /// A deleted entry leaves a gap, so that indexes never change.
    pub items: Vec<Option<Item>>,
    /// Each name without its slash, and its index. The order keeps a folder's contents together.
    names: BTreeSet<(Vec<u8>, usize)>,
    checks_names: bool,
    /// The lowest index that any change has been made to.
    pub first_touched: Option<usize>,
}

fn keys(item: &Item, index: usize) -> impl Iterator<Item = (Vec<u8>, usize)> {
    let names = [&item.name[..]].into_iter().chain(item.undecoded_name());
    names.map(move |name| (without_slash(name).to_vec(), index))
}

impl Plan {
    pub fn new(archive: &Archive, checks_names: bool) -> Self {
        let items = Vec::from_iter(archive.entries().map(|entry| Some(Item::copy_of(&entry))));
        let names = items.iter().flatten().flat_map(|item| keys(item, item.index)).collect();
        Self { items, names, checks_names, first_touched: None }
    }

    pub fn get(&self, index: usize) -> Result<&Item> {
        match self.items.get(index) {
            Some(Some(item)) => Ok(item),
            Some(None) => Err(Error::new(ErrorKind::NotFound, format!("entry {index} is deleted"))),
            None => Err(Error::invalid(format!("there is no entry {index}"))),
        }
    }

    /// Every entry of this name, with or without a final slash, in order.
    pub fn named(&self, name: &[u8]) -> impl DoubleEndedIterator<Item = usize> {
        let key = without_slash(name);
        self.names.range((key.to_vec(), 0)..=(key.to_vec(), usize::MAX)).map(|found| found.1)
    }

    /// Every entry in this folder, at any depth.
    pub fn below(&self, folder: &[u8]) -> impl Iterator<Item = usize> {
        let bound = |last: u8| ([without_slash(folder), &[last]].concat(), 0);
        self.names.range(bound(b'/')..bound(b'/' + 1)).map(|found| found.1)
    }

    /// Puts each item at its index, or at the end, or leaves everything as it was.
    pub fn put_all(&mut self, items: Vec<(Option<usize>, Item)>) -> Result<()> {
        let (len, first_touched) = (self.items.len(), self.first_touched);
        // All make way first, so that one can take the name of another.
        let mut undo = Vec::new();
        let keeps_name = Vec::from_iter(items.iter().map(|(index, item)| {
            let old = index.and_then(|index| self.set(index, None));
            let keeps_name = old.as_ref().is_some_and(|old| old.name == item.name);
            undo.extend(index.zip(old));
            keeps_name
        }));
        for ((index, item), keeps_name) in items.into_iter().zip(keeps_name) {
            if let (false, Err(error)) = (keeps_name, self.check_free(&item)) {
                (len..self.items.len()).for_each(|added| drop(self.set(added, None)));
                undo.into_iter().rev().for_each(|(index, old)| drop(self.set(index, Some(old))));
                self.items.truncate(len);
                self.first_touched = first_touched;
                return Err(error);
            }
            self.set(index.unwrap_or(self.items.len()), Some(item));
        }
        Ok(())
    }

    /// Gives the item that was at `index`, which may be one past the end.
    pub fn set(&mut self, index: usize, item: Option<Item>) -> Option<Item> {
        self.items.resize(self.items.len().max(index + 1), None);
        self.first_touched = Some(self.first_touched.map_or(index, |first| first.min(index)));
        let old = mem::replace(&mut self.items[index], item);
        for key in old.iter().flat_map(|old| keys(old, index)) {
            self.names.remove(&key);
        }
        self.names.extend(self.items[index].iter().flat_map(|new| keys(new, index)));
        old
    }

    /// Refuses a name that is taken, or that makes one path both a file and a folder.
    fn check_free(&self, item: &Item) -> Result<()> {
        let name = without_slash(&item.name);
        let is_file = |index| self.get(index).is_ok_and(|found| !found.is_directory());
        let mut folders = memchr::memchr_iter(b'/', name).map(|end| &name[..end]);
        let cause = if !self.checks_names {
            return Ok(());
        } else if self.named(name).next().is_some() {
            return Err(duplicate(&item.name));
        } else if !item.is_directory() && self.below(name).next().is_some() {
            "the archive has a folder of this name"
        } else if folders.any(|folder| self.named(folder).any(is_file)) {
            "the archive has a file in the place of one of its folders"
        } else {
            return Ok(());
        };
        Err(blame(Error::new(ErrorKind::DuplicateName, cause), &item.name))
    }
}
