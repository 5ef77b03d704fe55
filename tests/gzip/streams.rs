//! RFC 1952.

use crate::support::samples::{BLOCK, noise, prose};
use crate::support::{peer, seeded, shape::deflate};
use crate::{drain, fields, pack, trailer, trickle};
use proptest::prelude::*;
use std::io::Write;
use zipwright::gzip::{Header, Reader, WriteOptions, Writer};
use zipwright::{ErrorKind, StreamSink, Timestamp};

fn full_header() -> Header {
    let mut header = Header::default();
    (header.name, header.comment) = (Some(b"caf\xe9.txt".into()), Some(b"two\nlines".into()));
    header.extra = Some(b"Ap\x02\0hi".into());
    (header.modified, header.is_text) = (Some(Timestamp::from_seconds(3_000_000_000)), true);
    header
}

fn gnu(options: &[&str], input: &[u8]) -> Option<Vec<u8>> {
    let file = tempfile::tempfile().unwrap();
    std::os::unix::fs::FileExt::write_all_at(&file, input, 0).unwrap();
    Some(peer::run(peer::tool("gzip")?.args(options).stdin(file)))
}

#[test]
fn gnu_gzip_and_we_read_each_other() {
    let samples = [vec![], noise(70_000, 1), prose(BLOCK, 2), prose(2 * BLOCK + 1, 3)];
    for (contents, level) in samples.iter().zip([9, 0, 6, 1]) {
        let mut options = WriteOptions::default();
        options.level = level;
        let mut writer = Writer::new(Vec::new(), &full_header(), options).unwrap();
        writer.write_chunk(contents).unwrap();
        writer.next_member(&Header::default()).unwrap();
        writer.write_chunk(b"more").unwrap();
        let Some(theirs) = gnu(&["-d"], &writer.finish().unwrap()) else { return };
        assert!(theirs == [contents, &b"more"[..]].concat());
        let twice = gnu(&["-1"], contents).unwrap().repeat(2);
        assert!(drain(Reader::new(&twice[..])).unwrap() == contents.repeat(2));
    }
}

#[test]
fn the_output_does_not_depend_on_threads() {
    let contents = prose(3 * BLOCK + 5, 4);
    let [one, three] = [1, 3].map(|threads| {
        let mut options = WriteOptions::default();
        (options.level, options.threads) = (1, threads);
        let mut writer = Writer::new(Vec::new(), &Header::default(), options).unwrap();
        contents.chunks(99_999 * threads).for_each(|piece| writer.write_chunk(piece).unwrap());
        writer.finish().unwrap()
    });
    assert!(one == three && drain(Reader::new(&one[..])).unwrap() == contents);
}

#[test]
fn members_are_visited_or_skipped() {
    let bytes = [pack(&full_header(), b"first"), pack(&Header::default(), b"second")].concat();
    let (mut reader, mut out) = (Reader::new(trickle(&bytes)), [0; 9]);
    assert_eq!(reader.next_member().unwrap(), Some(&full_header()));
    assert_eq!(reader.next_member().unwrap(), Some(&Header::default()));
    let mut seen = Vec::new();
    while let count @ 1.. = reader.read_member(&mut out).unwrap() {
        seen.extend(&out[..count]);
    }
    assert_eq!((seen, reader.next_member().unwrap()), (Vec::<u8>::from(b"second"), None));
}

#[test]
fn a_flush_makes_all_so_far_readable() {
    let mut bytes = Vec::new();
    let mut writer =
        Writer::new(StreamSink(&mut bytes), &full_header(), Default::default()).unwrap();
    writer.write_all(b"so far").and_then(|()| writer.flush()).unwrap();
    drop(writer);
    let (mut reader, mut out) = (Reader::new(&bytes[..]), [0; 6]);
    assert_eq!((reader.read_chunk(&mut out).unwrap(), &out), (6, b"so far"));
    assert_eq!(reader.read_chunk(&mut out).unwrap_err().kind(), ErrorKind::Truncated);
}

#[test]
fn a_header_crc_is_checked() {
    let header = fields![b"\x1f\x8b\x08\x0a\0\0\0\0\0\x03name\0"];
    let mut bytes = fields![header, crc32fast::hash(&header) as u16, deflate(b"x"), trailer(b"x")];
    assert!(gnu(&["-d"], &bytes).is_none_or(|theirs| theirs == b"x"));
    assert_eq!(drain(Reader::new(trickle(&bytes))).unwrap(), b"x");
    bytes[11] ^= 1;
    assert_eq!(drain(Reader::new(&bytes[..])).unwrap_err().kind(), ErrorKind::Corrupt);
}

#[test]
fn each_fault_has_its_kind() {
    let good = pack(&full_header(), b"contents");
    let kind = |bytes: &[u8]| drain(Reader::new(bytes)).unwrap_err().kind();
    for len in 0..good.len() {
        assert_eq!(kind(&good[..len]), ErrorKind::Truncated, "cut at {len}");
    }
    use ErrorKind::*;
    let end = good.len();
    for (at, wanted) in [
        (0, NotZip),
        (2, UnsupportedMethod),
        (3, Unsupported),
        (end - 8, BadCrc),
        (end - 1, Corrupt),
    ] {
        let mut bad = good.clone();
        bad[at] ^= 0x80;
        assert_eq!(kind(&bad), wanted);
    }
    assert_eq!(kind(&fields![b"\x1f\x8b\x08\x08", vec![1u8; 2 << 20]]), Corrupt);
    assert_eq!(drain(Reader::new(&good[..]).max_size(7)).unwrap_err().kind(), LimitExceeded);

    assert_eq!(drain(Reader::new(&fields![good, vec![0u8; 512]][..])).unwrap(), b"contents");
    let followed = fields![good, b"\0junk"];
    assert_eq!(kind(&followed), Corrupt);
    assert_eq!(drain(Reader::new(&followed[..]).allow_trailing(true)).unwrap(), b"contents");
}

#[test]
fn a_refused_header_changes_nothing() {
    let mut writer = Writer::new(Vec::new(), &Header::default(), Default::default()).unwrap();
    let (mut nul, mut long) = (Header::default(), Header::default());
    (nul.name, long.extra) = (Some(b"a\0b".into()), Some(vec![0; 65_536]));
    assert_eq!(writer.next_member(&nul).unwrap_err().kind(), ErrorKind::InvalidArgument);
    assert_eq!(writer.next_member(&long).unwrap_err().kind(), ErrorKind::TooLong);
    assert_eq!(writer.finish().unwrap(), pack(&Header::default(), b""));
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn damage_never_gives_other_contents(at: prop::sample::Index, flip in 1..=255u8) {
        let contents = prose(300, 5);
        let mut bytes = pack(&full_header(), &contents);
        *at.get_mut(&mut bytes) ^= flip;
        prop_assert!(drain(Reader::new(trickle(&bytes))).ok().is_none_or(|read| read == contents));
    }
}
