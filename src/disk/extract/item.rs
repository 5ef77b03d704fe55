//! The description of one thing to create, and where its bytes come from.

use std::io::{self, Read};

use super::holding::Finished;
use crate::error::{Error, Result};
use crate::format::attributes::{dos, host};
use crate::format::{EntryKind, Metadata};
use crate::read::Entry;

/// A file, directory or link for [`Destination::place`](crate::Destination::place) to create.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Item {
    /// The path below the folder, with `/` separators. It need not be safe.
    pub name: String,
    /// What to create.
    pub kind: EntryKind,
    /// The Unix mode, whose type bits are ignored. `None` gives the mode of any new file.
    pub mode: Option<u32>,
    /// The times and owner, and the target of a link that has no data.
    pub metadata: Metadata,
    /// Whether the file is text, whose line ends the options may change.
    pub text: bool,
}

impl Item {
    /// An item with no mode, times or owner.
    pub fn new(name: impl Into<String>, kind: EntryKind) -> Self {
        Self { name: name.into(), kind, mode: None, metadata: Metadata::default(), text: false }
    }
}

/// What the central directory says of the entry, with the DOS time and read-only attribute standing
/// in for a missing timestamp and mode.
impl From<&Entry<'_>> for Item {
    fn from(entry: &Entry<'_>) -> Self {
        let (kind, mut metadata) = (entry.kind(), entry.metadata());
        metadata.modified.get_or_insert_with(|| entry.dos_time().to_local());
        // On a directory, Windows uses that attribute for something else.
        let read_only = kind == EntryKind::File
            && host::is_dos_like(entry.host())
            && entry.external_attributes() & dos::READ_ONLY != 0;
        let mode = entry.unix_mode().or(read_only.then_some(0o444));
        let text = entry.internal_attributes() & 1 != 0;
        Self { name: entry.name().into(), kind, mode, metadata, text }
    }
}

/// The data of an item.
pub(super) trait Content {
    /// Reads some bytes, or none at the end, once every check has passed.
    fn read_some(&mut self, buffer: &mut [u8]) -> Result<usize>;

    /// Reads until `buffer` is full or the data ends.
    fn fill(&mut self, buffer: &mut [u8]) -> Result<usize> {
        let mut filled = 0;
        while filled < buffer.len() {
            match self.read_some(&mut buffer[filled..])? {
                0 => break,
                count => filled += count,
            }
        }
        Ok(filled)
    }

    /// The item's metadata, with anything more that reading the data has brought to light.
    fn complete(&self, known: &Metadata) -> Metadata {
        known.clone()
    }

    /// A file that has all of the data already.
    fn finished(&self) -> Option<Finished<'_>> {
        None
    }

    /// Asks for leave to start a thread, which [`Self::release_thread`] gives back.
    fn take_thread(&mut self) -> bool {
        false
    }

    fn release_thread(&mut self) {}
}

/// Data from the caller's reader.
pub(super) struct Stream<'a>(pub &'a mut dyn Read);

impl Content for Stream<'_> {
    fn read_some(&mut self, buffer: &mut [u8]) -> Result<usize> {
        loop {
            match self.0.read(buffer) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => return result.map_err(|error| Error::io("cannot read the data", error)),
            }
        }
    }
}
