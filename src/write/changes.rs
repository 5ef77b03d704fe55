//! The caller's description of how a copied entry should differ from its original.

use crate::{DosTime, Timestamp};

/// What to change in an entry whose data stays as it is. The default changes nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct EntryChanges {
    pub(crate) name: Option<Vec<u8>>,
    pub(super) comment: Option<Vec<u8>>,
    pub(super) modified: Option<Timestamp>,
    pub(super) dos_time: Option<DosTime>,
    pub(super) mode: Option<u32>,
    pub(super) utf8: Option<bool>,
    pub(super) version_made_by: Option<u16>,
    pub(super) internal_attributes: Option<u16>,
    pub(super) external_attributes: Option<u32>,
    pub(super) local_extra: Option<Vec<u8>>,
    pub(super) central_extra: Option<Vec<u8>>,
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
        self
    }

    /// Replaces the central header's extra blocks, in the same way.
    pub fn central_extra(mut self, blocks: impl Into<Vec<u8>>) -> Self {
        self.central_extra = Some(blocks.into());
        self
    }

    /// These changes, and then the `later` ones.
    pub(crate) fn followed_by(self, later: Self) -> Self {
        Self {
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
