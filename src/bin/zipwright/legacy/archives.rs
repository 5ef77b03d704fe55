//! Finding and opening the archives that a command line names.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};

use rustix::fs::Access;
use zipwright::{Archive, OpenOptions, Password};

use super::prompt;

/// The paths in `folder` whose last part `accept` takes, in the order of their bytes. An empty
/// `folder` is the current one.
pub fn children(folder: &Path, accept: impl Fn(&OsStr) -> bool) -> Vec<PathBuf> {
    let listing = fs::read_dir(Path::new(".").join(folder)).into_iter().flatten().flatten();
    let names = listing.map(|child| child.file_name()).filter(|name| accept(name));
    let mut paths = Vec::from_iter(names.map(|name| folder.join(name)));
    paths.sort();
    paths
}

pub fn with_suffix(path: impl AsRef<OsStr>, suffix: &str) -> PathBuf {
    OsString::from_iter([path.as_ref(), suffix.as_ref()]).into()
}

/// Without a password, the person at the terminal is asked when one is needed.
pub fn options(password: Option<&Password>) -> OpenOptions {
    match password {
        Some(password) => OpenOptions::new().password(password.clone()),
        None => OpenOptions::new().password_callback(prompt::password_for),
    }
}

pub fn open(path: &Path, password: Option<&Password>) -> zipwright::Result<Archive> {
    options(password).open(path)
}

/// Whether the file exists, and its mode lets nobody write it or the user may not.
///
/// Only a folder's mode guards a file against being replaced, so the writer would not notice.
pub fn is_read_only(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| {
        file.permissions().readonly() || rustix::fs::access(path, Access::WRITE_OK).is_err()
    })
}
