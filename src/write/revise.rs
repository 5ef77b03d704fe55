//! Second thoughts about entries that are written: only the directory can still follow them.

use super::directory::Directory;
use super::{EntryChanges, Sink, Writer, conform, extra_edit, name};
use crate::format::extra::id;
use crate::format::header::{CentralHeader, LocalHeader};
use crate::{Error, ErrorKind, Result};
use std::collections::BTreeMap;

/// Headers are replaced in one pass at the end, so that revising every entry is not quadratic.
#[derive(Default)]
pub(super) struct Revisions {
    /// Where each header ends, as far as any index has been asked for.
    ends: Vec<usize>,
    /// A forgotten entry's header is empty.
    headers: BTreeMap<usize, Vec<u8>>,
}

impl Directory {
    /// Where the header at `index` starts. `ends` must reach the one before it.
    fn start_of(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(self.first, |before| self.revisions.ends[before])
    }

    fn header_at(&mut self, index: u64) -> Result<CentralHeader<'_>> {
        if index >= self.entries {
            return Err(Error::invalid(format!("no entry with the index {index} is complete")));
        }
        let index = index as usize;
        for next in self.revisions.ends.len()..=index {
            let start = self.start_of(next);
            let header = CentralHeader::parse(&self.headers[start..]).expect("it was written here");
            self.revisions.ends.push(start + header.len());
        }
        let bytes = match self.revisions.headers.get(&index) {
            Some(revised) => revised,
            None => &self.headers[self.start_of(index)..],
        };
        CentralHeader::parse(bytes)
            .ok_or_else(|| Error::new(ErrorKind::NotFound, "the entry has been forgotten"))
    }

    /// Gives the directory as it is to be written.
    pub fn revised(mut self) -> Self {
        let (mut headers, mut copied) = (Vec::new(), 0);
        for (&index, header) in &self.revisions.headers {
            headers.extend(&self.headers[copied..self.start_of(index)]);
            headers.extend(header);
            copied = self.revisions.ends[index];
            self.entries -= u64::from(header.is_empty());
        }
        self.headers.splice(..copied, headers);
        self
    }
}

impl<S: Sink> Writer<S> {
    /// Changes what only the directory says of a completed entry: its comment, its exact
    /// attributes, its "version made by" and its central extra area. Any other change is refused.
    ///
    /// Entries have the indexes from 0 in the order of writing, after those of an archive that
    /// is being continued.
    pub fn revise_entry(&mut self, index: u64, changes: &EntryChanges) -> Result<()> {
        self.check_sound()?;
        let others = EntryChanges {
            comment: None,
            version_made_by: None,
            internal_attributes: None,
            external_attributes: None,
            central_extra: None,
            blocks: [changes.blocks[0].clone(), Vec::new()],
            ..changes.clone()
        };
        if others != EntryChanges::default() {
            return Err(Error::invalid("a written entry can change only in its central header"));
        }
        let directory = &mut self.assembler.directory;
        let old = directory.header_at(index)?;
        let mut extra = old.extra.to_vec();
        if changes.comment.as_ref().is_some_and(|comment| comment != old.comment) {
            extra_edit::remove(&mut extra, id::UNICODE_COMMENT);
        }
        changes.central_extra.iter().for_each(|given| extra_edit::replace(&mut extra, given));
        extra_edit::apply(&mut extra, &changes.blocks[1])?;
        let new = CentralHeader {
            extra: &extra,
            comment: changes.comment.as_deref().unwrap_or(old.comment),
            version_made_by: changes.version_made_by.unwrap_or(old.version_made_by),
            internal_attributes: changes.internal_attributes.unwrap_or(old.internal_attributes),
            external_attributes: changes.external_attributes.unwrap_or(old.external_attributes),
            ..old
        };
        let local = LocalHeader { fields: new.fields, name: new.name, extra: &[] };
        name::check_length("comment", new.comment, 0)
            .and_then(|()| name::check_length("central extra area", new.extra, 0))
            .and_then(|()| conform::check_headers(self.options.profile, &new, &local))
            .map_err(|error| name::blame(error, new.name))?;
        let mut header = Vec::new();
        new.write(&mut header);
        directory.revisions.headers.insert(index as usize, header);
        Ok(())
    }

    /// Leaves a completed entry out of the directory, as when its source failed halfway. Its bytes
    /// stay in the file, its name stays taken, and the others keep their indexes for
    /// [`revise_entry`](Self::revise_entry).
    pub fn forget_entry(&mut self, index: u64) -> Result<()> {
        self.check_sound()?;
        let directory = &mut self.assembler.directory;
        directory.header_at(index)?;
        directory.revisions.headers.insert(index as usize, Vec::new());
        Ok(())
    }
}
