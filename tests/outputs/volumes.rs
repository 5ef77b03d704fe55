//! Split archives.

use std::fs;
use std::io;
use std::ops::ControlFlow;

use proptest::prelude::*;
use zipwright::{
    Archive, Cipher, Depth, EntryChanges, ErrorKind, NewEntry, PackOptions, Password, Sink,
    WriteOptions, Writer, Zip64,
};

use crate::support::peer::{run, tool};
use crate::support::samples::{BLOCK, noise, prose};
use crate::support::{files_below, reference, seeded};
use crate::*;

fn mixed() -> Files {
    let mut all = files([("noise", noise(BLOCK + 9, 1)), ("prose", prose(BLOCK + 9, 2))]);
    all.extend((0..60).map(|number| (format!("small/{number}"), noise(number * 50, 3))));
    all
}

#[test]
fn peers_extract_volume_sets() {
    let (files, mut locked, mut wide) = (mixed(), WriteOptions::default(), WriteOptions::default());
    (locked.password, locked.cipher) = (Some(Password::text(PASSWORD)), Some(Cipher::ZipCrypto));
    wide.zip64 = Zip64::Always;
    let plain = WriteOptions::default;
    for (size, options) in [(2048, plain()), (65_536, locked), (100_000, wide), (1 << 30, plain())]
    {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("set.zip");
        let paths = write_all(Writer::create_split(&path, size, options).unwrap(), &files).paths();
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), paths.len());
        assert!(paths.iter().all(|path| path.metadata().unwrap().len() <= size));
        let marker = if size == 1 << 30 { b"PK00" } else { b"PK\x07\x08" };
        assert!(fs::read(&paths[0]).unwrap().starts_with(marker));

        let archive = opening().open(&path).unwrap();
        assert_eq!(archive.volume_count() as usize, paths.len());
        assert_eq!(archive.survey(Depth::LocalHeaders).unwrap(), []);
        assert!(contents(&archive) == files);
        assert_peer_extracts("7zz", &path, &files);
    }
}

/// Debian's zip 3.0 loses data when it joins more than two volumes, even of its own.
#[test]
fn info_zip_joins_two_volumes() {
    let Some(mut zip) = tool("zip") else { return };
    let (folder, files) = (tempfile::tempdir().unwrap(), mixed());
    let path = folder.path().join("set.zip");
    let writer = Writer::create_split(path, 450_000, WriteOptions::default()).unwrap();
    assert_eq!(write_all(writer, &files).paths().len(), 2);
    run(zip.args(["-s", "0", "set.zip", "--out", "one.zip"]).current_dir(folder.path()));
    assert_peer_extracts("unzip", &folder.path().join("one.zip"), &files);
}

/// Volumes in memory, which can only be appended to.
struct Shelf(Vec<Vec<u8>>, u64);

impl Sink for Shelf {
    fn append(&mut self, data: &[u8]) -> io::Result<()> {
        self.0.last_mut().unwrap().append(&mut data.to_vec());
        Ok(())
    }

    fn volume_size(&self) -> Option<u64> {
        Some(self.1)
    }

    fn next_volume(&mut self) -> io::Result<()> {
        self.0.push(Vec::new());
        Ok(())
    }
}

fn number(bytes: &[u8], at: usize, len: usize) -> usize {
    bytes[at..at + len].iter().rev().fold(0, |value, &byte| value << 8 | usize::from(byte))
}

