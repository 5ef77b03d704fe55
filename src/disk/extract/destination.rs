//! Placing entries in a confined folder, one at a time.

use std::fs::File;
use std::io::Read;
use std::os::fd::{AsFd, BorrowedFd};
use std::path::Path;
use std::sync::Arc;

use rustix::fs::{self, AtFlags, FileType, OFlags};
use rustix::io::Errno;

use super::attributes::{Attributes, permissions, to_mode};
use super::copy::copy;
use super::directories::{Directories, Pending};
use super::item::{Content, Item, Stream};
use super::link;
use super::name::{SafePath, split};
use super::options::{ExtractOptions, Links, Modes, Overwrite, Rules};
use super::staging::{Slot, Staged, directory_in_the_way, taken};
use super::text::Text;
use super::walk::{Root, Walker, failed};
use crate::error::Result;
use crate::format::{EntryKind, LineEnds, Timestamp};
use crate::read::bulk::CHUNK;
use crate::read::{EntryWarning, Limits, Outcome, SkipReason};

/// A folder that takes entries one at a time, and lets none of them out.
///
/// This is what [`Archive::extract`](crate::Archive::extract) is built on, with the same guarantees.
/// Use it to rename entries, to ask before overwriting, or to extract data from elsewhere.
///
/// ```no_run
/// use zipwright::{Archive, Destination, ExtractOptions, Item};
///
/// let archive = Archive::open("photos.zip")?;
/// let mut destination = Destination::open("out", &ExtractOptions::new())?;
/// let entry = archive.entry(0)?;
/// let mut item = Item::from(&entry);
/// item.name = item.name.to_lowercase();
/// destination.place(&item, entry.reader()?)?;
/// for warning in destination.finish() {
///     eprintln!("{warning}");
/// }
/// # Ok::<(), zipwright::Error>(())
/// ```
pub struct Destination {
    walker: Walker,
    directories: Arc<Directories>,
    rules: Rules,
    max_depth: u32,
    buffer: Vec<u8>,
    /// Warnings about the item in hand.
    messages: Vec<String>,
    warnings: Vec<EntryWarning>,
    placed: usize,
}

impl Destination {
    /// Opens `folder`, and creates it and its parents if need be.
    ///
    /// The thread count, selection and progress callback of `options` play no part here.
    pub fn open(folder: impl AsRef<Path>, options: &ExtractOptions<'_>) -> Result<Self> {
        Self::with_rules(folder.as_ref(), options.rules)
    }

    pub(super) fn with_rules(folder: &Path, rules: Rules) -> Result<Self> {
        Ok(Self::new(Root::open(folder)?, Arc::default(), rules))
    }

    fn new(root: Arc<Root>, directories: Arc<Directories>, rules: Rules) -> Self {
        Self {
            walker: Walker::new(root),
            directories,
            rules,
            max_depth: Limits::default().path_depth,
            buffer: Vec::new(),
            messages: Vec::new(),
            warnings: Vec::new(),
            placed: 0,
        }
    }

