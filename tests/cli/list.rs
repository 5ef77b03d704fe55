//! `list`, and the patterns that it shares with `test` and `extract`.

use std::path::Path;

use serde_json::Value;
use tempfile::tempdir;

use crate::support::command::{exits_with, zipwright};
use crate::support::reference;
use crate::{PLAIN, archive_of};

fn listed(archive: &Path, patterns: &[&str]) -> Vec<Value> {
    let said = exits_with(0, zipwright("list", archive).arg("--json").args(patterns));
    serde_json::from_str(&said.stdout).unwrap()
}

fn names(archive: &Path, patterns: &[&str]) -> Vec<String> {
    listed(archive, patterns).iter().map(|row| row["name"].as_str().unwrap().into()).collect()
}

#[test]
fn json_agrees_with_the_manifest_and_needs_no_password() {
    for archive in reference::classic() {
        let rows = listed(&archive.path, &[]);
        assert_eq!(rows.iter().filter(|row| row["kind"] == "file").count(), archive.files.len());
        for file in &archive.files {
            let row = rows.iter().find(|row| row["name"] == file.name).unwrap();
            assert!(row["size"] == file.size && row["crc32"] == file.crc32, "{row}");
            if file.size > 0 {
                assert_eq!(row["cipher"] == "zipcrypto", archive.password.is_some(), "{row}");
            }
        }
    }
}

#[test]
fn the_table_has_a_heading_a_row_an_entry_and_totals() {
    let mut command = zipwright("list", reference::path("pkzip-2.04c-store.zip"));
    let row = "          10           10  store      1990-03-15 12:34:56  TINY.TXT\n";
    let table = format!(
        "        Size       Packed  Method     Modified             Name\n{row}\
         {:>12} {:>12}  1 entry\n",
        10, 10
    );
    assert_eq!(exits_with(0, command.arg("TINY.TXT")).stdout, table);
    assert_eq!(exits_with(0, command.arg("--quiet")).stdout, row);
}

#[test]
fn an_empty_archive_is_an_empty_array() {
    let scratch = tempdir().unwrap();
    let Some(archive) = archive_of(scratch.path(), &[]) else { return };
    assert!(listed(&archive, &[]).is_empty());
}

#[test]
fn patterns_choose_names_folders_and_wildcards() {
    let scratch = tempdir().unwrap();
    let all = ["a.c", "src/b.c", "src/d/e.h", "srcs", "x[1]", "x1", "y[", "é.txt"];
    let Some(archive) = archive_of(scratch.path(), &all) else { return };
    let cases: &[(&[&str], &[&str])] = &[
        (&["a.c"], &["a.c"]),
        (&["src"], &["src/b.c", "src/d/e.h"]),
        (&["src/d/"], &["src/d/e.h"]),
        (&["s?c"], &["src/b.c", "src/d/e.h"]),
        (&["*.c"], &["a.c", "src/b.c"]),
        (&["**/*.c"], &["a.c", "src/b.c"]),
        (&["s**.h"], &["src/d/e.h"]),
        (&["x[0-9]"], &["x1"]),
        (&["x[1]"], &["x[1]"]),
        (&["y["], &["y["]),
        (&["?.txt"], &["é.txt"]),
        (&["x1", "a.c", "a*", "a.c"], &["a.c", "x1"]),
    ];
    for (patterns, expected) in cases {
        assert_eq!(names(&archive, patterns), *expected, "{patterns:?}");
    }
}

#[test]
fn every_pattern_that_matches_nothing_is_named() {
    let mut command = zipwright("list", reference::path(PLAIN));
    let said = exits_with(5, command.args(["tiny.txt", "TINY.TXT", "*.exe", "[", ""]));
    assert_eq!(said.stdout, "");
    let expected = "zipwright: error: no entry matches \"tiny.txt\", \"*.exe\", \"[\", \"\"\n";
    assert_eq!(said.stderr, expected);
}

#[test]
fn names_cannot_command_the_terminal() {
    let scratch = tempdir().unwrap();
    let name = "../\x1b[2J\n\x7f\u{9b}\u{202e}é";
    let Some(archive) = archive_of(scratch.path(), &[name]) else { return };
    let escaped = r"../\u{1b}[2J\n\u{7f}\u{9b}\u{202e}é";

    assert!(exits_with(0, &mut zipwright("list", &archive)).stdout.contains(escaped));
    let into = scratch.path().join("out");
    let said = exits_with(7, zipwright("extract", &archive).arg("--into").arg(into));
    assert!(said.stderr.contains(escaped), "{:?}", said.stderr);

    let json = exits_with(0, zipwright("list", &archive).arg("--json")).stdout;
    assert!(json.contains(r"../\u001b[2J\n\u007f\u009b\u202eé"), "{json:?}");
    assert_eq!(names(&archive, &[]), [name]);
}
