//! The odd shapes that real producers write: each opens, with its warning, and strict reading
//! refuses those that readers disagree over.

use crate::fields;
use crate::support::seeded;
use crate::support::shape::*;
use proptest::prelude::*;
use zipwright::{Depth, EntryKind, ErrorKind, OpenOptions, WarningKind, WarningKind::*};

fn surveyed(bytes: &[u8]) -> Vec<WarningKind> {
    let found = open(bytes.to_vec()).unwrap().survey(Depth::LocalHeaders).unwrap();
    found.iter().map(|warning| warning.kind).collect()
}

fn strict_refusal(bytes: &[u8]) -> Option<ErrorKind> {
    OpenOptions::new().strict(true).open_source(bytes.to_vec()).err().map(|error| error.kind())
}

/// Asserts that `bytes` hold [`pair`], and that a full survey finds exactly `expected`.
#[track_caller]
fn assert_odd(bytes: Vec<u8>, expected: &[WarningKind]) {
    let archive = open(bytes.clone()).unwrap();
    assert_eq!(names(&archive), ["a.txt", "b.txt"]);
    let contents = archive.entries().map(|entry| entry.read_to_vec().unwrap());
    assert_eq!(contents.collect::<Vec<_>>(), [first_text(), b"second".to_vec()]);
    assert_eq!(surveyed(&bytes), expected);
    let is_ambiguous = expected.iter().any(|kind| kind.is_ambiguous());
    assert_eq!(strict_refusal(&bytes), is_ambiguous.then_some(ErrorKind::Ambiguous));
}

fn with_first(change: impl FnOnce(&mut Member)) -> Vec<u8> {
    let mut members = pair();
    change(&mut members[0]);
    Shape::of(&members).bytes()
}

/// Overwrites bytes of the end record.
fn with_end(mut bytes: Vec<u8>, offset: usize, value: &[u8]) -> Vec<u8> {
    let at = bytes.len() - 22 + offset;
    bytes[at..at + value.len()].copy_from_slice(value);
    bytes
}

#[test]
fn a_plain_archive_has_no_oddity() {
    assert_odd(Shape::of(&pair()).bytes(), &[]);
    assert_odd(Shape::of(&pair()).zip64_bytes(b"", 1), &[]);
    for (signed, wide) in [(false, false), (false, true), (true, false), (true, true)] {
        assert_odd(Shape::of(&pair().map(|member| member.streamed(signed, wide))).bytes(), &[]);
    }
}

#[test]
fn counts_may_wrap_or_disagree() {
    for counts in [fields![0u16, 0u16], fields![4u16, 2u16], fields![!0u16, !0u16]] {
        assert_odd(with_end(Shape::of(&pair()).bytes(), 8, &counts), &[EntryCount]);
    }
    let members: Vec<_> = (0..65_537).map(|number| stored(number.to_string(), "")).collect();
    assert_eq!(open(Shape::of(&members).bytes()).unwrap().len(), 65_537);
}

#[test]
fn disk_numbers_may_be_junk_in_an_archive_that_is_all_there() {
    for disks in [fields![1u16, 1u16], fields![!0u16, !0u16], fields![0u16, 7u16]] {
        assert_odd(with_end(Shape::of(&pair()).bytes(), 4, &disks), &[]);
    }
    assert_odd(with_first(|member| member.disk = 9), &[]);
}

#[test]
fn zip64_trailers_and_extras_may_be_odd() {
    let shape = Shape::of(&pair());
    assert_odd(shape.zip64_bytes(b"", 0), &[Zip64Trailer]);
    assert_odd(with_end(shape.zip64_bytes(b"", 1), 4, &[0xff; 4]), &[]);
    assert_odd(with_end(shape.zip64_bytes(b"", 1), 10, &fields![5u16]), &[Zip64Trailer]);
    assert_odd(with_first(|member| member.extra = block(1, &fields![77u64])), &[]);
    let [first, mut second] = pair();
    second.extra = block(1, &fields![6u64, 6u64, first.local().len() as u64]);
    second.offset = Some(MARKER);
    assert_odd(Shape::of(&[first, second]).bytes(), &[]);
}

#[test]
fn span_markers_may_or_may_not_be_counted() {
    for marker in [b"PK00", b"PK\x07\x08"] {
        assert_odd(Shape::after(marker, &pair()).bytes(), &[]);
        assert_odd(fields![marker, Shape::of(&pair()).bytes()], &[ShiftedOffsets]);
    }
}

#[test]
fn gaps_may_lie_between_the_parts() {
    assert_odd(with_first(|member| member.trailer = vec![0; 100]), &[UnlistedBytes]);
    let mut signed = Shape::of(&pair());
    signed.body.extend(b"APK Sig Block 42");
    assert_odd(signed.bytes(), &[UnlistedBytes]);
}

#[test]
fn the_directory_may_stand_in_front() {
    let len = Shape::of(&pair()).directory.len();
    let shape = Shape::after(&vec![0; 4 + len + 22], &pair());
    let end = shape.end_record(2, len as u32, 4);
    let bytes = fields![0u32, shape.directory, end, &shape.body[4 + len + 22..], end];
    assert_odd(bytes, &[DirectoryPlace, UnlistedBytes]);
}

