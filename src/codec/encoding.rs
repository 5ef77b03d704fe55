//! The methods that can be written: what each puts in the headers, and how its encoder starts.

use super::{Encoder, deflate_encoder, lz, unsupported};
use crate::{Error, ErrorKind, Method, Result};

/// What an encoder needs to know about its entry.
#[derive(Clone, Copy, Debug)]
pub(crate) struct EncodeParams {
    /// From 0 to 9.
    pub level: u8,
    /// The size, where it is known. A small entry then gets a small dictionary.
    pub size: Option<u64>,
}

type Start = fn(Method, &EncodeParams) -> Result<Box<dyn Encoder>>;

/// How one method is written.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Encoding {
    /// The "version needed to extract".
    pub version_needed: u16,
    /// Bits 1 and 2 of the general-purpose flags, for an entry of the size in [`EncodeParams`].
    pub flags: fn(&EncodeParams) -> u16,
    /// The most that the method makes of so many bytes.
    pub bound: fn(u64) -> u64,
    start: Start,
}

impl Encoding {
    pub const STORE: Self = Self {
        bound: |size| size,
        ..Self::new(10, |_, _| Err(Error::new(ErrorKind::Internal, "Store needs no encoder")))
    };

    /// A method with no flags, and no way to fall back on plain bytes within its stream.
    const fn new(version_needed: u16, start: Start) -> Self {
        let bound = |size: u64| size.saturating_add(8 << 10).saturating_mul(2);
        Self { version_needed, flags: |_| 0, bound, start }
    }

    /// The one list of the methods that this build writes.
    pub fn of(method: Method) -> Result<Self> {
        Ok(match method {
            Method::STORE => Self::STORE,
            Method(1..=5) => Self::new(10, lz::encoder),
            Method::IMPLODE => Self { flags: lz::implode_flags, ..Self::new(10, lz::encoder) },
            Method::DEFLATE => Self {
                version_needed: 20,
                flags: deflate_flags,
                bound: deflate_encoder::blocks_bound,
                start: |_, params| Ok(Box::new(deflate_encoder::Deflater::new(params.level))),
            },
            #[cfg(feature = "deflate64")]
            Method::DEFLATE64 => Self { flags: deflate_flags, ..Self::new(21, lz::encoder) },
            #[cfg(feature = "dcl")]
            Method::DCL => Self::new(25, lz::encoder),
            #[cfg(feature = "bzip2")]
            Method::BZIP2 => Self::new(46, |_, params| super::bzip2::encoder(params)),
            #[cfg(feature = "lzma")]
            Method::LZMA => Self {
                flags: |_| super::lzma::FLAG_END_MARKER,
                ..Self::new(63, |_, params| super::lzma::lzma_encoder(params))
            },
            #[cfg(feature = "lzma")]
            Method::XZ => Self::new(63, |_, params| super::lzma::xz_encoder(params)),
            #[cfg(feature = "zstd")]
            Method::ZSTD => Self::new(63, |_, params| super::zstd::encoder(params)),
            #[cfg(feature = "ppmd")]
            Method::PPMD => Self::new(63, |_, params| super::ppmd::encoder(params)),
            Method::EARLY_ZSTD => {
                let cause = "compression method 20 is only read: Zstandard is written as 93";
                return Err(Error::new(ErrorKind::UnsupportedMethod, cause));
            }
            _ => return Err(unsupported(method)),
        })
    }
}

/// The encoder of a method other than Store.
pub(crate) fn encoder(method: Method, params: &EncodeParams) -> Result<Box<dyn Encoder>> {
    (Encoding::of(method)?.start)(method, params)
}

/// Super fast, fast, maximum or normal.
fn deflate_flags(params: &EncodeParams) -> u16 {
    match params.level {
        1 => 6,
        2 => 4,
        8 | 9 => 2,
        _ => 0,
    }
}
