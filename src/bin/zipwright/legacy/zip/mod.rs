//! `zip`, as in Info-ZIP's Zip 3.0.

mod arguments;
mod dialect;
mod finding;
mod fixing;
mod naming;
mod syntax;

use std::ffi::OsString;
use std::path::Path;

use zipwright::{Archive, Cipher, Error, ErrorKind, VerifyOptions, WriteOptions};

use super::archives;
use super::packing::{self, Dialect, Mode, Plan, Rewrite, Target};
use super::stop::{self, Ending, Stop};
use arguments::{Options, wrong};
use dialect::InfoZip;
use finding::Finder;

/// Zip's exit codes.
mod code {
    pub const BAD_ARCHIVE: u8 = 3;
    pub const NO_MEMORY: u8 = 4;
    pub const TEST_FAILED: u8 = 8;
    pub const INTERRUPTED: u8 = 9;
    pub const NOTHING_TO_DO: u8 = 12;
    pub const WRITE_FAILED: u8 = 14;
    pub const CANNOT_CREATE: u8 = 15;
    pub const USAGE: u8 = 16;
    pub const UNREADABLE: u8 = 18;
}

pub fn code_for(error: &Error) -> u8 {
    match error.kind() {
        ErrorKind::Io if stop::is_disk_full(error) => code::WRITE_FAILED,
        ErrorKind::Io => code::CANNOT_CREATE,
        ErrorKind::OutOfMemory => code::NO_MEMORY,
        ErrorKind::Cancelled => code::INTERRUPTED,
        ErrorKind::InvalidArgument | ErrorKind::TooLong | ErrorKind::UnsupportedMethod => {
            code::USAGE
        }
        _ => code::BAD_ARCHIVE,
    }
}

pub fn run(arguments: Vec<OsString>) -> Ending {
    let arguments = super::with_environment(["ZIPOPT", "ZIP"], arguments);
    let Some(options) = Options::parse(arguments)? else { return super::help(arguments::HELP) };
    if let (true, Some(damaged), Some(new)) = (options.has("FF"), &options.archive, &options.output)
    {
        return fixing::run(damaged, new, &options);
    }
    let old = open_old(&options)?;
    let old = old.as_ref();
    let (dialect, mut finder) = (InfoZip::new(&options, old), Finder::new(&options, old));
    let files;
    let plan = if options.mode == Mode::Delete {
        let doomed = finder.doomed();
        Plan::deleting(old, |entry| doomed.contains(&entry.index()))
    } else {
        files = finder.files()?;
        if options.mode == Mode::Sync && (files.is_empty() || finder.is_incomplete) {
            return Err(Stop::new(
                code::NOTHING_TO_DO,
                "-FS would delete entries for files that were not seen",
            ));
        }
        Plan::adding(old, &files, options.mode, false)
    };
    if !has_work(&options, &plan, old) {
        if options.has("m")
            && let Some(path) = &options.archive
            && !packing::remove_current(path, options.password.as_ref(), &plan, &dialect)?
        {
            return Ok(code::UNREADABLE);
        }
        return end_idly(&options, old, &dialect);
    }
    let is_complete = rewrite(&options, old)?.run(&plan, &dialect)? && !finder.is_incomplete;
    if options.has("v") {
        dialect.say_totals()?;
    }
    Ok(if is_complete { 0 } else { code::UNREADABLE })
}

/// The archive as it is now. An empty file, such as `mktemp` leaves, counts as none.
fn open_old(options: &Options) -> Ending<Option<Archive>> {
    let has_data =
        |path: &&Path| path.metadata().is_ok_and(|file| file.is_file() && file.len() > 0);
    let Some(path) = options.archive.as_deref().filter(has_data) else { return Ok(None) };
    let archive = archives::open(path, options.password.as_ref());
    let failure = |error| Stop::new(code_for(&error), format_args!("{}: {error}", path.display()));
    archive.map(Some).map_err(failure)
}

fn has_work(options: &Options, plan: &Plan<'_>, old: Option<&Archive>) -> bool {
    plan.changes_entries()
        || match old {
            Some(_) => options.has("z") || options.output.is_some(),
            // This is how Zip's manual says to make an empty archive.
            None => {
                options.mode == Mode::Add
                    && !options.include.is_empty()
                    && !options.paths.is_empty()
            }
        }
}

/// Ends a call that changes nothing.
fn end_idly(options: &Options, old: Option<&Archive>, dialect: &InfoZip<'_>) -> Ending {
    if options.mode == Mode::Sync {
        dialect.say(format_args!("Archive is current"))?;
    }
    match (options.mode, old) {
        (_, Some(old)) if options.has("T") => {
            dialect.tested(packing::verify(Ok(old.clone()), VerifyOptions::new())).map(|()| 0)
        }
        (Mode::Sync, _) => Ok(0),
        (Mode::Update | Mode::Freshen, _) => Ok(code::NOTHING_TO_DO),
        _ => Err(Stop::new(code::NOTHING_TO_DO, "there is nothing to do")),
    }
}

fn rewrite<'a>(options: &'a Options, old: Option<&'a Archive>) -> Ending<Rewrite<'a>> {
    let is_split = |old: &Archive| old.volume_count() > 1 || options.volume_size.is_some();
    if options.output.is_none() && old.is_some_and(is_split) {
        return Err(wrong("an archive is split, joined or changed in volumes only with --out"));
    }
    let target =
        match (options.output.as_deref().or(options.archive.as_deref()), options.volume_size) {
            (None, _) => Target::StandardOutput,
            (Some(path), _) if archives::is_read_only(path) => {
                return Err(Stop::new(
                    code::CANNOT_CREATE,
                    format_args!("{} is read-only", path.display()),
                ));
            }
            (Some(path), None) => Target::File(path),
            (Some(path), Some(size)) => Target::Volumes(path, size),
        };
    let mut writing = WriteOptions::default();
    writing.method = options.method.unwrap_or(writing.method);
    // Our level 1 is PKZIP's super-fast one, and saves far less than Zip's fastest.
    writing.level = if options.level == 1 { 2 } else { options.level };
    writing.password = options.password.clone();
    writing.cipher = options.password.as_ref().map(|_| Cipher::ZipCrypto);
    let (scratch, tests, moves) = (options.scratch.as_deref(), options.has("T"), options.has("m"));
    Ok(Rewrite { old, target, options: writing, scratch, tests, moves })
}
