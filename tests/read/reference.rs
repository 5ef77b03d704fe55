//! Archives from the historical tools, through every way of reading an entry.

use crate::support::reference::{self, Reference};
use std::io::Read;
use zipwright::{Archive, Cipher, Method, OpenOptions, Password};

pub fn options(reference: &Reference) -> OpenOptions {
    let password = reference.password.as_deref().map(Password::text);
    password.into_iter().fold(OpenOptions::new(), OpenOptions::password)
}

pub fn assert_contents(archive: &Archive, reference: &Reference) {
    for file in &reference.files {
        let contents = archive.find(&file.name).unwrap().read_to_vec().unwrap();
        assert!(contents == reference::original(&file.name), "{} {}", reference.name, file.name);
    }
}

#[test]
fn every_entry_reads_whole_and_in_odd_pieces() {
    for reference in reference::classic() {
        let archive = options(&reference).open(&reference.path).unwrap();
        assert_contents(&archive, &reference);
        for file in &reference.files {
            let mut reader = archive.find(&file.name).unwrap().reader().unwrap();
            let (mut contents, mut piece) = (Vec::<u8>::new(), [0; 7]);
            while let count @ 1.. = reader.read(&mut piece).unwrap() {
                contents.extend(&piece[..count]);
            }
            assert!(contents == reference::original(&file.name), "{}", reference.name);
        }
    }
}

#[test]
fn entry_info_is_what_pkzip_recorded() {
    let archive = Archive::open(reference::path("pkzip-1.02-implode-password.zip")).unwrap();
    let entry = archive.find("LEDGER.TXT").unwrap();
    assert_eq!((entry.method(), entry.cipher()), (Method::IMPLODE, Cipher::ZipCrypto));
    assert_eq!((entry.size(), entry.crc32(), entry.host()), (70_021, 532_611_784, 0));
    assert_eq!(entry.dos_time().to_string(), "1990-03-15 12:34:56");
}

#[test]
fn raw_bytes_are_those_at_the_data_offset() {
    let path = reference::path("7zip-aes256.zip");
    let (archive, file) = (Archive::open(&path).unwrap(), std::fs::read(&path).unwrap());
    let entry = archive.find("LEDGER.TXT").unwrap();
    let mut raw = Vec::new();
    entry.raw_reader().unwrap().read_to_end(&mut raw).unwrap();
    let start = entry.data_offset().unwrap() as usize;
    assert!(raw == file[start..start + entry.compressed_size() as usize]);
    assert_eq!((entry.method(), entry.cipher()), (Method::DEFLATE, Cipher::Aes256));
}

#[test]
fn threads_share_one_archive_and_readers_outlive_it() {
    let reference = reference::named("pkzip-2.04c-password.zip");
    let archive = options(&reference).open(&reference.path).unwrap();
    std::thread::scope(|scope| {
        for _ in 0..8 {
            scope.spawn(|| (0..10).for_each(|_| assert_contents(&archive, &reference)));
        }
    });
    let mut reader = archive.find("TABLE.DAT").unwrap().reader().unwrap();
    drop(archive);
    assert!(reader.read_to_vec().unwrap() == reference::original("TABLE.DAT"));
}

#[test]
fn the_historical_tools_write_nothing_that_is_ambiguous() {
    for reference in reference::all() {
        let opened = OpenOptions::new().strict(true).open(&reference.path);
        assert!(opened.is_ok(), "{}: {opened:?}", reference.name);
    }
}
