//! The decryption step of an entry's pipeline.

use super::decrypt_ahead::{Ahead, SharedDecryptor};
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
    decryptor: SharedDecryptor,
    ahead: Option<Ahead>,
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
                decryptor: SharedDecryptor::new(decryptor),
                ahead: None,
                buffer: Vec::new(),
                taken: 0,
                plain: 0,
                ended: false,
                failure: None,
            })
        };
        self.cipher = decryptor.map(start);
    }

    /// Decrypts on another thread from here on, if one can be started. It is joined when the data
    /// ends, or when this is dropped.
    pub fn decrypt_ahead(&mut self) {
        let Some(cipher) = self.cipher.as_mut().filter(|cipher| !cipher.ended) else { return };
        match &mut cipher.ahead {
            Some(ahead) => ahead.resume(&cipher.decryptor),
            None => cipher.ahead = Ahead::start(&cipher.decryptor),
        }
    }

    /// Joins that thread, until `decrypt_ahead` is called again.
    pub fn pause_ahead(&mut self) {
        self.cipher.iter_mut().flat_map(|cipher| &mut cipher.ahead).for_each(Ahead::pause);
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
            Some(cipher) if error.is_bad_data() && cipher.decryptor.lock().authenticates() => {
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
        if let Some(ahead) = &mut self.ahead {
            self.plain = ahead.advance(raw, &mut self.buffer)?;
            if self.plain > 0 {
                return Ok(());
            }
            self.ahead = None;
        }
        let bytes = raw.fill_buf()?;
        let count = bytes.len().min(CHUNK);
        self.buffer.extend_from_slice(&bytes[..count]);
        raw.consume(count);
        if count == 0 {
            let finished = self.decryptor.lock().finish(&mut self.buffer);
            self.plain = finished.inspect_err(|error| self.failure = Some(error.clone()))?;
            self.ended = true;
        } else {
            self.plain = self.buffer.len().saturating_sub(STRIDE) / STRIDE * STRIDE;
            self.decryptor.lock().decrypt(&mut self.buffer[..self.plain]);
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
