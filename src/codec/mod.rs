//! Compression methods: one file each, behind one decoder and one encoder interface.

mod bit_reader;
#[cfg(feature = "bzip2")]
mod bzip2;
#[cfg(feature = "dcl")]
mod dcl;
mod deflate;
#[cfg(feature = "deflate64")]
mod deflate64;
pub(crate) mod deflate_encoder;
mod encoding;
#[cfg(any(
    feature = "deflate64",
    feature = "bzip2",
    feature = "lzma",
    feature = "zstd",
    feature = "ppmd"
))]
#[cfg_attr(not(feature = "later-methods"), allow(dead_code))]
mod engine;
mod implode;
mod lz;
#[cfg(feature = "lzma")]
mod lzma;
#[cfg(feature = "ppmd")]
mod ppmd;
mod prefix_code;
mod reduce;
mod shrink;
mod shrink_tree;
#[cfg(any(feature = "bzip2", feature = "lzma", feature = "zstd", feature = "ppmd"))]
mod spooled;
mod store;
#[cfg(test)]
mod tests;
mod token_decoder;
mod window;
#[cfg(feature = "zstd")]
mod zstd;

pub(crate) use encoding::{EncodeParams, Encoding, encoder};

use crate::{Error, ErrorKind, Method, Result};
use implode::{Form, Implode};
use reduce::Reduce;
use shrink::Shrink;
use std::io::BufRead;
use token_decoder::TokenDecoder;

/// What a decoder needs to know about its entry.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DecodeParams {
    /// The general-purpose flags, whose bits 1 and 2 choose a form of the method.
    pub flags: u16,
    /// The uncompressed size, where it is known. It ends a stream that has no end marker.
    pub size: Option<u64>,
    /// The most that the decoder may allocate.
    #[cfg_attr(not(feature = "later-methods"), allow(dead_code))]
    pub memory_limit: u64,
}

/// Turns one entry's compressed bytes into its contents. The caller checks the size and the CRC.
pub(crate) trait Decoder: Send {
    /// Fills the front of `out`, which is never empty, and gives the count. 0 means the end.
    ///
    /// `input` ends where the entry does, and may come a byte at a time. After the end or an
    /// error, there is no further call.
    ///
    /// Where the size is not known, `input` may run on, and a stream with an end marker is consumed
    /// up to that marker only. PPMd alone can take up to 127 bytes more, if a piece of `input` ends
    /// within them.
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

    /// Makes the whole stream, for an entry that is all at hand.
    fn encode_whole(&mut self, input: &[u8], out: &mut Vec<u8>) -> Result<()> {
        self.encode(input, out)?;
        self.finish(out)
    }

    /// Gets ready for another entry, keeping its memory. False if it cannot.
    fn reset(&mut self) -> bool {
        false
    }
}

pub(crate) fn decoder(method: Method, params: &DecodeParams) -> Result<Box<dyn Decoder>> {
    Ok(match method {
        Method::STORE => Box::new(store::Store),
        Method::SHRINK => Box::new(TokenDecoder::<Shrink>::new(params.size, params.size)),
        Method::REDUCE1 | Method::REDUCE2 | Method::REDUCE3 | Method::REDUCE4 => {
            let factor = u32::from(method.0 - Method::REDUCE1.0) + 1;
            Box::new(TokenDecoder::<Reduce>::new(factor, Some(needed_size(method, params)?)))
        }
        Method::IMPLODE => {
            let form = Form::from_flags(params.flags);
            Box::new(TokenDecoder::<Implode>::new(form, Some(needed_size(method, params)?)))
        }
        #[cfg(feature = "dcl")]
        Method::DCL => Box::new(TokenDecoder::<dcl::Dcl>::new((), params.size)),
        Method::DEFLATE => Box::new(deflate::Inflater::new()),
        #[cfg(feature = "deflate64")]
        Method::DEFLATE64 => Box::new(engine::EngineDecoder::<deflate64::Deflate64>::new(params)),
        #[cfg(feature = "bzip2")]
        Method::BZIP2 => Box::new(engine::EngineDecoder::<bzip2::Bzip2>::new(params)),
        #[cfg(feature = "lzma")]
        Method::LZMA => Box::new(engine::EngineDecoder::<lzma::Lzma>::new(params)),
        #[cfg(feature = "lzma")]
        Method::XZ => Box::new(engine::EngineDecoder::<lzma::Xz>::new(params)),
        #[cfg(feature = "zstd")]
        Method::ZSTD | Method::EARLY_ZSTD => {
            Box::new(engine::EngineDecoder::<zstd::Zstd>::new(params))
        }
        #[cfg(feature = "ppmd")]
        Method::PPMD => Box::new(engine::EngineDecoder::<ppmd::Ppmd>::new(params)),
        _ => return Err(unsupported(method)),
    })
}

/// Another decoder to try on an entry that [`decoder`]'s failed on. Only the CRC can say that it is
/// right.
///
/// PKZIP 1.01 and 1.02 take Implode's shortest match from flag bit 1, not bit 2, so there is one
/// for Implode entries in which those bits differ.
pub(crate) fn second_reading(method: Method, params: &DecodeParams) -> Option<Box<dyn Decoder>> {
    let form = Form::from_early_flags(params.flags).filter(|_| method == Method::IMPLODE)?;
    Some(Box::new(TokenDecoder::<Implode>::new(form, Some(params.size?))))
}

/// The size of an entry whose method has no end marker, and whose padding could pass for data.
fn needed_size(method: Method, params: &DecodeParams) -> Result<u64> {
    params.size.ok_or_else(|| {
        Error::new(ErrorKind::Unsupported, format!("{method} data cannot be read without its size"))
    })
}

/// The error for a method that is unknown, or that this build leaves out.
pub(crate) fn unsupported(method: Method) -> Error {
    let name = method.name().map(|name| format!(" ({name})")).unwrap_or_default();
    let fate = match feature_of(method) {
        Some((feature, false)) => {
            format!("is not in this build: it needs the Cargo feature `{feature}`")
        }
        _ => "is not supported".into(),
    };
    let cause = format!("compression method {}{name} {fate}", method.0);
    Error::new(ErrorKind::UnsupportedMethod, cause)
}

/// The Cargo feature that a method needs, and whether it is on.
fn feature_of(method: Method) -> Option<(&'static str, bool)> {
    Some(match method {
        Method::DEFLATE64 => ("deflate64", cfg!(feature = "deflate64")),
        Method::DCL => ("dcl", cfg!(feature = "dcl")),
        Method::BZIP2 => ("bzip2", cfg!(feature = "bzip2")),
        Method::LZMA | Method::XZ => ("lzma", cfg!(feature = "lzma")),
        Method::ZSTD | Method::EARLY_ZSTD => ("zstd", cfg!(feature = "zstd")),
        Method::PPMD => ("ppmd", cfg!(feature = "ppmd")),
        _ => return None,
    })
}

impl Method {
    /// Whether this build decodes the method. Any entry can be listed and copied raw.
    pub fn can_read(self) -> bool {
        // Callers ask this of every entry, so it makes no decoder.
        matches!(self.0, 0..=6 | 8) || feature_of(self).is_some_and(|(_, is_on)| is_on)
    }

    /// Whether this build compresses with the method.
    pub fn can_write(self) -> bool {
        Encoding::of(self).is_ok()
    }
}
