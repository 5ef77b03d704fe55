//! Paths and wildcards as DOS reads them: with either slash, and in any case.

use std::path::{Path, PathBuf};

use crate::legacy::archives;
use crate::legacy::wildcard::Wildcard;

/// A folder and a wildcard, such as `SRC\*.C`.
pub struct FileSpec {
    /// As the user gave it, but with forward slashes.
    pub text: String,
    folder_len: usize,
    stem: DosField,
    extension: DosField,
    /// For long names, whose dots DOS never had to deal with.
    whole: Option<Wildcard>,
}

impl FileSpec {
    pub fn new(text: &str) -> Self {
        let mut text = text.replace('\\', "/");
        if text.ends_with('/') {
            text += "*.*";
        }
        let name = last_part(&text);
        let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
        Self {
            folder_len: text.len() - name.len(),
            stem: DosField::new(stem),
            extension: DosField::new(extension),
            whole: name.contains('.').then(|| wildcard(name)),
            text,
        }
    }

    /// The folder with its final slash, or nothing.
    pub fn folder(&self) -> &str {
        &self.text[..self.folder_len]
    }

    /// Whether a file's name matches. The part before the dot and the part after it match apart,
    /// so `*.*` takes every name, and `*` those with no extension.
    pub fn matches_name(&self, name: &str) -> bool {
        let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
        (self.stem.matches(stem) && self.extension.matches(extension))
            || self.whole.as_ref().is_some_and(|whole| whole.matches(name))
    }

    /// Whether a path matches. With no folder, a spec matches in every folder.
    pub fn matches_path(&self, path: &str) -> bool {
        let name = last_part(path);
        let tidy =
            |folder: &str| folder.trim_start_matches("./").trim_start_matches('/').to_owned();
        let folder = &path[..path.len() - name.len()];
        self.matches_name(name)
            && (self.folder_len == 0 || wildcard(&tidy(self.folder())).matches(tidy(folder)))
    }
}

/// A name's stem or its extension. DOS fills both with spaces, so a final `?` also matches nothing.
struct DosField(Vec<Wildcard>);

impl DosField {
    fn new(pattern: &str) -> Self {
        let shortest = pattern.trim_end_matches('?').len();
        Self((shortest..=pattern.len()).map(|len| wildcard(&pattern[..len])).collect())
    }

    fn matches(&self, field: &str) -> bool {
        self.0.iter().any(|wildcard| wildcard.matches(field))
    }
}

/// Brackets are plain characters to DOS.
fn wildcard(pattern: &str) -> Wildcard {
    Wildcard::new(pattern.replace('[', "\\["), true)
}

pub fn last_part(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or_default()
}

pub fn is_wild(text: &str) -> bool {
    text.contains(['*', '?'])
}

/// The path on this system. A part that does not exist as it is spelled may do so in another case.
pub fn resolve(path: &str) -> PathBuf {
    let mut resolved = PathBuf::new();
    for part in Path::new(&path.replace('\\', "/")) {
        let exact = resolved.join(part);
        let folded = part.to_string_lossy().to_lowercase();
        let others = || {
            archives::children(&resolved, |name| name.to_string_lossy().to_lowercase() == folded)
        };
        resolved =
            if exact.exists() { exact } else { others().into_iter().next().unwrap_or(exact) };
    }
    resolved
}

/// A name with no extension gets `.ZIP`, or `.zip` if it has small letters itself.
pub fn with_default_extension(name: &str) -> String {
    let name = name.replace('\\', "/");
    match last_part(&name) {
        last if last.contains('.') => name,
        last if last.contains(char::is_lowercase) => name + ".zip",
        _ => name + ".ZIP",
    }
}

/// Refuses a path that starts with a drive, unless a file really has that name.
pub fn check_drive(path: &str) -> Result<(), String> {
    match path.as_bytes() {
        [letter, b':', ..] if letter.is_ascii_alphabetic() && !Path::new(path).exists() => Err(
            format!("{path}: there are no drives here; give a folder in place of {}", &path[..2]),
        ),
        _ => Ok(()),
    }
}
