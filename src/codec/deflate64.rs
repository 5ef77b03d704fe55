//! Deflate64 (method 9), decoded by the `deflate64` crate.

use deflate64::InflaterManaged;

use super::DecodeParams;
use super::engine::{Engine, Step};
use crate::Result;

pub(super) struct Deflate64 {
    inflater: Box<InflaterManaged>,
    /// The crate reads up to three bytes ahead, and does not say how many. Where only the stream
    /// can tell where the entry ends, it gets each byte when it can do nothing without it.
    sparing: bool,
}

impl Deflate64 {
    fn feed(&mut self, input: &[u8], out: &mut [u8], step: &mut Step) -> Result<()> {
        let done = self.inflater.inflate(input, &mut out[step.written..]);
        if done.data_error || self.inflater.errored() {
            return Err(Self::corrupt("a block is malformed"));
        }
        step.read += done.bytes_consumed;
        step.written += done.bytes_written;
        Ok(())
    }
}

impl Engine for Deflate64 {
    const NAME: &'static str = "Deflate64";

    fn start(_: &mut [u8], params: &DecodeParams) -> Result<Self> {
        Self::check_memory(size_of::<InflaterManaged>() as u64, params.memory_limit)?;
        Ok(Self { inflater: Box::new(InflaterManaged::new()), sparing: params.size.is_none() })
    }

    fn step(&mut self, input: &[u8], out: &mut [u8], _: bool) -> Result<Step> {
        let mut step = Step::default();
        self.feed(if self.sparing { &[] } else { input }, out, &mut step)?;
        while self.sparing
            && step.written < out.len()
            && !self.inflater.input_finished()
            && let Some(byte) = input.get(step.read..=step.read)
        {
            self.feed(byte, out, &mut step)?;
        }
        // What a call decodes just before its input runs out comes only with the next call.
        self.feed(&[], out, &mut step)?;
        Ok(Step { ended: self.inflater.finished(), ..step })
    }
}
