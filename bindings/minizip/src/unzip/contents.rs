//! The open entry: the core's reader, with minizip's timing of errors.
//!
//! minizip opens an entry whatever the password, and reports a bad CRC only on closing.

use super::lenient::{Compressed, Lenient};
use crate::boundary::Buffer;
use crate::status::{Failure, Result};
use std::ops::Range;
use zeroize::Zeroizing;
use zipwright::{Archive, Cipher, Entry, EntryKind, EntryReader, ErrorKind, Method, Password};

/// A read of at least this much is decoded straight into the caller's buffer.
const DIRECT_LEAST: usize = 64 << 10;
/// Decoders run their fast loops only while they have this much room to spare.
const SPARE: usize = 512;

/// Decoded bytes that the caller has yet to take. It is kept from one entry to the next.
///
/// It makes small reads cheap. It also takes the scribbles that decoders leave after their output,
/// for programs count on the rest of their own buffer staying as it was.
#[derive(Default)]
pub(super) struct Stage {
    bytes: Vec<u8>,
    waiting: Range<usize>,
}

impl Stage {
    pub fn clear(&mut self) {
        self.waiting = 0..0;
    }

    fn room(&mut self, len: usize) -> &mut [u8] {
        if self.bytes.len() < len {
            self.bytes.resize(len, 0);
        }
        &mut self.bytes[..len]
    }
}

// Boxing the usual case would cost an allocation for each entry.
#[allow(clippy::large_enum_variant)]
enum Reader {
    Checked(EntryReader),
    Lenient(Box<Lenient>),
    Raw(Compressed),
    /// Every read gives this.
    Failed(Failure),
    /// All the bytes were produced, and they are not the right ones.
    BadCrc,
}

pub(super) struct Contents {
    pub index: usize,
    pub size: u64,
    /// How many bytes the caller has taken.
    pub position: u64,
    /// The length of the ZipCrypto header that was passed over, if one was.
    pub skipped: u64,
    /// The bytes go out as they are stored.
    pub is_verbatim: bool,
    produced: u64,
    reader: Reader,
    password: Option<Zeroizing<Vec<u8>>>,
}

impl Contents {
    pub fn open(entry: &Entry<'_>, is_raw: bool, password: Option<&[u8]>) -> Result<Self> {
        let password = password.filter(|_| entry.cipher() != Cipher::None);
        let has_header = password.is_some() && entry.cipher() == Cipher::ZipCrypto;
        Ok(Self {
            index: entry.index(),
            size: entry.size(),
            position: 0,
            skipped: if has_header { zipwright::RawZipCrypto::HEADER_LEN as u64 } else { 0 },
            is_verbatim: is_raw || entry.method() == Method::STORE,
            produced: 0,
            reader: match is_raw {
                true => Reader::Raw(Compressed::open(entry, password)?),
                false => Self::reader(entry, password)?,
            },
            password: password.map(|password| password.to_vec().into()),
        })
    }

    fn reader(entry: &Entry<'_>, password: Option<&[u8]>) -> Result<Reader> {
        let lenient = || Lenient::open(entry, password).map(Reader::Lenient);
        // The core takes a directory to be empty, whatever it holds.
        if entry.size() > 0 && entry.kind() == EntryKind::Directory && Lenient::suits(entry) {
            return lenient();
        }
        let opened = match password {
            Some(password) => entry.reader_with_password(&spelt(password)),
            None => entry.reader(),
        };
        opened.map(Reader::Checked).or_else(|error| match error.kind() {
            ErrorKind::PasswordNeeded | ErrorKind::WrongPassword if Lenient::suits(entry) => {
                lenient()
            }
            ErrorKind::PasswordNeeded | ErrorKind::WrongPassword => {
                Ok(Reader::Failed(Failure::Data))
            }
            _ => Err(error.into()),
        })
    }

