//! What became of each entry in a bulk call.

use std::fmt;

use crate::error::{Error, Result};

/// Why an entry was left out, where that is no failure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SkipReason {
    /// The path is taken, and the overwrite policy keeps what is there.
    Exists,
    /// What is there is at least as new.
    NotNewer,
    /// Nothing is there to freshen.
    Absent,
    /// The entry is a symbolic link, and links are skipped.
    Link,
    /// The entry is the label of a DOS disk.
    VolumeLabel,
    /// The entry is a device, a named pipe or a socket.
    Special,
}

impl fmt::Display for SkipReason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Exists => "it exists already",
            Self::NotNewer => "the existing file is not older",
            Self::Absent => "there is no existing file to freshen",
            Self::Link => "it is a symbolic link",
            Self::VolumeLabel => "it is a volume label",
            Self::Special => "it is a device, a named pipe or a socket",
        })
    }
}

/// What became of an entry that did not fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// It was handled in full.
    Done,
    /// It was left out, and none of its data was read.
    Skipped(SkipReason),
}

/// An entry that failed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Failure {
    /// The entry's index.
    pub index: usize,
    /// What went wrong. It names the entry.
    pub error: Error,
}

/// An entry that was left out.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Skipped {
    /// The entry's index.
    pub index: usize,
    /// The entry's name.
    pub name: String,
    /// Why it was left out.
    pub reason: SkipReason,
}

/// An entry that was handled, but not quite as the archive describes it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EntryWarning {
    /// The entry's index.
    pub index: usize,
    /// The entry's name.
    pub name: String,
    /// What is different, as a lower-case phrase.
    pub message: String,
}

impl fmt::Display for Skipped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: skipped, as {}", self.name, self.reason)
    }
}

impl fmt::Display for EntryWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.name, self.message)
    }
}

/// The result of extracting or verifying. Each list is in the archive's order.
#[derive(Clone, Debug, Default)]
#[must_use = "some entries may have failed"]
pub struct Report {
    pub(crate) succeeded: u64,
    pub(crate) bytes: u64,
    pub(crate) failures: Vec<Failure>,
    pub(crate) skipped: Vec<Skipped>,
    pub(crate) warnings: Vec<EntryWarning>,
}

impl Report {
    /// Whether no entry failed.
    pub fn is_ok(&self) -> bool {
        self.failures.is_empty()
    }

    /// The error of the first entry that failed, if any did.
    pub fn into_result(self) -> Result<()> {
        self.failures.into_iter().next().map_or(Ok(()), |failure| Err(failure.error))
    }

    /// How many entries were handled in full, directories and links among them.
    pub fn succeeded(&self) -> u64 {
        self.succeeded
    }

    /// The uncompressed bytes of the entries that were handled in full.
    pub fn bytes(&self) -> u64 {
        self.bytes
    }

    /// The entries that failed.
    pub fn failures(&self) -> &[Failure] {
        &self.failures
    }

    /// The entries that were left out.
    pub fn skipped(&self) -> &[Skipped] {
        &self.skipped
    }

    /// What was not done quite as the archive describes. Oddities of the archive itself are in
    /// [`Archive::warnings`](crate::Archive::warnings).
    pub fn warnings(&self) -> &[EntryWarning] {
        &self.warnings
    }

    pub(crate) fn absorb(&mut self, other: Self) {
        self.succeeded += other.succeeded;
        self.bytes += other.bytes;
        self.failures.extend(other.failures);
        self.skipped.extend(other.skipped);
        self.warnings.extend(other.warnings);
    }

    pub(crate) fn sort(&mut self) {
        self.failures.sort_by_key(|failure| failure.index);
        self.skipped.sort_by_key(|skipped| skipped.index);
        self.warnings.sort_by_key(|warning| warning.index);
    }
}
