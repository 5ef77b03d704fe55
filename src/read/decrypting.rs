//! The decryption step of an entry's pipeline.

use crate::crypto::{Decryptor, STRIDE};
use crate::{Error, Result};
use std::io::{self, BufRead, Read};

const CHUNK: usize = 64 << 10;

/// The plain text of `raw`, which ends where the entry does. With no cipher it is `raw` itself.
pub(super) struct Decrypting<R> {
    pub raw: R,
    cipher: Option<Box<Deciphered>>,
}

/// `buffer[taken..plain]` is plain text. What follows is held back, as it may be the entry's tail.
struct Deciphered {
    decryptor: Box<dyn Decryptor>,
    buffer: Vec<u8>,
    taken: usize,
    plain: usize,
    ended: bool,
    /// Kept because a decoder may swallow or reword the error of its input.
    failure: Option<Error>,
}

impl<R: BufRead> Decrypting<R> {
    pub fn new(raw: R, decryptor: Option<Box<dyn Decryptor>>) -> Self {
        let mut new = Self { raw, cipher: None };
        new.restart(decryptor);
        new
    }

    /// Goes on with another entry of the same `raw`.
    pub fn restart(&mut self, decryptor: Option<Box<dyn Decryptor>>) {
        let start = |decryptor| {
            Box::new(Deciphered {
                decryptor,
                buffer: Vec::new(),
                taken: 0,
                plain: 0,
                ended: false,
                failure: None,
            })
        };
        self.cipher = decryptor.map(start);
    }

    /// Reads to the end, so that the authentication code is checked even if the decoder stopped
    /// short of it.
    pub fn authenticate(&mut self) -> Result<()> {
        if let Some(cipher) = &mut self.cipher {
            while !cipher.ended {
                cipher.refill(&mut self.raw)?;
            }
        }
        Ok(())
    }

    /// The error to report for one that a decoder met. Altered data usually trips the decoder
    /// long before its authentication code is reached, and the code has the last word.
    pub fn explain(&mut self, error: Error) -> Error {
        match &self.cipher {
            Some(cipher) if cipher.decryptor.authenticates() && error.is_bad_data() => {
                self.authenticate().err().unwrap_or(error)
            }
            _ => error,
        }
    }
}

impl Deciphered {
    fn refill(&mut self, raw: &mut dyn BufRead) -> Result<()> {
        self.failure.clone().map_or(Ok(()), Err)?;
        self.buffer.drain(..self.plain);
        (self.taken, self.plain) = (0, 0);
        let bytes = raw.fill_buf()?;
        let count = bytes.len().min(CHUNK);
        self.buffer.extend_from_slice(&bytes[..count]);
        raw.consume(count);
        if count == 0 {
            let finished = self.decryptor.finish(&mut self.buffer);
            self.plain = finished.inspect_err(|error| self.failure = Some(error.clone()))?;
            self.ended = true;
        } else {
            self.plain = self.buffer.len().saturating_sub(STRIDE) / STRIDE * STRIDE;
            self.decryptor.decrypt(&mut self.buffer[..self.plain]);
        }
        Ok(())
    }
}

impl<R: BufRead> BufRead for Decrypting<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        let Some(cipher) = &mut self.cipher else { return self.raw.fill_buf() };
        while cipher.taken == cipher.plain && !cipher.ended {
            cipher.refill(&mut self.raw)?;
        }
        Ok(&cipher.buffer[cipher.taken..cipher.plain])
    }

    fn consume(&mut self, count: usize) {
        match &mut self.cipher {
            Some(cipher) => cipher.taken += count,
            None => self.raw.consume(count),
        }
    }
}

impl<R: BufRead> Read for Decrypting<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.cipher.is_none() {
            return self.raw.read(out);
        }
        let count = self.fill_buf()?.read(out)?;
        self.consume(count);
        Ok(count)
    }
}
