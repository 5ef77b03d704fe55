//! The Reduce decoder and encoder, with the factor in bits 3 and 4 of the first byte.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let factor = input.first().map_or(0, |flags| flags >> 3 & 3);
    zipwright_fuzz::decode(zipwright::Method(2 + u16::from(factor)), input);
});
