//! Other people's tools, which judge what we write and make what we read.

use std::env;
use std::process::{Command, Stdio};

/// A command for `program`, or `None` where it is not installed and the test should be skipped.
///
/// When `CI` is set, a missing program fails the test instead.
pub fn tool(program: &str) -> Option<Command> {
    let search_path = env::var_os("PATH").unwrap_or_default();
    if !env::split_paths(&search_path).any(|folder| folder.join(program).is_file()) {
        assert!(env::var_os("CI").is_none(), "CI needs `{program}`, which is not installed");
        eprintln!("skipped: `{program}` is not installed");
        return None;
    }
    let mut command = Command::new(program);
    command.stdin(Stdio::null()).env("LC_ALL", "C.UTF-8");
    Some(command)
}

/// Runs a command that must succeed, and returns its standard output.
#[track_caller]
pub fn run(command: &mut Command) -> Vec<u8> {
    let output = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    assert!(
        output.status.success(),
        "{command:?} ended with {}\n{}{}",
        output.status,
        String::from_utf8_lossy(&output.stdout),
        String::from_utf8_lossy(&output.stderr),
    );
    output.stdout
}

/// As [`run`], for a command that prints text.
#[track_caller]
pub fn run_for_text(command: &mut Command) -> String {
    String::from_utf8_lossy(&run(command)).into_owned()
}
