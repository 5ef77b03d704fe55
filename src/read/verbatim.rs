//! Everything that stands in the file for one entry, for copying it as it is.

use super::Entry;
use super::span::Span;
use crate::Result;
use crate::format::descriptor::{Descriptor, Form};
use crate::format::header::flag;
use std::io::BufRead;

/// An entry's local header, data and descriptor.
pub(crate) struct Verbatim {
    pub header: Vec<u8>,
    /// Empty if the local header promises none.
    pub descriptor: Vec<u8>,
    span: Span,
}

impl Verbatim {
    pub fn open(entry: &Entry<'_>) -> Result<Self> {
        let mut header = Vec::new();
        let (span, flags) = Span::open(entry, |local| {
            local.write(&mut header);
            local.fields.flags
        })?;
        let mut descriptor = Vec::new();
        if flags & flag::DESCRIPTOR != 0 {
            descriptor = descriptor_at(entry, entry.position() + header.len() as u64 + span.len())?;
        }
        Ok(Self { header, descriptor, span })
    }

    /// Gives `take` each piece of the data in turn.
    pub fn for_each_piece(&mut self, mut take: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
        loop {
            let piece = self.span.fill_buf()?;
            let len = piece.len();
            if len == 0 {
                return Ok(());
            }
            take(piece)?;
            self.span.consume(len);
        }
    }
}

/// The descriptor in the form that it has, or a new one if it is missing or wrong.
fn descriptor_at(entry: &Entry<'_>, position: u64) -> Result<Vec<u8>> {
    let (crc32, compressed_size, size) = (entry.crc32(), entry.compressed_size(), entry.size());
    let expected = Descriptor { crc32, compressed_size, size };
    let longest = Form { signed: true, wide: true };
    let mut bytes = entry.archive.0.storage.read_vec(position, longest.len())?;
    // The start of an empty entry's wide descriptor also reads as a narrow one.
    let fits = |form: &Form| Descriptor::parse(&bytes, *form) == Some(expected);
    match Form::ALL.into_iter().filter(fits).map(Form::len).max() {
        Some(len) => bytes.truncate(len),
        None => {
            bytes.clear();
            let wide = u32::try_from(size.max(compressed_size)).is_err();
            expected.write(Form { signed: true, wide }, &mut bytes);
        }
    }
    Ok(bytes)
}
