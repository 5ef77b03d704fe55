//! A binary drop-in for libzip. `include/zip.h` declares it, and `docs/libzip.md` lists where it
//! differs from the original.
//!
//! `exports` takes the arguments from C. `archive` keeps an open archive's changes until it is
//! closed, and `source` is the `zip_source` protocol. The core does all reading and writing of ZIP.

mod archive;
mod boundary;
mod clock;
mod coding;
mod error;
mod exports;
mod flags;
mod records;
mod release;
mod source;
mod text;
