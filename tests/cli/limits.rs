//! Warnings, `--strict` and the limits.

use std::fs;

use tempfile::tempdir;

use crate::PLAIN;
use crate::support::command::{exits_with, zipwright};
use crate::support::reference;
use crate::support::shape::{Member, Shape, stored};

#[test]
fn each_limit_is_named_when_it_refuses() {
    let scratch = tempdir().unwrap();
    let (deep, into) = (scratch.path().join("deep.zip"), scratch.path().join("out"));
    fs::write(&deep, Shape::of(&[stored("a/b/c", "text")]).bytes()).unwrap();
    let cases = [
        (reference::path(PLAIN), ["--max-entries", "2"], "limit on entries is 2"),
        (reference::path(PLAIN), ["--max-bytes", "1K"], "limit on total bytes is 1024"),
        (reference::path("7zip-ppmd.zip"), ["--max-memory", "1K"], "limit on decoder memory"),
        (deep, ["--max-depth", "2"], "path depth"),
    ];
    for (archive, limit, words) in cases {
        let mut command = zipwright("extract", archive);
        exits_with(0, command.arg("--into").arg(&into));
        let said = exits_with(7, command.args(limit));
        assert!(said.stderr.contains(words), "{}", said.stderr);
    }
}

#[test]
fn a_differing_local_header_is_a_warning_unless_strict() {
    let scratch = tempdir().unwrap();
    let path = scratch.path().join("odd.zip");
    let member = Member { local_name: Some(b"other".to_vec()), ..stored("a", "text") };
    fs::write(&path, Shape::of(&[member]).bytes()).unwrap();
    for said in [
        exits_with(0, &mut zipwright("test", &path)),
        exits_with(7, zipwright("test", &path).arg("--strict")),
    ] {
        assert_eq!(said.stderr.matches("a: its local header has another name").count(), 1);
    }
}
