//! Central directories that are compressed, or compressed and encrypted.

use crate::fields;
use crate::support::locked::{self, PASSWORD};
use crate::support::peer;
use crate::support::sealed::{AES_256, Seal, crc_hash, identity_path, with_packed_directory};
use crate::support::shape::{self, deflated, stored};
use md5::Md5;
use sha1::{Digest, Sha1};
use zipwright::{Cipher, ErrorKind, Identity, Limits, Method, OpenOptions, Password, Writer};

fn compressed(hash: fn(&[u8]) -> (u16, Vec<u8>)) -> Vec<u8> {
    with_packed_directory(&stored("a.txt", "contents"), None, hash)
}

fn encrypted() -> Option<Vec<u8>> {
    peer::tool("openssl")?;
    let seal = Seal::by_password(AES_256);
    Some(with_packed_directory(&seal.member(deflated("a.txt", "contents")), Some(&seal), crc_hash))
}

#[test]
fn a_compressed_directory_opens_with_each_hash() {
    for hash in [
        crc_hash,
        |_: &[u8]| (0, Vec::new()),
        |bytes: &[u8]| (0x8003, Md5::digest(bytes).to_vec()),
        |bytes: &[u8]| (0x8004, Sha1::digest(bytes).to_vec()),
    ] {
        let archive = shape::open(compressed(hash)).unwrap();
        assert!(archive.has_packed_directory());
        assert_eq!(archive.directory_method(), Method::DEFLATE);
        assert_eq!(archive.directory_cipher(), Cipher::None);
        assert_eq!(archive.find("a.txt").unwrap().read_to_vec().unwrap(), b"contents");
        assert_eq!(archive.extra(), shape::block(0x19, b""));
        assert_eq!(shape::warning_kinds(&archive), []);
    }
}

#[test]
fn an_archive_with_a_packed_directory_is_not_edited() {
    let archive = shape::open(compressed(crc_hash)).unwrap();
    let error = Writer::append(&archive, Vec::new(), Default::default()).err().unwrap();
    assert_eq!(error.kind(), ErrorKind::Unsupported);
    assert!(error.to_string().contains("compressed or encrypted"), "{error}");
}

#[test]
fn a_wrong_hash_is_refused() {
    for hash in [
        |_: &[u8]| (1, vec![0; 4]),
        |_: &[u8]| (0x8003, vec![0; 16]),
        |_: &[u8]| (0x8004, Vec::new()),
    ] {
        assert_eq!(shape::open(compressed(hash)).unwrap_err().kind(), ErrorKind::BadCrc);
    }
}

#[test]
fn an_encrypted_directory_needs_its_password_to_open() {
    let Some(bytes) = encrypted() else { return };
    assert_eq!(shape::open(bytes.clone()).unwrap_err().kind(), ErrorKind::PasswordNeeded);
    let wrong = OpenOptions::new().password(Password::text("wrong")).open_source(bytes.clone());
    assert_eq!(wrong.unwrap_err().kind(), ErrorKind::WrongPassword);

    let asking = OpenOptions::new().password_callback(|request| {
        assert_eq!(request.name, "", "the answer serves the entries too");
        Some(Password::text(["wrong", PASSWORD][request.attempt as usize]))
    });
    let archive = asking.open_source(bytes).unwrap();
    assert_eq!(archive.directory_cipher(), Cipher::PkwareAes256);
    assert_eq!(archive.find("a.txt").unwrap().read_to_vec().unwrap(), b"contents");
    assert_eq!(shape::warning_kinds(&archive), []);
}

#[test]
fn a_directory_may_be_encrypted_to_a_certificate() {
    let Some(_) = peer::tool("openssl") else { return };
    let seal = Seal::by_certificate(0x4102);
    let member = seal.member(stored("letter.txt", "contents"));
    let bytes = with_packed_directory(&member, Some(&seal), crc_hash);
    if std::env::var_os("ZIPWRIGHT_UPDATE_FIXTURES").is_some() {
        std::fs::write(identity_path().with_file_name("recipient.zip"), &bytes).unwrap();
    }
    assert_eq!(shape::open(bytes.clone()).unwrap_err().kind(), ErrorKind::IdentityNeeded);
    let identity = Identity::open(identity_path(), Some(&Password::text("secret"))).unwrap();
    let archive = OpenOptions::new().identity(identity).open_source(bytes).unwrap();
    assert_eq!(archive.find("letter.txt").unwrap().read_to_vec().unwrap(), b"contents");
}

#[test]
fn a_stub_may_stand_in_front() {
    let Some(bytes) = encrypted() else { return };
    let archive = locked::open(fields![vec![b'#'; 300], bytes]);
    assert_eq!(archive.entry(0).unwrap().read_to_vec().unwrap(), b"contents");
    assert_eq!(archive.prefix_len(), 300);
}

#[test]
fn a_directory_may_not_unpack_to_more_than_the_limit() {
    let mut limits = Limits::default();
    limits.decoder_memory = 50;
    let error = OpenOptions::new().limits(limits).open_source(compressed(crc_hash)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::LimitExceeded);
}

#[test]
fn no_changed_byte_gives_other_contents() {
    let Some(sound) = encrypted() else { return };
    for at in 0..sound.len() {
        let mut bytes = sound.clone();
        bytes[at] ^= 0x81;
        let opened = OpenOptions::new().password(Password::text(PASSWORD)).open_source(bytes);
        if let Ok(data) = opened.and_then(|archive| archive.entry(0)?.read_to_vec()) {
            assert_eq!(data, b"contents", "byte {at}");
        }
    }
}
