//! The commands of Info-ZIP and PKWARE, for scripts that already exist.
//!
//! Listings, test results and progress lines go to standard output in the original's layout.
//! Warnings and errors go to standard error, in our words.

mod archives;
mod contents;
mod fields;
mod funzip;
mod list_file;
mod overwriting;
mod packing;
mod pkware;
mod placing;
mod prompt;
mod shown;
mod stop;
mod unzip;
mod wildcard;
mod zip;

use std::env;
use std::ffi::{OsStr, OsString};
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use crate::interrupt;
use stop::Ending;

struct Legacy {
    name: &'static str,
    /// Takes the arguments after the command's name, and gives the exit code.
    run: fn(Vec<OsString>) -> Ending,
    /// The exit code for an error that ends the command.
    code_for: fn(&zipwright::Error) -> u8,
}

const COMMANDS: &[Legacy] = &[
    Legacy { name: "unzip", run: unzip::run, code_for: |_| unzip::code::DISK },
    Legacy { name: "zipinfo", run: unzip::zipinfo::run, code_for: |_| unzip::code::DISK },
    Legacy { name: "funzip", run: funzip::run, code_for: funzip::code_for },
    Legacy { name: "zip", run: zip::run, code_for: zip::code_for },
    Legacy { name: "pkzip", run: pkware::pkzip::run, code_for: pkware::pkzip::code_for },
    Legacy { name: "pkunzip", run: pkware::pkunzip::run, code_for: pkware::pkunzip::code_for },
];

/// Runs the legacy command that the program was called as, or that its first argument names.
pub fn run_if_named() -> Option<ExitCode> {
    let mut arguments = env::args_os();
    let called = arguments.next()?;
    let command = named(Path::new(&called).file_stem()?).or_else(|| named(&arguments.next()?))?;
    let ending = (command.run)(arguments.collect());
    interrupt::resume();
    Some(ending.unwrap_or_else(|stop| stop.report(command.code_for)).into())
}

/// Batch files spell a command in any case.
fn named(name: &OsStr) -> Option<&'static Legacy> {
    COMMANDS.iter().find(|command| name.eq_ignore_ascii_case(command.name))
}

/// `arguments`, after the words of the first of these variables that holds any.
fn with_environment(variables: [&str; 2], arguments: Vec<OsString>) -> Vec<OsString> {
    let mut values = variables.iter().filter_map(|name| env::var(name).ok());
    let value = values.find(|value| !value.trim().is_empty()).unwrap_or_default();
    let mut words = Vec::new();
    let mut rest = value.trim_start();
    while !rest.is_empty() {
        let (word, after) = match rest.strip_prefix('"') {
            Some(quoted) => quoted.split_once('"').unwrap_or((quoted, "")),
            None => rest.split_once(char::is_whitespace).unwrap_or((rest, "")),
        };
        words.push(word.into());
        rest = after.trim_start();
    }
    words.extend(arguments);
    words
}

/// Prints a command's help, under a line that says whose command this is.
fn help(text: &str) -> Ending {
    write!(io::stdout(), "zipwright {}\n\n{text}", env!("CARGO_PKG_VERSION"))?;
    Ok(0)
}
