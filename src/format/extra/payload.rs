//! The compressed payloads of extra fields.

use crate::{Error, Method, Result};

/// The most that one payload may unpack to.
const LARGEST: u64 = 4 << 20;
/// Deflate's best ratio. It bounds the memory and the time that a whole area can cost.
const BEST_RATIO: u64 = 1032;

/// Decodes a stream that should give this many bytes. It stops soon after it has passed them.
pub(crate) type Unpack = fn(Method, &[u8], usize) -> Result<Vec<u8>>;

pub(super) fn bad_crc() -> Error {
    Error::corrupt("the data does not match its CRC")
}

/// A payload in one of ZIP's methods.
pub(super) fn zip(method: u16, packed: &[u8], size: u64, unpack: Unpack) -> Result<Vec<u8>> {
    if size > LARGEST.min(packed.len() as u64 * BEST_RATIO) {
        return Err(Error::corrupt(format!("a size of {size} is too large to unpack")));
    }
    let data = unpack(Method(method), packed, size as usize)?;
    if data.len() as u64 == size { Ok(data) } else { Err(wrong_size(size)) }
}

/// The payload of Info-ZIP's VMS field, which numbers its methods in its own way.
pub(super) fn vms(flags: u64, packed: &[u8], size: u64, unpack: Unpack) -> Result<Vec<u8>> {
    match flags & 7 {
        0 => zip(Method::STORE.0, packed, size, unpack),
        1 => expand_zeros(packed, size).ok_or_else(|| wrong_size(size)),
        2 => zip(Method::DEFLATE.0, packed, size, unpack),
        other => Err(Error::corrupt(format!("VMS compression method {other} is unknown"))),
    }
}

/// Info-ZIP's "RLE": a 0 bit is a zero byte, and a 1 bit comes before any other. Low bits first.
fn expand_zeros(packed: &[u8], size: u64) -> Option<Vec<u8>> {
    let mut bits = packed.iter().flat_map(|&byte| (0..8).map(move |place| byte >> place & 1));
    let mut next_byte = || match bits.next()? {
        0 => Some(0),
        _ => (0..8).try_fold(0, |byte, place| Some(byte | bits.next()? << place)),
    };
    (0..size).map(|_| next_byte()).collect()
}

fn wrong_size(size: u64) -> Error {
    Error::corrupt(format!("the data does not unpack to its stated {size} bytes"))
}
