//! The archive that a subcommand reads, and the entries of it that the user chose.

use std::path::{Path, PathBuf};

use zipwright::{Archive, Cipher, Depth, Entry, ErrorKind, OpenOptions, Report};

use crate::failure::Outcome;
use crate::options::SharedOptions;
use crate::piped::{self, Piped};
use crate::{password, selection, terminal};

/// The arguments `ARCHIVE [PATTERN...]`.
#[derive(clap::Args)]
pub struct InputArgs {
    /// The archive to read, or - for standard input
    archive: PathBuf,
    /// Only these entries: names, folders, or wildcards with *, ? and [a-z]
    #[arg(value_name = "PATTERN")]
    patterns: Vec<String>,
}

impl InputArgs {
    /// Runs a bulk call on the chosen entries, if the archive comes through a pipe.
    pub fn if_piped(
        &self,
        shared: &SharedOptions,
        call: impl FnOnce(&mut Piped) -> zipwright::Result<Report>,
    ) -> Outcome<Option<Report>> {
        let reader = piped::open(&self.archive, shared)?;
        reader.map(|reader| piped::run(reader, &self.patterns, call)).transpose()
    }

    /// Opens the archive and gives the indices of the chosen entries, in its own order. Of one
    /// that comes through a pipe, only the directory is left.
    pub fn open(&self, shared: &SharedOptions) -> Outcome<(Input, Vec<usize>)> {
        let input = match piped::open(&self.archive, shared)? {
            Some(mut reader) => {
                let archive = reader.finish()?;
                archive.warnings().iter().for_each(terminal::warning);
                Input { archive, has_password: true }
            }
            None => Input::open(&self.archive, shared, Depth::Directory)?,
        };
        let chosen = selection::choose(&input.archive, &self.patterns)?;
        Ok((input, chosen))
    }
}

/// An open archive.
pub struct Input {
    pub archive: Archive,
    has_password: bool,
}

impl Input {
    /// Opens an archive as the shared options say, and tells of the oddities that show at `depth`.
    pub fn open(path: &Path, shared: &SharedOptions, depth: Depth) -> Outcome<Self> {
        Self::open_with(path, shared, depth, |options| options)
    }

    /// As [`open`](Self::open), with further options.
    pub fn open_with(
        path: &Path,
        shared: &SharedOptions,
        depth: Depth,
        adjust: impl FnOnce(OpenOptions) -> OpenOptions,
    ) -> Outcome<Self> {
        let password = shared.password.given()?;
        let has_password = password.is_some();
        let options = adjust(shared.open_options(password)?);
        // An encrypted directory needs its password before anything can be listed.
        let archive = password::ask_if_needed(|typed| match typed {
            Some(typed) => options.clone().password(typed).open(path),
            None => options.open(path),
        })?;
        archive.survey(depth)?.iter().for_each(terminal::warning);
        Ok(Self { archive, has_password })
    }

    /// The archive, ready to decode the `chosen` entries. If they need a password and none was
    /// given, it is asked for where there is a terminal.
    pub fn unlock(self, chosen: &[usize]) -> Outcome<Archive> {
        let Self { archive, has_password } = self;
        if has_password || !password::can_ask() {
            return Ok(archive);
        }
        // PKZIP marks folders as encrypted too, and those open without a password.
        let locked = chosen.iter().filter_map(|&index| archive.entry(index).ok()).find(|entry| {
            entry.cipher() != Cipher::None && refusal(entry) == Some(ErrorKind::PasswordNeeded)
        });
        if let Some(locked) = locked {
            for prompt in password::PROMPTS {
                archive.set_password(Some(password::ask(prompt)?));
                if refusal(&locked) != Some(ErrorKind::WrongPassword) {
                    break;
                }
            }
        }
        Ok(archive)
    }
}

/// Why an entry cannot be opened, if it cannot.
fn refusal(entry: &Entry<'_>) -> Option<ErrorKind> {
    entry.reader().err().map(|error| error.kind())
}
