//! Shrink and Implode, as the real PKZIP and Info-ZIP wrote them.

use crate::support::reference;
use zipwright::{Archive, Entry, ErrorKind, Method, OpenOptions, Password, Result};

fn read_in_pieces(entry: &Entry<'_>, piece_size: usize) -> Vec<u8> {
    let mut reader = entry.reader().unwrap();
    let (mut all, mut piece) = (Vec::new(), vec![0; piece_size]);
    while let count @ 1.. = reader.read_chunk(&mut piece).unwrap() {
        all.extend_from_slice(&piece[..count]);
    }
    all
}

/// Checks the archive's entries of `method` against the originals, and gives their flags.
fn check_entries(name: &str, method: Method) -> Vec<u16> {
    let listed = reference::named(name);
    let archive = OpenOptions::new().password(Password::text("secret")).open(&listed.path).unwrap();
    let mut flags = Vec::new();
    for entry in archive.entries().filter(|entry| entry.method() == method) {
        let original = reference::original(&entry.name());
        for piece_size in [1, 1000, 1 << 20] {
            let right = read_in_pieces(&entry, piece_size) == original;
            assert!(right, "{name}: {} differs in pieces of {piece_size}", entry.name());
        }
        flags.push(entry.flags());
    }
    flags
}

#[test]
fn shrunk_entries_match_their_originals() {
    for name in [
        "pkzip-1.01-shrink",
        "pkzip-1.10-shrink",
        "pkzip-1.10-shrink-password",
        "infozip-1.1-shrink",
    ] {
        assert_eq!(check_entries(&format!("{name}.zip"), Method::SHRINK).len(), 5, "{name}");
    }
}

#[test]
fn imploded_entries_match_their_originals_in_both_of_pkzips_forms() {
    for name in ["pkzip-1.01-implode", "pkzip-1.02-implode-password", "pkzip-1.10-implode"] {
        let flags = check_entries(&format!("{name}.zip"), Method::IMPLODE);
        assert_eq!(flags.len(), 5, "{name}");
        for form in [0, 6] {
            assert!(flags.iter().any(|flags| flags & 6 == form), "{name} lacks form {form}");
        }
    }
}

/// Reads an entry whose CRC is that of `claimed`, imploded with the large window and no literal
/// tree: a form in which PKZIP 1.01 and the specification disagree on the shortest match.
fn read_ambiguous_entry(claimed: &[u8; 5]) -> Result<Vec<u8>> {
    let flat_tree = [3, 0xf5, 0xf5, 0xf5, 0xf5];
    let literal = |byte: u8| u64::from(byte) << 1 | 1;
    let shortest_match_at_distance_1 = 0xfff << 8;
    let tokens = literal(b'a')
        | shortest_match_at_distance_1 << 9
        | literal(b'b') << 29
        | literal(b'c') << 38;
    let data = [&flat_tree[..], &flat_tree, &tokens.to_le_bytes()[..6]].concat();

    let crc = crc32fast::hash(claimed).to_le_bytes();
    let versions_to_date = [10, 0, 2, 0, 6, 0, 0, 0, 33, 0];
    let lengths = [data.len() as u8, 0, 0, 0, 5, 0, 0, 0, 1, 0, 0, 0];
    let fields = [&versions_to_date[..], &crc, &lengths].concat();
    let local = [&b"PK\x03\x04"[..], &fields, b"A", &data].concat();
    let central = [&b"PK\x01\x02\x0a\0"[..], &fields, &[0; 14], b"A"].concat();
    let place = [central.len() as u8, 0, 0, 0, local.len() as u8, 0, 0, 0];
    let end = [&b"PK\x05\x06\0\0\0\0\x01\0\x01\0"[..], &place, &[0, 0]].concat();

    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, [local, central, end].concat()).unwrap();
    Archive::open(file.path())?.entry(0)?.read_to_vec()
}

#[test]
fn the_crc_decides_between_the_two_rules_for_the_shortest_match() {
    for reading in [b"aaabc", b"aaaab"] {
        assert_eq!(read_ambiguous_entry(reading).unwrap(), reading);
    }
    assert_eq!(read_ambiguous_entry(b"other").unwrap_err().kind(), ErrorKind::BadCrc);
}
