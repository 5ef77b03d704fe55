//! Giving a new file, directory or link its mode, owner and times.
//!
//! The data matters more than these, so a failure here is a warning.

use std::os::fd::BorrowedFd;

use rustix::fs::{self, AtFlags, Gid, Mode, Timespec, Timestamps, UTIME_OMIT, Uid};

use super::options::{Modes, Rules};
use super::walk::failed;
use crate::format::{EntryKind, Metadata, Timestamp};

/// The mode to give an item before any umask, or `None` for that of any new file.
///
/// Archives hold all manner of junk here. The owner can always read the result.
pub(super) fn permissions(kind: EntryKind, mode: Option<u32>, modes: Modes) -> Option<u32> {
    let mode = match modes {
        Modes::Masked | Modes::Exact => mode? & 0o777,
        Modes::Special => mode? & 0o7777,
        Modes::Ignore => return None,
    };
    match kind {
        EntryKind::Directory => (mode & 0o500 == 0o500).then_some(mode),
        _ => (mode & 0o777 != 0).then_some(mode | 0o400),
    }
}

pub(super) fn to_mode(bits: u32) -> Mode {
    Mode::from_raw_mode(bits as _)
}

/// What is left to set on something that has been created.
pub(super) struct Attributes {
    pub mode: Option<u32>,
    pub owner: Option<(Option<Uid>, Option<Gid>)>,
    pub times: Option<Timestamps>,
}

impl Attributes {
    pub fn new(mode: Option<u32>, metadata: &Metadata, rules: &Rules) -> Self {
        // To the system, the highest ID means "no change".
        let [uid, gid] = [metadata.uid, metadata.gid].map(|id| id.filter(|&id| id != u32::MAX));
        let owner = (rules.owners && uid.or(gid).is_some())
            .then(|| (uid.map(Uid::from_raw), gid.map(Gid::from_raw)));
        let times = (rules.times && metadata.modified.or(metadata.accessed).is_some()).then(|| {
            let [last_access, last_modification] = [metadata.accessed, metadata.modified].map(spec);
            Timestamps { last_access, last_modification }
        });
        Self { mode, owner, times }
    }

    /// Sets them on an open file or directory.
    pub fn apply(&self, file: BorrowedFd<'_>, warnings: &mut Vec<String>) {
        // A change of owner clears the set-user-ID bit, so it comes first.
        let owned = self.owner.map(|(uid, gid)| fs::fchown(file, uid, gid));
        // Without its owner, that bit would lend the rights of whoever is extracting.
        let allowed = if matches!(owned, Some(Err(_))) { 0o1777 } else { 0o7777 };
        let moded = self.mode.map(|mode| fs::fchmod(file, to_mode(mode & allowed)));
        let timed = self.times.as_ref().map(|times| fs::futimens(file, times));
        note([owned, moded, timed], warnings);
    }

    /// Sets them on the link `name` itself, which has no mode.
    pub fn apply_to_link(&self, parent: BorrowedFd<'_>, name: &str, warnings: &mut Vec<String>) {
        let flags = AtFlags::SYMLINK_NOFOLLOW;
        let owned = self.owner.map(|(uid, gid)| fs::chownat(parent, name, uid, gid, flags));
        let timed = self.times.as_ref().map(|times| fs::utimensat(parent, name, times, flags));
        note([owned, None, timed], warnings);
    }
}

fn spec(time: Option<Timestamp>) -> Timespec {
    match time {
        Some(time) => Timespec { tv_sec: time.seconds, tv_nsec: time.nanos as _ },
        None => Timespec { tv_sec: 0, tv_nsec: UTIME_OMIT },
    }
}

fn note(results: [Option<rustix::io::Result<()>>; 3], warnings: &mut Vec<String>) {
    let actions = ["set the owner", "set the mode", "set the times"];
    for (action, result) in actions.into_iter().zip(results) {
        if let Some(Err(errno)) = result {
            warnings.push(failed(action, errno).to_string());
        }
    }
}
