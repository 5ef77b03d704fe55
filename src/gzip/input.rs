//! A member's compressed bytes: joined across parts, and decrypted.

use super::header::{self, Header};
use super::lookahead::Lookahead;
use crate::crypto::Decryptor;
use crate::crypto::zipcrypto::{HEADER_LEN, ZipCrypto};
use crate::{Error, ErrorKind, Password, Result};
use std::io::{self, BufRead, Read};

/// Only the decoder finds where the encrypted bytes end, so a copy is decrypted, a little at a time.
const DECRYPT_AHEAD: usize = 4096;

pub(super) type NextPart<R> = Box<dyn FnMut(u16) -> io::Result<Option<R>> + Send>;

pub(super) struct Input<R> {
    pub raw: Lookahead<R>,
    pub password: Option<Password>,
    pub next_part: Option<NextPart<R>>,
    part: u16,
    /// Where the data of a later part starts.
    part_start: Option<u64>,
    /// Whether a header has announced an encryption header, which has not been read yet.
    locked: bool,
    pub cipher: Option<ZipCrypto>,
    /// The next bytes of `raw`, decrypted, of which `used` have been consumed.
    plain: Vec<u8>,
    used: usize,
}

impl<R: Read> Input<R> {
    pub fn new(stream: R) -> Self {
        Self {
            raw: Lookahead::new(stream),
            password: None,
            next_part: None,
            part: 0,
            part_start: None,
            locked: false,
            cipher: None,
            plain: Vec::new(),
            used: 0,
        }
    }

    pub fn start_member(&mut self) -> Result<Header> {
        let found = header::read_first(&mut self.raw)?;
        (self.locked, self.cipher, self.used) = (found.is_encrypted, None, self.plain.len());
        Ok(found.header)
    }

    /// Goes on to the next part if this one is used up, and says whether it did.
    fn turn_part(&mut self) -> Result<bool> {
        if !self.raw.peek(1)?.is_empty() {
            return Ok(false);
        }
        let (Some(ask), Some(number)) = (&mut self.next_part, self.part.checked_add(1)) else {
            return Err(Error::truncated("the gzip data ends too soon"));
        };
        let name = format!("part {}", u32::from(number) + 1);
        let stream =
            ask(number).map_err(|error| Error::io(format!("cannot open {name}"), error))?;
        let missing = || Error::new(ErrorKind::MissingVolume, format!("{name} is missing"));
        (self.raw, self.part) = (Lookahead::new(stream.ok_or_else(missing)?), number);
        // A part with no encryption header of its own goes on with the keys of the one before.
        self.locked = header::read_later(&mut self.raw, number)?.is_encrypted;
        self.unlock()?;
        self.part_start = Some(self.raw.offset);
        Ok(true)
    }

    /// Whether the next byte is the first of a later part's data.
    pub fn is_at_new_part(&mut self) -> Result<bool> {
        while self.turn_part()? {}
        Ok(self.part_start == Some(self.raw.offset))
    }

    /// Reads the encryption header, if one is due.
    pub fn unlock(&mut self) -> Result<()> {
        if !std::mem::take(&mut self.locked) {
            return Ok(());
        }
        let needed = || Error::new(ErrorKind::PasswordNeeded, "the gzip data is encrypted");
        let password = self.password.as_ref().ok_or_else(needed)?;
        let header = self.raw.peek(HEADER_LEN)?.first_chunk().copied();
        let header =
            header.ok_or_else(|| Error::truncated("the encryption header ends too soon"))?;
        self.raw.consume(HEADER_LEN);
        let mut tried = password.spellings().map(|spelling| ZipCrypto::open(spelling, header));
        let wrong = || Error::new(ErrorKind::WrongPassword, "the password is wrong");
        self.cipher = Some(tried.find(|&(_, check)| check == 0).ok_or_else(wrong)?.0);
        Ok(())
    }

    /// The trailer, which is never encrypted.
    pub fn trailer(&mut self) -> Result<[u8; 8]> {
        let mut trailer = [0; 8];
        for byte in &mut trailer {
            while self.turn_part()? {}
            *byte = self.raw.peek(1)?[0];
            self.raw.consume(1);
        }
        Ok(trailer)
    }
}

impl<R: Read> BufRead for Input<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.turn_part()? {}
        let raw = self.raw.peek(1)?;
        let Some(cipher) = &mut self.cipher else { return Ok(raw) };
        if self.used == self.plain.len() {
            raw[..raw.len().min(DECRYPT_AHEAD)].clone_into(&mut self.plain);
            cipher.decrypt(&mut self.plain);
            self.used = 0;
        }
        Ok(&self.plain[self.used..])
    }

    fn consume(&mut self, count: usize) {
        self.raw.consume(count);
        if self.cipher.is_some() {
            self.used += count;
        }
    }
}

impl<R: Read> Read for Input<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(out)?;
        self.consume(count);
        Ok(count)
    }
}