    pub(super) fn folder(&mut self) -> Result<BorrowedFd<'_>> {
        self.walker.make("", 0o777)
    }

    /// A way into the same folder for another thread.
    pub(super) fn fork(&self) -> Self {
        let (root, directories) = (self.walker.root().clone(), self.directories.clone());
        Self { max_depth: self.max_depth, ..Self::new(root, directories, self.rules) }
    }

    /// Changes the overwrite policy for the items to come.
    ///
    /// To ask the user, place with [`Overwrite::Skip`], and again with `Replace` if they agree.
    pub fn set_overwrite(&mut self, overwrite: Overwrite) {
        self.rules.overwrite = overwrite;
    }

    /// Takes the path depth from `limits` instead of the default. The other limits are the reader's.
    pub fn set_limits(&mut self, limits: &Limits) {
        self.max_depth = limits.path_depth;
    }

    /// Creates `item`, and the directories above it. `data` is a file's contents or a link's target.
    ///
    /// It is read to its end, or not at all for a directory or an item that is skipped. If it gives
    /// an error, nothing is left of the item, and a file that it would have replaced is untouched.
    /// After any error, other items can still be placed.
    pub fn place(&mut self, item: &Item, mut data: impl Read) -> Result<Outcome> {
        self.placed += 1;
        self.place_content(self.placed - 1, item, &mut Stream(&mut data))
    }

    /// The warnings since the last call. Their indices count the calls to [`Self::place`] from 0.
    pub fn take_warnings(&mut self) -> Vec<EntryWarning> {
        std::mem::take(&mut self.warnings)
    }

    /// Sets the modes and times of the directories, and gives the warnings not yet taken.
    ///
    /// Without this call, directories keep the time of the extraction and stay writable.
    pub fn finish(mut self) -> Vec<EntryWarning> {
        self.warnings.extend(self.directories.settle(&mut self.walker));
        self.warnings
    }

    pub(super) fn place_content(
        &mut self,
        index: usize,
        item: &Item,
        content: &mut dyn Content,
    ) -> Result<Outcome> {
        self.messages.clear();
        let outcome = self.create(index, item, content).map_err(|e| e.in_entry(&item.name))?;
        if outcome == Outcome::Done {
            let warning = |message| EntryWarning { index, name: item.name.clone(), message };
            self.warnings.extend(self.messages.drain(..).map(warning));
        }
        Ok(outcome)
    }

    fn create(&mut self, index: usize, item: &Item, content: &mut dyn Content) -> Result<Outcome> {
        if let Some(reason) = self.rules.skips(item.kind) {
            return Ok(Outcome::Skipped(reason));
        }
        let SafePath { path, warning } = SafePath::new(&item.name, item.kind, self.max_depth)?;
        self.messages.extend(warning.map(String::from));
        if item.kind == EntryKind::Directory {
            return self.create_directory(index, &path, item);
        }
        if let Some(reason) = self.reason_to_skip(&path, item.metadata.modified)? {
            return Ok(Outcome::Skipped(reason));
        }
        if self.buffer.is_empty() {
            self.buffer = vec![0; CHUNK];
        }
        let Rules { line_ends, all_text, .. } = self.rules;
        match item.kind {
            EntryKind::Symlink => self.create_link(&path, item, content)?,
            _ if line_ends != LineEnds::Keep && (item.text || all_text) => {
                self.create_file(&path, item, &mut Text::new(content, line_ends))?;
            }
            _ => self.create_file(&path, item, content)?,
        }
        Ok(Outcome::Done)
    }

    /// Applies the overwrite policy, before any data is read.
    fn reason_to_skip(&mut self, path: &str, new: Option<Timestamp>) -> Result<Option<SkipReason>> {
        let overwrite = self.rules.overwrite;
        if overwrite == Overwrite::Replace {
            return Ok(None);
        }
        let (parent, name) = split(path);
        let look = |parent| fs::statat(parent, name, AtFlags::SYMLINK_NOFOLLOW);
        let old = match self.walker.find(parent)?.map_or(Err(Errno::NOENT), look) {
            Ok(old) => old,
            Err(Errno::NOENT) if overwrite == Overwrite::Freshen => {
                return Ok(Some(SkipReason::Absent));
            }
            Err(Errno::NOENT) => return Ok(None),
            Err(errno) => return Err(failed("look for an existing file", errno)),
        };
        match overwrite {
            Overwrite::Skip => Ok(Some(SkipReason::Exists)),
            _ if FileType::from_raw_mode(old.st_mode).is_dir() => Err(directory_in_the_way()),
            Overwrite::Fail => Err(taken()),
            // In whole seconds, since the file system may have dropped the fraction last time.
            _ if new.is_some_and(|new| new.seconds > old.st_mtime as _) => Ok(None),
            _ => Ok(Some(SkipReason::NotNewer)),
        }
    }

    fn create_directory(&mut self, index: usize, path: &str, item: &Item) -> Result<Outcome> {
        // The folder itself is the caller's, whatever an entry named `/` or `./` says of it.
        if path.is_empty() {
            return Ok(Outcome::Done);
        }
        let rules = self.rules;
        if rules.overwrite == Overwrite::Freshen && self.walker.find(path)?.is_none() {
            return Ok(Outcome::Skipped(SkipReason::Absent));
        }
        let mode = permissions(item.kind, item.mode, rules.modes);
        self.walker.make(path, mode.map_or(0o777, |mode| mode & 0o777 | 0o700))?;
        let attributes = Attributes::new(mode, &item.metadata, &rules);
        self.directories.defer(path, Pending { index, name: item.name.clone(), attributes, rules });
        Ok(Outcome::Done)
    }

    /// A new file that fits the buffer costs four system calls: open, write, set times and close.
    fn create_file(&mut self, path: &str, item: &Item, content: &mut dyn Content) -> Result<()> {
        if self.adopt(path, item, content)? {
            return Ok(());
        }
        let filled = content.fill(&mut self.buffer)?;
        let slot = slot(&mut self.walker, path, &self.rules)?;
        let mode = permissions(item.kind, item.mode, self.rules.modes);
        // `EXCL` never follows a link, and the system applies the umask.
        let flags = OFlags::WRONLY | OFlags::CREATE | OFlags::EXCL | OFlags::CLOEXEC;
        let first_mode = to_mode(mode.unwrap_or(0o666) & 0o777);
        let open = |name: &str| fs::openat(slot.parent, name, flags, first_mode).map(File::from);
        let (staged, file) = Staged::create(slot, filled < self.buffer.len(), open)?;
        copy(&mut self.buffer, filled, content, &file)?;
        let mode = mode.filter(|_| self.rules.modes != Modes::Masked);
        Attributes::new(mode, &content.complete(&item.metadata), &self.rules)
            .apply(file.as_fd(), &mut self.messages);
        drop(file);
        staged.commit()
    }

    /// Links a finished file into its place, to spare the copy. False if it has to be copied.
    fn adopt(&mut self, path: &str, item: &Item, content: &dyn Content) -> Result<bool> {
        let Some(finished) = content.finished() else { return Ok(false) };
        let slot = slot(&mut self.walker, path, &self.rules)?;
        let mode_of = |file| fs::fstat(file).map::<u32, _>(|status| status.st_mode as _);
        // Only a new file takes the group of a set-group-ID directory.
        let (Ok(unmasked), Ok(0)) =
            (mode_of(finished.file), mode_of(slot.parent).map(|m| m & 0o2000))
        else {
            return Ok(false);
        };
        let mode = match permissions(item.kind, item.mode, self.rules.modes) {
            Some(mode) if self.rules.modes != Modes::Masked => mode,
            mode => mode.unwrap_or(0o666) & unmasked,
        };
        // The mode comes first, so that a private file is never open to others.
        let mut messages = Vec::new();
        Attributes::new(Some(mode), &content.complete(&item.metadata), &self.rules)
            .apply(finished.file, &mut messages);
        let link = |name: &str| {
            fs::linkat(finished.directory, finished.name, slot.parent, name, AtFlags::empty())
        };
        let Ok((staged, ())) = Staged::create(slot, true, link) else { return Ok(false) };
        self.messages.extend(messages);
        staged.commit().map(|()| true)
    }

    fn create_link(&mut self, path: &str, item: &Item, content: &mut dyn Content) -> Result<()> {
        let length = content.fill(&mut self.buffer[..=link::MAX_TARGET])?;
        let metadata = content.complete(&item.metadata);
        let target = match &metadata.link_target {
            Some(target) if length == 0 => target,
            _ => &self.buffer[..length],
        };
        link::check_form(target)?;
        let slot = slot(&mut self.walker, path, &self.rules)?;
        if self.rules.links == Links::Confined {
            link::check_confined(slot.parent, path.matches('/').count(), target)?;
        }
        let make = |name: &str| fs::symlinkat(target, slot.parent, name);
        let (staged, ()) = Staged::create(slot, true, make)?;
        let attributes = Attributes::new(None, &metadata, &self.rules);
        attributes.apply_to_link(slot.parent, staged.name(), &mut self.messages);
        staged.commit()
    }
}

fn slot<'a>(walker: &'a mut Walker, path: &'a str, rules: &Rules) -> Result<Slot<'a>> {
    let (parent, name) = split(path);
    let replace = !matches!(rules.overwrite, Overwrite::Skip | Overwrite::Fail);
    Ok(Slot { parent: walker.make(parent, 0o777)?, name, replace })
}
