//! Moving about inside an entry.

use crate::support::shape::*;
use crate::support::{project_path, seeded};
use proptest::prelude::*;
use std::io::{Cursor, Read, Seek, SeekFrom};
use zipwright::{Archive, ErrorKind, Password};

fn moves() -> impl Strategy<Value = Vec<(SeekFrom, u64)>> {
    let place = prop_oneof![
        (0u64..9000).prop_map(SeekFrom::Start),
        (-3000i64..3000).prop_map(SeekFrom::Current),
        (-9000i64..50).prop_map(SeekFrom::End),
    ];
    proptest::collection::vec((place, 0u64..3000), 1..8)
}

fn step(file: &mut (impl Read + Seek), to: SeekFrom, len: u64) -> (Option<u64>, Vec<u8>, u64) {
    let (place, mut bytes) = (file.seek(to).ok(), Vec::new());
    file.by_ref().take(len).read_to_end(&mut bytes).unwrap();
    (place, bytes, file.stream_position().unwrap())
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn an_entry_seeks_like_a_file(
        name in proptest::sample::select(&[
            "pkzip-2.04c-store.zip", "pkzip-1.01-shrink.zip", "pkzip-1.02-implode-password.zip",
            "pkzip-2.04c-password.zip", "infozip-2.0-piped.zip",
        ]),
        moves in moves(),
    ) {
        let archive = Archive::open(project_path("c-tests/reference").join(name)).unwrap();
        let entry = archive.find_ignoring_case("NOTICE.TXT").unwrap();
        let open = || entry.reader_with_password(&Password::bytes(b"secret")).unwrap();
        let (mut model, mut reader) = (Cursor::new(open().read_to_vec().unwrap()), open());
        for (to, len) in moves {
            prop_assert_eq!(step(&mut reader, to, len), step(&mut model, to, len));
        }
    }
}

#[test]
fn going_back_does_not_lose_the_crc_check() {
    for member in [stored("a", first_text()), deflated("a", first_text())] {
        let archive = open(Shape::of(&[Member { crc: 1, ..member }]).bytes()).unwrap();
        let mut reader = archive.entry(0).unwrap().reader().unwrap();
        reader.read_fully(&mut [0; 100]).unwrap();
        reader.seek_to(30);
        assert_eq!(reader.read_to_vec().unwrap_err().kind(), ErrorKind::BadCrc);
    }
}

#[test]
fn a_raw_reader_seeks_too() {
    let archive = open(Shape::of(&pair()).bytes()).unwrap();
    let mut raw = archive.entry(0).unwrap().raw_reader().unwrap();
    assert_eq!(step(&mut raw, SeekFrom::Start(5), 999).1, pair()[0].data[5..]);
}
