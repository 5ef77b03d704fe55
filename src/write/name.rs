//! Which names a new entry may have.

use crate::{Error, ErrorKind, Result};

/// Refuses a name that could lead an extractor outside its folder, or that spells one path in
/// a second way.
pub(super) fn check(name: &[u8]) -> Result<()> {
    let escapes = |cause| Err(Error::new(ErrorKind::UnsafePath, cause));
    let path = without_slash(name);
    // Windows tools take a backslash as a separator too.
    let is_separator = |byte: &u8| matches!(byte, b'/' | b'\\');
    if name.contains(&0) {
        escapes("the name contains a NUL")
    } else if name.first().is_some_and(is_separator) {
        escapes("the name is an absolute path")
    } else if matches!(name, [drive, b':', ..] if drive.is_ascii_alphabetic()) {
        escapes("the name starts with a drive letter")
    } else if path.split(is_separator).any(|part| part == b"..") {
        escapes("the name contains \"..\"")
    } else if name.is_empty() {
        Err(Error::invalid("an entry's name is empty"))
    } else if path.split(|&byte| byte == b'/').any(|part| matches!(part, b"" | b".")) {
        Err(Error::invalid("a part of the name is empty or \".\""))
    } else {
        Ok(())
    }
}

/// The form in which names are compared: a file and a directory cannot share a path.
pub(crate) fn without_slash(name: &[u8]) -> &[u8] {
    name.strip_suffix(b"/").unwrap_or(name)
}

/// Refuses a field that does not fit a 16-bit length, with `spare` bytes left over.
pub(super) fn check_length(what: &str, field: &[u8], spare: usize) -> Result<()> {
    let most = usize::from(u16::MAX) - spare;
    if field.len() <= most {
        return Ok(());
    }
    let cause = format!("the {what} has {} bytes, and at most {most} fit", field.len());
    Err(Error::new(ErrorKind::TooLong, cause))
}

pub(crate) fn duplicate(name: &[u8]) -> Error {
    blame(Error::new(ErrorKind::DuplicateName, "the archive already has this name"), name)
}

/// Names the entry in `error`.
pub(crate) fn blame(error: Error, name: &[u8]) -> Error {
    const MOST_SHOWN: usize = 4096;
    if name.is_empty() {
        return error;
    }
    error.in_entry(String::from_utf8_lossy(&name[..name.len().min(MOST_SHOWN)]))
}
