//! `pkzip`

use std::env;
use std::ffi::OsString;
use std::fmt::Display;
use std::io::{self, Write};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use zipwright::{
    Archive, Cipher, Entry, Error, ErrorKind, LineEnds, Method, NewEntry, Password, WriteOptions,
    WrittenEntry,
};

use super::command_line::{CommandLine, Selection, SpecCodes, Switches};
use super::gathering::Gatherer;
use super::{dos_path, view};
use crate::legacy::packing::{self, Dialect, Found, Mode, Plan, Rewrite, Target};
use crate::legacy::stop::{self, Ending, Stop};
use crate::legacy::{self, archives, prompt, shown};

const HELP: &str = "\
Usage: pkzip [OPTIONS] ARCHIVE[.ZIP] [FILESPEC...] [@LIST...]

Adds files to an archive. With no FILESPEC, that is *.*. Options may stand anywhere.

  -a  add (default)                   -u  add the new and the newer
  -f  replace the older, add none     -d  delete entries
  -m  then remove the files           -v  list; -vt with every field
  -r  search the folders below too    -p  store the paths that -r finds
  -xFILESPEC, -x@LIST  leave out      -bDIR  build the archive in DIR, not in PKTMP
  -z  ask for the archive's comment   -c  ask for a comment on each file
  -sPASSWORD, -gPASSWORD  encrypt     -l  show the licence
  -ex, -en, -ef, -es  Deflate, from smallest to fastest; -e0 stores
  -ea1 to -ea4, -eb1 to -eb4  Reduce for text, and for binary files; -e is -eb2
";

const BAD_NAME: u8 = 1;
const NOT_ZIP: u8 = 2;
const BAD_ARCHIVE: u8 = 3;
const NO_MEMORY: u8 = 4;
const NO_FILES: u8 = 12;
const NOT_FOUND: u8 = 13;
const DISK_FULL: u8 = 14;
const READ_ONLY: u8 = 15;
const BAD_PARAMETER: u8 = 16;
const SPEC_CODES: SpecCodes = SpecCodes { bad_name: BAD_NAME, missing_list: NOT_FOUND };

pub fn code_for(error: &Error) -> u8 {
    match error.kind() {
        ErrorKind::Io if stop::is_disk_full(error) => DISK_FULL,
        ErrorKind::Io if matches!(error.os_error(), Some(libc::EACCES | libc::EROFS)) => READ_ONLY,
        ErrorKind::Io => BAD_NAME,
        ErrorKind::NotZip => NOT_ZIP,
        ErrorKind::OutOfMemory => NO_MEMORY,
        ErrorKind::InvalidArgument | ErrorKind::TooLong => BAD_PARAMETER,
        _ => BAD_ARCHIVE,
    }
}

fn wrong(message: impl Display) -> Stop {
    Stop::new(BAD_PARAMETER, message)
}

#[derive(Default)]
struct Options {
    /// The letters of the options that were given.
    given: String,
    is_technical: bool,
    level: Option<u8>,
    /// The methods for binary files and for text, where they are not Deflate.
    methods: [Option<Method>; 2],
    password: Option<Password>,
    scratch: Option<PathBuf>,
    exclude: Vec<String>,
}

