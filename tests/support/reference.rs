//! The archives of `c-tests/reference`, made by the real PKZIP, Info-ZIP and 7-Zip.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

/// One line of the manifest.
#[derive(Debug)]
pub struct Reference {
    /// The archive's file name.
    pub name: String,
    pub path: PathBuf,
    /// `classic` for the old methods, Deflate and ZipCrypto in one volume, otherwise `modern`.
    pub needs: String,
    pub password: Option<String>,
    /// Every file in the archive. Folders are not listed.
    pub files: Vec<ListedFile>,
}

/// A file that an archive holds.
#[derive(Debug)]
pub struct ListedFile {
    pub name: String,
    pub size: u64,
    pub crc32: u32,
}

impl Reference {
    /// Asserts that `folder` holds this archive's files, byte for byte, and no others.
    #[track_caller]
    pub fn assert_extracted(&self, folder: &Path) {
        let mut found = super::files_below(folder);
        for file in &self.files {
            let right = found.remove(&file.name) == Some(original(&file.name));
            assert!(right, "{}: {} is missing or differs", self.name, file.name);
        }
        assert!(found.is_empty(), "{}: unexpected {:?}", self.name, found.keys());
    }
}

/// The path of an archive, or of `originals`.
pub fn path(name: &str) -> PathBuf {
    super::project_path("c-tests/reference").join(name)
}

/// What the entry `name` must hold. The DOS build of Info-ZIP wrote the names in lower case.
pub fn original(name: &str) -> Vec<u8> {
    fs::read(path("originals").join(name.to_uppercase())).unwrap()
}

/// Every reference archive.
pub fn all() -> Vec<Reference> {
    fs::read_to_string(path("manifest.jsonl")).unwrap().lines().map(parse_line).collect()
}

/// The archives that need only the old methods, Deflate and ZipCrypto.
pub fn classic() -> Vec<Reference> {
    all().into_iter().filter(|archive| archive.needs == "classic").collect()
}

/// The archive with this file name.
pub fn named(name: &str) -> Reference {
    all().into_iter().find(|archive| archive.name == name).expect("a reference archive's name")
}

fn parse_line(line: &str) -> Reference {
    let row: Value = serde_json::from_str(line).unwrap();
    let text = |value: &Value| value.as_str().map(str::to_owned);
    let name = text(&row["archive"]).unwrap();
    let files: Vec<(u64, u32, String)> = serde_json::from_value(row["files"].clone()).unwrap();
    Reference {
        path: path(&name),
        name,
        needs: text(&row["needs"]).unwrap(),
        password: text(&row["password"]),
        files: Vec::from_iter(files.into_iter().map(|(size, crc32, name)| ListedFile {
            name,
            size,
            crc32,
        })),
    }
}
