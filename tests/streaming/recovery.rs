//! Recovering damaged archives.

use crate::support::samples::{noise, prose};
use crate::support::shape::{Member, Shape, deflated, first_text, names, open, pair, stored};
use crate::support::{peer, reference};
use crate::{Files, fields, files, options};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::{fs, io};
use zipwright::{Archive, ErrorKind, OpenOptions, Recovery, Source, Verdict, Writer};

fn recover(bytes: &[u8]) -> Recovery {
    options().recover_source(bytes.to_vec()).unwrap()
}

pub fn sound_files(bytes: &[u8]) -> Files {
    let recovery = recover(bytes);
    let sound =
        recovery.intact().filter(|e| matches!(recovery.verdicts()[e.index()], Verdict::Sound));
    sound.map(|entry| (entry.name().into(), entry.read_to_vec().unwrap())).collect()
}

fn repaired(recovery: &Recovery) -> Vec<u8> {
    let mut writer = Writer::new(Vec::new(), Default::default()).unwrap();
    writer.add_recovered(recovery).unwrap();
    writer.finish().unwrap()
}

/// Entries of each shape, two of which are archives themselves.
fn sample() -> (Vec<Member>, Files) {
    let (nested, text) = (Shape::of(&pair()).bytes(), prose(300, 1));
    let members = vec![
        deflated("one", &text),
        stored("two.zip", &nested),
        deflated("three", &text).streamed(true, false),
        stored("four.zip", &nested).streamed(true, false),
        stored("five", "last"),
    ];
    let contents: [&[u8]; 5] = [&text, &nested, &text, &nested, b"last"];
    let name = |member: &Member| String::from_utf8(member.name.clone()).unwrap();
    let expected = members.iter().map(name).zip(contents.map(Vec::from)).collect();
    (members, expected)
}

#[test]
fn every_truncation_gives_exactly_the_entries_that_are_whole() {
    let (members, expected) = sample();
    let bytes = Shape::of(&members).bytes();
    for len in 40..bytes.len() {
        let whole = (1..=5).filter(|&count| Shape::of(&members[..count]).body.len() <= len).count();
        assert!(sound_files(&bytes[..len]) == expected[..whole], "cut at {len}");
        assert_eq!(recover(&bytes[..len]).intact().count(), whole, "cut at {len}");
    }
}

#[test]
fn a_flipped_bit_costs_one_entry_at_most_and_never_gives_wrong_contents() {
    let (members, expected) = sample();
    let whole = Shape::of(&members).bytes();
    for at in 0..whole.len() {
        let mut bytes = whole.clone();
        bytes[at] ^= 1 << (at % 8);
        let found = sound_files(&bytes);
        assert!(found.len() >= 4, "flip at {at}: {:?}", recover(&bytes).verdicts());
        for (name, contents) in &found {
            assert!(expected.iter().any(|file| file.1 == *contents), "flip at {at}: {name}");
        }
        let new = open(repaired(&recover(&bytes))).unwrap();
        assert!(new.verify(Default::default()).unwrap().succeeded() >= 4, "flip at {at}");
    }
}

#[test]
fn the_two_headers_mend_each_other() {
    let expected = files(&[("a.txt", &first_text()), ("b.txt", b"second")]);
    let shape = Shape::of(&pair());
    let (second, central) = (pair()[0].local().len(), shape.body.len());
    for wiped in [0..30, second..second + 35, 14..26, 8..9, central + 16..central + 28] {
        let mut bytes = shape.bytes();
        bytes[wiped.clone()].fill(0x55);
        assert_eq!(sound_files(&bytes), expected, "{wiped:?}");
        let new = OpenOptions::new().strict(true).open_source(repaired(&recover(&bytes)));
        new.unwrap().verify(Default::default()).unwrap().into_result().unwrap();
    }
}

#[test]
fn what_survives_of_the_directory_is_used() {
    let member = |name| Member {
        made_by: 0x314,
        attributes: 0o100_755 << 16,
        comment: b"note".into(),
        ..stored(name, noise(200, 1))
    };
    let shape = Shape { comment: b"whole".into(), ..Shape::of(&["a", "b", "c"].map(member)) };
    let modes = |archive: &Archive| Vec::from_iter(archive.entries().map(|e| e.unix_mode()));
    let cut = recover(&shape.bytes()[..shape.body.len() + 70]);
    assert_eq!(modes(cut.archive()), [Some(0o100_755), None, None]);
    assert_eq!(cut.archive().entry(0).unwrap().comment(), "note");

    let mut bytes = shape.bytes();
    bytes.drain(100..300);
    let holed = recover(&bytes);
    assert_eq!(holed.lost(), ["b"]);
    let new = open(repaired(&holed)).unwrap();
    assert_eq!((names(&new), modes(&new)), (vec!["c".into()], vec![Some(0o100_755)]));
    assert_eq!(new.comment(), "whole");
}

