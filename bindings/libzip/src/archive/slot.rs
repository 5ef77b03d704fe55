//! One index of an archive: its original entry, if it has one, with the changes laid over it.

use super::header::Header;
use super::{Extras, State};
use crate::coding;
use crate::error::{Fault, Outcome};
use crate::flags::Flags;
use crate::records::Attributes;
use crate::release;
use crate::source::{Origin, Source};
use crate::text::Text;
use libc::time_t;
use std::cell::OnceCell;
use std::rc::Rc;
use zipwright::{Entry, Password};

/// The host and the external attributes of a new entry: a Unix file that anyone may write.
pub const DEFAULT_ATTRIBUTES: (u8, u32) = (Attributes::UNIX, 0o100666 << 16);

/// Two null pointers until the entry is asked about, so opening allocates nothing for each entry.
#[derive(Default)]
pub struct Slot {
    header: OnceCell<Box<Header>>,
    pub change: Option<Box<Change>>,
}

/// `None` means as in the original.
#[derive(Default)]
pub struct Change {
    pub is_deleted: bool,
    pub source: Option<Rc<Source>>,
    pub name: Option<Text>,
    pub comment: Option<Text>,
    pub modified: Option<time_t>,
    pub attributes: Option<(u8, u32)>,
    pub compression: Option<Compression>,
    pub encryption: Option<Encryption>,
    pub extras: Option<Extras>,
}

#[derive(Clone, Copy)]
pub struct Compression {
    pub method: i32,
    pub level: u32,
}

impl Compression {
    pub const DEFAULT: Self = Self { method: coding::DEFAULT_METHOD, level: 0 };
}

pub struct Encryption {
    pub cipher: u16,
    /// `None` for the archive's default.
    pub password: Option<Password>,
}

impl Change {
    /// After 1.7, the extra fields go with the old data, which most of them describe.
    pub fn set_source(&mut self, source: &Rc<Source>) {
        (self.source, self.is_deleted) = (Some(source.clone()), false);
        if !release::is_1_7() {
            self.extras = Some(Extras::default());
        }
    }

    /// Whether the original bytes can be copied as they are.
    pub fn keeps_data(&self) -> bool {
        self.source.is_none() && self.compression.is_none() && self.encryption.is_none()
    }

    fn keeps_headers(&self) -> bool {
        let keeps_texts = self.name.is_none() && self.comment.is_none() && self.extras.is_none();
        keeps_texts && self.modified.is_none() && self.attributes.is_none()
    }
}

impl Slot {
    pub fn is_changed(&self) -> bool {
        let is_void =
            |change: &Change| !change.is_deleted && change.keeps_data() && change.keeps_headers();
        !self.change.as_deref().is_none_or(is_void)
    }

    pub fn change(&mut self) -> &mut Change {
        self.change.get_or_insert_default()
    }
}

#[derive(Clone, Copy)]
pub struct Original<'a> {
    pub origin: &'a Rc<Origin>,
    pub entry: Entry<'a>,
    header: &'a OnceCell<Box<Header>>,
}

impl<'a> Original<'a> {
    fn header(&self) -> &'a Header {
        self.header.get_or_init(|| Box::new(Header::new(&self.entry)))
    }

    pub fn name(&self) -> &'a Text {
        &self.header().name
    }

    pub fn comment(&self) -> &'a Text {
        self.header().comment(&self.entry)
    }

    pub fn attributes(&self) -> (u8, u32) {
        (self.entry.host(), self.entry.external_attributes())
    }
}

/// An entry that exists, before or after its changes.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub original: Option<Original<'a>>,
    pub change: Option<&'a Change>,
    pub name: &'a Text,
}

impl<'a> View<'a> {
    pub fn changed<T>(&self, part: impl FnOnce(&'a Change) -> Option<T>) -> Option<T> {
        self.change.and_then(part)
    }

    pub fn source(&self) -> Option<&'a Rc<Source>> {
        self.changed(|change| change.source.as_ref())
    }

    pub fn comment(&self) -> Option<&'a Text> {
        self.changed(|change| change.comment.as_ref()).or_else(|| Some(self.original?.comment()))
    }

    pub fn attributes(&self) -> (u8, u32) {
        let original = || self.original.map_or(DEFAULT_ATTRIBUTES, |old| old.attributes());
        self.changed(|change| change.attributes).unwrap_or_else(original)
    }

    /// `None` for a new entry that was given none.
    pub fn extras(&self, flags: Flags) -> Outcome<Option<&'a Extras>> {
        match (self.changed(|change| change.extras.as_ref()), self.original) {
            (None, Some(old)) => old.header().extras(old.origin, &old.entry, flags).map(Some),
            (changed, _) => Ok(changed),
        }
    }
}

impl State {
    pub(super) fn original(&self, index: usize) -> Option<Original<'_>> {
        let origin = self.origin.as_ref().filter(|origin| index < origin.archive.len())?;
        let entry = origin.archive.entry(index).ok()?;
        Some(Original { origin, entry, header: &self.slots[index].header })
    }

    /// An added entry that was deleted or taken back keeps its index, and nothing is there.
    pub fn view(&self, index: u64, flags: Flags) -> Outcome<View<'_>> {
        let index = self.checked(index)?;
        let original = self.original(index);
        let change = self.slots[index].change.as_deref().filter(|_| !flags.has(Flags::UNCHANGED));
        let name = change.and_then(|change| change.name.as_ref());
        let name = name.or_else(|| Some(original?.name())).ok_or(Fault::INVAL)?;
        Fault::DELETED.when(change.is_some_and(|change| change.is_deleted))?;
        Ok(View { original, change, name })
    }
}
