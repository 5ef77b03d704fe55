//! The caller's description of how a copied entry should differ from its original.

use super::extra_edit::{self, BlockEdit};
use crate::{DosTime, NewEntry, Result, Timestamp};

/// Which of an entry's two extra areas a change is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExtraPlace {
    /// That of the local header.
    Local,
    /// That of the central header.
    Central,
    /// Both of them.
    Both,
}

/// What to change in an entry whose data stays as it is. The default changes nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct EntryChanges {
    pub(crate) name: Option<Vec<u8>>,
    pub(crate) comment: Option<Vec<u8>>,
    pub(crate) modified: Option<Timestamp>,
    pub(crate) dos_time: Option<DosTime>,
    pub(crate) mode: Option<u32>,
    pub(crate) utf8: Option<bool>,
    pub(crate) version_made_by: Option<u16>,
    pub(crate) internal_attributes: Option<u16>,
    pub(crate) external_attributes: Option<u32>,
    pub(crate) local_extra: Option<Vec<u8>>,
    pub(crate) central_extra: Option<Vec<u8>>,
    /// For the local and the central area, once those have been replaced.
    pub(crate) blocks: [Vec<BlockEdit>; 2],
}

impl EntryChanges {
    /// No changes.
    pub fn new() -> Self {
        Self::default()
    }

    /// A new name, normally in UTF-8. A directory's gets a final `/` if it has none.
    pub fn name(mut self, name: impl Into<Vec<u8>>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// A new comment. An empty one removes it.
    pub fn comment(mut self, comment: impl Into<Vec<u8>>) -> Self {
        self.comment = Some(comment.into());
        self
    }

    /// A new modification time, in the DOS fields and in every extra field that has one.
    ///
    /// ZipCrypto with a data descriptor checks the password against the DOS time of day. That
    /// field then stays, and an extended timestamp holds the new time.
    pub fn modified(mut self, time: Timestamp) -> Self {
        self.modified = Some(time);
        self
    }

    /// The exact date and time fields. They are refused if they would spoil a password's check.
    pub fn dos_time(mut self, time: DosTime) -> Self {
        self.dos_time = Some(time);
        self
    }

    /// New Unix permissions. Type bits are ignored: the entry stays what it is.
    pub fn mode(mut self, mode: u32) -> Self {
        self.mode = Some(mode);
        self
    }

    /// The exact UTF-8 flag. By default it follows a new name or comment.
    pub fn utf8(mut self, flag: bool) -> Self {
        self.utf8 = Some(flag);
        self
    }

    /// The exact "version made by", whose high byte is the host.
    pub fn version_made_by(mut self, version: u16) -> Self {
        self.version_made_by = Some(version);
        self
    }

    /// The exact internal attributes.
    pub fn internal_attributes(mut self, attributes: u16) -> Self {
        self.internal_attributes = Some(attributes);
        self
    }

    /// The exact external attributes.
    pub fn external_attributes(mut self, attributes: u32) -> Self {
        self.external_attributes = Some(attributes);
        self
    }

    /// Replaces the local header's extra blocks. Those that the data cannot be read without,
    /// Zip64's and the ciphers', stay as they were whatever is given.
    pub fn local_extra(mut self, blocks: impl Into<Vec<u8>>) -> Self {
        self.local_extra = Some(blocks.into());
        self.blocks[0].clear();
        self
    }

    /// Replaces the central header's extra blocks, in the same way.
    pub fn central_extra(mut self, blocks: impl Into<Vec<u8>>) -> Self {
        self.central_extra = Some(blocks.into());
        self.blocks[1].clear();
        self
    }

    /// Adds an extra block, in place of any with its ID. Zip64's and the ciphers' are refused.
    pub fn set_extra(self, place: ExtraPlace, id: u16, data: impl Into<Vec<u8>>) -> Self {
        self.edit_block(place, BlockEdit { id, data: Some(data.into()) })
    }

    /// Removes the extra blocks with this ID, if there are any. Zip64's and the ciphers' are refused.
    pub fn remove_extra(self, place: ExtraPlace, id: u16) -> Self {
        self.edit_block(place, BlockEdit { id, data: None })
    }

    fn edit_block(mut self, place: ExtraPlace, edit: BlockEdit) -> Self {
        if place != ExtraPlace::Central {
            self.blocks[0].push(edit.clone());
        }
        if place != ExtraPlace::Local {
            self.blocks[1].push(edit);
        }
        self
    }

    /// Makes the same changes to an entry that is not written yet.
    pub(crate) fn applied_to(&self, mut entry: NewEntry) -> Result<NewEntry> {
        let is_directory = entry.name.ends_with(b"/");
        entry.name = self.name.clone().unwrap_or(entry.name);
        entry.comment = self.comment.clone().unwrap_or(entry.comment);
        if self.modified.is_some() || self.dos_time.is_some() {
            (entry.modified, entry.dos_time) = (self.modified, self.dos_time);
        }
        if let Some(permissions) = self.mode {
            entry.mode = Some(entry.mode.unwrap_or(0) & !0o7777 | permissions & 0o7777);
            entry.external_attributes = None;
        }
        entry.utf8 = self.utf8.or(entry.utf8);
        entry.version_made_by = self.version_made_by.or(entry.version_made_by);
        entry.internal_attributes = self.internal_attributes.unwrap_or(entry.internal_attributes);
        entry.external_attributes = self.external_attributes.or(entry.external_attributes);
        entry.local_extra = self.local_extra.clone().unwrap_or(entry.local_extra);
        entry.central_extra = self.central_extra.clone().unwrap_or(entry.central_extra);
        extra_edit::apply(&mut entry.local_extra, &self.blocks[0])?;
        extra_edit::apply(&mut entry.central_extra, &self.blocks[1])?;
        Ok(if is_directory { entry.into_directory() } else { entry })
    }

    /// These changes, and then the `later` ones.
    pub(crate) fn followed_by(mut self, later: Self) -> Self {
        let areas = [&later.local_extra, &later.central_extra];
        for ((edits, more), area) in self.blocks.iter_mut().zip(later.blocks).zip(areas) {
            edits.retain(|_| area.is_none());
            edits.extend(more);
        }
        Self {
            blocks: self.blocks,
            name: later.name.or(self.name),
            comment: later.comment.or(self.comment),
            modified: later.modified.or(self.modified.filter(|_| later.dos_time.is_none())),
            dos_time: later.dos_time.or(self.dos_time.filter(|_| later.modified.is_none())),
            mode: later.mode.or(self.mode),
            utf8: later.utf8.or(self.utf8),
            version_made_by: later.version_made_by.or(self.version_made_by),
            internal_attributes: later.internal_attributes.or(self.internal_attributes),
            external_attributes: later
                .external_attributes
                .or(self.external_attributes.filter(|_| later.mode.is_none())),
            local_extra: later.local_extra.or(self.local_extra),
            central_extra: later.central_extra.or(self.central_extra),
        }
    }
}
