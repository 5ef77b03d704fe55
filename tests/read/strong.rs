//! PKWARE strong encryption by password: 7-Zip reads ours, and we read what OpenSSL encrypted.

use crate::support::locked::{self, contents, read, write};
use crate::support::samples::prose;
use crate::support::sealed::{AES_256, Algorithm, Seal, TRIPLE_DES};
use crate::support::shape::{Shape, deflated, stored};
use crate::support::{peer, seeded};
use proptest::prelude::*;
use zipwright::{Cipher, ErrorKind, Password, Writer};

const AES: [Cipher; 3] = [Cipher::PkwareAes128, Cipher::PkwareAes192, Cipher::PkwareAes256];

#[test]
fn seven_zip_decrypts_each_strength_of_aes() {
    AES.map(locked::options).iter().for_each(locked::assert_seven_zip_decrypts);
}

#[test]
fn every_length_comes_back_under_each_cipher() {
    for cipher in AES.into_iter().chain([Cipher::Pkware3Des, Cipher::Pkware3Des112]) {
        for data in contents() {
            let archive = locked::open(write(cipher, &data));
            let entry = archive.entry(0).unwrap();
            assert_eq!(entry.cipher(), cipher);
            assert!(entry.read_to_vec().unwrap() == data, "{cipher}, {} bytes", data.len());
        }
    }
}

#[test]
fn each_algorithm_is_read_however_it_was_keyed() {
    let Some(_) = peer::tool("openssl") else { return };
    let algorithm = |id, bits, key_len, name| Algorithm { id, bits, key_len, name };
    for (algorithm, expands, cipher) in [
        (AES_256, true, Cipher::PkwareAes256),
        (TRIPLE_DES, true, Cipher::Pkware3Des),
        (algorithm(0x6609, 112, 16, "des-ede-cbc"), true, Cipher::Pkware3Des112),
        (algorithm(0x6609, 112, 16, "des-ede-cbc"), false, Cipher::Pkware3Des112),
        (algorithm(0x6601, 56, 8, "des-cbc"), false, Cipher::PkwareDes),
        (algorithm(0x6602, 40, 5, "rc2-40-cbc"), false, Cipher::PkwareRc2),
        (algorithm(0x6702, 64, 8, "rc2-64-cbc"), true, Cipher::PkwareRc2),
        (algorithm(0x6702, 128, 16, "rc2-cbc"), false, Cipher::PkwareRc2),
        (algorithm(0x6801, 40, 5, "rc4-40"), true, Cipher::PkwareRc4),
        // A 40-bit key that zeros fill to 128 bits.
        (algorithm(0x6801, 40, 5, "rc4"), false, Cipher::PkwareRc4),
        (algorithm(0x6801, 128, 16, "rc4"), false, Cipher::PkwareRc4),
    ] {
        let (seal, text) = (Seal { expands, ..Seal::by_password(algorithm) }, prose(1001, 1));
        let archive = locked::open(Shape::of(&[seal.member(deflated("a", &text))]).bytes());
        let entry = archive.entry(0).unwrap();
        assert_eq!(entry.cipher(), cipher);
        assert!(entry.read_to_vec().is_ok_and(|read| read == text), "{seal:?}");
        let wrong = entry.reader_with_password(&Password::text("wrong"));
        assert_eq!(wrong.unwrap_err().kind(), ErrorKind::WrongPassword);
    }
}

#[test]
fn the_header_may_omit_its_iv_or_have_a_triple_des_master_key() {
    let Some(_) = peer::tool("openssl") else { return };
    let usual = Seal::by_password(AES_256);
    for seal in [Seal { iv: Vec::new(), ..usual.clone() }, Seal { flags: 0x4001, ..usual }] {
        let mut member = seal.member(stored("a", "contents"));
        // The header says all that the central block does.
        member.extra.clear();
        assert_eq!(read(Shape::of(&[member]).bytes()).unwrap(), b"contents");
    }
}

#[test]
fn the_weakest_ciphers_are_not_written() {
    for cipher in [Cipher::PkwareDes, Cipher::PkwareRc2, Cipher::PkwareRc4] {
        assert!(cipher.can_read() && !cipher.can_write());
        let error = Writer::new(Vec::new(), locked::options(cipher)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::UnsupportedCipher);
    }
}

#[test]
fn a_bad_header_says_what_is_wrong() {
    let sound = write(Cipher::PkwareAes128, b"contents");
    for (at, bytes, kind, words) in [
        (0, &[0xff, 0xff], ErrorKind::Corrupt, "too short"),
        (20, &[0xff, 0xff], ErrorKind::Corrupt, "claims"),
        (22, &[4, 0], ErrorKind::UnsupportedCipher, "format 4"),
        (24, &[0x21, 0x67], ErrorKind::UnsupportedCipher, "Twofish"),
        (30, &[0xff, 0xff], ErrorKind::Corrupt, "malformed"),
    ] {
        let mut altered = sound.clone();
        altered[locked::data_range(&sound).start + at..][..2].copy_from_slice(bytes);
        let error = read(altered).unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(words), "{error}");
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_changed_byte_never_gives_other_data(at: prop::sample::Index, mask in 1u8..) {
        let mut bytes = write(Cipher::Pkware3Des, b"the contents of the entry");
        let range = locked::data_range(&bytes);
        bytes[range.start + at.index(range.len())] ^= mask;
        if let Ok(data) = read(bytes) {
            prop_assert_eq!(data, b"the contents of the entry");
        }
    }
}
