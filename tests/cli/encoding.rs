//! `--encoding`.

use crate::support::command::{exits_with, zipwright};
use crate::support::shape::{Shape, stored};

#[test]
fn names_are_guessed_unless_an_encoding_is_given() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, Shape::of(&[stored(b"\x8e\xe2\xe7\xf1\xe2", "")]).bytes()).unwrap();
    let said =
        |subcommand, words: &[&str]| exits_with(0, zipwright(subcommand, file.path()).args(words));
    assert!(said("list", &[]).stdout.contains("Отчёт"));
    assert!(said("info", &[]).stdout.contains("cp866"));
    assert!(said("list", &["--encoding", "IBM-437"]).stdout.contains("ÄΓτ±Γ"));
    let refused = exits_with(2, zipwright("list", file.path()).args(["--encoding", "klingon"]));
    assert!(refused.stderr.contains("cp437"));
}
