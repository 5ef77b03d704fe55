//! What the options of `zip` mean.

use std::ffi::{OsStr, OsString};
use std::fmt::Display;
use std::io::{self, IsTerminal};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use zipwright::{DosTime, LineEnds, Method, Password};

use super::code;
use super::syntax::{self, Token};
use crate::legacy::packing::Mode;
use crate::legacy::stop::{Ending, Stop};
use crate::legacy::{archives, list_file, prompt};
use crate::{password, size};

pub const HELP: &str = "\
Usage: zip [OPTIONS] ARCHIVE[.zip] [PATH...] [-x PATTERN...] [-i PATTERN...]

Adds files to an archive, or replaces them there. As the archive, - is standard output, and as a
path, standard input.

Instead of adding all:
  -u   add the new and the newer      -f   replace the older, and add none
  -d   delete matching entries        -FS  make the archive hold these files only
  -FF  rescue the entries of a damaged archive; needs --out

Which files:
  -r   go into folders                -@   read paths from standard input
  -x, -i PATTERN...  leave these out, or take only these; @FILE is a list of patterns
  -t, -tt DATE       only from, or before, yyyy-mm-dd or mmddyyyy
  -y   store links as links           -D   no entries for folders      -nw  no wildcards

How they are stored:
  -0 to -9  from storing to smallest  -Z METHOD  store, deflate, bzip2 or another of ours
  -n .A:.B  store these suffixes      -j   leave out the folders       -k   names as on DOS
  -l   end text lines with CR LF      -ll  with LF                     -X   no extra fields
  -e   encrypt, asking for a password -P PASSWORD  encrypt with this one

The archive:
  -z   read a comment from standard input            -T   test it
  -m   remove the files once it is verified          -g   as without
  -s SIZE  split it into volumes, such as 100m       -b DIR  build it in DIR
  -O, --out NEW  write NEW, and keep ARCHIVE         -q, -v  say less, or more

The variable ZIPOPT holds options that come first.
";

const SMALLEST_VOLUME: u64 = 64 * 1024;
const PACKED_SUFFIXES: &str = ".Z:.zip:.zoo:.arc:.lzh:.arj";

#[derive(Default)]
pub struct Options {
    /// The options given that take no value.
    flags: Vec<&'static str>,
    pub mode: Mode,
    /// `None` is standard output.
    pub archive: Option<PathBuf>,
    pub paths: Vec<OsString>,
    pub include: Vec<OsString>,
    pub exclude: Vec<OsString>,
    pub from: Option<DosTime>,
    pub before: Option<DosTime>,
    pub level: u8,
    pub method: Option<Method>,
    pub line_ends: LineEnds,
    pub suffixes: OsString,
    pub password: Option<Password>,
    pub volume_size: Option<u64>,
    pub scratch: Option<PathBuf>,
    pub output: Option<PathBuf>,
}

pub fn wrong(message: impl Display) -> Stop {
    Stop::new(code::USAGE, message)
}

impl Options {
    /// `None` asks for the help.
    pub fn parse(arguments: Vec<OsString>) -> Ending<Option<Self>> {
        let mut options = Self { level: 6, suffixes: PACKED_SUFFIXES.into(), ..Self::default() };
        for token in syntax::tokens(arguments)? {
            match token {
                Token::Operand(word) => options.paths.push(word),
                Token::Option(name, value) => options.take(name, value)?,
            }
        }
        let is_bare = options.paths.is_empty();
        if options.has("h") || (is_bare && (io::stdout().is_terminal() || options.flags == ["v"])) {
            return Ok(None);
        }
        // With no names at all, it is a filter.
        let name = if is_bare { "-".into() } else { options.paths.remove(0) };
        options.archive = (name != "-").then(|| archive_path(&name));
        if options.has("@") {
            let failure =
                |e| Stop::new(code::UNREADABLE, format_args!("cannot read the names: {e}"));
            let names = list_file::read(io::stdin()).map_err(failure)?;
            options.paths.splice(..0, names.into_iter().map(without_stray_spaces));
        } else if is_bare {
            options.paths.push(name);
        }
        options.check()?;
        if options.has("e") && options.password.is_none() {
            options.password = Some(prompt::new_password().map_err(wrong)?);
        }
        Ok(Some(options))
    }

    pub fn has(&self, flag: &str) -> bool {
        self.flags.contains(&flag)
    }

    fn take(&mut self, name: &'static str, value: OsString) -> Ending<()> {
        let text = value.to_string_lossy();
        match name {
            "u" => self.set_mode(Mode::Update)?,
            "f" => self.set_mode(Mode::Freshen)?,
            "d" => self.set_mode(Mode::Delete)?,
            "FS" => self.set_mode(Mode::Sync)?,
            "i" => self.include.extend(patterns(value)?),
            "x" => self.exclude.extend(patterns(value)?),
            "t" => self.from = Some(date(&text)?),
            "tt" => self.before = Some(date(&text)?),
            "l" => self.line_ends = LineEnds::CrLf,
            "ll" => self.line_ends = LineEnds::Lf,
            "n" => self.suffixes = value,
            "b" => self.scratch = Some(value.into()),
            "O" => self.output = Some(archive_path(&value)),
            "s" => self.volume_size = volume_size(&text)?,
            "Z" => self.method = Some(method(&text)?),
            "P" if value.is_empty() => return Err(wrong("the password is empty")),
            "P" => self.password = Some(password::from_bytes(value.as_bytes())),
            _ if let Ok(level) = name.parse() => self.level = level,
            _ => self.flags.push(name),
        }
        Ok(())
    }

