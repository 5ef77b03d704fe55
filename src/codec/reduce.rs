//! Reduce (methods 2 to 5): escaped matches, in bytes that are each coded by what tends to follow
//! the one before.

use std::hint::select_unpredictable;

use super::bit_reader::Bits;
use super::token_decoder::{Fault, Header, Tokens};
use super::window::{Batch, Shape};
use crate::Result;

/// The byte that starts a match, or stands for itself before a zero.
pub(super) const ESCAPE: u8 = 0x90;
pub(super) const MAX_FOLLOWERS: usize = 32;
pub(super) const SHORTEST_MATCH: usize = 3;

/// How to read the byte after a given one.
#[derive(Clone, Copy, Default)]
struct Context {
    followers: u8,
    /// The bits of a follower's index, and of the flag before it.
    short_width: u8,
    index_mask: u8,
    /// 1 if a flag comes first. An empty set needs none.
    flag_width: u8,
}

impl Context {
    fn new(followers: u8) -> Self {
        let Some(highest) = followers.checked_sub(1) else { return Self::default() };
        // The specification gives a set of one an index of no bits, but PKZIP writes one bit.
        let index_width = highest.max(1).ilog2() as u8 + 1;
        Self {
            followers,
            short_width: index_width + 1,
            index_mask: (1 << index_width) - 1,
            flag_width: 1,
        }
    }
}

pub(super) struct Reduce {
    /// How many bits of the byte after an escape are length. The rest are distance.
    length_bits: u32,
    contexts: [Context; 256],
    followers: [[u8; MAX_FOLLOWERS]; 256],
    previous: u8,
}

impl Reduce {
    /// Takes one byte, of at most 9 bits. Both readings are worked out, since a branch would often
    /// guess wrong.
    #[inline(always)]
    fn byte(&mut self, bits: &mut Bits<'_>) -> Result<u8, Fault> {
        let context = self.contexts[usize::from(self.previous)];
        let coming = bits.peek();
        let is_follower = !coming as u8 & context.flag_width != 0;
        let index = (coming >> 1) as u8 & context.index_mask;
        let follower =
            self.followers[usize::from(self.previous)][usize::from(index) % MAX_FOLLOWERS];
        bits.skip(
            select_unpredictable(is_follower, context.short_width, context.flag_width + 8).into(),
        );
        if index >= select_unpredictable(is_follower, context.followers, u8::MAX) {
            return Err("an index is outside its follower set");
        }
        self.previous =
            select_unpredictable(is_follower, follower, (coming >> context.flag_width) as u8);
        Ok(self.previous)
    }
}

impl Tokens for Reduce {
    /// The compression factor, from 1 to 4.
    type Settings = u32;
    const NAME: &'static str = "Reduce";
    const WINDOW: Shape =
        Shape { history: 4 << 10, zeroed: true, longest: SHORTEST_MATCH + 127 + 255 };

    fn start(factor: u32, header: &mut Header<'_>) -> Result<Self> {
        let mut contexts = [Context::default(); 256];
        let mut followers = [[0; MAX_FOLLOWERS]; 256];
        for (context, set) in contexts.iter_mut().zip(&mut followers).rev() {
            let count = header.field(6)?;
            let set = set.get_mut(..count.into());
            for follower in
                set.ok_or_else(|| header.corrupt("a follower set has more than 32 bytes"))?
            {
                *follower = header.field(8)?;
            }
            *context = Context::new(count);
        }
        Ok(Self { length_bits: 8 - factor, contexts, followers, previous: 0 })
    }

    #[inline(always)]
    fn token(&mut self, bits: &mut Bits<'_>, out: &mut Batch<'_>) -> Result<(), Fault> {
        let first = self.byte(bits)?;
        if first != ESCAPE {
            out.push(first);
            return Ok(());
        }
        let packed = usize::from(self.byte(bits)?);
        if packed == 0 {
            out.push(ESCAPE);
            return Ok(());
        }
        let length_mask = (1 << self.length_bits) - 1;
        let mut length = packed & length_mask;
        if length == length_mask {
            length += usize::from(self.byte(bits)?);
        }
        let distance = (packed >> self.length_bits << 8) + usize::from(self.byte(bits)?) + 1;
        out.repeat(distance, length + SHORTEST_MATCH);
        Ok(())
    }
}
