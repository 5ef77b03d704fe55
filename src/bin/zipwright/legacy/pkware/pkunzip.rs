//! `pkunzip`

use std::ffi::OsString;
use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use zipwright::{
    Archive, Entry, EntryKind, Error, ErrorKind, ExtractOptions, Item, LineEnds, Method, Password,
};

use super::command_line::{CommandLine, Selection, SpecCodes, Switches};
use super::dos_path::{self, FileSpec};
use super::view;
use crate::legacy::contents::{self, Copier};
use crate::legacy::overwriting::{self, Answer};
use crate::legacy::placing::{self, Folder};
use crate::legacy::stop::{self, Ending, Stop};
use crate::legacy::{self, archives, shown};
use crate::terminal;

const HELP: &str = "\
Usage: pkunzip [OPTIONS] ARCHIVE[.ZIP] [FILESPEC...] [@LIST...] [FOLDER\\]

Extracts entries into FOLDER. With no FILESPEC, that is *.*. ARCHIVE may be a wildcard, and
options may stand anywhere.

  -x  extract (default)               -t  test
  -c  write to standard output        -v  list; -vt with every field
  -d  create the entries' folders, and FOLDER
  -o  replace files without asking    -n  replace only the older ones
  -xFILESPEC, -x@LIST  leave out      -sPASSWORD, -gPASSWORD  decrypt
  -l  show the licence
";

const WARNING: u8 = 1;
const NOT_ZIP: u8 = 2;
const BAD_ARCHIVE: u8 = 3;
const NO_MEMORY: u8 = 4;
const NOT_FOUND: u8 = 9;
const BAD_PARAMETER: u8 = 10;
const DISK_FULL: u8 = 50;
const CUT_SHORT: u8 = 51;
const SPEC_CODES: SpecCodes = SpecCodes { bad_name: BAD_PARAMETER, missing_list: NOT_FOUND };

/// The options that take no value.
const FLAGS: &str = "cdhlnotvx?";

pub fn code_for(error: &Error) -> u8 {
    match error.kind() {
        _ if stop::is_disk_full(error) => DISK_FULL,
        ErrorKind::NotZip => NOT_ZIP,
        ErrorKind::Corrupt | ErrorKind::Overlap | ErrorKind::LimitExceeded => BAD_ARCHIVE,
        ErrorKind::OutOfMemory => NO_MEMORY,
        ErrorKind::Truncated | ErrorKind::MissingVolume => CUT_SHORT,
        _ => WARNING,
    }
}

fn wrong(message: impl Display) -> Stop {
    Stop::new(BAD_PARAMETER, message)
}

#[derive(Default)]
struct Job {
    /// The letters of the options that were given.
    given: String,
    is_technical: bool,
    password: Option<Password>,
    exclude: Vec<String>,
    /// Whether to replace a file that exists, or `None` to ask.
    overwrite: Option<bool>,
    code: u8,
}

pub fn run(arguments: Vec<OsString>) -> Ending {
    let is_bare = arguments.is_empty();
    let CommandLine { switches, mut operands } = CommandLine::new(arguments);
    let mut job = Job::default();
    switches.into_iter().try_for_each(|word| job.take(word))?;
    if is_bare || job.has("h?") {
        return legacy::help(HELP);
    } else if job.has("l") {
        return super::licence();
    } else if ["c", "t", "v", "x"].into_iter().filter(|letter| job.has(letter)).count() > 1 {
        return Err(wrong("-c, -t, -v and -x exclude each other"));
    } else if operands.is_empty() {
        return Err(wrong("no archive is named"));
    }
    operands.iter().try_for_each(|operand| SPEC_CODES.check(operand))?;
    job.overwrite = job.has("on").then_some(true);
    let paths = find_archives(&operands.remove(0))?;
    let folder = job.take_folder(&mut operands, &paths)?;
    let selection = Selection::new(&operands, &job.exclude, &SPEC_CODES)?;
    let (mut has_opened, mut has_matched) = (false, false);
    for path in paths {
        let archive = archives::open(&path, job.password.as_ref());
        super::introduce("Searching", &path, archive.as_ref().ok())?;
        let Ok(archive) = archive.map_err(|e| job.note(&e.in_entry(path.to_string_lossy()))) else {
            continue;
        };
        let entries =
            Vec::from_iter(archive.entries().filter(|entry| selection.takes(&entry.name())));
        (has_opened, has_matched) = (true, has_matched || !entries.is_empty());
        job.handle(&entries, &folder)?;
        selection.report_idle(&archive);
    }
    if has_opened && !has_matched {
        return Err(Stop::new(job.code.max(NOT_FOUND), "there is nothing to do"));
    }
    Ok(job.code)
}

fn find_archives(name: &str) -> Ending<Vec<PathBuf>> {
    let spec = FileSpec::new(&dos_path::with_default_extension(name));
    let mut paths = match dos_path::is_wild(name) {
        false => vec![dos_path::resolve(&spec.text)],
        true => {
            let folder = dos_path::resolve(spec.folder());
            archives::children(&folder, |name| spec.matches_name(&name.to_string_lossy()))
        }
    };
    paths.retain(|path| path.is_file());
    let missing = || Stop::new(NOT_FOUND, format_args!("cannot find {}", spec.text));
    Some(paths).filter(|paths| !paths.is_empty()).ok_or_else(missing)
}

impl Job {
    fn has(&self, letters: &str) -> bool {
        self.given.contains(|letter| letters.contains(letter))
    }

