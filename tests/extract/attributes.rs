//! Modes, times and owners.

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt};

use zipwright::{ExtractOptions, Modes, SkipReason};

use crate::fixture::*;

/// The permission bits that the umask lets through.
fn unmasked(site: &Site) -> u32 {
    site.mode("") & 0o777
}

#[test]
fn modes_are_restored_as_far_as_asked() {
    let members = [file("f", "1").mode(0o106_777), directory("d/").mode(0o041_777)];
    let open = unmasked(&Site::new());
    for (modes, expected) in [
        (Modes::Masked, [open, open]),
        (Modes::Exact, [0o777, 0o777]),
        (Modes::Special, [0o6777, 0o1777]),
        (Modes::Ignore, [open & 0o666, open]),
    ] {
        let site = Site::new();
        assert!(site.extract_with(&members, ExtractOptions::new().modes(modes)).is_ok());
        assert_eq!([site.mode("f"), site.mode("d")], expected, "{modes:?}");
    }
}

#[test]
fn junk_modes_leave_everything_readable() {
    let site = Site::new();
    let report = site.extract(&[
        file("none", "1").mode(0o100_000),
        file("odd", "1").mode(0o100_012),
        directory("closed/").mode(0o040_644),
        file("dos", "1").on_dos(0x21),
    ]);
    assert!(report.is_ok());
    let expected = [0o666, 0o412, 0o777, 0o444].map(|mode| mode & unmasked(&site));
    assert_eq!(["none", "odd", "closed", "dos"].map(|name| site.mode(name)), expected);
}

#[test]
fn directories_get_their_modes_and_times_last() {
    let site = Site::new();
    let report = site.extract(&[
        directory("a/").mode(0o040_500).at(TIME + 1),
        file("a/b/f", "1").at(TIME + 2),
        directory("a/b/").at(TIME + 3),
        link("a/l", "b"),
    ]);
    assert_eq!((failures(&report), warned(&report)), (vec![], vec![]));
    assert_eq!(["a", "a/b/f", "a/b"].map(|name| site.status(name).mtime() - TIME), [1, 2, 3]);
    assert_eq!(site.mode("a"), 0o500);
    fs::set_permissions(site.out.join("a"), PermissionsExt::from_mode(0o700)).unwrap();
}

#[test]
fn a_private_directory_is_private_while_it_fills() {
    let site = Site::new();
    let options = ExtractOptions::new().on_progress(|_| {
        assert_eq!(site.mode("keys") & 0o077, 0);
        std::ops::ControlFlow::Continue(())
    });
    let members = [file("keys/key", "1"), directory("keys/").mode(0o040_700)];
    assert!(site.extract_with(&members, options).is_ok());
}

#[test]
fn a_directory_that_was_there_keeps_its_mode() {
    let site = Site::new();
    assert!(site.extract(&[directory("d/").mode(0o040_700)]).is_ok());
    let options = ExtractOptions::new().modes(Modes::Exact);
    assert!(site.extract_with(&[directory("d/").mode(0o040_777)], options).is_ok());
    assert_eq!(site.mode("d") & 0o777, 0o700);
}

#[test]
fn times_can_be_left_alone() {
    let site = Site::new();
    let members = [directory("d/"), file("d/f", "1")];
    assert!(site.extract_with(&members, ExtractOptions::new().times(false)).is_ok());
    assert!(site.status("d").mtime() > TIME && site.status("d/f").mtime() > TIME);
}

#[test]
fn owners_are_restored_only_on_request() {
    let members = [directory("d/"), file("f", "1"), link("l", "f")];
    let owners =
        |site: &Site| ["d", "f", "l"].map(|n| (site.status(n).uid(), site.status(n).gid()));
    let site = Site::new();
    let me = (site.status("").uid(), site.status("").gid());
    assert!(site.extract(&members).is_ok());
    assert_eq!(owners(&site), [me; 3]);

    let site = Site::new();
    let report = site.extract_with(&members, ExtractOptions::new().owners(true));
    let expected = if me.0 == 0 { ((1234, 5678), vec![]) } else { (me, vec![0, 1, 2]) };
    assert_eq!((owners(&site), warned(&report)), ([expected.0; 3], expected.1));
}

#[test]
fn devices_and_volume_labels_are_skipped() {
    let site = Site::new();
    let report = site.extract(&[
        file("device", "").mode(0o020_666),
        file("DISK", "").on_dos(0x08),
        file("DISK/A", "1").on_dos(0),
    ]);
    assert_eq!(skips(&report), [(0, SkipReason::Special), (1, SkipReason::VolumeLabel)]);
    assert_eq!(site.listing(), ["DISK/", "DISK/A=1"]);
}
