//! The command line that both programs share: options anywhere, and `@` before a list file.

use std::ffi::OsString;
use std::path::Path;

use zipwright::{Archive, Encoding};

use super::dos_path::{self, FileSpec};
use crate::legacy::list_file;
use crate::legacy::stop::{Ending, Stop};
use crate::terminal;

pub struct CommandLine {
    pub switches: Vec<Switches>,
    pub operands: Vec<String>,
}

impl CommandLine {
    pub fn new(arguments: Vec<OsString>) -> Self {
        let (mut switches, mut operands) = (Vec::new(), Vec::new());
        for word in arguments.into_iter().map(text_of) {
            match word.strip_prefix('-').or(word.strip_prefix('/').filter(|_| is_switch(&word))) {
                Some("-help" | "-version") => switches.push(Switches("h".into())),
                Some(letters) => switches.push(Switches(letters.into())),
                None => operands.push(word),
            }
        }
        Self { switches, operands }
    }
}

/// Here a slash also starts a path. A path has another slash or a dot, or exists.
fn is_switch(word: &str) -> bool {
    !word[1..].contains(['/', '.']) && !Path::new(word).exists()
}

/// What is not UTF-8 was saved on DOS.
fn text_of(word: OsString) -> String {
    word.into_string().unwrap_or_else(|word| {
        let text = Encoding::CP437.decode(word.as_encoded_bytes()).into_owned();
        // A password is not for the screen.
        if !text.starts_with(['-', '/']) {
            terminal::warning(format_args!(
                "\"{text}\" is not Unicode, and was read as code page 437"
            ));
        }
        text
    })
}

/// What is left of a word of options, whose case does not matter.
pub struct Switches(String);

impl Switches {
    pub fn next(&mut self) -> Option<char> {
        (!self.0.is_empty()).then(|| self.0.remove(0).to_ascii_lowercase())
    }

    /// The next letter, if it is one of these.
    pub fn next_of(&mut self, letters: &str) -> Option<char> {
        self.0
            .starts_with(|c: char| letters.contains(c.to_ascii_lowercase()))
            .then(|| self.next())?
    }

    /// Whether nothing is left but these letters.
    pub fn has_only(&self, letters: &str) -> bool {
        self.0.chars().all(|c| letters.contains(c.to_ascii_lowercase()))
    }

    /// The rest of the word, as the value of the last option.
    pub fn value(&mut self) -> String {
        std::mem::take(&mut self.0)
    }
}

/// The errorlevels for what can be wrong with a file's specification.
pub struct SpecCodes {
    pub bad_name: u8,
    pub missing_list: u8,
}

impl SpecCodes {
    pub fn check(&self, path: &str) -> Ending<()> {
        dos_path::check_drive(path).map_err(|why| Stop::new(self.bad_name, why))
    }

    /// The specifications in `words`, and in the list files that they name.
    pub fn specs(&self, words: &[String]) -> Ending<Vec<FileSpec>> {
        let mut texts = Vec::new();
        for word in words {
            let Some(list) = word.strip_prefix('@') else {
                texts.push(word.clone());
                continue;
            };
            self.check(list)?;
            let lines = list_file::open(&dos_path::resolve(list));
            let lines = lines.map_err(|why| Stop::new(self.missing_list, why))?;
            // No DOS name starts or ends with a space, or has quotes.
            texts.extend(
                lines.into_iter().map(|line| text_of(line).trim().trim_matches('"').to_owned()),
            );
        }
        texts.iter().map(|text| self.check(text).map(|()| FileSpec::new(text))).collect()
    }
}

/// The files or entries that a command is about.
pub struct Selection {
    pub include: Vec<FileSpec>,
    exclude: Vec<FileSpec>,
}

impl Selection {
    /// With no word to `include`, that is `*.*`. An empty list file still means nothing.
    pub fn new(include: &[String], exclude: &[String], codes: &SpecCodes) -> Ending<Self> {
        let include =
            if include.is_empty() { vec![FileSpec::new("*.*")] } else { codes.specs(include)? };
        Ok(Self { include, exclude: codes.specs(exclude)? })
    }

    /// Tells of each specification that matches no entry of `archive`.
    pub fn report_idle(&self, archive: &Archive) {
        let names = Vec::from_iter(archive.entries().map(|entry| entry.name()));
        for spec in
            self.include.iter().filter(|spec| !names.iter().any(|name| spec.matches_path(name)))
        {
            terminal::warning(format_args!("no entry matches {}", spec.text));
        }
    }

    pub fn excludes(&self, path: &str) -> bool {
        self.exclude.iter().any(|spec| spec.matches_path(path))
    }

    pub fn takes(&self, path: &str) -> bool {
        self.include.iter().any(|spec| spec.matches_path(path)) && !self.excludes(path)
    }
}
