//! Stubs, alignment, reproducible bytes, and names that cannot stand together.

use std::fs;

use zipwright::{
    Depth, EntryChanges, ErrorKind, Method, NewEntry, PackOptions, Password, Profile, Sink,
    StreamSink, Timestamp, Warning, WriteOptions, Writer,
};

use crate::support::peer::{run, tool};
use crate::support::samples::{BLOCK, noise, prose};
use crate::*;

fn in_memory(change: impl FnOnce(&mut WriteOptions)) -> zipwright::Result<Writer<Vec<u8>>> {
    let mut options = WriteOptions::default();
    change(&mut options);
    Writer::new(Vec::new(), options)
}

#[test]
fn a_stub_makes_an_archive_that_runs() {
    const STUB: &[u8] = b"#!/usr/bin/env python3\n";
    let files = files([("__main__.py", b"print(6 * 7)".into()), ("n", noise(BLOCK + 1, 1))]);
    let mut writer = in_memory(|_| ()).unwrap();
    STUB.chunks(9).for_each(|piece| writer.write_stub(piece).unwrap());
    writer.add_directory("folder").unwrap();
    assert_eq!(kind(writer.write_stub(b"late")), ErrorKind::InvalidState);
    let bytes = write_all(writer, &files);
    assert!(bytes.starts_with(STUB));
    assert_eq!((open(&bytes).prefix_len(), open(&bytes).warnings()), (STUB.len() as u64, vec![]));
    assert_peers_extract(&bytes, &files);
    let (Some(mut python), folder) = (tool("python3"), tempfile::tempdir().unwrap()) else {
        return;
    };
    fs::write(folder.path().join("app"), bytes).unwrap();
    assert_eq!(run(python.arg(folder.path().join("app"))), b"42\n");
}

#[track_caller]
fn assert_aligned(bytes: &[u8], alignment: u32, stored_count: usize) {
    let archive = open(bytes);
    let is_stub = |warning: &Warning| warning.message.starts_with("3 bytes at offset 0");
    assert!(
        archive.survey(Depth::LocalHeaders).unwrap().iter().all(|w| is_stub(w) && w.count == 1)
    );
    let stored = archive.entries().filter(|entry| entry.method() == Method::STORE);
    let rests = stored.map(|entry| entry.data_offset().unwrap() % u64::from(alignment));
    assert_eq!(Vec::from_iter(rests), vec![0; stored_count]);
}

#[test]
fn stored_data_is_aligned_however_it_came_to_be_stored() {
    let files = files([("a", noise(7, 1)), ("bb", prose(9000, 1)), ("c", noise(BLOCK + 1, 2))]);
    for alignment in [2, 4, 4096, 32_768] {
        let mut writer = in_memory(|options| options.alignment = alignment).unwrap();
        writer.write_stub(b"odd").unwrap();
        let piece_by_piece = NewEntry::new("d").level(0);
        writer.add_reader(piece_by_piece, &files["c"][..]).unwrap();
        let bytes = write_all(writer, &files);
        assert_aligned(&bytes, alignment, 3);

        let mut copier = in_memory(|options| options.alignment = 16_384).unwrap();
        for entry in open(&bytes).entries().skip(1) {
            copier.copy_entry(&entry, &EntryChanges::new()).unwrap();
        }
        let copy = copier.finish().unwrap();
        assert_aligned(&copy, 16_384, 2);
        assert_peers_extract(&copy, &files);
    }
    for alignment in [3, 65_536] {
        let refusal = kind(in_memory(|options| options.alignment = alignment));
        assert_eq!(refusal, ErrorKind::InvalidArgument);
    }
}

#[test]
fn a_reproducible_archive_forgets_times_owners_and_umasks() {
    let write = |seconds, umask: u32| {
        let mut writer = in_memory(|options| options.reproducible = true).unwrap();
        for (name, mode) in [("data", 0o666), ("run", 0o777), ("folder/", 0o777)] {
            let entry = NewEntry::new(name).mode(mode & !umask).owner(umask, 0);
            writer.add_bytes(entry.modified(Timestamp::from_seconds(seconds)), b"").unwrap();
        }
        writer.finish().unwrap()
    };
    assert_eq!(write(1 << 30, 0o002), write(1 << 29, 0o077));
    let modes = Vec::from_iter(open(&write(0, 0)).entries().flat_map(|entry| entry.unix_mode()));
    assert_eq!(modes, [0o100_644, 0o100_755, 0o040_755]);
    let locked = in_memory(|o| (o.reproducible, o.password) = (true, Some(Password::text("x"))));
    assert_eq!(kind(locked), ErrorKind::InvalidArgument);
}

#[test]
fn the_bytes_do_not_depend_on_the_threads() {
    let source = tempfile::tempdir().unwrap();
    let sizes = (0..300).map(|number| number * 7).chain([2 * BLOCK + 1]);
    for (number, size) in sizes.enumerate() {
        fs::write(source.path().join(number.to_string()), prose(size, number as u64)).unwrap();
    }
    fn fill<S: Sink>(mut writer: Writer<S>, source: &Path) -> S {
        writer.add_path(source, "", &PackOptions::default()).unwrap();
        writer.add_reader("noise", &noise(2 * BLOCK + 1, 1)[..]).unwrap();
        writer.finish().unwrap()
    }
    for mut options in [WriteOptions::default(), WriteOptions::compatible(Profile::Pkzip09)] {
        (options.reproducible, options.alignment) = (true, 64);
        let [one, four] = [1, 4].map(|threads| {
            options.threads = threads;
            let (folder, pipe) = (tempfile::tempdir().unwrap(), StreamSink(Vec::new()));
            if options.profile.is_none() {
                let path = folder.path().join("set.zip");
                fill(Writer::create_split(path, 70_000, options.clone()).unwrap(), source.path());
            }
            let piped = fill(Writer::new(pipe, options.clone()).unwrap(), source.path());
            (piped.0, support::files_below(folder.path()))
        });
        assert!(one == four);
    }
}

#[test]
fn a_path_cannot_be_both_a_file_and_a_folder() {
    let pairs = [("a", "a/b"), ("a", "a/b/c/"), ("x/a", "x/a/"), ("a/", "a/"), ("a/b", "a/b")];
    for (first, second) in pairs.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]) {
        let mut writer = in_memory(|_| ()).unwrap();
        writer.add_bytes(first, b"").unwrap();
        let error = writer.add_bytes(second, b"").unwrap_err();
        assert_eq!((error.kind(), error.entry()), (ErrorKind::DuplicateName, Some(second)));
    }
    let mut writer = in_memory(|_| ()).unwrap();
    for name in ["a/b/c", "a/", "a/b/", "a/bb", "A", "b/a", "b/b/b"] {
        writer.add_bytes(name, b"").unwrap();
    }
    assert_eq!(kind(writer.add_bytes("a/b/", b"")), ErrorKind::DuplicateName);
}
