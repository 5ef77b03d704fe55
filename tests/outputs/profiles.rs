//! Writing for old readers, and checking archives against them.

use std::fs;

use zipwright::{
    Archive, Cipher, Entry, EntryChanges, ErrorKind, Method, NewEntry, OpenOptions, PackOptions,
    Password, Profile, StreamSink, Timestamp, WriteOptions, Writer, Zip64,
};

use crate::support::reference;
use crate::support::samples::{BLOCK, noise, prose};
use crate::*;

const DESCRIPTOR: u16 = 8;

fn writer(profile: Profile) -> Writer<Vec<u8>> {
    Writer::new(Vec::new(), WriteOptions::compatible(profile)).unwrap()
}

fn breaches(archive: &Archive, profile: Profile) -> Vec<String> {
    archive.check(profile).unwrap().iter().map(ToString::to_string).collect()
}

fn open_reference(name: &str) -> Archive {
    let archive = Archive::open(reference::path(name)).unwrap();
    archive.set_password(reference::named(name).password.as_deref().map(Password::text));
    archive
}

#[test]
fn headers_are_those_of_the_real_pkzip() {
    let fields = |entry: &Entry<'_>| {
        let versions = (entry.version_made_by(), entry.version_needed());
        // Bits 1 and 2 are the compressor's own choice.
        let coding = (entry.method(), entry.cipher(), entry.flags() & !6, entry.crc32());
        let header_len = entry.data_offset().unwrap() - entry.header_offset();
        (versions, coding, entry.external_attributes(), entry.central_extra().len(), header_len)
    };
    for (name, profile, method) in [
        ("pkzip-1.01-shrink.zip", Profile::Pkzip09, Method::SHRINK),
        ("pkzip-1.10-implode.zip", Profile::Pkzip11, Method::IMPLODE),
        ("pkzip-1.10-shrink-password.zip", Profile::Pkzip11, Method::SHRINK),
        ("pkzip-2.04c-maximum.zip", Profile::Pkzip204, Method::DEFLATE),
        ("pkzip-2.04c-password.zip", Profile::Pkzip204, Method::DEFLATE),
    ] {
        let (real, mut writer) = (open_reference(name), writer(profile));
        let password = reference::named(name).password.map(|_| Password::text(PASSWORD));
        writer.set_password(password, None).unwrap();
        writer.set_compression(method, 6).unwrap();
        writer.add_path(reference::path("originals"), "", &PackOptions::default()).unwrap();
        let bytes = writer.finish().unwrap();
        let ours = open(&bytes);
        assert_eq!((ours.len(), breaches(&ours, profile)), (real.len(), vec![]));
        for entry in real.entries().filter(|entry| entry.kind() == EntryKind::File) {
            let our = ours.find(&entry.name()).unwrap();
            assert_eq!(fields(&our), fields(&entry), "{name}: {}", entry.name());
        }
        assert_peers_extract(&bytes, &contents(&real));
    }
}

#[test]
fn real_archives_suit_the_readers_of_their_time() {
    let cases = [
        ("pkzip-1.01-shrink.zip", [None; 4]),
        ("pkzip-1.10-implode.zip", [Some("method implode"), None, None, None]),
        ("pkzip-1.10-shrink-password.zip", [Some("encryption"), None, None, Some("encryption")]),
        ("pkzip-2.04c-maximum.zip", [Some("deflate"), Some("2.0"), None, Some("folder")]),
        ("infozip-3.0-zip64.zip", [Some("Zip64"); 4]),
        ("infozip-3.0-bzip2.zip", [Some("bzip2"); 4]),
        ("infozip-3.0-split.zip", [Some("volumes"), Some("volumes"), None, Some("volumes")]),
        ("7zip-aes256.zip", ["encryption", "aes256", "aes256", "encryption"].map(Some)),
    ];
    for (name, words) in cases {
        for (&profile, word) in Profile::ALL.iter().zip(words) {
            let found = breaches(&open_reference(name), profile).join("\n");
            assert!(word.map_or(found.is_empty(), |w| found.contains(w)), "{name}: {found}");
        }
    }
}

#[test]
fn one_check_byte_does_not_suit_pkzip_1() {
    let found = breaches(&open_reference("pkzip-2.04c-password.zip"), Profile::Pkzip11);
    assert!(found.iter().any(|breach| breach.contains("one password check byte")), "{found:?}");
}

