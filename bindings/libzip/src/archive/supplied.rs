//! The data of an entry that is about to be written, and the form that it comes in.

use super::slot::Original;
use crate::coding::{AES_BLOCK, AES_METHOD};
use crate::error::{Fault, Outcome};
use crate::flags::entry::{DESCRIPTOR, ENCRYPTED, OF_DATA};
use crate::records::{Attributes, Stat};
use crate::source::{Form, Origin, Source};
use crate::{clock, coding};
use std::rc::Rc;
use zipwright::{DosTime, ExtraArea, Method, NewEntry, Password, RawFormat, WriteOptions, Writer};

pub struct Supplied {
    pub source: Rc<Source>,
    pub stat: Stat,
    pub attributes: Attributes,
}

/// What the headers must say of data that is written as it comes.
pub struct Passage {
    pub format: RawFormat,
    pub aes_block: Option<Vec<u8>>,
    /// The time that the entry's password is checked against, if it is.
    pub pinned_time: Option<DosTime>,
}

impl Passage {
    /// For the original bytes of an entry, in any method and cipher.
    pub fn of_original(old: &Original<'_>) -> Self {
        let entry = &old.entry;
        let aes_block = coding::aes_block(entry);
        let is_aes = aes_block.is_some();
        let is_pinned =
            !is_aes && entry.flags() & (ENCRYPTED | DESCRIPTOR) == ENCRYPTED | DESCRIPTOR;
        let dropped = crate::flags::entry::UTF8 | if is_pinned { 0 } else { DESCRIPTOR };
        let format = RawFormat::new(if is_aes { AES_METHOD } else { entry.method() })
            .flags(entry.flags() & !dropped)
            .contents(entry.crc32(), entry.size());
        Self { format, aes_block, pinned_time: is_pinned.then(|| entry.dos_time()) }
    }
}

impl Supplied {
    pub fn new(source: Rc<Source>) -> Outcome<Self> {
        Ok(Self { stat: source.stat()?, attributes: source.attributes()?, source })
    }

    pub fn method(&self) -> Method {
        Method(self.stat.known(Stat::COMP_METHOD, self.stat.comp_method).unwrap_or(0))
    }

    pub fn cipher(&self) -> u16 {
        self.stat.known(Stat::ENCRYPTION_METHOD, self.stat.encryption_method).unwrap_or(0)
    }

    pub fn size(&self) -> Option<u64> {
        self.stat.known(Stat::SIZE, self.stat.size)
    }

    fn crc(&self) -> Option<u32> {
        self.stat.known(Stat::CRC, self.stat.crc)
    }

    /// How many bytes the source will give, roughly.
    pub fn likely_len(&self) -> Option<u64> {
        self.stat.known(Stat::COMP_SIZE, self.stat.comp_size).or(self.size())
    }

    pub fn passage(&self) -> Outcome<Passage> {
        let given = self.attributes.known(Attributes::FLAGS, self.attributes.flags).unwrap_or(0);
        let mut flags = given & self.attributes.flags_mask & OF_DATA;
        let (mut method, mut aes_block, mut pinned_time) = (self.method(), None, None);
        if let Some(strength) = coding::aes_strength(self.cipher()) {
            let ([low, high], version) = (method.0.to_le_bytes(), self.crc().map_or(2, |_| 1));
            aes_block = Some(vec![version, 0, b'A', b'E', strength, low, high]);
            (method, flags) = (AES_METHOD, flags | ENCRYPTED);
        } else if self.cipher() != 0 {
            Fault::ENCRNOTSUPP.when(coding::cipher(self.cipher()).is_none())?;
            flags |= ENCRYPTED | given & DESCRIPTOR;
            pinned_time = (given & DESCRIPTOR != 0).then(|| clock::to_dos(self.stat.mtime));
        }
        Ok(Passage { format: RawFormat::new(method).flags(flags), aes_block, pinned_time })
    }

    /// Reads the source from start to end.
    pub fn drain(
        &self,
        buffer: &mut [u8],
        take: impl FnOnce(&mut Pieces<'_>) -> Outcome,
    ) -> Outcome {
        self.source.open()?;
        take(&mut Pieces { source: &self.source, buffer }).and(self.source.close())
    }

    /// The CRC and the size of compressed data. A source may know them only once it has been read.
    pub fn final_sums(&self) -> Outcome<(u32, u64)> {
        let stat = self.source.stat()?;
        let needs_crc = coding::aes_strength(self.cipher()).is_none();
        let crc = stat.known(Stat::CRC, stat.crc).or((!needs_crc).then_some(0));
        crc.zip(stat.known(Stat::SIZE, stat.size)).ok_or(Fault::INTERNAL)
    }

    /// Decrypts and decodes the data. The core does that only for entries, so it is made the one
    /// entry of an archive in memory.
    pub fn into_plain(self, password: Option<&Password>, buffer: &mut [u8]) -> Outcome<Self> {
        if self.method() == Method::STORE && self.cipher() == 0 {
            return Ok(self);
        }
        let (passage, mut extra) = (self.passage()?, ExtraArea::new());
        passage.aes_block.iter().try_for_each(|block| extra.add(AES_BLOCK, block))?;
        let entry = NewEntry::new("data").dos_time(passage.pinned_time.unwrap_or(DosTime::MIN));
        let mut options = WriteOptions::default();
        options.threads = 1;
        let mut writer = Writer::new(Vec::new(), options)?;
        writer.begin_raw_entry(entry.central_extra(extra), passage.format)?;
        self.drain(buffer, |pieces| {
            while let piece @ [_, ..] = pieces.next()? {
                writer.write_data(piece)?;
            }
            Ok(())
        })?;
        let (crc, size) = self.final_sums()?;
        writer.end_raw_entry(crc, size)?;
        let source =
            Source::entry(&Origin::in_memory(writer.finish()?)?, 0, Form::Plain, password)?;
        let stat = Stat { valid: Stat::SIZE | self.stat.valid & Stat::MTIME, size, ..self.stat };
        Ok(Self { source, stat, ..self })
    }
}

/// An open source.
pub struct Pieces<'a> {
    source: &'a Source,
    buffer: &'a mut [u8],
}

impl Pieces<'_> {
    /// A whole buffer, until the data ends.
    pub fn next(&mut self) -> Outcome<&[u8]> {
        let count = self.source.read(self.buffer)?;
        Ok(&self.buffer[..count])
    }
}
