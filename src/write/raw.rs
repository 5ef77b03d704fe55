//! An entry whose data the caller has compressed already, and perhaps encrypted.

use super::compress::BLOCK_LEN;
use super::record::{Record, Room, is_wide};
use super::{NewEntry, Sink, SinkAccess, Writer, Zip64, name};
use crate::crypto::Encryptor;
use crate::format::descriptor::Descriptor;
use crate::format::header::flag;
use crate::{Cipher, Error, ErrorKind, Method, Result};
use std::mem;

/// What the headers must say of data that is compressed already. See [`Writer::begin_raw_entry`].
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct RawFormat {
    method: Method,
    flags: u16,
    contents: Option<(u32, u64)>,
    compressed_size: Option<u64>,
}

impl RawFormat {
    /// Data with this method field, which need not be one that the library knows.
    pub fn new(method: Method) -> Self {
        Self { method, flags: 0, contents: None, compressed_size: None }
    }

    /// The general-purpose flags. Bit 0 says that the data is encrypted already, and bit 3 asks
    /// for a data descriptor. The UTF-8 flag is added as [`NewEntry::utf8`] says.
    pub fn flags(self, flags: u16) -> Self {
        Self { flags, ..self }
    }

    /// The CRC and the size of the uncompressed contents, if they are known from the start.
    pub fn contents(self, crc32: u32, size: u64) -> Self {
        Self { contents: Some((crc32, size)), ..self }
    }

    /// Promises the length of the data. Together with [`contents`](Self::contents), it spares a
    /// large entry the seek or the descriptor.
    pub fn compressed_size(self, size: u64) -> Self {
        Self { compressed_size: Some(size), ..self }
    }

    /// The "version needed" for the caller's own encryption.
    fn least_version(&self) -> Option<u16> {
        (self.flags & flag::ENCRYPTED != 0).then(|| if self.is_zipcrypto() { 20 } else { 51 })
    }

    /// Whether the data has a ZipCrypto header, whose meaning depends on the descriptor flag.
    fn is_zipcrypto(&self) -> bool {
        self.flags & (flag::ENCRYPTED | flag::STRONG) == flag::ENCRYPTED
            && self.method != Method::WINZIP_AES
    }
}

pub(super) struct RawEntry {
    record: Record,
    format: RawFormat,
    taken: u64,
    /// Data that is not written yet. A small entry waits here, to get a complete header.
    held: Vec<u8>,
    /// The local header as it was written. Empty until then.
    header: Vec<u8>,
    encryptor: Option<Box<dyn Encryptor>>,
}

impl RawEntry {
    fn check_length(&self, ended: bool) -> Result<()> {
        let is_broken = |&size: &u64| self.taken > size || (ended && self.taken < size);
        let Some(promised) = self.format.compressed_size.filter(is_broken) else { return Ok(()) };
        let cause = format!("{promised} bytes were promised, and {} came", self.taken);
        Err(Error::new(ErrorKind::SourceChanged, cause))
    }

    /// Settles the header, and encrypts what is held. With `whole`, that is all the data.
    fn prepare(&mut self, whole: bool, access: SinkAccess) -> Result<()> {
        let (record, format) = (&mut self.record, &self.format);
        let (crc32, size) = format.contents.unwrap_or_default();
        let lock = record.recipe.lock.clone();
        let length = format.compressed_size.filter(|_| format.contents.is_some() && lock.is_none());
        let lacks_crc = format.contents.is_none() && lock.iter().any(|lock| lock.needs_crc_first());
        let needs_descriptor =
            !whole && length.is_none() && (access == SinkAccess::Append || lacks_crc);
        if needs_descriptor && !record.has_descriptor && format.is_zipcrypto() {
            let cause = "the output cannot seek, so encrypted data needs its sizes in advance";
            return Err(Error::new(ErrorKind::Unsupported, cause));
        }
        record.has_descriptor |= needs_descriptor;
        record.sums = Descriptor { crc32, size, compressed_size: length.unwrap_or(0) };
        if let Some(lock) = lock {
            let plain = mem::take(&mut self.held);
            let encryptor =
                self.encryptor.insert(lock.start(&record.fields(false), &mut self.held)?);
            encryptor.encrypt(&plain, &mut self.held);
        }
        let is_open_ended = !whole && length.is_none() && access >= SinkAccess::Overwrite;
        record.room = match record.zip64 {
            Zip64::Never => Room::Nothing,
            Zip64::Always => Room::Zip64,
            _ if record.has_wide_size() || format.compressed_size.is_some_and(is_wide) => {
                Room::Zip64
            }
            _ if is_open_ended => Room::Reserved,
            _ if !whole && format.contents.is_none() => Room::Zip64,
            _ => Room::Nothing,
        };
        record.check_fit()
    }
}

