//! Implode (method 6): matches in a window of 4 or 8 KiB, under two or three prefix codes.

use super::bit_reader::Bits;
use super::prefix_code::PrefixCode;
use super::token_decoder::{Fault, Header, Tokens};
use super::window::{Batch, Shape};
use crate::Result;

pub(super) const FLAG_LARGE_WINDOW: u16 = 1 << 1;
pub(super) const FLAG_CODED_LITERALS: u16 = 1 << 2;
/// The length symbol that a further byte of length follows.
pub(super) const LONG_LENGTH: usize = 63;

/// Which of the method's variants a stream uses.
#[derive(Clone, Copy)]
pub(super) struct Form {
    /// How many low bits of a distance are stored as they are.
    pub plain_distance_bits: u32,
    pub coded_literals: bool,
    pub shortest_match: usize,
}

impl Form {
    /// The form that an entry's flags name, by the specification.
    pub(super) fn from_flags(flags: u16) -> Self {
        let coded_literals = flags & FLAG_CODED_LITERALS != 0;
        Self {
            plain_distance_bits: if flags & FLAG_LARGE_WINDOW != 0 { 7 } else { 6 },
            coded_literals,
            shortest_match: 2 + usize::from(coded_literals),
        }
    }

    /// The form as PKZIP 1.01 and 1.02 read the flags, where that differs: for them the window's
    /// size sets the shortest match.
    pub(super) fn from_early_flags(flags: u16) -> Option<Self> {
        let written = Self::from_flags(flags);
        let shortest_match = 2 + usize::from(flags & FLAG_LARGE_WINDOW != 0);
        (shortest_match != written.shortest_match).then_some(Self { shortest_match, ..written })
    }
}

pub(super) struct Implode {
    form: Form,
    literals: Option<PrefixCode>,
    lengths: PrefixCode,
    distances: PrefixCode,
}

impl Tokens for Implode {
    type Settings = Form;
    const NAME: &'static str = "Implode";
    const WINDOW: Shape = Shape { history: 8 << 10, zeroed: true, longest: 3 + LONG_LENGTH + 255 };

    fn start(form: Form, header: &mut Header<'_>) -> Result<Self> {
        let literals = if form.coded_literals { Some(read_code::<256>(header)?) } else { None };
        let lengths = read_code::<64>(header)?;
        let distances = read_code::<64>(header)?;
        Ok(Self { form, literals, lengths, distances })
    }

    #[inline(always)]
    fn token(&mut self, bits: &mut Bits<'_>, out: &mut Batch<'_>) -> Result<(), Fault> {
        if bits.take(1) == 1 {
            out.push(match &self.literals {
                Some(code) => code.decode(bits),
                None => bits.take(8) as u8,
            });
            return Ok(());
        }
        let low = bits.take(self.form.plain_distance_bits);
        let high = usize::from(self.distances.decode(bits));
        let mut length = usize::from(self.lengths.decode(bits));
        if length == LONG_LENGTH {
            length += bits.take(8);
        }
        out.repeat(
            (high << self.form.plain_distance_bits | low) + 1,
            length + self.form.shortest_match,
        );
        Ok(())
    }
}

/// Reads a code that is stored as runs of symbols with the same length.
fn read_code<const SYMBOLS: usize>(header: &mut Header<'_>) -> Result<PrefixCode> {
    let mut lengths = [0; SYMBOLS];
    let mut unset = &mut lengths[..];
    for _ in 0..=header.field(8)? {
        let length = header.field(4)? + 1;
        let count = usize::from(header.field(4)?) + 1;
        let run = unset.split_off_mut(..count);
        run.ok_or_else(|| header.corrupt("a tree has too many symbols"))?.fill(length);
    }
    if !unset.is_empty() {
        return Err(header.corrupt("a tree has too few symbols"));
    }
    PrefixCode::new(&lengths)
        .ok_or_else(|| header.corrupt("a tree's lengths do not make a complete code"))
}
