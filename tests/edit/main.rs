//! Changing archives, and writing entries whose data is compressed already.

#[path = "../support/mod.rs"]
mod support;

mod changes;
#[cfg(feature = "cli")]
mod command;
#[cfg(feature = "cli")]
mod crashes;
mod faults;
mod keeping;
mod model;
mod raw;
mod updating;

use std::fs;
use std::path::{Path, PathBuf};

use support::{peer, reference};
use tempfile::TempDir;
use zipwright::{Archive, Editor, ErrorKind, Result, WriteOptions};

const PLAIN: &str = "pkzip-2.04c-maximum.zip";
const LOCKED: &str = "pkzip-2.04c-password.zip";

type Commit = fn(Editor) -> Result<()>;
const COMMITS: [Commit; 2] = [Editor::commit, Editor::commit_in_place];

/// An archive that is alone in a folder.
struct Scratch {
    folder: TempDir,
    path: PathBuf,
    old: Vec<u8>,
}

impl Scratch {
    fn of(old: Vec<u8>) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.zip");
        fs::write(&path, &old).unwrap();
        Self { folder, path, old }
    }

    fn copy_of(name: &str) -> Self {
        Self::of(fs::read(reference::path(name)).unwrap())
    }

    fn editor(&self) -> Editor {
        Editor::open(&self.path, WriteOptions::default()).unwrap()
    }

    fn open(&self) -> Archive {
        Archive::open(&self.path).unwrap()
    }

    fn bytes(&self) -> Vec<u8> {
        fs::read(&self.path).unwrap()
    }

    fn is_alone(&self) -> bool {
        fs::read_dir(self.folder.path()).unwrap().count() == 1
    }

    #[track_caller]
    fn assert_untouched(&self) {
        assert!(self.bytes() == self.old, "the archive has changed");
        assert!(self.is_alone(), "another file remains");
    }
}

#[track_caller]
fn kind<T>(result: Result<T>) -> ErrorKind {
    result.err().expect("the call should fail").kind()
}

fn read(archive: &Archive, name: &str) -> Vec<u8> {
    archive.find(name).unwrap_or_else(|| panic!("{name} is missing")).read_to_vec().unwrap()
}

/// Has three other readers decode and check every entry.
#[track_caller]
fn assert_peers_accept(path: &Path, password: &str) {
    let attached = format!("-p{password}");
    for (program, arguments) in [
        ("unzip", &["-tq", "-P", password][..]),
        ("7zz", &["t", &attached]),
        ("bsdtar", &["--passphrase", password, "-xOf"]),
    ] {
        // It cannot read the piped and encrypted reference archive even before an edit.
        let is_able = program != "bsdtar" || password != reference::named(LOCKED).password.unwrap();
        if let Some(mut tool) = peer::tool(program).filter(|_| is_able) {
            peer::run(tool.args(arguments).arg(path));
        }
    }
}
