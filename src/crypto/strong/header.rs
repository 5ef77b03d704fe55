//! The decryption header, which stands in front of an entry's data or an encrypted directory.

use crate::format::bytes::{Cursor, Put};
use crate::{Error, ErrorKind, Result};

/// The only layout that has been published.
const FORMAT: u16 = 3;
/// CryptoAPI's "simple blob" has a type, a version and two algorithms before the wrapped key.
const BLOB_HEADER_LEN: usize = 12;

pub(super) mod flag {
    pub const PASSWORD: u16 = 1;
    /// Recipients' keys are wrapped with PKCS #1 v1.5, not OAEP.
    pub const NO_OAEP: u16 = 0x0100;
    /// The master key is for triple DES, whatever the data's cipher.
    pub const TRIPLE_DES_MASTER: u16 = 0x4000;
}

#[derive(Debug, Default)]
pub(crate) struct Header {
    pub(super) iv: Vec<u8>,
    pub(super) algorithm: u16,
    pub(super) bits: u16,
    pub(super) flags: u16,
    /// Random bytes under the master key. The data's key is derived from them.
    pub(super) seed: Vec<u8>,
    pub(super) recipients: Vec<Recipient>,
    /// Random bytes and their CRC, which start the encrypted stream.
    pub(super) validation: Vec<u8>,
}

#[derive(Debug)]
pub(super) struct Recipient {
    pub key_hash: Vec<u8>,
    /// The master key under RSA, most significant byte first.
    pub wrapped: Vec<u8>,
}

impl Header {
    /// `body` is what follows the IV and the 32-bit length.
    pub(super) fn parse(iv: Vec<u8>, body: &[u8]) -> Result<Self> {
        let mut at = Cursor(body);
        if let Some(format) = at.u16().filter(|&format| format != FORMAT) {
            let cause = format!("format {format} of the decryption header is not supported");
            return Err(Error::new(ErrorKind::UnsupportedCipher, cause));
        }
        Self::parse_fields(iv, at).ok_or_else(malformed)
    }

    fn parse_fields(iv: Vec<u8>, mut at: Cursor<'_>) -> Option<Self> {
        let (algorithm, bits, flags) = (at.u16()?, at.u16()?, at.u16()?);
        let seed = counted(&mut at)?.to_vec();
        let (count, mut recipients) = (at.u32()?, Vec::new());
        if count > 0 {
            let (_hash_algorithm, hash_len) = (at.u16()?, at.u16()?);
            for _ in 0..count {
                let (key_hash, blob) = counted(&mut at)?.split_at_checked(hash_len.into())?;
                let wrapped = blob.get(BLOB_HEADER_LEN..)?.iter().rev().copied().collect();
                recipients.push(Recipient { key_hash: key_hash.to_vec(), wrapped });
            }
        }
        let validation = counted(&mut at).filter(|bytes| bytes.len() > 4)?.to_vec();
        Some(Self { iv, algorithm, bits, flags, seed, recipients, validation })
    }

    /// Writes a header with no recipients.
    pub(super) fn write(&self, out: &mut Vec<u8>) {
        let mut body = Vec::new();
        [FORMAT, self.algorithm, self.bits, self.flags].iter().for_each(|&word| body.put_u16(word));
        put_counted(&mut body, &self.seed);
        body.put_u32(0);
        put_counted(&mut body, &self.validation);
        put_counted(out, &self.iv);
        out.put_u32(body.len() as u32);
        out.extend(body);
    }
}

pub(super) fn malformed() -> Error {
    Error::corrupt("the decryption header is malformed")
}

fn counted<'a>(at: &mut Cursor<'a>) -> Option<&'a [u8]> {
    at.u16().and_then(|len| at.take(len.into()))
}

fn put_counted(out: &mut Vec<u8>, bytes: &[u8]) {
    out.put_u16(bytes.len() as u16);
    out.extend_from_slice(bytes);
}
