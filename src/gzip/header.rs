//! A member's header, in RFC 1952's layout and in the draft's.

use super::lookahead::Lookahead;
use crate::format::bytes::Put;
use crate::{Error, ErrorKind, Result, Timestamp};
use std::io::Read;

pub(super) const MAGIC: &[u8] = b"\x1f\x8b";
const DEFLATE: u8 = 8;
const UNIX: u8 = 3;
/// The format sets no bound on a name or a comment.
const LONGEST_TEXT: usize = 1 << 20;

mod flag {
    pub const TEXT: u8 = 1;
    /// A CRC after the header in RFC 1952, and a part number within it in the draft.
    pub const CRC_OR_PART: u8 = 2;
    pub const EXTRA: u8 = 4;
    pub const NAME: u8 = 8;
    pub const COMMENT: u8 = 16;
    pub const ENCRYPTED: u8 = 32;
    pub const RESERVED: u8 = 64 | 128;
}

/// What a member says about its contents.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Header {
    /// The file's name, with no NUL. RFC 1952 asks for Latin-1, but tools store whatever bytes
    /// the file system gave them. It is not safe to use as a path.
    pub name: Option<Vec<u8>>,
    /// A comment, with no NUL.
    pub comment: Option<Vec<u8>>,
    /// Up to 65,535 bytes. By custom they are blocks, as in an [`ExtraArea`](crate::ExtraArea).
    pub extra: Option<Vec<u8>>,
    /// When the file last changed, in whole seconds. A time outside 1970 to 2106 is not written.
    pub modified: Option<Timestamp>,
    /// The system that made it: 0 for DOS, 3 for Unix, which is the default, and 255 for unknown.
    pub host: u8,
    /// A hint that the contents are text.
    pub is_text: bool,
}

impl Default for Header {
    fn default() -> Self {
        Self { name: None, comment: None, extra: None, modified: None, host: UNIX, is_text: false }
    }
}

impl Header {
    pub(super) fn to_bytes(&self, level: u8) -> Result<Vec<u8>> {
        let flags = (u8::from(self.is_text) * flag::TEXT)
            | (u8::from(self.extra.is_some()) * flag::EXTRA)
            | (u8::from(self.name.is_some()) * flag::NAME)
            | (u8::from(self.comment.is_some()) * flag::COMMENT);
        let effort = match level {
            9 => 2,
            1 => 4,
            _ => 0,
        };
        let too_long = |what| Error::new(ErrorKind::TooLong, format!("the {what} is too long"));
        let mut out = [MAGIC, &[DEFLATE, flags]].concat();
        out.put_u32(self.modified.and_then(|time| time.seconds.try_into().ok()).unwrap_or(0));
        out.extend([effort, self.host]);
        if let Some(extra) = &self.extra {
            out.put_u16(extra.len().try_into().map_err(|_| too_long("extra field"))?);
            out.extend(extra);
        }
        for (what, text) in [("name", &self.name), ("comment", &self.comment)] {
            let Some(text) = text else { continue };
            if text.len() > LONGEST_TEXT {
                return Err(too_long(what));
            }
            if text.contains(&0) {
                return Err(Error::invalid(format!("the {what} holds a NUL")));
            }
            out.extend(text.iter().chain(&[0]));
        }
        Ok(out)
    }
}

/// A header as it was found.
pub(super) struct Found {
    pub header: Header,
    pub is_encrypted: bool,
    part: Option<u16>,
    len: usize,
}

/// Consumes the header that starts a member. Flag bit 1 is a CRC, unless that fails.
pub(super) fn read_first<R: Read>(input: &mut Lookahead<R>) -> Result<Found> {
    let found = match (Parser { input, at: 0 }).parse(false) {
        Err(error) if error.is_bad_data() => match (Parser { input, at: 0 }).parse(true) {
            Ok(found @ Found { part: Some(0), .. }) => found,
            Ok(Found { part: Some(_), .. }) => {
                let cause = "the gzip header is damaged, or is that of a later part of a file";
                return Err(Error::corrupt(cause));
            }
            _ => return Err(error),
        },
        other => other?,
    };
    input.consume(found.len);
    Ok(found)
}

/// Consumes the header of a later part. The second part has the number 1.
pub(super) fn read_later<R: Read>(input: &mut Lookahead<R>, number: u16) -> Result<Found> {
    let found = Parser { input, at: 0 }.parse(true)?;
    if found.part != Some(number) {
        let cause = format!("the file given is not part {}", u32::from(number) + 1);
        return Err(Error::new(ErrorKind::MissingVolume, cause));
    }
    input.consume(found.len);
    Ok(found)
}

struct Parser<'a, R> {
    input: &'a mut Lookahead<R>,
    at: usize,
}

impl<R: Read> Parser<'_, R> {
    fn parse(mut self, as_draft: bool) -> Result<Found> {
        if self.input.peek(2)?.iter().zip(MAGIC).any(|(found, wanted)| found != wanted) {
            return Err(Error::new(ErrorKind::NotZip, "this is not gzip data"));
        }
        let [_, _, method, flags, time @ .., _, host] = self.array::<10>()?;
        if method != DEFLATE {
            let cause = format!("gzip method {method} is not supported");
            return Err(Error::new(ErrorKind::UnsupportedMethod, cause));
        }
        if flags & flag::RESERVED != 0 {
            let cause = format!("the gzip flags {flags:#04x} are not supported");
            return Err(Error::new(ErrorKind::Unsupported, cause));
        }
        let has = |flag| flags & flag != 0;
        let part = (as_draft && has(flag::CRC_OR_PART)).then(|| self.u16()).transpose()?;
        let seconds = Some(u32::from_le_bytes(time)).filter(|&seconds| seconds != 0);
        let header = Header {
            extra: has(flag::EXTRA).then(|| self.counted()).transpose()?,
            name: has(flag::NAME).then(|| self.text()).transpose()?,
            comment: has(flag::COMMENT).then(|| self.text()).transpose()?,
            modified: seconds.map(|seconds| Timestamp::from_seconds(seconds.into())),
            host,
            is_text: has(flag::TEXT),
        };
        if !as_draft && has(flag::CRC_OR_PART) {
            let crc = crc32fast::hash(&self.input.peek(self.at)?[..self.at]);
            if self.u16()? != crc as u16 {
                return Err(Error::corrupt("the gzip header does not match its CRC"));
            }
        }
        Ok(Found { header, is_encrypted: has(flag::ENCRYPTED), part, len: self.at })
    }

    /// The buffered bytes from here on, of which there are at least `len`.
    fn ahead(&mut self, len: usize) -> Result<&[u8]> {
        let ahead = &self.input.peek(self.at + len)?[self.at..];
        match ahead.len() < len {
            true => Err(Error::truncated("the gzip header ends too soon")),
            false => Ok(ahead),
        }
    }

    fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        let mut array = [0; N];
        array.copy_from_slice(&self.ahead(N)?[..N]);
        self.at += N;
        Ok(array)
    }

    fn u16(&mut self) -> Result<u16> {
        self.array().map(u16::from_le_bytes)
    }

    fn counted(&mut self) -> Result<Vec<u8>> {
        let len = self.u16()?.into();
        let bytes = self.ahead(len)?[..len].to_vec();
        self.at += len;
        Ok(bytes)
    }

    fn text(&mut self) -> Result<Vec<u8>> {
        let mut text = Vec::new();
        while text.len() <= LONGEST_TEXT {
            let [byte @ 1..=255] = self.array()? else { return Ok(text) };
            text.push(byte);
        }
        Err(Error::corrupt("a name or comment in the gzip header is longer than 1 MiB"))
    }
}
