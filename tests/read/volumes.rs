//! Sets of volumes, as Info-ZIP and 7-Zip write them.

use crate::support::{files_below, peer, project_path};
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use tempfile::TempDir;
use zipwright::{Archive, ErrorKind, OpenOptions, Source, WarningKind};

/// Five files of about 50 kB, packed by a peer into volumes of 64 KiB.
struct Set(TempDir);

impl Set {
    fn make(program: &str, arguments: &str) -> Option<Self> {
        let set = Self(tempfile::tempdir().unwrap());
        fs::create_dir(set.path("in")).unwrap();
        for number in 0..5u8 {
            let bytes: Vec<u8> = (0..50_000u32).map(|at| (at / 7) as u8 ^ number).collect();
            fs::write(set.path(&format!("in/{number}")), bytes).unwrap();
        }
        peer::run(peer::tool(program)?.current_dir(set.path("in")).args(arguments.split(' ')));
        Some(set)
    }

    fn split(options: &str) -> Option<Self> {
        Self::make("zip", &format!("-0q {options} -s 64k ../a.zip 0 1 2 3 4"))
    }

    fn pieces() -> Option<Self> {
        Self::make("7zz", "a -tzip -mx0 -v64k ../a.zip 0 1 2 3 4")
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    #[track_caller]
    fn assert_whole(&self, archive: &Archive) {
        let read = |entry: zipwright::Entry| (entry.name().into(), entry.read_to_vec().unwrap());
        let found: BTreeMap<String, _> = archive.entries().map(read).collect();
        assert!(found == files_below(&self.path("in")));
    }
}

const SPLIT: [&str; 4] = ["a.z01", "a.z02", "a.z03", "a.zip"];

#[track_caller]
fn assert_missing(error: zipwright::Error, name: &str) {
    assert_eq!(error.kind(), ErrorKind::MissingVolume, "{error}");
    assert!(error.to_string().contains(name), "{error}");
}

#[test]
fn a_split_set_opens_from_any_volume() {
    for options in ["-X", "-fz"] {
        let Some(set) = Set::split(options) else { return };
        for name in SPLIT {
            let archive = Archive::open(set.path(name)).unwrap();
            set.assert_whole(&archive);
            assert_eq!((archive.volume_count(), archive.warnings()), (4, vec![]));
            assert_eq!(archive.entry(4).unwrap().volume(), 3);
            assert!(archive.entry(4).unwrap().header_offset() < 65_536);
        }
    }
}

#[test]
fn volumes_may_have_other_extensions() {
    for names in [["b.zx01", "b.zx02", "b.zx03", "b.zipx"], ["B.Z01", "B.Z02", "B.z03", "B.ZIP"]] {
        let Some(set) = Set::split("-X") else { return };
        SPLIT.iter().zip(names).for_each(|(a, b)| fs::rename(set.path(a), set.path(b)).unwrap());
        names.iter().for_each(|name| set.assert_whole(&Archive::open(set.path(name)).unwrap()));
    }
}

#[test]
fn a_missing_volume_is_named_and_spoils_only_its_own_entries() {
    let Some(set) = Set::split("-X") else { return };
    fs::remove_file(set.path("a.z02")).unwrap();
    let archive = Archive::open(set.path("a.zip")).unwrap();
    assert_eq!(archive.warnings()[0].kind, WarningKind::MissingVolume);
    for entry in archive.entries() {
        match entry.index() {
            1 | 2 => assert_missing(entry.read_to_vec().unwrap_err(), "a.z02"),
            _ => assert_eq!(entry.read_to_vec().unwrap().len(), 50_000),
        }
    }
    fs::remove_file(set.path("a.zip")).unwrap();
    assert_missing(Archive::open(set.path("a.z01")).unwrap_err(), "a.zip");
}

#[test]
fn a_callback_gives_the_volumes_of_a_spanned_set() {
    let Some(set) = Set::split("-X") else { return };
    let paths = SPLIT.map(|name| set.path(name));
    let last = || File::open(set.path("a.zip")).unwrap();
    let options = OpenOptions::new().volume_callback(move |number| {
        Ok(Some(Box::new(File::open(&paths[number as usize])?) as Box<dyn Source>))
    });
    set.assert_whole(&options.open_source(last()).unwrap());
    let alone = OpenOptions::new().open_source(last()).unwrap();
    assert_missing(alone.entry(0).unwrap().read_to_vec().unwrap_err(), "disk 1");
}

#[test]
fn volumes_joined_with_cat_open_as_one_file() {
    for options in ["-X", "-fz"] {
        let Some(set) = Set::split(options) else { return };
        fs::write(
            set.path("all.zip"),
            SPLIT.map(|name| fs::read(set.path(name)).unwrap()).concat(),
        )
        .unwrap();
        set.assert_whole(&Archive::open(set.path("all.zip")).unwrap());
    }
}

#[test]
fn numbered_pieces_open_from_any_one_and_name_a_gap() {
    let Some(set) = Set::pieces() else { return };
    let piece = |number| set.path(&format!("a.zip.00{number}"));
    (1..=4).for_each(|number| set.assert_whole(&Archive::open(piece(number)).unwrap()));
    for lost in [4, 2] {
        fs::remove_file(piece(lost)).unwrap();
        assert_missing(Archive::open(piece(3)).unwrap_err(), &format!("a.zip.00{lost}"));
    }
}

#[test]
fn a_whole_archive_may_be_named_like_a_volume() {
    let folder = tempfile::tempdir().unwrap();
    let original = project_path("c-tests/reference/pkzip-2.04c-store.zip");
    for name in ["a.z01", "a.001", "a.2024"].map(Path::new) {
        fs::copy(&original, folder.path().join(name)).unwrap();
        assert_eq!(Archive::open(folder.path().join(name)).unwrap().volume_count(), 1);
    }
}
