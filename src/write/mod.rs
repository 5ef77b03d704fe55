//! Creating archives.
//!
//! A [`NewEntry`] becomes a `Record`, any thread compresses its data (`compress`), and the calling
//! thread puts the results in order (`assembler`) into a [`Sink`].

mod assembler;
mod bulk;
mod compress;
mod directory;
mod lock;
pub(crate) mod name;
mod new_entry;
mod options;
mod output;
mod pieces;
mod pipeline;
mod recipe;
mod record;
mod sink;
mod writer;
#[cfg(test)]
mod zip64_tests;

pub(crate) use bulk::Inputs;
pub use new_entry::NewEntry;
pub use options::{WriteOptions, Zip64};
pub use sink::{Sink, SinkAccess, StreamSink};
pub use writer::Writer;
