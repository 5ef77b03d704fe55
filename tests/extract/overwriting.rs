//! What happens where a path is taken, by an old file or by another entry.

use std::fs;
use std::io::{self, Read};

use zipwright::ErrorKind::{BadCrc, Exists, Io};
use zipwright::SkipReason::{Absent, NotNewer};
use zipwright::{Destination, EntryKind, ExtractOptions, Item, Outcome, Overwrite, SkipReason};

use crate::fixture::*;

#[test]
fn each_policy_keeps_or_replaces_what_it_should() {
    let exists = SkipReason::Exists;
    let kept = ["a=old", "b=old", "d/", "d/c=new", "e/"];
    let cases: [(Overwrite, &[&str], &[_], &[_]); 5] = [
        (Overwrite::Replace, &["a=new", "b=new", "d/", "d/c=new", "e/"], &[], &[]),
        (Overwrite::Skip, &kept, &[(0, exists), (1, exists)], &[]),
        (Overwrite::Fail, &kept, &[], &[(0, Exists), (1, Exists)]),
        (Overwrite::IfNewer, &["a=old", "b=new", "d/", "d/c=new", "e/"], &[(0, NotNewer)], &[]),
        (Overwrite::Freshen, &["a=old", "b=new"], &[(0, NotNewer), (2, Absent), (3, Absent)], &[]),
    ];
    let new =
        [file("a", "new"), file("b", "new").at(TIME + 1), file("d/c", "new"), directory("e/")];
    for (policy, listing, skipped, failed) in cases {
        let site = Site::new();
        assert!(site.extract(&[file("a", "old"), file("b", "old")]).is_ok());
        let report = site.extract_with(&new, ExtractOptions::new().overwrite(policy));
        assert_eq!(site.listing(), listing, "{policy:?}");
        assert_eq!((&*skips(&report), &*failures(&report)), (skipped, failed), "{policy:?}");
    }
}

#[test]
fn a_bad_file_leaves_nothing_and_harms_nothing() {
    for (size, threads) in [(10, 1), (256 << 10, 1), (3 << 20, 1), (3 << 20, 8)] {
        let site = Site::new();
        fs::write(site.out.join("old"), "kept").unwrap();
        let bad = |name| file(name, pattern(size)).with_bad_crc();
        let members = [bad("old"), bad("new"), file("good", "1")];
        let report = site.extract_with(&members, ExtractOptions::new().threads(threads));
        assert_eq!(failures(&report), [(0, BadCrc), (1, BadCrc)]);
        assert_eq!(site.listing(), ["good=1", "old=kept"]);
        assert_eq!(report.into_result().unwrap_err().entry(), Some("old"));
    }
}

#[test]
fn the_last_sound_entry_of_a_repeated_name_wins() {
    let mut members = Vec::from_iter((0..400).map(|n| file(["x", "./x"][n % 2], n.to_string())));
    members.push(file("x", "bad").with_bad_crc());
    for (policy, winner) in [(Overwrite::Replace, "x=399"), (Overwrite::Skip, "x=0")] {
        let site = Site::new();
        let options = ExtractOptions::new().threads(4).overwrite(policy);
        assert_eq!(warned(&site.extract_with(&members, options))[..2], [1, 2]);
        assert_eq!(site.listing(), [winner]);
    }
}

#[test]
fn files_and_directories_do_not_replace_each_other() {
    let site = Site::new();
    let report =
        site.extract(&[file("a", "1"), file("a/x", "2"), file("b/x", "3"), file("b", "4")]);
    assert_eq!(failures(&report), [(1, Io), (3, Exists)]);
    assert_eq!(site.listing(), ["a=1", "b/", "b/x=3"]);
}

#[test]
fn an_empty_file_with_entries_below_it_is_a_directory() {
    let site = Site::new();
    let report = site.extract(&[file("a", ""), file("a.txt", ""), file("a/x", "1")]);
    assert_eq!((failures(&report), warned(&report)), (vec![], vec![0]));
    assert_eq!(site.listing(), ["a/", "a/x=1", "a.txt="]);
}

struct Broken;

impl Read for Broken {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::Error::other("the line went dead"))
    }
}

#[test]
fn a_destination_can_ask_before_it_replaces() {
    let site = Site::new();
    let options = ExtractOptions::new().overwrite(Overwrite::Skip);
    let mut destination = Destination::open(&site.out, &options).unwrap();
    let item = Item::new("/d/f", EntryKind::File);
    assert_eq!(destination.place(&item, &b"first"[..]).unwrap(), Outcome::Done);
    assert_eq!(destination.take_warnings().len(), 1);
    assert_eq!(destination.place(&item, Broken).unwrap(), Outcome::Skipped(SkipReason::Exists));

    destination.set_overwrite(Overwrite::Replace);
    let error = destination.place(&item, pattern(1 << 20).chain(Broken)).unwrap_err();
    assert_eq!(error.to_string(), "/d/f: cannot read the data: the line went dead");
    assert_eq!(site.listing(), ["d/", "d/f=first"]);

    destination.place(&item, b"sec".chain(&b"ond"[..])).unwrap();
    assert_eq!(Vec::from_iter(destination.finish().iter().map(|warning| warning.index)), [3]);
    assert_eq!(site.listing(), ["d/", "d/f=second"]);
}
