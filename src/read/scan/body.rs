//! One entry's stored bytes, taken from a feed, however their end has to be found.

use super::descriptor_search::{AHEAD, BEHIND, Ending, Search, descriptor_at, same_size};
use super::{Feed, starts_a_record, sums_of};
use crate::format::descriptor::Descriptor;
use crate::format::header::{LocalHeader, MARKER_32, flag};
use crate::{Error, Method, Result};
use std::io::{self, BufRead, Read};

enum End {
    Known(Ending),
    Sought(Search),
    /// The Deflate stream says where.
    Decoded(Sums),
}

/// Where the sums of a Deflate stream of unknown length are.
#[derive(Clone, Copy)]
enum Sums {
    InHeader(Descriptor),
    InDescriptor,
    /// The header is blank, and announces no descriptor.
    Unannounced,
}

/// The data of the entry that the feed stands in.
pub(crate) struct Body<R> {
    pub feed: Feed<R>,
    start: u64,
    end: End,
}

impl<R: Read> Body<R> {
    pub fn new(feed: Feed<R>) -> Self {
        Self { feed, start: 0, end: End::Decoded(Sums::InDescriptor) }
    }

    /// Starts on the data of `header`, which the feed has just passed.
    pub fn begin(&mut self, header: &LocalHeader<'_>) -> Result<()> {
        self.start = self.feed.position();
        let (fields, sums) = (header.fields, sums_of(header.fields.crc32, header.extent()));
        let by_header = Ending { len: sums.compressed_size, stated: Some(sums), descriptor_len: 0 };
        let has_descriptor = fields.flags & flag::DESCRIPTOR != 0;
        let is_clear = fields.flags & flag::ENCRYPTED == 0;
        let is_deflated = is_clear && fields.method == Method::DEFLATE;
        let next = self.feed.peek(AHEAD)?;
        let is_bare = starts_a_record(next);
        let is_blank = [0, MARKER_32.into()].contains(&by_header.len);
        let is_directory = header.name.ends_with(b"/");
        let is_empty = |stated: &Descriptor| stated.crc32 == 0 && stated.compressed_size == 0;
        let bare_descriptor = descriptor_at(next, 0, is_empty)
            .filter(|&(_, is_followed)| is_followed || next.starts_with(Descriptor::SIGNATURE));
        self.end = if is_bare && (is_directory || (is_deflated && is_blank)) {
            // A directory has no data, whatever it claims.
            End::Known(Ending { len: 0, stated: Some(Descriptor::default()), descriptor_len: 0 })
        } else if let Some((ending, _)) = bare_descriptor
            .filter(|_| (has_descriptor || is_blank) && (is_directory || is_deflated))
        {
            // An empty entry may have no stream at all.
            let stated = if is_directory { Some(Descriptor::default()) } else { ending.stated };
            End::Known(Ending { stated, ..ending })
        } else if !has_descriptor && !(is_deflated && (is_blank || !sums.is_plausible())) {
            End::Known(by_header)
        } else if is_deflated {
            End::Decoded(match (has_descriptor, sums.crc32) {
                (true, _) => Sums::InDescriptor,
                (false, 0) => Sums::Unannounced,
                (false, _) => Sums::InHeader(sums),
            })
        } else {
            let stated = by_header.stated.filter(|sums| sums.crc32 != 0);
            let hint = (!is_blank).then_some(Ending { stated, ..by_header });
            End::Sought(Search::new(0, is_clear && fields.method == Method::STORE, hint))
        };
        Ok(())
    }

    /// Where the data ends, once that is known.
    pub fn ending(&self) -> Option<Ending> {
        if let End::Known(ending) = self.end { Some(ending) } else { None }
    }

    /// The first descriptor that the search passed over only for its CRC or for what follows it.
    pub fn near_miss(&self) -> Option<Ending> {
        if let End::Sought(search) = &self.end { search.near_miss } else { None }
    }

