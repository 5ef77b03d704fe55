//! libzip's view of the extra fields: one list, in which a field belongs to one header or both.

use crate::coding::AES_BLOCK;
use crate::error::{Fault, Outcome};
use crate::flags::Flags;
use std::rc::Rc;
use zipwright::ExtraArea;

/// `ZIP_EXTRA_FIELD_ALL` and `ZIP_EXTRA_FIELD_NEW`.
pub const ANY: u16 = u16::MAX;

const ZIP64: u16 = 0x0001;
pub const UNICODE_COMMENT: u16 = 0x6375;
pub const UNICODE_PATH: u16 = 0x7075;

/// The library keeps these itself, and the caller neither sees nor sets them.
pub fn is_internal(id: u16) -> bool {
    matches!(id, ZIP64 | UNICODE_COMMENT | UNICODE_PATH | AES_BLOCK)
}

#[derive(Clone)]
pub struct Field {
    pub id: u16,
    /// Shared among copies of the list, so that C's pointer survives a change to another field.
    pub data: Rc<[u8]>,
    headers: Flags,
}

impl Field {
    fn is(&self, id: Option<u16>, headers: Flags) -> bool {
        self.headers.has(headers) && id.is_none_or(|id| id == self.id)
    }

    fn stored_len(&self) -> usize {
        4 + self.data.len()
    }
}

#[derive(Clone, Default)]
pub struct Extras(Vec<Field>);

fn fields(area: &ExtraArea, headers: Flags) -> impl Iterator<Item = Field> {
    let visible = area.blocks().filter(|block| !is_internal(block.id));
    visible.map(move |block| Field { id: block.id, data: block.data.into(), headers })
}

impl Extras {
    pub fn of_central(area: &[u8]) -> Self {
        Self(fields(&area.into(), Flags::CENTRAL).collect())
    }

    /// A local field that equals an earlier one is that same field. libzip looks for these only
    /// where the central header has fields.
    pub fn with_local(&self, area: Vec<u8>) -> Self {
        let mut all = self.0.clone();
        for local in fields(&area.into(), Flags::LOCAL) {
            let earlier = if self.0.is_empty() { &mut [] } else { &mut all[..] };
            match earlier.iter_mut().find(|field| field.id == local.id && field.data == local.data)
            {
                Some(twin) => twin.headers = twin.headers | Flags::LOCAL,
                None => all.push(local),
            }
        }
        Self(all)
    }

    /// The fields in any of `headers`, with this ID if one is given.
    pub fn matching(&self, id: Option<u16>, headers: Flags) -> impl Iterator<Item = &Field> {
        self.0.iter().filter(move |field| field.is(id, headers))
    }

    /// Takes the `nth` match, or every one, out of `headers`.
    pub fn delete(&mut self, id: Option<u16>, nth: u16, headers: Flags) {
        let matches = self.0.iter_mut().filter(|field| field.is(id, headers)).enumerate();
        for (_, field) in matches.filter(|(place, _)| nth == ANY || *place == nth.into()) {
            field.headers = field.headers.without(headers);
        }
        self.0.retain(|field| field.headers != Flags::NONE);
    }

    /// Replaces the `nth` field with this ID, or adds one after the last.
    pub fn set(&mut self, id: u16, nth: u16, data: &[u8], headers: Flags) -> Outcome {
        let places = || (0..self.0.len()).filter(|&place| self.0[place].is(Some(id), headers));
        Fault::INVAL.when(nth != ANY && places().count() < nth.into())?;
        let old = places().nth(nth.into());
        let new = Field { id, data: data.into(), headers: headers.only(Flags::BOTH_HEADERS) };
        let len_in =
            |header| self.matching(None, headers.only(header)).map(Field::stored_len).sum();
        let longest = usize::max(len_in(Flags::LOCAL), len_in(Flags::CENTRAL));
        let freed = old.map_or(0, |old| self.0[old].stored_len());
        Fault::INVAL.when(longest - freed + new.stored_len() > u16::MAX.into())?;
        if let Some(old) = old {
            self.0[old].headers = self.0[old].headers.without(headers);
        }
        self.0.insert(old.map_or(self.0.len(), |old| old + 1), new);
        self.0.retain(|field| field.headers != Flags::NONE);
        Ok(())
    }

    /// Appends the fields of one header.
    pub fn write(&self, header: Flags, area: &mut ExtraArea) -> Outcome {
        Ok(self.matching(None, header).try_for_each(|field| area.add(field.id, &field.data))?)
    }
}
