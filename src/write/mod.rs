//! Creating archives.
//!
//! A [`NewEntry`] becomes a `Record`, any thread compresses its data (`compress`), and the calling
//! thread puts the results in order (`assembler`) into a [`Sink`].

mod alignment;
mod amend;
mod append;
mod assembler;
mod bulk;
mod changes;
mod closing;
mod compress;
mod conform;
mod copy;
mod directory;
mod extra_edit;
mod lock;
pub(crate) mod name;
mod new_entry;
mod options;
mod output;
mod pieces;
mod pipeline;
mod raw;
mod recipe;
mod record;
mod repair;
mod reproducible;
mod revise;
mod sink;
mod spool;
mod stub;
mod writer;
mod written;
#[cfg(test)]
mod zip64_tests;

pub(crate) use bulk::Inputs;
pub use changes::{EntryChanges, ExtraPlace};
pub use new_entry::NewEntry;
pub use options::{WriteOptions, Zip64};
pub use raw::RawFormat;
pub use sink::{Sink, SinkAccess, StreamSink};
pub(crate) use spool::temporary_name;
pub(crate) use writer::Buffer;
pub use writer::Writer;
pub use written::WrittenEntry;
