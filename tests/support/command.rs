//! Running the `zipwright` command.

use std::ffi::OsStr;
use std::process::{Command, Stdio};

/// The built executable.
pub const PROGRAM: &str = env!("CARGO_BIN_EXE_zipwright");

/// What a finished command said.
pub struct Said {
    pub stdout: String,
    pub stderr: String,
}

/// `zipwright SUBCOMMAND ARCHIVE`, with no input and with UTC as its time zone.
pub fn zipwright(subcommand: &str, archive: impl AsRef<OsStr>) -> Command {
    let mut command = Command::new(PROGRAM);
    command.arg(subcommand).arg(archive).stdin(Stdio::null()).env("TZ", "UTC");
    command
}

/// Runs a command that must exit with `code`.
#[track_caller]
pub fn exits_with(code: i32, command: &mut Command) -> Said {
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    let said = Said { stdout: text(&output.stdout), stderr: text(&output.stderr) };
    assert_eq!(output.status.code(), Some(code), "{command:?}\n{}{}", said.stdout, said.stderr);
    said
}
