//! `funzip`: the first entry of an archive, or a gzip file, from a pipe to a pipe.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Cursor, IsTerminal, Read, Write};

use zipwright::{Error, ErrorKind, Password, gzip};

use super::stop::{Ending, Stop};
use super::{archives, contents};
use crate::{password, terminal};

const HELP: &str = "\
Usage: funzip [-PASSWORD] [FILE]

Writes the first entry of a ZIP archive, or the contents of a gzip file, to standard output.
With no FILE, it reads standard input, which may be a pipe.
";

const NO_MEMORY_OR_TERMINAL: u8 = 1;
const NO_INPUT: u8 = 2;
const BAD_INPUT: u8 = 3;
const BAD_DATA: u8 = 4;
const WRITE_FAILED: u8 = 9;

const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];

pub fn code_for(error: &Error) -> u8 {
    match error.kind() {
        ErrorKind::OutOfMemory | ErrorKind::PasswordNeeded => NO_MEMORY_OR_TERMINAL,
        ErrorKind::Corrupt | ErrorKind::Truncated | ErrorKind::BadCrc => BAD_DATA,
        ErrorKind::AuthenticationFailed => BAD_DATA,
        ErrorKind::Io => WRITE_FAILED,
        _ => BAD_INPUT,
    }
}

pub fn run(arguments: Vec<OsString>) -> Ending {
    let mut arguments = arguments.into_iter().peekable();
    let option = arguments.next_if(|word| word.as_encoded_bytes().starts_with(b"-"));
    let path = arguments.next();
    if option.as_ref().is_some_and(|word| word == "--help")
        || (path.is_none() && io::stdin().is_terminal())
    {
        return super::help(HELP);
    } else if let Some(extra) = arguments.next() {
        return Err(Stop::new(BAD_INPUT, format_args!("{} is one file too many", extra.display())));
    }
    let password = option.map(|word| password::from_bytes(&word.as_encoded_bytes()[1..]));
    let unreadable = |error| {
        let name = path.as_deref().unwrap_or("standard input".as_ref()).display();
        Stop::new(NO_INPUT, format_args!("cannot read {name}: {error}"))
    };
    let mut input: Box<dyn Read> = match &path {
        Some(path) => Box::new(File::open(path).map_err(unreadable)?),
        None => Box::new(io::stdin()),
    };
    let mut start = Vec::new();
    input.by_ref().take(2).read_to_end(&mut start).map_err(unreadable)?;
    let is_gzip = start == GZIP_MAGIC;
    let input = Cursor::new(start).chain(input);
    if is_gzip {
        let mut reader = gzip::Reader::new(input).allow_trailing(true);
        if let Some(password) = password {
            reader = reader.password(password);
        }
        return pour(|chunk| reader.read_chunk(chunk));
    }
    first_entry(input, password.as_ref())
}

fn first_entry(input: impl Read, password: Option<&Password>) -> Ending {
    let mut reader = archives::options(password).open_forward(input);
    let first = reader.next_entry().map_err(|error| Stop::new(BAD_INPUT, error))?;
    let mut first = first.ok_or_else(|| Stop::new(BAD_INPUT, "the archive has no entries"))?;
    pour(|chunk| first.read_chunk(chunk))?;
    // What follows may be missing or damaged. That is the reason to use this command.
    if matches!(reader.next_entry(), Ok(Some(_))) {
        terminal::warning("the archive has more entries, and only the first was written");
    }
    Ok(0)
}

fn pour(mut read: impl FnMut(&mut [u8]) -> zipwright::Result<usize>) -> Ending {
    let (mut out, mut chunk) = (contents::raw_output()?, vec![0; 256 * 1024]);
    while let count @ 1.. = read(&mut chunk)? {
        out.write_all(&chunk[..count])?;
    }
    Ok(0)
}
