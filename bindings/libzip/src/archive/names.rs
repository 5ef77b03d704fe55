//! Finding an entry by name. Of original entries with one name, the first is found.

use super::{State, header};
use crate::error::{Fault, Outcome};
use crate::flags::Flags;
use crate::release;
use crate::text::Text;
use hashbrown::HashTable;
use std::borrow::Cow;
use std::cell::{Cell, OnceCell};
use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};
use zipwright::{Archive, Entry};

/// Names are compared in the form that a caller with no flags gets.
#[derive(Default)]
pub struct Names {
    /// Built for the second look-up, since one scan is cheaper and many programs make no more.
    original: OnceCell<HashTable<usize>>,
    was_asked: Cell<bool>,
    hasher: RandomState,
    /// The names that a change has given to an entry, or taken away.
    changed: HashMap<Box<[u8]>, Option<usize>>,
}

/// Whether a search has to look at every name.
pub fn needs_scan(flags: Flags) -> bool {
    let encodings =
        if release::is_1_7() { Flags::ENC_CP437 } else { Flags::ENC_RAW | Flags::ENC_STRICT };
    flags.has(Flags::NOCASE | Flags::NODIR | encodings)
}

fn key<'a>(entry: &Entry<'a>) -> Cow<'a, [u8]> {
    header::name(entry).into_utf8()
}

fn key_at(archive: &Archive, index: usize) -> Cow<'_, [u8]> {
    archive.entry(index).map(|entry| key(&entry)).unwrap_or_default()
}

impl Names {
    fn table(&self, archive: &Archive) -> &HashTable<usize> {
        self.original.get_or_init(|| {
            let mut table = HashTable::with_capacity(archive.len());
            let rehash = |&index: &usize| self.hasher.hash_one(key_at(archive, index));
            for entry in archive.entries() {
                let name = key(&entry);
                let is_same = |&other: &usize| key_at(archive, other) == name;
                table.entry(self.hasher.hash_one(&name), is_same, rehash).or_insert(entry.index());
            }
            table
        })
    }

    fn find_original(&self, archive: &Archive, name: &[u8]) -> Option<usize> {
        if !self.was_asked.replace(true) {
            return archive.entries().position(|entry| key(&entry) == name);
        }
        let is_same = |&index: &usize| key_at(archive, index) == name;
        self.table(archive).find(self.hasher.hash_one(name), is_same).copied()
    }

    pub fn has_repeats(&self, archive: &Archive) -> bool {
        self.table(archive).len() < archive.len()
    }

    pub fn forget_changes(&mut self) {
        self.changed.clear();
    }
}

impl State {
    pub(super) fn find(&self, name: &[u8], flags: Flags) -> Option<usize> {
        match self.names.changed.get(name) {
            Some(&index) if !flags.has(Flags::UNCHANGED) => index,
            _ => self.names.find_original(&self.origin.as_ref()?.archive, name),
        }
    }

    pub fn locate(&self, name: &[u8], flags: Flags) -> Outcome<u64> {
        // After 1.7, the name that is sought is converted like those that it is compared with.
        let given = (!release::is_1_7()).then(|| Text::given(name, flags)).transpose()?;
        let name = given.as_ref().map_or(name, |given| given.get(flags));
        let found = if needs_scan(flags) { self.scan(name, flags) } else { self.find(name, flags) };
        found.map(|index| index as u64).ok_or(Fault::NOENT)
    }

    fn scan(&self, wanted: &[u8], flags: Flags) -> Option<usize> {
        (0..self.slots.len()).find(|&index| {
            let Ok(view) = self.view(index as u64, flags) else { return false };
            let mut name = view.name.get(flags);
            if flags.has(Flags::NODIR) {
                name = name.rsplit(|&byte| byte == b'/').next().unwrap_or(name);
            }
            if flags.has(Flags::NOCASE) {
                name.eq_ignore_ascii_case(wanted)
            } else {
                name == wanted
            }
        })
    }

    /// Gives `name` to an entry, unless another has it.
    pub(super) fn claim_name(&mut self, name: &[u8], index: usize) -> Outcome {
        Fault::EXISTS.when(self.find(name, Flags::NONE).is_some_and(|other| other != index))?;
        self.release_name(index);
        self.names.changed.insert(name.into(), Some(index));
        Ok(())
    }

    /// Frees the entry's present name for others.
    pub(super) fn release_name(&mut self, index: usize) {
        let name = self.view(index as u64, Flags::NONE).map(|view| view.name.get(Flags::NONE));
        if let Ok(name) = name {
            let name = name.into();
            self.names.changed.insert(name, None);
        }
    }
}