pub fn run(arguments: Vec<OsString>) -> Ending {
    let is_bare = arguments.is_empty();
    let CommandLine { switches, operands } = CommandLine::new(arguments);
    let mut options = Options::default();
    switches.into_iter().try_for_each(|word| options.take(word))?;
    if is_bare || options.has("h?") {
        return legacy::help(HELP);
    } else if options.has("l") {
        return super::licence();
    }
    let mode = options.mode()?;
    let (name, specs) = operands.split_first().ok_or_else(|| wrong("no archive is named"))?;
    if mode == Mode::Delete && specs.is_empty() {
        return Err(Stop::new(NO_FILES, "-d needs the names of the entries to delete"));
    }
    let (path, old) = open_old(name, &options)?;
    let (selection, old) = (Selection::new(specs, &options.exclude, &SPEC_CODES)?, old.as_ref());
    if options.has("v") {
        super::introduce("Searching", &path, old)?;
        let entries = old.into_iter().flat_map(Archive::entries);
        view::print(
            &Vec::from_iter(entries.filter(|e| selection.takes(&e.name()))),
            options.is_technical,
        )?;
        return Ok(0);
    }
    if options.has("sg") && options.password.is_none() {
        options.password = Some(prompt::new_password().map_err(wrong)?);
    }
    // `pkzip -z ARCHIVE` is how a comment is changed, and is not meant to add the current folder.
    let only_comments = old.is_some() && specs.is_empty() && options.given == "z";
    if mode == Mode::Delete || only_comments {
        old.filter(|_| !only_comments).inspect(|old| selection.report_idle(old));
        let plan = Plan::deleting(old, |entry| !only_comments && selection.takes(&entry.name()));
        return options.write(&path, old, &plan);
    }
    let found = Gatherer::run(&selection, &path, options.has("r"), options.has("p"));
    let code = options.write(&path, old, &Plan::adding(old, &found.files, mode, true))?;
    Ok(if found.is_incomplete { BAD_NAME } else { code })
}

fn open_old(name: &str, options: &Options) -> Ending<(PathBuf, Option<Archive>)> {
    SPEC_CODES.check(name)?;
    if dos_path::is_wild(name) {
        return Err(Stop::new(
            BAD_NAME,
            format_args!("{name}: the archive's name cannot be a wildcard"),
        ));
    }
    let path = dos_path::resolve(&dos_path::with_default_extension(name));
    let stop =
        |code, what: &dyn Display| Stop::new(code, format_args!("{}: {what}", path.display()));
    let old = match path.exists() {
        false if options.has("dfv") => return Err(stop(NOT_FOUND, &"there is no such archive")),
        false => None,
        true if !options.has("v") && archives::is_read_only(&path) => {
            return Err(stop(READ_ONLY, &"the archive is read-only"));
        }
        true => {
            let archive = archives::open(&path, options.password.as_ref());
            Some(archive.map_err(|error| stop(code_for(&error), &error))?)
        }
    };
    Ok((path, old))
}

impl Options {
    fn has(&self, letters: &str) -> bool {
        self.given.contains(|letter| letters.contains(letter))
    }

    fn take(&mut self, mut word: Switches) -> Ending<()> {
        while let Some(letter) = word.next() {
            self.given.push(letter);
            match letter {
                'a' | 'c' | 'd' | 'f' | 'h' | '?' | 'l' | 'm' | 'p' | 'r' | 'u' | 'z' => {}
                'v' => self.is_technical = word.next_of("t").is_some(),
                'e' => self.take_compression(&mut word)?,
                'b' => {
                    let folder = word.value();
                    dos_path::check_drive(&folder).map_err(wrong)?;
                    self.scratch = Some(dos_path::resolve(&folder));
                }
                's' | 'g' if word.has_only("") => {}
                's' | 'g' => self.password = Some(Password::text(&word.value())),
                'x' if word.has_only("") => return Err(wrong("-x needs a name right after it")),
                'x' => self.exclude.push(word.value()),
                'i' => {
                    return Err(wrong("-i is not supported: files have no DOS archive bit here"));
                }
                _ => return Err(Stop::unsupported(BAD_PARAMETER, format_args!("-{letter}"))),
            }
        }
        Ok(())
    }

    fn take_compression(&mut self, word: &mut Switches) -> Ending<()> {
        if let Some(letter) = word.next_of("xnfs0") {
            let levels = [('x', 9), ('n', 6), ('f', 2), ('s', 1), ('0', 0)];
            self.level = levels.into_iter().find(|&(known, _)| known == letter).map(|pair| pair.1);
            return Ok(());
        }
        let is_for_text = word.next_of("ab") == Some('a');
        if word.next_of("ab").is_some() {
            return Err(wrong("-ea and -eb are two options; give each its own word"));
        }
        self.methods[usize::from(is_for_text)] = Some(match word.next_of("0123456789") {
            Some('1') => Method::REDUCE1,
            Some('2') | None => Method::REDUCE2,
            Some('3') => Method::REDUCE3,
            Some('4') => Method::REDUCE4,
            Some(factor) => {
                return Err(wrong(format_args!("-e takes a factor from 1 to 4, not {factor}")));
            }
        });
        Ok(())
    }

