//! A process that is killed or fails in the middle of a commit.

use std::ffi::OsStr;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, ExitStatus};
use std::{env, fs};

use tempfile::TempDir;
use zipwright::{AddMode, Editor, Method, WriteOptions};

use crate::support::command::{PROGRAM, exits_with, zipwright};
use crate::support::samples::noise;
use crate::support::{peer, reference};
use crate::{COMMITS, PLAIN, Scratch, read};

const MODES: [&str; 2] = ["--replace", "--in-place"];

/// Files to add. One is an archive, so that the edited one ends in its end record for a while.
fn files() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::copy(reference::path("pkzip-1.10-implode.zip"), folder.path().join("inner.zip")).unwrap();
    fs::write(folder.path().join("large"), noise(600_000, 1)).unwrap();
    folder
}

fn update(mut under: Command, scratch: &Scratch, files: &TempDir, mode: &str) -> ExitStatus {
    under.args([PROGRAM, "update", "--threads=1", "--level=0", mode]).arg(&scratch.path);
    under.args(["inner.zip", "large"]).current_dir(files).output().unwrap().status
}

/// The archive reads whole at once, and after a rollback it is exactly the old or the new file.
#[track_caller]
fn is_old_or_new(scratch: &Scratch, new: &[u8]) -> bool {
    let archive = scratch.open();
    assert!(archive.entries().all(|entry| entry.read_to_vec().is_ok()));
    assert_eq!(read(&archive, "NOTICE.TXT"), reference::original("NOTICE.TXT"));
    let is_new = archive.find("large").is_some();
    zipwright::roll_back(&scratch.path).unwrap();
    assert!(scratch.bytes() == if is_new { new } else { &scratch.old });
    assert!(!scratch.path.with_added_extension("zipwright-journal").exists());
    is_new
}

fn finished(files: &TempDir) -> Vec<u8> {
    let scratch = Scratch::copy_of(PLAIN);
    assert!(update(Command::new("env"), &scratch, files, MODES[0]).success());
    scratch.bytes()
}

/// Makes the edit in a copy of this process, which the kernel kills once it has written a file up
/// to `len` bytes. The command would ignore that signal.
fn die_at(len: usize, scratch: &Scratch, files: &TempDir, mode: &str) -> Option<()> {
    let mut limited = peer::tool("prlimit")?;
    limited.args(["--core=0", &format!("--fsize={len}")]).arg(env::current_exe().unwrap());
    limited.arg("a_kill_in_the_middle").env("VICTIM", &scratch.path).env("MODE", mode);
    assert_eq!(limited.current_dir(files).output().unwrap().status.signal(), Some(libc::SIGXFSZ));
    Some(())
}

fn be_killed(path: &OsStr) {
    let mut editor = Editor::open(path, WriteOptions::default()).unwrap();
    editor.set_compression(Method::STORE, 0).unwrap();
    editor.add_paths(["inner.zip", "large"], &Default::default(), AddMode::New).unwrap();
    COMMITS[usize::from(env::var("MODE").unwrap() == MODES[1])](editor).unwrap();
}

#[test]
fn a_kill_in_the_middle_of_a_write_leaves_the_old_archive() {
    if let Some(path) = env::var_os("VICTIM") {
        return be_killed(&path);
    }
    let files = files();
    let new = finished(&files);
    let whole = crate::support::shape::open(new.clone()).unwrap();
    let start = |name| whole.find(name).unwrap().header_offset() as usize;
    let (first, inner_end, directory) =
        (start("inner.zip"), start("large"), whole.append_offset() as usize);
    for mode in MODES {
        for len in [
            0,
            40,
            first,
            first + 9,
            inner_end,
            inner_end + 9,
            directory,
            new.len() - 22,
            new.len() - 1,
        ] {
            let scratch = Scratch::copy_of(PLAIN);
            let Some(()) = die_at(len, &scratch, &files, mode) else { return };
            assert!(!is_old_or_new(&scratch, &new), "{mode} at {len}");
        }
    }
}

#[test]
fn a_kill_before_the_last_foreign_byte_is_rolled_back_too() {
    let old = [fs::read(reference::path(PLAIN)).unwrap(), b"tail".into()].concat();
    let (scratch, files) = (Scratch::of(old), files());
    let Some(()) = die_at(finished(&files).len() + 2, &scratch, &files, MODES[1]) else { return };
    assert!(zipwright::roll_back(&scratch.path).unwrap());
    scratch.assert_untouched();
}

#[test]
fn killing_or_failing_each_system_call_in_turn_leaves_the_old_or_the_new_archive() {
    let Some(mut probe) = peer::tool("strace") else { return };
    if !probe.arg("true").output().unwrap().status.success() {
        return eprintln!("skipped: this system does not allow tracing");
    }
    let files = files();
    let new = finished(&files);
    let calls =
        ["write", "pwrite64", "ftruncate", "fsync", "fdatasync", "linkat", "/^rename", "/^unlink"];
    for (mode, fault) in
        MODES.into_iter().flat_map(|mode| [(mode, "signal=KILL"), (mode, "error=ENOSPC")])
    {
        let mut outcomes = [0, 0];
        for call in calls {
            for turn in 1.. {
                let (scratch, log) = (Scratch::copy_of(PLAIN), files.path().join("log"));
                let mut strace = Command::new("strace");
                strace.arg("-o").arg(&log).arg(format!("--trace={call}"));
                strace.arg(format!("--inject={call}:{fault}:when={turn}"));
                let status = update(strace, &scratch, &files, mode);
                if status.success() && !fs::read_to_string(log).unwrap().contains("INJECTED") {
                    break;
                }
                if status.code().is_some_and(|code| code != 0) && scratch.bytes() != new {
                    scratch.assert_untouched();
                }
                let is_new = is_old_or_new(&scratch, &new);
                assert!(is_new || !status.success(), "{mode}: {call} {turn} was lost in silence");
                outcomes[usize::from(is_new)] += 1;
            }
        }
        assert!(outcomes[0] >= 5 && outcomes[1] >= 1, "{mode} {fault}: {outcomes:?}");
    }
}

#[test]
fn the_next_edit_rolls_back_and_a_journal_never_harms_another_archive() {
    let other = fs::read(reference::path("7zip-deflate64.zip")).unwrap();
    for replacement in [None, Some(&other)] {
        let scratch = Scratch::copy_of(PLAIN);
        let Some(()) = die_at(300_000, &scratch, &files(), MODES[1]) else { return };
        assert!(!scratch.is_alone() && scratch.bytes().len() == 300_000);
        replacement.inspect(|other| fs::write(&scratch.path, other).unwrap());
        drop(scratch.editor());
        assert!(scratch.is_alone() && scratch.bytes() == *replacement.unwrap_or(&scratch.old));
        assert!(
            exits_with(0, &mut zipwright("rollback", &scratch.path)).stdout.contains("nothing")
        );
    }
}
