//! A source that is an entry of an archive. `zip_fopen` reads through one too.

use super::backend::Backend;
use super::{Command, Commands, Origin, Source};
use crate::coding;
use crate::error::{Fault, Outcome, Z_DATA_ERROR};
use crate::flags::{self, Flags};
use crate::records::{Attributes, SeekTo, Stat};
use std::rc::Rc;
use zipwright::{
    Cipher, CompressedReader, Entry, EntryReader, Error, ErrorKind, Method, Password, RawReader,
};

/// How far an entry's bytes are undone.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Plain,
    /// Decrypted only.
    Compressed,
    /// As stored.
    Encrypted,
}

impl Form {
    pub fn of(flags: Flags) -> Self {
        match (flags.has(Flags::ENCRYPTED), flags.has(Flags::COMPRESSED)) {
            (true, _) => Self::Encrypted,
            (_, true) => Self::Compressed,
            _ => Self::Plain,
        }
    }

    /// The one form that stands for all that give these same bytes.
    fn simplest(self, entry: &Entry<'_>) -> Self {
        let is_encrypted = entry.cipher() != Cipher::None;
        match self {
            Self::Encrypted if is_encrypted => self,
            Self::Plain => self,
            _ if entry.method() == Method::STORE => Self::Plain,
            _ if is_encrypted => self,
            _ => Self::Encrypted,
        }
    }
}

/// What the directory says of an entry, without its name and index.
pub fn stat_of(origin: &Origin, entry: &Entry<'_>) -> Stat {
    // AE-2 leaves it out.
    let has_crc = !coding::aes_block(entry).is_some_and(|block| block.starts_with(&[2]));
    let sums = Stat::SIZE | Stat::COMP_SIZE | if has_crc { Stat::CRC } else { 0 };
    Stat {
        valid: sums | Stat::MTIME | Stat::COMP_METHOD | Stat::ENCRYPTION_METHOD,
        size: entry.size(),
        comp_size: entry.compressed_size(),
        mtime: origin.last_time.convert(entry.dos_time()),
        crc: entry.crc32(),
        comp_method: entry.method().0,
        encryption_method: coding::cipher_number(entry.cipher()),
        ..Stat::EMPTY
    }
}

#[expect(clippy::large_enum_variant, reason = "a box would cost an allocation for each entry")]
enum Reader {
    Plain(EntryReader),
    Compressed(CompressedReader),
    Encrypted(RawReader),
}

struct EntrySource {
    origin: Rc<Origin>,
    index: usize,
    form: Form,
    password: Option<Password>,
    /// The length of the data in this form, leaving aside what decryption takes off.
    len: u64,
    computed_crc: Option<u32>,
    reader: Option<Reader>,
}

impl Source {
    pub fn entry(
        origin: &Rc<Origin>,
        index: usize,
        form: Form,
        password: Option<&Password>,
    ) -> Outcome<Rc<Self>> {
        let entry = origin.archive.entry(index)?;
        let (form, is_encrypted) = (form.simplest(&entry), entry.cipher() != Cipher::None);
        let password = password.filter(|_| is_encrypted).cloned();
        Fault::NOPASSWD.when(is_encrypted && form != Form::Encrypted && password.is_none())?;
        let is_decoded = form == Form::Plain && entry.method() != Method::STORE;
        let has_data = entry.compressed_size() > 0;
        Fault::COMPNOTSUPP.when(is_decoded && has_data && !entry.method().can_read())?;
        let can_seek = form == Form::Encrypted || !(is_decoded || is_encrypted) || !has_data;
        let supports = if can_seek { Commands::SEEKABLE } else { Commands::READABLE };
        Ok(Self::over_entry(origin, &entry, form, password, supports))
    }

    /// The bytes as stored. Unlike [`entry`](Self::entry), it never checks them.
    pub fn stored_entry(origin: &Rc<Origin>, entry: &Entry<'_>) -> Rc<Self> {
        Self::over_entry(origin, entry, Form::Encrypted, None, Commands::SEEKABLE)
    }

    fn over_entry(
        origin: &Rc<Origin>,
        entry: &Entry<'_>,
        form: Form,
        password: Option<Password>,
        supports: Commands,
    ) -> Rc<Self> {
        let (origin, index) = (origin.clone(), entry.index());
        let len = if form == Form::Plain { entry.size() } else { entry.compressed_size() };
        let entry =
            EntrySource { origin, index, form, password, len, computed_crc: None, reader: None };
        Self::new(entry, supports.and(Command::GET_FILE_ATTRIBUTES), None)
    }
}

