//! Reading: locating an archive, its directory, and its entries' data.

mod archive;
pub(crate) mod bulk;
mod bulk_queue;
mod bulk_report;
mod decrypting;
mod directory;
mod end_search;
mod entry;
mod entry_reader;
mod keyring;
mod limits;
mod local;
mod locate;
mod name_index;
mod opening;
mod options;
mod pipeline;
mod span;
mod unlock;
mod verify;
mod warning;

pub use archive::Archive;
pub use bulk_report::{EntryWarning, Failure, Outcome, Report, SkipReason, Skipped};
pub use entry::Entry;
pub use entry_reader::{EntryReader, RawReader};
pub use keyring::PasswordRequest;
pub use limits::Limits;
pub use local::LocalInfo;
pub use options::OpenOptions;
pub use verify::VerifyOptions;
pub use warning::{Warning, WarningKind};
