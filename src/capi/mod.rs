//! The C API: one file for each handle, over the safe Rust API. docs/c-api.md has its rules.
//!
//! Doc comments here become the header, so they are written for a C programmer.
//!
//! Every export that takes a pointer is `unsafe` under one contract, which the header states
//! once: a pointer is NULL, or valid for the use that the function describes. The functions of
//! `boundary` turn such pointers into references, and each `SAFETY` note appeals to that contract.
#![allow(non_camel_case_types, clippy::missing_safety_doc)]

mod boundary;
mod caller_input;
mod growable;

mod status;

mod error;

mod method_numbers;
mod values;

mod open;

mod archive;

mod warning;

mod profile;

mod entry;
mod entry_text;
mod extra;
mod method;

mod password;

mod encoding;
mod identity;

mod reader;

mod progress;

mod report;
mod verify;

mod extract;

mod destination;

mod gzip_header;
mod gzip_reader;
mod gzip_writer;

mod writer;
mod writer_add;
mod writer_create;

mod changes;
mod writer_raw;

mod forward;

mod editor;
mod editor_add;
mod recovery;

use std::ffi::c_char;

/// The library's version, such as "1.2.3". The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn zw_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
