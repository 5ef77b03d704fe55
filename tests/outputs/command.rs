//! `zipwright create` with each kind of output, and `zipwright check`.

use std::fs::{self, File};
use std::io::Write;
use std::os::unix::fs::symlink;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use tempfile::TempDir;
use zipwright::{Cipher, Method};

use crate::support::command::{PROGRAM, exits_with, zipwright};
use crate::support::peer::{run, tool};
use crate::support::samples::{BLOCK, noise, prose};
use crate::support::{files_below, reference};
use crate::*;

fn folder_with(files: &Files) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, data)| fs::write(folder.path().join(name), data).unwrap());
    folder
}

fn create(folder: &TempDir, words: &str) -> Command {
    let mut words = words.split(' ');
    let mut command = zipwright("create", words.next().unwrap());
    command.args(words).current_dir(folder.path()).env_remove("SOURCE_DATE_EPOCH");
    command
}

#[test]
fn every_method_and_cipher_has_its_name() {
    let files = files([("text", reference::original("NOTICE.TXT"))]);
    let folder = folder_with(&files);
    let made_with = |words: String| {
        exits_with(0, &mut create(&folder, &format!("a.zip text {words}")));
        let archive = opening().open(folder.path().join("a.zip")).unwrap();
        assert!(contents(&archive) == files, "{words}");
        archive.entry(0).map(|entry| (entry.method(), entry.cipher())).unwrap()
    };
    let methods = "store shrink reduce1 reduce2 reduce3 reduce4 implode deflate deflate64 dcl bzip2 \
                   lzma zstd xz ppmd";
    for (name, number) in
        methods.split(' ').zip([0, 1, 2, 3, 4, 5, 6, 8, 9, 10, 12, 14, 93, 95, 98])
    {
        if Method(number).can_write() {
            assert_eq!(made_with(format!("--method {name}")).0, Method(number));
        }
    }
    let ciphers = "zipcrypto aes128 aes192 aes256 pkware-aes128 pkware-aes192 pkware-aes256 \
                   pkware-3des pkware-3des112";
    for name in ciphers.split(' ').filter(|name| name.parse::<Cipher>().unwrap().can_write()) {
        assert_eq!(made_with(format!("--password {PASSWORD} --cipher {name}")).1.name(), name);
    }
    let old = made_with(format!("--password {PASSWORD} --compatible pkzip-1.1"));
    assert_eq!(old, (Method::IMPLODE, Cipher::ZipCrypto));
}

#[test]
fn standard_input_goes_to_standard_output() {
    let files = files([("log", prose(2 * BLOCK, 1))]);
    let folder = folder_with(&files);
    let input = || File::open(folder.path().join("log")).unwrap();
    let piped = run(create(&folder, "- - --stdin-name log").stdin(input()));
    assert_peers_extract(&piped, &files);
    let said = exits_with(0, create(&folder, "a.zip - log").stdin(input()));
    assert_eq!(said.stdout, format!("added 2 entries, {} bytes\n", 4 * BLOCK));
    assert!(opening().open(folder.path().join("a.zip")).unwrap().find("-").is_some());

    // From a pipe, bsdtar has only the local header and the descriptor to go by.
    let Some(mut shell) = tool("bsdtar").and(tool("sh")) else { return };
    fs::write(folder.path().join("a.zip"), piped).unwrap();
    let out = run(shell.args(["-c", "cat a.zip | bsdtar -xOf -"]).current_dir(folder.path()));
    assert!(out == files["log"]);
}

#[test]
fn volumes_stubs_and_alignment() {
    let files = files([("noise", noise(150_000, 1))]);
    let folder = folder_with(&files);
    exits_with(0, &mut create(&folder, "a.zip noise --split 64k"));
    assert_eq!(fs::metadata(folder.path().join("a.z02")).unwrap().len(), 65_536);
    assert_peer_extracts("7zz", &folder.path().join("a.zip"), &files);
    let bytes = run(&mut create(&folder, "- noise --stub noise --align 4K"));
    assert!(bytes.starts_with(&files["noise"]));
    assert_eq!(open(&bytes).entry(0).unwrap().data_offset().unwrap(), 37 * 4096);
}

