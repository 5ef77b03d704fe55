//! The archive that a subcommand reads, and the entries of it that the user chose.

use std::path::{Path, PathBuf};

use zipwright::{Archive, Cipher, ErrorKind, OpenOptions};

use crate::failure::Outcome;
use crate::options::SharedOptions;
use crate::{password, selection, terminal};

const PASSWORD_ATTEMPTS: usize = 3;

/// The arguments `ARCHIVE [PATTERN...]`.
#[derive(clap::Args)]
pub struct InputArgs {
    /// The archive to read
    archive: PathBuf,
    /// Only these entries: names, folders, or wildcards with *, ? and [a-z]
    #[arg(value_name = "PATTERN")]
    patterns: Vec<String>,
}

impl InputArgs {
    /// Opens the archive and gives the indices of the chosen entries, in its own order.
    pub fn open(&self, shared: &SharedOptions) -> Outcome<(Input, Vec<usize>)> {
        let input = Input::open(&self.archive, shared)?;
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
    /// Opens an archive as the shared options say, and tells of its oddities.
    pub fn open(path: &Path, shared: &SharedOptions) -> Outcome<Self> {
        let password = shared.password.given()?;
        let has_password = password.is_some();
        let mut options = OpenOptions::new();
        if let Some(password) = password {
            options = options.password(password);
        }
        let archive = options.open(path)?;
        archive.warnings().iter().for_each(terminal::warning);
        Ok(Self { archive, has_password })
    }

    /// The archive, ready to decode the `chosen` entries. If they need a password and none was
    /// given, it is asked for where there is a terminal.
    pub fn unlock(self, chosen: &[usize]) -> Outcome<Archive> {
        let Self { archive, has_password } = self;
        if has_password || !password::can_ask() {
            return Ok(archive);
        }
        let mut entries = chosen.iter().filter_map(|&index| archive.entry(index).ok());
        if let Some(locked) = entries.find(|entry| entry.cipher() != Cipher::None) {
            for _ in 0..PASSWORD_ATTEMPTS {
                let prompt = match locked.reader().err().map(|error| error.kind()) {
                    Some(ErrorKind::PasswordNeeded) => "Password: ",
                    Some(ErrorKind::WrongPassword) => "That is not the password. Try again: ",
                    _ => break,
                };
                archive.set_password(Some(password::ask(prompt)?));
            }
        }
        Ok(archive)
    }
}
