//! Extra fields on the command line.

use crate::archive_with;
use crate::support::command::{exits_with, zipwright};
use crate::support::{reference, shape::block};
use serde_json::{Value, json};
use std::path::Path;

fn info(path: &Path) -> Value {
    serde_json::from_str(&exits_with(0, zipwright("info", path).arg("--json")).stdout).unwrap()
}

#[test]
fn info_decodes_every_block_of_the_reference_archives() {
    for archive in reference::all() {
        let text = exits_with(0, &mut zipwright("info", &archive.path)).stdout;
        assert!(!text.contains("problem") && !text.contains("surplus"), "{}", archive.name);
        assert!(archive.files.iter().all(|file| text.contains(&file.name)), "{}", archive.name);
    }
    let entry = &info(&reference::path("infozip-3.0-zip64.zip"))["entries"][0];
    assert_eq!(
        entry["extra"][0]["values"],
        json!({"flags": 3, "modified": "1990-03-15T12:34:56Z"})
    );
    assert_eq!(entry["extra"][2]["values"], json!({"size": 0}));
    assert_eq!(entry["local"]["extra"][1]["name"], "unix-3");
}

#[test]
fn info_shows_odd_blocks_and_escapes_their_text() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let area = [
        block(0xbeef, b"hi"),
        block(0x7855, b"\x01"),
        block(0xffff, b"EMIM\x01\0\x01\0a\x1b"),
        vec![9],
    ];
    std::fs::write(&file, archive_with(&area.concat(), b"")).unwrap();
    let entry = &info(file.path())["entries"][0];
    assert_eq!((&entry["extra"][0]["data"], &entry["extra_rest"]), (&json!("6869"), &json!("09")));
    assert!(entry["extra"][1]["problem"].as_str().unwrap().contains("uid"));
    let text = exits_with(0, &mut zipwright("info", file.path())).stdout;
    assert!(text.contains("\\u{1b}") && !text.contains('\x1b'));
}

#[test]
fn change_adds_and_removes_blocks_in_either_header() {
    let (file, old) = (tempfile::NamedTempFile::new().unwrap(), block(0xcafe, b""));
    std::fs::write(&file, archive_with(&old, &old)).unwrap();
    let change = |code, words: &[&str]| {
        exits_with(code, zipwright("change", file.path()).arg("a").args(words));
    };
    change(0, &["--set-extra", " Central: 0xBEEF = 01 fF", "--remove-extra", "local:cafe"]);
    for bad in ["beef", "beef=1", "beef=zz", "10000=", "middle:beef=", "=", "1="] {
        change(2, &["--set-extra", bad]);
    }
    let entry = &info(file.path())["entries"][0];
    assert_eq!((&entry["extra"][0]["id"], &entry["local"]["extra"]), (&json!(0xcafe), &json!([])));
    assert_eq!(entry["extra"][1]["data"], "01ff");
}
