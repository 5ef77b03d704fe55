//! What becomes of each entry and each file.

use std::collections::HashMap;

use zipwright::{Archive, Entry};

use super::Found;
use crate::legacy::wildcard;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Mode {
    /// Add the files, in the place of any entries with their names.
    #[default]
    Add,
    /// The same, but keep the entries that are not older.
    Update,
    /// The same, and add nothing new.
    Freshen,
    /// Make the archive hold these files and nothing else.
    Sync,
    Delete,
}

pub enum Step<'a> {
    Keep(Entry<'a>),
    /// Keep an entry that is as new as its file.
    Current(Entry<'a>, &'a Found),
    Delete(Entry<'a>),
    /// Add a file, perhaps in the place of an entry.
    Write(&'a Found, Option<Entry<'a>>),
}

/// The old entries in their order, and then the new files in theirs.
pub struct Plan<'a>(pub(super) Vec<Step<'a>>);

impl<'a> Plan<'a> {
    /// Brings `files`, whose names differ, into `old`. With `ignore_case`, a file that has no entry
    /// of exactly its name takes the place of one in another case.
    pub fn adding(
        old: Option<&'a Archive>,
        files: &'a [Found],
        mode: Mode,
        ignore_case: bool,
    ) -> Self {
        let entries = Vec::from_iter(old.into_iter().flat_map(Archive::entries));
        let mut partners = vec![None; entries.len()];
        let mut unpaired = Vec::from_iter(files);
        for folding in [false, true].into_iter().filter(|&folding| ignore_case || !folding) {
            let mut free = HashMap::new();
            for entry in entries.iter().filter(|entry| partners[entry.index()].is_none()) {
                for name in [entry.raw_name(), entry.name().as_bytes()] {
                    free.insert(wildcard::folded(name, folding), entry.index());
                }
            }
            unpaired.retain(|&file| {
                let index = free.get(&wildcard::folded(&file.name, folding)).copied();
                let index = index.filter(|&index| partners[index].is_none());
                index.map(|index| partners[index] = Some(file)).is_none()
            });
        }
        let old_steps = entries.into_iter().zip(partners).map(|(entry, file)| match file {
            None if mode == Mode::Sync => Step::Delete(entry),
            None => Step::Keep(entry),
            Some(file) if is_current(&entry, file, mode) => Step::Current(entry, file),
            Some(file) => Step::Write(file, Some(entry)),
        });
        let new_files = unpaired.into_iter().filter(|_| mode != Mode::Freshen);
        Self(old_steps.chain(new_files.map(|file| Step::Write(file, None))).collect())
    }

    pub fn deleting(
        old: Option<&'a Archive>,
        mut is_doomed: impl FnMut(&Entry<'a>) -> bool,
    ) -> Self {
        let step = |entry| if is_doomed(&entry) { Step::Delete(entry) } else { Step::Keep(entry) };
        Self(old.into_iter().flat_map(Archive::entries).map(step).collect())
    }

    pub fn changes_entries(&self) -> bool {
        self.0.iter().any(|step| matches!(step, Step::Delete(_) | Step::Write(..)))
    }

    /// Whether any file is as its entry has it.
    pub fn has_current_files(&self) -> bool {
        self.0.iter().any(|step| matches!(step, Step::Current(..)))
    }
}

fn is_current(entry: &Entry<'_>, file: &Found, mode: Mode) -> bool {
    match mode {
        Mode::Update | Mode::Freshen => !file.is_newer_than(entry),
        Mode::Sync => {
            let size = if file.metadata.is_dir() { 0 } else { file.metadata.len() };
            (file.dos_time(), size) == (entry.dos_time(), entry.size())
        }
        Mode::Add | Mode::Delete => false,
    }
}
