//! A ZIP library that opens every archive since PKZIP 0.80.
//!
//! | To | Start with |
//! |---|---|
//! | List, read, verify or extract | [`Archive::open`], or [`OpenOptions`] for passwords and limits |
//! | Read from a pipe | [`ForwardReader`] |
//! | Save the entries of a damaged archive | [`OpenOptions::recover`] |
//! | Create an archive | [`Writer`] |
//! | Change one | [`Editor`] |
//! | Read or write a `.gz` file | [`gzip`] |

mod capi;
mod clock;
mod codec;
mod crypto;
mod disk;
mod edit;
mod error;
mod format;
pub mod gzip;
mod progress;
mod read;
mod source;
mod write;

pub use crypto::{Identity, KeyPadding, Password, RawZipCrypto, WrappedKey};
pub use disk::extract::{Destination, ExtractOptions, Item, Links, Modes, Overwrite};
pub use disk::{FileSink, PackOptions, Packed, Replacement, SplitFiles};
pub use edit::{AddMode, Added, Editor, roll_back};
pub use error::{Error, ErrorKind, Result};
pub use format::Encoding;
pub use format::Profile;
pub use format::extra::{ExtraArea, ExtraBlock, ExtraField, ExtraValue};
pub use format::{Cipher, DosTime, EntryKind, Metadata, Method, Timestamp};
pub use format::{LineEndConverter, LineEnds};
pub use progress::{OnProgress, Progress};
pub use read::CompressedReader;
pub use read::{
    Archive, Entry, EntryReader, Limits, LocalInfo, OpenOptions, PasswordRequest, RawReader,
    Warning, WarningKind,
};
pub use read::{Breach, Depth};
pub use read::{EntryWarning, Failure, Outcome, Report, SkipReason, Skipped, VerifyOptions};
pub use read::{ForwardEntry, ForwardReader, Recovery, Verdict};
pub use source::Source;
pub use write::{EntryChanges, ExtraPlace, RawFormat, WrittenEntry};
pub use write::{NewEntry, Sink, SinkAccess, StreamSink, WriteOptions, Writer, Zip64};
