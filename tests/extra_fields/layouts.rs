//! Blocks built by hand from the specifications.

use crate::support::shape::{block, deflate};
use crate::support::{peer, seeded};
use crate::{after_its_crc, archive_with, deflated, fields};
use proptest::prelude::*;
use zipwright::{ExtraArea, ExtraField, ExtraValue};

fn decode(id: u16, data: &[u8]) -> ExtraField {
    ExtraArea::from(block(id, data)).fields().remove(0)
}

/// A block's ID and data, and its name followed by some of its values.
type Sample = (u16, Vec<u8>, &'static str);

fn packed_samples() -> Vec<Sample> {
    let fea2 =
        fields![32u32, 16u32, 0u8, 2u8, 2u16, b"AB\0hi\0\0\0", 0u32, 128u8, 1u8, 2u16, b"C\0yo"];
    let beos = fields![b"BEOS:TYPE\0MIMS", 2u64.to_be_bytes().as_slice(), b"hi"];
    vec![
        (
            0x0009,
            deflated(b"", &fea2),
            "os2-attributes attribute[0].name=AB attribute[1].flags=128 attribute[1].data=796f",
        ),
        (
            0x4c41,
            deflated(b"", b"ACL1:1F,1\nSTAFF,4f\n"),
            "os2-acl attributes=31 count=1 entry[0].name=STAFF entry[0].access=79",
        ),
        (0x6542, deflated(b"\0", &beos), "beos attribute[0].name=BEOS:TYPE attribute[0].data=6869"),
        (0x4453, deflated(b"\0", b"\x01\0\x04\x80"), "nt-security version=0 data=01000480"),
        (0x334d, deflated(b"\0\0TEXTttxt", b"hi"), "macintosh-3 type=TEXT creator=ttxt data=6869"),
        (
            0x000c,
            after_its_crc(b"\x04\0\x02\0hi"),
            "pkware-vms attribute[0].tag=4 attribute[0].data=6869",
        ),
    ]
}

fn samples() -> Vec<Sample> {
    let vms = |method: u16, data: &[u8]| fields![b"VFAB", method, 3u16, 0u32, data];
    let qdos = fields![
        b"\0\0\0\x09\0\x01\0\0\x01\0",
        0u32,
        b"\0\x02ab",
        vec![0u8; 34],
        b"\0\0\0\x3c",
        0u64
    ];
    let mac = fields![
        b"JLEETEXTttxt\x01\0\0\x02\0\x03\0\0",
        0u32,
        b"\0\x01\x51\x80\0\0\0\x01\0\0\0\x07\x02HD"
    ];
    let mut samples = vec![
        (0x0001, fields![5u64 << 32, 7u64], "zip64 size=21474836480 compressed_size=7"),
        (
            0x000a,
            fields![0u32, 1u16, 24u16, 116_444_736_010_000_000u64, 0u64, 0u64],
            "ntfs modified=1970-01-01T00:00:01Z",
        ),
        (
            0x000d,
            fields![1u32, 2u32, 3u16, 4u16, b"to"],
            "pkware-unix modified=1970-01-01T00:00:02Z gid=4 link_target=to",
        ),
        (0x000d, fields![0u64, 0u32, 8u32, 1u32], "pkware-unix device_major=8 device_minor=1"),
        (
            0x000f,
            fields![1u16, 0x0130u32, 1u32, 2u32, 3u32, 4u32],
            "patch action=patch if_absent=skip if_newer=ask new_size=3",
        ),
        (0x0014, fields![1u16, b"0"], "certificate-store version=1 data=30"),
        (
            0x0015,
            fields![1u16, 0x8004u16, 1u16, b"i", 1u16, b"s"],
            "file-signature certificate_id=69 signature=73",
        ),
        (
            0x0017,
            fields![2u16, 0x6610u16, 256u16, 2u16, 2u32, 0x8004u16, 1u16, b"ab"],
            "strong-encryption key_bits=256 recipient[1].hash=62",
        ),
        (0x0019, fields![0u16, 1u16, b"0"], "recipient-certificates version=1 data=30"),
        (0x0018, fields![7u16, 1u16, b"x"], "record-controls attribute[0].tag=7"),
        (0x0065, fields![b"\xc9\xf4\xf0\xf0x"], "pkware-os400 data=78"),
        (
            0x07c8,
            mac,
            "macintosh finder_flags=256 icon_x=3 modified=1904-01-02T00:00:00 directory_id=7 volume_name=HD",
        ),
        (0x2605, fields![b"ZPIT\x02abTEXTttxt"], "zipit name=ab creator=ttxt"),
        (0x2705, fields![b"ZPITTEXTttxt\0\x01\0\0"], "zipit-file finder_flags=1"),
        (0x2805, fields![b"ZPIT\0\x01\0\x02"], "zipit-folder view=2"),
        (0x4341, fields![b"ARC0", 1u32, 2u32, 3u32, 0u32], "acorn exec_address=2 attributes=3"),
        (0x4704, fields![b"x"], "vm-cms data=78"),
        (0x470f, fields![b"x"], "mvs data=78"),
        (0x4b46, fields![b"MD5", 1u64, 0u64], "fwkcs-md5 md5=01000000000000000000000000000000"),
        (0x4d49, vms(0, b"\0A\0"), "info-zip-vms block=VFAB data=004100"),
        (0x4d49, vms(1, b"\x06\x01"), "info-zip-vms data=004100"),
        (0x4d49, vms(2, &deflate(b"\0A\0")), "info-zip-vms data=004100"),
        (0x5356, fields![b"FCI\0\x0ax"], "aos-vs version=10 data=78"),
        (
            0x5455,
            fields![5u8, u32::MAX, 9u32],
            "timestamp modified=1969-12-31T23:59:59Z created=1970-01-01T00:00:09Z",
        ),
        (0x5855, fields![1u32, 2u32], "unix-1 accessed=1970-01-01T00:00:01Z"),
        (0x6542, fields![9u32, 1u8], "beos size=9"),
        (
            0x756e,
            after_its_crc(&fields![0o120777u16, 0u32, 3u16, 4u16, b"to"]),
            "asi-unix uid=3 link_target=to",
        ),
        (0x7855, fields![3u16, 4u16], "unix-2 uid=3 gid=4"),
        (0x7875, fields![1u8, 4u8, 70_000u32, 1u8, 4u8], "unix-3 uid=70000 gid=4"),
        (
            0xfb4a,
            fields![b"QDOS02\0\0", qdos],
            "qdos length=9 data_length=256 name=ab modified=1961-01-01T00:01:00",
        ),
        (0xfd4a, fields![b"QZHD", qdos], "qdos type=1 name=ab"),
        (0xffff, fields![0x4d49_4d45u32, 1u16, 2u16, b"abc"], "mime-header name=a value=bc"),
    ];
    samples.extend(packed_samples());
    samples
}

fn show(value: &ExtraValue) -> String {
    match value {
        ExtraValue::Number(number) => number.to_string(),
        ExtraValue::Time(time) => time.to_string(),
        ExtraValue::Text(text) => text.clone(),
        ExtraValue::Bytes(bytes) => bytes.iter().map(|byte| format!("{byte:02x}")).collect(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn each_layout_gives_its_values() {
    for (id, data, wanted) in samples() {
        let (field, mut words) = (decode(id, &data), wanted.split(' '));
        assert_eq!((field.name, &field.problem, field.get("surplus")), (words.next(), &None, None));
        for (name, value) in words.map(|word| word.split_once('=').unwrap()) {
            assert_eq!(field.get(name).map(show).as_deref(), Some(value), "{name} of {field:?}");
        }
    }
}

#[test]
fn unzip_agrees_on_which_payloads_match_their_crc() {
    let file = tempfile::NamedTempFile::new().unwrap();
    for (id, good, name) in packed_samples() {
        let crc_at = match id {
            0x000c => 0,
            0x334d => 16,
            _ => 7,
        };
        let mut bad = good.clone();
        bad[crc_at] ^= 1;
        for (data, is_sound) in [(good, true), (bad, false)] {
            let problem = decode(id, &data).problem;
            assert_eq!(problem.is_some_and(|problem| problem.contains("CRC")), !is_sound, "{name}");
            std::fs::write(&file, archive_with(b"", &block(id, &data))).unwrap();
            let Some(mut unzip) = peer::tool("unzip") else { continue };
            let said = unzip.arg("-t").arg(file.path()).output().unwrap();
            let complains = String::from_utf8_lossy(&said.stdout).contains("bad CRC");
            assert_eq!(said.status.success() && !complains, is_sound, "{name}: {said:?}");
        }
    }
}

#[test]
fn payloads_are_bounded() {
    let problem = |data: &[u8]| decode(0x0009, data).problem.unwrap();
    assert!(problem(&deflated(b"", &vec![0; 5 << 20])).contains("too large"));
    assert!(problem(&deflated(b"", &vec![0; 1 << 20])).contains("too many values"));
    assert!(problem(&fields![9u32, 8u16, 0u32, deflate(&vec![0; 1 << 20])]).contains("stated 9"));
}

#[test]
fn a_foreign_signature_leaves_a_block_undecoded() {
    let field = decode(0x4341, b"ARC1 and more");
    assert_eq!((field.name, field.values.len(), &field.data[..]), (None, 0, &b"ARC1 and more"[..]));
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn damaged_blocks_decode_to_distinct_names(at: prop::sample::Index, byte: u8, cut in 0..9usize) {
        for (id, mut data, _) in samples() {
            *at.get_mut(&mut data) = byte;
            data.truncate(data.len().saturating_sub(cut));
            let values = decode(id, &data).values;
            let names = std::collections::BTreeSet::from_iter(values.iter().map(|value| &value.0));
            prop_assert_eq!(names.len(), values.len());
        }
    }

    #[test]
    fn adding_then_removing_keeps_every_other_byte(bytes in prop::collection::vec(0..4u8, 0..40), data: Vec<u8>) {
        let mut area = ExtraArea::from(bytes.clone());
        area.add(0xbeef, &data).unwrap();
        prop_assert_eq!(area.get(0xbeef), Some(&data[..]));
        prop_assert_eq!((area.remove(0xbeef), area.as_bytes()), (1, &bytes[..]));
    }
}
