//! The encoders of the Lempel-Ziv methods that no crate writes.
//!
//! Each keeps to what PKZIP itself wrote, where a format allows more, since old decoders were
//! tested on nothing else.

mod bit_writer;
#[cfg(feature = "dcl")]
mod dcl;
#[cfg(feature = "deflate64")]
mod deflate64;
mod deflate_blocks;
mod huffman;
mod implode;
mod match_finder;
mod reduce;
mod shrink;
mod small_deflate;
mod token_encoder;

use super::{EncodeParams, Encoder, unsupported};
use crate::{Method, Result};
pub(super) use implode::flags as implode_flags;
pub(super) use small_deflate::SmallDeflater;
use token_encoder::TokenEncoder;

pub(super) fn encoder(method: Method, params: &EncodeParams) -> Result<Box<dyn Encoder>> {
    let level = params.level;
    Ok(match method {
        Method::SHRINK => Box::new(shrink::Shrinker::new()),
        Method::REDUCE1 | Method::REDUCE2 | Method::REDUCE3 | Method::REDUCE4 => {
            let factor = u32::from(method.0 - Method::REDUCE1.0) + 1;
            Box::new(TokenEncoder::new(reduce::ReduceWriter::new(factor), level))
        }
        Method::IMPLODE => Box::new(TokenEncoder::new(implode::ImplodeWriter::new(params), level)),
        #[cfg(feature = "deflate64")]
        Method::DEFLATE64 => Box::new(TokenEncoder::new(deflate64::Deflate64Writer, level)),
        #[cfg(feature = "dcl")]
        Method::DCL => Box::new(TokenEncoder::new(dcl::DclWriter::new(), level)),
        _ => return Err(unsupported(method)),
    })
}
