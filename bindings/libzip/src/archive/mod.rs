//! `zip_t`: an archive as it was opened, and the changes that wait for `zip_close`.

mod commit;
mod consistency;
mod editing;
mod extras;
mod header;
mod names;
mod opening;
mod progress;
mod reading;
mod rewrite;
mod slot;
mod supplied;

pub use extras::{ANY, Extras};
pub use names::needs_scan;
pub use progress::{Hook, Observers, ProgressFunction};
pub use reading::Request;

use crate::boundary::Handle;
use crate::error::{ErrorRecord, Fault, Outcome};
use crate::flags::{self, Flags};
use crate::release;
use crate::source::{Origin, Source};
use crate::text::{Charset, Text};
use names::Names;
use slot::Slot;
use std::cell::{Ref, RefCell, RefMut};
use std::rc::Rc;
use zipwright::Password;

pub struct Zip {
    error: ErrorRecord,
    state: RefCell<State>,
    pub observers: RefCell<Observers>,
}

pub struct State {
    /// `None` for an archive that is new or truncated.
    origin: Option<Rc<Origin>>,
    open_flags: i32,
    /// The original entries, and then the added ones.
    slots: Vec<Slot>,
    names: Names,
    original_comment: Text,
    comment: Option<Text>,
    /// The `ZIP_AFL_*` flags.
    flags: u32,
    pub default_password: Option<Password>,
    /// Last, because the caller's entry sources may depend on it while they are freed.
    source: Rc<Source>,
}

impl Handle for Zip {
    fn error(&self) -> &ErrorRecord {
        &self.error
    }
}

impl Zip {
    pub fn state(&self) -> Outcome<Ref<'_, State>> {
        Ok(self.state.try_borrow()?)
    }

    pub fn state_mut(&self) -> Outcome<RefMut<'_, State>> {
        Ok(self.state.try_borrow_mut()?)
    }
}

impl State {
    fn original_count(&self) -> usize {
        self.origin.as_ref().map_or(0, |origin| origin.archive.len())
    }

    /// Deleted entries count.
    pub fn count(&self, flags: Flags) -> usize {
        if flags.has(Flags::UNCHANGED) { self.original_count() } else { self.slots.len() }
    }

    fn checked(&self, index: u64) -> Outcome<usize> {
        usize::try_from(index).ok().filter(|&index| index < self.slots.len()).ok_or(Fault::INVAL)
    }

    pub fn check_writable(&self) -> Outcome {
        Fault::RDONLY.when(self.flags & flags::archive::RDONLY != 0)
    }

    fn is_changed(&self) -> bool {
        self.comment.is_some() || self.slots.iter().any(Slot::is_changed)
    }

    pub fn archive_flags(&self, flags: Flags) -> u32 {
        match flags.has(Flags::UNCHANGED) {
            true if self.open_flags & flags::open::RDONLY != 0 => flags::archive::RDONLY,
            true => 0,
            false => self.flags,
        }
    }

    pub fn set_archive_flag(&mut self, flag: u32, value: bool) -> Outcome {
        let new = if value { self.flags | flag } else { self.flags & !flag };
        if new != self.flags {
            let is_opened_writable = self.open_flags & flags::open::RDONLY == 0;
            if !(flag == flags::archive::RDONLY && is_opened_writable && !release::is_1_7()) {
                self.check_writable()?;
            }
            // TorrentZip means the very bytes of zlib's Deflate, which ours does not give.
            Fault::OPNOTSUPP.when(new & flags::archive::WANT_TORRENTZIP != 0)?;
            Fault::CHANGED.when(new & flags::archive::RDONLY != 0 && self.is_changed())?;
            self.flags = new;
        }
        Ok(())
    }

    /// In libzip, a comment that was cleared still shows until the archive is closed.
    pub fn archive_comment(&self, flags: Flags) -> &Text {
        let shows = |new: &&Text| !flags.has(Flags::UNCHANGED) && !new.raw().is_empty();
        self.comment.as_ref().filter(shows).unwrap_or(&self.original_comment)
    }

    /// The format has no way to flag this comment, so libzip takes only ASCII and UTF-8.
    pub fn set_archive_comment(&mut self, comment: &[u8]) -> Outcome {
        let comment = Text::given(comment, Flags::NONE)?;
        Fault::INVAL.when(comment.charset == Charset::Cp437)?;
        self.comment = Some(comment).filter(|new| new.raw() != self.original_comment.raw());
        Ok(())
    }

    pub fn unchange_archive(&mut self) {
        self.comment = None;
        self.flags = self.archive_flags(Flags::UNCHANGED);
    }
}

impl Drop for State {
    fn drop(&mut self) {
        if let Some(origin) = &self.origin {
            origin.is_closed.set(true);
        }
        // The caller may have kept the source, and finds it closed.
        let _ = self.source.close_if_open();
    }
}
