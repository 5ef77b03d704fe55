//! Extracting to and packing from a file system: all the code that is specific to the OS.

pub(crate) mod extract;
mod file_sink;
mod pack;
mod pack_list;
mod pack_walk;
mod replace;
mod split_files;

pub use file_sink::FileSink;
pub use pack::{PackOptions, Packed};
pub(crate) use pack_list::entry_name;
pub use replace::Replacement;
pub use split_files::SplitFiles;
