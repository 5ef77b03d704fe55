//! Passwords that were typed in some code page.

use crate::support::{locked, peer};
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use zipwright::{Archive, Cipher, Encoding, ErrorKind, Password, Writer};

fn spelt(number: u32, text: &str) -> Vec<u8> {
    Encoding::from_code_page(number).unwrap().encode(text).unwrap()
}

/// An archive with one entry of "contents" for each spelling.
fn locked_with(cipher: Cipher, spellings: &[Vec<u8>]) -> Archive {
    let mut writer = Writer::new(Vec::new(), locked::options(cipher)).unwrap();
    for (index, spelling) in spellings.iter().enumerate() {
        writer.set_password(Some(Password::bytes(spelling)), Some(cipher)).unwrap();
        writer.add_bytes(index.to_string().as_str(), b"contents").unwrap();
    }
    locked::open(writer.finish().unwrap())
}

fn read_all(archive: &Archive, password: Password) -> Result<(), ErrorKind> {
    archive.set_password(Some(password));
    archive.entries().try_for_each(|entry| {
        assert_eq!(entry.read_to_vec().map_err(|error| error.kind())?, b"contents");
        Ok(())
    })
}

#[test]
fn text_opens_every_spelling_under_every_cipher() {
    let ciphers = [Cipher::ZipCrypto, Cipher::Aes256, Cipher::PkwareAes128];
    for cipher in ciphers.into_iter().filter(|cipher| cipher.can_write()) {
        for (text, pages) in
            [("Bär", [1252, 437, 65001]), ("пароль", [866, 65001, 1251]), ("秘密", [932, 936, 950])]
        {
            let archive = locked_with(cipher, &pages.map(|number| spelt(number, text)));
            assert_eq!(read_all(&archive, Password::text(text)), Ok(()), "{cipher} {text}");
            assert!(read_all(&archive, Password::bytes(text)).is_err(), "{cipher} {text}");
            assert!(read_all(&archive, Password::text("Büro")).is_err(), "{cipher} {text}");
        }
    }
}

/// One header in 256 lets the UTF-8 spelling through, and that is tried first.
#[test]
fn a_spelling_that_passes_the_check_byte_by_chance_does_not_hide_the_right_one() {
    let archive = locked_with(Cipher::ZipCrypto, &vec![spelt(1252, "Bär"); 6000]);
    let utf8 = Password::bytes("Bär");
    assert!(archive.entries().any(|entry| entry.reader_with_password(&utf8).is_ok()));
    assert_eq!(read_all(&archive, Password::text("Bär")), Ok(()));
}

#[test]
fn text_opens_what_zip_locked_in_a_code_page() {
    let Some(mut zip) = peer::tool("zip") else { return };
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a"), "contents").unwrap();
    zip.current_dir(&folder).arg("-P").arg(OsStr::from_bytes(b"\xaf\xa0\xe0\xae\xab\xec"));
    peer::run(zip.args(["made.zip", "a"]));
    let archive = Archive::open(folder.path().join("made.zip")).unwrap();
    assert_eq!(read_all(&archive, Password::text("пароль")), Ok(()));
}
