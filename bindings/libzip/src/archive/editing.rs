//! Recording changes, and taking them back. The checks come in libzip's order, as that decides
//! which of several errors a program sees.

use super::State;
use super::extras::{self, Extras};
use super::slot::{Change, Compression, DEFAULT_ATTRIBUTES, Encryption, Slot};
use crate::error::{Fault, Outcome};
use crate::flags::{self, Flags};
use crate::records::Attributes;
use crate::source::Source;
use crate::text::Text;
use crate::{clock, coding};
use libc::time_t;
use std::rc::Rc;
use zipwright::{Cipher, Password};

impl State {
    /// The index of a slot that may be changed, even if its entry is deleted.
    fn writable_slot(&self, index: u64) -> Outcome<usize> {
        let index = self.checked(index)?;
        self.check_writable().map(|()| index)
    }

    /// The index of an entry that is there and may be changed.
    pub fn writable_entry(&self, index: u64) -> Outcome<usize> {
        self.view(index, Flags::NONE)?;
        self.writable_slot(index)
    }

    pub fn add(&mut self, name: &[u8], source: &Rc<Source>, flags: Flags) -> Outcome<usize> {
        self.check_writable()?;
        let existing = flags.has(Flags::OVERWRITE).then(|| self.locate(name, flags).ok()).flatten();
        let count = self.slots.len();
        let index = existing.map_or(count, |index| index as usize);
        if existing.is_none() {
            self.slots.push(Slot::default());
        }
        self.set_name(index, name, flags).inspect_err(|_| self.slots.truncate(count))?;
        self.slots[index].change().set_source(source);
        Ok(index)
    }

    pub fn add_directory(&mut self, name: &[u8], flags: Flags) -> Outcome<usize> {
        let slash: &[u8] = if name.ends_with(b"/") { b"" } else { b"/" };
        let index = self.add(&[name, slash].concat(), &Source::empty(), flags)?;
        self.set_attributes(index as u64, (Attributes::UNIX, 0o40777 << 16))?;
        Ok(index)
    }

    pub fn replace(&mut self, index: u64, source: &Rc<Source>) -> Outcome {
        let index = self.writable_slot(index)?;
        // An added entry that is gone has no name to bring back.
        self.view(index as u64, Flags::UNCHANGED).or(self.view(index as u64, Flags::NONE))?;
        if self.slots[index].change().is_deleted {
            self.restore_name(index)?;
        }
        self.slots[index].change().set_source(source);
        Ok(())
    }

    pub fn rename(&mut self, index: u64, name: &[u8], flags: Flags) -> Outcome {
        Fault::INVAL.when(name.len() > u16::MAX.into())?;
        let slot = self.writable_slot(index)?;
        let was_directory = self.view(index, flags)?.name.raw().ends_with(b"/");
        Fault::INVAL.when(name.ends_with(b"/") != was_directory)?;
        self.view(index, Flags::NONE)?;
        self.set_name(slot, name, flags)
    }

    fn set_name(&mut self, index: usize, name: &[u8], flags: Flags) -> Outcome {
        let text = Text::given(name, flags)?;
        if let Ok(holder) = self.locate(name, Flags::NONE) {
            return Fault::EXISTS.when(holder != index as u64);
        }
        // In libzip 1.7, a name in code page 437 counts as taken even by the entry itself.
        Fault::EXISTS.when(self.find(text.get(Flags::NONE), Flags::NONE).is_some())?;
        if self.original(index).is_some_and(|old| old.name().raw() == name) {
            self.restore_name(index)?;
            self.slots[index].change().name = None;
        } else {
            self.claim_name(text.get(Flags::NONE), index)?;
            self.slots[index].change().name = Some(text);
        }
        Ok(())
    }

    /// Gives up the entry's present name, and claims its original one if it has one.
    fn restore_name(&mut self, index: usize) -> Outcome {
        match self.original(index).map(|old| old.name().get(Flags::NONE).to_vec()) {
            Some(name) => self.claim_name(&name, index)?,
            None => self.release_name(index),
        }
        Ok(())
    }

    pub fn delete(&mut self, index: u64) -> Outcome {
        let slot = self.writable_slot(index)?;
        self.view(index, Flags::NONE)?;
        self.release_name(slot);
        *self.slots[slot].change() = Change { is_deleted: true, ..Change::default() };
        Ok(())
    }

