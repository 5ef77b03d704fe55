//! The command refuses attacks within 512 MB of address space. With `--nocapture`, each case also
//! prints its time.

use std::fs;
use std::process::Command;
use std::time::Instant;

use crate::fields;
use crate::support::command::{PROGRAM, exits_with};
use crate::support::files_below;
use crate::support::shape::{MARKER, Member, Shape, block, deflated, stored};

/// Extraction must exit with `code`, say `words`, and leave no file anywhere.
#[track_caller]
fn assert_refused(case: &str, archive: Vec<u8>, code: i32, words: &str) {
    let scratch = tempfile::tempdir().unwrap();
    fs::write(scratch.path().join("a.zip"), archive).unwrap();
    let script = r#"ulimit -v 500000 && exec "$0" extract a.zip --into in/here --threads 2"#;
    let started = Instant::now();
    let said =
        exits_with(code, Command::new("sh").args(["-c", script, PROGRAM]).current_dir(&scratch));
    println!("{case}: refused in {:.3} s", started.elapsed().as_secs_f64());
    assert!(said.stderr.contains(words), "{case}: {}", said.stderr);
    assert_eq!(Vec::from_iter(files_below(scratch.path()).into_keys()), ["a.zip"], "{case}");
}

fn link(name: &str, target: &str) -> Member {
    Member { made_by: 0x314, attributes: 0o120_777 << 16, ..stored(name, target) }
}

#[test]
fn escapes() {
    for name in ["../x", "a/../../x", "..\\x", "/../x", "C:/../x"] {
        assert_refused(name, Shape::of(&[stored(name, "x")]).bytes(), 7, "..");
    }
    assert_refused("link", Shape::of(&[link("up", "../..")]).bytes(), 7, "up");
    let deep = stored("d/".repeat(30_000) + "x", "x");
    assert_refused("depth", Shape::of(&[deep]).bytes(), 7, "path depth");
}

#[test]
fn overlaps() {
    let kernel = deflated("k", vec![0; 10 << 20]);
    let mut shared = Shape::of(std::slice::from_ref(&kernel));
    for number in 1..60_000 {
        let alias = Member { name: number.to_string().into(), ..kernel.clone() };
        shared.directory.extend(alias.central(0));
    }
    shared.count = 60_000;
    assert_refused("one kernel", shared.bytes(), 1, "overlaps");

    // Each entry's data holds the next entry, header and all.
    let (mut body, mut members) = (kernel.local(), vec![kernel]);
    for number in 0..500 {
        let outer = stored(format!("{number:03}"), &body);
        body = outer.local();
        members.push(outer);
    }
    let offset = |member: &Member| body.len() - member.local().len();
    let directory = members.iter().rev().flat_map(|m| m.central(offset(m))).collect();
    let nested = Shape { body, directory, count: members.len(), ..Shape::default() };
    assert_refused("nested", nested.bytes(), 1, "overlaps");
}

#[test]
fn false_sizes() {
    let blank = deflated("a", vec![0; 20 << 20]);
    let claiming = |size: u64, member: &Member| {
        let extra = block(1, &size.to_le_bytes());
        Member { size: MARKER, local_extra: extra.clone(), extra, ..member.clone() }
    };
    for (case, member, code, words) in [
        ("too small", Member { size: 10, ..blank.clone() }, 1, "runs past"),
        ("too large", claiming(8 << 30, &blank), 1, "short"),
        ("endless", claiming(u64::MAX, &blank), 7, "total bytes"),
        ("ratio", claiming(1 << 40, &deflated("a", "x")), 7, "ratio"),
        ("data", Member { compressed_size: 1 << 31, ..stored("a", "x") }, 1, "ends"),
    ] {
        assert_refused(case, Shape::of(&[member]).bytes(), code, words);
    }
}

#[test]
fn false_trailers() {
    let shape = Shape::of(&[Member { crc: 1, ..stored("a", "x") }]);
    let crowded = Shape { count: 1 << 40, ..shape.clone() };
    assert_refused("count", crowded.zip64_bytes(b"", 1), 1, "CRC");
    let wide = fields![shape.body, shape.directory, shape.end_record(1, MARKER - 1, 32)];
    assert_refused("directory size", wide, 1, "CRC");
    assert_refused("end records", shape.end_record(1, 46, 0).repeat(500_000), 1, "directory");
    assert_refused("signatures", b"PK\x05\x06".repeat(2_000_000), 1, "not a ZIP");
}

#[cfg(feature = "lzma")]
#[test]
fn a_false_dictionary() {
    let data = fields![b"\x09\x14\x05\x00\x5d", u32::MAX, vec![0x55; 4000]];
    for (size, code, words) in [(1000, 1, "LZMA"), (MARKER - 1, 7, "decoder memory")] {
        let member = Member { method: 14, size, ..stored("a", &data) };
        assert_refused("dictionary", Shape::of(&[member]).bytes(), code, words);
    }
}
