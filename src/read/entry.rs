//! One entry of an open archive.

use super::keyring::Keyring;
use super::{Archive, EntryReader, LocalInfo, RawReader};
use crate::format::header::{CentralHeader, Extent};
use crate::format::{Coding, attributes, metadata, text};
use crate::{Cipher, DosTime, EntryKind, Error, Metadata, Method, Password, Result, Timestamp};
use std::borrow::Cow;
use std::fmt;

/// An entry, as the directory describes it. Only the calls that return a [`Result`] read the file.
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    pub(crate) archive: &'a Archive,
    index: usize,
    pub(crate) header: CentralHeader<'a>,
}

impl<'a> Entry<'a> {
    #[inline]
    pub(super) fn new(archive: &'a Archive, index: usize) -> Self {
        Self { archive, index, header: archive.0.directory.header(index) }
    }

    /// Its place in the directory.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The name, with `/` between its parts. It comes from the archive and is not safe to use
    /// as a path: [`Archive::extract`] does that safely.
    pub fn name(&self) -> Cow<'a, str> {
        text::name_in(&self.header, || self.archive.names_encoding())
    }

    /// The name as stored.
    pub fn raw_name(&self) -> &'a [u8] {
        self.header.name
    }

    /// The comment.
    pub fn comment(&self) -> Cow<'a, str> {
        text::comment_in(&self.header, || self.archive.encoding())
    }

    /// The comment as stored.
    pub fn raw_comment(&self) -> &'a [u8] {
        self.header.comment
    }

    /// Whether it is a file, a directory, a link or something else.
    pub fn kind(&self) -> EntryKind {
        let slashed = match self.header.name.last() {
            Some(b'/') => true,
            // A final 0x5C may be the second byte of a character, and a NUL is padding.
            Some(b'\\' | 0) => self.name().ends_with('/'),
            _ => false,
        };
        attributes::kind(&self.header, slashed)
    }

    /// The uncompressed size. Old macOS archivers kept only its low 32 bits, so one of their
    /// entries may turn out to be longer by a multiple of 4 GiB.
    pub fn size(&self) -> u64 {
        self.extent().size
    }

    /// The size in the archive, with any encryption header.
    pub fn compressed_size(&self) -> u64 {
        self.extent().compressed_size
    }

    /// The CRC-32 of the contents.
    pub fn crc32(&self) -> u32 {
        self.header.fields.crc32
    }

    /// The compression method. For a WinZip AES entry, this is the method under the encryption.
    pub fn method(&self) -> Method {
        self.coding().method
    }

    /// The cipher, or [`Cipher::None`].
    pub fn cipher(&self) -> Cipher {
        self.coding().cipher
    }

    /// The general-purpose flags.
    pub fn flags(&self) -> u16 {
        self.header.fields.flags
    }

    /// The date and time fields as stored.
    pub fn dos_time(&self) -> DosTime {
        self.header.fields.modified
    }

    /// When it last changed: from an extra field, or else the DOS time in the local time zone.
    pub fn modified(&self) -> Timestamp {
        self.metadata().modified.unwrap_or_else(|| self.dos_time().to_local())
    }

    /// Times and owners from the directory. [`local_header`](Self::local_header) often has more.
    pub fn metadata(&self) -> Metadata {
        self.metadata_with(&[])
    }

    pub(super) fn metadata_with(&self, local_extra: &[u8]) -> Metadata {
        metadata::gather(self.header.extra, local_extra, self.dos_time().parts().0)
    }

    /// The system that made it: 0 for DOS, 3 for Unix, and so on. The numbers from 10 to 12 have
    /// had two meanings each.
    pub fn host(&self) -> u8 {
        self.header.host()
    }

    /// The whole "version made by" field, with the host in its high byte.
    pub fn version_made_by(&self) -> u16 {
        self.header.version_made_by
    }

    /// The "version needed to extract" field.
    pub fn version_needed(&self) -> u16 {
        self.header.fields.version_needed
    }

    /// The internal attributes. Bit 0 marks text.
    pub fn internal_attributes(&self) -> u16 {
        self.header.internal_attributes
    }

    /// The external attributes: DOS bits in the low byte, and often a Unix mode in the high half.
    pub fn external_attributes(&self) -> u32 {
        self.header.external_attributes
    }

    /// The Unix mode with its type bits, if the entry has a believable one.
    pub fn unix_mode(&self) -> Option<u32> {
        attributes::unix_mode(&self.header)
    }

    /// The extra area of the central header.
    pub fn central_extra(&self) -> &'a [u8] {
        self.header.extra
    }

    /// The number of the volume on which the entry starts, from 0.
    pub fn volume(&self) -> u32 {
        self.extent().disk
    }

    /// Where the local header is, counted from the start of the file, or of its volume.
    pub fn header_offset(&self) -> u64 {
        self.archive.0.storage.offset_in_volume(self.position())
    }

    /// Where the central header is, counted as the end record counts the start of the directory.
    /// It grows with the index.
    pub fn central_header_offset(&self) -> u64 {
        let shared = &self.archive.0;
        let record = shared.directory.slots[self.index].record;
        shared.layout.totals.directory_offset.saturating_add(record as u64)
    }

    /// Where the data starts, counted like [`header_offset`](Self::header_offset).
    pub fn data_offset(&self) -> Result<u64> {
        Ok(self.local_header()?.data_offset)
    }

    /// Reads the local header.
    pub fn local_header(&self) -> Result<LocalInfo> {
        LocalInfo::read(self).map_err(|error| self.blame(error))
    }

    /// Opens the contents, with the archive's password or callback.
    pub fn reader(&self) -> Result<EntryReader> {
        EntryReader::open(self, None).map_err(|error| self.blame(error))
    }

    /// Opens the contents with a password of their own.
    pub fn reader_with_password(&self, password: &Password) -> Result<EntryReader> {
        EntryReader::open(self, Some(Keyring::only(password))).map_err(|error| self.blame(error))
    }

    /// Opens the bytes as stored: still compressed and encrypted, and not checked.
    pub fn raw_reader(&self) -> Result<RawReader> {
        RawReader::open(self).map_err(|error| self.blame(error))
    }

    /// Reads and checks the whole contents.
    pub fn read_to_vec(&self) -> Result<Vec<u8>> {
        self.reader()?.read_to_vec()
    }

    pub(crate) fn position(&self) -> u64 {
        self.archive.0.directory.position(self.index)
    }

    pub(crate) fn extent(&self) -> Extent {
        let (mut extent, directory) = (self.header.extent(), &self.archive.0.directory);
        if directory.is_wrapped
            && let Some(&sizes) = directory.true_sizes.get(&self.index)
        {
            (extent.size, extent.compressed_size) = sizes;
        }
        extent
    }

    pub(crate) fn coding(&self) -> Coding {
        Coding::of(&self.header.fields, self.header.extra)
    }

    /// Names this entry in an error.
    pub(crate) fn blame(&self, error: Error) -> Error {
        error.in_entry(self.name()).at(self.header_offset())
    }
}

impl fmt::Debug for Entry<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut entry = f.debug_struct("Entry");
        entry.field("index", &self.index).field("name", &self.name()).finish_non_exhaustive()
    }
}
