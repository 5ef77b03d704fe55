//! What holds for all of the Lempel-Ziv encoders, on any input.

use proptest::prelude::*;

use super::{Token, config, drain, expand, params, tokens};
use crate::Method;
use crate::codec::deflate_encoder::Deflater;
use crate::codec::{EncodeParams, Encoder, decoder, lz};

/// Each method with the flags of each of its forms.
fn forms() -> Vec<(Method, u16)> {
    let later =
        [(Method::DEFLATE64, cfg!(feature = "deflate64")), (Method::DCL, cfg!(feature = "dcl"))];
    let later = later.into_iter().filter_map(|(method, built)| built.then_some(method));
    let methods = (1..=6).map(Method).chain(later);
    methods.map(|method| (method, 0)).chain([(Method::IMPLODE, 6)]).collect()
}

/// A small size gives Implode's form without flags.
fn start(method: Method, level: u8, flags: u16) -> Box<dyn Encoder> {
    lz::encoder(method, &EncodeParams { level, size: (flags == 0).then_some(1) }).unwrap()
}

fn encode(encoder: &mut dyn Encoder, data: &[u8], piece: usize) -> Vec<u8> {
    let mut out = Vec::new();
    data.chunks(piece).for_each(|piece| encoder.encode(piece, &mut out).unwrap());
    encoder.finish(&mut out).unwrap();
    out
}

/// Checks that `data` comes back, and that neither pieces nor an earlier entry change the stream.
fn check((method, flags): (Method, u16), level: u8, data: &[u8], piece: usize) {
    let fresh = || start(method, level, flags);
    let mut encoder = fresh();
    let whole = encode(&mut *encoder, data, usize::MAX);
    if !encoder.reset() {
        encoder = fresh();
    }
    assert!(encode(&mut *encoder, data, piece) == whole, "{method} differs in pieces of {piece}");
    let decoder = decoder(method, &params(flags, Some(data.len()))).unwrap();
    let (back, end) = drain(decoder, &whole, 1 << 16, 1 << 16);
    end.unwrap();
    assert!(back == data, "{method} does not round-trip");
}

/// Bytes of `width` random bits each, with a long repeat now and then.
fn long_input(width: u32, count: usize) -> Vec<u8> {
    let mut state = 1u64;
    let token = |_| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        match (state >> 32) as usize % 65_536 {
            rare @ ..256 => Token::Match { distance: rare * rare / 8 + 1, length: 900 },
            _ => Token::Byte((state >> (64 - width)) as u8),
        }
    };
    expand(&Vec::from_iter((0..count).map(token)))
}

#[test]
fn pieces_make_no_difference_across_stretches() {
    let data = long_input(5, 130_000);
    assert!(data.len() > 530_000);
    forms().into_iter().for_each(|form| check(form, 4, &data, 4099));
}

#[test]
fn output_keeps_pace_with_input() {
    let data = long_input(8, 100_000);
    for (method, flags) in forms() {
        let (mut encoder, mut early) = (start(method, 1, flags), Vec::new());
        encoder.encode(&data, &mut early).unwrap();
        assert!(early.len() > 30_000, "{method} holds its output back");
    }
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn any_input_round_trips_in_any_pieces(
        form in prop::sample::select(forms()),
        level in 0..=9u8,
        data in prop_oneof![
            prop::collection::vec(any::<u8>(), 0..12),
            prop::collection::vec(prop::sample::select(&[0u8, 1, 0x90][..]), 0..3000),
            tokens(9000, 2, 40).prop_map(|tokens| expand(&tokens)),
            tokens(300, 2, 600).prop_map(|tokens| expand(&tokens[..tokens.len() / 16])),
        ],
        piece in prop_oneof![Just(1), 2..5000usize],
    ) {
        check(form, level, &data, piece);
    }

    #[test]
    fn zlib_rs_reads_small_deflate_entries_whatever_came_before(
        level in 1..=6u8,
        data in prop_oneof![
            prop::collection::vec(0..2u8, 0..24),
            tokens(300, 3, 600).prop_map(|tokens| expand(&tokens[..tokens.len() / 16])),
            (1..=8u32, 0..16_000usize).prop_map(|(width, count)| long_input(width, count)),
            (32_760..32_775usize).prop_map(|far| long_input(8, 12_000)[..far].repeat(2)),
        ],
    ) {
        let mut encoder = Deflater::new(level);
        let [first, _, again] = [&data[..], &data[data.len() / 3..], &data].map(|input| {
            let mut out = Vec::new();
            encoder.encode_whole(input, &mut out).unwrap();
            encoder.reset();
            out
        });
        let inflater = decoder(Method::DEFLATE, &params(0, Some(data.len()))).unwrap();
        let (back, end) = drain(inflater, &first, 1 << 16, 1 << 16);
        prop_assert!(end.is_ok() && back == data && again == first, "{end:?}");
    }
}