#[test]
fn a_reproducible_archive_takes_its_date_from_the_environment() {
    let folder = folder_with(&files([("a", b"a".into())]));
    let [east, west] = ["JST-9", "EST5"].map(|zone| {
        let variables = [("TZ", zone), ("SOURCE_DATE_EPOCH", "637504496")];
        run(create(&folder, "- a --reproducible").envs(variables))
    });
    assert_eq!(east, west);
    assert_eq!(open(&east).entry(0).unwrap().dos_time().to_string(), "1990-03-15 12:34:56");
    exits_with(2, create(&folder, "- a --reproducible").env("SOURCE_DATE_EPOCH", "today"));
}

#[test]
fn bad_input_leaves_the_earlier_archive_and_nothing_else() {
    let earlier = [("a.zip", b"earlier".into()), ("a.z01", b"too".into())];
    let folder = folder_with(&files(earlier));
    fs::create_dir(folder.path().join("tree")).unwrap();
    fs::write(folder.path().join("tree/long-name.text"), noise(90_000, 1)).unwrap();
    symlink("tree", folder.path().join("link")).unwrap();
    fs::create_dir(folder.path().join("loop")).unwrap();
    symlink(".", folder.path().join("loop/again")).unwrap();
    let state = || (files_below(folder.path()), fs::read_dir(folder.path()).unwrap().count());
    let before = state();
    for (code, words, message) in [
        (2, "a.zip link link/long-name.text", "both a file and a folder"),
        (2, "a.zip tree - --stdin-name tree --split 1k", "both a file and a folder"),
        (7, "a.zip - --stdin-name ../up", "../up"),
        (2, "a.zip tree --stdin-name x", "among the paths"),
        (6, "a.zip loop --follow-links", "leads back"),
        (6, "a.zip tree --stub missing", "missing"),
        (2, "a.zip tree --split 0", "at least 1024"),
        (2, "- tree --split 1M", "pipe"),
        (2, "a.zip tree --align 5", "power of two"),
        (4, "a.zip tree --compatible pkzip-2.04", "tree/long-name.text"),
        (4, "a.zip tree --compatible dase --split 1M", "volumes"),
        (4, "a.zip tree --compatible dase --password x", "encryption"),
        (2, "a.zip tree --compatible pkzip-3", "pkzip-2.04"),
    ] {
        let said = exits_with(code, &mut create(&folder, words));
        assert!(said.stderr.contains(message) && state() == before, "{words}: {}", said.stderr);
    }
    // A limit on the size of files stands in for a full disk.
    for split in ["", "--split 64k"] {
        let script = format!("ulimit -f 16; exec \"$0\" create a.zip tree {split}");
        let mut shell = Command::new("sh");
        let said = exits_with(6, shell.args(["-c", &script, PROGRAM]).current_dir(folder.path()));
        assert!(said.stderr.contains("cannot write the archive") && state() == before);
    }
}

#[test]
fn a_signal_removes_the_unfinished_volumes() {
    let folder = tempfile::tempdir().unwrap();
    let mut command = create(&folder, "a.zip - --split 64k --level 0 --threads 1");
    let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
    // No pipe holds this much, so volumes have been written by the time it is taken.
    child.stdin.as_ref().unwrap().write_all(&vec![0; 4 * BLOCK]).unwrap();
    assert!(!files_below(folder.path()).is_empty());
    // SAFETY: `kill` touches no memory, and the child has not been waited for.
    unsafe { libc::kill(child.id() as _, libc::SIGTERM) };
    assert_eq!(child.wait().unwrap().signal(), Some(libc::SIGTERM));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}

#[test]
fn check_lists_each_breach() {
    let check = |code, profile| {
        let mut command = zipwright("check", reference::path("pkzip-1.10-implode.zip"));
        exits_with(code, command.args(["--compatible", profile]))
    };
    assert_eq!(check(0, "pkzip-1.1").stdout, "checked 8 entries: the archive suits pkzip-1.1\n");
    let said = check(4, "pkzip-0.9");
    assert!(said.stdout.starts_with("LEDGER.TXT: pkzip-0.9 does not allow the method implode\n"));
    assert!(said.stdout.lines().count() == 5 && said.stderr.contains("5 breaches"));
}
