//! `unzip` itself: from entries to files.

use std::fmt::Arguments;
use std::io::{self, Read, Write};
use std::path::Path;

use rustix::fs::Mode;
use zipwright::{
    Entry, EntryKind, EntryReader, ExtractOptions, Item, LineEnds, Metadata, Method, Modes,
};

use super::arguments::Options;
use super::code;
use super::decoding::{self, Account};
use super::members::{Chosen, Member};
use crate::legacy::overwriting::{self, Answer};
use crate::legacy::placing::Folder;
use crate::legacy::shown;
use crate::legacy::stop::{Ending, Stop};
use crate::{interrupt, terminal};

/// More than any system takes for the target of a link.
const LONGEST_TARGET: u64 = 8192;

struct Extraction<'a> {
    options: &'a Options,
    overwrite: &'a mut Option<bool>,
    folder: Folder,
    umask: u32,
    account: Account,
    /// Links with their targets. They are made last, when it is known where they lead.
    links: Vec<(Item, Vec<u8>)>,
}

pub fn extract(chosen: &Chosen<'_>, options: &Options, overwrite: &mut Option<bool>) -> Ending {
    let path = options.folder.as_deref().unwrap_or(Path::new(""));
    let exists = |path: &Path| Path::new(".").join(path).is_dir();
    if options.only_existing && !exists(path) {
        return Ok(0);
    }
    if let Some(parent) = path.parent().filter(|parent| !exists(parent)) {
        let message = format_args!("there is no folder {} to extract below", parent.display());
        return Err(Stop::new(code::BAD_DATA, message));
    }
    let rules = ExtractOptions::new().modes(Modes::Exact).owners(options.owners);
    let folder = Folder::open(path, &rules.line_ends(LineEnds::Lf))
        .map_err(|error| Stop::new(code::BAD_DATA, error))?;
    let (account, links) = Default::default();
    let mut extraction = Extraction { options, overwrite, folder, umask: umask(), account, links };
    for member in chosen.members.iter().take_while(|_| !interrupt::requested()) {
        extraction.extract(member)?;
    }
    extraction.make_links()?;
    let Extraction { folder, mut account, .. } = extraction;
    folder.finish();
    account.check_patterns(chosen);
    Ok(account.exit_code(chosen))
}

