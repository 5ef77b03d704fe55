//! The command line of `unzip`, and the parts that `zipinfo` shares.

use std::ffi::OsString;
use std::iter::Peekable;
use std::os::unix::ffi::OsStringExt;
use std::path::PathBuf;
use std::vec;

use zipwright::{Encoding, Entry, LineEnds, Password};

use super::members::Choice;
use super::{code, fields};
use crate::legacy::stop::{Ending, Stop};
use crate::{password, terminal};

pub const HELP: &str = "\
Usage: unzip [OPTIONS] ARCHIVE[.zip] [PATTERN...] [-x PATTERN...] [-d DIR]

Extracts the entries that match a pattern, or all. ARCHIVE may be a wildcard.

Instead of extracting:
  -l  list          -v  list with methods and CRCs    -Z  be zipinfo (first option only)
  -t  test          -z  show the archive's comment
  -p  write the contents to standard output           -c  the same, with their names

Files that exist:
  -o  replace them without asking                     -n  keep them
  -u  replace only the older ones                     -f  the same, and create no others

Other options:
  -d DIR       extract into DIR                       -j  leave out the folders
  -x PATTERN   leave out these entries                -C  ignore case in patterns
  -P PASSWORD  decrypt with it, and do not ask        -q  say less; -qq even less
  -a  convert the line ends of text; -aa of all       -b  convert nothing
  -L  lower the case of names from DOS; -LL of all    -V  keep a version such as ;1
  -D  set no times on folders; -DD nor on files       -X  restore owners
  -O NAME, -I NAME   the encoding of names from DOS and Windows, and from elsewhere

The variable UNZIP holds options that come first. A further minus undoes one, as in --q.
";

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Action {
    #[default]
    Extract,
    List,
    Test,
    Pipe,
    Comment,
}

#[derive(Default)]
pub struct Options {
    pub action: Action,
    pub archive: OsString,
    pub choice: Choice,
    pub folder: Option<PathBuf>,
    pub password: Option<Password>,
    pub quiet: u8,
    /// Whether a listing has methods and CRCs.
    pub verbose: bool,
    /// Whether to replace a file that exists, or `None` to ask.
    pub overwrite: Option<bool>,
    pub only_newer: bool,
    pub only_existing: bool,
    pub junk_paths: bool,
    pub keep_versions: bool,
    pub owners: bool,
    /// 1 converts the entries that are marked as text, and 2 all.
    pub convert: u8,
    /// 1 sets no times on directories, and 2 on nothing.
    pub skip_times: u8,
}

impl Options {
    /// `None` asks for the help.
    pub fn parse(arguments: Vec<OsString>) -> Ending<Option<Self>> {
        let (mut options, mut words) = (Self::default(), Words::new(arguments));
        let mut counts = [0u8; 128];
        while let Some(Letter { letter, negated }) = words.next_letter()? {
            match letter {
                'h' => return Ok(None),
                'd' => options.set_folder(words.value('d')?)?,
                'P' => {
                    options.password = Some(password::from_bytes(&words.value('P')?.into_vec()));
                }
                'O' | 'I' => words.encoding(letter, &mut options.choice)?,
                'b' => counts[usize::from(b'a')] = 0,
                // Extracting is the default, and these two only say so.
                'e' | 'x' => {}
                _ if "acfjlnopqtuvzCDLVX".contains(letter) => {
                    let count = &mut counts[letter as usize];
                    *count = count.saturating_add_signed(if negated { -1 } else { 1 });
                }
                _ => return Err(Stop::unsupported(code::USAGE, format_args!("-{letter}"))),
            }
        }
        options.set_flags(|letter| counts[letter as usize])?;
        let Some(archive) = words.archive(options.verbose)? else { return Ok(None) };
        options.archive = archive;
        let mut excluding = false;
        while let Some(word) = words.rest.next() {
            if let Some(attached) = word.as_encoded_bytes().strip_prefix(b"-d") {
                words.cluster = attached.to_vec();
                options.set_folder(words.value('d')?)?;
                excluding = false;
            } else {
                options.choice.add(word, &mut excluding);
            }
        }
        if options.folder.is_some() && options.action != Action::Extract {
            terminal::warning("-d has no effect, as nothing is extracted");
        }
        Ok(Some(options))
    }

    fn set_folder(&mut self, folder: OsString) -> Ending<()> {
        match self.folder.replace(folder.into()) {
            None => Ok(()),
            Some(_) => Err(Stop::new(code::USAGE, "-d is given twice")),
        }
    }

