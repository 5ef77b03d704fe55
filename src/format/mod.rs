//! Records, extra fields, times and names: bytes to values and back, with no I/O.

pub(crate) mod attributes;
pub(crate) mod bytes;
mod cipher;
pub(crate) mod descriptor;
pub(crate) mod dos_name;
pub(crate) mod end_record;
pub(crate) mod extra;
pub(crate) mod header;
mod line_ends;
pub(crate) mod metadata;
mod method;
pub(crate) mod packing;
pub(crate) mod path_set;
mod profile;
mod profile_rules;
pub(crate) mod text;
mod time;

pub use attributes::EntryKind;
pub use cipher::Cipher;
pub(crate) use cipher::{Coding, Scheme};
pub use line_ends::{LineEndConverter, LineEnds};
pub use metadata::Metadata;
pub use method::Method;
pub use profile::Profile;
pub use text::Encoding;
pub use time::{DosTime, Timestamp};
