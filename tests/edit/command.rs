//! The subcommands that change an archive.

use std::fs::{self, File};

use crate::support::command::{exits_with, zipwright};
use crate::support::{reference, shape};
use crate::{LOCKED, PLAIN, Scratch, assert_peers_accept, read};

#[track_caller]
fn run(code: i32, scratch: &Scratch, words: &str) -> String {
    let words = Vec::from_iter(words.split(' '));
    let mut command = zipwright(words[0], words[1]);
    exits_with(code, command.args(&words[2..]).current_dir(&scratch.folder)).stdout
}

#[test]
fn a_session_of_edits() {
    let scratch = Scratch::copy_of(PLAIN);
    for name in ["TINY.TXT", "new"] {
        fs::write(scratch.folder.path().join(name), "fresh").unwrap();
    }
    for (words, said) in [
        ("update a.zip . --freshen", "added 0, replaced 1, ignored 1"),
        ("update a.zip . --in-place", "added 1, replaced 0, ignored 1"),
        ("update a.zip new --replace", "added 0, replaced 1, ignored 0"),
        ("delete a.zip *.BIN *.DAT LEDGER.TXT", "deleted 5 entries"),
        ("rename a.zip NOTICE.TXT doc/notice", "renamed 1 entry"),
        (
            "change a.zip doc --mode 600 --modified 2001-09-09T01:46:41Z --entry-comment hi",
            "changed 1 entry",
        ),
        ("change a.zip --comment whole", "set the comment"),
        ("copy a.zip b.zip doc new", "added 2, replaced 0, ignored 0"),
        ("update c.zip new", "added 1, replaced 0, ignored 0"),
    ] {
        assert_eq!(run(0, &scratch, words).trim_end(), said);
    }
    assert_eq!(
        (read(&scratch.open(), "TINY.TXT"), &*scratch.open().comment()),
        (b"fresh".into(), "whole")
    );
    let copy = zipwright::Archive::open(scratch.folder.path().join("b.zip")).unwrap();
    let notice = copy.find("doc/notice").unwrap();
    assert_eq!((notice.modified().seconds, notice.unix_mode()), (1_000_000_001, Some(0o100_600)));
    assert_eq!(notice.comment(), "hi");
    assert_peers_accept(&scratch.path, "none");
}

#[test]
fn a_dash_edits_from_one_pipe_to_another() {
    let mut delete = zipwright("delete", "-");
    delete.arg("*.*").stdin(File::open(reference::path(PLAIN)).unwrap());
    let left = shape::open(crate::support::peer::run(&mut delete)).unwrap();
    assert!(shape::names(&left).iter().all(|name| name.ends_with('/')));

    let mut update = zipwright("update", "-");
    update.arg("TINY.TXT").current_dir(reference::path("originals"));
    assert_eq!(
        shape::names(&shape::open(crate::support::peer::run(&mut update)).unwrap()),
        ["TINY.TXT"]
    );
}

#[test]
fn a_refused_command_changes_nothing() {
    let scratch = Scratch::copy_of(LOCKED);
    for (code, words) in [
        (5, "delete a.zip TINY.TXT absent"),
        (2, "delete a.zip"),
        (6, "delete absent.zip x"),
        (6, "update a.zip absent"),
        (6, "update absent.zip . --freshen"),
        (2, "rename a.zip TINY.TXT NOTICE.TXT"),
        (7, "rename a.zip TINY.TXT ../x"),
        (2, "change a.zip"),
        (2, "change a.zip TINY.TXT"),
        (2, "change a.zip --mode 644"),
        (2, "change a.zip TINY.TXT --mode 9"),
        (2, "change a.zip TINY.TXT --modified 2001-02-30"),
        (4, "copy a.zip a.zip --replace --in-place"),
    ] {
        run(code, &scratch, words);
        scratch.assert_untouched();
    }
}
