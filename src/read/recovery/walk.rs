//! One pass over a damaged file, which notes every header and where each entry's data ends.

use crate::codec::{self, DecodeParams, Decoder};
use crate::format::descriptor::Descriptor;
use crate::format::end_record::EndRecord;
use crate::format::header::{CentralHeader, Fields, LocalHeader, flag};
use crate::read::scan::{Body, Feed, Flow, Input, Record, next_record, starts_a_record};
use crate::source::Storage;
use crate::{Error, ErrorKind, Limits, Method, Result, Source};
use std::collections::HashSet;
use std::io::{self, Read, Seek, SeekFrom};
use std::sync::Arc;

/// After an entry whose end is in doubt, the walk goes back to look inside it. To stay linear, it
/// goes over at most this many times the file's length again, and this many bytes more.
const SECOND_LOOKS: (u64, u64) = (8, 16 << 20);

/// A local header, and what was learnt of its data.
#[derive(Default)]
pub(super) struct Found {
    pub position: u64,
    pub header: Vec<u8>,
    /// What its header or descriptor says.
    pub stated: Option<Descriptor>,
    /// What its contents came to, if they had to be decoded.
    pub decoded: Option<Descriptor>,
    /// Its data seems to run past the end of the file.
    pub is_cut_off: bool,
    /// It does not directly follow another record.
    pub is_adrift: bool,
    /// The header is not the one in the file, which is destroyed.
    pub is_made_up: bool,
}

impl Found {
    pub fn new(position: u64, header: Vec<u8>) -> Self {
        Self { position, header, ..Self::default() }
    }

    /// Where its data ends, as far as that is known.
    pub fn least_end(&self) -> u64 {
        let len = self.stated.or(self.decoded).map_or(0, |sums| sums.compressed_size);
        (self.position + self.header.len() as u64).saturating_add(len)
    }

    pub fn local(&self) -> LocalHeader<'_> {
        LocalHeader::parse(&self.header).expect("the walk parsed this header")
    }
}

pub(super) struct Central {
    pub position: u64,
    bytes: Vec<u8>,
}

impl Central {
    pub fn header(&self) -> CentralHeader<'_> {
        CentralHeader::parse(&self.bytes).expect("the walk parsed this header")
    }
}

/// The records of a file, each list in order of position.
#[derive(Default)]
pub(super) struct Remains {
    pub len: u64,
    pub entries: Vec<Found>,
    pub centrals: Vec<Central>,
    /// The comment of the last end record.
    pub comment: Option<Vec<u8>>,
}

pub(super) fn walk(source: &Arc<dyn Source>, limits: &Limits) -> Result<Remains> {
    let storage = Storage::new(Box::new(source.clone()))?;
    let len = storage.end();
    let mut walk = Walk {
        input: Input::new(Body::new(Feed::new(Reader { storage: &storage, position: 0 })), None),
        storage: &storage,
        limits,
        allowance: len.saturating_mul(SECOND_LOOKS.0).saturating_add(SECOND_LOOKS.1),
        inflater: None,
        scratch: vec![0; 64 << 10],
        remains: Remains { len, ..Remains::default() },
        member: None,
    };
    walk.run()?;
    Ok(walk.remains)
}

struct Walk<'a> {
    input: Input<Reader<'a>>,
    storage: &'a Storage,
    limits: &'a Limits,
    /// How many bytes may still be gone over again.
    allowance: u64,
    inflater: Option<Box<dyn Decoder>>,
    scratch: Vec<u8>,
    remains: Remains,
    /// Where an archive starts that is the member of another, if any header follows it.
    member: Option<u64>,
}

