//! Streams any method that a crate decodes.
//!
//! A method says only how to start and how to take one step. Input in pieces, streams that follow
//! each other, the exact end of the data and panics are handled here, once.

use std::fmt::Display;
use std::io::{self, BufRead};
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::{DecodeParams, Decoder};
use crate::{Error, ErrorKind, Result};

/// What one call of an [`Engine`] did.
#[derive(Default)]
pub(super) struct Step {
    pub read: usize,
    pub written: usize,
    pub ended: bool,
    /// Once `ended`, how many of the bytes that it has read lie past the end.
    pub unused: usize,
}

/// A crate's decoder of one stream.
pub(super) trait Engine: Sized + Send {
    const NAME: &'static str;
    /// How a further stream begins, for a method that allows several in one entry.
    const MAGICS: &'static [&'static [u8]] = &[];

    /// How many bytes [`Self::start`] needs, as far as those in `seen` tell.
    fn header_len(_seen: &[u8]) -> usize {
        0
    }

    /// `params.size` is what the streams before this one have left of the entry.
    fn start(header: &mut [u8], params: &DecodeParams) -> Result<Self>;

    /// `input` may be empty at any time. With `last`, it is empty for good.
    fn step(&mut self, input: &[u8], out: &mut [u8], last: bool) -> Result<Step>;

    fn corrupt(fault: impl Display) -> Error {
        Error::corrupt(format!("the {} data is corrupt: {fault}", Self::NAME))
    }

    fn truncated() -> Error {
        Error::truncated(format!("the {} data ends too soon", Self::NAME))
    }

    fn check_memory(needed: u64, limit: u64) -> Result<()> {
        if needed <= limit {
            return Ok(());
        }
        let name = Self::NAME;
        let cause =
            format!("the limit on decoder memory is {limit}, and the {name} data needs {needed}");
        Err(Error::new(ErrorKind::LimitExceeded, cause))
    }
}

enum State<E> {
    Starting,
    Running(E),
    Between,
    Over(Result<usize>),
}

pub(super) struct EngineDecoder<E> {
    state: State<E>,
    params: DecodeParams,
    /// How much of the input's current piece the engine has read. It is consumed only when the
    /// engine can do no more with it, since some engines read ahead.
    held: usize,
}

impl<E: Engine> EngineDecoder<E> {
    pub(super) fn new(params: &DecodeParams) -> Self {
        Self { state: State::Starting, params: *params, held: 0 }
    }

    fn advance(&mut self, input: &mut dyn BufRead, out: &mut [u8]) -> Result<usize> {
        loop {
            let engine = match &mut self.state {
                State::Running(engine) => engine,
                State::Over(outcome) => return outcome.clone(),
                State::Starting => {
                    let mut header = read_header::<E>(input)?;
                    self.state = State::Running(E::start(&mut header, &self.params)?);
                    continue;
                }
                State::Between => {
                    let more = self.another_follows(input)?;
                    self.state = if more { State::Starting } else { State::Over(Ok(0)) };
                    continue;
                }
            };
            let piece = input.fill_buf()?;
            let last = piece.is_empty();
            let step = engine.step(piece.get(self.held..).unwrap_or_default(), out, last)?;
            self.settle(&step, input, last)?;
            if step.written > 0 {
                return Ok(step.written);
            }
        }
    }

    fn settle(&mut self, step: &Step, input: &mut dyn BufRead, last: bool) -> Result<()> {
        self.params.size = self.params.size.map(|size| size.saturating_sub(step.written as u64));
        self.held += step.read;
        if step.ended {
            self.state = State::Between;
        } else if step.read > 0 || step.written > 0 {
            return Ok(());
        } else if last {
            return Err(E::truncated());
        } else if self.held == 0 {
            return Err(E::corrupt("it leads nowhere"));
        }
        let unused = if step.ended { step.unused } else { 0 };
        input.consume(std::mem::take(&mut self.held).saturating_sub(unused));
        Ok(())
    }

    /// Parallel compressors cut an entry into several streams.
    fn another_follows(&self, input: &mut dyn BufRead) -> Result<bool> {
        if E::MAGICS.is_empty() || self.params.size == Some(0) {
            return Ok(false);
        }
        let next = input.fill_buf()?;
        // One byte alone is no evidence, as a descriptor could start with it.
        let agrees = |magic: &&[u8]| next.len() > 1 && next.iter().zip(*magic).all(|(a, b)| a == b);
        Ok(!next.is_empty() && (self.params.size.is_some() || E::MAGICS.iter().any(agrees)))
    }
}

fn read_header<E: Engine>(input: &mut dyn BufRead) -> Result<Vec<u8>> {
    let mut header = Vec::new();
    while let (seen, wanted) = (header.len(), E::header_len(&header))
        && seen < wanted
    {
        header.resize(wanted, 0);
        input.read_exact(&mut header[seen..]).map_err(|error| match error.kind() {
            io::ErrorKind::UnexpectedEof if error.get_ref().is_none() => E::truncated(),
            _ => error.into(),
        })?;
    }
    Ok(header)
}

impl<E: Engine> Decoder for EngineDecoder<E> {
    fn decode(&mut self, input: &mut dyn BufRead, out: &mut [u8]) -> Result<usize> {
        // The engine is dropped after a panic, so nothing sees what state it was left in.
        let outcome = catch_unwind(AssertUnwindSafe(|| self.advance(input, out)))
            .unwrap_or_else(|_| Err(E::corrupt("its decoder gave up")));
        if outcome.is_err() {
            self.state = State::Over(outcome.clone());
        }
        outcome
    }
}
