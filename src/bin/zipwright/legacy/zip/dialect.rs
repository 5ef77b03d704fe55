//! The entries that `zip` writes, and its progress lines.

use std::cell::Cell;
use std::fmt::Arguments;
use std::io::{self, BufRead, Write};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use zipwright::{Archive, Entry, Error, LineEnds, Method, NewEntry, WrittenEntry};

use super::arguments::Options;
use super::code;
use crate::interrupt;
use crate::legacy::packing::{Dialect, Found, Mode};
use crate::legacy::shown;
use crate::legacy::stop::{Ending, Stop};

/// "Version made by": DOS, and 2.0.
const MADE_ON_DOS: u16 = 20;
const DOS_READ_ONLY: u32 = 0x01;
const DOS_DIRECTORY: u32 = 0x10;
const ZIPCRYPTO_HEADER_LEN: u64 = 12;

pub struct InfoZip<'a> {
    options: &'a Options,
    old: Option<&'a Archive>,
    /// The sizes before and after compression of all that was written.
    totals: Cell<(u64, u64)>,
}

impl<'a> InfoZip<'a> {
    pub fn new(options: &'a Options, old: Option<&'a Archive>) -> Self {
        Self { options, old, totals: Cell::default() }
    }

    /// Where standard output is the archive, progress goes to standard error.
    pub fn say(&self, line: Arguments<'_>) -> io::Result<()> {
        match self.options.archive {
            _ if self.options.has("q") => Ok(()),
            Some(_) => writeln!(io::stdout(), "{line}"),
            None => writeln!(io::stderr(), "{line}"),
        }
    }

    pub fn say_totals(&self) -> io::Result<()> {
        let (size, packed) = self.totals.get();
        let saved = percent(size, packed);
        self.say(format_args!("total bytes={size}, compressed={packed} -> {saved}% savings"))
    }

    fn has_packed_suffix(&self, name: &[u8]) -> bool {
        let mut suffixes = self.options.suffixes.as_bytes().split(|byte| b":;".contains(byte));
        self.options.level < 9
            && suffixes.any(|suffix| !suffix.is_empty() && name.ends_with(suffix))
    }
}

impl Dialect for InfoZip<'_> {
    fn describe(&self, file: &Found, is_text: bool, mut entry: NewEntry) -> (NewEntry, LineEnds) {
        let (options, metadata) = (self.options, &file.metadata);
        entry = entry.mode(metadata.mode());
        if !options.has("X") && file.path.is_some() {
            entry = entry.modified(file.modified()).owner(metadata.uid(), metadata.gid());
        }
        if options.has("k") {
            let read_only = if metadata.mode() & 0o200 == 0 { DOS_READ_ONLY } else { 0 };
            let directory = if metadata.is_dir() { DOS_DIRECTORY } else { 0 };
            entry = entry.version_made_by(MADE_ON_DOS).external_attributes(read_only | directory);
        }
        if metadata.is_symlink() || self.has_packed_suffix(&file.name) {
            entry = entry.method(Method::STORE);
        }
        (entry, if is_text { options.line_ends } else { LineEnds::Keep })
    }

    fn written(&self, entry: &WrittenEntry<'_>, replaces: bool) -> io::Result<()> {
        let verb = match (replaces, self.options.mode) {
            (false, _) => "  adding",
            (true, Mode::Freshen) => "freshening",
            (true, _) => "updating",
        };
        let how = match entry.method {
            Method::STORE => "stored".into(),
            Method::DEFLATE => "deflated".into(),
            Method::BZIP2 => "bzipped".into(),
            other => other.to_string(),
        };
        let header = if entry.flags & 1 != 0 { ZIPCRYPTO_HEADER_LEN } else { 0 };
        let (size, packed) = (entry.size, entry.compressed_size - header);
        self.totals.update(|totals| (totals.0 + size, totals.1 + packed));
        let sizes = if self.options.has("v") {
            format!("\t(in={size}) (out={packed})")
        } else {
            String::new()
        };
        let name = shown::name(&String::from_utf8_lossy(entry.raw_name));
        self.say(format_args!("{verb}: {name}{sizes} ({how} {}%)", percent(size, packed)))
    }

    fn deleted(&self, entry: &Entry<'_>) -> io::Result<()> {
        self.say(format_args!("deleting: {}", shown::name(&entry.name())))
    }

    fn comment(&self) -> Ending<Option<Vec<u8>>> {
        if !self.options.has("z") {
            return Ok(None);
        }
        if let Some(old) = self.old.filter(|old| !old.raw_comment().is_empty()) {
            let mut text = Vec::new();
            shown::comment(&mut text, &old.comment())?;
            let text = String::from_utf8_lossy(&text);
            self.say(format_args!(
                "current zip file comment is:\n{}",
                text.trim_end_matches('\n')
            ))?;
        }
        self.say(format_args!("enter new zip file comment (end with .):"))?;
        let lines = io::stdin().lock().split(b'\n');
        let lines = lines.take_while(|line| !matches!(line.as_deref(), Ok(b".")));
        let lines = interrupt::suspended(|| lines.collect::<io::Result<Vec<_>>>());
        let lines = lines.map_err(|error| Error::io("cannot read the comment", error))?;
        Ok(Some(lines.join(&b"\r\n"[..])))
    }

    fn tested(&self, passed: bool) -> Ending<()> {
        let path = self.options.output.as_deref().or(self.options.archive.as_deref());
        let verdict = if passed { "OK" } else { "FAILED" };
        self.say(format_args!("test of {} {verdict}", path.unwrap_or(Path::new("-")).display()))?;
        passed
            .then_some(())
            .ok_or_else(|| Stop::new(code::TEST_FAILED, "the archive failed its test"))
    }
}

/// What compression saved, rounded as Zip rounds it.
fn percent(size: u64, packed: u64) -> i128 {
    let (size, packed) = (i128::from(size), i128::from(packed));
    (200 * (size - packed)).checked_div(size).map_or(0, |halves| (1 + halves) / 2)
}
