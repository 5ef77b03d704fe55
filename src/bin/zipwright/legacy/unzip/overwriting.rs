//! Whether `unzip` replaces a file that exists.

use std::fs;
use std::os::unix::fs::MetadataExt;

use zipwright::Entry;

use super::fields;
use crate::legacy::prompt;
use crate::terminal;

pub enum Answer {
    Replace,
    Keep,
    Rename(String),
    /// Standard input has ended.
    Unanswered,
}

/// Whether the entry is newer than the file. A link always counts as older, as it does for UnZip.
pub fn is_newer(entry: &Entry<'_>, file: &fs::Metadata) -> bool {
    // A DOS time holds even seconds only, and `zip` rounds up to one.
    let slack = if fields::has_unix_time(entry) { 0 } else { file.mtime() & 1 };
    file.is_symlink() || entry.modified().seconds > file.mtime() + slack
}

/// Asks about `path`, unless `standing` holds the answer. An answer for all files is kept there.
pub fn ask(path: &str, standing: &mut Option<bool>) -> Answer {
    loop {
        if let Some(replace) = *standing {
            return if replace { Answer::Replace } else { Answer::Keep };
        }
        let question =
            format!("{path} exists. Replace it? y, n, A for all, N for none, r to rename: ");
        let Some(answer) = prompt::line(question) else { break };
        match answer.chars().next() {
            Some('y' | 'Y') => return Answer::Replace,
            Some('n') => return Answer::Keep,
            Some(letter @ ('A' | 'N')) => *standing = Some(letter == 'A'),
            Some('r' | 'R') => {
                let mut names = std::iter::from_fn(|| prompt::line("New name: "));
                let Some(name) = names.find(|name| !name.is_empty()) else { break };
                return Answer::Rename(name);
            }
            _ => terminal::warning(format_args!("\"{answer}\" is not one of the answers")),
        }
    }
    terminal::warning("there is no answer, so every file that exists is kept; -o replaces them");
    *standing = Some(false);
    Answer::Unanswered
}
