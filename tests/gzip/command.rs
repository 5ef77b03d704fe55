//! `zipwright gzip` and `gunzip`.

use crate::draft::{encrypted_by_info_zip, first_part, later_part};
use crate::support::command::{Said, exits_with, zipwright};
use crate::support::{files_below, peer, shape::deflate};
use crate::{fields, pack, trailer};
use std::fs::{self, File, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::path::PathBuf;
use std::time::{Duration, UNIX_EPOCH};
use zipwright::gzip::Header;

struct Folder(tempfile::TempDir);

impl Folder {
    fn with(files: &[(&str, &[u8])]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, bytes)| fs::write(folder.path(name), bytes).unwrap());
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    #[track_caller]
    fn run(&self, code: i32, line: &str) -> Said {
        let words = Vec::from_iter(line.split(' '));
        exits_with(code, zipwright(words[0], words[1]).args(&words[2..]).current_dir(&self.0))
    }

    fn names(&self) -> Vec<String> {
        files_below(self.0.path()).into_keys().collect()
    }
}

fn plain(contents: &[u8]) -> Vec<u8> {
    pack(&Header::default(), contents)
}

#[test]
fn files_keep_their_name_time_and_mode_through_gnu_gzip() {
    let Some(mut gnu) = peer::tool("gzip") else { return };
    let folder = Folder::with(&[("a.txt", b"hello")]);
    let file = File::open(folder.path("a.txt")).unwrap();
    file.set_modified(UNIX_EPOCH + Duration::from_secs(700_000_000)).unwrap();
    file.set_permissions(Permissions::from_mode(0o640)).unwrap();
    folder.run(0, "gzip a.txt --level 9");
    fs::rename(folder.path("a.txt.gz"), folder.path("b.gz")).unwrap();
    peer::run(gnu.args(["-dN", "b.gz"]).current_dir(&folder.0));
    peer::run(peer::tool("gzip").unwrap().arg("a.txt").current_dir(&folder.0));
    fs::rename(folder.path("a.txt.gz"), folder.path("c.gz")).unwrap();
    File::open(folder.path("c.gz")).unwrap().set_modified(UNIX_EPOCH).unwrap();
    assert!(folder.run(0, "gunzip -l c.gz").stdout.contains("1992-03-07T20:26:40Z"));
    folder.run(0, "gunzip -N c.gz");
    assert_eq!(folder.names(), ["a.txt"]);
    let about = fs::metadata(folder.path("a.txt")).unwrap();
    assert_eq!((about.mtime(), about.mode() & 0o7777), (700_000_000, 0o640));
    assert_eq!(fs::read(folder.path("a.txt")).unwrap(), b"hello");
}

#[test]
fn both_are_filters() {
    let folder = Folder::with(&[("a", b"hello")]);
    let input = |name| File::open(folder.path(name)).unwrap();
    let packed = peer::run(zipwright("gzip", "-c").stdin(input("a")));
    assert_eq!(packed, plain(b"hello"));
    fs::write(folder.path("b"), packed).unwrap();
    assert_eq!(peer::run(zipwright("gunzip", "-").stdin(input("b"))), b"hello");
    assert_eq!(folder.run(0, "gunzip -c b b").stdout, "hellohello");
    assert_eq!(folder.names(), ["a", "b"]);
}

#[test]
fn a_failure_loses_nothing() {
    let good = plain(b"new");
    let cut = &good[..good.len() - 1];
    let files = [
        ("a", &b"old"[..]),
        ("a.gz", &good),
        ("b", b"old"),
        ("b.gz", cut),
        ("c.gz", &good),
        ("odd", &good),
    ];
    let folder = Folder::with(&files);
    symlink("c.gz", folder.path("c")).unwrap();
    let before = files_below(folder.0.path());
    for (code, line) in [
        (7, "gzip a"),
        (7, "gunzip a.gz"),
        (1, "gunzip -f b.gz"),
        (1, "gunzip -t b.gz"),
        (7, "gunzip -f c.gz"),
        (7, "gunzip -f --max-bytes 2 a.gz"),
        (2, "gunzip odd"),
        (2, "gzip a.gz"),
        (2, "gzip -f c"),
        (2, "gzip -f a --password x"),
        (6, "gzip absent"),
    ] {
        folder.run(code, line);
        assert_eq!(files_below(folder.0.path()), before, "{line}");
    }
    let full = File::options().write(true).open("/dev/full").unwrap();
    exits_with(6, zipwright("gzip", "-c").arg(folder.path("a")).stdout(full));
    assert!(folder.run(1, "gunzip -f b.gz a.gz").stderr.contains("b.gz: "));
    assert_eq!(fs::read(folder.path("a")).unwrap(), b"new");
}

#[test]
fn names_stay_in_the_folder_and_trailing_data_keeps_the_file() {
    let mut header = Header::default();
    header.name = Some(b"../up".into());
    let followed = fields![plain(b"x"), b"junk"];
    let folder = Folder::with(&[("a.gz", &pack(&header, b"x")), ("b.TGZ", &followed)]);
    assert!(folder.run(0, "gunzip -N a.gz b.TGZ").stderr.contains("other data follows"));
    assert_eq!(folder.names(), ["b.TGZ", "b.tar", "up"]);
}

#[test]
fn parts_and_a_password_reach_the_reader() {
    let contents = b"again and ".repeat(20);
    let sealed = encrypted_by_info_zip(&contents);
    let flags = if sealed.is_some() { 32 } else { 0 };
    let body = fields![sealed.unwrap_or_else(|| deflate(&contents)), trailer(&contents)];
    let folder = Folder::with(&[
        ("a.z", &first_part(flags, &body[..15])),
        ("b", &later_part(0, 1, &body[15..])),
    ]);
    folder.run(6, "gunzip --password secret --parts a.z");
    folder.run(0, "gunzip --password secret --parts a.z b");
    assert_eq!(fs::read(folder.path("a")).unwrap(), contents);
}
