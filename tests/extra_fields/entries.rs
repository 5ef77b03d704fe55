//! What extra fields change about an entry.

use crate::support::shape::{block, open};
use crate::{after_its_crc, archive_with, fields};
use zipwright::{ErrorKind, VerifyOptions};

#[test]
fn values_follow_the_order_of_precedence() {
    let ticks = 116_444_736_010_000_000u64;
    // Each block gives its own rank as the time and the owner. The weakest is stored first.
    let mut blocks = vec![
        block(0x756e, &after_its_crc(&fields![0u16, 0u32, 7u16, 7u16])),
        block(0x000d, &fields![6u32, 6u32, 6u16, 6u16]),
        block(0x5855, &fields![5u32, 5u32, 5u16, 5u16]),
        block(0x7855, &fields![4u16, 4u16]),
        block(0x7875, &[1, 1, 3, 1, 3]),
        block(0x5455, &fields![1u8, 2u32]),
        block(0x000a, &fields![0u32, 1u16, 24u16, ticks, ticks, ticks]),
    ];
    // While 0x7855 is there, 0x5855 counts for nothing.
    for (time, uid) in [(1, 3), (2, 3), (6, 3), (6, 4), (5, 5), (6, 6), (0, 7)] {
        let archive = open(archive_with(b"", &blocks.concat())).unwrap();
        let found = archive.entry(0).unwrap().local_header().unwrap().metadata;
        assert_eq!((found.modified.map_or(0, |time| time.seconds), found.uid), (time, Some(uid)));
        blocks.pop();
    }
}

#[test]
fn an_asi_block_gives_a_link_target_even_with_its_length_four_short() {
    let data = after_its_crc(&fields![0o120777u16, 0u64, b"target"]);
    let short = fields![0x756eu16, data.len() as u16 - 4, data];
    for area in [block(0x756e, &data), short] {
        let archive = open(archive_with(b"", &area)).unwrap();
        assert_eq!(archive.entry(0).unwrap().link_target().unwrap().unwrap(), b"target");
    }
}

#[test]
fn an_md5_is_verified() {
    // RFC 1321 gives this for "abc".
    let hash = 0x900150983cd24fb0d6963f7d28e17f72u128;
    let with = |hash: u128| {
        open(archive_with(&block(0x4b46, &fields![b"MD5", &hash.to_be_bytes()]), b"")).unwrap()
    };
    assert_eq!(with(hash).entry(0).unwrap().read_to_vec().unwrap(), b"abc");
    let error = with(hash ^ 1).entry(0).unwrap().read_to_vec().unwrap_err();
    assert!(error.kind() == ErrorKind::BadCrc && error.cause().contains("MD5"), "{error}");
    assert_eq!(with(hash ^ 1).verify(VerifyOptions::new()).unwrap().failures().len(), 1);
}
