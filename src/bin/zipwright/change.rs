//! `zipwright delete`, `rename`, `change` and `rollback`: edits that bring no new data.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use zipwright::{DosTime, EntryChanges, Timestamp, WriteOptions};

use crate::editing::Editing;
use crate::extra_block::{self, Target};
use crate::failure::{Failure, Outcome};
use crate::options::SharedOptions;
use crate::{selection, terminal};

#[derive(clap::Args)]
pub struct DeleteArgs {
    /// The archive to change
    archive: PathBuf,
    /// The entries to delete: names, folders, or wildcards with *, ? and [a-z]
    #[arg(required = true, value_name = "PATTERN")]
    patterns: Vec<String>,
}

#[derive(clap::Args)]
pub struct RenameArgs {
    /// The archive to change
    archive: PathBuf,
    /// An entry, or a folder with all that it holds
    old: String,
    /// Its whole new name
    new: String,
}

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("of_entries").multiple(true).requires("patterns"))]
pub struct Args {
    /// The archive to change
    archive: PathBuf,
    /// The entries to change: names, folders, or wildcards with *, ? and [a-z]
    #[arg(value_name = "PATTERN", requires = "of_entries", required_unless_present = "comment")]
    patterns: Vec<String>,
    /// The archive's comment; an empty one removes it
    #[arg(long, value_name = "TEXT")]
    comment: Option<String>,
    /// The entries' comment; an empty one removes it
    #[arg(long, value_name = "TEXT", group = "of_entries")]
    entry_comment: Option<String>,
    /// The modification time: 1999-12-31, "1999-12-31 23:59:59" (local; UTC with a Z), @SECONDS or now
    #[arg(long, value_name = "TIME", value_parser = time, group = "of_entries")]
    modified: Option<Timestamp>,
    /// Unix permissions in octal, such as 755
    #[arg(long, value_parser = mode, group = "of_entries")]
    mode: Option<u32>,
    /// Remove the extra blocks with this hexadecimal ID, such as 7875, local:7875 or central:7875
    #[arg(long, value_name = "ID", value_parser = extra_block::target, group = "of_entries")]
    remove_extra: Vec<Target>,
    /// Add an extra block, in place of any with its ID, such as cafe= or central:beef=0102
    #[arg(long, value_name = "ID=DATA", value_parser = extra_block::with_data, group = "of_entries")]
    set_extra: Vec<(Target, Vec<u8>)>,
}

#[derive(clap::Args)]
pub struct RollbackArgs {
    /// The archive whose append in place was cut short
    archive: PathBuf,
}

fn open(path: &Path, shared: &SharedOptions) -> Outcome<Editing> {
    Editing::open(path, false, WriteOptions::default(), shared)
}

pub fn delete(args: DeleteArgs, shared: &SharedOptions) -> Outcome {
    let mut editing = open(&args.archive, shared)?;
    let chosen = selection::choose(editing.editor.archive(), &args.patterns)?;
    chosen.iter().try_for_each(|&index| editing.editor.delete(index))?;
    editing.commit(false, format_args!("deleted {}", terminal::entries(chosen.len())))
}

pub fn rename(args: RenameArgs, shared: &SharedOptions) -> Outcome {
    let mut editing = open(&args.archive, shared)?;
    let count = editing.editor.rename(args.old, args.new)?;
    editing.commit(false, format_args!("renamed {}", terminal::entries(count)))
}

pub fn run(args: Args, shared: &SharedOptions) -> Outcome {
    let mut editing = open(&args.archive, shared)?;
    if let Some(comment) = args.comment {
        editing.editor.set_comment(comment)?;
    }
    if args.patterns.is_empty() {
        return editing.commit(false, "set the comment");
    }
    let mut changes = EntryChanges::new();
    changes = args.entry_comment.into_iter().fold(changes, EntryChanges::comment);
    changes = args.modified.into_iter().fold(changes, EntryChanges::modified);
    changes = args.mode.into_iter().fold(changes, EntryChanges::mode);
    for Target(place, id) in args.remove_extra {
        changes = changes.remove_extra(place, id);
    }
    for (Target(place, id), data) in args.set_extra {
        changes = changes.set_extra(place, id, data);
    }
    let chosen = selection::choose(editing.editor.archive(), &args.patterns)?;
    chosen.iter().try_for_each(|&index| editing.editor.change(index, &changes))?;
    editing.commit(false, format_args!("changed {}", terminal::entries(chosen.len())))
}

pub fn roll_back(args: RollbackArgs, shared: &SharedOptions) -> Outcome {
    let was_cut_short = zipwright::roll_back(&args.archive)?;
    let summary = if was_cut_short { "rolled back" } else { "there is nothing to roll back" };
    if shared.quiet { Ok(()) } else { writeln!(io::stdout(), "{summary}").map_err(Failure::output) }
}

fn mode(text: &str) -> Result<u32, &'static str> {
    let mode = u32::from_str_radix(text.trim(), 8).ok().filter(|&mode| mode <= 0o7777);
    mode.filter(|_| !text.contains('+')).ok_or("expected an octal number up to 7777")
}

fn time(text: &str) -> Result<Timestamp, &'static str> {
    let text = text.trim().to_ascii_uppercase();
    let time = match text.strip_prefix('@') {
        Some(seconds) => seconds.parse().ok().map(Timestamp::from_seconds),
        None if text == "NOW" => Some(SystemTime::now().into()),
        None => calendar_time(&text),
    };
    time.ok_or("expected YYYY-MM-DD [HH:MM[:SS]] from 1980 to 2107, @SECONDS or now")
}

fn calendar_time(text: &str) -> Option<Timestamp> {
    let bare = text.strip_suffix('Z').unwrap_or(text);
    let (date, time) = bare.split_once([' ', 'T']).unwrap_or((bare, "0:0"));
    let numbers = |text: &str, between| -> Option<Vec<u16>> {
        text.split(between).map(|part: &str| part.trim().parse().ok()).collect()
    };
    let [year @ 1980..=2107, month @ 1..=12, day @ 1..=31] = numbers(date, '-')?[..] else {
        return None;
    };
    let (hour, minute, second) = match numbers(time, ':')?[..] {
        [hour @ ..24, minute @ ..60] => (hour, minute, 0),
        [hour @ ..24, minute @ ..60, second @ ..60] => (hour, minute, second),
        _ => return None,
    };
    let dos = DosTime {
        date: (year - 1980) << 9 | month << 5 | day,
        time: hour << 11 | minute << 5 | (second / 2),
    };
    let even = if bare == text { dos.to_local() } else { dos.to_utc() };
    dos.is_valid().then(|| Timestamp::from_seconds(even.seconds + i64::from(second % 2)))
}
