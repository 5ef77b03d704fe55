//! Every record of the format, in the places where the specification puts it.

use crate::fields;
use crate::support::shape::*;
use zipwright::{EntryKind, Timestamp, WarningKind};

#[test]
fn an_empty_archive_has_no_entries() {
    let archive = open(Shape::default().bytes()).unwrap();
    assert!(archive.is_empty() && archive.warnings().is_empty());
    assert!(open(Shape::default().zip64_bytes(b"", 1)).unwrap().is_empty());
}

#[test]
fn comments_come_as_text_and_as_bytes() {
    let [mut first, second] = pair();
    first.comment = b"caf\x82".to_vec();
    let mut shape = Shape::of(&[first, second]);
    shape.comment = vec![b'c'; 65_535];
    let archive = assert_pair(shape.bytes(), &[]);
    assert_eq!(archive.comment().len(), 65_535);
    let entry = archive.entry(0).unwrap();
    assert_eq!((&*entry.comment(), entry.raw_comment()), ("café", &b"caf\x82"[..]));
}

#[test]
fn every_descriptor_form_is_passed_over() {
    for (signed, wide) in [(false, false), (false, true), (true, false), (true, true)] {
        assert_pair(Shape::of(&pair().map(|member| member.streamed(signed, wide))).bytes(), &[]);
    }
}

#[test]
fn zip64_records_and_extras_give_the_true_values() {
    let [mut first, mut second] = pair();
    first.extra = block(1, &fields![u64::from(first.size), u64::from(first.compressed_size)]);
    first.local_extra = first.extra.clone();
    (first.size, first.compressed_size) = (MARKER, MARKER);
    second.extra = block(1, &fields![first.local().len() as u64]);
    second.offset = Some(MARKER);
    let shape = Shape::of(&[first, second]);
    assert!(assert_pair(shape.zip64_bytes(b"", 1), &[]).is_zip64());
    assert_pair(shape.zip64_bytes(&[7; 5000], 1), &[]);
}

#[test]
fn a_stub_may_or_may_not_be_counted_in_the_offsets() {
    let stub = b"MZ self-extractor PK\x03\x04 PK\x01\x02 PK\x05\x06".repeat(40);
    let counted = assert_pair(Shape::after(&stub, &pair()).bytes(), &[]);
    assert_eq!(counted.prefix_len(), stub.len() as u64);
    for archive in [Shape::of(&pair()).bytes(), Shape::of(&pair()).zip64_bytes(b"", 1)] {
        let shifted = assert_pair(fields![stub, archive], &[WarningKind::ShiftedOffsets]);
        assert_eq!(shifted.entry(0).unwrap().data_offset().unwrap(), stub.len() as u64 + 35);
    }
}

#[test]
fn bytes_may_follow_the_archive() {
    for tail in [vec![0x1a], vec![0; 300_000], b"junk".repeat(50_000)] {
        assert_pair(fields![Shape::of(&pair()).bytes(), tail], &[WarningKind::TrailingBytes]);
    }
}

#[test]
fn the_directory_may_have_an_extra_record_and_a_signature() {
    let mut shape = Shape::of(&pair());
    let extra = block(0x14, b"store");
    let front = fields![b"PK\x06\x08", extra.len() as u32, extra];
    shape.directory = fields![front, shape.directory, b"PK\x05\x05", 3u16, b"sig"];
    let archive = assert_pair(shape.bytes(), &[]);
    assert_eq!((archive.extra(), archive.signature()), (&extra[..], Some(&b"sig"[..])));
}

#[test]
fn an_end_record_may_lose_its_signature() {
    let mut bytes = Shape::of(&pair()).bytes();
    let at = bytes.len() - 22;
    bytes[at] = 0;
    assert_pair(bytes, &[WarningKind::EndSignature]);
}

#[test]
fn times_and_owners_come_from_both_headers_in_order_of_precedence() {
    let mut member = stored("a", "");
    let ntfs = fields![0u32, block(1, &fields![116_444_736_000_000_005u64, 0u64, 0u64])];
    member.extra = fields![block(0x5455, &fields![3u8, 100u32]), block(0x0a, &ntfs)];
    let owner = block(0x7875, &fields![1u8, 4u8, 70_000u32, 2u8, 20u16]);
    let old = block(0x5855, &fields![1u32, 2u32, 3u16, 4u16]);
    member.local_extra = fields![old, block(0x5455, &fields![3u8, 100u32, 200u32]), owner];
    let archive = open(Shape::of(&[member]).bytes()).unwrap();
    let entry = archive.entry(0).unwrap();
    assert_eq!(entry.modified(), Timestamp { seconds: 0, nanos: 500 });
    assert_eq!(entry.metadata().accessed, None);
    let all = entry.local_header().unwrap().metadata;
    assert_eq!(all.accessed, Some(Timestamp::from_seconds(200)));
    assert_eq!((all.uid, all.gid), (Some(70_000), Some(20)));
}

#[test]
fn kinds_follow_the_name_and_the_attributes() {
    let (dos, unix) = (20, 0x314);
    for (name, contents, made_by, attributes, kind) in [
        ("d/", "", dos, 0, EntryKind::Directory),
        ("d\\", "", dos, 0, EntryKind::Directory),
        ("d", "", dos, 0x10, EntryKind::Directory),
        ("d", "", unix, 0o040_755 << 16, EntryKind::Directory),
        ("f", "data", dos, 0x10, EntryKind::File),
        ("f", "data", unix, 0o010_600 << 16, EntryKind::File),
        ("f", "data", dos, u32::MAX, EntryKind::File),
        ("l", "f", unix, 0o120_777 << 16, EntryKind::Symlink),
        ("DISK1", "", dos, 0x28, EntryKind::VolumeLabel),
        ("null", "", unix, 0o020_666 << 16, EntryKind::Special),
    ] {
        let member = Member { made_by, attributes, ..stored(name, contents) };
        let archive = open(Shape::of(&[member]).bytes()).unwrap();
        assert_eq!(archive.entry(0).unwrap().kind(), kind, "{name} {attributes:#x}");
    }
}
