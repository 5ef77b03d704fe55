//! An entry's data, decrypted but still compressed.

use super::decrypting::Decrypting;
use super::keyring::Keyring;
use super::span::Span;
use super::{Entry, opening};
use crate::{Password, Result};
use std::{fmt, io};

/// The compressed data of an entry, without its encryption. It keeps its archive open.
///
/// The CRC is not checked. An authentication code is, by the time that a read gives 0.
pub struct CompressedReader {
    input: Decrypting<Span>,
    index: usize,
}

impl Entry<'_> {
    /// Opens the compressed data, as for moving it to another cipher. Without `password`, the
    /// archive's is used. A directory gives no bytes.
    pub fn compressed_reader(&self, password: Option<&Password>) -> Result<CompressedReader> {
        let opened = opening::prepare(self, password.map(Keyring::only));
        let (_, span, decryptor) = opened.map_err(|error| self.blame(error))?;
        Ok(CompressedReader { input: Decrypting::new(span, decryptor), index: self.index() })
    }
}

impl CompressedReader {
    /// The entry that is being read.
    pub fn entry(&self) -> Entry<'_> {
        Entry::new(&self.input.raw.archive, self.index)
    }

    /// Like [`io::Read::read`], with this library's error.
    pub fn read_chunk(&mut self, out: &mut [u8]) -> Result<usize> {
        io::Read::read(&mut self.input, out).map_err(|error| self.entry().blame(error.into()))
    }
}

impl io::Read for CompressedReader {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        Ok(self.read_chunk(out)?)
    }
}

impl fmt::Debug for CompressedReader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("CompressedReader").field(&self.entry()).finish()
    }
}
