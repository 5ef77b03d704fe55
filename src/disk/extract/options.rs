//! The choices that a caller makes for an extraction.

use std::ops::ControlFlow;

use crate::format::{EntryKind, LineEnds};
use crate::progress::Progress;
use crate::read::{SkipReason, VerifyOptions};

/// What to do with a file or link whose path is taken. A directory is never replaced.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Overwrite {
    /// Replace what is there, in one step, once the new data has passed its checks.
    #[default]
    Replace,
    /// Keep what is there, and report the entry as skipped.
    Skip,
    /// Keep what is there, and report the entry as failed.
    Fail,
    /// Replace what is there only if the entry is newer.
    IfNewer,
    /// As `IfNewer`, but create nothing that is not there already.
    Freshen,
}

/// Which symbolic links to create. No entry is ever written through a link, whatever the choice.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Links {
    /// Create links that lead to somewhere in the folder. Any other is a failure.
    #[default]
    Confined,
    /// Create every link, wherever it leads.
    Allow,
    /// Create no link, and report each as skipped.
    Skip,
}

/// How much of an entry's Unix mode to restore.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Modes {
    /// The nine permission bits, less the umask.
    #[default]
    Masked,
    /// The nine permission bits, whatever the umask.
    Exact,
    /// As `Exact`, with the set-user-ID, set-group-ID and sticky bits. For trusted archives only.
    Special,
    /// Nothing: files and directories get the mode of any new one.
    Ignore,
}

/// The choices that bear on placing one entry.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rules {
    pub overwrite: Overwrite,
    pub links: Links,
    pub modes: Modes,
    pub owners: bool,
    pub times: bool,
    pub line_ends: LineEnds,
    pub all_text: bool,
}

impl Rules {
    /// Why no entry of this kind is created, if none is.
    pub fn skips(&self, kind: EntryKind) -> Option<SkipReason> {
        match kind {
            EntryKind::VolumeLabel => Some(SkipReason::VolumeLabel),
            EntryKind::Special => Some(SkipReason::Special),
            EntryKind::Symlink if self.links == Links::Skip => Some(SkipReason::Link),
            _ => None,
        }
    }
}

/// Options for [`Archive::extract`](crate::Archive::extract) and
/// [`Destination::open`](crate::Destination::open). The defaults are safe for any archive.
#[must_use]
pub struct ExtractOptions<'a> {
    pub(super) rules: Rules,
    /// Extracting has every option of verifying.
    pub(super) common: VerifyOptions<'a>,
}

impl Default for ExtractOptions<'_> {
    fn default() -> Self {
        Self::extending(VerifyOptions::new())
    }
}

impl<'a> ExtractOptions<'a> {
    /// The defaults: every entry, on every core, replacing files that exist.
    pub fn new() -> Self {
        Self::default()
    }

    /// The defaults, with the threads, selection and progress callback of `common`.
    pub(crate) fn extending(common: VerifyOptions<'a>) -> Self {
        let rules = Rules {
            overwrite: Overwrite::default(),
            links: Links::default(),
            modes: Modes::default(),
            owners: false,
            times: true,
            line_ends: LineEnds::Keep,
            all_text: false,
        };
        Self { rules, common }
    }

    /// The most threads to work on, the caller's among them. 0 means one a core, and 1 starts none.
    pub fn threads(mut self, threads: usize) -> Self {
        self.common = self.common.threads(threads);
        self
    }

    /// Extracts only the entries with these indices. Their order and repeats make no difference.
    pub fn select(mut self, indices: impl IntoIterator<Item = usize>) -> Self {
        self.common = self.common.select(indices);
        self
    }

    /// Calls `callback` on the calling thread as work goes on, inside large entries too.
    /// `ControlFlow::Break` cancels.
    pub fn on_progress(
        mut self,
        callback: impl FnMut(&Progress<'_>) -> ControlFlow<()> + 'a,
    ) -> Self {
        self.common = self.common.on_progress(callback);
        self
    }

    /// What to do where a path is taken.
    pub fn overwrite(mut self, overwrite: Overwrite) -> Self {
        self.rules.overwrite = overwrite;
        self
    }

    /// Which symbolic links to create.
    pub fn links(mut self, links: Links) -> Self {
        self.rules.links = links;
        self
    }

    /// How much of each mode to restore.
    pub fn modes(mut self, modes: Modes) -> Self {
        self.rules.modes = modes;
        self
    }

    /// Whether to restore user and group IDs, which takes privilege. Off by default.
    pub fn owners(mut self, restore: bool) -> Self {
        self.rules.owners = restore;
        self
    }

    /// Whether to restore modification and access times. On by default.
    pub fn times(mut self, restore: bool) -> Self {
        self.rules.times = restore;
        self
    }

    /// The line ends to give the files that are marked as text. The checks are made on the bytes
    /// as stored. See [`LineEndConverter`](crate::LineEndConverter).
    pub fn line_ends(mut self, to: LineEnds) -> Self {
        self.rules.line_ends = to;
        self
    }

    /// Whether [`line_ends`](Self::line_ends) applies to every file, marked or not. Off by default.
    pub fn all_text(mut self, all: bool) -> Self {
        self.rules.all_text = all;
        self
    }
}