    pub fn unchange(&mut self, index: u64) -> Outcome {
        let index = self.checked(index)?;
        let has_lost_name = |change: &Change| change.is_deleted || change.name.is_some();
        if self.slots[index].change.as_deref().is_some_and(has_lost_name) {
            self.restore_name(index)?;
        }
        self.slots[index].change = None;
        Ok(())
    }

    pub fn unchange_all(&mut self) {
        self.slots.iter_mut().for_each(|slot| slot.change = None);
        self.names.forget_changes();
        self.unchange_archive();
    }

    pub fn set_comment(&mut self, index: usize, comment: &[u8], flags: Flags) -> Outcome {
        let text = Text::given(comment, flags)?;
        let is_new = self.original(index).map_or(&[][..], |old| old.comment().raw()) != comment;
        self.slots[index].change().comment = is_new.then_some(text);
        Ok(())
    }

    pub fn set_attributes(&mut self, index: u64, attributes: (u8, u32)) -> Outcome {
        let index = self.writable_entry(index)?;
        let old = self.original(index).map_or(DEFAULT_ATTRIBUTES, |old| old.attributes());
        self.slots[index].change().attributes = (attributes != old).then_some(attributes);
        Ok(())
    }

    pub fn set_modified(&mut self, index: u64, time: time_t) -> Outcome {
        let index = self.writable_entry(index)?;
        let mut is_new = true;
        if let Some(old) = self.original(index) {
            let (entry, dos) = (old.entry, old.entry.dos_time());
            is_new = clock::from_dos(dos) != time;
            // Such an entry's password is checked against its time, so it would never open again.
            let is_pinned = entry.cipher() == Cipher::ZipCrypto
                && entry.flags() & flags::entry::DESCRIPTOR != 0
                && clock::to_dos(time).time >> 8 != dos.time >> 8;
            let is_copied = self.slots[index].change.as_deref().is_none_or(Change::keeps_data);
            Fault::OPNOTSUPP.when(is_new && is_pinned && is_copied)?;
        }
        self.slots[index].change().modified = is_new.then_some(time);
        Ok(())
    }

    pub fn set_compression(&mut self, index: u64, method: i32, level: u32) -> Outcome {
        let index = self.writable_slot(index)?;
        Fault::COMPNOTSUPP
            .when(!coding::method(method).is_some_and(|method| method.can_write()))?;
        let old = self.original(index).map(|old| i32::from(old.entry.method().0));
        let change = self.slots[index].change();
        // New data has the default method, unless it is given the old one in this way.
        let is_new = old != Some(method) || change.source.is_some();
        change.compression = is_new.then_some(Compression { method, level });
        Ok(())
    }

    pub fn set_encryption(
        &mut self,
        index: u64,
        cipher: u16,
        password: Option<Password>,
    ) -> Outcome {
        let index = self.writable_slot(index)?;
        Fault::ENCRNOTSUPP.when(!coding::can_encrypt(cipher))?;
        let old = self.original(index).map_or(0, |old| coding::cipher_number(old.entry.cipher()));
        let is_new = cipher != old || password.is_some();
        self.slots[index].change().encryption = is_new.then_some(Encryption { cipher, password });
        Ok(())
    }

    fn changed_extras(&mut self, index: usize) -> Outcome<&mut Extras> {
        if self.slots[index].change().extras.is_none() {
            let view = self.view(index as u64, Flags::NONE)?;
            self.slots[index].change().extras = view.extras(Flags::BOTH_HEADERS)?.cloned();
        }
        Ok(self.slots[index].change().extras.get_or_insert_default())
    }

    pub fn set_extra(
        &mut self,
        index: u64,
        id: u16,
        nth: u16,
        data: &[u8],
        flags: Flags,
    ) -> Outcome {
        Fault::INVAL.when(!flags.has(Flags::BOTH_HEADERS))?;
        let index = self.writable_entry(index)?;
        Fault::INVAL.when(extras::is_internal(id))?;
        self.changed_extras(index)?.set(id, nth, data, flags)
    }

    pub fn delete_extra(&mut self, index: u64, id: u16, nth: u16, flags: Flags) -> Outcome {
        let headers = flags.only(Flags::BOTH_HEADERS);
        let is_ambiguous = headers == Flags::BOTH_HEADERS && nth != extras::ANY;
        Fault::INVAL.when(headers == Flags::NONE || is_ambiguous)?;
        let index = self.writable_entry(index)?;
        self.changed_extras(index)?.delete((id != extras::ANY).then_some(id), nth, headers);
        Ok(())
    }
}