    /// Whether only decoding shows where the data ends.
    pub fn needs_decoding(&self) -> bool {
        matches!(self.end, End::Decoded(_))
    }

    /// How many bytes have been taken.
    pub fn offset(&self) -> u64 {
        self.feed.position() - self.start
    }

    /// At least `wanted` bytes of the data, or all the rest.
    pub fn peek(&mut self, wanted: usize) -> Result<&[u8]> {
        let offset = self.offset();
        while let End::Sought(search) = &mut self.end
            && let cleared = (search.cleared - offset) as usize
            && cleared < wanted
        {
            let needed = cleared + 2 * (AHEAD + BEHIND);
            let bytes = self.feed.peek(needed)?;
            let last = bytes.len() < needed;
            match search.advance(&bytes[cleared..], last) {
                Some(ending) => self.end = End::Known(ending),
                None if last => break,
                None => {}
            }
        }
        let (left, is_known) = match &self.end {
            End::Known(ending) => (ending.len - offset, true),
            End::Sought(search) => (search.cleared - offset, false),
            End::Decoded(_) => (u64::MAX, false),
        };
        let count = left.min(self.feed.peek(left.min(wanted as u64) as usize)?.len() as u64);
        if count == 0 && !(is_known && left == 0) {
            return Err(match self.near_miss() {
                Some(_) => Error::corrupt("the data fits no descriptor: it is damaged or cut off"),
                None => Error::truncated("the archive ends before the entry's data does"),
            });
        }
        Ok(&self.feed.held()[..count as usize])
    }

    /// Notes that the Deflate stream has ended here, and that its contents have this CRC and size.
    pub fn end_stream(&mut self, crc32: u32, size: u64) -> Result<()> {
        let len = self.offset();
        if let End::Decoded(Sums::InHeader(sums)) = self.end {
            let stated = Some(Descriptor { compressed_size: len, ..sums });
            self.end = End::Known(Ending { len, stated, descriptor_len: 0 });
            return Ok(());
        }
        let next = self.feed.peek(AHEAD)?;
        let is_missing = starts_a_record(next);
        let fits = |stated: &Descriptor| {
            !is_missing && (same_size(stated.compressed_size, len) || stated.crc32 == crc32)
        };
        // Before padding, only the size tells a wide descriptor from a narrow one.
        let exact = descriptor_at(next, len, |stated| fits(stated) && same_size(stated.size, size));
        let is_unannounced = matches!(self.end, End::Decoded(Sums::Unannounced));
        let found = exact.or_else(|| descriptor_at(next, len, fits).filter(|_| !is_unannounced));
        self.end = End::Known(match found {
            Some((ending, _)) => ending,
            None if is_missing || is_unannounced => Ending { len, stated: None, descriptor_len: 0 },
            None if next.len() < AHEAD => {
                return Err(Error::truncated(
                    "the archive ends before the entry's descriptor does",
                ));
            }
            None => {
                // The stated length may count bytes that the stream left over.
                self.end = End::Sought(Search::new(len, false, None));
                return Ok(());
            }
        });
        Ok(())
    }

    /// Passes the rest of the data without decoding it, and stops in front of the descriptor.
    pub fn skip(&mut self) -> Result<Ending> {
        if self.needs_decoding() {
            self.end = End::Sought(Search::new(self.offset(), false, None));
        }
        loop {
            let count = self.peek(1)?.len();
            self.feed.take(count);
            if let Some(ending) = self.ending().filter(|_| count == 0) {
                return Ok(ending);
            }
        }
    }
}

impl<R: Read> BufRead for Body<R> {
    /// Two bytes at the least, which a decoder needs to see that another stream follows.
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        Ok(self.peek(2)?)
    }

    fn consume(&mut self, count: usize) {
        self.feed.take(count);
    }
}

impl<R: Read> Read for Body<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(out)?;
        self.consume(count);
        Ok(count)
    }
}
