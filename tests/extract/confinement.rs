//! No name and no link leads out of the folder.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::sync::atomic::{AtomicBool, Ordering};

use proptest::prelude::*;
use zipwright::ErrorKind::UnsafePath;
use zipwright::{ExtractOptions, Links, SkipReason};

use crate::fixture::*;
use crate::support::seeded;

#[test]
fn names_that_climb_or_hold_nul_are_refused() {
    for name in ["../x", "a/../../x", "/../x", "a/../x", "..", "../", "C:/../x", "a\0b"] {
        let site = Site::new();
        let report = site.extract(&[file(name, "bad"), file("good", "1")]);
        assert_eq!(failures(&report), [(0, UnsafePath)], "{name:?}");
        assert_eq!(report.failures()[0].error.entry(), Some(name));
        assert_eq!(site.listing(), ["good=1"]);
    }
    let report = Site::new().extract(&[file("..\\x", "bad").on_dos(0)]);
    assert_eq!(failures(&report), [(0, UnsafePath)]);
}

#[test]
fn absolute_names_become_relative_with_a_warning() {
    let site = Site::new();
    let secret = site.outside.join("secret");
    let names = [secret.to_str().unwrap(), "C:/drive", "//double", "./a//b", "c:d", "..."];
    let report = site.extract(&names.map(|name| file(name, "1")));
    assert_eq!((failures(&report), warned(&report)), (vec![], vec![0, 1, 2]));
    for path in [&names[0][1..], "drive", "double", "a/b", "c:d", "..."] {
        assert_eq!(fs::read(site.out.join(path)).unwrap(), b"1");
    }
}

#[test]
fn an_entry_for_the_folder_itself_changes_nothing() {
    let site = Site::new();
    let before = site.mode("");
    let report = site.extract(&[directory("/").mode(0o040_700), directory("./")]);
    assert_eq!((report.succeeded(), warned(&report)), (2, vec![]));
    assert_eq!(site.mode(""), before);
    assert_ne!(site.status("").mtime(), TIME);
}

#[test]
fn piped_members_are_files() {
    for name in ["", "-"] {
        let site = Site::new();
        assert!(site.extract(&[file(name, "piped").mode(0o010_600)]).is_ok());
        assert_eq!(site.listing(), ["-=piped"]);
    }
}

#[test]
fn links_that_stay_inside_are_made() {
    let site = Site::new();
    let members = [
        link("a/up", "../b/../b/f"),
        link("chain", "a/up"),
        link("dangling", "no/such"),
        link("here", "."),
        link("loop", "loop"),
        file("b/f", "1"),
    ];
    for _ in 0..2 {
        assert_eq!(failures(&site.extract(&members)), []);
    }
    assert_eq!(fs::read(site.out.join("here/chain")).unwrap(), b"1");
    assert_eq!(site.status("chain").mtime(), TIME);
}

#[test]
fn links_that_lead_out_are_refused() {
    let long = "x/".repeat(3000);
    for target in ["/", "../..", "../../outside", "./../../out", "no/../../..", "", "a\0", &long] {
        let site = Site::new();
        assert_eq!(failures(&site.extract(&[link("d/l", target)])), [(0, UnsafePath)], "{target}");
        assert!(!site.out.join("d/l").is_symlink());
    }
}

#[test]
fn chains_of_links_cannot_lead_out_in_either_order() {
    let (up, escape) = (link("d/up", ".."), link("escape", "d/up/../outside"));
    assert_eq!(failures(&Site::new().extract(&[up.clone(), escape.clone()])), [(1, UnsafePath)]);
    assert_eq!(failures(&Site::new().extract(&[escape, up])), [(0, UnsafePath)]);

    // This would be inside at first, and outside once its first step has been replaced.
    let members = [directory("a/b/"), link("l", "a/b"), link("x", "l/../.."), link("l", ".")];
    assert_eq!(failures(&Site::new().extract(&members)), [(2, UnsafePath)]);
}

