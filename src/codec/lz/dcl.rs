//! Writes DCL Implode (method 10), with the largest window and in whichever mode suits the first
//! stretch.

use super::bit_writer::{BitWriter, Code};
use super::huffman::inverted_codes;
use super::match_finder::{Rules, Token};
use super::token_encoder::{Stretch, TokenWriter};
use crate::codec::dcl::{
    DISTANCE_CODE, END_LENGTH, LENGTH_BASES, LENGTH_CODE, LITERAL_CODE, extra_length_bits,
    plain_distance_bits,
};

const DISTANCE_BITS: u32 = 6;

pub(super) struct DclWriter {
    ascii: bool,
    literals: Vec<Code>,
    lengths: Vec<Code>,
    distances: Vec<Code>,
}

impl DclWriter {
    pub fn new() -> Self {
        Self {
            ascii: false,
            literals: inverted_codes(&LITERAL_CODE),
            lengths: inverted_codes(&LENGTH_CODE),
            distances: inverted_codes(&DISTANCE_CODE),
        }
    }

    fn write_length(&self, length: usize, bits: &mut BitWriter) {
        let symbol = length_symbol(length);
        bits.put(1, 1);
        bits.put_code(self.lengths[symbol]);
        bits.put(length - usize::from(LENGTH_BASES[symbol]), extra_length_bits(symbol));
    }
}

fn length_symbol(length: usize) -> usize {
    match length {
        2 => 1,
        3 => 0,
        4..10 => length - 2,
        _ => 7 + (length - 8).ilog2() as usize,
    }
}

fn match_bits(distance: usize, length: usize) -> u32 {
    let (symbol, plain_bits) = (length_symbol(length), plain_distance_bits(length, DISTANCE_BITS));
    let coded = LENGTH_CODE[symbol] + DISTANCE_CODE[(distance - 1) >> plain_bits];
    1 + u32::from(coded) + extra_length_bits(symbol) + plain_bits
}

fn suits_ascii(tokens: &[Token]) -> bool {
    let saving = |token: &Token| match *token {
        Token::Literal(byte) => 8 - i64::from(LITERAL_CODE[usize::from(byte)]),
        Token::Match { .. } => 0,
    };
    tokens.iter().map(saving).sum::<i64>() > 0
}

impl TokenWriter for DclWriter {
    fn rules(&self) -> Rules {
        Rules {
            farthest: 64 << DISTANCE_BITS,
            shortest: 2,
            // The format allows 518, but PKWARE's library writes no more than this.
            longest: 516,
            farthest_pair: 64 << plain_distance_bits(2, DISTANCE_BITS),
            overlap: true,
            literal_bits: 8,
            match_bits,
        }
    }

    fn write(&mut self, stretch: &Stretch<'_>, bits: &mut BitWriter) {
        if stretch.first {
            self.ascii = suits_ascii(stretch.tokens);
            bits.put(self.ascii.into(), 8);
            bits.put(DISTANCE_BITS as usize, 8);
        }
        for &token in stretch.tokens {
            match token {
                Token::Literal(byte) if self.ascii => {
                    bits.put(0, 1);
                    bits.put_code(self.literals[usize::from(byte)]);
                }
                Token::Literal(byte) => bits.put(usize::from(byte) << 1, 9),
                Token::Match { distance, length } => {
                    let (distance, length) = (distance as usize - 1, length as usize);
                    let plain_bits = plain_distance_bits(length, DISTANCE_BITS);
                    self.write_length(length, bits);
                    bits.put_code(self.distances[distance >> plain_bits]);
                    bits.put(distance % (1 << plain_bits), plain_bits);
                }
            }
        }
        if stretch.last {
            self.write_length(END_LENGTH, bits);
        }
    }
}
