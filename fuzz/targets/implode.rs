//! The Implode decoder and encoder.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| zipwright_fuzz::decode(
    zipwright::Method::IMPLODE,
    input
));
