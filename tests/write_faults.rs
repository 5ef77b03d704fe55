//! What the writer refuses, and what a failure leaves behind.

mod support;

use std::fs::{self, File, Permissions};
use std::io;
use std::ops::ControlFlow;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::{Path, PathBuf};

use support::files_below;
use support::samples::{BLOCK, noise, prose};
use tempfile::TempDir;
use zipwright::{
    Cipher, ErrorKind, Method, NewEntry, PackOptions, Password, Replacement, Result, Sink,
    SinkAccess, WriteOptions, Writer,
};

fn in_memory() -> Writer<Vec<u8>> {
    Writer::new(Vec::new(), WriteOptions::default()).unwrap()
}

#[track_caller]
fn kind<T>(result: Result<T>) -> ErrorKind {
    result.err().expect("the call should fail").kind()
}

/// A folder that holds only an earlier archive, and a writer that would replace it.
fn replacing(threads: usize) -> (TempDir, Writer<Replacement>) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.zip"), "earlier").unwrap();
    let mut options = WriteOptions::default();
    options.threads = threads;
    let writer = Writer::create(folder.path().join("a.zip"), options).unwrap();
    (folder, writer)
}

#[track_caller]
fn assert_untouched(folder: &TempDir) {
    assert_eq!(files_below(folder.path()), [("a.zip".into(), b"earlier".to_vec())].into());
}

#[test]
fn bad_entries_are_refused_and_the_writer_goes_on() {
    use ErrorKind::*;
    let mut writer = in_memory();
    writer.add_bytes("taken", b"").unwrap();
    let long = vec![b'x'; 65_536];
    let plain = || NewEntry::new("plain");
    let unsafe_names = ["/a", "\\a", "..", "../a", "a/../b", "a\\..\\b", "C:/a", "c:a", "a\0b"];
    let cases = unsafe_names.map(|name| (name.into(), UnsafePath)).into_iter().chain([
        ("".into(), InvalidArgument),
        ("./a".into(), InvalidArgument),
        ("a//b".into(), InvalidArgument),
        ("folder with contents/".into(), InvalidArgument),
        ("taken".into(), DuplicateName),
        ("taken/".into(), DuplicateName),
        (NewEntry::new(long.clone()), TooLong),
        (plain().comment(long.clone()), TooLong),
        (plain().local_extra(long.clone()), TooLong),
        (plain().central_extra(long.clone()), TooLong),
        (plain().level(10), InvalidArgument),
        (plain().method(Method(7)), UnsupportedMethod),
        (plain().cipher(Cipher::ZipCrypto), InvalidArgument),
        (plain().password(Password::text("")), InvalidArgument),
        (plain().password(Password::text("x")).cipher(Cipher::None), InvalidArgument),
        (plain().password(Password::text("x")).cipher(Cipher::Unknown), UnsupportedCipher),
    ]);
    for (number, (entry, expected)) in cases.enumerate() {
        assert_eq!(kind(writer.add_bytes(entry, b"data")), expected, "case {number}");
    }
    assert_eq!(kind(writer.set_comment(long)), TooLong);
    assert_eq!(kind(writer.set_comment(*b"PK\x05\x06")), InvalidArgument);
    assert_eq!(kind(writer.add_symlink("link", b"")), InvalidArgument);
    assert_eq!(kind(writer.add_path("/no/such/file", "a", &PackOptions::default())), Io);
    assert_eq!(kind(writer.write_data(b"x")), InvalidState);
    writer.begin_entry("..a/b..").unwrap();
    assert_eq!(kind(writer.add_bytes("second", b"")), InvalidState);
    writer.end_entry().unwrap();
    assert_eq!(writer.entries(), 2);
    writer.finish().unwrap();
}

#[test]
fn unchecked_names_may_repeat_and_escape() {
    let mut options = WriteOptions::default();
    options.unchecked_names = true;
    let mut writer = Writer::new(Vec::new(), options).unwrap();
    ["../a", "../a"].into_iter().for_each(|name| writer.add_bytes(name, b"").unwrap());
    assert_eq!(writer.entries(), 2);
}

#[test]
fn a_broken_promise_of_size_is_final() {
    for actual in [9, 11] {
        let mut writer = in_memory();
        let result = writer.add_reader(NewEntry::new("a").size(10), &vec![0; actual][..]);
        assert_eq!(kind(result), ErrorKind::SourceChanged);
        assert_eq!(kind(writer.finish()), ErrorKind::InvalidState);
    }
}

#[test]
fn dropping_keeps_the_earlier_archive() {
    let (folder, mut writer) = replacing(0);
    writer.add_bytes("a", &noise(2 * BLOCK, 1)).unwrap();
    drop(writer);
    assert_untouched(&folder);
}

