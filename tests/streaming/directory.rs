//! The check against the directory at the end.

use crate::support::shape::{Member, Shape, names, pair, stored};
use crate::{fields, read_with};
use zipwright::{ErrorKind, ForwardReader, OpenOptions};

fn failure(shape: &Shape) -> zipwright::Error {
    read_with(&OpenOptions::new(), &shape.bytes()[..]).unwrap_err()
}

#[test]
fn a_directory_that_contradicts_the_entries_is_an_error() {
    let listed = || Shape::of(&[stored("a", "one")]);
    let hidden = Shape::after(&stored("hidden", "evil").local(), &[stored("a", "one")]);
    assert!(failure(&hidden).cause().contains("does not list"));
    let other = Shape { body: stored("a", "two").local(), ..listed() };
    assert_eq!(failure(&other).kind(), ErrorKind::BadCrc);
    let renamed = Member { local_name: Some(b"a.txt".into()), ..stored("a.exe", "one") };
    assert_eq!(failure(&Shape::of(&[renamed])).kind(), ErrorKind::Ambiguous);
    let inner = stored("inner", "x");
    let mut inside = Shape::of(&[stored("outer", inner.local())]);
    (inside.directory, inside.count) = (fields![inside.directory, inner.central(35)], 2);
    assert_eq!(failure(&inside).kind(), ErrorKind::Overlap);
}

#[test]
fn every_truncation_is_an_error() {
    let bytes = Shape::of(&pair().map(|member| member.streamed(true, false))).bytes();
    for len in 0..bytes.len() {
        let error = read_with(&OpenOptions::new(), &bytes[..len]).unwrap_err();
        let expected = if len < 4 { ErrorKind::NotZip } else { ErrorKind::Truncated };
        assert_eq!(error.kind(), expected, "{len}: {error}");
    }
}

#[test]
fn the_directory_is_listed_but_not_read() {
    let link = Member { made_by: 0x314, attributes: 0o120_777 << 16, ..stored("link", "a.txt") };
    let bytes = Shape { comment: b"hello".into(), ..Shape::of(&[link]) }.bytes();
    let directory = ForwardReader::new(&bytes[..]).finish().unwrap();
    assert_eq!((names(&directory), &*directory.comment()), (vec!["link".into()], "hello"));
    let entry = directory.entry(0).unwrap();
    assert_eq!(entry.unix_mode(), Some(0o120_777));
    assert_eq!(entry.reader().unwrap_err().kind(), ErrorKind::InvalidState);
    assert_eq!(entry.raw_reader().unwrap_err().kind(), ErrorKind::InvalidState);
}

#[test]
fn strict_reading_applies() {
    let strict = OpenOptions::new().strict(true);
    let members = pair().map(|member| member.streamed(true, true));
    read_with(&strict, &Shape::of(&members).bytes()[..]).unwrap();
    let error = read_with(&strict, &Shape::after(b"stub", &members).bytes()[..]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Ambiguous);
}

proptest::proptest! {
    #![proptest_config(crate::support::seeded(1000))]

    #[test]
    fn damage_gives_the_right_contents_or_an_error(
        changes in proptest::collection::vec((0..1000usize, 1..=255u8), 1..4),
    ) {
        let [a, b] = pair();
        let members = [a.clone(), a.streamed(false, true), b.clone(), b.streamed(true, false)];
        let mut bytes = Shape::of(&members).bytes();
        let right = read_with(&OpenOptions::new(), &bytes[..]).unwrap();
        for (at, mask) in changes {
            let at = at % bytes.len();
            bytes[at] ^= mask;
        }
        if let Ok(found) = read_with(&OpenOptions::new(), &bytes[..]) {
            proptest::prop_assert_eq!(found, right.clone());
        }
        for (_, contents) in crate::recovery::sound_files(&bytes) {
            proptest::prop_assert!(right.iter().any(|file| file.1 == contents));
        }
    }
}
