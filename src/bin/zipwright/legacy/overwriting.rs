//! Whether an extracted entry replaces a file that exists.

use std::fs;
use std::os::unix::fs::MetadataExt;

use zipwright::Entry;

use super::placing::Folder;
use super::{fields, prompt};
use crate::terminal;

pub enum Answer {
    /// Nothing is in the way.
    Create,
    /// Write it, over the file or under the other name that the user gave.
    Replace,
    Keep,
    /// Keep the file, as standard input has ended.
    Unanswered,
}

/// Decides for the entry that is to be called `name`, which the user may change.
///
/// `standing` says whether to replace every file or none. Until it does, the user is asked.
pub fn decide(
    folder: &Folder,
    entry: &Entry<'_>,
    name: &mut String,
    only_newer: bool,
    standing: &mut Option<bool>,
) -> Answer {
    let mut if_free = Answer::Create;
    while let Some(file) = folder.existing(name).filter(|_| !name.is_empty()) {
        if *standing == Some(false) || (only_newer && !is_newer(entry, &file)) {
            return Answer::Keep;
        } else if *standing == Some(true) {
            return Answer::Replace;
        }
        let path = folder.path_of(name);
        let question =
            format_args!("{path} exists. Replace it? y, n, A for all, N for none, r to rename: ");
        let Some(answer) = prompt::line(question) else { return give_up(standing) };
        match answer.chars().next() {
            Some('y' | 'Y') => return Answer::Replace,
            Some('n') => return Answer::Keep,
            Some(letter @ ('A' | 'N')) => *standing = Some(letter == 'A'),
            Some('r' | 'R') => {
                let mut names = std::iter::from_fn(|| prompt::line("New name: "));
                let Some(new) = names.find(|name| !name.is_empty()) else {
                    return give_up(standing);
                };
                (*name, if_free) = (new, Answer::Replace);
            }
            _ => terminal::warning(format_args!("\"{answer}\" is not one of the answers")),
        }
    }
    if_free
}

fn give_up(standing: &mut Option<bool>) -> Answer {
    terminal::warning("there is no answer, so every file that exists is kept; -o replaces them");
    *standing = Some(false);
    Answer::Unanswered
}

/// A link always counts as older, as it does for UnZip.
fn is_newer(entry: &Entry<'_>, file: &fs::Metadata) -> bool {
    // A DOS time holds even seconds only, and `zip` rounds up to one.
    let slack = if fields::has_unix_time(entry) { 0 } else { file.mtime() & 1 };
    file.is_symlink() || entry.modified().seconds > file.mtime() + slack
}
