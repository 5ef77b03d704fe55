//! Passwords from the command line, from a file, or from the person at the terminal.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use zeroize::Zeroizing;
use zipwright::{Error, ErrorKind, Password};

use crate::failure::{Exit, Failure, Outcome};
use crate::{terminal, text_file};

/// A longer file was named by mistake.
const LONGEST_FILE: usize = 65_536;

pub const PROMPTS: [&str; 3] =
    ["Password: ", "Wrong password. Try again: ", "Wrong password. Last try: "];

#[derive(clap::Args)]
pub struct PasswordOptions {
    /// The password; other users of the machine can see it here
    #[arg(long, global = true, value_name = "TEXT", allow_hyphen_values = true)]
    password: Option<OsString>,
    /// Take the password from the first line of a file
    #[arg(long, global = true, value_name = "FILE")]
    password_file: Option<PathBuf>,
}

impl PasswordOptions {
    /// The password that the options give. Ask only once, since the file may be a pipe.
    pub fn given(&self) -> Outcome<Option<Password>> {
        match (&self.password, &self.password_file) {
            (None, None) => Ok(None),
            (Some(text), None) => Ok(Some(from_bytes(text.as_encoded_bytes()))),
            (None, Some(path)) => from_file(path).map(Some),
            // clap misses a conflict between options on either side of the subcommand.
            _ => Err(Failure::new(Exit::Usage, "give --password or --password-file, not both")),
        }
    }
}

/// Whether a person is there to answer [`ask`].
pub fn can_ask() -> bool {
    io::stdin().is_terminal() && io::stderr().is_terminal()
}

/// Reads a password from the terminal, without showing it.
pub fn ask(prompt: &str) -> Outcome<Password> {
    let typed = rpassword::prompt_password(prompt)
        .map_err(|error| Failure::new(Exit::Password, format!("no password was typed: {error}")))?;
    Ok(Password::text(&Zeroizing::new(typed)))
}

/// Calls `open` with no password and, if it needs one and a person is there, with theirs.
pub fn ask_if_needed<T>(open: impl Fn(Option<Password>) -> zipwright::Result<T>) -> Outcome<T> {
    let mut opened = open(None);
    let mut reason_to_ask = ErrorKind::PasswordNeeded;
    for prompt in PROMPTS {
        if !(opened.as_ref().is_err_and(|error| error.kind() == reason_to_ask) && can_ask()) {
            break;
        }
        (opened, reason_to_ask) = (open(Some(ask(prompt)?)), ErrorKind::WrongPassword);
    }
    Ok(opened?)
}

/// A password as typed, which need not be UTF-8.
pub fn from_bytes(bytes: &[u8]) -> Password {
    str::from_utf8(bytes).map_or_else(|_| Password::bytes(bytes), Password::text)
}

fn from_file(path: &Path) -> Outcome<Password> {
    let mut bytes = Zeroizing::new(Vec::with_capacity(LONGEST_FILE + 1));
    File::open(path)
        .and_then(|file| file.take(LONGEST_FILE as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| Error::io(format_args!("cannot read {}", path.display()), error))?;
    let unusable = |why| Failure::new(Exit::Password, format_args!("{} {why}", path.display()));
    if bytes.len() > LONGEST_FILE {
        return Err(unusable("is too long to be a password file"));
    }
    let text = text_file::decode(&bytes);
    let line = text_file::lines(&text).next().ok_or_else(|| unusable("holds no password"))?;
    if line.trim_ascii() != line {
        let path = path.display();
        terminal::warning(format_args!("the spaces around the password in {path} are part of it"));
    }
    Ok(from_bytes(line))
}
