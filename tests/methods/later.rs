//! The methods after Deflate, against 7-Zip, Python and the formats' own tools.

use std::fs;

use crate::support::peer::{run, tool};
use crate::support::samples::{noise, prose};
use crate::support::{reference, shape};
use crate::written::{Files, Written, shapes};
use zipwright::{Archive, Method};

/// Small entries of each kind, and one that the writer streams.
fn files() -> Files {
    let wanted = ["empty", "one byte", "short", "short noise", "zeros, then noise"];
    shapes().into_iter().filter(|(name, _)| wanted.contains(&name.as_str())).collect()
}

#[test]
fn reference_archives_match_their_originals() {
    for name in ["7zip-deflate64", "7zip-lzma", "7zip-ppmd", "7zip-xz", "infozip-3.0-bzip2"] {
        let listed = reference::named(&format!("{name}.zip"));
        let archive = Archive::open(&listed.path).unwrap();
        for file in &listed.files {
            let contents = archive.find(&file.name).unwrap().read_to_vec().unwrap();
            assert!(contents == reference::original(&file.name), "{name}: {}", file.name);
        }
    }
}

#[test]
fn seven_zip_extracts_every_method() {
    let files = files();
    for method in [Method::BZIP2, Method::LZMA, Method::XZ, Method::ZSTD, Method::PPMD] {
        Written::new(method, &files).assert_extracted_by("7zz", &files);
    }
}

#[test]
fn python_reads_bzip2_and_lzma() {
    let script = "import sys, zipfile; sys.exit(zipfile.ZipFile(sys.argv[1]).testzip())";
    for method in [Method::BZIP2, Method::LZMA] {
        let Some(mut python) = tool("python3") else { return };
        run(python.args(["-c", script]).arg(&Written::new(method, &files()).path));
    }
}

#[test]
fn what_seven_zip_writes_is_read() {
    // Only Deflate64 reaches the repeat. The noise fills a PPMd model of 1 MiB many times.
    let large = [noise(60_000, 1).repeat(2), vec![0; 70_000], prose(40_000, 2)].concat();
    let small = [noise(1500, 3), vec![0; 1500]].concat();
    let folder = tempfile::tempdir().unwrap();
    let rows: [(Method, &[u8], &str); 9] = [
        (Method::DEFLATE64, &large, "Deflate64"),
        (Method::BZIP2, &large, "BZip2"),
        (Method::LZMA, &large, "LZMA:eos=on"),
        (Method::LZMA, &large, "LZMA:eos=off:lc=8:lp=4:pb=0"),
        (Method::XZ, &large, "XZ"),
        (Method::PPMD, &large, "PPMd:mem=1m:a=0"),
        (Method::PPMD, &large, "PPMd:mem=1m:a=1"),
        (Method::PPMD, &small, "PPMd:mem=256m:o=16"),
        (Method::PPMD, &small, "PPMd:mem=256m:o=2"),
    ];
    for (row, (method, contents, option)) in rows.into_iter().enumerate() {
        let Some(mut peer) = tool("7zz") else { return };
        let (file, path) = (folder.path().join("data"), folder.path().join(format!("{row}.zip")));
        fs::write(&file, contents).unwrap();
        run(peer.args(["a", "-tzip", &format!("-mm={option}")]).args([&path, &file]));
        let archive = Archive::open(&path).unwrap();
        let entry = archive.entry(0).unwrap();
        assert_eq!(entry.method(), method, "{option}");
        assert!(entry.read_to_vec().unwrap() == contents, "{option}");
    }
}

#[test]
fn streams_of_the_formats_own_tools_are_read() {
    let (contents, file) = (prose(300_000, 1), tempfile::NamedTempFile::new().unwrap());
    fs::write(&file, &contents).unwrap();
    let rows = [
        (Method::ZSTD, "zstd", "-3"),
        (Method::ZSTD, "zstd", "--long=27 --no-content-size"),
        (Method::XZ, "xz", "-1 --block-size=100000 --check=sha256"),
        (Method::XZ, "xz", "--x86 --lzma2=preset=1"),
    ];
    for (method, program, options) in rows {
        let Some(mut peer) = tool(program) else { continue };
        let data = run(peer.arg("-c").args(options.split(' ')).stdin(file.reopen().unwrap()));
        let (method, compressed_size) = (method.0, data.len() as u32);
        let member =
            shape::Member { method, compressed_size, data, ..shape::stored("a", &contents) };
        let archive = shape::open(shape::Shape::of(&[member]).bytes()).unwrap();
        assert!(archive.entry(0).unwrap().read_to_vec().unwrap() == contents, "{options}");
    }
}
