//! Tests of the token decoders on streams built here, bit by bit, from the specification.

#[cfg(feature = "dcl")]
mod dcl;
mod encoders;
mod implode;
#[cfg(feature = "later-methods")]
mod later;
mod reduce;
mod shrink;

use std::io::BufReader;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{DecodeParams, Decoder, decoder};
use crate::{ErrorKind, Method, Result};

pub(super) fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1989),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// A stream under construction.
#[derive(Default)]
struct Stream {
    bytes: Vec<u8>,
    bits: usize,
}

impl Stream {
    fn put(&mut self, value: usize, width: u32) {
        for bit in 0..width {
            self.bytes.resize(self.bits / 8 + 1, 0);
            self.bytes[self.bits / 8] |= ((value >> bit & 1) as u8) << (self.bits % 8);
            self.bits += 1;
        }
    }
}

/// A token of Reduce or Implode.
#[derive(Clone, Copy, Debug)]
enum Token {
    Byte(u8),
    Match { distance: usize, length: usize },
}

/// What tokens stand for, worked out the slow way.
fn expand(tokens: &[Token]) -> Vec<u8> {
    let mut out = Vec::new();
    for &token in tokens {
        match token {
            Token::Byte(byte) => out.push(byte),
            Token::Match { distance, length } => {
                for _ in 0..length {
                    out.push(out.len().checked_sub(distance).map_or(0, |at| out[at]));
                }
            }
        }
    }
    out
}

/// Tokens within the given bounds, leaning to the extremes, and at times enough to slide the
/// window.
fn tokens(farthest: usize, shortest: usize, longest: usize) -> impl Strategy<Value = Vec<Token>> {
    let distance = prop_oneof![1..=20usize, 1..=farthest, Just(farthest)];
    let length = prop_oneof![shortest..=20, shortest..=longest, Just(longest)];
    let token = prop_oneof![
        any::<u8>().prop_map(Token::Byte),
        (distance, length).prop_map(|(distance, length)| Token::Match { distance, length }),
    ];
    prop::collection::vec(token, 0..3000)
}

fn params(flags: u16, size: Option<usize>) -> DecodeParams {
    DecodeParams { flags, size: size.map(|size| size as u64), memory_limit: u64::MAX }
}

/// All that a decoder gives, and how it ends, with input and output in pieces of the given sizes.
fn drain(
    mut decoder: Box<dyn Decoder>,
    data: &[u8],
    input: usize,
    output: usize,
) -> (Vec<u8>, Result<()>) {
    let mut input = BufReader::with_capacity(input, data);
    let (mut all, mut piece) = (Vec::new(), vec![0; output]);
    loop {
        match decoder.decode(&mut input, &mut piece) {
            Ok(count) if count > 0 => all.extend_from_slice(&piece[..count]),
            end => {
                let again = decoder.decode(&mut input, &mut piece);
                assert_eq!(format!("{again:?}"), format!("{end:?}"), "the end is not final");
                return (all, end.map(drop));
            }
        }
    }
}

/// One stream, with what its entry's header would say.
struct Case {
    method: Method,
    params: DecodeParams,
    data: Vec<u8>,
}

impl Case {
    /// Decodes in pieces of several sizes, which must make no difference.
    fn decode(&self) -> (Vec<u8>, Result<()>) {
        let run = |input, output| {
            drain(decoder(self.method, &self.params).unwrap(), &self.data, input, output)
        };
        let whole = run(1 << 20, 1 << 20);
        for (input, output) in [(1, 1), (11, 4099)] {
            let pieces = run(input, output);
            assert!(pieces.0 == whole.0, "{} differs in pieces of {input}, {output}", self.method);
            assert_eq!(format!("{:?}", pieces.1), format!("{:?}", whole.1));
        }
        whole
    }

    #[track_caller]
    fn gives(&self, expected: &[u8]) {
        let (out, end) = self.decode();
        end.unwrap();
        assert!(
            out == expected,
            "wrong output: {:?}",
            String::from_utf8_lossy(&out[..out.len().min(200)])
        );
    }

    /// Checks for a Corrupt error that mentions `cause`, after the bytes `before`.
    #[track_caller]
    fn is_corrupt(&self, before: &[u8], cause: &str) {
        let (out, end) = self.decode();
        let error = end.unwrap_err();
        assert_eq!((error.kind(), &out[..]), (ErrorKind::Corrupt, before), "{error}");
        assert!(error.to_string().contains(cause), "{error}");
    }

    /// Checks that every shorter stream gives a part of the output and then Truncated.
    fn truncates_cleanly(mut self) {
        let (whole, end) = self.decode();
        end.unwrap();
        while self.data.pop().is_some() {
            let (out, end) = self.decode();
            assert_eq!(
                end.unwrap_err().kind(),
                ErrorKind::Truncated,
                "at {} bytes",
                self.data.len()
            );
            assert!(whole.starts_with(&out));
        }
    }

    /// Checks all that holds for any input: it gives exactly its size, or a clear error and no more
    /// than that.
    fn ends_cleanly(&self) {
        let (out, end) = self.decode();
        let size = self.params.size.unwrap() as usize;
        match end {
            Ok(()) => assert_eq!(out.len(), size),
            Err(error) => {
                assert!(
                    matches!(error.kind(), ErrorKind::Corrupt | ErrorKind::Truncated),
                    "{error}"
                );
                assert!(out.len() <= size);
            }
        }
    }
}

#[test]
fn an_empty_entry_needs_no_data() {
    for method in 1..=6 {
        Case { method: Method(method), params: params(0, Some(0)), data: Vec::new() }.gives(b"");
    }
}

#[test]
fn methods_without_an_end_marker_need_a_size() {
    for method in 2..=6 {
        let error = decoder(Method(method), &params(0, None)).err().unwrap();
        assert!(error.to_string().contains("size"), "{error}");
    }
}

proptest! {
    #![proptest_config(config(256))]

    #[test]
    fn arbitrary_bytes_end_cleanly(
        method in 1..=6u16,
        flags: u16,
        size in prop_oneof![0..400usize, Just(usize::MAX)],
        data in prop::collection::vec(any::<u8>(), 0..600),
    ) {
        Case { method: Method(method), params: params(flags, Some(size)), data }.ends_cleanly();
    }
}
