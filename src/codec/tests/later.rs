//! The methods after Deflate: where their streams end, what they allocate, and damage.

use std::io::{BufReader, Read};

use proptest::prelude::*;

use super::{Case, config, drain, params};
use crate::codec::{DecodeParams, EncodeParams, Encoding, decoder, encoder};
use crate::{ErrorKind, Method};

const METHODS: [Method; 7] = [
    Method::DEFLATE64,
    Method::DCL,
    Method::BZIP2,
    Method::LZMA,
    Method::XZ,
    Method::ZSTD,
    Method::PPMD,
];
const LEDGER: &[u8] = include_bytes!("../../../c-tests/reference/originals/LEDGER.TXT");

/// `text` as the method writes it at `level` when it does not know the size.
fn written(method: Method, level: u8, text: &[u8]) -> Case {
    let settings = EncodeParams { level, size: None };
    let (mut encoder, mut data) = (encoder(method, &settings).unwrap(), Vec::new());
    encoder.encode(text, &mut data).unwrap();
    encoder.finish(&mut data).unwrap();
    let flags = (Encoding::of(method).unwrap().flags)(&settings);
    Case { method, params: params(flags, Some(text.len())), data }
}

fn without_size(case: Case) -> Case {
    Case { params: DecodeParams { size: None, ..case.params }, ..case }
}

/// What is left of the input after the stream, when it comes in pieces of `input` bytes.
fn left_over(case: &Case, text: &[u8], input: usize, output: usize) -> Vec<u8> {
    let mut input = BufReader::with_capacity(input, &case.data[..]);
    let mut decoder = decoder(case.method, &case.params).unwrap();
    let (mut all, mut piece, mut rest) = (Vec::new(), vec![0; output], Vec::new());
    while let count @ 1.. = decoder.decode(&mut input, &mut piece).unwrap() {
        all.extend_from_slice(&piece[..count]);
    }
    assert!(all == text, "{} differs", case.method);
    input.read_to_end(&mut rest).unwrap();
    rest
}

#[test]
fn streams_decode_in_any_pieces_with_and_without_their_size() {
    for method in METHODS {
        for text in [&LEDGER[..0], &LEDGER[..1], &LEDGER[..5000]] {
            let case = written(method, 1, text);
            case.gives(text);
            without_size(case).gives(text);
        }
    }
}

#[test]
fn nothing_is_consumed_past_the_end_marker() {
    let after = b"PK\x07\x08".repeat(100);
    for method in METHODS {
        for length in (0..12).chain([700, 16 << 10, LEDGER.len()]) {
            let text = &LEDGER[..length];
            let mut case = without_size(written(method, 1, text));
            let end = case.data.len();
            case.data.extend(&after);
            let hard = [1, 2, 61, end, end + 1, end + 5].into_iter();
            let hard = hard.filter(|_| method != Method::PPMD && length < 20_000);
            for input in hard.chain([end + 128]) {
                for output in [3, 1 << 20] {
                    let rest = left_over(&case, text, input, output).len();
                    assert_eq!(rest, after.len(), "{method}, {length} in {input} and {output}");
                }
            }
        }
    }
}

#[test]
fn an_entry_can_hold_several_streams() {
    let skippable = b"\x50\x2a\x4d\x18\x02\0\0\0ab";
    let zstd = (Method::ZSTD, &skippable[..]);
    for (method, between) in [(Method::BZIP2, &[][..]), (Method::XZ, &[]), zstd] {
        let [first, second] = [&LEDGER[..900], &LEDGER[900..2000]].map(|t| written(method, 1, t));
        let data = [between, &first.data, between, &second.data].concat();
        let case = Case { method, params: params(0, Some(2000)), data };
        case.gives(&LEDGER[..2000]);
        assert_eq!(left_over(&without_size(case), &LEDGER[..2000], 1 << 16, 100), b"");
    }
}

#[test]
fn a_method_can_be_read_if_it_has_a_decoder() {
    for method in (0..=u16::MAX).map(Method) {
        assert_eq!(method.can_read(), decoder(method, &params(0, Some(0))).is_ok(), "{method}");
    }
}

#[test]
fn zstandard_is_read_under_its_early_number() {
    let case = written(Method::ZSTD, 6, &LEDGER[..500]);
    Case { method: Method(20), ..case }.gives(&LEDGER[..500]);
    assert!(Method(20).can_read() && !Method(20).can_write());
}

#[test]
fn lzma_needs_its_size_or_its_marker_and_the_flag_may_be_wrong() {
    let text = &LEDGER[..500];
    let options = lzma_rust2::LzmaOptions::with_preset(0);
    let header = vec![9, 20, 5, 0, options.get_props(), 0, 0, 4, 0];
    let mut writer = lzma_rust2::LzmaWriter::new_no_header(header, &options, false).unwrap();
    std::io::Write::write_all(&mut writer, text).unwrap();
    for data in [writer.finish().unwrap(), written(Method::LZMA, 0, text).data] {
        let case = |flags, size| Case {
            method: Method::LZMA,
            params: params(flags, size),
            data: data.clone(),
        };
        case(0, Some(500)).gives(text);
        case(2, Some(500)).gives(text);
        assert_eq!(case(0, None).decode().1.unwrap_err().kind(), ErrorKind::Unsupported);
    }
}

#[test]
fn every_cut_is_reported() {
    for method in METHODS {
        let case = without_size(written(method, 1, &LEDGER[..300]));
        for cut in 0..case.data.len() {
            let (out, end) =
                drain(decoder(method, &case.params).unwrap(), &case.data[..cut], 7, 50);
            assert_eq!(end.unwrap_err().kind(), ErrorKind::Truncated, "{method} at {cut}");
            assert!(LEDGER.starts_with(&out), "{method} at {cut}");
        }
    }
}

/// A short stream whose header asks for as much memory as the method allows.
fn greedy(method: Method, text: &[u8]) -> Case {
    let mut case = written(method, if method == Method::BZIP2 { 9 } else { 1 }, text);
    let data = &mut case.data;
    match method {
        Method::LZMA => data[5..9].fill(0xff),
        Method::XZ => {
            data[16] = 39;
            let crc = crc32fast::hash(&data[12..20]);
            data[20..24].copy_from_slice(&crc.to_le_bytes());
        }
        Method::ZSTD => data[5] = 0xff,
        Method::PPMD => (data[0], data[1]) = (data[0] | 0xf0, 0x0f),
        _ => {}
    }
    case
}

#[test]
fn memory_follows_the_entry_and_keeps_to_the_limit() {
    for &method in &METHODS[2..] {
        let mut case = greedy(method, &LEDGER[..1000]);
        case.params.memory_limit = 1 << 20;
        case.gives(&LEDGER[..1000]);
        for size in [None, Some(1 << 40)] {
            case.params.size = size;
            let error = case.decode().1.unwrap_err();
            assert_eq!(error.kind(), ErrorKind::LimitExceeded, "{error}");
            assert!(error.cause().contains("limit on decoder memory is 1048576"), "{error}");
        }
    }
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn damage_ends_cleanly(
        method in prop::sample::select(&METHODS[..]),
        changes in prop::collection::vec((prop_oneof![0..24usize, 0..4000usize], 1..=255u8), 1..4),
    ) {
        let mut case = written(method, 0, &LEDGER[..1500]);
        for (at, change) in changes {
            let length = case.data.len();
            case.data[at % length] ^= change;
        }
        if let (_, Err(error)) = drain(decoder(method, &case.params).unwrap(), &case.data, 97, 4096) {
            prop_assert!(error.is_bad_data() && !error.cause().contains("gave up"), "{error}");
        }
    }
}
