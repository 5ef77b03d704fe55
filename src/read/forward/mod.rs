//! Reading an archive from a pipe or a socket: front to back, and once.

mod closing;
mod contents;
mod draining;
mod entry;
mod masked;

pub(crate) use draining::{Drained, Pieces};
pub use entry::ForwardEntry;

use super::scan::{Body, Feed, Input, Listing, Record, central_from, next_record, sums_of};
use super::{Archive, OpenOptions};
use crate::codec::Decoder;
use crate::format::descriptor::Descriptor;
use crate::format::header::LocalHeader;
use crate::source::Patched;
use crate::{Error, Result};
use contents::Contents;
use std::fmt;
use std::io::Read;

/// How much is kept of the bytes that belong to no record. An encrypted directory is among them.
const MOST_STRAY: usize = 4 << 20;
/// What is kept after a central header in any case, since odd closing records follow there.
const STRAY_AFTER_DIRECTORY: usize = 256 << 10;

type Filter = dyn Fn(&str) -> bool + Send;

/// An archive that is read from its front, with no seeking.
///
/// Entries come as their local headers describe them. The directory comes last, and is checked
/// against them before [`next_entry`](Self::next_entry) says that there are no more.
///
/// ```no_run
/// let mut reader = zipwright::ForwardReader::new(std::io::stdin());
/// while let Some(mut entry) = reader.next_entry()? {
///     let size = std::io::copy(&mut entry, &mut std::io::sink())?;
///     println!("{}: {size} bytes", entry.name());
/// }
/// # Ok::<(), zipwright::Error>(())
/// ```
pub struct ForwardReader<R> {
    input: Input<R>,
    options: OpenOptions,
    filter: Option<Box<Filter>>,
    /// All that has passed but the entries' data. At the end it is opened as an archive.
    kept: Patched,
    stray_allowance: usize,
    central_headers: u64,
    /// How much data is kept for an encrypted directory.
    masked_bytes: u64,
    passed: Vec<Passed>,
    current: Option<Current>,
    inflater: Option<Box<dyn Decoder>>,
    scratch: Vec<u8>,
    /// The bytes that have been given out.
    total: u64,
    /// Why the input cannot be followed any further.
    broken: Option<Error>,
    closed: Option<Result<Archive>>,
}

/// What is remembered of an entry, to hold the directory against.
struct Passed {
    position: u64,
    /// The length of its data.
    len: u64,
    /// What its header or descriptor says.
    stated: Option<Descriptor>,
    /// What its contents came to, if they were read to their end.
    found: Option<Result<Descriptor>>,
    /// The caller has had its name.
    is_shown: bool,
}

/// The entry that the input stands in.
struct Current {
    /// An archive of this entry's header alone, which answers for its name and its fields.
    alone: Archive,
    position: u64,
    contents: Contents,
    is_shown: bool,
}

impl OpenOptions {
    /// Prepares to read an archive from `input`, which needs no buffer of its own.
    pub fn open_forward<R: Read>(&self, input: R) -> ForwardReader<R> {
        ForwardReader {
            input: Input::new(Body::new(Feed::new(input)), None),
            options: self.clone(),
            filter: None,
            kept: Patched::default(),
            stray_allowance: MOST_STRAY,
            central_headers: 0,
            masked_bytes: 0,
            passed: Vec::new(),
            current: None,
            inflater: None,
            scratch: Vec::new(),
            total: 0,
            broken: None,
            closed: None,
        }
    }
}

impl<R: Read> ForwardReader<R> {
    /// Prepares to read an archive from `input` with the default [`OpenOptions`].
    pub fn new(input: R) -> Self {
        OpenOptions::new().open_forward(input)
    }

    /// Makes [`verify`](Self::verify) and [`extract`](Self::extract) take only the entries whose
    /// names `filter` accepts.
    pub fn set_filter(&mut self, filter: impl Fn(&str) -> bool + Send + 'static) {
        self.filter = Some(Box::new(filter));
    }

