//! What goes into the writer comes out of the reader, in the same bytes on any number of threads.

mod support;

use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::symlink;
use std::os::unix::net::UnixListener;
use std::path::Path;

use proptest::prelude::*;
use support::samples::{BLOCK, noise, prose};
use zipwright::{
    Archive, Cipher, EntryKind, ErrorKind, FileSink, Method, NewEntry, OpenOptions, PackOptions,
    Password, Sink, StreamSink, Timestamp, WriteOptions, Writer,
};

const TIME: Timestamp = Timestamp::from_seconds(1_700_000_001);

fn writer_on(threads: usize) -> Writer<Vec<u8>> {
    let mut options = WriteOptions::default();
    options.threads = threads;
    Writer::new(Vec::new(), options).unwrap()
}

fn open(bytes: Vec<u8>) -> Archive {
    OpenOptions::new().password(Password::text("secret")).open_source(bytes).unwrap()
}

fn names(archive: &Archive) -> Vec<String> {
    (0..archive.len()).map(|index| archive.entry(index).unwrap().name().into_owned()).collect()
}

#[derive(Debug)]
struct Case {
    name: String,
    len: usize,
    is_noise: bool,
    level: u8,
    is_secret: bool,
    piece_len: Option<usize>,
}

prop_compose! {
    fn case()(
        name in "[a-zé日 ]{1,8}(/[a-z]{1,4})?",
        len in prop_oneof![4 => 0..3usize, 8 => 0..40_000usize, 1 => BLOCK - 1..BLOCK + 2, 1 => 2 * BLOCK..2 * BLOCK + 2],
        (is_noise, is_secret) in any::<(bool, bool)>(),
        level in 0..=9u8,
        piece_len in proptest::option::of(1..2 * BLOCK),
    ) -> Case {
        Case { name, len, is_noise, level, is_secret, piece_len }
    }
}

impl Case {
    fn contents(&self) -> Vec<u8> {
        if self.is_noise { noise(self.len, 1) } else { prose(self.len, 1) }
    }
}

fn write_cases<S: Sink>(sink: S, cases: &[Case]) -> S {
    let mut writer = Writer::new(sink, WriteOptions::default()).unwrap();
    for (index, case) in cases.iter().enumerate() {
        let name = format!("{index}{}", case.name);
        let mut entry = NewEntry::new(name).level(case.level).modified(TIME).comment(&*case.name);
        if case.is_secret {
            entry = entry.password(Password::text("secret")).cipher(Cipher::ZipCrypto);
        }
        let Some(piece_len) = case.piece_len else {
            writer.add_bytes(entry, &case.contents()).unwrap();
            continue;
        };
        writer.begin_entry(entry).unwrap();
        case.contents().chunks(piece_len).for_each(|piece| writer.write_data(piece).unwrap());
        writer.end_entry().unwrap();
    }
    writer.finish().unwrap()
}

proptest! {
    #![proptest_config(support::seeded(40))]

    #[test]
    fn entries_come_back(cases in proptest::collection::vec(case(), 0..6), is_piped: bool) {
        let archive = open(match is_piped {
            true => write_cases(StreamSink(Vec::new()), &cases).0,
            false => write_cases(Vec::new(), &cases),
        });
        prop_assert_eq!(archive.len(), cases.len());
        prop_assert!(archive.warnings().is_empty());
        for (index, case) in cases.iter().enumerate() {
            let entry = archive.entry(index).unwrap();
            prop_assert_eq!(entry.name(), format!("{index}{}", case.name));
            prop_assert_eq!(entry.comment(), case.name.as_str());
            prop_assert_eq!(entry.modified(), TIME);
            prop_assert_eq!(entry.cipher() != Cipher::None, case.is_secret);
            prop_assert!(entry.compressed_size() <= entry.size() + entry.size() / 4096 + 12);
            prop_assert!(entry.read_to_vec().unwrap() == case.contents());
        }
    }
}

#[test]
fn the_bytes_do_not_depend_on_threads_or_pieces() {
    let folder = tempfile::tempdir().unwrap();
    let long = prose(14 * BLOCK + 5, 1);
    fs::write(folder.path().join("300 long"), &long[..3 * BLOCK]).unwrap();
    fs::write(folder.path().join("400 noise"), noise(BLOCK + 9, 2)).unwrap();
    for number in 0..600 {
        fs::write(folder.path().join(format!("{number:03}")), &long[number..number * 9]).unwrap();
    }
    let [one, two, five] = [(1, 1000), (2, long.len()), (5, BLOCK)].map(|(threads, piece_len)| {
        let mut writer = writer_on(threads);
        writer.add_path(folder.path(), "", &PackOptions::default()).unwrap();
        writer.begin_entry(NewEntry::new("pieces").modified(TIME)).unwrap();
        long.chunks(piece_len).for_each(|piece| writer.write_data(piece).unwrap());
        writer.finish().unwrap()
    });
    assert!(one == two && one == five);
    let archive = open(one);
    (0..603).for_each(|index| drop(archive.entry(index).unwrap().read_to_vec().unwrap()));
}

