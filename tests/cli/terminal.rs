//! What only a person at a terminal meets: the prompt, the progress bar and Ctrl-C.

use std::fs::{self, File};
use std::os::unix::process::ExitStatusExt;
use std::thread;
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};
use tempfile::tempdir;

use crate::support::command::{PROGRAM, zipwright};
use crate::support::{files_below, peer, project_path, reference};
use crate::{LOCKED, PLAIN};

/// What `zipwright test` shows on a terminal, where `answers` are typed at its prompts.
fn test_on_terminal(archive: &str, options: &[&str], answers: &str) -> Option<String> {
    let mut python = peer::tool("python3")?;
    python.arg(project_path("tests/cli/on_terminal.py")).args([answers, PROGRAM, "test"]);
    Some(peer::run_for_text(
        python.arg(reference::path(archive)).args(options).env("TERM", "xterm"),
    ))
}

#[test]
fn the_password_is_asked_for_again_and_never_shown() {
    let Some(shown) = test_on_terminal(LOCKED, &[], "guess,secret") else { return };
    assert!(shown.contains("Password: ") && shown.contains("Try again: "), "{shown}");
    assert!(shown.ends_with("exit 0\n") && !shown.contains("secret"), "{shown}");

    let shown = test_on_terminal(LOCKED, &[], "one,two,three").unwrap();
    assert!(shown.ends_with("exit 3\n"), "{shown}");
}

#[test]
#[cfg(feature = "strong-encryption")]
fn the_password_of_an_identity_is_asked_for() {
    let identity = format!("--identity={}", crate::support::sealed::identity_path().display());
    let archive = "../certificate/recipient.zip";
    let Some(shown) = test_on_terminal(archive, &[&identity], "guess,secret") else { return };
    assert!(shown.contains("Try again: ") && shown.ends_with("exit 0\n"), "{shown}");
}

#[test]
fn a_bar_is_drawn_unless_quiet() {
    let Some(shown) = test_on_terminal(PLAIN, &[], "") else { return };
    assert!(shown.contains('%') && shown.ends_with("exit 0\n"), "{shown}");
    assert_eq!(test_on_terminal(PLAIN, &["--quiet"], "").unwrap().trim(), "exit 0");
}

#[test]
fn an_interrupted_extraction_leaves_no_unfinished_file() {
    let (Some(mut zip), scratch) = (peer::tool("zip"), tempdir().unwrap()) else { return };
    const SIZE: u64 = 128 << 20;
    File::create(scratch.path().join("zeros")).unwrap().set_len(SIZE).unwrap();
    peer::run(zip.args(["-q1", "made.zip", "zeros"]).current_dir(&scratch));

    let into = scratch.path().join("out");
    let mut command = zipwright("extract", scratch.path().join("made.zip"));
    let mut child = command.args(["--quiet", "--into"]).arg(&into).spawn().unwrap();
    // The folder appears only once signals are being caught.
    while !into.exists() {
        assert!(child.try_wait().unwrap().is_none() || into.exists(), "it ended without a folder");
        thread::sleep(Duration::from_millis(1));
    }
    let _ = kill_process(Pid::from_child(&child), Signal::TERM);
    let status = child.wait().unwrap();

    // On a busy machine the work may be over before the signal comes.
    if fs::metadata(into.join("zeros")).is_ok_and(|file| file.len() == SIZE) {
        return;
    }
    assert_eq!(status.signal(), Some(libc::SIGTERM));
    assert!(files_below(&into).is_empty());
}
