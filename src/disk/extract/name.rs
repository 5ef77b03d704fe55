//! From an entry's name to a path that cannot leave the folder.

use std::borrow::Cow;

use crate::error::{Error, ErrorKind, Result};
use crate::format::EntryKind;

/// What a file with no name is called. Info-ZIP's `zip` gives this name to piped data, and PKZIP none.
const NAMELESS: &str = "-";

/// A relative path with no empty, `.` or `..` part. It is empty only for the folder itself.
pub(super) struct SafePath<'a> {
    pub path: Cow<'a, str>,
    /// Why the path is not what the name asked for.
    pub warning: Option<&'static str>,
}

impl<'a> SafePath<'a> {
    pub fn new(name: &'a str, kind: EntryKind, max_depth: u32) -> Result<Self> {
        if name.contains('\0') {
            return Err(Error::new(ErrorKind::UnsafePath, "the name holds a NUL character"));
        }
        let relative = without_drive(name).trim_start_matches('/');
        let path = tidy(relative.trim_end_matches('/'), max_depth)?;
        if path.is_empty() && kind != EntryKind::Directory {
            let warning = Some("the entry has no name, and was extracted as \"-\"");
            return Ok(Self { path: NAMELESS.into(), warning });
        }
        let was_absolute = relative.len() != name.len() && !path.is_empty();
        let warning = was_absolute.then_some("the absolute path was made relative to the folder");
        Ok(Self { path, warning })
    }
}

/// The directory that holds `path`, and its last part.
pub(super) fn split(path: &str) -> (&str, &str) {
    path.rsplit_once('/').unwrap_or(("", path))
}

/// `a:b` is an ordinary Unix name, so a drive counts only with a slash after it.
fn without_drive(name: &str) -> &str {
    match name.as_bytes() {
        [letter, b':', b'/', ..] if letter.is_ascii_alphabetic() => &name[2..],
        _ => name,
    }
}

fn tidy(path: &str, max_depth: u32) -> Result<Cow<'_, str>> {
    let is_filler = |part: &str| matches!(part, "" | ".");
    let (mut depth, mut has_filler) = (0u64, false);
    for part in path.split('/') {
        if part == ".." {
            return Err(Error::new(ErrorKind::UnsafePath, "the name holds a \"..\" part"));
        }
        has_filler |= is_filler(part);
        depth += u64::from(!is_filler(part));
    }
    if depth > max_depth.into() {
        let message =
            format!("the limit on path depth is {max_depth}, and the name has {depth} parts");
        return Err(Error::new(ErrorKind::LimitExceeded, message));
    }
    if !has_filler {
        return Ok(path.into());
    }
    Ok(path.split('/').filter(|part| !is_filler(part)).collect::<Vec<_>>().join("/").into())
}
