//! One entry of the edited archive: where its data will come from, and how it will differ.

use crate::write::Inputs;
use crate::write::name::blame;
use crate::{
    Archive, Cipher, Entry, EntryChanges, EntryKind, Error, NewEntry, Result, WriteOptions,
};
use std::io::{BufRead, BufReader};
use std::sync::Arc;
use std::time::SystemTime;

#[derive(Clone)]
pub(super) struct Item {
    /// The decoded name. A directory's ends in a slash.
    pub name: Vec<u8>,
    pub data: Data,
    /// The entry's index in the archive or the inputs.
    pub index: usize,
    /// Boxed, since most of what may be millions of entries have none.
    pub changes: Option<Box<EntryChanges>>,
}

#[derive(Clone)]
pub(super) enum Data {
    Copied(Archive),
    New(Arc<dyn Inputs + Send>, Arc<WriteOptions>),
}

impl Item {
    pub fn copy_of(entry: &Entry<'_>) -> Self {
        let mut name = entry.name().into_owned().into_bytes();
        if entry.kind() == EntryKind::Directory && !name.ends_with(b"/") {
            name.push(b'/');
        }
        Self {
            name,
            data: Data::Copied(entry.archive.clone()),
            index: entry.index(),
            changes: None,
        }
    }

    pub fn is_directory(&self) -> bool {
        self.name.ends_with(b"/")
    }

    pub fn copied(&self) -> Option<Entry<'_>> {
        match &self.data {
            Data::Copied(archive) => archive.entry(self.index).ok(),
            Data::New(..) => None,
        }
    }

    /// The name as stored, if that is in a code page. A file on disk may have the same bytes.
    pub fn undecoded_name(&self) -> Option<&[u8]> {
        let is_renamed = self.changes.as_ref().is_some_and(|changes| changes.name.is_some());
        let raw = self.copied().filter(|_| !is_renamed)?.raw_name();
        str::from_utf8(raw).is_err().then_some(raw)
    }

    pub fn changed(mut self, later: &EntryChanges) -> Self {
        if let Some(name) = &later.name {
            let slash = self.is_directory() && !name.ends_with(b"/");
            self.name = [&name[..], if slash { b"/" } else { b"" }].concat();
        }
        let earlier = self.changes.take().unwrap_or_default();
        Self { changes: Some(Box::new(earlier.followed_by(later.clone()))), ..self }
    }

    pub fn changes(&self) -> EntryChanges {
        self.changes.as_deref().cloned().unwrap_or_default()
    }

    /// The description of an entry that comes from `inputs`.
    pub fn new_entry(&self, inputs: &dyn Inputs) -> Result<NewEntry> {
        self.changes().applied_to(inputs.entry(self.index))
    }

    pub fn size(&self) -> u64 {
        match &self.data {
            Data::Copied(_) => self.copied().map_or(0, |entry| entry.size()),
            Data::New(inputs, _) => inputs.size(self.index),
        }
    }

    pub fn comment(&self) -> Vec<u8> {
        self.changes().comment.unwrap_or_else(|| match &self.data {
            Data::Copied(_) => {
                self.copied().map(|e| e.comment().into_owned()).unwrap_or_default().into()
            }
            Data::New(inputs, _) => inputs.entry(self.index).comment,
        })
    }

    /// Whether new data goes in with no word about encryption, so that leaving it open may be an
    /// oversight.
    pub fn is_unlocked_by_default(&self) -> bool {
        let Data::New(inputs, options) = &self.data else { return false };
        let entry = inputs.entry(self.index);
        entry.password.or(options.password.clone()).is_none()
            && entry.cipher.or(options.cipher).is_none()
    }

    pub fn is_encrypted(&self) -> bool {
        !self.is_directory() && self.copied().is_some_and(|entry| entry.cipher() != Cipher::None)
    }

    /// Whether this is a later version of `old`, which was put in its archive by `written`.
    pub fn is_newer_than(&self, old: &Self, written: i64) -> Result<bool> {
        // A folder's time moves with each file added, and would stand in the way of every append.
        if self.is_directory() && old.is_directory() {
            return Ok(false);
        }
        let ((ours, _), (theirs, is_exact)) = (self.modified(), old.modified());
        // A DOS time counts in steps of two seconds, and archivers round it either way.
        if ours.abs_diff(theirs) > u64::from(!is_exact) {
            return Ok(ours > theirs);
        }
        // A file can change again in the very second in which it was archived.
        let is_racy = ours.saturating_add(2) >= written || self.copied().is_some();
        Ok(self.size() != old.size() || (is_racy && self.crc32()? != old.crc32()?))
    }

    fn crc32(&self) -> Result<u32> {
        let Data::New(inputs, _) = &self.data else {
            return Ok(self.copied().map_or(0, |entry| entry.crc32()));
        };
        let (mut reader, mut crc) =
            (BufReader::new(inputs.open(self.index)?), crc32fast::Hasher::new());
        let failure = |error| blame(Error::io("cannot read the file", error), &self.name);
        while let piece @ [_, ..] = reader.fill_buf().map_err(failure)? {
            let len = piece.len();
            crc.update(piece);
            reader.consume(len);
        }
        Ok(crc.finalize())
    }

    /// The modification time in seconds, and whether it is more than a DOS time.
    fn modified(&self) -> (i64, bool) {
        let changes = self.changes();
        let (exact, dos) = match (&self.data, self.copied()) {
            _ if changes.modified.is_some() || changes.dos_time.is_some() => {
                (changes.modified, changes.dos_time)
            }
            (_, Some(entry)) => (entry.metadata().modified, Some(entry.dos_time())),
            (Data::New(inputs, _), _) => {
                let entry = inputs.entry(self.index);
                (entry.modified, entry.dos_time)
            }
            (Data::Copied(_), None) => (None, None),
        };
        let time = exact.or(dos.map(|dos| dos.to_local()));
        (time.unwrap_or_else(|| SystemTime::now().into()).seconds, exact.is_some())
    }
}
