//! Reading members in order, and checking each against its trailer.

use super::Sums;
use super::header::{Header, MAGIC};
use super::input::Input;
use crate::codec::{self, DecodeParams, Decoder};
use crate::{Error, ErrorKind, Limits, Method, Password, Result};
use std::fmt;
use std::io::{self, Read};

const PARAMS: DecodeParams = DecodeParams { flags: 0, size: None, memory_limit: u64::MAX };

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Start,
    InMember,
    AfterMember,
    End,
}

/// Decompresses a gzip stream, in memory that does not depend on its size. It buffers its input.
///
/// A member's bytes are unconfirmed until a read has reached its end. After a failure, every call
/// fails in the same way.
pub struct Reader<R> {
    input: Input<R>,
    decoder: Option<Box<dyn Decoder>>,
    header: Header,
    place: Place,
    sums: Sums,
    produced: u64,
    max_size: u64,
    allow_trailing: bool,
    has_trailing: bool,
    failure: Option<Error>,
}

impl<R: Read> Reader<R> {
    /// A reader at the start of `input`. It reads nothing yet.
    pub fn new(input: R) -> Self {
        Self {
            input: Input::new(input),
            decoder: None,
            header: Header::default(),
            place: Place::Start,
            sums: Sums::default(),
            produced: 0,
            max_size: Limits::default().total_bytes,
            allow_trailing: false,
            has_trailing: false,
            failure: None,
        }
    }

    /// The password for the draft's encrypted form.
    #[must_use]
    pub fn password(mut self, password: Password) -> Self {
        self.input.password = Some(password);
        self
    }

    /// Gives the later parts of the draft's multi-part form, or `None` for one that is missing.
    /// It is asked when the input ends within a member. The second part has the number 1.
    #[must_use]
    pub fn parts(
        mut self,
        next: impl FnMut(u16) -> io::Result<Option<R>> + Send + 'static,
    ) -> Self {
        self.input.next_part = Some(Box::new(next));
        self
    }

    /// The most bytes to decompress. The default is that of [`Limits::total_bytes`].
    #[must_use]
    pub fn max_size(mut self, bytes: u64) -> Self {
        self.max_size = bytes;
        self
    }

    /// Whether other data may follow the last member. By default only zeros may, since anything
    /// else could be a damaged member.
    #[must_use]
    pub fn allow_trailing(mut self, allow: bool) -> Self {
        self.allow_trailing = allow;
        self
    }

    /// Whether reading has ended at data that [`allow_trailing`](Self::allow_trailing) let pass.
    pub fn has_trailing(&self) -> bool {
        self.has_trailing
    }

    /// Goes to the first member, or the next, and gives its header. What is left of the present
    /// one is decoded and checked.
    pub fn next_member(&mut self) -> Result<Option<&Header>> {
        let found = self.guarded(|reader| {
            while reader.place == Place::InMember {
                reader.decode(&mut [0; 16 * 1024])?;
            }
            reader.advance()
        })?;
        Ok(found.then_some(&self.header))
    }

    /// Reads from the present member only. It gives 0 at that member's end.
    pub fn read_member(&mut self, out: &mut [u8]) -> Result<usize> {
        self.guarded(|reader| {
            if reader.place == Place::Start {
                reader.advance()?;
            }
            reader.decode(out)
        })
    }

    /// Reads on through all the members, like [`io::Read::read`] with this library's error.
    pub fn read_chunk(&mut self, out: &mut [u8]) -> Result<usize> {
        loop {
            let count = self.read_member(out)?;
            if count > 0 || out.is_empty() || self.next_member()?.is_none() {
                return Ok(count);
            }
        }
    }

    fn guarded<T>(&mut self, step: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if let Some(failure) = &self.failure {
            return Err(failure.clone());
        }
        step(self).map_err(|mut error| {
            // One wrong password in 256 passes the cipher's own test.
            if self.input.cipher.is_some() && self.place == Place::InMember && error.is_bad_data() {
                let cause = format!("{}; the password may be wrong", error.cause());
                error = Error::new(error.kind(), cause);
            }
            self.failure.insert(error.at(self.input.raw.offset)).clone()
        })
    }

    fn advance(&mut self) -> Result<bool> {
        if self.place == Place::AfterMember && !self.input.raw.peek(2)?.starts_with(MAGIC) {
            self.skip_padding()?;
            self.place = Place::End;
        }
        if self.place == Place::End {
            return Ok(false);
        }
        self.header = self.input.start_member()?;
        (self.place, self.sums) = (Place::InMember, Sums::default());
        self.restart_decoder()?;
        Ok(true)
    }

    fn restart_decoder(&mut self) -> Result<()> {
        if !self.decoder.as_mut().is_some_and(|decoder| decoder.reset(&PARAMS)) {
            self.decoder = Some(codec::decoder(Method::DEFLATE, &PARAMS)?);
        }
        Ok(())
    }

    /// Tapes pad a file with zeros.
    fn skip_padding(&mut self) -> Result<()> {
        let raw = &mut self.input.raw;
        while let zeros @ 1.. = raw.peek(1)?.iter().take_while(|&&byte| byte == 0).count() {
            raw.consume(zeros);
        }
        match raw.peek(1)? {
            [] => {}
            _ if self.allow_trailing => self.has_trailing = true,
            _ => return Err(Error::corrupt("other data follows the last gzip member")),
        }
        Ok(())
    }

    fn decode(&mut self, out: &mut [u8]) -> Result<usize> {
        while let (Place::InMember, Some(decoder)) = (self.place, &mut self.decoder)
            && !out.is_empty()
        {
            self.input.unlock()?;
            let count @ 1.. = decoder.decode(&mut self.input, out)? else {
                self.end_stream()?;
                continue;
            };
            self.sums.update(&out[..count]);
            self.produced += count as u64;
            if self.produced > self.max_size {
                let cause = format!("the data passes the limit of {} bytes", self.max_size);
                return Err(Error::new(ErrorKind::LimitExceeded, cause));
            }
            return Ok(count);
        }
        Ok(0)
    }

    fn end_stream(&mut self) -> Result<()> {
        let expected = self.sums.trailer();
        // Parts may be compressed apart, so that each is a whole stream and the last has the trailer.
        let differs = |next: &[u8]| next.iter().zip(&expected).any(|(a, b)| a != b);
        if self.input.is_at_new_part()? && differs(self.input.raw.peek(8)?) {
            return self.restart_decoder();
        }
        let stated = self.input.trailer()?;
        if stated[..4] != expected[..4] {
            return Err(Error::new(ErrorKind::BadCrc, "the data does not match its CRC"));
        }
        if stated != expected {
            return Err(Error::corrupt("the data does not have its stated size"));
        }
        self.place = Place::AfterMember;
        Ok(())
    }
}

impl<R: Read> Read for Reader<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        Ok(self.read_chunk(out)?)
    }
}

impl<R> fmt::Debug for Reader<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("header", &self.header).finish_non_exhaustive()
    }
}