#[test]
fn end_signatures_may_be_several() {
    let mut shape = Shape::of(&pair());
    shape.comment = Shape::default().bytes();
    assert_odd(shape.bytes(), &[SeveralEndRecords]);
    shape.comment = Shape::of(&[stored("other", "archive")]).bytes();
    assert_odd(shape.bytes(), &[SeveralEndRecords]);
    assert_odd(with_end(Shape::of(&pair()).bytes(), 20, &fields![9u16]), &[CommentCutShort]);
}

#[test]
fn headers_may_be_odd() {
    assert_odd(with_first(|member| member.flags = 8), &[Descriptor]);
    assert_odd(with_first(|member| member.extra = vec![0; 3]), &[]);
    assert_odd(with_first(|member| member.extra = block(0x5455, &[1])), &[]);
    assert_odd(with_first(|member| member.extra = b"plain text".to_vec()), &[MalformedExtra]);
    assert_odd(with_first(|member| (member.date, member.time) = (0, 31)), &[ImpossibleDate]);
    assert_odd(with_first(|m| (m.made_by, m.attributes) = (0x314, u32::MAX)), &[JunkMode]);
    assert_odd(with_first(|m| m.local_name = Some(b"other".to_vec())), &[LocalHeaderDiffers]);
    let mut twice = Shape::of(&pair());
    (twice.directory, twice.count) = (twice.directory.repeat(2), 4);
    assert_odd(twice.bytes(), &[RepeatedHeader]);
}

#[test]
fn names_and_kinds_may_be_odd() {
    let by_attribute = Member { attributes: 0x10, ..stored("d", "") };
    let with_size = stored("d/", "contents");
    let label = Member { attributes: 8, ..stored("DISK 1", "") };
    for (member, name, kind, warning) in [
        (stored("d\\f", "x"), "d/f", EntryKind::File, OddName),
        (by_attribute, "d", EntryKind::Directory, OddKind),
        (with_size, "d/", EntryKind::Directory, OddKind),
        (label, "DISK 1", EntryKind::VolumeLabel, OddKind),
    ] {
        let bytes = Shape::of(&[member]).bytes();
        assert_eq!(open(bytes.clone()).unwrap().find(name).unwrap().kind(), kind);
        assert_eq!(surveyed(&bytes), [warning]);
    }
    let repeated = Shape::of(&[stored("a", "old"), stored("a", "new")]).bytes();
    assert_eq!(open(repeated.clone()).unwrap().find("a").unwrap().read_to_vec().unwrap(), b"new");
    assert_eq!(surveyed(&repeated), [RepeatedName]);
    let unstated = Shape::of(&[stored(b"caf\x82", "")]).bytes();
    assert_eq!(strict_refusal(&unstated), Some(ErrorKind::Ambiguous));
}

#[test]
fn reading_an_entry_adds_what_its_local_header_shows() {
    let archive = open(with_first(|member| member.local_name = Some(b"other".to_vec()))).unwrap();
    assert_eq!(warning_kinds(&archive), []);
    archive.entry(0).unwrap().read_to_vec().unwrap();
    assert_eq!(warning_kinds(&archive), [LocalHeaderDiffers]);
}

#[test]
fn a_flipped_bit_in_a_name_is_damage() {
    let archive = open(with_first(|member| member.local_name = Some(b"a.txu".to_vec()))).unwrap();
    assert_eq!(archive.entry(0).unwrap().reader().unwrap_err().kind(), ErrorKind::Corrupt);
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn oddities_combine(
        (stub, counted) in (0usize..200, any::<bool>()),
        descriptor in any::<Option<(bool, bool)>>(),
        (padding, gap, tail) in (0usize..9, prop_oneof![Just(0usize), 1usize..50], 0usize..3),
        zip64_disks in proptest::option::of(0u32..2),
        count in 0usize..4,
        comment in prop_oneof![Just(vec![]), Just(Shape::default().bytes())],
    ) {
        let members = pair().map(|member| {
            let mut member = match descriptor {
                Some((signed, wide)) => member.streamed(signed, wide),
                None => member,
            };
            member.trailer.extend(vec![0; padding]);
            member
        });
        let stub = vec![b'S'; stub];
        let mut shape = Shape::after(if counted { &stub } else { b"" }, &members);
        (shape.count, shape.comment) = (count, comment);
        let (mut bytes, trailer) = match zip64_disks {
            Some(disks) => (shape.zip64_bytes(b"", disks), 0),
            None => (shape.bytes(), gap),
        };
        let at = shape.body.len() + shape.directory.len();
        bytes.splice(at..at, vec![0; trailer]);
        let bytes = fields![if counted { &b""[..] } else { &stub[..] }, bytes, vec![0; tail * 40]];
        let archive = open(bytes).unwrap();
        prop_assert_eq!(names(&archive), ["a.txt", "b.txt"]);
        prop_assert_eq!(archive.entry(0).unwrap().read_to_vec().unwrap(), first_text());
        prop_assert_eq!(archive.entry(1).unwrap().read_to_vec().unwrap(), b"second");
    }
}

#[test]
fn an_end_signature_in_program_code_is_not_the_last_volume() {
    let code = fields![b"PK\x05\x06 PK\x07\x08", vec![0x11u8; 9000]];
    assert_pair(fields![Shape::of(&pair()).bytes(), code], &[TrailingBytes]);
    let commented = Shape { comment: vec![b'c'; 9000], ..Shape::after(&code[..100], &pair()) };
    assert_pair(commented.bytes(), &[]);
}
