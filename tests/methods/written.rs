//! Archives that the tests write, and their contents.

use std::path::PathBuf;

use crate::support::peer::{run, tool};
use crate::support::reference;
use crate::support::samples::{BLOCK, noise, prose};
use tempfile::TempDir;
use zipwright::{Archive, Method, WriteOptions, Writer};

pub type Files = Vec<(String, Vec<u8>)>;

/// The method that the writer uses when it is told to keep `method`.
pub fn kept_method(method: Method, data: &[u8]) -> Method {
    if method == Method::XZ && data.is_empty() { Method::STORE } else { method }
}

/// An archive in which every entry has the one method.
pub struct Written {
    pub path: PathBuf,
    pub archive: Archive,
    _folder: TempDir,
}

impl Written {
    /// Writes `files`, and checks that they read back.
    pub fn new(method: Method, files: &Files) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("written.zip");
        let mut options = WriteOptions::default();
        (options.method, options.keep_method) = (method, true);
        let mut writer = Writer::create(&path, options).unwrap();
        for (name, data) in files {
            writer.add_bytes(name.as_str(), data).unwrap();
        }
        writer.finish().unwrap();

        let archive = Archive::open(&path).unwrap();
        assert_eq!(archive.len(), files.len());
        for (entry, (name, data)) in archive.entries().zip(files) {
            assert_eq!(entry.method(), kept_method(method, data));
            assert!(entry.read_to_vec().unwrap() == *data, "{method}: {name} differs");
        }
        Self { path, archive, _folder: folder }
    }

    /// Checks what `unzip` or `7zz` makes of the archive.
    pub fn assert_extracted_by(&self, peer: &str, files: &Files) {
        let arguments = if peer == "unzip" { &["-p"][..] } else { &["x", "-so"] };
        let Some(mut command) = tool(peer) else { return };
        let all = Vec::from_iter(files.iter().flat_map(|(_, data)| data).copied());
        assert!(run(command.args(arguments).arg(&self.path)) == all, "{peer} differs");
    }

    pub fn sizes(&self) -> Vec<u64> {
        self.archive.entries().map(|entry| entry.compressed_size()).collect()
    }
}

/// Every shape of contents. The long ones fill Shrink's table dozens of times, and change after the
/// stretch that the other methods base their tables on.
pub fn shapes() -> Files {
    let echo = |distance| noise(distance, 5).repeat(2);
    let shapes = [
        ("empty", Vec::new()),
        ("one byte", vec![0x90]),
        ("short", prose(700, 1)),
        ("short noise", noise(900, 2)),
        ("every byte", (0..=255).collect()),
        ("runs", (1..700).flat_map(|length| vec![length as u8; length]).collect()),
        ("window edges", [4096, 4097, 8192, 8193, 65536, 65537].map(echo).concat()),
        ("zeros, then noise", [vec![0; BLOCK], noise(70_000, 3), prose(9000, 4)].concat()),
        ("ledger, then prose", [reference::original("LEDGER.TXT"), prose(BLOCK, 6)].concat()),
    ];
    shapes.into_iter().map(|(name, data)| (name.to_owned(), data)).collect()
}