    fn set_mode(&mut self, mode: Mode) -> Ending<()> {
        if ![Mode::Add, mode].contains(&self.mode) {
            return Err(wrong("-u, -f, -d and -FS exclude each other"));
        }
        self.mode = mode;
        Ok(())
    }

    fn has_more_than_fixing(&self) -> bool {
        [&self.paths, &self.include, &self.exclude].iter().any(|words| !words.is_empty())
            || self.flags.iter().any(|flag| !["FF", "q", "v"].contains(flag))
            || (self.mode, self.volume_size, self.from, self.before)
                != (Mode::Add, None, None, None)
    }

    fn check(&self) -> Ending<()> {
        let needs_file = self.mode != Mode::Add
            || self.volume_size.is_some()
            || self.output.is_some()
            || ["g", "m", "T", "FF"].iter().any(|flag| self.has(flag));
        let reads_input = self.paths.iter().any(|path| path == "-");
        let fault = match self.archive {
            None if needs_file => {
                "-u, -f, -d, -g, -m, -s, -T, -O, -FS and -FF need the archive to be a file"
            }
            None if io::stdout().is_terminal() => "an archive is not written to a terminal",
            _ if reads_input && self.has("@") => "standard input cannot hold both names and data",
            _ if self.has("FF") && self.output.is_none() => "-FF needs --out and a new name",
            _ if self.has("FF") && self.has_more_than_fixing() => "-FF takes only --out, -P and -q",
            _ => return Ok(()),
        };
        Err(wrong(fault))
    }
}

/// A name with no dot gets `.zip`.
fn archive_path(name: &OsStr) -> PathBuf {
    let has_dot = Path::new(name).file_name().is_some_and(|last| last.as_bytes().contains(&b'.'));
    archives::with_suffix(name, if has_dot { "" } else { ".zip" })
}

fn patterns(value: OsString) -> Ending<Vec<OsString>> {
    let Some(list) = value.as_bytes().strip_prefix(b"@") else { return Ok(vec![value]) };
    let lines = list_file::open(OsStr::from_bytes(list).as_ref());
    let lines = lines.map_err(|why| Stop::new(code::UNREADABLE, why))?;
    Ok(lines.into_iter().map(without_stray_spaces).collect())
}

/// Spaces around a line of a list are part of the name only if a file has that name.
fn without_stray_spaces(line: OsString) -> OsString {
    let trimmed = OsStr::from_bytes(line.as_bytes().trim_ascii());
    if trimmed == line || Path::new(&line).symlink_metadata().is_ok() {
        line
    } else {
        trimmed.into()
    }
}

/// Zip takes the first letters of its own three methods.
fn method(text: &str) -> Ending<Method> {
    let starts = |method: &Method| method.name().is_some_and(|name| name.starts_with(text));
    let own = [Method::STORE, Method::DEFLATE, Method::BZIP2].into_iter().find(starts);
    own.filter(|_| !text.is_empty()).map_or_else(|| text.parse().map_err(wrong), Ok)
}

/// Midnight on a day given as `yyyy-mm-dd` or `mmddyyyy`.
fn date(text: &str) -> Ending<DosTime> {
    let parts = match Vec::from_iter(text.split('-'))[..] {
        [year, month, day] => [Some(year), Some(month), Some(day)],
        _ => [text.get(4..), text.get(..2), text.get(2..4)],
    };
    match parts.map(|part| part?.parse::<u16>().ok()) {
        [Some(..1980), Some(1..=12), Some(1..=31)] => Ok(DosTime::MIN),
        [Some(2108..), Some(1..=12), Some(1..=31)] => Ok(DosTime::MAX),
        [Some(year), Some(month @ 1..=12), Some(day @ 1..=31)] => {
            Ok(DosTime { date: (year - 1980) << 9 | month << 5 | day, time: 0 })
        }
        _ => Err(wrong(format_args!("\"{text}\" is no date; give yyyy-mm-dd or mmddyyyy"))),
    }
}

/// A bare number below 1024 counts megabytes. 0 and `-` ask for a single file.
fn volume_size(text: &str) -> Ending<Option<u64>> {
    let size = match text.parse::<u64>() {
        _ if text == "-" => 0,
        Ok(megabytes @ ..1024) => megabytes << 20,
        _ => size::parse(text).map_err(|why| wrong(format_args!("-s {text}: {why}")))?,
    };
    match size {
        1..SMALLEST_VOLUME => Err(wrong(format_args!("-s {text}: a volume has at least 64k"))),
        _ => Ok(Some(size).filter(|&size| size > 0)),
    }
}
