//! Shrink (method 1): LZW with codes of 9 to 13 bits, whose table is cleared only in part.
//!
//! A code's string is its prefix's string and one more byte, and the prefix's string was written
//! out just before the code was made. So a code is decoded by one copy from the window. The chain
//! of prefixes is walked only where there is no such copy.

use super::bit_reader::Bits;
use super::shrink_tree::{CODE_COUNT, CodeTree, FIRST_STRING};
use super::token_decoder::{Fault, Header, Tokens};
use super::window::{Batch, Shape};
use crate::Result;

pub(super) const COMMAND: usize = 256;
pub(super) const WIDEN: usize = 1;
pub(super) const PARTIAL_CLEAR: usize = 2;
pub(super) const FIRST_WIDTH: u32 = 9;
const MAX_WIDTH: u32 = CODE_COUNT.ilog2();
const UNDEFINED: Fault = "a code is used before it is defined";

/// A string as a stretch of the window and one byte after it.
#[derive(Clone, Copy)]
struct Phrase {
    start: u32,
    /// The length of the stretch, or `NO_COPY`.
    length: u16,
    last: u8,
}

/// The code is free, or its prefix was, or the stretch has left the window.
const NO_COPY: u16 = u16::MAX;

impl Phrase {
    const UNKNOWN: Self = Self { start: 0, length: NO_COPY, last: 0 };

    fn slide(&mut self, shift: u32) {
        self.length = if self.start < shift { NO_COPY } else { self.length };
        self.start = self.start.saturating_sub(shift);
    }
}

pub(super) struct Shrink {
    width: u32,
    tree: CodeTree,
    phrases: Vec<Phrase>,
    /// The code before this one, which the next new code extends.
    previous: Option<usize>,
    /// That new code's phrase, should it be used at once: it then ends with the byte that it starts
    /// with.
    extension: Phrase,
}

impl Shrink {
    #[cold]
    fn command(&mut self, command: usize) -> Result<(), Fault> {
        match command {
            WIDEN if self.width < MAX_WIDTH => self.width += 1,
            WIDEN => return Err("codes grow wider than 13 bits"),
            PARTIAL_CLEAR => {
                let phrases = &mut self.phrases[..];
                self.tree.clear_leaves(|code| phrases[code].length = NO_COPY);
                if self.previous.is_some_and(|code| self.tree.is_free(code)) {
                    self.extension.length = NO_COPY;
                }
            }
            _ => return Err("code 256 is followed by an unknown command"),
        }
        Ok(())
    }

    /// Writes the string of `code` at `start` by walking its prefixes, and gives its length.
    #[cold]
    fn spell(&mut self, code: usize, buffer: &mut [u8], start: usize) -> Result<usize, Fault> {
        let string = &mut buffer[start..][..CODE_COUNT];
        let (mut link, mut length) = (code, 0);
        while link >= FIRST_STRING {
            if self.tree.is_free(link) {
                return Err(UNDEFINED);
            }
            if length == CODE_COUNT - FIRST_STRING {
                return Err("a code is its own prefix");
            }
            string[length] = self.phrases[link].last;
            length += 1;
            link = self.tree.prefix(link);
        }
        string[length] = link as u8;
        string[..=length].reverse();
        self.phrases[code] =
            Phrase { start: start as u32, length: length as u16, last: string[length] };
        Ok(length + 1)
    }
}

impl Tokens for Shrink {
    /// The size of the output, if known.
    type Settings = Option<u64>;
    const NAME: &'static str = "Shrink";
    /// Any history that holds the longest string works. A longer one saves walks.
    const WINDOW: Shape = Shape { history: 64 << 10, zeroed: false, longest: CODE_COUNT };

    fn start(size: Option<u64>, _: &mut Header<'_>) -> Result<Self> {
        // Each new code comes with at least a byte of output, so a small entry needs only small
        // tables.
        let strings = size.unwrap_or(u64::MAX).min((CODE_COUNT - FIRST_STRING) as u64) as usize;
        let code_count = (FIRST_STRING + strings).next_multiple_of(64);
        // A single byte is a phrase too, with an empty stretch, which spares the hot loop a branch.
        let mut phrases = Vec::with_capacity(code_count);
        phrases.extend((0..=u8::MAX).map(|last| Phrase { start: 0, length: 0, last }));
        phrases.resize(code_count, Phrase::UNKNOWN);
        let tree = CodeTree::new(code_count);
        Ok(Self { width: FIRST_WIDTH, tree, phrases, previous: None, extension: Phrase::UNKNOWN })
    }

    #[inline(always)]
    fn token(&mut self, bits: &mut Bits<'_>, out: &mut Batch<'_>) -> Result<(), Fault> {
        let code = bits.take(self.width);
        if code == COMMAND {
            return self.command(bits.take(self.width));
        }
        // The new code comes first, since `code` may be that very code, or extend it.
        let added = self.previous.and_then(|prefix| self.tree.add(prefix));
        if let Some(added) = added {
            self.phrases[added] = self.extension;
        }
        let start = out.position;
        let phrase = *self.phrases.get(code).ok_or(UNDEFINED)?;
        if phrase.length == NO_COPY {
            out.position += self.spell(code, out.buffer, start)?;
        } else {
            out.append(phrase.start as usize, phrase.length.into());
            out.push(phrase.last);
        }
        let first = out.buffer[start];
        if let Some(added) = added {
            self.phrases[added].last = first;
        }
        self.previous = Some(code);
        self.extension =
            Phrase { start: start as u32, length: (out.position - start) as u16, last: first };
        Ok(())
    }

    fn slid(&mut self, shift: usize) {
        for phrase in &mut self.phrases[FIRST_STRING..] {
            phrase.slide(shift as u32);
        }
        self.extension.slide(shift as u32);
    }
}
