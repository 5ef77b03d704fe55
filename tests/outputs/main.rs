//! Writing for other destinations and for old readers.

#[path = "../support/mod.rs"]
mod support;

#[cfg(feature = "cli")]
mod command;
mod layout;
mod profiles;
mod volumes;

use std::collections::BTreeMap;
use std::path::Path;

use zipwright::{Archive, EntryKind, ErrorKind, OpenOptions, Password, Result, Sink, Writer};

type Files = BTreeMap<String, Vec<u8>>;

const PASSWORD: &str = "secret";

fn files<const N: usize>(list: [(&str, Vec<u8>); N]) -> Files {
    list.map(|(name, data)| (name.to_owned(), data)).into()
}

fn write_all<S: Sink>(mut writer: Writer<S>, files: &Files) -> S {
    files.iter().for_each(|(name, data)| writer.add_bytes(&**name, data).unwrap());
    writer.finish().unwrap()
}

fn opening() -> OpenOptions {
    OpenOptions::new().password(Password::text(PASSWORD))
}

fn open(bytes: &[u8]) -> Archive {
    opening().open_source(bytes.to_vec()).unwrap()
}

fn contents(archive: &Archive) -> Files {
    let files = archive.entries().filter(|entry| entry.kind() == EntryKind::File);
    files.map(|entry| (entry.name().into(), entry.read_to_vec().unwrap())).collect()
}

#[track_caller]
fn kind<T>(result: Result<T>) -> ErrorKind {
    result.err().expect("the call should fail").kind()
}

/// Has `unzip` or `7zz` extract the archive, which must give exactly `files`.
#[track_caller]
fn assert_peer_extracts(program: &str, archive: &Path, files: &Files) {
    let Some(mut peer) = support::peer::tool(program) else { return };
    let out = tempfile::tempdir().unwrap();
    match program {
        "unzip" => peer.args(["-P", PASSWORD]),
        _ => peer.args(["x", &format!("-p{PASSWORD}")]),
    };
    support::peer::run(peer.arg(archive).current_dir(out.path()));
    assert!(support::files_below(out.path()) == *files, "{program} gave other files");
}

/// As [`assert_peer_extracts`], for both tools and an archive in memory.
#[track_caller]
fn assert_peers_extract(bytes: &[u8], files: &Files) {
    let archive = tempfile::Builder::new().suffix(".zip").tempfile().unwrap();
    std::fs::write(archive.path(), bytes).unwrap();
    assert_peer_extracts("unzip", archive.path(), files);
    assert_peer_extracts("7zz", archive.path(), files);
}