#[test]
fn cancelling_works_inside_a_large_entry() {
    for threads in [1, 3] {
        let (folder, mut writer) = replacing(threads);
        let caller = std::thread::current().id();
        writer.on_progress(move |progress| {
            assert_eq!(std::thread::current().id(), caller);
            assert_eq!((progress.name, progress.bytes_done), ("a", BLOCK as u64));
            assert_eq!(progress.bytes_total, 4 * BLOCK as u64);
            ControlFlow::Break(())
        });
        assert_eq!(kind(writer.add_bytes("a", &vec![0; 4 * BLOCK])), ErrorKind::Cancelled);
        assert_eq!(kind(writer.finish()), ErrorKind::InvalidState);
        assert_untouched(&folder);
    }
}

#[test]
fn a_source_that_vanishes_or_changes_size_is_an_error() {
    let changes: [fn(&Path); 4] = [
        |path| drop(fs::remove_file(path)),
        |path| drop(fs::remove_file(path).and_then(|()| symlink("first", path))),
        |path| File::options().write(true).open(path).unwrap().set_len(5).unwrap(),
        |path| File::options().write(true).open(path).unwrap().set_len(1 << 20).unwrap(),
    ];
    for (change, size) in changes.into_iter().flat_map(|c| [(c, 10), (c, BLOCK + 1)]) {
        let source = tempfile::tempdir().unwrap();
        let second = source.path().join("second");
        fs::write(source.path().join("first"), vec![0; BLOCK]).unwrap();
        fs::write(&second, vec![0; size]).unwrap();
        let (folder, mut writer) = replacing(1);
        writer.on_progress(move |_| {
            change(&second);
            ControlFlow::Continue(())
        });
        let error = writer.add_path(source.path(), "", &PackOptions::default()).unwrap_err();
        assert_eq!((error.kind(), error.entry()), (ErrorKind::SourceChanged, Some("second")));
        assert_eq!(kind(writer.finish()), ErrorKind::InvalidState);
        assert_untouched(&folder);
    }
}

/// A sink that is full after a number of calls.
struct Filling(usize);

impl Filling {
    fn step(&mut self) -> io::Result<()> {
        self.0 = self.0.checked_sub(1).ok_or(io::Error::from_raw_os_error(libc::ENOSPC))?;
        Ok(())
    }
}

impl Sink for Filling {
    fn append(&mut self, _: &[u8]) -> io::Result<()> {
        self.step()
    }

    fn access(&self) -> SinkAccess {
        SinkAccess::Truncate
    }

    fn overwrite(&mut self, _: u64, _: &[u8]) -> io::Result<()> {
        self.step()
    }

    fn truncate(&mut self, _: u64) -> io::Result<()> {
        self.step()
    }

    fn commit(&mut self) -> io::Result<()> {
        self.step()
    }
}

#[test]
fn a_failure_of_any_sink_call_is_reported() {
    let (text, random) = (prose(BLOCK + 1, 1), noise(BLOCK + 1, 2));
    let write = |calls| {
        let mut writer = Writer::new(Filling(calls), WriteOptions::default())?;
        let added =
            writer.add_bytes("random", &random).and_then(|()| writer.add_reader("text", &text[..]));
        let finished = writer.finish();
        assert!(added.is_ok() || finished.is_err());
        added.and(finished)
    };
    let needed = 1000 - write(1000).unwrap().0;
    assert!(needed > 5);
    for calls in 0..needed {
        assert_eq!(write(calls).err().unwrap().os_error(), Some(libc::ENOSPC));
    }
}

#[test]
fn replacing_keeps_the_mode_and_follows_a_link() {
    let folder = tempfile::tempdir().unwrap();
    let [real, link] = ["real.zip", "link.zip"].map(|name| folder.path().join(name));
    fs::write(&real, "earlier").unwrap();
    fs::set_permissions(&real, Permissions::from_mode(0o664)).unwrap();
    symlink("real.zip", &link).unwrap();
    Writer::create(&link, WriteOptions::default()).unwrap().finish().unwrap();
    assert!(link.is_symlink());
    assert_eq!(fs::metadata(&real).unwrap().permissions().mode() & 0o7777, 0o664);
    assert_eq!(fs::read(&real).unwrap(), [&b"PK\x05\x06"[..], &[0; 18]].concat());
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
fn a_path_that_cannot_be_a_file_is_refused_at_once() {
    let folder = tempfile::tempdir().unwrap();
    let inside = |name| folder.path().join(name);
    for path in [inside(""), inside("new/"), inside("missing/a.zip"), PathBuf::new()] {
        assert_eq!(kind(Writer::create(path, WriteOptions::default())), ErrorKind::Io);
    }
}

#[test]
fn a_failed_rename_leaves_no_temporary_file() {
    let folder = tempfile::tempdir().unwrap();
    let writer = Writer::create(folder.path().join("a.zip"), WriteOptions::default()).unwrap();
    fs::create_dir(folder.path().join("a.zip")).unwrap();
    assert_eq!(kind(writer.finish()), ErrorKind::Io);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}
