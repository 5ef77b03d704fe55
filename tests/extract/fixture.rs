//! Archives with any names and modes, and a folder to extract them into.

use std::collections::BTreeMap;
use std::fs;
use std::os::unix::fs::{MetadataExt, symlink};
use std::path::{Path, PathBuf};

use tempfile::TempDir;
use zipwright::{Archive, ErrorKind, ExtractOptions, Report, SkipReason};

/// The modification time of a member, unless a test sets another.
pub const TIME: i64 = 1_000_000_000;

/// One stored entry, made on Unix.
#[derive(Clone, Debug)]
pub struct Member {
    name: String,
    data: Vec<u8>,
    pub host: u8,
    pub attributes: u32,
    pub time: i64,
    crc_error: u32,
}

pub fn file(name: &str, data: impl AsRef<[u8]>) -> Member {
    let (name, data) = (name.to_owned(), data.as_ref().to_vec());
    Member { name, data, host: 3, attributes: 0o100_644 << 16, time: TIME, crc_error: 0 }
}

pub fn directory(name: &str) -> Member {
    file(name, "").mode(0o040_755)
}

pub fn link(name: &str, target: impl AsRef<[u8]>) -> Member {
    file(name, target).mode(0o120_777)
}

impl Member {
    pub fn mode(self, mode: u32) -> Self {
        Self { attributes: mode << 16, ..self }
    }

    pub fn at(self, time: i64) -> Self {
        Self { time, ..self }
    }

    pub fn on_dos(self, attributes: u32) -> Self {
        Self { host: 0, attributes, ..self }
    }

    pub fn with_bad_crc(self) -> Self {
        Self { crc_error: 1, ..self }
    }

    /// The time, and the owner 1234:5678.
    fn extra(&self) -> Vec<u8> {
        let time = (self.time as u32).to_le_bytes();
        [b"UT\x05\0\x01", &time[..], b"ux\x07\0\x01\x02\xd2\x04\x02\x2e\x16"].concat()
    }

    /// What the local and central headers share: from the version needed to the extra length.
    fn fields(&self) -> Vec<u8> {
        let crc = (crc32fast::hash(&self.data) ^ self.crc_error).to_le_bytes();
        let size = (self.data.len() as u32).to_le_bytes();
        let lengths = [self.name.len(), self.extra().len()].map(|n| (n as u16).to_le_bytes());
        [&b"\x0a\0\0\x08\0\0\0\0\x21\0"[..], &crc, &size, &size, lengths.as_flattened()].concat()
    }
}

fn archive_bytes(members: &[Member]) -> Vec<u8> {
    let (mut bytes, mut central) = (Vec::new(), Vec::new());
    for member in members {
        let (fields, name, extra) = (member.fields(), member.name.as_bytes(), member.extra());
        let tail = [member.attributes, bytes.len() as u32].map(u32::to_le_bytes);
        let head = [b'P', b'K', 1, 2, 30, member.host];
        central.extend([&head[..], &fields, &[0; 6], tail.as_flattened(), name, &extra].concat());
        bytes.extend([&b"PK\x03\x04"[..], &fields, name, &extra, &member.data].concat());
    }
    let count = (members.len() as u16).to_le_bytes();
    let place = [central.len(), bytes.len()].map(|n| (n as u32).to_le_bytes());
    [&bytes[..], &central, b"PK\x05\x06\0\0\0\0", &count, &count, place.as_flattened(), &[0; 2]]
        .concat()
}

/// A temporary folder that holds `out`, to extract into, and `outside`, which must never change.
pub struct Site {
    home: TempDir,
    archives: TempDir,
    pub out: PathBuf,
    pub outside: PathBuf,
}

impl Site {
    pub fn new() -> Self {
        let (home, archives) = (TempDir::new().unwrap(), TempDir::new().unwrap());
        let (out, outside) = (home.path().join("out"), home.path().join("outside"));
        fs::create_dir(&out).unwrap();
        fs::create_dir(&outside).unwrap();
        fs::write(outside.join("secret"), "untouched").unwrap();
        Self { home, archives, out, outside }
    }

    /// The path of a new archive of `members`.
    pub fn save(&self, members: &[Member]) -> PathBuf {
        let (_, path) = tempfile::NamedTempFile::new_in(&self.archives).unwrap().keep().unwrap();
        fs::write(&path, archive_bytes(members)).unwrap();
        path
    }

    pub fn archive(&self, members: &[Member]) -> Archive {
        Archive::open(self.save(members)).unwrap()
    }

    #[track_caller]
    pub fn extract(&self, members: &[Member]) -> Report {
        self.extract_with(members, ExtractOptions::new())
    }

    /// Extracts, and checks that nothing outside the folder has changed.
    #[track_caller]
    pub fn extract_with(&self, members: &[Member], options: ExtractOptions<'_>) -> Report {
        let report = self.archive(members).extract(&self.out, options).unwrap();
        self.assert_confined();
        report
    }

    #[track_caller]
    pub fn assert_confined(&self) {
        assert_eq!(fs::read_dir(&self.home).unwrap().count(), 2);
        assert_eq!(listing(&self.outside), ["secret=untouched"]);
    }

    pub fn put_link(&self, name: &str, target: impl AsRef<Path>) {
        symlink(target, self.out.join(name)).unwrap();
    }

    pub fn listing(&self) -> Vec<String> {
        listing(&self.out)
    }

    pub fn status(&self, name: &str) -> fs::Metadata {
        fs::symlink_metadata(self.out.join(name)).unwrap()
    }

    pub fn mode(&self, name: &str) -> u32 {
        self.status(name).mode() & 0o7777
    }
}

/// Everything below `folder`, in order: `directory/`, `file=contents` and `link->target`.
pub fn listing(folder: &Path) -> Vec<String> {
    let mut lines = BTreeMap::new();
    for child in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let (path, name) = (child.path(), child.file_name().into_string().unwrap());
        let described = if let Ok(target) = fs::read_link(&path) {
            vec![format!("{name}->{}", target.display())]
        } else if path.is_dir() {
            let below = [String::new()].into_iter().chain(listing(&path));
            below.map(|line| format!("{name}/{line}")).collect()
        } else {
            vec![format!("{name}={}", String::from_utf8_lossy(&fs::read(&path).unwrap()))]
        };
        lines.insert(name, described);
    }
    lines.into_values().flatten().collect()
}

pub fn failures(report: &Report) -> Vec<(usize, ErrorKind)> {
    report.failures().iter().map(|failure| (failure.index, failure.error.kind())).collect()
}

pub fn skips(report: &Report) -> Vec<(usize, SkipReason)> {
    report.skipped().iter().map(|skipped| (skipped.index, skipped.reason)).collect()
}

pub fn warned(report: &Report) -> Vec<usize> {
    report.warnings().iter().map(|warning| warning.index).collect()
}

/// Bytes in which a misplaced block would show.
pub fn pattern(length: usize) -> Vec<u8> {
    (0..length).map(|at| (at % 251) as u8).collect()
}