    /// Fills `out` unless the entry ends first, and gives the count.
    pub fn read(&mut self, archive: &Archive, stage: &mut Stage, mut out: Buffer) -> Result<usize> {
        let start = self.position;
        while out.len() > 0 {
            let count = out.put(&stage.bytes[stage.waiting.clone()]);
            stage.waiting.start += count;
            self.position += count as u64;
            if out.len() == 0 {
                break;
            }
            let left = usize::try_from(self.left()).unwrap_or(usize::MAX);
            let wanted = left.min(out.len());
            // Reading ahead in damaged data would bring its error forward.
            let is_direct = self.is_verbatim || matches!(self.reader, Reader::Lenient(_));
            let is_direct = wanted >= DIRECT_LEAST || (is_direct && wanted > 0);
            let room = match is_direct {
                true => out.front(wanted),
                false => stage.room(left.min(DIRECT_LEAST) + SPARE),
            };
            match self.produce(archive, room)? {
                None => {}
                Some(0) => break,
                Some(count) if is_direct => {
                    out.advance(count);
                    self.position += count as u64;
                }
                Some(count) => stage.waiting = 0..count,
            }
        }
        Ok((self.position - start) as usize)
    }

    /// How many bytes the reader should have still to give.
    fn left(&self) -> u64 {
        match &self.reader {
            Reader::Raw(raw) => raw.left(),
            // Past its stated size, the entry is one whose size has wrapped.
            _ => self.size.checked_sub(self.produced).unwrap_or(DIRECT_LEAST as u64 - 1),
        }
    }

    /// Reads into `out`, which is not empty. `None` if it has changed to another reader instead.
    fn produce(&mut self, archive: &Archive, out: &mut [u8]) -> Result<Option<usize>> {
        let is_at_size = self.produced >= self.size;
        let result = match &mut self.reader {
            Reader::Checked(reader) => match reader.read_chunk(out) {
                Ok(count) => Ok(count),
                Err(error) if error.kind() == ErrorKind::BadCrc => {
                    let count = (reader.position() - self.produced) as usize;
                    self.reader = Reader::BadCrc;
                    Ok(count)
                }
                Err(error)
                    if error.kind() == ErrorKind::Corrupt && Lenient::suits(&reader.entry()) =>
                {
                    self.reader = self.start_again(archive).unwrap_or_else(Reader::Failed);
                    return Ok(None);
                }
                Err(error) => Err(Failure::of_data(error)),
            },
            Reader::Lenient(_) if is_at_size => Ok(0),
            Reader::Lenient(reader) => reader.read(out),
            Reader::Raw(reader) => reader.read(out),
            Reader::Failed(failure) => Err(*failure),
            Reader::BadCrc => Ok(0),
        };
        let count = result.inspect_err(|&failure| self.reader = Reader::Failed(failure))?;
        self.produced += count as u64;
        Ok(Some(count))
    }

    /// A lenient reader that stands where the core's gave up.
    #[cold]
    fn start_again(&self, archive: &Archive) -> Result<Reader> {
        let password = self.password.as_ref().map(|password| password.as_slice());
        let mut reader = Lenient::open(&archive.entry(self.index)?, password)?;
        let (mut discard, mut left) = (vec![0; DIRECT_LEAST], self.produced);
        while left > 0 {
            match reader.read(&mut discard[..left.min(DIRECT_LEAST as u64) as usize])? {
                0 => return Err(Failure::Data),
                count => left -= count as u64,
            }
        }
        Ok(Reader::Lenient(reader))
    }

    /// Gives the verdict on an entry that was read to its end.
    pub fn close(mut self, archive: &Archive) -> Result<()> {
        if self.size == 0 && matches!(self.reader, Reader::Checked(_)) {
            // An empty entry is at its end without a read, and only a read makes the checks.
            self.produce(archive, &mut [0]).map_err(|_| Failure::Crc)?;
        }
        let is_all_read = self.position >= self.size;
        let is_bad = match &self.reader {
            Reader::BadCrc => is_all_read,
            Reader::Lenient(reader) => {
                let entry = archive.entry(self.index)?;
                // minizip says nothing of data that ends early, and leaves its caller with part of
                // a file. Only a directory has a right to that: PKZIP may give it a size.
                let is_short = reader.has_ended && entry.kind() != EntryKind::Directory;
                if is_all_read { reader.crc32() != entry.crc32() } else { is_short }
            }
            _ => false,
        };
        if is_bad { Err(Failure::Crc) } else { Ok(()) }
    }
}

/// UTF-8 is also tried in the code pages that old archivers used.
fn spelt(password: &[u8]) -> Password {
    str::from_utf8(password).map_or_else(|_| Password::bytes(password), Password::text)
}
