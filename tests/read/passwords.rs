//! A password on the archive, on one entry, or from a callback.

use crate::support::reference;
use std::sync::{Arc, Mutex};
use zipwright::{Archive, ErrorKind, Password};

fn locked() -> Archive {
    Archive::open(reference::path("pkzip-2.04c-password.zip")).unwrap()
}

fn ledger(archive: &Archive) -> Result<bool, ErrorKind> {
    let contents = archive.find("LEDGER.TXT").unwrap().read_to_vec();
    contents.map(|bytes| bytes == reference::original("LEDGER.TXT")).map_err(|error| error.kind())
}

#[test]
fn the_archive_password_can_be_set_changed_and_cleared() {
    let archive = locked();
    for (password, outcome) in [
        (Some("wrong"), Err(ErrorKind::WrongPassword)),
        (Some("secret"), Ok(true)),
        (None, Err(ErrorKind::PasswordNeeded)),
    ] {
        archive.set_password(password.map(Password::text));
        assert_eq!(ledger(&archive), outcome);
    }
}

#[test]
fn an_entry_password_overrules_the_archive_password() {
    let archive = locked();
    archive.set_password(Some(Password::text("wrong")));
    let entry = archive.find("NOTICE.TXT").unwrap();
    let mut reader = entry.reader_with_password(&Password::bytes(b"secret")).unwrap();
    assert!(reader.read_to_vec().unwrap() == reference::original("NOTICE.TXT"));
}

/// About four of these guesses pass the cipher's one-byte test.
#[test]
fn the_callback_is_asked_until_the_data_agrees_and_then_no_more() {
    let (archive, asked) = (locked(), Arc::new(Mutex::new(Vec::new())));
    let log = asked.clone();
    archive.set_password_callback(move |request| {
        log.lock().unwrap().push(request.name.to_owned());
        let guess =
            if request.attempt == 999 { "secret".into() } else { request.attempt.to_string() };
        Some(Password::text(&guess))
    });
    assert_eq!(ledger(&archive), Ok(true));
    archive.entries().for_each(|entry| drop(entry.read_to_vec().unwrap()));
    assert_eq!(*asked.lock().unwrap(), vec!["LEDGER.TXT"; 1000]);
}

#[test]
fn a_wrong_password_that_passes_the_check_byte_never_gives_data() {
    let archive = locked();
    let mut passed_the_check = 0;
    for guess in 0..2000 {
        archive.set_password(Some(Password::text(&guess.to_string())));
        let error = archive.find("TINY.TXT").unwrap().read_to_vec().unwrap_err();
        assert!(error.to_string().contains("password"), "{error}");
        passed_the_check += usize::from(error.kind() != ErrorKind::WrongPassword);
    }
    assert!(passed_the_check > 0);
}

#[test]
fn decrypted_data_is_a_stream_that_decodes_without_the_password() {
    use std::io::Read;
    use zipwright::{OpenOptions, RawFormat, WriteOptions, Writer};

    let archive = locked();
    let entry = archive.find("LEDGER.TXT").unwrap();
    assert_eq!(entry.compressed_reader(None).unwrap_err().kind(), ErrorKind::PasswordNeeded);
    let mut data = Vec::new();
    let mut reader = entry.compressed_reader(Some(&Password::text("secret"))).unwrap();
    reader.read_to_end(&mut data).unwrap();
    assert_eq!(data.len() as u64, entry.compressed_size() - 12);

    let mut writer = Writer::new(Vec::new(), WriteOptions::default()).unwrap();
    writer.begin_raw_entry("LEDGER.TXT", RawFormat::new(entry.method())).unwrap();
    writer.write_data(&data).unwrap();
    writer.end_raw_entry(entry.crc32(), entry.size()).unwrap();
    let unlocked = OpenOptions::new().open_source(writer.finish().unwrap()).unwrap();
    assert_eq!(ledger(&unlocked), Ok(true));
}

#[test]
fn a_spare_thread_decrypts_a_large_entry_and_misses_no_change() {
    use crate::support::samples::noise;
    use zipwright::{Cipher, ExtractOptions, NewEntry, VerifyOptions, WriteOptions, Writer};
    let contents = noise(1_300_007, 1);
    let ciphers = [Cipher::ZipCrypto, Cipher::Aes256, Cipher::PkwareAes128];
    for cipher in ciphers.into_iter().filter(|cipher| cipher.can_write()) {
        let mut writer = Writer::new(Vec::new(), WriteOptions::default()).unwrap();
        let entry = NewEntry::new("a").cipher(cipher).password(Password::text("pw"));
        writer.add_bytes(entry, &contents).unwrap();
        let mut bytes = writer.finish().unwrap();
        let options = zipwright::OpenOptions::new().password(Password::text("pw"));

        let (archive, folder) =
            (options.open_source(bytes.clone()).unwrap(), tempfile::tempdir().unwrap());
        assert!(archive.extract(&folder, ExtractOptions::new().threads(3)).unwrap().is_ok());
        assert!(std::fs::read(folder.path().join("a")).unwrap() == contents, "{cipher}");

        bytes[1_000_000] ^= 1;
        let archive = options.open_source(bytes).unwrap();
        let [alone, helped] = [1, 2].map(|threads| {
            let report = archive.verify(VerifyOptions::new().threads(threads)).unwrap();
            report.failures()[0].error.to_string()
        });
        assert_eq!(alone, helped);
    }
}
