//! Shrink, Reduce, Implode, DCL Implode and Deflate64, as the writer makes them.

use crate::support::reference;
use crate::support::samples::prose;
use crate::written::{Files, Written, shapes};
use zipwright::{Archive, Method};

/// The files that a reference archive holds in `method`, and their compressed sizes there.
fn compressed_in(archive: &str, method: Method) -> (Files, Vec<u64>) {
    let archive = Archive::open(reference::path(archive)).unwrap();
    let entries = archive.entries().filter(|entry| entry.method() == method);
    let (files, sizes): (Files, _) = entries
        .map(|entry| {
            let name = entry.name().into_owned();
            ((name.clone(), reference::original(&name)), entry.compressed_size())
        })
        .unzip();
    assert_eq!(files.len(), 5);
    (files, sizes)
}

fn peers_extract(method: Method) {
    let files = shapes();
    let written = Written::new(method, &files);
    written.assert_extracted_by("unzip", &files);
    written.assert_extracted_by("7zz", &files);
}

#[test]
fn peers_extract_shrink() {
    peers_extract(Method::SHRINK);
}

#[test]
fn peers_extract_deflate_of_small_and_large_entries() {
    peers_extract(Method::DEFLATE);
}

#[test]
fn peers_extract_implode() {
    peers_extract(Method::IMPLODE);
}

#[cfg(feature = "deflate64")]
#[test]
fn peers_extract_deflate64() {
    peers_extract(Method::DEFLATE64);
}

#[test]
fn reduce_round_trips_with_every_factor() {
    let files = shapes();
    for method in [Method::REDUCE1, Method::REDUCE2, Method::REDUCE3, Method::REDUCE4] {
        Written::new(method, &files);
    }
}

#[cfg(feature = "dcl")]
#[test]
fn dcl_round_trips() {
    Written::new(Method::DCL, &shapes());
}

#[test]
fn shrink_and_implode_come_within_3_percent_of_pkzip_on_every_file() {
    for method in [Method::SHRINK, Method::IMPLODE] {
        let (files, pkzip) = compressed_in(&format!("pkzip-1.10-{method}.zip"), method);
        let ours = Written::new(method, &files).sizes();
        let within = ours.iter().zip(&pkzip).all(|(ours, pkzip)| ours * 100 <= pkzip * 103);
        assert!(within, "{method}: {ours:?} against {pkzip:?}");
    }
}

#[test]
fn reduce_and_dcl_compress() {
    let (files, _) = compressed_in("pkzip-1.10-implode.zip", Method::IMPLODE);
    let size: u64 = files.iter().map(|(_, data)| data.len() as u64).sum();
    for method in (2..=5).map(Method).chain(cfg!(feature = "dcl").then_some(Method::DCL)) {
        let ours: u64 = Written::new(method, &files).sizes().iter().sum();
        assert!(ours * 100 < size * 45, "{method}: {ours} of {size}");
    }
}

#[test]
fn implode_takes_only_pkzips_two_forms() {
    let files = [100, 100_000].map(|size| (size.to_string(), prose(size, 1))).into();
    let written = Written::new(Method::IMPLODE, &files);
    assert_eq!(Vec::from_iter(written.archive.entries().map(|entry| entry.flags() & 6)), [0, 6]);
}

#[cfg(feature = "deflate64")]
#[test]
fn deflate64_uses_far_and_long_matches() {
    use crate::support::samples::noise;
    let files = vec![("far".into(), noise(60_000, 1).repeat(3)), ("long".into(), vec![0; 400_000])];
    // Deflate cannot reach the repeats, and needs 2 bits for each 258 zeros.
    let sizes = Written::new(Method::DEFLATE64, &files).sizes();
    assert!(sizes[0] < 60_500 && sizes[1] < 50, "{sizes:?}");
}
