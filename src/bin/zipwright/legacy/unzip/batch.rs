//! Going through the archives that one name or wildcard stands for.

use std::ffi::OsStr;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use zipwright::{Archive, Depth, Error, ErrorKind, Password, WarningKind};

use super::code;
use crate::legacy::stop::{Ending, Stop};
use crate::legacy::wildcard::{self, Wildcard};
use crate::legacy::{archives, shown};
use crate::terminal;

pub struct Batch<'a> {
    pub password: Option<&'a Password>,
    /// Whether each archive gets a line with its name.
    pub names_archives: bool,
    /// Whether a blank line stands between two archives.
    pub separates: bool,
    /// Whether several archives are counted at the end.
    pub tallies: bool,
    pub tallies_on_output: bool,
}

impl Batch<'_> {
    /// Opens each archive and gives it to `handle`. The result is the highest exit code.
    pub fn run(&self, name: &OsStr, mut handle: impl FnMut(&Path, &Archive) -> Ending) -> Ending {
        let spellings = ["", ".zip", ".ZIP"].map(|suffix| archives::with_suffix(name, suffix));
        let mut codes = Vec::new();
        for paths in spellings.into_iter().map(files_for).filter(|paths| !paths.is_empty()) {
            codes.clear();
            for path in paths {
                if self.separates && !codes.is_empty() {
                    writeln!(io::stdout())?;
                }
                codes.push(self.run_one(&path, &mut handle)?);
            }
            // A file that is no archive does not hide the archive that has its name and a suffix.
            if codes != [code::NO_ARCHIVE] {
                break;
            }
        }
        if codes.len() > 1 && self.tallies {
            self.tally(&codes)?;
        }
        let name = name.display();
        let missing = format!("cannot find {name}, {name}.zip or {name}.ZIP");
        codes.into_iter().max().ok_or(Stop::new(code::NO_ARCHIVE, missing))
    }

    fn run_one(&self, path: &Path, handle: impl FnOnce(&Path, &Archive) -> Ending) -> Ending {
        if self.names_archives {
            writeln!(io::stdout(), "Archive:  {}", shown::name(&path.to_string_lossy()))?;
        }
        let opened = archives::open(path, self.password)
            .and_then(|archive| Ok((archive.survey(Depth::Known)?, archive)));
        let (warnings, archive) = match opened {
            Ok(opened) => opened,
            Err(error) => {
                terminal::error(format_args!("{}: {error}", path.display()));
                return Ok(code_for_opening(&error));
            }
        };
        // UnZip is silent about the other oddities, and a job's mail should not fill with them.
        let shifted = warnings.iter().find(|warning| warning.kind == WarningKind::ShiftedOffsets);
        shifted.inspect(|warning| terminal::warning(format_args!("{}: {warning}", path.display())));
        Ok(handle(path, &archive)?.max(if shifted.is_some() { code::WARNING } else { 0 }))
    }

    fn tally(&self, codes: &[u8]) -> io::Result<()> {
        let class = |&code: &u8| match code {
            0 | code::WARNING => usize::from(code),
            code::NO_ARCHIVE => 3,
            _ => 2,
        };
        let phrases = [
            ("archive was", "archives were", "successfully processed"),
            ("archive", "archives", "had warnings but no fatal errors"),
            ("archive", "archives", "had fatal errors"),
            ("file", "files", "had no zipfile directory"),
        ];
        let mut text = String::from("\n");
        for (index, (one, many, what)) in phrases.into_iter().enumerate() {
            match codes.iter().filter(|code| class(code) == index).count() {
                0 => {}
                1 => text += &format!("1 {one} {what}.\n"),
                count => text += &format!("{count} {many} {what}.\n"),
            }
        }
        match self.tallies_on_output {
            true => io::stdout().write_all(text.as_bytes()),
            false => io::stderr().write_all(text.as_bytes()),
        }
    }
}

/// The file of this name, or else those that match it as a wildcard.
fn files_for(path: PathBuf) -> Vec<PathBuf> {
    if path.exists() && !path.is_dir() {
        return vec![path];
    }
    let pattern = path.file_name().unwrap_or_default().as_encoded_bytes();
    let Some(folder) = path.parent().filter(|_| wildcard::is_wild(pattern)) else {
        return Vec::new();
    };
    let wildcard = Wildcard::new(pattern, false);
    let mut paths = archives::children(folder, |name| {
        let name = name.as_encoded_bytes();
        (pattern.starts_with(b".") || !name.starts_with(b".")) && wildcard.matches(name)
    });
    paths.retain(|path| !path.is_dir());
    paths
}

fn code_for_opening(error: &Error) -> u8 {
    match error.kind() {
        ErrorKind::NotZip | ErrorKind::Truncated | ErrorKind::Io => code::NO_ARCHIVE,
        ErrorKind::Overlap | ErrorKind::LimitExceeded => code::BOMB,
        ErrorKind::OutOfMemory => code::NO_MEMORY,
        ErrorKind::PasswordNeeded => code::NO_TERMINAL,
        ErrorKind::WrongPassword => code::WRONG_PASSWORD,
        _ => code::BAD_ARCHIVE,
    }
}
