//! A run of blocks under one key, with PKCS #7 padding at its end.

use crate::crypto::{Decryptor, Encryptor};
use crate::{Error, Result};

/// Encrypts or decrypts whole blocks in place. It wipes its key when it is dropped.
pub(super) type Mode = Box<dyn FnMut(&mut [u8]) + Send>;

pub(crate) struct Stream {
    mode: Mode,
    /// 1 for RC4, which has no padding.
    block_len: usize,
    /// Plain text that does not yet fill a block.
    waiting: Vec<u8>,
}

impl Stream {
    pub(super) fn new(mode: Mode, block_len: usize) -> Self {
        Self { mode, block_len, waiting: Vec::new() }
    }
}

impl Decryptor for Stream {
    fn decrypt(&mut self, data: &mut [u8]) {
        (self.mode)(data);
    }

    fn finish(&mut self, tail: &mut [u8]) -> Result<usize> {
        if !tail.len().is_multiple_of(self.block_len) {
            return Err(Error::corrupt("the encrypted data ends within a block"));
        }
        self.decrypt(tail);
        let Some(&last) = tail.last().filter(|_| self.block_len > 1) else { return Ok(tail.len()) };
        Some(usize::from(last))
            .filter(|padding| (1..=self.block_len).contains(padding))
            .map(|padding| tail.len() - padding)
            .filter(|&len| tail[len..].iter().all(|&byte| byte == last))
            .ok_or_else(|| Error::corrupt("the padding of the encrypted data is damaged"))
    }
}

impl Encryptor for Stream {
    fn encrypt(&mut self, data: &[u8], out: &mut Vec<u8>) {
        let start = out.len();
        out.append(&mut self.waiting);
        out.extend_from_slice(data);
        let whole = (out.len() - start) / self.block_len * self.block_len;
        self.waiting.extend(out.drain(start + whole..));
        (self.mode)(&mut out[start..]);
    }

    fn finish(&mut self, out: &mut Vec<u8>) {
        let padding = self.block_len - self.waiting.len();
        self.encrypt(&[padding as u8; 16][..padding], out);
    }
}