impl Extraction<'_> {
    fn extract(&mut self, Member { entry, name, .. }: &Member<'_>) -> Ending<()> {
        let mut item = Item::from(entry);
        item.name = self.path_for(entry, name);
        item.text = self.options.line_ends(entry) != LineEnds::Keep;
        if entry.unix_mode().is_none() {
            item.mode = item.mode.map(|mode| mode & !self.umask);
        }
        match item.kind {
            EntryKind::Directory => return self.make_directory(entry, item),
            EntryKind::File | EntryKind::Symlink => {}
            _ => {
                terminal::warning(format_args!("{name}: left out a volume label, pipe or device"));
                return Ok(());
            }
        }
        if !self.claim_place(entry, &mut item.name) {
            return Ok(());
        }
        let reader = match entry.reader() {
            Ok(reader) => reader,
            Err(error) => return self.account.fail(&error),
        };
        self.complete(&mut item, reader.metadata());
        if item.kind == EntryKind::Symlink {
            return self.defer_link(entry, item, reader);
        }
        let path = self.folder.path_of(&item.name);
        self.say(format_args!("{}", decoding::progress(entry, &path, self.options)))?;
        self.place(&item, reader)
    }

    /// The name as UnZip tidies it. Confining it is still the library's job.
    fn path_for(&mut self, entry: &Entry<'_>, name: &str) -> String {
        let mut warn = |what| {
            terminal::warning(format_args!("{name}: {what}"));
            self.account.raise(code::WARNING);
        };
        if entry.host() == 0 && name.contains('\\') && !name.contains('/') {
            warn("took the backslashes for slashes");
        }
        let name = name.replace('\\', "/").replace(|c: char| c.is_ascii_control(), "");
        let mut parts = Vec::from_iter(name.split('/'));
        if name.starts_with('/') {
            warn("made the absolute path relative");
        }
        if self.options.junk_paths {
            parts.drain(..parts.len() - 1);
        }
        let last = match parts.pop().unwrap_or_default() {
            "." => "_",
            ".." => "__",
            last if self.options.keep_versions => last,
            last => without_version(last),
        };
        if parts.contains(&"..") {
            warn("left \"..\" out of the path");
        }
        parts.retain(|part| !matches!(*part, "" | "." | ".."));
        parts.push(last);
        parts.join("/")
    }

    /// Whether the entry is to be written. The user may give it another name.
    fn claim_place(&mut self, entry: &Entry<'_>, name: &mut String) -> bool {
        let only_newer = self.options.only_newer;
        match overwriting::decide(&self.folder, entry, name, only_newer, self.overwrite) {
            Answer::Create => !self.options.only_existing,
            Answer::Replace => true,
            Answer::Keep => false,
            Answer::Unanswered => {
                self.account.raise(code::WARNING);
                false
            }
        }
    }

    /// Takes the local header's times and owner, less what `-D` leaves out.
    fn complete(&self, item: &mut Item, mut local: Metadata) {
        local.modified = local.modified.or(item.metadata.modified);
        if self.options.skip_times > u8::from(item.kind != EntryKind::Directory) {
            (local.modified, local.accessed) = (None, None);
        }
        item.metadata = local;
    }

    /// A directory that is there already keeps its mode and times.
    fn make_directory(&mut self, entry: &Entry<'_>, mut item: Item) -> Ending<()> {
        let is_there = self.folder.existing(&item.name).is_some_and(|file| file.is_dir());
        if is_there || item.name.is_empty() || self.options.junk_paths || self.options.only_existing
        {
            return Ok(());
        }
        let local = entry.local_header().map_or_else(|_| entry.metadata(), |local| local.metadata);
        self.complete(&mut item, local);
        self.say(format_args!("   creating: {}", shown::name(&self.folder.path_of(&item.name))))?;
        self.place(&item, io::empty())
    }

    fn defer_link(&mut self, entry: &Entry<'_>, item: Item, reader: EntryReader) -> Ending<()> {
        let mut target = Vec::new();
        if let Err(error) = reader.take(LONGEST_TARGET).read_to_end(&mut target) {
            return self.account.fail(&error.into());
        }
        let (path, shown_target) = self.describe_link(&item, &target);
        self.links.push((item, target));
        let verb = if entry.method() == Method::STORE { "linking" } else { decoding::verb(entry) };
        self.say(format_args!("{verb:>11}: {path}  -> {shown_target} "))
    }

    fn make_links(&mut self) -> Ending<()> {
        if !self.links.is_empty() {
            self.say(format_args!("finishing deferred symbolic links:"))?;
        }
        for (item, target) in std::mem::take(&mut self.links) {
            let (path, shown_target) = self.describe_link(&item, &target);
            self.say(format_args!("  {path} -> {shown_target}"))?;
            self.place(&item, &*target)?;
        }
        Ok(())
    }

    fn describe_link(&self, item: &Item, target: &[u8]) -> (String, String) {
        let path = self.folder.path_of(&item.name);
        (shown::column(&path), shown::name(&String::from_utf8_lossy(target)))
    }

    fn place(&mut self, item: &Item, data: impl Read) -> Ending<()> {
        self.folder.place(item, data).or_else(|error| self.account.fail(&error))
    }

    fn say(&self, line: Arguments<'_>) -> Ending<()> {
        if self.options.quiet == 0 {
            writeln!(io::stdout(), "{line}")?;
        }
        Ok(())
    }
}

/// Drops the `;1` that VMS puts after a name.
fn without_version(name: &str) -> &str {
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
    name.rsplit_once(';').filter(|(_, version)| is_number(version)).map_or(name, |(stem, _)| stem)
}

/// The only way to read the mask is to set it. No other thread is running yet.
fn umask() -> u32 {
    let mask = rustix::process::umask(Mode::empty());
    rustix::process::umask(mask);
    mask.bits() as _
}
