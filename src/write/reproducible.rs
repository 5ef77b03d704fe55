//! Keeps the clock, the time zone, the umask and the user out of an archive.

use super::{NewEntry, WriteOptions};
use crate::format::attributes::mode;
use crate::{DosTime, Error, Result};

pub(super) fn prepare(mut entry: NewEntry, options: &WriteOptions) -> Result<NewEntry> {
    if !options.reproducible {
        return Ok(entry);
    }
    if entry.password.is_some() || options.password.is_some() {
        let cause = "an encrypted archive cannot be reproducible, since its salts are random";
        return Err(super::name::blame(Error::invalid(cause), &entry.name));
    }
    entry.dos_time.get_or_insert(DosTime::from_utc(options.source_date));
    (entry.modified, entry.owner) = (None, None);
    entry.mode = entry.mode.map(|given| plain_mode(given, entry.name.ends_with(b"/")));
    Ok(entry)
}

/// All that version control keeps of a mode: the type, and whether the owner may run it.
fn plain_mode(given: u32, is_directory: bool) -> u32 {
    let kind = given & mode::TYPE;
    kind | match kind {
        mode::LINK => 0o777,
        _ if is_directory || given & 0o100 != 0 => 0o755,
        _ => 0o644,
    }
}
