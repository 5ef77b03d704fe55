//! The modes and times of directories, which are set last: creating a file would change the time,
//! and a read-only mode would prevent it.

use std::collections::BTreeMap;
use std::os::fd::AsFd;
use std::sync::{Mutex, PoisonError};

use rustix::fs::{self, Mode, OFlags};

use super::attributes::Attributes;
use super::options::{Modes, Overwrite, Rules};
use super::walk::{Walker, failed};
use crate::error::Result;
use crate::read::EntryWarning;

/// A directory entry whose attributes are not set yet.
pub(super) struct Pending {
    pub index: usize,
    pub name: String,
    pub attributes: Attributes,
    pub rules: Rules,
}

/// The pending directories by path, shared by all threads.
#[derive(Default)]
pub(super) struct Directories(Mutex<BTreeMap<String, Pending>>);

impl Directories {
    /// Of several entries for one path, the last in the archive counts, whichever comes here first.
    pub fn defer(&self, path: &str, pending: Pending) {
        let mut all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if all.get(path).is_none_or(|other| other.index < pending.index) {
            all.insert(path.to_owned(), pending);
        }
    }

    /// Sets the attributes, children before their parents.
    pub fn settle(&self, walker: &mut Walker) -> Vec<EntryWarning> {
        let all = std::mem::take(&mut *self.0.lock().unwrap_or_else(PoisonError::into_inner));
        let mut warnings = Vec::new();
        for (path, Pending { index, name, attributes, rules }) in all.into_iter().rev() {
            let messages = settle_one(walker, &path, attributes, &rules)
                .unwrap_or_else(|error| vec![error.to_string()]);
            let warning = |message| EntryWarning { index, name: name.clone(), message };
            warnings.extend(messages.into_iter().map(warning));
        }
        warnings
    }
}

fn settle_one(
    walker: &mut Walker,
    path: &str,
    mut attributes: Attributes,
    rules: &Rules,
) -> Result<Vec<String>> {
    let mut warnings = Vec::new();
    if !walker.root().made(path) {
        if rules.overwrite != Overwrite::Replace {
            return Ok(warnings);
        }
        // An archive must not open up or take over a directory that was there before.
        (attributes.mode, attributes.owner) = (None, None);
    }
    let Some(handle) = walker.find(path)? else { return Ok(warnings) };
    let fault = |errno| failed("set the directory's mode and times", errno);
    let flags = OFlags::RDONLY | OFlags::DIRECTORY | OFlags::CLOEXEC;
    let directory = fs::openat(handle, ".", flags, Mode::empty()).map_err(fault)?;
    if let Some(wanted) = attributes.mode {
        // The mode that the directory was made with shows the umask, which cannot be read without
        // changing it. A set-group-ID bit from the parent stays.
        let made = fs::fstat(&directory).map_err(fault)?.st_mode as u32 & 0o7777;
        let allowed = if rules.modes == Modes::Masked { made } else { 0o7777 };
        attributes.mode = Some(wanted & allowed | made & 0o2000).filter(|&mode| mode != made);
    }
    attributes.apply(directory.as_fd(), &mut warnings);
    Ok(warnings)
}
