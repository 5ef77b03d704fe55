//! The multi-part and encrypted forms of the first draft, built by hand.

use crate::support::samples::prose;
use crate::support::{peer, shape::deflate};
use crate::{drain, fields, trailer, trickle};
use zipwright::gzip::Reader;
use zipwright::{Archive, ErrorKind, Password, Result};

pub fn first_part(flags: u8, data: &[u8]) -> Vec<u8> {
    fields![b"\x1f\x8b\x08", flags | 8, 0u32, b"\0\x03name\0", data]
}

pub fn later_part(flags: u8, number: u16, data: &[u8]) -> Vec<u8> {
    fields![b"\x1f\x8b\x08", flags | 14, 0u32, b"\0\x03", number, 2u16, b"xx", b"name\0", data]
}

fn join(parts: &[Vec<u8>]) -> Result<Vec<u8>> {
    let all = parts.to_vec();
    let next = move |number: u16| Ok(all.get(usize::from(number)).map(|part| trickle(part)));
    drain(Reader::new(trickle(&parts[0])).parts(next).password(Password::text("secret")))
}

#[test]
fn a_member_can_be_cut_anywhere() {
    let contents = [prose(100, 1), vec![b'x'; 1000]].concat();
    let body = fields![deflate(&contents), trailer(&contents)];
    for cut in 0..body.len() - 1 {
        let (middle, last) =
            (later_part(0, 1, &body[cut..=cut]), later_part(0, 2, &body[cut + 1..]));
        assert!(join(&[first_part(0, &body[..cut]), middle, last]).unwrap() == contents, "{cut}");
    }
}

#[test]
fn parts_can_be_compressed_apart() {
    let start = vec![b'a'; 1000];
    let all = fields![start, b"end"];
    let last = later_part(0, 1, &fields![deflate(b"end"), trailer(&all)]);
    assert_eq!(join(&[later_part(0, 0, &deflate(&start)), last]).unwrap(), all);
}

#[test]
fn a_missing_or_misplaced_part_is_named() {
    let first = first_part(0, &deflate(b"abc")[..2]);
    for parts in [vec![first.clone()], vec![first, later_part(0, 2, b"")]] {
        let error = join(&parts).unwrap_err();
        assert!(error.kind() == ErrorKind::MissingVolume && error.cause().contains("part 2"));
    }
    assert!(join(&[later_part(0, 1, &[0; 30])]).unwrap_err().cause().contains("later part"));
}

/// Info-ZIP's encryption header and data. It checks with the DOS time's high byte, so at midnight
/// the header ends in the zero that the draft asks for.
pub fn encrypted_by_info_zip(contents: &[u8]) -> Option<Vec<u8>> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("data");
    std::fs::write(&path, contents).unwrap();
    let midnight = std::time::UNIX_EPOCH + std::time::Duration::from_secs(8400 * 86_400);
    std::fs::File::open(&path).unwrap().set_modified(midnight).unwrap();
    let mut zip = peer::tool("zip")?;
    peer::run(zip.current_dir(&folder).env("TZ", "UTC").args(["-P", "secret", "a.zip", "data"]));
    let (archive, mut raw) = (Archive::open(folder.path().join("a.zip")).unwrap(), Vec::new());
    std::io::copy(&mut archive.entry(0).unwrap().raw_reader().unwrap(), &mut raw).unwrap();
    Some(raw)
}

#[test]
fn encrypted_members_need_their_password() {
    let contents = prose(30_000, 2);
    let Some(sealed) = encrypted_by_info_zip(&contents) else { return };
    let body = fields![sealed, trailer(&contents)];
    let twice = first_part(32, &body).repeat(2);
    let read = |password| drain(Reader::new(&twice[..]).password(Password::text(password)));
    assert!(read("secret").unwrap() == contents.repeat(2));
    // The header is random, so one wrong password in 256 passes its check.
    let kinds = ["a", "b", "c", "d"].map(|wrong| read(wrong).unwrap_err().kind());
    assert!(kinds.contains(&ErrorKind::WrongPassword));

    let mut locked = Reader::new(&twice[..]);
    assert_eq!(locked.next_member().unwrap().unwrap().name.as_deref(), Some(&b"name"[..]));
    assert_eq!(drain(locked).unwrap_err().kind(), ErrorKind::PasswordNeeded);

    let cut = [first_part(32, &body[..99]), later_part(0, 1, &body[99..])];
    assert!(join(&cut).unwrap() == contents);
    let last = fields![sealed, trailer(&contents.repeat(2))];
    assert!(
        join(&[first_part(32, &sealed), later_part(32, 1, &last)]).unwrap() == contents.repeat(2)
    );
}
