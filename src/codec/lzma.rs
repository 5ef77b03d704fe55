//! LZMA (method 14) and XZ (method 95), through the `lzma-rust2` crate.

use std::io;

use lzma_rust2::{
    Action, CheckType, DICT_SIZE_MAX, DICT_SIZE_MIN, LzmaOptions, LzmaStream, LzmaWriter, Status,
    StreamResult, XzOptions, XzStream, XzWriter, lzma_get_memory_usage_by_props,
};

use super::engine::{Engine, Step};
use super::{DecodeParams, EncodeParams, Encoder, spooled};
use crate::{Error, ErrorKind, Result};

/// The header flag which says that an LZMA stream has an end marker.
pub(super) const FLAG_END_MARKER: u16 = 1 << 1;
/// An LZMA entry starts with the version of the SDK that wrote it, which readers ignore, and the
/// length of the properties.
const PREAMBLE: [u8; 4] = [9, 20, 5, 0];
/// The most that XZ needs beside its dictionary.
const XZ_TABLES: u64 = 256 << 10;

/// No match reaches further back than the entry is long.
fn fitted(dictionary: u32, size: Option<u64>) -> u32 {
    (size.unwrap_or(u64::MAX).min(dictionary.into()) as u32).clamp(DICT_SIZE_MIN, DICT_SIZE_MAX)
}

fn action(last: bool) -> Action {
    if last { Action::Finish } else { Action::Run }
}

fn step_of(done: StreamResult, unused: usize) -> Step {
    let ended = done.status == Status::StreamEnd;
    Step { read: done.bytes_consumed, written: done.bytes_produced, ended, unused }
}

fn failure<E: Engine>(error: io::Error) -> Error {
    let kind = match error.kind() {
        io::ErrorKind::UnexpectedEof => return E::truncated(),
        io::ErrorKind::OutOfMemory => ErrorKind::OutOfMemory,
        io::ErrorKind::Unsupported => ErrorKind::Unsupported,
        _ => return E::corrupt(error),
    };
    Error::new(kind, format!("the {} data cannot be decoded: {error}", E::NAME))
}

pub(super) struct Lzma(LzmaStream);

impl Engine for Lzma {
    const NAME: &'static str = "LZMA";

    fn header_len(_: &[u8]) -> usize {
        PREAMBLE.len() + 5
    }

    fn start(header: &mut [u8], params: &DecodeParams) -> Result<Self> {
        let [_, _, 5, 0, model, a, b, c, d] = *header else {
            return Err(Self::corrupt("its properties are not five bytes long"));
        };
        // The size rules where it is known, since writers get the flag wrong both ways.
        let size = match params.size {
            Some(size) => size,
            None if params.flags & FLAG_END_MARKER != 0 => u64::MAX,
            None => super::needed_size(crate::Method::LZMA, params)?,
        };
        let dictionary = fitted(u32::from_le_bytes([a, b, c, d]), params.size);
        let kib = lzma_get_memory_usage_by_props(dictionary, model).map_err(Self::corrupt)?;
        Self::check_memory(u64::from(kib) << 10, params.memory_limit)?;
        LzmaStream::new_with_props(size, model, dictionary, None).map(Self).map_err(failure::<Self>)
    }

    fn step(&mut self, input: &[u8], out: &mut [u8], last: bool) -> Result<Step> {
        let done = self.0.process(input, out, action(last)).map_err(failure::<Self>)?;
        Ok(step_of(done, self.0.unused_input().len()))
    }
}

pub(super) struct Xz {
    stream: XzStream,
    memory_limit: u64,
}

impl Engine for Xz {
    const NAME: &'static str = "XZ";
    const MAGICS: &'static [&'static [u8]] = &[b"\xfd7zXZ\0"];

    fn start(_: &mut [u8], params: &DecodeParams) -> Result<Self> {
        // The dictionary doubles as the output grows, so a small entry may claim any size.
        let most = params.size.map_or(u64::MAX, |size| size.saturating_mul(2));
        let memory_limit = params.memory_limit;
        let is_safe = most.saturating_add(XZ_TABLES) <= memory_limit;
        let kib = u32::try_from(memory_limit >> 10).ok().filter(|_| !is_safe);
        Ok(Self { stream: XzStream::new_mem_limit(false, kib.unwrap_or(u32::MAX)), memory_limit })
    }

    fn step(&mut self, input: &[u8], out: &mut [u8], last: bool) -> Result<Step> {
        let outcome = self.stream.process(input, out, action(last));
        if outcome.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::OutOfMemory) {
            let kib = self.stream.memory_usage().unwrap_or(0);
            Self::check_memory(u64::from(kib) << 10, self.memory_limit)?;
        }
        Ok(step_of(outcome.map_err(failure::<Self>)?, 0))
    }
}

/// The presets of `xz`, with no larger a dictionary than the entry can fill.
fn options(params: &EncodeParams) -> LzmaOptions {
    let preset = LzmaOptions::with_preset(params.level.into());
    // Some readers take only the usual sizes.
    let dict_size = fitted(preset.dict_size, params.size).next_power_of_two();
    LzmaOptions { dict_size, ..preset }
}

pub(super) fn lzma_encoder(params: &EncodeParams) -> Result<Box<dyn Encoder>> {
    let options = options(params);
    let header = [&PREAMBLE[..], &[options.get_props()], &options.dict_size.to_le_bytes()].concat();
    let writer = LzmaWriter::new_no_header(header, &options, true);
    spooled::encoder(writer, LzmaWriter::inner_mut, LzmaWriter::finish)
}

pub(super) fn xz_encoder(params: &EncodeParams) -> Result<Box<dyn Encoder>> {
    // CRC-32 is the check that every XZ decoder has.
    let (lzma_options, check_type) = (options(params), CheckType::Crc32);
    let options = XzOptions { lzma_options, check_type, ..XzOptions::default() };
    spooled::encoder(XzWriter::new(Vec::new(), options), XzWriter::inner_mut, XzWriter::finish)
}
