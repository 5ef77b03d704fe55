//! What other tools, and this library, write to a pipe.

use crate::support::samples::{noise, prose};
use crate::support::{peer, reference};
use crate::{Files, assert_holds, files, options, read_with};
use zipwright::{Cipher, ErrorKind, Method, NewEntry, OpenOptions, Password, WriteOptions, Writer};

const PYTHON: &str = "import sys, zipfile
method, wide, *names = sys.argv[1:]
with zipfile.ZipFile(sys.stdout.buffer, 'w', int(method)) as archive:
    for name in names:
        with archive.open(name, 'w', force_zip64=wide == 'wide') as entry:
            entry.write(open(name, 'rb').read())";

#[test]
#[cfg(all(feature = "later-methods", feature = "aes"))]
fn the_piped_output_of_peers_is_read() {
    let names = ["EMPTY.DAT", "NOISE.BIN", "NOTICE.TXT", "TINY.TXT"];
    let expected = Files::from(names.map(|name| (name.into(), reference::original(name))));
    let bsdtar = ["-cf", "-", "--format", "zip", "--passphrase", "secret", "--options"];
    let commands: &[(&str, &[&str], &[&str])] = &[
        ("zip", &["-q"], &["-"]),
        ("zip", &["-q", "-0"], &["-"]),
        ("zip", &["-q", "-0", "-P", "secret"], &["-"]),
        ("zip", &["-q", "-Z", "bzip2"], &["-"]),
        ("7zz", &["a", "-tzip", "-so", "-an"], &[]),
        ("7zz", &["a", "-tzip", "-so", "-an"], &["-mm=PPMd"]),
        ("7zz", &["a", "-tzip", "-so", "-an"], &["-mm=LZMA", "-psecret", "-mem=AES256"]),
        ("bsdtar", &bsdtar, &["zip:compression=store"]),
        ("bsdtar", &bsdtar, &["zip:zip64"]),
        ("bsdtar", &bsdtar, &["zip:encryption=aes256"]),
        ("bsdtar", &bsdtar, &["zip:encryption=zipcrypt,zip:compression=store"]),
        ("python3", &["-c", PYTHON], &["0", "narrow"]),
        ("python3", &["-c", PYTHON], &["8", "wide"]),
        ("python3", &["-c", PYTHON], &["12", "narrow"]),
        ("python3", &["-c", PYTHON], &["14", "wide"]),
    ];
    for (program, first, then) in commands {
        let Some(mut tool) = peer::tool(program) else { continue };
        let tool = tool.args(*first).args(*then).args(names);
        let bytes = peer::run(tool.current_dir(reference::path("originals")));
        assert_holds(&bytes, &expected, &format!("{program} {first:?} {then:?}"));
    }
}

/// An archive whose sizes are all in descriptors.
fn streamed(method: Method, cipher: Cipher, expected: &Files) -> Vec<u8> {
    let mut options = WriteOptions::default();
    (options.method, options.keep_method, options.level) = (method, true, 1);
    if cipher != Cipher::None {
        (options.cipher, options.password) = (Some(cipher), Some(Password::text("secret")));
    }
    let mut writer = Writer::new(Vec::new(), options).unwrap();
    expected
        .iter()
        .for_each(|(name, contents)| writer.add_bytes(NewEntry::new(&**name), contents).unwrap());
    let written = crate::options().open_source(writer.finish().unwrap()).unwrap();
    let member = |entry: zipwright::Entry<'_>| {
        let (mut data, local) = (Vec::new(), entry.local_header().unwrap());
        std::io::Read::read_to_end(&mut entry.raw_reader().unwrap(), &mut data).unwrap();
        let member = crate::support::shape::Member {
            name: local.raw_name,
            extra: entry.central_extra().into(),
            local_extra: local.extra,
            flags: local.flags,
            method: local.method.0,
            // ZipCrypto's check byte was made from one of these two.
            time: if local.flags & 8 == 0 {
                (entry.crc32() >> 16) as u16
            } else {
                local.dos_time.time
            },
            crc: entry.crc32(),
            compressed_size: data.len() as u32,
            size: entry.size() as u32,
            data,
            ..Default::default()
        };
        member.streamed(method.0.is_multiple_of(2), false)
    };
    crate::support::shape::Shape::of(&Vec::from_iter(written.entries().map(member))).bytes()
}

#[test]
fn every_method_and_cipher_is_read_without_its_sizes() {
    let expected = files(&[("text", &prose(9000, 1)), ("empty", b""), ("noise", &noise(300, 2))]);
    let ciphers = [Cipher::None, Cipher::ZipCrypto, Cipher::Aes128, Cipher::PkwareAes256];
    for method in (0..100).map(Method).filter(|method| method.can_write()) {
        for cipher in ciphers.into_iter().filter(|cipher| cipher.can_write()) {
            assert_holds(
                &streamed(method, cipher, &expected),
                &expected,
                &format!("{method} {cipher}"),
            );
        }
    }
}

#[test]
fn long_encrypted_entries_are_decrypted_as_they_pass() {
    let expected = files(&[("long", &noise(1_200_000, 3)), ("short", b"z")]);
    let ciphers = [Cipher::ZipCrypto, Cipher::Aes256, Cipher::PkwareAes256];
    for cipher in ciphers.into_iter().filter(|cipher| cipher.can_write()) {
        for method in [Method::STORE, Method::DEFLATE] {
            let bytes = streamed(method, cipher, &expected);
            assert!(read_with(&options(), &bytes[..]).unwrap() == expected, "{method} {cipher}");
            let report = OpenOptions::new().open_forward(&bytes[..]).verify(Default::default());
            let kinds = Vec::from_iter(report.unwrap().failures().iter().map(|f| f.error.kind()));
            assert_eq!(kinds, [ErrorKind::PasswordNeeded; 2]);
        }
    }
}
