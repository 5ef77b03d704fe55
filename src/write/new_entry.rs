//! The caller's description of an entry to add.

use super::Zip64;
use crate::format::attributes::mode;
use crate::format::header::flag;
use crate::{Cipher, DosTime, Method, Password, Timestamp};

/// An entry to add: a name, and whatever should differ from the defaults.
///
/// A name that ends in `/` makes a directory. A plain `&str` converts into a `NewEntry`.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct NewEntry {
    pub(crate) name: Vec<u8>,
    pub(crate) comment: Vec<u8>,
    pub(crate) modified: Option<Timestamp>,
    pub(super) mode: Option<u32>,
    pub(super) owner: Option<(u32, u32)>,
    pub(super) size: Option<u64>,
    pub(super) method: Option<Method>,
    pub(super) level: Option<u8>,
    pub(super) keep_method: Option<bool>,
    pub(super) aes_crc: Option<bool>,
    pub(crate) cipher: Option<Cipher>,
    pub(crate) password: Option<Password>,
    pub(super) zip64: Option<Zip64>,
    pub(crate) dos_time: Option<DosTime>,
    pub(super) flags: u16,
    pub(super) utf8: Option<bool>,
    pub(super) version_made_by: Option<u16>,
    pub(super) version_needed: Option<u16>,
    pub(super) internal_attributes: u16,
    pub(super) external_attributes: Option<u32>,
    pub(super) local_extra: Vec<u8>,
    pub(super) central_extra: Vec<u8>,
}

impl NewEntry {
    /// An entry with this name: a relative path with `/` between its parts, normally in UTF-8.
    pub fn new(name: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// The entry's comment.
    pub fn comment(self, comment: impl Into<Vec<u8>>) -> Self {
        Self { comment: comment.into(), ..self }
    }

    /// The modification time. The default is now.
    pub fn modified(self, time: Timestamp) -> Self {
        Self { modified: Some(time), ..self }
    }

    /// The Unix mode, with or without its type bits. The default is 644, or 755 for a directory.
    pub fn mode(self, mode: u32) -> Self {
        Self { mode: Some(mode), ..self }
    }

    /// The numbers of the owner and the group. By default none are recorded.
    pub fn owner(self, uid: u32, gid: u32) -> Self {
        Self { owner: Some((uid, gid)), ..self }
    }

    /// Promises the size of an entry that is written piece by piece. Any other size is an error.
    pub fn size(self, size: u64) -> Self {
        Self { size: Some(size), ..self }
    }

    /// Overrules [`WriteOptions::method`](super::WriteOptions::method).
    pub fn method(self, method: Method) -> Self {
        Self { method: Some(method), ..self }
    }

    /// Overrules [`WriteOptions::level`](super::WriteOptions::level).
    pub fn level(self, level: u8) -> Self {
        Self { level: Some(level), ..self }
    }

    /// Overrules [`WriteOptions::keep_method`](super::WriteOptions::keep_method).
    pub fn keep_method(self, keep: bool) -> Self {
        Self { keep_method: Some(keep), ..self }
    }

    /// Overrules the archive's cipher. [`Cipher::None`] leaves this entry unencrypted.
    pub fn cipher(self, cipher: Cipher) -> Self {
        Self { cipher: Some(cipher), ..self }
    }

    /// Overrules the archive's password.
    pub fn password(self, password: Password) -> Self {
        Self { password: Some(password), ..self }
    }

    /// Overrules [`WriteOptions::aes_crc`](super::WriteOptions::aes_crc).
    pub fn aes_crc(self, keep: bool) -> Self {
        Self { aes_crc: Some(keep), ..self }
    }

    /// Overrules [`WriteOptions::zip64`](super::WriteOptions::zip64).
    pub fn zip64(self, zip64: Zip64) -> Self {
        Self { zip64: Some(zip64), ..self }
    }

    /// The exact date and time fields. Without [`modified`](Self::modified), no other time is
    /// recorded.
    pub fn dos_time(self, time: DosTime) -> Self {
        Self { dos_time: Some(time), ..self }
    }

    /// The exact UTF-8 flag. By default it is set where the name or comment is UTF-8 beyond ASCII.
    pub fn utf8(self, flag: bool) -> Self {
        Self { utf8: Some(flag), ..self }
    }

    /// General-purpose flags to set besides the writer's own. Bit 3 asks for a data descriptor.
    /// The bits that say how the data is compressed or encrypted (0 to 2, 5, 6 and 13) are ignored.
    pub fn flags(self, flags: u16) -> Self {
        const OF_DATA: u16 = flag::ENCRYPTED | 6 | flag::PATCH | flag::STRONG | flag::MASKED;
        Self { flags: flags & !OF_DATA, ..self }
    }

    /// The exact "version made by", whose high byte is the host.
    pub fn version_made_by(self, version: u16) -> Self {
        Self { version_made_by: Some(version), ..self }
    }

    /// The lowest "version needed" to record. It rises if the entry needs more.
    pub fn version_needed(self, version: u16) -> Self {
        Self { version_needed: Some(version), ..self }
    }

    /// The exact internal attributes.
    pub fn internal_attributes(self, attributes: u16) -> Self {
        Self { internal_attributes: attributes, ..self }
    }

    /// The exact external attributes, in place of those that the mode gives.
    pub fn external_attributes(self, attributes: u32) -> Self {
        Self { external_attributes: Some(attributes), ..self }
    }

    /// Extra blocks for the local header. A Zip64 block is dropped, since the writer makes its own.
    pub fn local_extra(self, blocks: impl Into<Vec<u8>>) -> Self {
        Self { local_extra: blocks.into(), ..self }
    }

    /// Extra blocks for the central header. A Zip64 block is dropped.
    pub fn central_extra(self, blocks: impl Into<Vec<u8>>) -> Self {
        Self { central_extra: blocks.into(), ..self }
    }

    /// Refuses what a writer with `options` would refuse of the headers.
    pub(crate) fn check(self, options: &super::WriteOptions) -> crate::Result<()> {
        super::record::Record::new(self, options).map(drop)
    }

    pub(crate) fn into_directory(mut self) -> Self {
        if !self.name.ends_with(b"/") {
            self.name.push(b'/');
        }
        self
    }

    pub(super) fn into_link(self) -> Self {
        let permissions = self.mode.map_or(0o777, |mode| mode & !mode::TYPE);
        self.mode(mode::LINK | permissions)
    }
}

impl From<&str> for NewEntry {
    fn from(name: &str) -> Self {
        Self::new(name)
    }
}

impl From<String> for NewEntry {
    fn from(name: String) -> Self {
        Self::new(name)
    }
}
