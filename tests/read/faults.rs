//! Each kind of bad input has its own error, which names the entry.

use crate::fields;
use crate::support::shape::*;
use zipwright::{Archive, ErrorKind};

#[test]
fn files_that_are_not_whole_archives_are_told_apart() {
    let whole = Shape::of(&pair()).bytes();
    for (bytes, kind) in [
        (vec![], ErrorKind::NotZip),
        (b"plain text, longer than an end record".to_vec(), ErrorKind::NotZip),
        (whole[..50].to_vec(), ErrorKind::Truncated),
        (whole[..whole.len() - 1].to_vec(), ErrorKind::Truncated),
    ] {
        assert_eq!(open(bytes).unwrap_err().kind(), kind);
    }
    for (path, errno) in [("no/such.zip", libc::ENOENT), (".", libc::EISDIR)] {
        let error = Archive::open(path).unwrap_err();
        assert_eq!((error.kind(), error.os_error()), (ErrorKind::Io, Some(errno)));
    }
}

#[test]
fn a_damaged_directory_does_not_quietly_lose_entries() {
    let mut shape = Shape::of(&pair());
    shape.directory[51] = b'X';
    assert_eq!(open(shape.bytes()).unwrap_err().kind(), ErrorKind::Corrupt);
}

#[test]
fn a_cut_archive_is_not_mistaken_for_the_archive_inside_it() {
    let outer = stored("inner.zip", Shape::of(&pair()).bytes());
    for member in [outer.clone(), outer.streamed(true, false)] {
        let cut = fields![member.local(), b"PK\x01"];
        assert_eq!(open(cut).unwrap_err().kind(), ErrorKind::Truncated);
    }
}

#[test]
fn a_bad_entry_fails_alone_with_its_own_kind() {
    let [good, other] = pair();
    for (bad, kind, words) in [
        (Member { crc: 1, ..good.clone() }, ErrorKind::BadCrc, "00000001"),
        (Member { data: vec![7; good.data.len()], ..good.clone() }, ErrorKind::Corrupt, "Deflate"),
        (Member { size: 10, ..good.clone() }, ErrorKind::Corrupt, "runs past"),
        (Member { size: 1000, ..good.clone() }, ErrorKind::Corrupt, "short"),
        (Member { method: 7, ..good.clone() }, ErrorKind::UnsupportedMethod, "tokenize"),
        (Member { flags: 1 << 5, ..good.clone() }, ErrorKind::UnsupportedMethod, "patch"),
        (Member { flags: 1, ..good.clone() }, ErrorKind::PasswordNeeded, "password"),
    ] {
        let archive = open(Shape::of(&[bad, other.clone()]).bytes()).unwrap();
        let error = archive.entry(0).unwrap().read_to_vec().unwrap_err();
        assert_eq!((error.kind(), error.entry()), (kind, Some("a.txt")), "{error}");
        assert!(error.to_string().contains(words), "{error}");
        assert_eq!(archive.entry(1).unwrap().read_to_vec().unwrap(), b"second");
    }
}

#[test]
fn the_read_that_gives_the_last_byte_checks_the_crc_and_the_failure_sticks() {
    let archive = open(Shape::of(&[Member { crc: 1, ..stored("a", "12345") }]).bytes()).unwrap();
    let mut reader = archive.entry(0).unwrap().reader().unwrap();
    assert_eq!(reader.read_chunk(&mut [0; 4]).unwrap(), 4);
    for _ in 0..2 {
        assert_eq!(reader.read_chunk(&mut [0]).unwrap_err().kind(), ErrorKind::BadCrc);
    }
}
