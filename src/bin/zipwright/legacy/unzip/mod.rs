//! `unzip` and `zipinfo`, as in Info-ZIP's UnZip 6.0.

mod arguments;
mod batch;
mod decoding;
mod extracting;
mod listing;
mod members;
pub mod zipinfo;

use std::ffi::OsString;
use std::io;
use std::path::Path;

use zipwright::Archive;

use super::stop::Ending;
use super::{fields, shown};
use crate::terminal;
use arguments::{Action, Options};
use batch::Batch;

/// UnZip's exit codes. Of several, the highest counts.
pub mod code {
    pub const WARNING: u8 = 1;
    pub const BAD_DATA: u8 = 2;
    pub const BAD_ARCHIVE: u8 = 3;
    pub const NO_MEMORY: u8 = 4;
    pub const NO_TERMINAL: u8 = 5;
    pub const NO_ARCHIVE: u8 = 9;
    pub const USAGE: u8 = 10;
    pub const NO_MATCH: u8 = 11;
    pub const BOMB: u8 = 12;
    pub const DISK: u8 = 50;
    pub const INTERRUPTED: u8 = 80;
    pub const UNSUPPORTED: u8 = 81;
    pub const WRONG_PASSWORD: u8 = 82;
}

pub fn run(mut arguments: Vec<OsString>) -> Ending {
    if let Some(rest) = arguments.first().and_then(|first| first.to_str()?.strip_prefix("-Z")) {
        arguments[0] = format!("-{rest}").into();
        return zipinfo::run(arguments);
    }
    let arguments = super::with_environment(["UNZIP", "UNZIPOPT"], arguments);
    let Some(options) = Options::parse(arguments)? else { return super::help(arguments::HELP) };
    let batch = Batch {
        password: options.password.as_ref(),
        names_archives: options.quiet == 0,
        separates: options.quiet == 0,
        tallies_on_output: options.action == Action::Test,
        tallies: options.quiet < 2,
    };
    let mut overwrite = options.overwrite;
    batch.run(&options.archive, |path, archive| handle(path, archive, &options, &mut overwrite))
}

fn handle(
    path: &Path,
    archive: &Archive,
    options: &Options,
    overwrite: &mut Option<bool>,
) -> Ending {
    if options.quiet == 0 || options.action == Action::Comment {
        shown::comment(&mut io::stdout(), &archive.comment())?;
    }
    if options.action == Action::Comment {
        return Ok(0);
    }
    if archive.is_empty() {
        terminal::warning(format_args!("{} has no entries", path.display()));
        return Ok(code::WARNING);
    }
    let chosen = options.choice.apply(archive);
    match options.action {
        Action::List => listing::print(&chosen.members, options),
        Action::Test => decoding::test(path, &chosen, options),
        Action::Pipe => decoding::pipe(&chosen, options),
        _ => extracting::extract(&chosen, options, overwrite),
    }
}
