//! `extract`, `test` and `cat` on sound archives.

use std::fs::{self, File};
use std::time::{Duration, UNIX_EPOCH};

use tempfile::tempdir;

use crate::PLAIN;
use crate::support::command::{exits_with, zipwright};
use crate::support::{files_below, peer, reference};

#[test]
fn every_classic_archive_tests_and_extracts() {
    for archive in reference::classic() {
        let scratch = tempdir().unwrap();
        let into = scratch.path().join("new/folder");
        let password = Vec::from_iter(archive.password.iter().map(|p| format!("--password={p}")));
        let bytes: u64 = archive.files.iter().map(|file| file.size).sum();

        let said = exits_with(0, zipwright("test", &archive.path).args(&password));
        assert!(said.stdout.ends_with(&format!(", {bytes} bytes\n")), "{}", said.stdout);
        exits_with(0, zipwright("extract", &archive.path).args(&password).arg("--into").arg(&into));
        archive.assert_extracted(&into);
    }
}

#[test]
fn chosen_entries_go_to_the_working_directory_quietly() {
    let scratch = tempdir().unwrap();
    let mut command = zipwright("extract", reference::path(PLAIN));
    let said =
        exits_with(0, command.args(["SUB", "T*", "-q", "--threads=1"]).current_dir(&scratch));
    assert_eq!(said.stdout + &said.stderr, "");
    let names = Vec::from_iter(files_below(scratch.path()).into_keys());
    assert_eq!(names, ["SUB/DEEP/NOTE.TXT", "TABLE.DAT", "TINY.TXT"]);
}

#[test]
fn a_pattern_without_a_match_extracts_nothing() {
    let scratch = tempdir().unwrap();
    let mut command = zipwright("extract", reference::path(PLAIN));
    exits_with(5, command.args(["TINY.TXT", "ABSENT"]).current_dir(&scratch));
    assert!(files_below(scratch.path()).is_empty());
}

#[test]
fn each_overwrite_policy_treats_old_and_new_files_as_it_says() {
    const IN_1985: u64 = 480_000_000;
    const IN_2020: u64 = 1_600_000_000;
    // The policy, the existing file's time, the exit code, replaced or not, the other entry made.
    for (policy, seconds, code, replaced, other_made) in [
        (None, IN_2020, 0, true, true),
        (Some("replace"), IN_2020, 0, true, true),
        (Some("skip"), IN_1985, 0, false, true),
        (Some("fail"), IN_1985, 7, false, true),
        (Some("if-newer"), IN_1985, 0, true, true),
        (Some("if-newer"), IN_2020, 0, false, true),
        (Some("freshen"), IN_1985, 0, true, false),
    ] {
        let scratch = tempdir().unwrap();
        let path = scratch.path().join("TINY.TXT");
        fs::write(&path, "mine").unwrap();
        File::open(&path).unwrap().set_modified(UNIX_EPOCH + Duration::from_secs(seconds)).unwrap();

        let mut command = zipwright("extract", reference::path(PLAIN));
        command.args(policy.map(|policy| format!("--overwrite={policy}"))).current_dir(&scratch);
        exits_with(code, &mut command);
        let expected = if replaced { reference::original("TINY.TXT") } else { b"mine".into() };
        assert_eq!(fs::read(&path).unwrap(), expected, "{policy:?}");
        assert_eq!(scratch.path().join("NOTICE.TXT").exists(), other_made, "{policy:?}");
    }
}

#[test]
fn links_modes_and_times_follow_their_options() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

    let (Some(mut zip), scratch) = (peer::tool("zip"), tempdir().unwrap()) else { return };
    let file = File::create(scratch.path().join("tool")).unwrap();
    file.set_permissions(fs::Permissions::from_mode(0o4777)).unwrap();
    file.set_modified(UNIX_EPOCH + Duration::from_secs(600_000_000)).unwrap();
    symlink("../elsewhere", scratch.path().join("link")).unwrap();
    peer::run(zip.args(["-qy", "made.zip", "tool", "link"]).current_dir(&scratch));

    let extract = |code, options: &[&str]| {
        let into = tempdir().unwrap();
        let mut command = zipwright("extract", scratch.path().join("made.zip"));
        exits_with(code, command.args(options).current_dir(&into));
        let tool = into.path().join("tool").metadata().unwrap();
        (into.path().join("link").is_symlink(), tool.mode() & 0o7777, tool.mtime() == 600_000_000)
    };
    assert_eq!(extract(7, &["--modes=exact"]), (false, 0o777, true));
    assert_eq!(extract(0, &["--links=allow", "--modes=special"]), (true, 0o4777, true));
    let (linked, mode, dated) = extract(0, &["--links=skip", "--modes=ignore", "--no-times"]);
    assert_eq!((linked, mode & 0o7111, dated), (false, 0, false));
}

#[test]
fn cat_writes_entries_in_the_order_named() {
    let names = ["TINY.TXT", "NOISE.BIN", "EMPTY.DAT", "LEDGER.TXT", "TINY.TXT"];
    let output = peer::run(zipwright("cat", reference::path("pkzip-1.01-shrink.zip")).args(names));
    assert!(output == names.map(reference::original).concat());
}
