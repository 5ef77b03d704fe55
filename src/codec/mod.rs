//! Compression methods: one file each, behind one decoder and one encoder interface.

mod deflate;
mod store;

use crate::{Error, ErrorKind, Method, Result};
use std::io::BufRead;

/// What a decoder needs to know about its entry.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DecodeParams {
    /// The general-purpose flags, whose bits 1 and 2 choose a form of the method.
    pub flags: u16,
    /// The uncompressed size, where it is known. It ends a stream that has no end marker.
    pub size: Option<u64>,
    /// The most that the decoder may allocate.
    pub memory_limit: u64,
}

/// Turns one entry's compressed bytes into its contents. The caller checks the size and the CRC.
pub(crate) trait Decoder: Send {
    /// Fills the front of `out`, which is never empty, and gives the count. 0 means the end.
    ///
    /// `input` ends where the entry does, and may come a byte at a time. After the end or an
    /// error, there is no further call.
    fn decode(&mut self, input: &mut dyn BufRead, out: &mut [u8]) -> Result<usize>;

    /// Gets ready for another entry of the same method, keeping its memory. False if it cannot.
    fn reset(&mut self, _params: &DecodeParams) -> bool {
        false
    }
}

/// Turns one entry's contents into its compressed bytes, which it appends to `out`.
pub(crate) trait Encoder: Send {
    fn encode(&mut self, input: &[u8], out: &mut Vec<u8>) -> Result<()>;

    /// Ends the stream.
    fn finish(&mut self, out: &mut Vec<u8>) -> Result<()>;
}

pub(crate) fn decoder(method: Method, _params: &DecodeParams) -> Result<Box<dyn Decoder>> {
    Ok(match method {
        Method::STORE => Box::new(store::Store),
        Method::DEFLATE => Box::new(deflate::Inflater::new()),
        _ => return Err(unsupported(method)),
    })
}

pub(crate) fn unsupported(method: Method) -> Error {
    let name = method.name().map(|name| format!(" ({name})")).unwrap_or_default();
    let cause = format!("compression method {}{name} is not supported", method.0);
    Error::new(ErrorKind::UnsupportedMethod, cause)
}
