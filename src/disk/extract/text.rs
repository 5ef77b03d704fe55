//! An item's data with its line ends converted.

use std::io::{Cursor, Read};

use super::item::Content;
use crate::error::Result;
use crate::format::{LineEndConverter, LineEnds, Metadata};

pub(super) struct Text<'a> {
    stored: &'a mut dyn Content,
    converter: LineEndConverter,
    converted: Cursor<Vec<u8>>,
}

impl<'a> Text<'a> {
    pub fn new(stored: &'a mut dyn Content, to: LineEnds) -> Self {
        Self { stored, converter: LineEndConverter::new(to), converted: Cursor::default() }
    }
}

impl Content for Text<'_> {
    fn read_some(&mut self, buffer: &mut [u8]) -> Result<usize> {
        loop {
            if let count @ 1.. = self.converted.read(buffer)? {
                return Ok(count);
            }
            let count @ 1.. = self.stored.read_some(buffer)? else { return Ok(0) };
            self.converted.set_position(0);
            self.converted.get_mut().clear();
            self.converter.convert(&buffer[..count], self.converted.get_mut());
        }
    }

    fn complete(&self, known: &Metadata) -> Metadata {
        self.stored.complete(known)
    }
}
