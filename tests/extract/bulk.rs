//! Threads, selections, progress, cancelling and limits.

use std::fs;
use std::ops::ControlFlow;

use zipwright::ErrorKind::{BadCrc, Cancelled, LimitExceeded};
use zipwright::{ExtractOptions, Limits, OpenOptions, VerifyOptions};

use crate::fixture::*;
use crate::support::files_below;

#[test]
fn every_size_and_depth_comes_out_on_any_threads() {
    let edges = [0, 1, (256 << 10) - 1, 256 << 10, (256 << 10) + 1, 1 << 20, (5 << 20) + 7];
    let sizes = edges.into_iter().chain(0..500);
    let name = |n: usize| format!("{}{}/f{n}", "deep/".repeat(n % 11), "d".repeat(n % 3 + 1));
    let files = Vec::from_iter(sizes.enumerate().map(|(n, size)| (name(n), pattern(size))));
    let members = Vec::from_iter(files.iter().map(|(name, data)| file(name, data)));
    for threads in [1, 2, 16] {
        let site = Site::new();
        let report = site.extract_with(&members, ExtractOptions::new().threads(threads));
        assert_eq!(report.succeeded(), files.len() as u64);
        assert_eq!(report.bytes(), files.iter().map(|(_, data)| data.len() as u64).sum::<u64>());
        assert!(files_below(&site.out) == files.iter().cloned().collect());
    }
}

#[test]
fn one_large_entry_is_whole_when_another_thread_writes_it() {
    for size in [1 << 20, 4 << 20, (4 << 20) + 1] {
        let (site, data) = (Site::new(), pattern(size));
        assert!(site.extract_with(&[file("f", &data)], ExtractOptions::new().threads(2)).is_ok());
        assert!(fs::read(site.out.join("f")).unwrap() == data);
    }
}

#[test]
fn a_selection_extracts_only_its_entries() {
    let site = Site::new();
    let members = [file("a", "1"), file("b", "2"), file("d/c", "3")];
    assert_eq!(site.extract_with(&members, ExtractOptions::new().select([])).succeeded(), 0);
    assert_eq!(site.extract_with(&members, ExtractOptions::new().select([2, 0, 2])).succeeded(), 2);
    assert!(
        site.archive(&members).extract(&site.out, ExtractOptions::new().select([1, 3])).is_err()
    );
    assert_eq!(site.listing(), ["a=1", "d/", "d/c=3"]);
}

#[test]
fn progress_rises_to_the_totals_on_the_calling_thread() {
    let mut members = Vec::from_iter((0..300).map(|n| file(&n.to_string(), pattern(5000))));
    members.extend([file("../refused", pattern(5000)), directory("d/")]);
    for threads in [1, 4] {
        let (caller, mut seen) = (std::thread::current().id(), Vec::new());
        let options = ExtractOptions::new().threads(threads).on_progress(|progress| {
            assert_eq!(std::thread::current().id(), caller);
            assert_eq!((progress.entries_total, progress.bytes_total), (302, 301 * 5000));
            seen.push((progress.entries_done, progress.bytes_done));
            ControlFlow::Continue(())
        });
        assert_eq!(Site::new().extract_with(&members, options).succeeded(), 301);
        assert!(seen.is_sorted());
        assert_eq!(seen.last(), Some(&(302, 301 * 5000)));
    }
}

#[test]
fn cancelling_inside_an_entry_leaves_none_of_it() {
    for threads in [1, 2] {
        let site = Site::new();
        fs::write(site.out.join("f"), "kept").unwrap();
        let mut refusals = 0;
        let options = ExtractOptions::new().threads(threads).on_progress(|progress| {
            if progress.bytes_done < 2 << 20 {
                return ControlFlow::Continue(());
            }
            refusals += 1;
            ControlFlow::Break(())
        });
        let result = site.archive(&[file("f", pattern(4 << 20))]).extract(&site.out, options);
        assert_eq!((result.unwrap_err().kind(), refusals), (Cancelled, 1));
        assert_eq!(site.listing(), ["f=kept"]);
    }
}

#[test]
fn limits_refuse_before_anything_is_written() {
    let site = Site::new();
    let path = site.save(&[file("a/b", "12345"), file("x/y/z", "12345")]);
    let mut limits = Limits::default();
    (limits.total_bytes, limits.path_depth) = (10, 2);
    let archive = OpenOptions::new().limits(limits).open(&path).unwrap();
    let report = archive.extract(&site.out, ExtractOptions::new()).unwrap();
    assert_eq!(failures(&report), [(1, LimitExceeded)]);
    assert_eq!(site.listing(), ["a/", "a/b=12345"]);

    limits.total_bytes = 9;
    let (archive, folder) = (OpenOptions::new().limits(limits).open(&path), site.out.join("new"));
    let error = archive.and_then(|archive| archive.extract(&folder, ExtractOptions::new()));
    assert_eq!(error.unwrap_err().kind(), LimitExceeded);
    assert!(!folder.exists());
}

#[test]
fn verifying_finds_every_bad_entry() {
    let member = |n: usize| match file(&n.to_string(), pattern(n * 100)) {
        member if n % 100 == 7 => member.with_bad_crc(),
        member => member,
    };
    let site = Site::new();
    let archive = site.archive(&Vec::from_iter((0..300).map(member)));
    for threads in [1, 4] {
        let report = archive.verify(VerifyOptions::new().threads(threads)).unwrap();
        assert_eq!(failures(&report), [7, 107, 207].map(|index| (index, BadCrc)));
        assert_eq!(report.succeeded(), 297);
    }
    assert_eq!(archive.verify(VerifyOptions::new().select([1, 2])).unwrap().bytes(), 300);
    let cancelled = archive.verify(VerifyOptions::new().on_progress(|_| ControlFlow::Break(())));
    assert_eq!(cancelled.unwrap_err().kind(), Cancelled);
}
