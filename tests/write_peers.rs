//! Other tools read what the writer makes.

mod support;

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::Write;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::Path;

use support::files_below;
use support::peer::{run, run_for_text, tool};
use support::samples::{BLOCK, noise, prose};
use zipwright::{
    Cipher, DosTime, Method, NewEntry, Password, Sink, StreamSink, Timestamp, WriteOptions, Writer,
    Zip64,
};

const PASSWORD: &str = "open sesame";
const EXTRACT: &str = "import sys, zipfile
zipfile.ZipFile(sys.argv[1]).extractall(sys.argv[2], pwd=sys.argv[3].encode())";

/// Adds every shape of contents, both whole and piece by piece, and gives what was added.
fn fill(mut writer: Writer<impl Sink>) -> BTreeMap<String, Vec<u8>> {
    let shapes = [
        ("empty", Vec::new()),
        ("größe 日本.txt", prose(5000, 1)),
        ("noise", noise(3000, 2)),
        ("long prose", prose(2 * BLOCK + 1, 3)),
        ("long noise", noise(BLOCK + 70_000, 4)),
    ];
    let mut files = BTreeMap::new();
    writer.add_directory("whole").unwrap();
    for (name, data) in shapes {
        writer.add_bytes(format!("whole/{name}"), &data).unwrap();
        writer.begin_entry(format!("pieces/{name}")).unwrap();
        data.chunks(77_777).for_each(|piece| writer.write_all(piece).unwrap());
        writer.end_entry().unwrap();
        files.insert(format!("whole/{name}"), data.clone());
        files.insert(format!("pieces/{name}"), data);
    }
    writer.set_comment("A comment").unwrap();
    writer.finish().unwrap();
    files
}

fn peers_extract(archive: &Path, files: &BTreeMap<String, Vec<u8>>) {
    if let Some(mut unzip) = tool("unzip") {
        run(unzip.args(["-tq", "-P", PASSWORD]).arg(archive));
    }
    if let Some(mut seven) = tool("7zz") {
        let said = run_for_text(seven.args(["t", &format!("-p{PASSWORD}")]).arg(archive));
        assert!(!said.to_lowercase().contains("warning"), "{said}");
    }
    if let Some(mut python) = tool("python3") {
        let out = tempfile::tempdir().unwrap();
        run(python.args(["-c", EXTRACT]).arg(archive).arg(out.path()).arg(PASSWORD));
        assert!(files_below(out.path()) == *files);
    }
    // From a pipe, bsdtar has only the local headers and the descriptors to go by.
    if let (Some(mut shell), Some(_)) = (tool("sh"), tool("bsdtar")) {
        let out = tempfile::tempdir().unwrap();
        let script = r#"cat "$0" | bsdtar -xf - -C "$1" --passphrase "$2""#;
        run(shell.args(["-c", script]).arg(archive).arg(out.path()).arg(PASSWORD));
        assert!(files_below(out.path()) == *files);
    }
}

/// Checks the options on a sink that seeks and on one that cannot.
fn peers_accept(change: impl FnOnce(&mut WriteOptions)) {
    let mut options = WriteOptions::default();
    change(&mut options);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.zip");
    peers_extract(&path, &fill(Writer::create(&path, options.clone()).unwrap()));
    let pipe = StreamSink(File::create(&path).unwrap());
    peers_extract(&path, &fill(Writer::new(pipe, options).unwrap()));
}

#[test]
fn peers_accept_every_kind_of_level() {
    for level in [0, 1, 6, 9] {
        peers_accept(|options| options.level = level);
    }
}

#[test]
fn peers_accept_deflate_that_does_not_shrink() {
    peers_accept(|options| (options.level, options.keep_method) = (0, true));
}

#[test]
fn peers_accept_a_password() {
    peers_accept(|options| {
        options.password = Some(Password::text(PASSWORD));
        options.cipher = Some(Cipher::ZipCrypto);
    });
}

#[test]
fn peers_accept_zip64_throughout() {
    peers_accept(|options| options.zip64 = Zip64::Always);
}

#[test]
fn unzip_restores_modes_times_and_links() {
    let Some(mut unzip) = tool("unzip") else { return };
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.zip");
    let mut writer = Writer::create(&path, WriteOptions::default()).unwrap();
    let odd_second = Timestamp::from_seconds(1_000_000_001);
    writer.add_bytes(NewEntry::new("run").mode(0o750).modified(odd_second), b"exit").unwrap();
    writer.add_directory(NewEntry::new("private").mode(0o700)).unwrap();
    writer.add_symlink("link", b"run").unwrap();
    writer.finish().unwrap();

    run(unzip.arg(&path).arg("-d").arg(folder.path()));
    let metadata = |name| fs::metadata(folder.path().join(name)).unwrap();
    assert_eq!(metadata("run").permissions().mode(), 0o100_750);
    assert_eq!(metadata("run").mtime(), odd_second.seconds);
    assert_eq!(metadata("private").permissions().mode(), 0o040_700);
    assert_eq!(fs::read_link(folder.path().join("link")).unwrap(), Path::new("run"));
}

#[test]
fn python_sees_exact_header_fields() {
    let Some(mut python) = tool("python3") else { return };
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.zip");
    let mut writer = Writer::create(&path, WriteOptions::default()).unwrap();
    let stale_zip64 = b"\x01\x00\x08\x00\x01\x02\x03\x04\x05\x06\x07\x08";
    let entry = NewEntry::new(*b"CAF\x90")
        .dos_time(DosTime { date: 0x1221, time: 0x6001 })
        .method(Method::DEFLATE)
        .keep_method(true)
        .version_made_by(11)
        .version_needed(21)
        .internal_attributes(1)
        .external_attributes(0x20)
        .central_extra([&stale_zip64[..], b"\xfe\xca\x01\x00!"].concat())
        .comment("note");
    writer.add_bytes(entry, b"x").unwrap();
    writer.finish().unwrap();

    let script = "import sys, zipfile
i, = zipfile.ZipFile(sys.argv[1]).infolist()
print(i.filename, i.date_time, i.compress_type, i.create_system, i.create_version,
      i.extract_version, i.flag_bits, i.internal_attr, i.external_attr, i.extra.hex(), i.comment)";
    assert_eq!(
        run_for_text(python.args(["-c", script]).arg(&path)).trim(),
        "CAFÉ (1989, 1, 1, 12, 0, 2) 8 0 11 21 0 1 32 feca010021 b'note'"
    );
}
