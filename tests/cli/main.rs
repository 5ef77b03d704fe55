//! The `zipwright` command, as a user or a script meets it.

#![cfg(feature = "cli")]

#[path = "../support/mod.rs"]
mod support;

#[cfg(all(feature = "aes", feature = "strong-encryption"))]
mod ciphers;
mod encoding;
mod exit_codes;
mod extract;
mod limits;
mod list;
mod password;
mod terminal;

use std::path::{Path, PathBuf};

use support::peer;

const PLAIN: &str = "pkzip-2.04c-maximum.zip";
const LOCKED: &str = "pkzip-2.04c-password.zip";

/// An archive that Python's zipfile wrote in `folder`, in which each entry holds its own name.
fn archive_of(folder: &Path, names: &[&str]) -> Option<PathBuf> {
    const SCRIPT: &str = "
import sys, zipfile
with zipfile.ZipFile(sys.argv[1], 'w') as archive:
    for name in sys.argv[2:]:
        archive.writestr(name, name)
";
    let path = folder.join("made.zip");
    peer::run(peer::tool("python3")?.args(["-c", SCRIPT]).arg(&path).args(names));
    Some(path)
}
