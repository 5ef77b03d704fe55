//! `unzip -t`, `-p` and `-c`, and the account of entries that extracting shares with them.

use std::io::{self, Write};
use std::path::Path;

use zipwright::{Entry, EntryKind, EntryReader, Error, ErrorKind, LineEnds, Method};

use super::arguments::Options;
use super::members::{Chosen, Member};
use super::{code, fields};
use crate::legacy::contents::{self, Copier};
use crate::legacy::shown;
use crate::legacy::stop::{self, Ending, Stop};
use crate::terminal;

/// What has become of an archive's entries.
#[derive(Default)]
pub struct Account {
    code: u8,
    unsupported: usize,
    wrong_password: usize,
}

impl Account {
    pub fn raise(&mut self, code: u8) {
        self.code = self.code.max(code);
    }

    /// Tells of an entry's failure and counts it. Some failures end the command.
    pub fn fail(&mut self, error: &Error) -> Ending<()> {
        self.count(error)?;
        terminal::error(error);
        Ok(())
    }

    fn count(&mut self, error: &Error) -> Ending<()> {
        use ErrorKind::*;
        match error.kind() {
            Cancelled => return Err(Stop::new(code::INTERRUPTED, error)),
            Overlap | LimitExceeded => return Err(Stop::new(code::BOMB, error)),
            _ if stop::is_disk_full(error) => return Err(Stop::new(code::DISK, error)),
            UnsupportedMethod | UnsupportedCipher | IdentityNeeded => self.unsupported += 1,
            WrongPassword => self.wrong_password += 1,
            PasswordNeeded => self.raise(code::NO_TERMINAL),
            OutOfMemory => self.raise(code::NO_MEMORY),
            Io | Exists => self.raise(code::DISK),
            _ => self.raise(code::BAD_DATA),
        }
        Ok(())
    }

    /// Counts the patterns that chose nothing.
    pub fn check_patterns(&mut self, chosen: &Chosen<'_>) {
        if chosen.report_idle_patterns() && self.code <= code::WARNING {
            self.code = code::NO_MATCH;
        }
    }

    pub fn exit_code(&self, chosen: &Chosen<'_>) -> u8 {
        let supported = chosen.members.len() - self.unsupported;
        match self.code {
            code @ 2.. => code,
            _ if chosen.members.is_empty() => code::NO_MATCH,
            _ if supported > 0 && supported == self.wrong_password => code::WRONG_PASSWORD,
            _ if self.unsupported > 0 => code::UNSUPPORTED,
            _ if self.wrong_password > 0 => code::WARNING,
            code => code,
        }
    }
}

