//! Extracting from a pipe.

use crate::support::samples::noise;
use crate::support::shape::{Member, Shape, deflated, stored};
use crate::support::{files_below, reference};
use crate::{Trickle, options};
use std::fs;
use std::ops::ControlFlow;
use std::os::unix::fs::{MetadataExt, symlink};
use std::path::Path;
use zipwright::{ErrorKind, ExtractOptions, ForwardReader, Modes, Overwrite, Report};

fn with_mode(mode: u32, member: Member) -> Member {
    Member { made_by: 0x314, attributes: mode << 16, ..member.streamed(true, false) }
}

fn extract(bytes: &[u8], folder: &Path, options: ExtractOptions<'_>) -> zipwright::Result<Report> {
    ForwardReader::new(bytes).extract(folder, options)
}

fn children(folder: &Path) -> Vec<String> {
    let names = fs::read_dir(folder).unwrap().map(|child| child.unwrap().file_name());
    let mut names = Vec::from_iter(names.map(|name| name.into_string().unwrap()));
    names.sort();
    names
}

#[test]
#[cfg(all(feature = "later-methods", feature = "aes"))]
fn every_reference_archive_extracts_a_byte_at_a_time() {
    for archive in reference::all().iter().filter(|archive| !archive.name.contains("split")) {
        let (bytes, folder) = (fs::read(&archive.path).unwrap(), tempfile::tempdir().unwrap());
        let report =
            options().open_forward(Trickle(&bytes, 1)).extract(&folder, Default::default());
        report.and_then(Report::into_result).unwrap_or_else(|e| panic!("{}: {e}", archive.name));
        archive.assert_extracted(folder.path());
    }
}

#[test]
fn modes_and_links_come_out_as_from_a_file() {
    let large = noise(600_000, 1);
    let bytes = Shape::of(&[
        with_mode(0o040_700, stored("d/", "")),
        with_mode(0o100_600, stored("d/private", &large)),
        with_mode(0o104_777, stored("large-tool", &large)),
        with_mode(0o100_755, deflated("tool", "#!")),
        with_mode(0o120_777, stored("link", "d/private")),
        with_mode(0o010_644, stored("fifo", "")),
        stored("no-mode", &large),
    ])
    .bytes();
    for modes in [Modes::Masked, Modes::Exact, Modes::Ignore] {
        let [piped, plain] = [(); 2].map(|()| tempfile::tempdir().unwrap());
        let report = extract(&bytes, piped.path(), ExtractOptions::new().modes(modes)).unwrap();
        let archive = options().open_source(bytes.clone()).unwrap();
        let expected = archive.extract(&plain, ExtractOptions::new().modes(modes)).unwrap();
        assert_eq!((report.succeeded(), report.bytes()), (6, expected.bytes()));
        assert_eq!(children(piped.path()), children(plain.path()));
        assert!(files_below(piped.path()) == files_below(plain.path()));
        assert_eq!(fs::read_link(piped.path().join("link")).unwrap(), Path::new("d/private"));
        for name in ["d", "d/private", "large-tool", "tool", "link", "no-mode"] {
            let [ours, theirs] = [&piped, &plain].map(|folder| {
                let found = fs::symlink_metadata(folder.path().join(name)).unwrap();
                (found.mode(), found.mtime(), found.nlink())
            });
            assert_eq!(ours, theirs, "{name} with {modes:?}");
        }
    }
}

#[test]
fn nothing_leaves_the_folder_and_nothing_unlisted_enters_it() {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path().join("out");
    fs::create_dir(&folder).unwrap();
    symlink(scratch.path(), folder.join("old")).unwrap();
    let large = noise(300_000, 2);
    let members = [
        stored("../up", &large),
        stored("old/through", &large),
        with_mode(0o120_777, stored("out", "..")),
        Member { crc: 1, ..stored("bad", &large) },
        stored("good", "z"),
    ];
    let bytes = Shape::after(&stored("unlisted", "x").local(), &members).bytes();
    let report = extract(&bytes, &folder, ExtractOptions::new()).unwrap();
    let kinds = Vec::from_iter(report.failures().iter().map(|failure| failure.error.kind()));
    assert_eq!(kinds, [&[ErrorKind::UnsafePath; 3][..], &[ErrorKind::BadCrc]].concat());
    assert!(report.warnings()[0].message.contains("does not list"));
    assert_eq!(children(scratch.path()), ["out"]);
    assert_eq!(children(&folder), ["good", "old"]);
}

#[test]
fn the_overwrite_policy_and_the_filter_apply() {
    let (folder, large) = (tempfile::tempdir().unwrap(), noise(300_000, 3));
    let bytes = Shape::of(&["a", "b", "c"].map(|name| stored(name, &large))).bytes();
    fs::write(folder.path().join("a"), "old").unwrap();
    let mut reader = ForwardReader::new(&bytes[..]);
    reader.set_filter(|name| name != "c");
    let report = reader.extract(&folder, ExtractOptions::new().overwrite(Overwrite::Skip)).unwrap();
    assert_eq!((report.succeeded(), report.skipped().len()), (1, 1));
    assert_eq!(children(folder.path()), ["a", "b"]);
    assert_eq!(fs::read(folder.path().join("a")).unwrap(), b"old");
    extract(&bytes, folder.path(), ExtractOptions::new().select([0]))
        .unwrap()
        .into_result()
        .unwrap();
    assert!(fs::read(folder.path().join("a")).unwrap() == large);
    assert_eq!(children(folder.path()), ["a", "b"]);
}

#[test]
fn a_broken_pipe_leaves_only_whole_files_and_cancelling_leaves_none() {
    let members = ["a", "b"].map(|name| stored(name, noise(400_000, 4)).streamed(true, false));
    let bytes = Shape::of(&members).bytes();
    for (len, expected) in [(300_000, &[][..]), (700_000, &["a"]), (bytes.len() - 9, &["a", "b"])] {
        let folder = tempfile::tempdir().unwrap();
        let error = extract(&bytes[..len], folder.path(), ExtractOptions::new()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Truncated);
        assert_eq!(children(folder.path()), expected);
    }
    let folder = tempfile::tempdir().unwrap();
    let cancel = ExtractOptions::new().on_progress(|now| match now.bytes_done {
        ..700_000 => ControlFlow::Continue(()),
        _ => ControlFlow::Break(()),
    });
    assert_eq!(extract(&bytes, folder.path(), cancel).unwrap_err().kind(), ErrorKind::Cancelled);
    assert!(children(folder.path()).is_empty());
}
