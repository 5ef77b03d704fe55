//! `zipwright create`

#![cfg(feature = "cli")]

mod support;

use std::fs;
use std::process::Command;

use support::command::{exits_with, zipwright};
use support::files_below;
use support::peer::{run, run_for_text, tool};
use support::samples::{BLOCK, prose};
use tempfile::TempDir;

const LISTING: &str = "tree/\ntree/large\ntree/small\n";

fn tree() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("tree")).unwrap();
    fs::write(folder.path().join("tree/small"), "small").unwrap();
    fs::write(folder.path().join("tree/large"), prose(3 * BLOCK, 1)).unwrap();
    folder
}

fn create(folder: &TempDir, archive: &str, rest: &[&str]) -> Command {
    let mut command = zipwright("create", archive);
    command.args(rest).current_dir(folder.path());
    command
}

/// Checks that unzip finds the tree in `a.zip`, and nothing else.
fn assert_holds_tree(folder: &TempDir) {
    let (Some(mut list), Some(mut unzip)) = (tool("unzip"), tool("unzip")) else { return };
    let (archive, out) = (folder.path().join("a.zip"), tempfile::tempdir().unwrap());
    assert_eq!(run_for_text(list.arg("-Z1").arg(&archive)), LISTING);
    run(unzip.args(["-P", "secret"]).arg(&archive).arg("-d").arg(out.path()));
    assert!(files_below(&out.path().join("tree")) == files_below(&folder.path().join("tree")));
}

#[test]
fn a_folder_becomes_an_archive() {
    let folder = tree();
    let said = exits_with(0, &mut create(&folder, "a.zip", &["./tree/"]));
    assert_eq!(said.stdout, format!("added 3 entries, {} bytes\n", 3 * BLOCK + 5));
    assert_holds_tree(&folder);
    let locked = [".", "tree", "--password", "secret", "--cipher", "zipcrypto"];
    exits_with(0, &mut create(&folder, "a.zip", &locked));
    assert_holds_tree(&folder);
    exits_with(3, &mut zipwright("test", folder.path().join("a.zip")));
}

#[test]
fn standard_output_holds_the_archive_alone() {
    let folder = tree();
    let piped = ["-", "/dev/stdout"].map(|name| run(&mut create(&folder, name, &["tree"])));
    assert!(piped[0] == piped[1]);
    fs::write(folder.path().join("a.zip"), &piped[0]).unwrap();
    assert_holds_tree(&folder);
    let redirected = fs::File::create(folder.path().join("a.zip")).unwrap();
    exits_with(0, create(&folder, "-", &["."]).stdout(redirected));
    assert_holds_tree(&folder);
}

#[test]
fn a_failure_keeps_the_earlier_archive() {
    let folder = tree();
    fs::write(folder.path().join("a.zip"), "earlier").unwrap();
    let before = files_below(folder.path());
    let cases: [(i32, &[&str], &str); 6] = [
        (6, &["tree", "missing"], "missing"),
        (2, &["tree", "--level", "10"], "level"),
        (4, &["tree", "--method", "tokenize"], "tokenize"),
        (3, &["tree", "--cipher", "zipcrypto"], "--password"),
        (2, &["tree", "--password", ""], "empty"),
        (5, &["a.zip"], "nothing to add"),
    ];
    for (code, rest, word) in cases {
        let said = exits_with(code, &mut create(&folder, "a.zip", rest));
        assert!(said.stderr.contains(word), "{}", said.stderr);
        assert!(files_below(folder.path()) == before);
    }
}
