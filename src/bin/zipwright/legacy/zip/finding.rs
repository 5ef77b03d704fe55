//! The files and entries that the paths and patterns of `zip` stand for.

use std::collections::{HashMap, HashSet};
use std::ffi::OsStr;
use std::fs::{File, Metadata};
use std::io;
use std::os::fd::AsFd;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use zipwright::{Archive, DosTime, Entry};

use super::arguments::{Options, wrong};
use super::naming;
use crate::legacy::packing::{self, Found, Mode};
use crate::legacy::stop::Ending;
use crate::legacy::wildcard::Wildcard;
use crate::terminal;

pub struct Finder<'a> {
    options: &'a Options,
    old: Option<&'a Archive>,
    include: Vec<Wildcard>,
    exclude: Vec<Wildcard>,
    /// The archive's own files, which never go into it.
    own: Vec<Metadata>,
    /// The folders that the walk is in. A link to one of them would never end.
    above: Vec<(u64, u64)>,
    files: Vec<Found>,
    /// Whether a folder could not be read.
    pub is_incomplete: bool,
}

impl<'a> Finder<'a> {
    pub fn new(options: &'a Options, old: Option<&'a Archive>) -> Self {
        let [include, exclude] = [&options.include, &options.exclude]
            .map(|patterns| patterns.iter().map(|text| pattern(text, options)).collect());
        let own = match &options.archive {
            Some(path) => options.output.iter().chain([path]).flat_map(|p| p.metadata()).collect(),
            None => Vec::from_iter(metadata_of(io::stdout()).ok().filter(Metadata::is_file)),
        };
        let (above, files) = Default::default();
        Self { options, old, include, exclude, own, above, files, is_incomplete: false }
    }

    /// The files to add. A path that does not exist is a pattern for the archive's entries.
    pub fn files(&mut self) -> Ending<Vec<Found>> {
        let options = self.options;
        if options.paths.is_empty() && matches!(options.mode, Mode::Update | Mode::Freshen) {
            self.entries().for_each(|entry| self.revisit(&entry));
        }
        for word in &options.paths {
            if word == "-" {
                let metadata = metadata_of(io::stdin()).map_err(zipwright::Error::from)?;
                self.files.push(Found { path: None, name: b"-".to_vec(), metadata });
            } else if !self.visit(word.as_ref(), options.has("r")) {
                self.matching(word).iter().for_each(|entry| self.revisit(entry));
            }
        }
        without_repeats(std::mem::take(&mut self.files))
    }

    /// The indices of the entries to delete. With `-r`, a folder on disk stands for its files.
    pub fn doomed(&mut self) -> HashSet<usize> {
        let mut doomed = HashSet::new();
        for word in &self.options.paths {
            if Path::new(word).is_dir() {
                self.visit(word.as_ref(), self.options.has("r"));
                continue;
            }
            let is_chosen =
                |entry: &&Entry<'_>| self.accepts(entry.name().as_bytes(), entry.dos_time());
            doomed.extend(self.matching(word).iter().filter(is_chosen).map(Entry::index));
        }
        let find = |file: &Found| self.old?.find(str::from_utf8(&file.name).ok()?);
        doomed.extend(self.files.iter().filter_map(find).map(|entry| entry.index()));
        doomed
    }

    fn entries(&self) -> impl Iterator<Item = Entry<'a>> + use<'a> {
        self.old.into_iter().flat_map(Archive::entries)
    }