pub fn verb(entry: &Entry<'_>) -> &'static str {
    match entry.method() {
        Method::SHRINK => "unshrinking",
        Method(2..=5) => "unreducing",
        Method::IMPLODE | Method::DCL => "exploding",
        Method::DEFLATE | Method::DEFLATE64 => "inflating",
        Method::BZIP2 => "bunzipping",
        _ => "extracting",
    }
}

/// The start of an entry's progress line, such as `  inflating: a.txt   [text]  `.
pub fn progress(entry: &Entry<'_>, path: &str, options: &Options) -> String {
    let label = match options.convert {
        1 if entry.size() == 0 && entry.method() == Method::STORE => "[empty] ",
        1 if fields::is_text(entry) => "[text]  ",
        1 => "[binary]",
        _ => "",
    };
    format!("{:>11}: {}  {label}", verb(entry), shown::column(path))
}

/// A directory has nothing to read, whatever size and method its writer gave it.
fn open(entry: &Entry<'_>) -> zipwright::Result<Option<EntryReader>> {
    (entry.kind() != EntryKind::Directory).then(|| entry.reader()).transpose()
}

pub fn pipe(chosen: &Chosen<'_>, options: &Options) -> Ending {
    let (mut account, mut copier) = (Account::default(), Copier::new());
    let mut out = contents::raw_output()?;
    for Member { entry, name, .. } in &chosen.members {
        let reader = match open(entry) {
            Ok(reader) => reader,
            Err(error) => {
                account.fail(&error)?;
                continue;
            }
        };
        if options.quiet == 0 {
            writeln!(out, "{}", progress(entry, name, options))?;
        }
        if let Some(reader) = reader
            && let Err(error) = copier.copy(reader, options.line_ends(entry), &mut out)?
        {
            account.fail(&error)?;
        } else if options.quiet == 0 {
            writeln!(out)?;
        }
    }
    account.check_patterns(chosen);
    Ok(account.exit_code(chosen))
}

pub fn test(path: &Path, chosen: &Chosen<'_>, options: &Options) -> Ending {
    let (mut account, mut copier) = (Account::default(), Copier::new());
    let mut out = io::stdout();
    for Member { entry, name, .. } in &chosen.members {
        let result = open(entry).and_then(|reader| reader.map_or(Ok(()), |r| copier.check(r)));
        let name = shown::column(name);
        match result {
            Ok(()) if options.quiet == 0 => writeln!(out, "    testing: {name}   OK")?,
            Ok(()) => {}
            Err(error) => {
                account.count(&error)?;
                report_failure(entry, &name, &error, options.quiet > 0)?;
            }
        }
    }
    account.check_patterns(chosen);
    if options.quiet < 2 {
        conclude(&account, &shown::name(&path.to_string_lossy()), chosen, options)?;
    }
    Ok(account.exit_code(chosen))
}

fn report_failure(entry: &Entry<'_>, name: &str, error: &Error, quiet: bool) -> io::Result<()> {
    let mut out = io::stdout();
    let start = if quiet { format!("{name} ") } else { format!("    testing: {name}  ") };
    let cause = shown::name(error.cause());
    match error.kind() {
        ErrorKind::PasswordNeeded => writeln!(out, "   skipping: {name}  unable to get password"),
        ErrorKind::WrongPassword if quiet => Ok(()),
        ErrorKind::WrongPassword => writeln!(out, "   skipping: {name}  incorrect password"),
        ErrorKind::UnsupportedMethod | ErrorKind::UnsupportedCipher | ErrorKind::IdentityNeeded => {
            if quiet {
                Ok(())
            } else {
                writeln!(out, "   skipping: {name}  {cause}")
            }
        }
        ErrorKind::BadCrc if let Some(found) = actual_crc(entry) => {
            writeln!(out, "{start} bad CRC {found:08x}  (should be {:08x})", entry.crc32())
        }
        _ => writeln!(out, "{start}\n  error:  {cause}"),
    }
}

/// Reads a bad entry again, so that the good ones are not summed twice.
fn actual_crc(entry: &Entry<'_>) -> Option<u32> {
    struct Summing(crc32fast::Hasher);

    impl Write for Summing {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.0.update(bytes);
            Ok(bytes.len())
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    let mut sum = Summing(crc32fast::Hasher::new());
    Copier::new().copy(entry.reader().ok()?, LineEnds::Keep, &mut sum).ok()?.err()?;
    Some(sum.0.finalize())
}

fn conclude(
    account: &Account,
    path: &str,
    chosen: &Chosen<'_>,
    options: &Options,
) -> io::Result<()> {
    let mut out = io::stdout();
    let skipped = account.unsupported + account.wrong_password;
    match chosen.members.len() - skipped {
        _ if account.code != 0 => writeln!(out, "At least one error was detected in {path}."),
        0 => writeln!(out, "Caution:  zero files tested in {path}."),
        _ if skipped == 0 && !options.choice.has_patterns() => {
            writeln!(out, "No errors detected in compressed data of {path}.")
        }
        count => {
            writeln!(out, "No errors detected in {path} for the {} tested.", shown::files(count))
        }
    }?;
    let reasons = [
        (account.unsupported, "unsupported compression or encoding"),
        (account.wrong_password, "incorrect password"),
    ];
    for (count, reason) in reasons.into_iter().filter(|&(count, _)| count > 0) {
        writeln!(out, "{} skipped because of {reason}.", shown::files(count))?;
    }
    Ok(())
}
