//! PPMd variant I, revision 1 (method 98), through the `ppmd-rust` crate.

use std::collections::VecDeque;
use std::io::{self, Read};

use ppmd_rust::{Ppmd8Decoder, Ppmd8Encoder, RestoreMethod};

use super::engine::{Engine, Step};
use super::{DecodeParams, EncodeParams, Encoder, spooled};
use crate::{Error, ErrorKind, Result};

const MIB: u64 = 1 << 20;
/// More input than one symbol takes, with an escape from every order.
const SYMBOL_MOST: usize = 128;
const QUEUE_MOST: usize = 64 << 10;

/// Lowers a model's memory to what `size` bytes cannot fill. Its size makes a difference only when
/// it is full.
fn fitted(memory: u64, order: u32, size: Option<u64>) -> u64 {
    // A byte adds at most a context and a state to each order. With every outgrown block of states
    // left unused, that averages under 128 bytes, and an eighth of the memory is for text.
    let per_byte = 160 * u64::from(order + 1);
    size.map_or(memory, |size| size.saturating_mul(per_byte).saturating_add(MIB / 16).min(memory))
}

/// The crate pulls its input and cannot wait for more, so enough is queued before each symbol.
struct Queue {
    bytes: VecDeque<u8>,
    ran_dry: bool,
}

impl Read for Queue {
    #[inline]
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let Some(slot) = out.first_mut() else { return Ok(0) };
        let byte = self.bytes.pop_front();
        self.ran_dry |= byte.is_none();
        *slot = byte.unwrap_or(0);
        Ok(byte.is_some().into())
    }
}

pub(super) struct Ppmd {
    model: Box<Ppmd8Decoder<Queue>>,
    /// The bytes still to decode. With `None`, the stream ends at its marker.
    remaining: Option<u64>,
}

impl Engine for Ppmd {
    const NAME: &'static str = "PPMd";

    /// Two bytes of settings, and the four that start the range coder.
    fn header_len(_: &[u8]) -> usize {
        6
    }

    fn start(header: &mut [u8], params: &DecodeParams) -> Result<Self> {
        let settings = u32::from(u16::from_le_bytes([header[0], header[1]]));
        let (order, mib, restore) = (settings % 16 + 1, (settings >> 4) % 256 + 1, settings >> 12);
        if order < 2 || restore > 1 {
            return Err(Self::corrupt("its order or its way of restoring the model is unknown"));
        }
        let memory = fitted(u64::from(mib) * MIB, order, params.size);
        Self::check_memory(memory, params.memory_limit)?;
        let queue = Queue { bytes: header[2..].to_vec().into(), ran_dry: false };
        match Ppmd8Decoder::new(queue, order, memory as u32, restore.into()) {
            Ok(model) => Ok(Self { model: Box::new(model), remaining: params.size }),
            Err(ppmd_rust::Error::MemoryAllocation) => {
                Err(Error::new(ErrorKind::OutOfMemory, "out of memory"))
            }
            Err(_) => Err(Self::corrupt("its range coder cannot start")),
        }
    }

    fn step(&mut self, input: &[u8], out: &mut [u8], last: bool) -> Result<Step> {
        let queue = &mut self.model.get_mut().bytes;
        let read = input.len().min(QUEUE_MOST - queue.len());
        queue.extend(&input[..read]);
        let room = self.remaining.unwrap_or(u64::MAX).min(out.len() as u64) as usize;
        let (mut written, mut marked) = (0, false);
        while !marked {
            let safe = if last { room } else { self.model.get_ref().bytes.len() / SYMBOL_MOST };
            let wanted @ 1.. = safe.min(room - written) else { break };
            let outcome = self.model.read(&mut out[written..][..wanted]);
            if last && self.model.get_ref().ran_dry {
                return Err(Self::truncated());
            }
            let count = outcome.ok().filter(|_| !self.model.get_ref().ran_dry);
            let count = count.ok_or_else(|| Self::corrupt("a symbol is impossible"))?;
            (written, marked) = (written + count, count < wanted);
        }
        self.remaining = self.remaining.map(|remaining| remaining - written as u64);
        let ended = marked || self.remaining == Some(0);
        Ok(Step { read, written, ended, unused: self.model.get_ref().bytes.len() })
    }
}

pub(super) fn encoder(params: &EncodeParams) -> Result<Box<dyn Encoder>> {
    let level = u32::from(params.level.max(1));
    let order = level + 2;
    // Readers allocate what the header says, so a small entry asks for little.
    let mib = fitted(MIB << (level.min(8) - 1), order, params.size).div_ceil(MIB);
    let header = ((order - 1) as u16 | (mib as u16 - 1) << 4).to_le_bytes().to_vec();
    let memory = fitted(mib * MIB, order, params.size) as u32;
    let writer = Ppmd8Encoder::new(header, order, memory, RestoreMethod::Restart);
    let writer = writer.map_err(|_| io::ErrorKind::OutOfMemory.into());
    spooled::encoder(writer, Ppmd8Encoder::get_mut, |writer| writer.finish(true))
}
