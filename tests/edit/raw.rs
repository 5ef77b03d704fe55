//! Data that is compressed already, and writers that start in the middle of a file.

use zipwright::{
    Cipher, Depth, ErrorKind, Method, NewEntry, Password, RawFormat, Sink, StreamSink,
    WriteOptions, Writer,
};

use crate::support::samples::{noise, prose};
use crate::support::shape;
use crate::{PLAIN, Scratch, assert_peers_accept, kind, read};

/// Small and large raw entries, with and without sums in advance, a descriptor and a password.
fn write_every_form<S: Sink>(sink: S, contents: &[Vec<u8>]) -> S {
    let mut writer = Writer::new(sink, WriteOptions::default()).unwrap();
    for data in contents {
        let (packed, crc, size) = (shape::deflate(data), crc32fast::hash(data), data.len() as u64);
        for form in 0..8 {
            let mut format =
                RawFormat::new(Method::DEFLATE).flags(if form & 1 == 0 { 0 } else { 8 });
            let mut entry = NewEntry::new(format!("{size}-{form}"));
            if form & 2 != 0 {
                format = format.contents(crc, size).compressed_size(packed.len() as u64);
            }
            if form & 4 != 0 {
                entry = entry.password(Password::text("raw secret")).cipher(Cipher::ZipCrypto);
            }
            let offset = writer.offset();
            writer.begin_raw_entry(entry, format).unwrap();
            packed.chunks(100_000).for_each(|piece| writer.write_data(piece).unwrap());
            writer.end_raw_entry(crc, size).unwrap();
            let written = writer.last_entry().unwrap();
            assert_eq!((written.header_offset, written.crc32, written.size), (offset, crc, size));
            assert_eq!(written.compressed_size, packed.len() as u64 + 3 * (form & 4));
        }
    }
    writer.finish().unwrap()
}

#[test]
fn raw_entries_of_every_form_are_read_by_peers() {
    let contents = [Vec::new(), prose(5000, 1), noise(540_000, 2)];
    let piped = write_every_form(StreamSink(Vec::new()), &contents).0;
    for bytes in [write_every_form(Vec::new(), &contents), piped] {
        let scratch = Scratch::of(bytes);
        let archive = scratch.open();
        archive.set_password(Some(Password::text("raw secret")));
        assert_eq!(archive.survey(Depth::LocalHeaders).unwrap(), []);
        assert!(
            archive
                .entries()
                .all(|entry| entry.read_to_vec().unwrap() == contents[entry.index() / 8])
        );
        assert_peers_accept(&scratch.path, "raw secret");
    }
}

#[test]
fn a_raw_entry_that_breaks_its_word_is_never_finished() {
    let stored = RawFormat::new(Method::STORE);
    for (format, expected) in [
        (stored.compressed_size(4), ErrorKind::SourceChanged),
        (stored.contents(1, 3), ErrorKind::InvalidArgument),
    ] {
        let mut writer = Writer::new(Vec::new(), WriteOptions::default()).unwrap();
        writer.begin_raw_entry("a", format).unwrap();
        writer.write_data(b"abc").unwrap();
        assert_eq!(kind(writer.end_raw_entry(2, 3)), expected);
        assert_eq!(kind(writer.finish()), ErrorKind::InvalidState);
    }
}

#[test]
fn a_writer_follows_an_archive_or_foreign_bytes() {
    let old = Scratch::copy_of(PLAIN);
    let (archive, options) = (old.open(), WriteOptions::default);
    let kept = &old.old[..archive.append_offset() as usize];
    for (front, writer, before) in [
        (kept, Writer::append(&archive, Vec::new(), options()), archive.len()),
        (b"foreign", Writer::after(7, Vec::new(), options()), 0),
    ] {
        let mut writer = writer.unwrap();
        writer.add_bytes("large", &noise(600_000, 3)).unwrap();
        writer.add_bytes(NewEntry::new("described").flags(8), b"text").unwrap();
        let scratch = Scratch::of([front, &writer.finish().unwrap()].concat());
        let new = scratch.open();
        assert_eq!((new.len(), new.warnings()), (before + 2, vec![]));
        assert_eq!(new.find("described").unwrap().flags() & 8, 8);
        assert_eq!(read(&new, "large"), noise(600_000, 3));
        assert_peers_accept(&scratch.path, "none");
    }
}

#[test]
fn a_copy_that_moves_beyond_4_gib_gains_zip64() {
    let old = Scratch::copy_of(PLAIN).open();
    let mut writer = Writer::after(5 << 30, Vec::new(), WriteOptions::default()).unwrap();
    writer.copy_entry(&old.find("NOTICE.TXT").unwrap(), &Default::default()).unwrap();
    assert_eq!(writer.last_entry().unwrap().header_offset, 5 << 30);
    let scratch = Scratch::of(Vec::new());
    let file = std::fs::File::create(&scratch.path).unwrap();
    std::os::unix::fs::FileExt::write_all_at(&file, &writer.finish().unwrap(), 5 << 30).unwrap();
    assert_eq!(read(&scratch.open(), "NOTICE.TXT"), read(&old, "NOTICE.TXT"));
    if let Some(mut unzip) = crate::support::peer::tool("unzip") {
        crate::support::peer::run(unzip.arg("-tq").arg(&scratch.path));
    }
}
