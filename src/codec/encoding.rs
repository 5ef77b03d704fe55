//! The methods that can be written: what each puts in the headers, and how its encoder starts.

use super::{Encoder, deflate_encoder, unsupported};
use crate::{Error, ErrorKind, Method, Result};

/// What an encoder needs to know about its entry.
#[derive(Clone, Copy, Debug)]
pub(crate) struct EncodeParams {
    /// From 0 to 9.
    pub level: u8,
    /// The size to expect, where it is known. A small entry then gets a small dictionary.
    pub size: Option<u64>,
}

/// How one method is written at one level.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Encoding {
    /// The "version needed to extract".
    pub version_needed: u16,
    /// Bits 1 and 2 of the general-purpose flags.
    pub flags: u16,
    /// The most that the method makes of so many bytes.
    pub bound: fn(u64) -> u64,
    start: fn(&EncodeParams) -> Result<Box<dyn Encoder>>,
}

impl Encoding {
    pub const STORE: Self = Self {
        version_needed: 10,
        flags: 0,
        bound: |size| size,
        start: |_| Err(Error::new(ErrorKind::Internal, "stored data needs no encoder")),
    };

    /// The one list of the methods that this build writes.
    pub fn of(method: Method, level: u8) -> Result<Self> {
        Ok(match method {
            Method::STORE => Self::STORE,
            Method::DEFLATE => Self {
                version_needed: 20,
                flags: deflate_flags(level),
                bound: deflate_encoder::blocks_bound,
                start: |params| Ok(Box::new(deflate_encoder::Deflater::new(params.level))),
            },
            _ => return Err(unsupported(method)),
        })
    }
}

/// The encoder of a method other than Store.
pub(crate) fn encoder(method: Method, params: &EncodeParams) -> Result<Box<dyn Encoder>> {
    (Encoding::of(method, params.level)?.start)(params)
}

/// Super fast, fast, maximum or normal.
fn deflate_flags(level: u8) -> u16 {
    match level {
        1 => 6,
        2 => 4,
        8 | 9 => 2,
        _ => 0,
    }
}