impl<S: Sink> Writer<S> {
    /// Starts an entry whose data is compressed already, and is not checked. It follows through
    /// [`write_data`](Self::write_data), and [`end_raw_entry`](Self::end_raw_entry) completes it.
    /// If `format` has the CRC and the size, [`end_entry`](Self::end_entry) does too.
    ///
    /// A password encrypts the data, unless the flags say that it is encrypted already.
    pub fn begin_raw_entry(&mut self, entry: impl Into<NewEntry>, format: RawFormat) -> Result<()> {
        let mut entry = entry.into().method(Method::STORE);
        self.admit(&entry.name, format.contents.map_or(0, |(_, size)| size))?;
        if format.flags & flag::ENCRYPTED != 0 {
            if entry.password.is_some() {
                return Err(name::blame(Error::invalid("it is encrypted already"), &entry.name));
            }
            entry = entry.cipher(Cipher::None);
        }
        entry.flags |= format.flags;
        entry.version_needed = entry.version_needed.max(format.least_version());
        let mut record = Record::new(entry, &self.options)?;
        record.recipe.method = format.method;
        record.recipe.is_raw = true;
        let (held, header) = Default::default();
        let entry = RawEntry { record, format, taken: 0, held, header, encryptor: None };
        self.raw = Some(Box::new(entry));
        Ok(())
    }

    /// Completes the open raw entry, with the CRC and the size of its uncompressed contents.
    pub fn end_raw_entry(&mut self, crc32: u32, size: u64) -> Result<()> {
        self.end_raw(Some((crc32, size)))
    }

    pub(super) fn write_raw(&mut self, data: &[u8]) -> Result<()> {
        self.with_raw(|writer, entry| {
            entry.taken += data.len() as u64;
            entry.check_length(false)?;
            for piece in data.chunks(BLOCK_LEN) {
                match &mut entry.encryptor {
                    Some(encryptor) => encryptor.encrypt(piece, &mut entry.held),
                    None => entry.held.extend_from_slice(piece),
                }
                if entry.held.len() > BLOCK_LEN {
                    writer.put_held(entry, false)?;
                }
            }
            Ok(())
        })
    }

    pub(super) fn end_raw(&mut self, given: Option<(u32, u64)>) -> Result<()> {
        self.with_raw(|writer, entry| {
            entry.check_length(true)?;
            let (crc32, size) = match (entry.format.contents, given) {
                (Some(first), Some(last)) if first != last => {
                    return Err(Error::invalid("its CRC or size is not what it began with"));
                }
                (Some(contents), _) | (_, Some(contents)) => contents,
                _ => return Err(Error::invalid("a raw entry needs its CRC and size to end")),
            };
            writer.check_contents(&entry.record.name, size)?;
            entry.format.contents = Some((crc32, size));
            writer.put_held(entry, true)?;
            (entry.record.sums.crc32, entry.record.sums.size) = (crc32, size);
            writer.close_raw(entry)
        })?;
        self.raw = None;
        Ok(())
    }

    /// Writes what is held, after the header if that is still to come.
    fn put_held(&mut self, entry: &mut RawEntry, last: bool) -> Result<()> {
        let (output, is_first) = (&mut self.assembler.output, entry.header.is_empty());
        if is_first {
            entry.prepare(last, output.access)?;
        }
        if let Some(encryptor) = entry.encryptor.as_mut().filter(|_| last) {
            encryptor.finish(&mut entry.held);
        }
        let (record, len) = (&mut entry.record, entry.held.len() as u64);
        if is_first {
            if last {
                record.sums.compressed_size = len;
            }
            record.put_local(output)?;
            record.write_local(&mut entry.header);
            record.sums.compressed_size = 0;
        }
        record.sums.compressed_size += len;
        output.write(&entry.held)?;
        entry.held.clear();
        record.check_fit()
    }

    fn close_raw(&mut self, entry: &mut RawEntry) -> Result<()> {
        let (record, output) = (&mut entry.record, &mut self.assembler.output);
        record.check_fit()?;
        if record.room == Room::Reserved && record.has_wide_size() {
            record.room = Room::Zip64;
        }
        if record.has_descriptor {
            output.write_with(|out| record.write_descriptor(out))?;
        }
        let mut header = Vec::new();
        record.write_local(&mut header);
        if header != entry.header && output.access >= SinkAccess::Overwrite {
            output.rewrite_local(record.place, header)?;
        }
        self.assembler.directory.push(record);
        Ok(())
    }

    /// Runs `step` on the open raw entry. Any failure is final, because part of the entry is lost.
    fn with_raw(
        &mut self,
        step: impl FnOnce(&mut Self, &mut RawEntry) -> Result<()>,
    ) -> Result<()> {
        self.check_sound()?;
        let mut entry = self
            .raw
            .take()
            .ok_or_else(|| Error::new(ErrorKind::InvalidState, "no raw entry has been begun"))?;
        let result = self.attempt(|writer| step(writer, &mut entry));
        result.map_err(|error| self.fail(entry.record.blame(error)))?;
        self.raw = Some(entry);
        Ok(())
    }
}
