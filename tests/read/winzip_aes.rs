//! WinZip AES in both directions, against 7-Zip, and what a wrong password or altered data gives.

use crate::support::locked::{self, PASSWORD, contents, read, write, write_with};
use crate::support::samples::prose;
use crate::support::{peer, reference};
use std::fs;
use zipwright::{Archive, Cipher, ErrorKind, Method, Password, WriteOptions};

const CIPHERS: [Cipher; 3] = [Cipher::Aes128, Cipher::Aes192, Cipher::Aes256];

#[test]
fn seven_zip_decrypts_each_strength_and_version() {
    for (cipher, aes_crc) in CIPHERS.into_iter().zip([true, false, false]) {
        let mut options = locked::options(cipher);
        options.aes_crc = aes_crc;
        locked::assert_seven_zip_decrypts(&options);
    }
}

#[test]
fn each_strength_of_seven_zip_is_read() {
    let (folder, text) = (tempfile::tempdir().unwrap(), prose(200_001, 1));
    fs::write(folder.path().join("text"), &text).unwrap();
    for (cipher, method) in CIPHERS.into_iter().zip(["Copy", "Deflate", "Deflate"]) {
        let Some(mut seven) = peer::tool("7zz") else { return };
        let name = format!("{cipher}.zip");
        let switches = [format!("-mem={cipher}"), format!("-mm={method}"), format!("-p{PASSWORD}")];
        peer::run(seven.current_dir(&folder).args(["a", "-mx1", &name, "text"]).args(switches));
        let archive = locked::open(fs::read(folder.path().join(name)).unwrap());
        assert_eq!(archive.entry(0).unwrap().cipher(), cipher);
        assert!(archive.entry(0).unwrap().read_to_vec().unwrap() == text);
    }
}

#[test]
fn a_password_alone_means_aes_256_with_no_crc() {
    let mut options = WriteOptions::default();
    options.password = Some(Password::text(PASSWORD));
    for (aes_crc, crc) in [(false, 0), (true, crc32fast::hash(b"1234"))] {
        options.aes_crc = aes_crc;
        let archive = locked::open(write_with(&options, b"1234"));
        let entry = archive.entry(0).unwrap();
        assert_eq!((entry.cipher(), entry.method()), (Cipher::Aes256, Method::STORE));
        assert_eq!([entry.crc32(), entry.local_header().unwrap().crc32], [crc; 2]);
        assert_eq!(entry.read_to_vec().unwrap(), b"1234");
    }
}

#[test]
fn every_length_comes_back() {
    for data in contents() {
        assert!(read(write(Cipher::Aes128, &data)).unwrap() == data, "{} bytes", data.len());
    }
}

#[test]
fn a_wrong_password_has_its_own_status() {
    let archive = Archive::open(reference::path("7zip-aes256.zip")).unwrap();
    let entry = archive.entries().find(|entry| entry.cipher() == Cipher::Aes256).unwrap();
    assert_eq!(entry.reader().unwrap_err().kind(), ErrorKind::PasswordNeeded);
    archive.set_password(Some(Password::text("Secret")));
    assert_eq!(entry.reader().unwrap_err().kind(), ErrorKind::WrongPassword);
}

#[test]
fn the_crc_field_counts_in_ae_1_only() {
    for aes_crc in [false, true] {
        let mut options = locked::options(Cipher::Aes128);
        options.aes_crc = aes_crc;
        let mut bytes = write_with(&options, b"1234");
        let central = memchr::memmem::rfind(&bytes, b"PK\x01\x02").unwrap();
        bytes[central + 19] ^= 0x10;
        let outcome = locked::open(bytes).entry(0).unwrap().read_to_vec();
        let expected = if aes_crc { Err(ErrorKind::BadCrc) } else { Ok(b"1234".to_vec()) };
        assert_eq!(outcome.map_err(|error| error.kind()), expected);
    }
}
