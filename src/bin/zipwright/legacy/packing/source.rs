//! A file that is to be added.

use std::fs::{self, File, Metadata};
use std::io::{self, Cursor, Read};
use std::os::unix::ffi::OsStringExt;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use zipwright::{DosTime, Entry, Timestamp};

use crate::legacy::fields;
use crate::terminal;

/// This much of a file decides whether it is text.
const SAMPLE_LEN: u64 = 64 * 1024;

pub struct Found {
    /// `None` is standard input.
    pub path: Option<PathBuf>,
    /// The entry's name, which ends in a slash for a folder.
    pub name: Vec<u8>,
    pub metadata: Metadata,
}

pub struct Opened {
    pub is_text: bool,
    pub contents: Box<dyn Read>,
}

impl Found {
    pub fn modified(&self) -> Timestamp {
        Timestamp::from_seconds(self.metadata.mtime())
    }

    /// An odd second is rounded up, so that the file does not look newer than its own entry.
    pub fn dos_time(&self) -> DosTime {
        DosTime::from_local(Timestamp::from_seconds(self.metadata.mtime().saturating_add(1) & !1))
    }

    pub fn is_newer_than(&self, entry: &Entry<'_>) -> bool {
        match fields::has_unix_time(entry) {
            true => self.modified() > entry.modified(),
            false => self.dos_time() > entry.dos_time(),
        }
    }

    pub fn is_file(&self, other: &Metadata) -> bool {
        (self.metadata.dev(), self.metadata.ino()) == (other.dev(), other.ino())
    }

    pub fn shown_path(&self) -> std::path::Display<'_> {
        self.path.as_deref().unwrap_or(Path::new("standard input")).display()
    }

    /// The contents: nothing for a folder, and the target for a link.
    pub fn open(&self) -> io::Result<Opened> {
        let mut rest: Box<dyn Read> = match &self.path {
            None => Box::new(io::stdin()),
            Some(_) if self.metadata.is_dir() => Box::new(io::empty()),
            Some(path) if self.metadata.is_symlink() => {
                Box::new(Cursor::new(fs::read_link(path)?.into_os_string().into_vec()))
            }
            Some(path) => Box::new(File::open(path)?),
        };
        let mut sample = Vec::with_capacity(self.metadata.len().min(SAMPLE_LEN) as usize);
        rest.by_ref().take(SAMPLE_LEN).read_to_end(&mut sample)?;
        let is_text = !self.metadata.is_symlink() && is_text(&sample);
        Ok(Opened { is_text, contents: Box::new(Cursor::new(sample).chain(rest)) })
    }
}

/// Text has something printable, and none of the control characters that no text uses.
fn is_text(sample: &[u8]) -> bool {
    sample.iter().any(|byte| matches!(byte, b'\t' | b'\n' | b'\r' | b' '..))
        && !sample.iter().any(|byte| matches!(byte, 0..=6 | 14..=25 | 28..=31))
}

/// The paths in a folder, in the system's order. An empty `folder` is the current one.
///
/// A folder that cannot be read gets a warning and sets `incomplete`.
pub fn folder_contents(folder: &Path, incomplete: &mut bool) -> Vec<PathBuf> {
    let paths = fs::read_dir(Path::new(".").join(folder))
        .and_then(|listing| listing.map(|child| Ok(folder.join(child?.file_name()))).collect());
    paths.unwrap_or_else(|error| {
        terminal::warning(format_args!("cannot read the folder {}: {error}", folder.display()));
        *incomplete = true;
        Vec::new()
    })
}
