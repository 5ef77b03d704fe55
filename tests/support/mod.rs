//! What the integration tests share. A test file takes it in with `mod support;`.

// Each test binary uses its own part of this module.
#![allow(dead_code)]

pub mod c_program;
#[cfg(feature = "cli")]
pub mod command;
pub mod locked;
pub mod peer;
pub mod reference;
pub mod samples;
#[cfg(feature = "strong-encryption")]
pub mod sealed;
pub mod shape;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use proptest::test_runner::{Config, RngSeed};

/// A path inside the checkout.
pub fn project_path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

/// Settings under which a property test tries the same cases on every run, unless
/// `PROPTEST_RNG_SEED` asks for others.
pub fn seeded(cases: u32) -> Config {
    let defaults = Config::default();
    let rng_seed = match defaults.rng_seed {
        RngSeed::Random => RngSeed::Fixed(1989),
        chosen => chosen,
    };
    Config { cases, rng_seed, failure_persistence: None, ..defaults }
}

/// The contents of the regular files below `folder`, by relative path. Links are not followed,
/// and a folder that does not exist has no files.
pub fn files_below(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let mut files = BTreeMap::new();
    let mut pending = Vec::from_iter(folder.exists().then(|| folder.to_owned()));
    while let Some(parent) = pending.pop() {
        for child in fs::read_dir(parent).unwrap().map(Result::unwrap) {
            let (path, kind) = (child.path(), child.file_type().unwrap());
            if kind.is_dir() {
                pending.push(path);
            } else if kind.is_file() {
                let name = path.strip_prefix(folder).unwrap().to_string_lossy().into_owned();
                files.insert(name, fs::read(&path).unwrap());
            }
        }
    }
    files
}
