//! `zip -FF`

use std::os::unix::fs::MetadataExt;
use std::path::Path;

use zipwright::{Verdict, WriteOptions, Writer};

use super::arguments::{Options, wrong};
use super::code;
use super::dialect::InfoZip;
use crate::legacy::stop::{Ending, Stop};
use crate::legacy::{archives, shown};
use crate::terminal;

/// Copies the entries of `damaged` that are whole to `new`.
pub fn run(damaged: &Path, new: &Path, options: &Options) -> Ending {
    let identity = |path: &Path| path.metadata().map(|file| (file.dev(), file.ino()));
    let unreadable =
        |e| Stop::new(code::UNREADABLE, format_args!("cannot read {}: {e}", damaged.display()));
    if Some(identity(damaged).map_err(unreadable)?) == identity(new).ok() {
        return Err(wrong(
            "--out names the damaged archive, which may hold more than can be rescued",
        ));
    }
    // Copying needs no password, so none is asked for.
    let opening = options.password.as_ref().map(|password| archives::options(Some(password)));
    let recovery = opening.unwrap_or_default().recover(damaged)?;
    for verdict in recovery.verdicts() {
        if let Verdict::Damaged(why) = verdict {
            terminal::warning(format_args!("left out {why}"));
        }
    }
    for name in recovery.lost() {
        terminal::warning(format_args!("left out {name}: its data was not found"));
    }
    if recovery.intact().next().is_none() {
        return Err(Stop::new(code::BAD_ARCHIVE, "there is no whole entry to rescue"));
    }
    let mut writer = Writer::create(new, WriteOptions::default())?;
    writer.add_recovered(&recovery)?;
    writer.finish()?;
    let dialect = InfoZip::new(options, None);
    for entry in recovery.intact() {
        let (name, size) = (shown::name(&entry.name()), entry.compressed_size());
        dialect.say(format_args!(" copying: {name}  ({size} bytes)"))?;
    }
    Ok(0)
}
