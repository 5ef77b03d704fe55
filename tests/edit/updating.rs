//! Replacing entries with files, by date.

use std::fs::{self, File};
use std::path::Path;

use zipwright::{AddMode, EntryChanges, ErrorKind, NewEntry, PackOptions, Timestamp};

use crate::support::shape::{self, Shape};
use crate::{LOCKED, Scratch, kind, read};

fn put(folder: &Path, name: &str, text: &str, seconds: i64) {
    fs::write(folder.join(name), text).unwrap();
    let time = Timestamp::from_seconds(seconds).into();
    File::open(folder.join(name)).unwrap().set_modified(time).unwrap();
}

fn empty() -> Scratch {
    Scratch::of(Shape::of(&[]).bytes())
}

#[test]
fn each_mode_takes_the_files_that_it_should() {
    const THEN: i64 = 1_000_000_001;
    let files = tempfile::tempdir().unwrap();
    for (name, seconds) in [("absent", 0), ("newer", 1), ("older", -1), ("same", 0)] {
        put(files.path(), name, "new", THEN + seconds);
    }
    put(files.path(), "resized", "new!", THEN);
    for (mode, counts, taken) in [
        (AddMode::Replace, (1, 4, 0), &["newer", "older", "resized", "same", "absent"][..]),
        (AddMode::Update, (1, 2, 2), &["newer", "resized", "absent"]),
        (AddMode::Freshen, (0, 2, 3), &["newer", "resized"]),
    ] {
        let scratch = empty();
        let mut editor = scratch.editor();
        for name in ["newer", "older", "resized", "same"] {
            let entry = NewEntry::new(name).modified(Timestamp::from_seconds(THEN)).comment("kept");
            editor.add_bytes(entry, "old", AddMode::New).unwrap();
        }
        editor.commit().unwrap();
        let mut editor = scratch.editor();
        let made = editor.add_path(files.path(), "", &PackOptions::default(), mode).unwrap();
        assert_eq!((made.added, made.replaced, made.ignored), counts);
        editor.commit().unwrap();
        let archive = scratch.open();
        let mut names = shape::names(&archive);
        names.retain(|name| read(&archive, name).starts_with(b"new"));
        assert_eq!(names, taken);
        assert_eq!(archive.find("newer").unwrap().comment(), "kept");
    }
}

#[test]
fn a_change_within_one_second_is_found_and_the_archive_never_adds_itself() {
    let scratch = empty();
    let (folder, now) = (scratch.folder.path(), Timestamp::from(std::time::SystemTime::now()));
    for (text, counts) in [("one", (1, 0, 0)), ("one", (0, 0, 1)), ("two", (0, 1, 0))] {
        // A time ahead of the archive's stands for its own second, however slow the machine is.
        put(folder, "file", text, now.seconds + 3600);
        let mut editor = scratch.editor();
        let made = editor.add_path(folder, "", &PackOptions::default(), AddMode::Update).unwrap();
        assert_eq!((made.added, made.replaced, made.ignored), counts);
        editor.commit().unwrap();
        assert_eq!(read(&scratch.open(), "file"), text.as_bytes());
    }
}

#[test]
fn a_folder_that_has_gained_a_file_is_updated_in_place() {
    let scratch = Scratch::of(Shape::of(&[shape::stored("d/", "")]).bytes());
    let (files, mut editor) = (tempfile::tempdir().unwrap(), scratch.editor());
    put(files.path(), "new", "new", 0);
    editor.add_path(files.path(), "d", &PackOptions::default(), AddMode::Update).unwrap();
    editor.commit_in_place().unwrap();
    assert_eq!(shape::names(&scratch.open()), ["d/", "d/new"]);
}

#[test]
fn a_name_in_a_code_page_is_found_by_its_text_and_by_its_bytes() {
    for name in ["GRÜN.TXT".as_bytes(), b"GR\x9aN.TXT"] {
        let scratch = Scratch::of(Shape::of(&[shape::stored(b"GR\x9aN.TXT", "old")]).bytes());
        let mut editor = scratch.editor();
        assert_eq!(
            editor.add_bytes(NewEntry::new(name), "new", AddMode::Replace).unwrap().replaced,
            1
        );
    }
}

#[test]
fn an_encrypted_entry_is_not_replaced_in_the_clear_or_in_place() {
    let scratch = Scratch::copy_of(LOCKED);
    let mut editor = scratch.editor();
    assert_eq!(
        kind(editor.add_bytes("TINY.TXT", "x", AddMode::Replace)),
        ErrorKind::PasswordNeeded
    );
    editor.change(0, &EntryChanges::new().comment("x")).unwrap();
    assert_eq!(kind(editor.commit_in_place()), ErrorKind::Unsupported);
    scratch.assert_untouched();
}