    fn set_flags(&mut self, count: impl Fn(char) -> u8) -> Ending<()> {
        let any = |letters: &str| letters.chars().any(|letter| count(letter) > 0);
        if [any("cp"), any("t"), any("uf")].into_iter().filter(|&given| given).count() > 1 {
            return Err(Stop::new(code::USAGE, "-c or -p, -t, and -u or -f exclude each other"));
        }
        self.action = match () {
            () if any("t") => Action::Test,
            () if any("cp") => Action::Pipe,
            () if any("lv") => Action::List,
            () if any("z") => Action::Comment,
            () => Action::Extract,
        };
        if any("n") && any("o") {
            terminal::warning("-n overrules -o");
        }
        self.overwrite = any("no").then_some(!any("n"));
        self.quiet = if any("p") { 2 } else { count('q') };
        self.verbose = any("v") || count('l') > 1;
        (self.only_newer, self.only_existing) = (any("uf"), any("f"));
        (self.junk_paths, self.keep_versions, self.owners) = (any("j"), any("V"), any("X"));
        (self.convert, self.skip_times) = (count('a'), count('D'));
        (self.choice.ignore_case, self.choice.lower_case) = (any("C"), count('L'));
        Ok(())
    }

    pub fn line_ends(&self, entry: &Entry<'_>) -> LineEnds {
        let converts = self.convert > 1 || (self.convert == 1 && fields::is_text(entry));
        if converts { LineEnds::Lf } else { LineEnds::Keep }
    }
}

/// An option. A minus within its word negates it.
pub struct Letter {
    pub letter: char,
    pub negated: bool,
}

/// The words of a command line, whose options all come before the archive.
pub struct Words {
    pub rest: Peekable<vec::IntoIter<OsString>>,
    /// What is left of the word of options in hand.
    cluster: Vec<u8>,
    had_options: bool,
}

impl Words {
    pub fn new(arguments: Vec<OsString>) -> Self {
        Self { rest: arguments.into_iter().peekable(), cluster: Vec::new(), had_options: false }
    }

    /// Whether the next word asks for the help in the modern way.
    pub fn wants_help(&mut self) -> bool {
        self.rest.peek().is_some_and(|word| word == "--help" || word == "--version")
    }

    pub fn next_letter(&mut self) -> Ending<Option<Letter>> {
        let mut negated = false;
        loop {
            if self.cluster.is_empty() {
                if self.wants_help() {
                    return Ok(Some(Letter { letter: 'h', negated }));
                }
                let is_option = |word: &OsString| word.as_encoded_bytes().starts_with(b"-");
                let Some(word) = self.rest.next_if(is_option) else { return Ok(None) };
                (self.cluster, negated) = (word.into_vec().split_off(1), false);
                continue;
            }
            self.had_options = true;
            match self.cluster.remove(0) {
                b'-' => negated = true,
                byte @ ..128 => return Ok(Some(Letter { letter: byte.into(), negated })),
                _ => return Err(Stop::new(code::USAGE, "an option must be an ASCII letter")),
            }
        }
    }

    /// The rest of the word, or else the next one.
    fn value(&mut self, letter: char) -> Ending<OsString> {
        let attached = std::mem::take(&mut self.cluster);
        let attached = (!attached.is_empty()).then(|| OsString::from_vec(attached));
        let missing = || Stop::new(code::USAGE, format_args!("-{letter} needs a value"));
        attached.or_else(|| self.rest.next()).ok_or_else(missing)
    }

    /// Takes the value of `-O` or `-I`.
    pub fn encoding(&mut self, letter: char, choice: &mut Choice) -> Ending<()> {
        let name = self.value(letter)?.to_string_lossy().into_owned();
        let unknown = || Stop::new(code::USAGE, format_args!("no encoding is called \"{name}\""));
        let slot = if letter == 'O' { &mut choice.dos_names } else { &mut choice.other_names };
        *slot = Some(Encoding::from_name(&name).ok_or_else(unknown)?);
        Ok(())
    }

    /// The archive's name. It may be missing where the line is empty or `asks_version`.
    pub fn archive(&mut self, asks_version: bool) -> Ending<Option<OsString>> {
        match self.rest.next() {
            None if self.had_options && !asks_version => {
                Err(Stop::new(code::USAGE, "no archive is named"))
            }
            archive => Ok(archive),
        }
    }
}