#[test]
fn what_does_not_shrink_is_stored() {
    let mut writer = writer_on(2);
    for len in [100, 2 * BLOCK] {
        writer.add_bytes(format!("prose {len}"), &b"ab".repeat(len / 2)).unwrap();
        writer.add_bytes(format!("noise {len}"), &noise(len, 1)).unwrap();
    }
    let archive = open(writer.finish().unwrap());
    let methods = [0, 1, 2, 3].map(|index| archive.entry(index).unwrap().method());
    assert_eq!(methods, [Method::DEFLATE, Method::STORE, Method::DEFLATE, Method::STORE]);
    assert!(archive.entry(3).unwrap().read_to_vec().unwrap() == noise(2 * BLOCK, 1));
}

#[test]
fn each_block_is_primed_with_the_one_before() {
    let mut writer = writer_on(2);
    writer.add_bytes("a", &noise(16_384, 1).repeat(128)).unwrap();
    // Without priming, each of the four blocks would spell the 16 KiB out again.
    assert!(writer.finish().unwrap().len() < 3 * 16_384);
}

fn tree() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let inside = |name| folder.path().join(name);
    fs::create_dir_all(inside("b/empty")).unwrap();
    for name in ["z", "b/y", "a", "B"] {
        fs::write(inside(name), name).unwrap();
    }
    symlink("b", inside("link")).unwrap();
    folder
}

#[test]
fn a_folder_is_added_in_order_with_its_links() {
    let folder = tree();
    UnixListener::bind(folder.path().join("socket")).unwrap();
    let mut writer = writer_on(2);
    let packed = writer.add_path(folder.path(), "top", &PackOptions::default()).unwrap();
    assert_eq!((packed.entries, packed.bytes), (8, 7));
    assert_eq!(packed.skipped, [folder.path().join("socket")]);
    let archive = open(writer.finish().unwrap());
    let expected = ["", "B", "a", "b/", "b/empty/", "b/y", "link", "z"];
    assert_eq!(names(&archive), expected.map(|name| format!("top/{name}")));
    let link = archive.entry(6).unwrap();
    assert_eq!((link.kind(), link.read_to_vec().unwrap()), (EntryKind::Symlink, b"b".to_vec()));
}

#[test]
fn links_can_be_followed_but_not_in_a_loop() {
    let folder = tree();
    let mut options = PackOptions::default();
    options.follow_links = true;
    let mut writer = writer_on(1);
    writer.add_path(folder.path().join("link"), "", &options).unwrap();
    symlink("..", folder.path().join("b/up")).unwrap();
    let error = writer.add_path(folder.path(), "again", &options).unwrap_err();
    assert_eq!(error.os_error(), Some(libc::ELOOP));
    assert_eq!(names(&open(writer.finish().unwrap())), ["empty/", "y"]);
}

#[test]
fn overlapping_paths_are_added_once_and_clashing_ones_refused() {
    let folder = tree();
    let inside = |name| folder.path().join(name);
    let mut writer = writer_on(1);
    let options = PackOptions::default();
    fs::write(inside("b/a"), "another file that would be called a").unwrap();
    let clash = writer.add_paths([inside("b/../a"), inside("b/empty/../a")], &options);
    assert_eq!(clash.unwrap_err().kind(), ErrorKind::DuplicateName);
    writer.add_paths(["b/../b/y", "b/../b/", "b/.././b/y"].map(inside), &options).unwrap();
    assert_eq!(names(&open(writer.finish().unwrap())), ["b/y", "b/", "b/a", "b/empty/"]);
}

#[test]
fn a_name_that_is_not_utf8_keeps_its_bytes() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(std::ffi::OsStr::from_bytes(b"caf\xe9")), "").unwrap();
    let mut writer = writer_on(1);
    writer.add_path(folder.path(), "", &PackOptions::default()).unwrap();
    let archive = open(writer.finish().unwrap());
    let entry = archive.entry(0).unwrap();
    assert_eq!((entry.raw_name(), entry.flags()), (&b"caf\xe9"[..], 0));
}

#[test]
fn an_archive_never_adds_itself() {
    fn pack_folder(mut writer: Writer<impl Sink>, path: &Path) {
        writer.add_path(path.parent().unwrap(), "", &PackOptions::default()).unwrap();
        writer.finish().unwrap();
        assert_eq!(names(&Archive::open(path).unwrap()), ["file"]);
    }
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.zip");
    fs::write(folder.path().join("file"), "").unwrap();
    for _new_then_replaced in 0..2 {
        pack_folder(Writer::create(&path, WriteOptions::default()).unwrap(), &path);
    }
    let sink = FileSink::new(fs::File::create(&path).unwrap()).unwrap();
    pack_folder(Writer::new(sink, WriteOptions::default()).unwrap(), &path);
}
