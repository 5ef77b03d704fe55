//! Opening archives and reading their entries through the Rust API.

#[path = "../support/mod.rs"]
mod support;

mod faults;
mod finding;
mod passwords;
mod records;
mod reference;
mod sources;
#[cfg(feature = "aes")]
mod winzip_aes;