#[test]
fn a_header_in_a_stub_does_not_hide_the_archive() {
    let decoy = Member { data: Vec::new(), ..stored("decoy", vec![0; 99_999]) }.local();
    let bytes = fields![b"MZ", decoy, b"more program", Shape::of(&pair()).bytes()];
    assert_eq!(sound_files(&bytes), files(&[("a.txt", &first_text()), ("b.txt", b"second")]));
}

#[test]
fn junk_after_a_nested_archive_does_not_split_it() {
    let nested = Shape::of(&pair()).bytes();
    let bytes = fields![stored("in.zip", &nested).local(), noise(500, 1)];
    assert_eq!(sound_files(&bytes), files(&[("in.zip", &nested)]));
}

#[test]
fn sums_that_were_never_filled_in_do_not_make_an_empty_file() {
    let unfinished = Member { crc: 0, size: 0, compressed_size: 0, ..stored("a", "contents") };
    assert_eq!(recover(&unfinished.local()).intact().count(), 0);
}

#[test]
fn a_folder_with_a_damaged_name_does_not_stop_the_repair() {
    let folder = Member { local_name: Some(b"e/".into()), ..stored("d/", "") };
    let recovery = recover(&Shape::of(&[folder, stored("a", "z")]).bytes());
    assert_eq!(names(&open(repaired(&recovery)).unwrap()), ["a"]);
}

#[test]
fn the_front_of_a_cut_entry_can_be_read() {
    let text = prose(100_000, 2);
    for member in [deflated("a", &text), deflated("a", &text).streamed(true, false)] {
        let recovery = recover(&member.local()[..20_000]);
        assert!(
            matches!(&recovery.verdicts()[0], Verdict::Damaged(e) if e.kind() == ErrorKind::Truncated)
        );
        let (mut reader, mut front) =
            (recovery.archive().entry(0).unwrap().reader().unwrap(), Vec::new());
        io::Read::read_to_end(&mut reader, &mut front).unwrap_err();
        assert!(front.len() > 20_000 && text.starts_with(&front));
    }
}

#[test]
fn real_archives_without_a_directory_are_repaired_with_no_password() {
    let scratch = tempfile::tempdir().unwrap();
    for archive in reference::classic() {
        let bytes = fs::read(&archive.path).unwrap();
        let cut = bytes[..open(bytes.clone()).unwrap().append_offset() as usize].to_vec();
        let recovery = OpenOptions::new().recover_source(cut).unwrap();
        let is_unchecked = |verdict: &Verdict| matches!(verdict, Verdict::Unchecked(_));
        assert_eq!(recovery.verdicts().iter().any(is_unchecked), archive.password.is_some());
        let (path, folder) = (scratch.path().join("new.zip"), scratch.path().join(&archive.name));
        fs::write(&path, repaired(&recovery)).unwrap();
        options()
            .open(&path)
            .unwrap()
            .extract(&folder, Default::default())
            .unwrap()
            .into_result()
            .unwrap();
        archive.assert_extracted(&folder);
        if let Some(mut unzip) = peer::tool("unzip") {
            peer::run(unzip.args(["-tq", "-P", "secret"]).arg(&path));
        }
    }
}

#[test]
fn a_file_of_false_headers_is_read_a_bounded_number_of_times() {
    struct Counted(Vec<u8>, Arc<AtomicU64>);
    impl Source for Counted {
        fn size(&self) -> io::Result<u64> {
            self.0.size()
        }
        fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
            let count = self.0.read_at(buffer, offset)?;
            self.1.fetch_add(count as u64, Relaxed);
            Ok(count)
        }
    }
    // Each sends the search for its descriptor to the end of the file.
    let endless = fields![Member { flags: 8, ..stored("a", "") }.local(), vec![1u8; 70]];
    let read = Arc::<AtomicU64>::default();
    let recovery = options().recover_source(Counted(endless.repeat(10_000), read.clone())).unwrap();
    assert_eq!(recovery.intact().count(), 0);
    assert!(read.load(Relaxed) < 40_000_000, "{read:?}");
    assert_eq!(options().recover_source(noise(9999, 5)).unwrap_err().kind(), ErrorKind::NotZip);
}
