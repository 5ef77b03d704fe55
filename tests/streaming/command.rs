//! `-` as the archive, and `zipwright repair`.

use crate::support::command::{exits_with, zipwright};
use crate::support::{files_below, reference};
use std::fs;
use std::io::{self, Write};
use std::process::Command;
use std::thread;

const ARCHIVE: &str = "infozip-3.0-piped-password.zip";

fn piped(subcommand: &str) -> Command {
    let (bytes, (output, mut input)) =
        (fs::read(reference::path(ARCHIVE)).unwrap(), io::pipe().unwrap());
    thread::spawn(move || input.write_all(&bytes));
    let mut command = zipwright(subcommand, "-");
    command.stdin(output).args(["--password", "secret"]);
    command
}

#[test]
fn a_pipe_gives_what_the_file_gives() {
    let requests: [(&str, &[&str]); 4] =
        [("list", &["--json"]), ("test", &[]), ("test", &["N*", "SUB"]), ("cat", &["NOTICE.TXT"])];
    for (subcommand, rest) in requests {
        let mut from_file = zipwright(subcommand, reference::path(ARCHIVE));
        let expected = exits_with(0, from_file.args(["--password", "secret"]).args(rest));
        assert_eq!(exits_with(0, piped(subcommand).args(rest)).stdout, expected.stdout);
    }
    exits_with(5, piped("cat").arg("absent"));
    exits_with(5, piped("test").arg("absent"));
}

#[test]
fn a_pipe_is_extracted_whole_or_by_pattern() {
    let [all, some] = [(); 2].map(|()| tempfile::tempdir().unwrap());
    exits_with(0, piped("extract").arg("--into").arg(all.path()));
    reference::named(ARCHIVE).assert_extracted(all.path());
    exits_with(0, piped("extract").arg("*.BIN").arg("--into").arg(some.path()));
    assert_eq!(Vec::from_iter(files_below(some.path()).into_keys()), ["NOISE.BIN", "RUNS.BIN"]);
}

#[test]
fn repair_is_suggested_and_writes_the_sound_entries() {
    let scratch = tempfile::tempdir().unwrap();
    let [cut, new] = ["cut.zip", "new.zip"].map(|name| scratch.path().join(name));
    let whole = reference::path("pkzip-2.04c-maximum.zip");
    let archive = zipwright::Archive::open(&whole).unwrap();
    let (last, bytes) = (archive.entries().last().unwrap(), fs::read(whole).unwrap());
    let front = &bytes[..last.data_offset().unwrap() as usize + 1];
    fs::write(&cut, front).unwrap();
    assert!(exits_with(1, &mut zipwright("test", &cut)).stderr.contains("zipwright repair"));

    let said = exits_with(0, zipwright("repair", &cut).arg(&new));
    assert_eq!(said.stdout, format!("recovered {} entries; left out 1\n", archive.len() - 1));
    assert!(said.stderr.contains(&*last.name()));
    exits_with(0, &mut zipwright("test", &new));

    exits_with(2, zipwright("repair", &cut).arg(&cut));
    assert!(fs::read(&cut).unwrap() == front);
    fs::write(&cut, "no archive").unwrap();
    exits_with(1, zipwright("repair", &cut).arg(&new));
    exits_with(0, &mut zipwright("test", &new));
}
