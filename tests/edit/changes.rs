//! Names, comments, times, attributes and extra blocks.

use zipwright::{
    AddMode, DosTime, EntryChanges, ErrorKind, ExtraArea, ExtraPlace, Password, Timestamp,
};

use crate::support::shape::{self, Shape};
use crate::support::{peer, reference};
use crate::{PLAIN, Scratch, assert_peers_accept, kind, read};

const TIME: Timestamp = Timestamp::from_seconds(1_234_567_891);

#[test]
fn old_and_new_entries_take_the_same_changes() {
    for original in [PLAIN, "infozip-2.0-unix.zip", "infozip-3.0-zip64.zip"] {
        let scratch = Scratch::copy_of(original);
        let mut editor = scratch.editor();
        editor.add_bytes("added", reference::original("NOTICE.TXT"), AddMode::New).unwrap();
        for (old, new) in [("NOTICE.TXT", "büro.txt"), ("added", "日本.txt")] {
            let index = editor.find(old).unwrap();
            let first =
                EntryChanges::new().name(new).mode(0o751).set_extra(ExtraPlace::Both, 0xcafe, "x");
            editor.change(index, &first).unwrap();
            let second = EntryChanges::new().comment("geändert").modified(TIME);
            editor.change(index, &second.remove_extra(ExtraPlace::Central, 0xcafe)).unwrap();
        }
        editor.commit().unwrap();

        let archive = scratch.open();
        for name in ["büro.txt", "日本.txt"] {
            let entry = archive.find(name).unwrap();
            assert_eq!((&*entry.comment(), entry.modified()), ("geändert", TIME));
            assert_eq!(entry.unix_mode(), Some(0o100_751));
            assert_eq!(ExtraArea::from(entry.central_extra()).get(0xcafe), None);
            assert_eq!(
                ExtraArea::from(entry.local_header().unwrap().extra).get(0xcafe),
                Some(&b"x"[..])
            );
            assert_eq!(read(&archive, name), reference::original("NOTICE.TXT"));
        }
        assert_peers_accept(&scratch.path, "none");
        if let Some(mut unzip) = peer::tool("unzip") {
            let listing = peer::run_for_text(unzip.env("TZ", "UTC").arg("-ZT").arg(&scratch.path));
            let fits =
                |line: &&str| line.starts_with("-rwxr-x--x") && line.contains("20090213.233131");
            assert_eq!(listing.lines().filter(fits).count(), 2, "{listing}");
        }
    }
}

#[test]
fn a_new_time_does_not_spoil_a_password_that_is_checked_against_the_old() {
    let original = reference::named("infozip-3.0-piped-password.zip");
    let (scratch, password) = (Scratch::copy_of(&original.name), original.password.unwrap());
    let mut editor = scratch.editor();
    let index = editor.find("NOTICE.TXT").unwrap();
    let exact = EntryChanges::new().dos_time(DosTime::from_utc(TIME));
    assert_eq!(kind(editor.change(index, &exact)), ErrorKind::Unsupported);
    editor.change(index, &EntryChanges::new().modified(TIME)).unwrap();
    editor.commit().unwrap();
    let archive = scratch.open();
    archive.set_password(Some(Password::text(&password)));
    assert_eq!(archive.entry(index).unwrap().modified(), TIME);
    assert_eq!(read(&archive, "NOTICE.TXT"), reference::original("NOTICE.TXT"));
    assert_peers_accept(&scratch.path, &password);
}

#[test]
fn a_folder_is_renamed_whole_or_not_at_all() {
    let names = ["a/", "a/1", "a/2", "ab", "b/2"];
    let scratch = Scratch::of(Shape::of(&names.map(|name| shape::stored(name, ""))).bytes());
    let mut editor = scratch.editor();
    assert_eq!(kind(editor.rename("a", "b")), ErrorKind::DuplicateName);
    assert_eq!(editor.rename("a/", "a/c").unwrap(), 3);
    editor.commit().unwrap();
    assert_eq!(shape::names(&scratch.open()), ["a/c/", "a/c/1", "a/c/2", "ab", "b/2"]);
}

#[test]
fn refused_changes_leave_the_editor_as_it_was() {
    use ErrorKind::*;
    let scratch = Scratch::copy_of(PLAIN);
    let mut editor = scratch.editor();
    let (index, none) = (editor.find("TINY.TXT").unwrap(), EntryChanges::new);
    for (changes, expected) in [
        (none().name("NOTICE.TXT"), DuplicateName),
        (none().name("SUB"), DuplicateName),
        (none().name("NOTICE.TXT/x"), DuplicateName),
        (none().name("../x"), UnsafePath),
        (none().name(""), InvalidArgument),
        (none().name("x/"), InvalidArgument),
        (none().comment(vec![b'x'; 65_536]), TooLong),
        (none().set_extra(ExtraPlace::Local, 7, vec![0; 65_535]), TooLong),
        (none().remove_extra(ExtraPlace::Both, 1), InvalidArgument),
    ] {
        assert_eq!(kind(editor.change(index, &changes)), expected);
    }
    assert_eq!(kind(editor.rename("absent", "x")), NotFound);
    assert_eq!(kind(editor.delete(99)), InvalidArgument);
    assert_eq!(kind(editor.add_bytes("TINY.TXT", "", AddMode::New)), DuplicateName);
    assert_eq!(editor.find("TINY.TXT"), Some(index));
    editor.commit_in_place().unwrap();
    scratch.assert_untouched();
}
