//! An entry's figures and its data.

use super::State;
use super::slot::View;
use crate::error::{Fault, Outcome};
use crate::flags::{Flags, open};
use crate::records::Stat;
use crate::source::{self, Form, Source};
use crate::{coding, release};
use std::rc::Rc;
use zipwright::{Cipher, Password};

/// Which of an entry's bytes are wanted.
pub struct Request {
    pub flags: Flags,
    pub start: u64,
    /// `None` for all the rest.
    pub len: Option<u64>,
    /// `None` for the archive's default.
    pub password: Option<Password>,
}

impl Request {
    pub fn whole(flags: Flags, password: Option<Password>) -> Self {
        Self { flags, start: 0, len: None, password }
    }

    /// Narrows `source`, which has `size` bytes if that is known.
    fn cut(&self, source: Rc<Source>, size: Option<u64>) -> Outcome<Rc<Source>> {
        if self.start == 0 && self.len.is_none() {
            return Ok(source);
        }
        let end = self.start.checked_add(self.len.unwrap_or(0)).ok_or(Fault::INVAL)?;
        Fault::INVAL
            .when(Form::of(self.flags) != Form::Plain || size.is_some_and(|size| end > size))?;
        match self.start == 0 && self.len == size {
            true => Ok(source),
            false => Source::window(source, self.start, self.len),
        }
    }
}

/// Withholds the figures that compressing is going to change.
fn foresee_compression(view: &View<'_>, stat: &mut Stat) {
    let chosen = view.changed(|change| change.compression).map(|new| new.method);
    let given = stat.known(Stat::COMP_METHOD, stat.comp_method);
    match (view.source(), chosen) {
        (None, None) => {}
        (None, Some(_)) => stat.valid &= !Stat::COMP_SIZE,
        (Some(_), None | Some(coding::DEFAULT_METHOD)) if given.unwrap_or(0) == 0 => {
            stat.valid &= !(Stat::COMP_SIZE | Stat::COMP_METHOD);
        }
        (Some(_), Some(method @ 0..)) if given != Some(method as u16) => {
            stat.valid = stat.valid & !Stat::COMP_SIZE | Stat::COMP_METHOD;
            stat.comp_method = method as u16;
        }
        (Some(_), _) => {}
    }
}

impl State {
    pub fn stat(&self, index: u64, flags: Flags) -> Outcome<Stat> {
        let view = self.view(index, flags)?;
        let mut stat = match (view.source(), view.original) {
            (Some(source), _) => source.stat().or(Err(Fault::CHANGED))?,
            (None, old) => {
                let old = old.ok_or(Fault::INVAL)?;
                let mut stat = source::stat_of(old.origin, &old.entry);
                if release::is_1_7() && stat.size >= coding::LEAST_SIZE_WITH_AES_CRC {
                    stat.valid |= Stat::CRC;
                }
                if let Some(new) = view.changed(|change| change.compression) {
                    stat.comp_method = new.method as u16;
                }
                if let Some(new) = view.changed(|change| change.encryption.as_ref()) {
                    stat.encryption_method = new.cipher;
                }
                stat
            }
        };
        if let Some(time) = view.changed(|change| change.modified) {
            (stat.valid, stat.mtime) = (stat.valid | Stat::MTIME, time);
        }
        if !release::is_1_7() {
            foresee_compression(&view, &mut stat);
        }
        let valid = stat.valid | Stat::NAME | Stat::INDEX;
        Ok(Stat { valid, name: view.name.pointer(flags), index, ..stat })
    }

    /// The original data, which has to be the present data too unless the flags say otherwise.
    fn original_data(&self, index: u64, request: &Request) -> Outcome<Rc<Source>> {
        let index = self.checked(index)?;
        let change = self.slots[index].change.as_deref();
        let is_gone = change.is_some_and(|change| change.is_deleted || change.source.is_some());
        Fault::CHANGED.when(is_gone && !request.flags.has(Flags::UNCHANGED))?;
        // libzip's code for the original of an added entry.
        let old = self.original(index).ok_or(Fault::INTERNAL)?;
        let form = Form::of(request.flags);
        if self.open_flags & open::CHECKCONS != 0 {
            let cipher = old.entry.cipher();
            let is_foreign =
                cipher != Cipher::None && !coding::can_encrypt(coding::cipher_number(cipher));
            Fault::ENCRNOTSUPP.when(form != Form::Encrypted && is_foreign)?;
            let is_foreign = !coding::is_libzip_method(old.entry.method());
            Fault::COMPNOTSUPP
                .when(form == Form::Plain && is_foreign && old.entry.compressed_size() > 0)?;
        }
        let password = request.password.as_ref().or(self.default_password.as_ref());
        request.cut(Source::entry(old.origin, index, form, password)?, Some(old.entry.size()))
    }

    /// From 1.10 on, new data can be read too, if its source can be read more than once.
    pub fn data(&self, index: u64, request: &Request) -> Outcome<Rc<Source>> {
        let may_be_new = !release::is_1_7() && !request.flags.has(Flags::UNCHANGED);
        let change = self.slots[self.checked(index)?].change.as_deref().filter(|_| may_be_new);
        let new = change.and_then(|change| change.source.as_ref());
        let Some(new) = new else { return self.original_data(index, request) };
        let stat = new.stat()?;
        let is_coded = stat.known(Stat::COMP_METHOD, stat.comp_method).unwrap_or(0) != 0
            || stat.known(Stat::ENCRYPTION_METHOD, stat.encryption_method).unwrap_or(0) != 0;
        Fault::CHANGED.when(is_coded || !new.can_reopen())?;
        // A window has a position of its own.
        request.cut(Source::window(new.clone(), 0, None)?, stat.known(Stat::SIZE, stat.size))
    }
}
