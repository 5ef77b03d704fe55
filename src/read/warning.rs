//! Oddities that did not stop an archive from being read.

use std::fmt;

/// A kind of oddity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// Bytes stand in front of the archive, and its offsets do not count them.
    ShiftedOffsets,
    /// Bytes follow the end record and its comment.
    TrailingBytes,
    /// The archive comment runs past the end of the file.
    CommentCutShort,
    /// More than one end record could close the archive.
    SeveralEndRecords,
    /// The end record is whole but for its signature.
    EndSignature,
    /// The end record's count of entries is not the directory's.
    EntryCount,
    /// The directory's stated size or place is wrong, or it is not next to the end record.
    DirectoryPlace,
    /// The Zip64 records are malformed, or disagree with the end record.
    Zip64Trailer,
    /// Two central headers describe the same entry. Only one is listed.
    RepeatedHeader,
    /// A volume is missing. The entries that lie wholly on others can be read.
    MissingVolume,
    /// The archive is over 4 GiB and has no Zip64, so its sizes and offsets have wrapped.
    Wrapped,
    /// Two entries have the same name. Finding by name gives the later one.
    RepeatedName,
    /// A name has backslashes between its parts, or holds a NUL.
    OddName,
    /// A directory lacks its slash or claims contents, or an entry is a volume label.
    OddKind,
    /// An extra area is malformed.
    MalformedExtra,
    /// A date or time is impossible. The nearest one is used.
    ImpossibleDate,
    /// A Unix mode is junk. It is ignored.
    JunkMode,
    /// A local header contradicts the directory, which is what is believed.
    LocalHeaderDiffers,
    /// Bytes in front of an entry or the directory belong to no entry.
    UnlistedBytes,
    /// A descriptor is missing, or contradicts the directory.
    Descriptor,
}

impl WarningKind {
    /// Whether two readers could differ over the names or contents of an archive that has it.
    /// [Strict opening](super::OpenOptions::strict) refuses those.
    pub fn is_ambiguous(self) -> bool {
        !matches!(self, Self::ImpossibleDate | Self::JunkMode)
    }
}

/// One kind of oddity, with the first place where it was seen.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// What is odd.
    pub kind: WarningKind,
    /// The first case in words, naming its entry if it has one.
    pub message: String,
    /// How many cases were seen.
    pub count: u64,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        if self.count > 1 { write!(f, " (and {} more)", self.count - 1) } else { Ok(()) }
    }
}

/// One warning for each kind, so that a million odd entries cost no memory.
#[derive(Clone, Debug, Default)]
pub(crate) struct Warnings(pub Vec<Warning>);

impl Warnings {
    pub fn add(&mut self, kind: WarningKind, message: impl FnOnce() -> String) {
        match self.0.iter_mut().find(|warning| warning.kind == kind) {
            Some(warning) => warning.count += 1,
            None => self.0.push(Warning { kind, message: message(), count: 1 }),
        }
    }
}