#[test]
fn large_entries_have_descriptors_only_where_the_reader_knows_them() {
    let files = files([("NOISE", noise(BLOCK + 1, 1)), ("PROSE", prose(BLOCK + 1, 2))]);
    for &profile in Profile::ALL {
        let mut options = WriteOptions::compatible(profile);
        options.password = profile.cipher().map(|_| Password::text(PASSWORD));
        let bytes = write_all(Writer::new(StreamSink(Vec::new()), options).unwrap(), &files).0;
        let (archive, is_dase) = (open(&bytes), profile == Profile::Dase);
        assert!(archive.entries().all(|entry| (entry.flags() & DESCRIPTOR != 0) == is_dase));
        assert_eq!(archive.entry(0).unwrap().method() == Method::STORE, !is_dase);
        assert_eq!(breaches(&archive, profile), [""; 0]);
        assert_peers_extract(&bytes, &files);
    }
}

#[test]
fn an_entry_too_large_for_memory_is_held_back_in_a_file() {
    let files = files([("BIG", noise(9 << 20, 1))]);
    let mut options = WriteOptions::compatible(Profile::Pkzip204);
    options.level = 0;
    let mut writer = Writer::new(StreamSink(Vec::new()), options).unwrap();
    writer.add_reader("BIG", &files["BIG"][..]).unwrap();
    let bytes = writer.finish().unwrap().0;
    assert_eq!(open(&bytes).entry(0).unwrap().flags(), 0);
    assert_peers_extract(&bytes, &files);
}

#[test]
fn text_is_in_code_page_437() {
    let mut writer = writer(Profile::Pkzip11);
    writer.set_comment("½").unwrap();
    let entry = NewEntry::new("MÜLL.TXT").comment("é").password(Password::text("ä"));
    writer.add_bytes(entry, b"data").unwrap();
    assert_eq!(kind(writer.add_bytes("müll.txt", b"")), ErrorKind::DuplicateName);
    assert_eq!(kind(writer.set_comment("€")), ErrorKind::Incompatible);
    let options = OpenOptions::new().password(Password::bytes(b"\x84"));
    let archive = options.open_source(writer.finish().unwrap()).unwrap();
    let entry = archive.entry(0).unwrap();
    assert_eq!([entry.raw_name(), entry.raw_comment()], [&b"M\x9aLL.TXT"[..], b"\x82"]);
    assert_eq!((archive.raw_comment(), entry.flags()), (&b"\xab"[..], 1));
    assert_eq!(entry.read_to_vec().unwrap(), b"data");
}

#[test]
fn what_a_profile_cannot_express_names_its_entry() {
    let mut writer = writer(Profile::Pkzip11);
    let deep = "FOLDER/".repeat(10) + "A";
    let names =
        ["NINELONG9", "A.LONG", "A.B.C", ".HIDDEN", "A B", "A+B", "nul.txt", "€", "A/", &deep];
    let plain = || NewEntry::new("A");
    let others = [
        plain().method(Method::DEFLATE),
        plain().zip64(Zip64::Always),
        plain().mode(0o120_777),
        plain().comment("€"),
        plain().modified(Timestamp::from_seconds(0)),
        plain().password(Password::text("€")),
    ];
    let by_name = names.map(|name| (NewEntry::new(name), name));
    for (entry, name) in by_name.into_iter().chain(others.map(|entry| (entry, "A"))) {
        let error = writer.add_bytes(entry, b"").unwrap_err();
        assert_eq!((error.kind(), error.entry()), (ErrorKind::Incompatible, Some(name)), "{error}");
    }
    let newer = open_reference("pkzip-2.04c-maximum.zip");
    let copied = writer.copy_entry(&newer.find("LEDGER.TXT").unwrap(), &EntryChanges::new());
    assert_eq!(kind(copied), ErrorKind::Incompatible);
    assert_eq!(kind(writer.set_compression(Method::DEFLATE, 6)), ErrorKind::Incompatible);
    let locked = writer.set_password(Some(Password::text("x")), Some(Cipher::Aes256));
    assert_eq!(kind(locked), ErrorKind::Incompatible);
    assert!(open(&writer.finish().unwrap()).is_empty());
}

#[test]
fn a_tree_loses_nothing_silently() {
    let folder = tempfile::tempdir().unwrap();
    let add = |profile| writer(profile).add_path(folder.path(), "", &PackOptions::default());
    fs::create_dir_all(folder.path().join("SUB/EMPTY")).unwrap();
    assert_eq!(add(Profile::Pkzip11).unwrap_err().entry(), Some("SUB/EMPTY/"));
    assert_eq!(add(Profile::Pkzip204).unwrap().entries, 2);
    fs::write(folder.path().join("sub"), "").unwrap();
    assert_eq!(kind(add(Profile::Pkzip204)), ErrorKind::DuplicateName);
}