    fn mode(&self) -> Ending<Mode> {
        let actions = ["afum", "d", "v"].into_iter().filter(|letters| self.has(letters));
        if actions.count() > 1 || (self.has("f") && self.has("u")) {
            return Err(wrong(
                "-f, -u, -d and -v exclude each other, and -d and -v exclude -a and -m",
            ));
        }
        let modes = [("d", Mode::Delete), ("f", Mode::Freshen), ("u", Mode::Update)];
        Ok(modes.into_iter().find(|(letter, _)| self.has(letter)).map_or(Mode::Add, |pair| pair.1))
    }

    fn write(&self, path: &Path, old: Option<&Archive>, plan: &Plan<'_>) -> Ending {
        let moves = self.has("m");
        if !(plan.changes_entries() || (self.has("z") && old.is_some())) {
            if moves && plan.has_current_files() {
                let is_complete =
                    packing::remove_current(path, self.password.as_ref(), plan, self)?;
                return Ok(if is_complete { 0 } else { BAD_NAME });
            }
            return Err(Stop::new(NO_FILES, "there is nothing to add or to delete"));
        }
        super::introduce(if old.is_some() { "Updating" } else { "Creating" }, path, old)?;
        let mut options = WriteOptions::default();
        options.level = self.level.unwrap_or(options.level);
        options.password = self.password.clone();
        options.cipher = self.password.as_ref().map(|_| Cipher::ZipCrypto);
        let from_variable = env::var("PKTMP").ok().map(|folder| dos_path::resolve(&folder));
        let scratch = self.scratch.as_deref().or(from_variable.as_deref());
        let rewrite =
            Rewrite { old, target: Target::File(path), options, scratch, tests: false, moves };
        Ok(if rewrite.run(plan, self)? { 0 } else { BAD_NAME })
    }
}

impl Dialect for Options {
    fn describe(&self, file: &Found, is_text: bool, mut entry: NewEntry) -> (NewEntry, LineEnds) {
        if let Some(method) = self.methods[usize::from(is_text)] {
            entry = entry.method(method);
        }
        let ask = || prompt::line(format_args!("Comment for {}: ", file.shown_path()));
        if let Some(comment) = self.has("c").then(ask).flatten().filter(|text| !text.is_empty()) {
            entry = entry.comment(comment);
        }
        (entry.mode(file.metadata.mode()), LineEnds::Keep)
    }

    fn written(&self, entry: &WrittenEntry<'_>, replaces: bool) -> io::Result<()> {
        let verb = if replaces { "Updating" } else { "  Adding" };
        let how = match entry.method {
            Method::STORE => "Storing  ",
            Method::DEFLATE => "Deflating",
            _ => "Reducing ",
        };
        let name = shown::name(&String::from_utf8_lossy(entry.raw_name));
        let saved = view::percent(entry.size, entry.compressed_size);
        writeln!(io::stdout(), "{verb}: {name:12} {how} ({saved:2}%), done.")
    }

    fn deleted(&self, entry: &Entry<'_>) -> io::Result<()> {
        writeln!(io::stdout(), "Deleting: {}", shown::name(&entry.name()))
    }

    fn comment(&self) -> Ending<Option<Vec<u8>>> {
        Ok(self.has("z").then(|| prompt::text("The archive's comment: ")).flatten())
    }

    fn tested(&self, passed: bool) -> Ending<()> {
        let failure =
            || Stop::new(BAD_ARCHIVE, "the archive failed its test, so no file was removed");
        passed.then_some(()).ok_or_else(failure)
    }
}
