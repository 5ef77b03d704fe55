//! The entry that is being written. minizip lets its caller choose every header field, so the
//! data reaches the core's writer compressed and encrypted already.

use super::Zip;
use super::deflater::{Deflater, TextGuess, Tuning};
use crate::boundary::required;
use crate::status::{Failure, Result};
use std::io::Write;
use zipwright::{Method, NewEntry, RawFormat, RawZipCrypto, Zip64};

/// Data goes to the writer in pieces of about this size.
const PIECE: usize = 64 << 10;
/// More than the headers of one entry can take up.
const HEADERS_MOST: u64 = 1 << 18;

/// An entry as `zipOpenNewFileInZip4_64` describes it.
pub(super) struct Request<'a> {
    pub entry: NewEntry,
    pub method: Method,
    pub flags: u16,
    pub tuning: Tuning,
    pub is_raw: bool,
    pub password: Option<&'a [u8]>,
    /// The two bytes that end the encryption header.
    pub check: u16,
    pub may_be_large: bool,
}

pub(super) struct Member {
    /// The headers wait for the first piece, which shows whether the entry is text.
    unbegun: Option<(NewEntry, RawFormat)>,
    is_raw: bool,
    deflater: Option<Deflater>,
    guess: Option<TextGuess>,
    crc: crc32fast::Hasher,
    size: u64,
    compressed: Vec<u8>,
    cipher: Option<RawZipCrypto>,
    encrypted: Vec<u8>,
}

/// The two flags that say how hard Deflate tried. minizip sets them for any method.
fn level_flags(level: i32) -> u16 {
    match level {
        1 => 6,
        2 => 4,
        8 | 9 => 2,
        _ => 0,
    }
}

impl Zip {
    pub fn begin_member(&mut self, request: Request<'_>) -> Result<()> {
        if self.open.is_some() {
            self.end_member(0, 0)?;
        }
        let Request { entry, method, tuning, is_raw, password, .. } = request;
        let deflates = method == Method::DEFLATE && !is_raw;
        let deflater = deflates.then(|| Deflater::new(tuning, self.deflater.take())).transpose()?;
        let mut encrypted = Vec::new();
        let start = |password| RawZipCrypto::for_writing(password, request.check, &mut encrypted);
        let cipher = password.map(start).transpose()?;
        let flags = request.flags | level_flags(tuning.level) | u16::from(cipher.is_some());
        // Room for Zip64 would move the data, which callers align by padding the extra field.
        let is_narrow = !request.may_be_large && self.next_offset < u32::MAX.into();
        let entry = entry.zip64(if is_narrow { Zip64::Never } else { Zip64::Auto });
        self.open = Some(Member {
            unbegun: Some((entry, RawFormat::new(method).flags(flags))),
            is_raw,
            deflater,
            guess: (deflates && tuning.level != 0).then(TextGuess::default),
            crc: crc32fast::Hasher::new(),
            size: 0,
            compressed: Vec::new(),
            cipher,
            encrypted,
        });
        Ok(())
    }

    pub fn write(&mut self, data: &[u8]) -> Result<()> {
        required(self.open.as_ref())?;
        for piece in data.chunks(PIECE) {
            let member = required(self.open.as_mut())?;
            if !member.is_raw {
                member.crc.update(piece);
                member.size += piece.len() as u64;
            }
            if let Some(guess) = &mut member.guess {
                guess.look(piece);
            }
            match &mut member.deflater {
                Some(deflater) => deflater.run(piece, false, &mut member.compressed)?,
                None => member.compressed.extend_from_slice(piece),
            }
            if member.compressed.len() >= PIECE {
                self.pass_on()?;
            }
        }
        Ok(())
    }

    /// Gives the writer what has been compressed so far.
    fn pass_on(&mut self) -> Result<()> {
        let member = required(self.open.as_mut())?;
        if let Some((mut entry, format)) = member.unbegun.take() {
            if member.guess.take().is_some_and(|guess| guess.is_text()) {
                entry = entry.internal_attributes(1);
            }
            self.writer.begin_raw_entry(entry, format)?;
        }
        let mut data = &member.compressed;
        if let Some(cipher) = &mut member.cipher {
            cipher.encrypt(data, &mut member.encrypted);
            data = &member.encrypted;
        }
        self.next_offset += data.len() as u64;
        let written = self.writer.write_data(data);
        member.compressed.clear();
        member.encrypted.clear();
        Ok(written?)
    }

    /// Completes the open entry. Only a raw one takes its CRC and size from the caller.
    pub fn end_member(&mut self, crc32: u32, size: u64) -> Result<()> {
        let member = required(self.open.as_mut())?;
        let (crc32, size) = match member.is_raw {
            true => (crc32, size),
            false => (member.crc.clone().finalize(), member.size),
        };
        let mut result = Ok(());
        if let Some(mut deflater) = member.deflater.take() {
            result = deflater.run(&[], true, &mut member.compressed);
            self.deflater = Some(deflater);
        }
        result = result.and_then(|()| self.pass_on());
        self.open = None;
        result?;
        self.writer.end_raw_entry(crc32, size)?;
        // Callers expect to hear of a full disk now, and to find the entry in their stream.
        self.writer.flush().map_err(|_| Failure::Errno)?;
        self.next_offset += HEADERS_MOST;
        if self.next_offset >= u32::MAX.into() {
            self.next_offset = self.stream.tell().unwrap_or(self.next_offset);
        }
        Ok(())
    }
}
