//! Each kind of bad input has its exit code, and a message on standard error.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use tempfile::tempdir;

use crate::PLAIN;
use crate::support::command::{exits_with, zipwright};
use crate::support::{files_below, reference};

/// A copy of the stored reference archive, after `change`.
fn altered(folder: &Path, change: impl FnOnce(&mut Vec<u8>)) -> PathBuf {
    let mut bytes = fs::read(reference::path("pkzip-2.04c-store.zip")).unwrap();
    change(&mut bytes);
    let path = folder.join("altered.zip");
    fs::write(&path, bytes).unwrap();
    path
}

fn damage_tiny(bytes: &mut [u8]) {
    let at = memchr::memmem::find(bytes, &reference::original("TINY.TXT")).unwrap();
    bytes[at] ^= 1;
}

/// Gives NOTICE.TXT a method that nobody has defined.
fn invent_method(bytes: &mut [u8]) {
    let names = Vec::from_iter(memchr::memmem::find_iter(bytes, b"NOTICE.TXT"));
    bytes[names[0] - 22] = 77;
    bytes[names[names.len() - 1] - 36] = 77;
}

#[test]
fn files_that_are_not_sound_archives() {
    let scratch = tempdir().unwrap();
    let cut = altered(scratch.path(), |bytes| bytes.truncate(1000));
    let (text, absent) = (reference::path("originals/NOTICE.TXT"), scratch.path().join("absent"));
    for subcommand in ["list", "test", "extract"] {
        for (archive, code) in [(&cut, 1), (&text, 1), (&absent, 6)] {
            let said = exits_with(code, zipwright(subcommand, archive).current_dir(&scratch));
            assert_eq!(said.stdout, "");
            assert!(said.stderr.starts_with("zipwright: error: "), "{}", said.stderr);
        }
    }
}

#[test]
fn a_bad_entry_is_named_and_does_not_stop_the_others() {
    let (scratch, into) = (tempdir().unwrap(), tempdir().unwrap());
    let archive = altered(scratch.path(), |bytes| damage_tiny(bytes));
    for arguments in [&["test"][..], &["extract"], &["cat", "TINY.TXT"]] {
        let mut command = zipwright(arguments[0], &archive);
        let said = exits_with(1, command.args(&arguments[1..]).current_dir(&into));
        assert!(said.stderr.contains("error: TINY.TXT: "), "{}", said.stderr);
    }
    assert_eq!(Vec::from_iter(files_below(into.path()).into_keys()), ["EMPTY.DAT", "NOTICE.TXT"]);
    exits_with(0, zipwright("test", &archive).arg("NOTICE.TXT"));
}

#[test]
fn an_unknown_method_has_its_own_code_unless_other_faults_join_it() {
    let scratch = tempdir().unwrap();
    let archive = altered(scratch.path(), |bytes| invent_method(bytes));
    let said = exits_with(4, &mut zipwright("test", archive));
    assert!(said.stderr.contains("NOTICE.TXT") && said.stderr.contains("77"), "{}", said.stderr);

    let archive = altered(scratch.path(), |bytes| {
        invent_method(bytes);
        damage_tiny(bytes);
    });
    assert!(exits_with(1, &mut zipwright("test", archive)).stderr.ends_with("2 entries failed\n"));
}

#[test]
fn an_oddity_is_a_warning_and_no_failure() {
    let scratch = tempdir().unwrap();
    let archive = altered(scratch.path(), |bytes| bytes.extend(b"left by a mail gateway"));
    let said = exits_with(0, &mut zipwright("test", archive));
    assert!(said.stderr.starts_with("zipwright: warning: "), "{}", said.stderr);
}

#[test]
fn a_wrong_command_line() {
    let archive = reference::path(PLAIN);
    exits_with(2, &mut zipwright("unpack", &archive));
    exits_with(2, &mut zipwright("cat", &archive));
    exits_with(2, zipwright("test", &archive).arg("--threads=many"));
    exits_with(2, zipwright("test", &archive).args(["--password=a", "--password-file=b"]));
    assert_eq!(exits_with(5, zipwright("cat", &archive).args(["TINY.TXT", "ABSENT"])).stdout, "");
}

#[test]
fn a_closed_pipe_is_quiet_and_other_write_failures_are_not() {
    for subcommand in ["list", "test", "cat"] {
        let mut command = zipwright(subcommand, reference::path(PLAIN));
        command.arg("LEDGER.TXT");
        // A child that another test is starting may hold the reading end for a moment.
        let (_, mut writer) = io::pipe().unwrap();
        while io::Write::write(&mut writer, b".").is_ok() {}
        assert_eq!(exits_with(141, command.stdout(writer)).stderr, "");

        if let Ok(full) = File::options().write(true).open("/dev/full") {
            assert!(exits_with(6, command.stdout(full)).stderr.contains("standard output"));
        }
    }
}