impl Walk<'_> {
    fn run(&mut self) -> Result<()> {
        let mut last_end = 0;
        while let Some((record, len)) = next_record(&mut self.input.raw.feed, |_, _| Ok(()))? {
            let feed = &mut self.input.raw.feed;
            let (position, bytes) = (feed.position(), feed.held()[..len].to_vec());
            feed.take(len);
            if let Some(start) = self.member.take() {
                self.remains.forget_from(start);
            }
            match record {
                Record::Local => self.enter(position, bytes, position != last_end)?,
                Record::Central => self.remains.centrals.push(Central { position, bytes }),
                Record::Zip64 => {}
                Record::End => self.close(position, &bytes),
            }
            last_end = self.input.raw.feed.position();
            let count = self.remains.entries.len().max(self.remains.centrals.len());
            self.limits.check_entries(count as u64)?;
        }
        self.remains.forget_inside_cut_entry();
        Ok(())
    }

    /// An archive that starts amid other bytes, and that more records follow, is the contents of
    /// an entry whose header is damaged. Its entries must not pass for those of the outer one.
    fn close(&mut self, position: u64, bytes: &[u8]) {
        let Remains { entries, centrals, .. } = &self.remains;
        let count = EndRecord::parse(bytes).map_or(0, |record| usize::from(record.entries));
        let first = entries.len().checked_sub(count).filter(|&index| {
            let listed = centrals.len().checked_sub(count).and_then(|at| centrals.get(at));
            entries.get(index).zip(listed).is_some_and(|(entry, listed)| {
                let is_same = entry.local().name == listed.header().name;
                is_same && entry.is_adrift && entry.position < listed.position.min(position)
            })
        });
        self.member = first.map(|index| entries[index].position);
        self.remains.comment = Some(bytes[EndRecord::LEN..].to_vec());
    }

    fn enter(&mut self, position: u64, header: Vec<u8>, is_adrift: bool) -> Result<()> {
        let mut found = Found { is_adrift, ..Found::new(position, header) };
        let end = self.measure(&mut found)?;
        let feed = &mut self.input.raw.feed;
        // A damaged length may have swallowed the next header, so even the name is searched.
        let again = position + LocalHeader::FIXED_LEN as u64;
        match (end, self.allowance.checked_sub(feed.position() - again)) {
            (Some(end), Some(left)) if end < feed.position() => {
                self.allowance = left;
                feed.jump_to(end)?;
            }
            (Some(end), _) => feed.jump_to(end.max(feed.position()))?,
            (None, Some(left)) => {
                self.allowance = left;
                feed.jump_to(again)?;
            }
            (None, None) => {}
        }
        self.remains.entries.push(found);
        Ok(())
    }

    /// Finds where the entry ends with its descriptor, unless that is in doubt.
    fn measure(&mut self, found: &mut Found) -> Result<Option<u64>> {
        let (local, start) = (found.local(), found.position + found.header.len() as u64);
        let Fields { method, flags, .. } = local.fields;
        let is_simple =
            flags & flag::ENCRYPTED == 0 && [Method::STORE, Method::DEFLATE].contains(&method);
        let is_directory = local.name.ends_with(b"/");
        self.input.raw.begin(&local)?;
        if let Some(ending) = self.input.raw.ending() {
            found.stated = ending.stated;
            let end = start.saturating_add(ending.len).saturating_add(ending.descriptor_len as u64);
            let is_plausible = ending.stated.is_some_and(|sums| sums.is_plausible());
            found.is_cut_off = end > self.remains.len && is_plausible;
            let Some(left) = self.remains.len.checked_sub(end) else { return Ok(None) };
            // Zeros match an empty entry, but with data after them they are sums never filled in.
            if ending.len == 0 && left >= 4 && !is_directory && !self.has_record_at(end)? {
                found.stated = None;
                return Ok(None);
            }
            // If junk follows, the data itself can still show that its length is right.
            let is_certain = left < 4
                || self.has_record_at(end)?
                || (is_simple && survive(self.decode(method))?.is_ok());
            return Ok(is_certain.then_some(end));
        }
        if self.input.raw.needs_decoding() {
            found.decoded = survive(self.decode(Method::DEFLATE))?.ok();
        }
        let ending = match survive(self.input.raw.skip())? {
            Ok(ending) => Some(ending),
            Err(_) => self.input.raw.near_miss(),
        };
        found.is_cut_off = ending.is_none();
        found.stated = ending.and_then(|ending| ending.stated);
        Ok(ending.map(|ending| start + ending.len + ending.descriptor_len as u64))
    }

    fn has_record_at(&self, position: u64) -> Result<bool> {
        let feed = &self.input.raw.feed;
        let skip = usize::try_from(position - feed.position()).unwrap_or(usize::MAX);
        Ok(match feed.held().get(skip..) {
            Some(held @ [_, _, _, _, ..]) => starts_a_record(held),
            _ => starts_a_record(&self.storage.read_vec(position, 4)?),
        })
    }

    fn decode(&mut self, method: Method) -> Result<Descriptor> {
        let params =
            DecodeParams { flags: 0, size: None, memory_limit: self.limits.decoder_memory };
        let kept = self.inflater.take_if(|kept| method == Method::DEFLATE && kept.reset(&params));
        let decoder = kept.map_or_else(|| codec::decoder(method, &params), Ok)?;
        let mut flow = Flow::new(decoder, None, true, *self.limits);
        let result = flow.drain(&mut self.input, &mut self.scratch);
        if method == Method::DEFLATE {
            self.inflater = Some(flow.decoder);
        }
        result.map(|()| flow.found.unwrap_or_default())
    }
}

/// Sets the faults of one entry apart from those that end the walk.
fn survive<T>(result: Result<T>) -> Result<Result<T, Error>> {
    match result {
        Err(error) if matches!(error.kind(), ErrorKind::Io | ErrorKind::OutOfMemory) => Err(error),
        result => Ok(result),
    }
}

impl Remains {
    fn forget_from(&mut self, start: u64) {
        self.entries.truncate(self.entries.partition_point(|entry| entry.position < start));
        self.centrals.truncate(self.centrals.partition_point(|central| central.position < start));
        self.comment = None;
    }

    /// Drops the headers that lie in an entry which the end of the file cuts off. They stay if the
    /// entry is only damaged, which shows in a directory that lists it or an entry in front of it.
    fn forget_inside_cut_entry(&mut self) {
        let Some(cut) = self.entries.iter().position(|entry| entry.is_cut_off) else { return };
        // A header in the program of a self-extractor may claim any length.
        if self.entries[cut].is_adrift && self.comment.is_some() {
            return;
        }
        let listed = HashSet::<&[u8]>::from_iter(self.centrals.iter().map(|c| c.header().name));
        if !self.entries[..=cut].iter().any(|entry| listed.contains(entry.local().name)) {
            self.forget_from(self.entries[cut].position + 1);
        }
    }
}

struct Reader<'a> {
    storage: &'a Storage,
    position: u64,
}

impl Read for Reader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.storage.read_up_to(buffer, self.position)?;
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for Reader<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.position = match to {
            SeekFrom::Start(position) => position,
            SeekFrom::Current(step) => self.position.saturating_add_signed(step),
            SeekFrom::End(step) => self.storage.end().saturating_add_signed(step),
        };
        Ok(self.position)
    }
}
