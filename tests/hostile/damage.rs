//! Real archives, cut short and mutated, give the right bytes or an error.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::{fs, io};

use proptest::prelude::*;
use proptest::sample::Index;
use zipwright::{Archive, ErrorKind, ExtractOptions, OpenOptions, Password, Source};

use crate::support::reference::{self, Reference};
use crate::support::{files_below, seeded};

/// The first bytes of an archive.
struct Cut(Arc<[u8]>, usize);

impl Source for Cut {
    fn size(&self) -> io::Result<u64> {
        Ok(self.1 as u64)
    }

    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        io::Read::read(&mut self.0[..self.1].get(offset as usize..).unwrap_or_default(), buffer)
    }
}

fn in_one_file() -> Vec<Reference> {
    reference::all().into_iter().filter(|listed| !listed.name.contains("split")).collect()
}

fn options() -> OpenOptions {
    OpenOptions::new().password(Password::text("secret"))
}

fn assert_cuts_are_refused(listed: &Reference, is_tried: impl Fn(usize, usize) -> bool) {
    let whole: Arc<[u8]> = fs::read(&listed.path).unwrap().into();
    for len in (0..whole.len()).filter(|&len| is_tried(len, whole.len())) {
        let kind = options().open_source(Cut(whole.clone(), len)).unwrap_err().kind();
        let expected = if len < 4 { ErrorKind::NotZip } else { ErrorKind::Truncated };
        assert_eq!(kind, expected, "{} cut at {len}", listed.name);
    }
}

#[test]
fn every_truncation_of_an_archive_is_refused() {
    assert_cuts_are_refused(&reference::named("pkzip-1.01-implode.zip"), |_, _| true);
}

#[test]
fn cuts_through_every_producers_directory_are_refused() {
    for listed in in_one_file() {
        assert_cuts_are_refused(&listed, |len, whole| whole - len < 1200 || len % 997 == 0);
    }
}

/// Extracts, and checks that each file left behind holds one of the originals.
fn assert_no_wrong_file(listed: &Reference, archive: &Archive, checks_names: bool) {
    let folder = tempfile::tempdir().unwrap();
    let report = archive.extract(folder.path(), ExtractOptions::new().threads(1));
    let found = files_below(folder.path());
    let originals: BTreeSet<_> =
        listed.files.iter().map(|file| reference::original(&file.name)).collect();
    for (name, contents) in &found {
        assert!(originals.contains(contents), "{}: {name} is wrong", listed.name);
    }
    let Ok(report) = report else { return };
    for failure in report.failures() {
        assert_ne!(failure.error.kind(), ErrorKind::Internal, "{}", failure.error);
    }
    // Attributes have no checksum. One bit can make a file a label or a folder, which is reported.
    if checks_names
        && report.is_ok()
        && report.skipped().is_empty()
        && archive.warnings().is_empty()
    {
        listed.assert_extracted(folder.path());
    }
}

/// A place in the records at either end, as often as anywhere else.
fn place(len: usize, (region, index): (u8, Index)) -> usize {
    match region {
        0 => index.index(len.min(200)),
        1 | 2 => len - 1 - index.index(len.min(900)),
        _ => index.index(len),
    }
}

fn places() -> impl Strategy<Value = (u8, Index)> {
    (0..5u8, any::<Index>())
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_flipped_bit_leaves_no_wrong_file(which: Index, at in places(), bit in 0..8u8) {
        let archives = in_one_file();
        let listed = which.get(&archives);
        let mut bytes = fs::read(&listed.path).unwrap();
        let at = place(bytes.len(), at);
        bytes[at] ^= 1u8 << bit;
        if let Ok(archive) = options().open_source(bytes) {
            assert_no_wrong_file(listed, &archive, true);
        }
    }

    #[test]
    fn mutations_leave_no_wrong_file(
        which: Index,
        edits in prop::collection::vec((places(), 0..5usize, 0..9usize, any::<u8>()), 1..5),
    ) {
        let archives = in_one_file();
        let listed = which.get(&archives);
        let mut bytes = fs::read(&listed.path).unwrap();
        for (at, removed, added, byte) in edits {
            let at = place(bytes.len(), at);
            // Mostly an overwrite, with the values that mean most in a header.
            let added = if added > 1 { removed } else { added };
            let byte = [0, 0xff, byte][usize::from(byte) % 3];
            bytes.splice(at..bytes.len().min(at + removed), vec![byte; added]);
        }
        if let Ok(archive) = options().open_source(bytes) {
            assert_no_wrong_file(listed, &archive, false);
        }
    }
}
