//! The legacy commands, against Debian's Info-ZIP tools and PKWARE's description.

#![cfg(feature = "cli")]

#[path = "../support/mod.rs"]
mod support;

mod bench;
mod differential;
mod unzip;
mod unzip_lines;