impl EntrySource {
    fn entry(&self) -> Outcome<Entry<'_>> {
        Fault::ZIPCLOSED.when(self.origin.is_closed.get())?;
        Ok(self.origin.archive.entry(self.index)?)
    }

    fn reader(&mut self) -> Outcome<&mut Reader> {
        Fault::ZIPCLOSED.when(self.origin.is_closed.get())?;
        self.reader.as_mut().ok_or(Fault::INVAL)
    }

    /// Compressed data is of no use without its CRC, which AE-2 leaves out.
    fn compute_crc(&mut self) -> Outcome<u32> {
        if let Some(crc) = self.computed_crc {
            return Ok(crc);
        }
        let plain = Source::entry(&self.origin, self.index, Form::Plain, self.password.as_ref())?;
        let (mut hasher, mut buffer) = (crc32fast::Hasher::new(), vec![0; 64 << 10]);
        plain.open()?;
        while let count @ 1.. = plain.read(&mut buffer)? {
            hasher.update(&buffer[..count]);
        }
        Ok(*self.computed_crc.insert(hasher.finalize()))
    }

    /// libzip blames a bad stream on its decoder, and a sound one of the wrong size on the archive.
    fn explain_data(&self, error: Error) -> Fault {
        let is_bad_stream =
            error.kind() == ErrorKind::Corrupt && !error.cause().contains("entry's size");
        match self.entry().map(|entry| entry.method()) {
            Ok(Method::DEFLATE) if is_bad_stream => Fault::ZLIB.because(Z_DATA_ERROR),
            Ok(method) if is_bad_stream && method != Method::STORE => Fault::COMPRESSED_DATA,
            _ => self.origin.explain(error),
        }
    }
}

/// Enough spare room for a decoder to stay in its fast loop up to the last byte.
const SLACK: usize = 320;

/// Reads as libzip does. What follows the data in `out` is left as it was, since programs count on
/// a zeroed buffer. A bad CRC is reported after the last byte, not in place of it.
fn read_plain(reader: &mut EntryReader, size: u64, out: &mut [u8]) -> zipwright::Result<usize> {
    let before = reader.position();
    let left = size.checked_sub(before).unwrap_or(u64::MAX).min(out.len() as u64) as usize;
    let room = out.len().min(left.saturating_add(SLACK));
    let mut saved = [0; SLACK];
    let saved = &mut saved[..room - left];
    saved.copy_from_slice(&out[left..room]);
    let result = reader.read_chunk(&mut out[..room]);
    let count = reader.position().saturating_sub(before) as usize;
    let kept = count.clamp(left, room);
    out[kept..room].copy_from_slice(&saved[kept - left..]);
    // The core gives the same failure to the next read.
    if count > 0 { Ok(count) } else { result }
}

impl Backend for EntrySource {
    fn open(&mut self) -> Outcome {
        let entry = self.entry()?;
        let reader = match (self.form, &self.password) {
            (Form::Plain, None) => entry.reader().map(Reader::Plain),
            (Form::Plain, Some(password)) => {
                entry.reader_with_password(password).map(Reader::Plain)
            }
            (Form::Compressed, password) => {
                entry.compressed_reader(password.as_ref()).map(Reader::Compressed)
            }
            (Form::Encrypted, _) => entry.raw_reader().map(Reader::Encrypted),
        };
        self.reader = Some(reader.map_err(|error| self.origin.explain(error))?);
        Ok(())
    }

    fn read(&mut self, out: &mut [u8]) -> Outcome<usize> {
        let len = self.len;
        let result = match self.reader()? {
            Reader::Plain(reader) => read_plain(reader, len, out),
            Reader::Compressed(reader) => reader.read_chunk(out),
            Reader::Encrypted(reader) => reader.read_chunk(out),
        };
        result.map_err(|error| self.explain_data(error))
    }

    fn close(&mut self) -> Outcome {
        self.reader = None;
        Ok(())
    }

    fn stat(&mut self, stat: &mut Stat) -> Outcome {
        let entry = self.entry()?;
        *stat = stat_of(&self.origin, &entry);
        if self.form != Form::Encrypted {
            stat.encryption_method = 0;
        }
        match self.form {
            Form::Plain => (stat.comp_method, stat.comp_size) = (0, stat.size),
            Form::Compressed => stat.valid &= !Stat::COMP_SIZE,
            Form::Encrypted => {}
        }
        if self.form == Form::Compressed && stat.valid & Stat::CRC == 0 {
            (stat.valid, stat.crc) = (stat.valid | Stat::CRC, self.compute_crc()?);
        }
        Ok(())
    }

    fn attributes(&mut self) -> Outcome<Attributes> {
        let entry = self.entry()?;
        Ok(Attributes {
            valid: Attributes::HOST | Attributes::ASCII | Attributes::EXTERNAL | Attributes::FLAGS,
            host: entry.host(),
            ascii: entry.internal_attributes() as u8 & 1,
            external: entry.external_attributes(),
            flags: entry.flags(),
            flags_mask: flags::entry::OF_DATA | flags::entry::UTF8,
            ..Attributes::EMPTY
        })
    }

    fn seek(&mut self, to: SeekTo) -> Outcome {
        let position = to.resolve(self.tell()?, self.len)?;
        match self.reader()? {
            Reader::Plain(reader) => reader.seek_to(position),
            Reader::Encrypted(reader) => reader.seek_to(position),
            Reader::Compressed(_) => return Err(Fault::OPNOTSUPP),
        }
        Ok(())
    }

    fn tell(&mut self) -> Outcome<u64> {
        match self.reader()? {
            Reader::Plain(reader) => Ok(reader.position()),
            Reader::Encrypted(reader) => Ok(reader.position()),
            Reader::Compressed(_) => Err(Fault::OPNOTSUPP),
        }
    }
}
