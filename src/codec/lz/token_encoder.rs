//! Streams any method whose data is literals and matches. A method says only how to write them.

use super::bit_writer::BitWriter;
use super::match_finder::{MatchFinder, Rules, Token};
use crate::Result;
use crate::codec::Encoder;

/// A part of the entry, parsed.
pub(super) struct Stretch<'a> {
    pub tokens: &'a [Token],
    /// What the tokens stand for.
    #[cfg_attr(not(feature = "deflate64"), expect(dead_code))]
    pub bytes: &'a [u8],
    pub first: bool,
    pub last: bool,
}

/// One method's way from tokens to bits.
pub(super) trait TokenWriter: Send {
    /// Whether it suits any entry, whatever the one that it was made for.
    const REUSABLE: bool = true;

    fn rules(&self) -> Rules;

    /// Writes a stretch. The first one starts a new stream, whatever came before.
    fn write(&mut self, stretch: &Stretch<'_>, bits: &mut BitWriter);
}

pub(super) struct TokenEncoder<W> {
    writer: W,
    finder: MatchFinder,
    tokens: Vec<Token>,
    bits: BitWriter,
    first: bool,
}

impl<W: TokenWriter> TokenEncoder<W> {
    pub fn new(writer: W, level: u8) -> Self {
        let finder = MatchFinder::new(writer.rules(), level);
        Self { writer, finder, tokens: Vec::new(), bits: BitWriter::default(), first: true }
    }

    fn write_stretch(&mut self, last: bool) {
        self.tokens.clear();
        let bytes = self.finder.parse(last, &mut self.tokens);
        let first = std::mem::take(&mut self.first);
        self.writer.write(&Stretch { tokens: &self.tokens, bytes, first, last }, &mut self.bits);
    }
}

impl<W: TokenWriter> Encoder for TokenEncoder<W> {
    fn encode(&mut self, mut input: &[u8], out: &mut Vec<u8>) -> Result<()> {
        while self.finder.fill(&mut input) {
            self.write_stretch(false);
            self.bits.move_to(out);
        }
        Ok(())
    }

    fn finish(&mut self, out: &mut Vec<u8>) -> Result<()> {
        self.write_stretch(true);
        self.bits.align();
        self.bits.move_to(out);
        Ok(())
    }

    fn reset(&mut self) -> bool {
        self.finder.reset();
        (self.bits, self.first) = (BitWriter::default(), true);
        W::REUSABLE
    }
}
