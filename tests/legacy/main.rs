//! The legacy commands, against Debian's Info-ZIP tools and PKWARE's description, and the help
//! of the native one, whose examples are shell command lines too.

#![cfg(feature = "cli")]

#[path = "../support/mod.rs"]
mod support;

mod bench;
mod differential;
mod help;
mod pkunzip;
mod pkzip;
mod unzip;
mod unzip_lines;
mod zip;
mod zip_lines;
