//! Archives beyond the limits of the original format go out and back.

mod support;

use std::fs::{self, File};
use std::io::{self, Seek, SeekFrom, Write};
use std::os::unix::fs::FileExt;
use std::path::Path;

use support::peer::{run, run_for_text, tool};
use zipwright::{Archive, ErrorKind, PackOptions, StreamSink, WriteOptions, Writer, Zip64};

const COUNT_AND_TEST: &str = "import sys, zipfile
archive = zipfile.ZipFile(sys.argv[1])
print(len(archive.infolist()), archive.testzip())";

fn peers_accept(path: &Path, entries: usize) {
    for (program, verb) in [("unzip", "-tqq"), ("7zz", "t")] {
        tool(program).map(|mut peer| run(peer.arg(verb).arg(path)));
    }
    if let Some(mut python) = tool("python3") {
        let said = run_for_text(python.args(["-c", COUNT_AND_TEST]).arg(path));
        assert_eq!(said.trim(), format!("{entries} None"));
    }
}

fn crowd(entries: usize, zip64: Zip64) -> zipwright::Result<Vec<u8>> {
    let mut options = WriteOptions::default();
    (options.level, options.zip64) = (0, zip64);
    let mut writer = Writer::new(Vec::new(), options)?;
    for number in 0..entries {
        writer.add_bytes(format!("d{}/f{number}", number / 1000), number.to_string().as_bytes())?;
    }
    writer.finish()
}

#[test]
fn the_entry_count_needs_zip64_from_65_535() {
    let has_locator = |archive: Vec<u8>| archive[archive.len() - 42..].starts_with(b"PK\x06\x07");
    assert!(!has_locator(crowd(65_534, Zip64::Auto).unwrap()));
    assert!(has_locator(crowd(65_535, Zip64::Auto).unwrap()));
    assert_eq!(crowd(65_535, Zip64::Never).unwrap_err().kind(), ErrorKind::LimitExceeded);
}

#[test]
fn a_hundred_thousand_entries_go_out_and_back() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.zip");
    fs::write(&path, crowd(100_000, Zip64::Auto).unwrap()).unwrap();
    let archive = Archive::open(&path).unwrap();
    assert_eq!(archive.len(), 100_000);
    for number in 0..archive.len() {
        let contents = archive.entry(number).unwrap().read_to_vec().unwrap();
        assert_eq!(contents, number.to_string().as_bytes());
    }
    peers_accept(&path, 100_000);
}

static ZEROS: [u8; 1 << 16] = [0; _];

/// A file that leaves holes where it is given zeros, so that gigabytes cost no disk.
struct Sparse(File);

impl Write for Sparse {
    fn write(&mut self, data: &[u8]) -> io::Result<usize> {
        if !data.chunks(ZEROS.len()).all(|chunk| ZEROS.starts_with(chunk)) {
            return self.0.write(data);
        }
        self.0.seek(SeekFrom::Current(data.len() as i64)).map(|_| data.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
#[ignore = "handles 20 GiB"]
fn a_5_gib_entry_goes_out_and_back() {
    const SIZE: u64 = 5 << 30;
    let folder = tempfile::tempdir().unwrap();
    let [source, deflated, stored] = ["big", "a.zip", "b.zip"].map(|name| folder.path().join(name));
    File::create(&source).unwrap().write_all_at(b"the end", SIZE - 7).unwrap();

    let mut options = WriteOptions::default();
    let mut writer = Writer::create(&deflated, options.clone()).unwrap();
    writer.add_path(&source, "big", &PackOptions::default()).unwrap();
    writer.add_bytes("after", b"small").unwrap();
    writer.finish().unwrap();

    // Stored, of unknown size and with no seeking: a wide descriptor, and offsets beyond 4 GiB.
    options.level = 0;
    let sink = StreamSink(Sparse(File::create(&stored).unwrap()));
    let mut writer = Writer::new(sink, options).unwrap();
    writer.add_reader("big", File::open(&source).unwrap()).unwrap();
    writer.add_bytes("after", b"small").unwrap();
    writer.finish().unwrap();

    let crcs = [&deflated, &stored].map(|path| {
        let archive = Archive::open(path).unwrap();
        let big = archive.entry(0).unwrap();
        assert_eq!(io::copy(&mut big.reader().unwrap(), &mut io::sink()).unwrap(), SIZE);
        assert_eq!(archive.entry(1).unwrap().read_to_vec().unwrap(), b"small");
        tool("7zz").map(|mut seven| run(seven.arg("t").arg(path)));
        big.crc32()
    });
    assert_eq!(crcs[0], crcs[1]);
    // From a pipe, bsdtar has only the local header to tell it how wide the descriptor is.
    if let Some(mut shell) = tool("bsdtar").and(tool("sh")) {
        let script = "cat \"$0\" | bsdtar -xOf - > /dev/null";
        run(shell.args(["-c", script]).arg(&stored));
    }
}