#[test]
fn links_already_in_the_folder_are_never_followed() {
    let site = Site::new();
    site.put_link("absolute", &site.outside);
    site.put_link("relative", "../outside");
    site.put_link("file", "../outside/secret");
    let report = site.extract(&[
        file("absolute/secret", "bad"),
        directory("relative/new/"),
        directory("relative/"),
        link("onward", "relative/secret"),
        file("file", "new"),
    ]);
    assert_eq!(failures(&report), [0, 1, 2, 3].map(|index| (index, UnsafePath)));
    assert!(site.status("file").is_file());
}

#[test]
fn a_hard_link_in_the_folder_is_replaced_not_written_to() {
    let site = Site::new();
    fs::hard_link(site.outside.join("secret"), site.out.join("f")).unwrap();
    assert!(site.extract(&[file("f", "new")]).is_ok());
    assert_eq!(site.listing(), ["f=new"]);
}

#[test]
fn allowed_links_are_still_not_written_through() {
    let site = Site::new();
    let members = [link("l", "../outside"), file("l/secret", "bad")];
    let report = site.extract_with(&members, ExtractOptions::new().links(Links::Allow));
    assert_eq!(failures(&report), [(1, UnsafePath)]);
    assert_eq!(site.listing(), ["l->../outside"]);
}

#[test]
fn links_can_be_skipped() {
    let site = Site::new();
    let report = site.extract_with(&[link("l", "f")], ExtractOptions::new().links(Links::Skip));
    assert_eq!((skips(&report), site.listing()), (vec![(0, SkipReason::Link)], vec![]));
}

#[test]
fn swapping_a_directory_for_a_link_meanwhile_does_not_lead_out() {
    let site = Site::new();
    let names = (0..600).map(|n| format!("{}/{n}", ["d", "e"][n % 2]));
    let archive = site.archive(&Vec::from_iter(names.map(|name| file(&name, "1"))));
    let (done, swapped) = (AtomicBool::new(false), site.out.join("d"));
    let result = std::thread::scope(|scope| {
        scope.spawn(|| {
            for round in (0..).take_while(|_| !done.load(Ordering::Relaxed)) {
                let _ = fs::rename(&swapped, site.out.join(format!("moved{round}")));
                let _ = std::os::unix::fs::symlink(&site.outside, &swapped);
                std::thread::yield_now();
                let _ = fs::remove_file(&swapped);
            }
        });
        let result = archive.extract(&site.out, ExtractOptions::new().threads(3));
        done.store(true, Ordering::Relaxed);
        result
    });
    assert!(result.unwrap().succeeded() >= 300);
    site.assert_confined();
}

fn tangled_member() -> impl Strategy<Value = Member> {
    let path = |parts: &'static [&'static str]| {
        prop::collection::vec(prop::sample::select(parts), 1..4).prop_map(|parts| parts.join("/"))
    };
    let (name, target) = (path(&["a", "b", "c"]), path(&["a", "b", "..", "..", ".", "outside"]));
    (name, target, 0..6).prop_map(|(name, target, kind)| match kind {
        0 => directory(&format!("{name}/")),
        1 | 2 => link(&name, target),
        3 => file(&name, target).with_bad_crc(),
        // Large enough that a few of them are shared among threads.
        _ => file(&name, target.repeat(30_000)),
    })
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn any_tangle_stays_inside_and_ends_the_same_on_any_threads(
        members in prop::collection::vec(tangled_member(), 1..14),
    ) {
        let [one, many] = [1, 4].map(|threads| {
            let site = Site::new();
            let report = site.extract_with(&members, ExtractOptions::new().threads(threads));
            let (inside, listing) = (site.out.canonicalize().unwrap(), site.listing());
            for (name, _) in listing.iter().filter_map(|line| line.split_once("->")) {
                if let Ok(resolved) = site.out.join(name).canonicalize() {
                    assert!(resolved.starts_with(&inside), "{name} leads to {resolved:?}");
                }
            }
            (failures(&report), warned(&report), listing)
        });
        prop_assert!(one == many);
    }
}
