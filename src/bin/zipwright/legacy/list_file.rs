//! Lists of names, one a line.

use std::ffi::OsString;
use std::io::{self, Read};
use std::os::unix::ffi::OsStringExt;
use std::path::Path;

use crate::text_file;

/// The lines of a list that are not blank, however an editor saved it.
pub fn read(mut list: impl Read) -> io::Result<Vec<OsString>> {
    let mut bytes = Vec::new();
    list.read_to_end(&mut bytes)?;
    let text = text_file::decode(&bytes);
    // CP/M and early DOS editors fill the last sector with more of the byte that ends the text.
    let text = text.split(|&byte| byte == 0x1a).next().unwrap_or_default();
    let lines = text_file::lines(text).filter(|line| !line.trim_ascii().is_empty());
    Ok(lines.map(|line| OsString::from_vec(line.to_vec())).collect())
}

/// As [`read`]. The error is in words.
pub fn open(path: &Path) -> Result<Vec<OsString>, String> {
    let lines = std::fs::File::open(path).and_then(read);
    lines.map_err(|error| format!("cannot read the list {}: {error}", path.display()))
}
