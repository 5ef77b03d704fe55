//! NUL-terminated names and comments that last as long as their archive.

use crate::Entry;
use std::ffi::c_char;
use std::sync::OnceLock;

/// Entries are decoded this many at a time, so that opening costs nothing for each entry and
/// iterating costs few allocations.
const PAGE: usize = 128;

pub(super) struct EntryTexts(Box<[OnceLock<Page>]>);

#[derive(Default)]
struct Page {
    text: String,
    /// Where each entry's name and comment start in `text`.
    starts: Vec<[u32; 2]>,
}

impl EntryTexts {
    pub(super) fn new(entries: usize) -> Self {
        Self((0..entries.div_ceil(PAGE)).map(|_| OnceLock::new()).collect())
    }

    /// The entry's name and its comment.
    pub(super) fn of(&self, entry: &Entry<'_>) -> [*const c_char; 2] {
        let number = entry.index() / PAGE;
        let page = self.0[number].get_or_init(|| {
            let indexes = number * PAGE..(number + 1) * PAGE;
            Page::decode(indexes.map_while(|index| entry.archive.entry(index).ok()))
        });
        page.starts[entry.index() % PAGE].map(|start| page.text[start as usize..].as_ptr().cast())
    }
}

impl Page {
    fn decode<'a>(entries: impl Iterator<Item = Entry<'a>>) -> Self {
        let mut page = Self::default();
        for entry in entries {
            let starts = [entry.name(), entry.comment()].map(|text| page.push(&text));
            page.starts.push(starts);
        }
        page.text.shrink_to_fit();
        page
    }

    /// A NUL would make `a.txt\0.exe` look like `a.txt`, so it becomes U+FFFD.
    fn push(&mut self, text: &str) -> u32 {
        let start = self.text.len() as u32;
        match text.contains('\0') {
            true => self.text.push_str(&text.replace('\0', "\u{fffd}")),
            false => self.text.push_str(text),
        }
        self.text.push('\0');
        start
    }
}
