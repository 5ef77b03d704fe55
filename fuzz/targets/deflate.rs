//! The Deflate encoder for small entries, and the use of zlib-rs.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| zipwright_fuzz::decode(zipwright::Method::DEFLATE, input));
