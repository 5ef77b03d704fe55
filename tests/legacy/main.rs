//! The legacy commands, against Debian's Info-ZIP tools and PKWARE's description.

#![cfg(feature = "cli")]

#[path = "../support/mod.rs"]
mod support;

mod bench;
mod differential;
mod pkunzip;
mod pkzip;
mod unzip;
mod unzip_lines;
mod zip;
mod zip_lines;