    /// The entry with this name, or else those that match it as a pattern.
    fn matching(&self, word: &OsStr) -> Vec<Entry<'a>> {
        let exact = self.old.zip(word.to_str()).and_then(|(old, name)| old.find(name));
        let wildcard = pattern(word, self.options);
        let is_match = |entry: &Entry<'_>| wildcard.matches(&*entry.name());
        let found =
            exact.map_or_else(|| self.entries().filter(is_match).collect(), |entry| vec![entry]);
        if found.is_empty() {
            self.warn(word.as_ref(), "no file or entry matches");
        }
        found
    }

    /// Takes the file that an entry came from. A name that leads elsewhere was not written here.
    fn revisit(&mut self, entry: &Entry<'_>) {
        let name = entry.name();
        if naming::relative(name.as_bytes()) == name.as_bytes() {
            self.visit(Path::new(&*name), false);
        }
    }

    /// False if there is no such file.
    fn visit(&mut self, path: &Path, recursive: bool) -> bool {
        let look = if self.options.has("y") { Path::symlink_metadata } else { Path::metadata };
        let Ok(metadata) = look(path) else { return false };
        let (kind, identity) = (metadata.file_type(), (metadata.dev(), metadata.ino()));
        if !(kind.is_file() || kind.is_dir() || kind.is_symlink()) {
            self.warn(path, "left out a socket, pipe or device");
        } else if self.above.contains(&identity) {
            self.warn(path, "left out a link to a folder above it");
        } else {
            self.offer(path, metadata);
            if kind.is_dir() && recursive {
                self.above.push(identity);
                self.descend(path);
                self.above.pop();
            }
        }
        true
    }

    fn descend(&mut self, folder: &Path) {
        for child in packing::folder_contents(folder, &mut self.is_incomplete) {
            if !self.visit(&child, true) {
                self.warn(&child, "left out, as it leads to no file");
            }
        }
    }

    fn offer(&mut self, path: &Path, metadata: Metadata) {
        let options = self.options;
        let mut name = naming::relative(path.as_os_str().as_bytes());
        if metadata.is_dir() && (name.is_empty() || options.has("D") || options.has("j")) {
            return;
        }
        if metadata.is_dir() && !name.ends_with(b"/") {
            name.push(b'/');
        }
        let mut file = Found { path: Some(path.to_owned()), name, metadata };
        if !self.accepts(&file.name, file.dos_time())
            || self.own.iter().any(|own| file.is_file(own))
        {
            return;
        }
        if options.has("j") {
            file.name = naming::last_part(&file.name).to_vec();
        }
        if options.has("k") {
            file.name = naming::for_dos(&file.name);
        }
        self.files.push(file);
    }

    /// Whether `-i`, `-x`, `-t` and `-tt` let this through.
    fn accepts(&self, name: &[u8], time: DosTime) -> bool {
        let short = self.options.has("j").then(|| naming::last_part(name));
        let is_match =
            |wildcard: &Wildcard| short.iter().chain([&name]).any(|n| wildcard.matches(n));
        (self.include.is_empty() || self.include.iter().any(is_match))
            && !self.exclude.iter().any(is_match)
            && self.options.from.is_none_or(|from| time >= from)
            && self.options.before.is_none_or(|before| time < before)
    }

    fn warn(&self, path: &Path, what: &str) {
        if !self.options.has("q") {
            terminal::warning(format_args!("{}: {what}", path.display()));
        }
    }
}

fn pattern(text: &OsStr, options: &Options) -> Wildcard {
    let text = naming::relative(text.as_bytes());
    if options.has("nw") { Wildcard::plain(text) } else { Wildcard::new(text, false) }
}

fn metadata_of(stream: impl AsFd) -> io::Result<Metadata> {
    File::from(stream.as_fd().try_clone_to_owned()?).metadata()
}

/// A file that is named twice is added once. Two files with one name are an error.
fn without_repeats(files: Vec<Found>) -> Ending<Vec<Found>> {
    let (mut kept, mut places) = (Vec::<Found>::new(), HashMap::new());
    for file in files {
        let place = *places.entry(file.name.clone()).or_insert(kept.len());
        match kept.get(place) {
            None => kept.push(file),
            Some(first) if first.is_file(&file.metadata) => {}
            Some(first) => {
                let (first, name) = (first.shown_path(), String::from_utf8_lossy(&file.name));
                return Err(wrong(format_args!(
                    "{first} and {} would both be {name}",
                    file.shown_path()
                )));
            }
        }
    }
    Ok(kept)
}
