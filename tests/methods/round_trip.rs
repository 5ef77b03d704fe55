//! What holds for every method that this build writes.

use proptest::prelude::*;
use proptest::sample::select;

use crate::support::samples::{noise, prose};
use crate::support::{seeded, shape};
use zipwright::{Archive, Cipher, ErrorKind, Method, NewEntry, OpenOptions, Password};
use zipwright::{WriteOptions, Writer};

fn methods() -> Vec<Method> {
    (0..100).map(Method).filter(|method| method.can_write()).collect()
}

fn ciphers() -> Vec<Cipher> {
    vec![Cipher::None, Cipher::ZipCrypto]
}

/// An archive of one entry.
fn write(method: Method, level: u8, cipher: Cipher, contents: &[u8]) -> Vec<u8> {
    let mut options = WriteOptions::default();
    (options.method, options.level, options.keep_method) = (method, level, true);
    options.password = (cipher != Cipher::None).then(|| Password::text("secret"));
    options.cipher = Some(cipher);
    let mut writer = Writer::new(Vec::new(), options).unwrap();
    writer.add_bytes("a", contents).unwrap();
    writer.finish().unwrap()
}

fn open(bytes: Vec<u8>) -> Archive {
    OpenOptions::new().password(Password::text("secret")).open_source(bytes).unwrap()
}

#[test]
fn headers_have_each_methods_version_and_flags() {
    for method in methods() {
        let expected = match method.0 {
            0..=5 => (10, 0),
            6 => (10, 6),
            8 => (20, 2),
            9 => (21, 2),
            10 => (25, 0),
            12 => (46, 0),
            14 => (63, 2),
            _ => (63, 0),
        };
        let bytes = write(method, 9, Cipher::None, &prose(2000, 1));
        assert_eq!((bytes[4], bytes[6], bytes[8]), (expected.0, expected.1, method.0 as u8));
    }
}

#[test]
fn a_method_that_is_missing_is_named() {
    let features = [
        (9, "deflate64", cfg!(feature = "deflate64")),
        (10, "dcl", cfg!(feature = "dcl")),
        (12, "bzip2", cfg!(feature = "bzip2")),
        (14, "lzma", cfg!(feature = "lzma")),
        (93, "zstd", cfg!(feature = "zstd")),
        (95, "lzma", cfg!(feature = "lzma")),
        (98, "ppmd", cfg!(feature = "ppmd")),
    ];
    let features = features.map(|(number, name, on)| (number, format!("feature `{name}`"), on));
    let unknown = [(7, "tokenize"), (97, "wavpack"), (4711, "method 4711")];
    let unknown = unknown.map(|(number, words)| (number, words.to_owned(), false));
    for (number, words, built) in features.into_iter().chain(unknown) {
        let method = Method(number);
        assert_eq!((method.can_read(), method.can_write()), (built, built), "{method}");
        if built {
            continue;
        }
        let member = shape::Member { method: number, ..shape::stored("a", "text") };
        let reading = open(shape::Shape::of(&[member]).bytes()).entry(0).unwrap().read_to_vec();
        let mut writer = Writer::new(Vec::new(), WriteOptions::default()).unwrap();
        let writing = writer.add_bytes(NewEntry::new("a").method(method), b"text");
        for error in [reading.unwrap_err(), writing.unwrap_err()] {
            assert_eq!((error.kind(), error.entry()), (ErrorKind::UnsupportedMethod, Some("a")));
            assert!(error.cause().contains(&words), "{error}");
        }
    }
}

fn contents() -> impl Strategy<Value = Vec<u8>> {
    let part = prop_oneof![
        (0..40usize, 0..99u64).prop_map(|(len, seed)| noise(len, seed)),
        (0..1500usize, 0..99u64).prop_map(|(len, seed)| noise(len, seed)),
        (0..3000usize, 0..3u64).prop_map(|(len, seed)| prose(len, seed)),
        (any::<u8>(), 0..2000usize).prop_map(|(byte, len)| vec![byte; len]),
    ];
    prop::collection::vec(part, 0..4).prop_map(|parts| parts.concat())
}

proptest! {
    #![proptest_config(seeded(4))]

    #[test]
    fn every_method_round_trips_with_every_cipher(level in 0..=9u8, contents in contents()) {
        for method in methods() {
            for cipher in ciphers() {
                let archive = open(write(method, level, cipher, &contents));
                let entry = archive.entry(0).unwrap();
                let kept = crate::written::kept_method(method, &contents);
                prop_assert_eq!((entry.method(), entry.cipher()), (kept, cipher));
                prop_assert!(entry.read_to_vec().unwrap() == contents, "{method} with {cipher}");
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_changed_byte_never_gives_wrong_contents(
        (method, level) in (select(methods()), 0..=9u8),
        contents in contents(),
        (place, change) in (any::<prop::sample::Index>(), 1..=255u8),
    ) {
        let mut bytes = write(method, level, Cipher::None, &contents);
        let archive = open(bytes.clone());
        let entry = archive.entry(0).unwrap();
        prop_assert!(entry.read_to_vec().unwrap() == contents, "{method} at level {level}");
        if let length @ 1.. = entry.compressed_size() as usize {
            bytes[entry.data_offset().unwrap() as usize + place.index(length)] ^= change;
        }
        match open(bytes).entry(0).unwrap().read_to_vec() {
            Ok(back) => prop_assert!(back == contents),
            Err(error) => {
                let kinds = [ErrorKind::Corrupt, ErrorKind::Truncated, ErrorKind::BadCrc];
                prop_assert!(kinds.contains(&error.kind()) && error.entry() == Some("a"), "{error}");
            }
        }
    }
}
