//! The code page of an archive's unmarked names and comments.

use super::{Archive, Entry, OpenOptions};
use crate::Encoding;
use crate::format::text;
use std::sync::OnceLock;

/// The caller's choice, or else guesses that are made when text first needs them.
#[derive(Clone)]
pub(crate) struct CodePage {
    given: Option<Encoding>,
    from_names: OnceLock<Encoding>,
    from_comments: OnceLock<Encoding>,
}

impl CodePage {
    pub fn new(given: Option<Encoding>) -> Self {
        Self { given, from_names: OnceLock::new(), from_comments: OnceLock::new() }
    }
}

impl OpenOptions {
    /// The code page of names and comments that are not Unicode. With none, it is guessed.
    #[must_use]
    pub fn encoding(mut self, encoding: Encoding) -> Self {
        self.encoding = Some(encoding);
        self
    }
}

impl Archive {
    /// The encoding of the names and comments that the archive does not mark as Unicode.
    ///
    /// It is the one given to [`OpenOptions::encoding`], or else one guess for the whole archive.
    /// The guess is [`Encoding::UTF_8`] if no text needs a code page.
    pub fn encoding(&self) -> Encoding {
        let page = &self.0.code_page;
        let of_names = self.names_encoding();
        if of_names != Encoding::UTF_8 || page.given.is_some() {
            return of_names;
        }
        *page.from_comments.get_or_init(|| {
            let comments = self.entries().filter_map(|entry| text::unmarked_comment(&entry.header));
            Encoding::guess([self.raw_comment()].into_iter().chain(comments))
        })
    }

    /// Comments have no say in this: they are often an advertisement that someone else added.
    pub(super) fn names_encoding(&self) -> Encoding {
        let page = &self.0.code_page;
        let names = self.entries().filter_map(|entry| text::unmarked_name(&entry.header));
        page.given.unwrap_or_else(|| *page.from_names.get_or_init(|| Encoding::guess(names)))
    }
}

impl Entry<'_> {
    /// The encoding that [`name`](Self::name) was read in. It is [`Encoding::UTF_8`] for ASCII,
    /// and for a name from a Unicode extra field.
    pub fn name_encoding(&self) -> Encoding {
        text::name_encoding(&self.header, || self.archive.names_encoding())
    }
}
