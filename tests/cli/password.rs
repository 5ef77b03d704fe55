//! `--password` and `--password-file`.

use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;

use tempfile::tempdir;

use crate::LOCKED;
use crate::support::command::{exits_with, zipwright};
use crate::support::{peer, reference};

#[test]
fn a_missing_or_wrong_password_exits_with_3() {
    let mut command = zipwright("test", reference::path(LOCKED));
    assert!(exits_with(3, &mut command).stderr.contains("--password-file"));
    exits_with(3, command.args(["--password", "-not this"]));
}

#[test]
fn a_password_file_works_however_it_was_saved() {
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let files: [Vec<u8>; _] = [
        b"secret".into(),
        b"secret\nand a second line\n".into(),
        b"\r\nsecret\r\n".into(),
        b"secret\r".into(),
        b"secret\x1a".into(),
        "\u{feff}secret\n".into(),
        utf16("\u{feff}secret\r\n", u16::to_le_bytes),
        utf16("\u{feff}secret", u16::to_be_bytes),
        utf16("secret\r\n", u16::to_le_bytes),
        utf16("secret", u16::to_be_bytes),
    ];
    let scratch = tempdir().unwrap();
    let path = scratch.path().join("password");
    let mut command = zipwright("test", reference::path(LOCKED));
    command.arg("--password-file").arg(&path);

    assert!(exits_with(6, &mut command).stderr.contains("cannot read"));
    for file in files {
        fs::write(&path, file).unwrap();
        exits_with(0, &mut command);
    }
    for (file, complaint) in [(vec![b'\n'], "no password"), (vec![b'a'; 70_000], "too long")] {
        fs::write(&path, file).unwrap();
        assert!(exits_with(3, &mut command).stderr.contains(complaint));
    }
}

#[test]
fn spaces_and_bytes_that_are_not_utf8_are_part_of_the_password() {
    let (Some(mut zip), scratch) = (peer::tool("zip"), tempdir().unwrap()) else { return };
    let password = OsStr::from_bytes(b" gr\x81n ");
    let (archive, file) = (scratch.path().join("made.zip"), scratch.path().join("password"));
    fs::write(&file, password.as_bytes()).unwrap();
    peer::run(zip.args(["-qj", "-P"]).arg(password).arg(&archive).arg(&file));

    exits_with(0, zipwright("test", &archive).arg("--password").arg(password));
    let said = exits_with(0, zipwright("test", &archive).arg("--password-file").arg(file));
    assert!(said.stderr.contains("warning: the spaces"), "{}", said.stderr);
}