    fn take(&mut self, mut word: Switches) -> Ending<()> {
        while let Some(letter) = word.next() {
            match letter {
                // In 0.80 it is a flag, and in 2.04g a name follows it.
                'x' if !word.has_only(FLAGS) => {
                    self.exclude.push(word.value());
                    break;
                }
                'c' if word.next_of("m").is_some() => {
                    return Err(wrong("-cm is not supported; pipe -c into a pager"));
                }
                'v' => self.is_technical = word.next_of("t").is_some(),
                // A password that is not given is asked for anyway.
                's' | 'g' if word.has_only("") => {}
                's' | 'g' => self.password = Some(Password::text(&word.value())),
                'e' => return Err(wrong("-e is not supported: no entry is run from its archive")),
                'p' => return Err(wrong("-p is not supported: there are no printer ports here")),
                _ if FLAGS.contains(letter) => {}
                _ => return Err(Stop::unsupported(BAD_PARAMETER, format_args!("-{letter}"))),
            }
            self.given.push(letter);
        }
        Ok(())
    }

    /// Takes the output path out of `operands`: one that ends in a slash or is a folder. With
    /// `-d`, it may also be a last one that has no extension and is no entry's name.
    fn take_folder(&self, operands: &mut Vec<String>, paths: &[PathBuf]) -> Ending<PathBuf> {
        let is_plain = |word: &String| !word.starts_with('@') && !dos_path::is_wild(word);
        let is_folder =
            |word: &String| word.ends_with(['/', '\\']) || dos_path::resolve(word).is_dir();
        let is_new_folder = |word: &&String| {
            let spec = FileSpec::new(word);
            let has_it = |archive: Archive| archive.entries().any(|e| spec.matches_path(&e.name()));
            !dos_path::last_part(&spec.text).contains('.')
                && !paths.iter().flat_map(Archive::open).any(has_it)
        };
        let last =
            || operands.last().filter(|word| self.has("d") && is_plain(word)).filter(is_new_folder);
        let place = operands.iter().rposition(|word| is_plain(word) && is_folder(word));
        let Some(place) = place.or_else(|| last().map(|_| operands.len() - 1)) else {
            return Ok(PathBuf::new());
        };
        let folder = dos_path::resolve(&operands.remove(place));
        if !folder.is_dir() && !self.has("dctv") {
            return Err(wrong(format_args!(
                "there is no folder {}; -d creates it",
                folder.display()
            )));
        }
        Ok(folder)
    }

    fn note(&mut self, error: &Error) {
        terminal::error(error);
        self.code = self.code.max(code_for(error));
    }

    fn handle(&mut self, entries: &[Entry<'_>], folder: &Path) -> Ending<()> {
        if self.has("v") {
            return Ok(view::print(entries, self.is_technical)?);
        } else if self.has("ct") {
            return self.decode(entries);
        } else if entries.is_empty() {
            return Ok(());
        }
        let mut folder = Folder::open(folder, &ExtractOptions::new()).map_err(wrong)?;
        // Links come last, when it is known where they lead.
        let (links, others): (Vec<_>, Vec<_>) =
            entries.iter().partition(|e| e.kind() == EntryKind::Symlink);
        for entry in others.into_iter().chain(links) {
            placing::check_interrupt()?;
            match self.extract(entry, &mut folder)? {
                Err(error) if stop::is_disk_full(&error) => return Err(error.into()),
                result => result.unwrap_or_else(|error| self.note(&error)),
            }
        }
        folder.finish();
        Ok(())
    }

    fn decode(&mut self, entries: &[Entry<'_>]) -> Ending<()> {
        let (mut copier, mut out) = (Copier::new(), contents::raw_output()?);
        for entry in entries.iter().filter(|entry| entry.kind() != EntryKind::Directory) {
            let name = shown::name(&entry.name());
            let result = if self.has("t") {
                let result = entry.reader().and_then(|reader| copier.check(reader));
                writeln!(
                    out,
                    "Testing: {name:12}  {}",
                    if result.is_ok() { "OK" } else { "FAILED" }
                )?;
                result
            } else {
                writeln!(out, "{:>11}: {name} <to console>", verb(entry))?;
                match entry.reader() {
                    Ok(reader) => copier.copy(reader, LineEnds::Keep, &mut out)?,
                    Err(error) => Err(error),
                }
            };
            result.unwrap_or_else(|error| self.note(&error));
        }
        Ok(())
    }

    /// The outer error is that of standard output, and the inner one the entry's.
    fn extract(
        &mut self,
        entry: &Entry<'_>,
        folder: &mut Folder,
    ) -> io::Result<zipwright::Result<()>> {
        let mut item = Item::from(entry);
        if !self.has("d") {
            item.name = dos_path::last_part(&item.name).to_owned();
        }
        match item.kind {
            EntryKind::Directory if self.has("d") => return Ok(folder.place(&item, io::empty())),
            EntryKind::File | EntryKind::Symlink => {}
            _ => return Ok(Ok(())),
        }
        match overwriting::decide(folder, entry, &mut item.name, self.has("n"), &mut self.overwrite)
        {
            Answer::Keep => return Ok(Ok(())),
            Answer::Unanswered => {
                self.code = self.code.max(WARNING);
                return Ok(Ok(()));
            }
            Answer::Create | Answer::Replace => {}
        }
        writeln!(
            io::stdout(),
            "{:>11}: {}",
            verb(entry),
            shown::name(&folder.path_of(&item.name))
        )?;
        Ok(entry.reader().and_then(|reader| folder.place(&item, reader)))
    }
}

fn verb(entry: &Entry<'_>) -> &'static str {
    match entry.method() {
        Method::SHRINK => "UnShrinking",
        Method(2..=5) => "Expanding",
        Method::IMPLODE => "Exploding",
        Method::DEFLATE => "Inflating",
        _ => "Extracting",
    }
}
