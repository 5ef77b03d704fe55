//! DCL Implode (method 10): matches in a window of 1, 2 or 4 KiB, under prefix codes that never
//! change.

use std::sync::LazyLock;

use super::bit_reader::Bits;
use super::prefix_code::PrefixCode;
use super::token_decoder::{END_MARK, Fault, Header, Tokens};
use super::window::{Batch, Shape};
use crate::Result;

/// The length of each byte's code in ASCII mode, a hexadecimal digit each.
pub(super) const LITERAL_CODE: [u8; 256] = from_digits(concat!(
    "bcccccccc87cc7ccccccccccccdccccc",
    "4a8caca87789767876777787788cb79b",
    "c676657886b967667b66679899b8b9c8",
    "c566656665b756556a55558788abbccc",
    "dddddddddddddddddddddddddddddddd",
    "ddddddddddddddddcccccccccccccccc",
    "cccccccccccccccccccccccccccccccc",
    "dcdddcdddcddddcdddcccddddddddddd",
));
pub(super) const LENGTH_CODE: [u8; 16] = from_digits("2333444555566677");
pub(super) const DISTANCE_CODE: [u8; 64] =
    from_digits("2445555666666666666666777777777777777777777777778888888888888888");

/// The least length that each length symbol stands for.
pub(super) const LENGTH_BASES: [u16; 16] =
    [3, 2, 4, 5, 6, 7, 8, 9, 10, 12, 16, 24, 40, 72, 136, 264];
/// The length that is no match, but the end of the stream.
pub(super) const END_LENGTH: usize = 519;

const fn from_digits<const N: usize>(digits: &str) -> [u8; N] {
    assert!(digits.len() == N);
    let mut lengths = [0; N];
    let mut symbol = 0;
    while symbol < N {
        lengths[symbol] = (digits.as_bytes()[symbol] as char).to_digit(16).unwrap() as u8;
        symbol += 1;
    }
    lengths
}

/// How many plain bits follow a length symbol.
pub(super) fn extra_length_bits(symbol: usize) -> u32 {
    symbol.saturating_sub(7) as u32
}

/// How many low bits of a distance are stored as they are. A match of two bytes stays near.
pub(super) fn plain_distance_bits(length: usize, usual: u32) -> u32 {
    if length == 2 { 2 } else { usual }
}

struct Codes {
    literals: PrefixCode,
    lengths: PrefixCode,
    distances: PrefixCode,
}

static CODES: LazyLock<Codes> = LazyLock::new(|| {
    let code = |lengths| PrefixCode::new(lengths).expect("the fixed codes are complete");
    Codes {
        literals: code(&LITERAL_CODE),
        lengths: code(&LENGTH_CODE),
        distances: code(&DISTANCE_CODE),
    }
});

pub(super) struct Dcl {
    codes: &'static Codes,
    ascii: bool,
    usual_distance_bits: u32,
}

impl Tokens for Dcl {
    type Settings = ();
    const NAME: &'static str = "DCL Implode";
    const WINDOW: Shape = Shape { history: 4 << 10, zeroed: false, longest: END_LENGTH - 1 };
    const HAS_END_MARK: bool = true;

    fn start((): (), header: &mut Header<'_>) -> Result<Self> {
        let (mode, distance_bits) = (header.field(8)?, header.field(8)?);
        if mode > 1 {
            return Err(header.corrupt("its mode is neither binary nor ASCII"));
        }
        if !(4..=6).contains(&distance_bits) {
            return Err(header.corrupt("its window is not 1, 2 or 4 KiB"));
        }
        Ok(Self { codes: &CODES, ascii: mode == 1, usual_distance_bits: distance_bits.into() })
    }

    #[inline(always)]
    fn token(&mut self, bits: &mut Bits<'_>, out: &mut Batch<'_>) -> Result<(), Fault> {
        if bits.take(1) == 0 {
            out.push(if self.ascii {
                self.codes.literals.decode(bits)
            } else {
                bits.take(8) as u8
            });
            return Ok(());
        }
        let symbol = usize::from(self.codes.lengths.decode(bits));
        let length = usize::from(LENGTH_BASES[symbol]) + bits.take(extra_length_bits(symbol));
        if length == END_LENGTH {
            return Err(END_MARK);
        }
        let plain_bits = plain_distance_bits(length, self.usual_distance_bits);
        let high = usize::from(self.codes.distances.decode(bits));
        let distance = (high << plain_bits | bits.take(plain_bits)) + 1;
        if distance > out.position {
            return Err("a match starts before the output does");
        }
        out.repeat(distance, length);
        Ok(())
    }
}