    /// Passes what is left of the current entry, and gives the next.
    ///
    /// `None` means that the input has ended, and that its directory lists exactly the entries that
    /// were given. An error here is final. One in reading an entry need not be.
    pub fn next_entry(&mut self) -> Result<Option<ForwardEntry<'_, R>>> {
        if !self.advance()? {
            return self.finish().map(|_| None);
        }
        self.current.iter_mut().for_each(|current| current.is_shown = true);
        Ok(self.current_entry())
    }

    /// The entry that [`next_entry`](Self::next_entry) gave last, until the reader moves on.
    pub fn current_entry(&mut self) -> Option<ForwardEntry<'_, R>> {
        let alone = self.current.as_ref()?.alone.clone();
        Some(ForwardEntry { reader: self, alone })
    }

    /// Reads the input to its end, and gives the directory, which has the modes, links and comments.
    /// Its entries can be listed, but not read again.
    ///
    /// It fails if the directory contradicts an entry that `next_entry` gave.
    pub fn finish(&mut self) -> Result<Archive> {
        while self.advance()? {}
        let archive = self.close()?;
        closing::check_shown(&archive, &self.passed)?;
        Ok(archive)
    }

    /// Moves to the next local header. False at the end of the input.
    fn advance(&mut self) -> Result<bool> {
        self.broken.clone().map_or(Ok(()), Err)?;
        if self.closed.is_some() {
            return Ok(false);
        }
        let result = self.leave().and_then(|()| self.find_entry());
        result.inspect_err(|error| self.broken = Some(error.clone()))
    }

    fn leave(&mut self) -> Result<()> {
        let Some(mut current) = self.current.take() else { return Ok(()) };
        let found = current.contents.outcome();
        let ending = self.pass_data(&mut current).map_err(|error| current.blame(error))?;
        self.keep(ending.descriptor_len)?;
        let Current { position, is_shown, .. } = current;
        self.passed.try_reserve(1)?;
        self.passed.push(Passed {
            position,
            len: ending.len,
            stated: ending.stated,
            found,
            is_shown,
        });
        Ok(())
    }

    fn find_entry(&mut self) -> Result<bool> {
        loop {
            let Self { input, kept, stray_allowance, .. } = self;
            let keep_stray = |position, bytes: &[u8]| {
                let count = bytes.len().min(*stray_allowance);
                *stray_allowance -= count;
                if count == 0 { Ok(()) } else { kept.put(position, &bytes[..count]) }
            };
            let Some((record, len)) = next_record(&mut input.raw.feed, keep_stray)? else {
                return Ok(false);
            };
            let position = self.input.raw.feed.position();
            self.keep(len)?;
            if record == Record::Local {
                return self.enter(position).map(|()| true);
            }
            self.stray_allowance = self.stray_allowance.max(STRAY_AFTER_DIRECTORY);
            self.central_headers += u64::from(record == Record::Central);
            self.options.limits.check_entries(self.central_headers)?;
        }
    }

    /// Takes bytes that the feed holds, and keeps them.
    fn keep(&mut self, len: usize) -> Result<()> {
        let feed = &mut self.input.raw.feed;
        self.kept.put(feed.position(), &feed.held()[..len])?;
        feed.take(len);
        Ok(())
    }

    fn enter(&mut self, position: u64) -> Result<()> {
        self.options.limits.check_entries(self.passed.len() as u64 + 1)?;
        let local = header_at(&self.kept, position);
        let sums = sums_of(local.fields.crc32, local.extent());
        let alone = open_alone(&local, position, sums, &[], &self.options)?;
        self.input.restart(None);
        self.input.raw.begin(&local)?;
        self.current =
            Some(Current { alone, position, contents: Contents::Unopened, is_shown: false });
        Ok(())
    }
}

impl Current {
    fn blame(&self, error: Error) -> Error {
        super::Entry::new(&self.alone, 0).blame(error)
    }
}

fn header_at(kept: &Patched, position: u64) -> LocalHeader<'_> {
    LocalHeader::parse(kept.piece_from(position)).expect("this header was kept whole")
}

/// An archive of one entry, in its true place.
fn open_alone(
    local: &LocalHeader<'_>,
    position: u64,
    sums: Descriptor,
    data: &[u8],
    options: &OpenOptions,
) -> Result<Archive> {
    let (mut body, mut header, mut listing) = (Patched::default(), Vec::new(), Listing::default());
    local.write(&mut header);
    body.put(position, &header)?;
    body.put(body.len(), data)?;
    listing.push(&central_from(local), sums, position);
    listing.open(body, &[], options)
}

impl<R> fmt::Debug for ForwardReader<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ForwardReader").field("passed", &self.passed.len()).finish_non_exhaustive()
    }
}