proptest! {
    #![proptest_config(seeded(60))]

    /// Walks the records by the format's own offsets. Slicing fails for one that is cut.
    #[test]
    fn no_header_is_cut(
        size in 1024..1500_u64,
        lengths in prop::collection::vec((1..300_usize, 0..1500_usize), 0..25),
        alignment in prop::sample::select(&[0, 4, 256]),
        comment_len in 0..900_usize,
    ) {
        let mut options = WriteOptions::default();
        (options.level, options.alignment) = (0, alignment);
        let mut writer = Writer::new(Shelf(vec![vec![]], size), options).unwrap();
        writer.set_comment(vec![b'c'; comment_len]).unwrap();
        for (index, &(name_len, len)) in lengths.iter().enumerate() {
            writer.add_bytes(format!("{index:x<name_len$}"), &noise(len, 1)).unwrap();
        }
        let volumes = writer.finish().unwrap().0;
        prop_assert!(volumes.iter().all(|volume| (1..=size).contains(&(volume.len() as u64))));

        let last = volumes.len() - 1;
        let end = &volumes[last][volumes[last].len() - comment_len - 22..];
        prop_assert_eq!((&end[..4], number(end, 4, 2)), (&b"PK\x05\x06"[..], last));
        let (mut disk, mut at, mut on_last) = (number(end, 6, 2), number(end, 16, 4), 0);
        for &(_, len) in &lengths {
            if at == volumes[disk].len() {
                (disk, at) = (disk + 1, 0);
            }
            let central = &volumes[disk][at..];
            let name = &central[46..46 + number(central, 28, 2)];
            at += 46 + name.len() + number(central, 30, 2);
            on_last += usize::from(disk == last);

            let (first, offset) = (number(central, 34, 2), number(central, 42, 4));
            let local = &volumes[first][offset..];
            prop_assert_eq!(&local[30..30 + name.len()], name);
            let start = offset + 30 + name.len() + number(local, 28, 2);
            prop_assert!(start <= volumes[first].len());
            prop_assert!(start.is_multiple_of(alignment.max(1) as usize));
            prop_assert_eq!(&volumes[first..].concat()[start..start + len], noise(len, 1));
        }
        prop_assert_eq!((number(end, 8, 2), number(end, 10, 2)), (on_last, lengths.len()));
    }
}

#[test]
fn entries_are_copied_into_volumes() {
    let (folder, old) = (tempfile::tempdir().unwrap(), reference::path("infozip-2.0-piped.zip"));
    let (path, old) = (folder.path().join("set.zip"), Archive::open(old).unwrap());
    let mut writer = Writer::create_split(&path, 1024, WriteOptions::default()).unwrap();
    old.entries().for_each(|entry| writer.copy_entry(&entry, &EntryChanges::new()).unwrap());
    assert!(writer.finish().unwrap().paths().len() > 1);
    assert_peer_extracts("7zz", &path, &contents(&old));
}

#[test]
fn a_set_replaces_an_earlier_one_only_when_complete_and_never_holds_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("set.zip");
    let start = || Writer::create_split(&path, 1024, WriteOptions::default()).unwrap();
    write_all(start(), &files([("old", noise(5000, 1))]));
    fs::write(folder.path().join("new"), noise(1500, 2)).unwrap();
    let before = files_below(folder.path());

    let mut cancelled = start();
    cancelled.on_progress(|_| ControlFlow::Break(()));
    assert_eq!(kind(cancelled.add_bytes("a", &noise(9000, 3))), ErrorKind::Cancelled);
    drop(cancelled);
    let (mut blocked, in_the_way) = (start(), folder.path().join("set.z07"));
    blocked.add_bytes("a", &noise(9000, 3)).unwrap();
    fs::create_dir(&in_the_way).unwrap();
    assert_eq!(kind(blocked.finish()), ErrorKind::Io);
    fs::remove_dir(in_the_way).unwrap();
    assert!(files_below(folder.path()) == before);

    let mut writer = start();
    assert_eq!(writer.add_path(folder.path(), "", &PackOptions::default()).unwrap().entries, 1);
    writer.finish().unwrap();
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 3);
    assert!(contents(&Archive::open(&path).unwrap()) == files([("new", noise(1500, 2))]));
}

#[test]
fn what_volumes_cannot_hold_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let start =
        |name, size| Writer::create_split(folder.path().join(name), size, WriteOptions::default());
    assert_eq!(kind(start("set.zip", 1023)), ErrorKind::InvalidArgument);
    assert_eq!(kind(start("set.z01", 1024)), ErrorKind::InvalidArgument);
    let mut writer = start("set.zip", 1024).unwrap();
    assert_eq!(kind(writer.write_stub(b"#!")), ErrorKind::Unsupported);
    assert_eq!(kind(writer.add_bytes("n".repeat(1024), b"")), ErrorKind::TooLong);
    writer.add_bytes(NewEntry::new("talkative").comment(vec![b'c'; 1024]), b"").unwrap();
    let error = writer.finish().unwrap_err();
    assert_eq!((error.kind(), error.entry()), (ErrorKind::TooLong, Some("talkative")));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}
