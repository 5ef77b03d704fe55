//! Streams any method whose data is a header and then a run of bit-packed tokens.
//!
//! A method says only how to decode one token. Input in pieces, output in pieces, the end of the
//! stream and errors are handled here, once.

use std::io::BufRead;

use super::Decoder;
use super::bit_reader::{BitReader, Bits};
use super::window::{Batch, Shape, Window};
use crate::{Error, Result};

/// Why a token makes no sense. It is plain text so that hot loops carry no `Error`.
pub(super) type Fault = &'static str;

/// What a token gives for an end mark. It is a fault only where the size calls for more.
pub(super) const END_MARK: Fault = "its end mark comes before the entry's size is reached";

/// One method's way from bits to bytes.
pub(super) trait Tokens: Sized + Send {
    /// What the entry's header says about the stream.
    type Settings: Copy + Send;
    const NAME: &'static str;
    const WINDOW: Shape;
    /// Whether the stream's last token gives [`END_MARK`]. If so, a token must change nothing but the
    /// output, so that it can be tried again.
    const HAS_END_MARK: bool = false;

    /// Reads whatever precedes the tokens.
    fn start(settings: Self::Settings, header: &mut Header<'_>) -> Result<Self>;

    /// Decodes one token, of at least 1 bit and at most 56.
    fn token(&mut self, bits: &mut Bits<'_>, out: &mut Batch<'_>) -> Result<(), Fault>;

    /// Says that every place in the window has become `shift` lower.
    fn slid(&mut self, _shift: usize) {}
}

/// The fields before the first token.
pub(super) struct Header<'a> {
    reader: &'a mut BitReader,
    input: &'a mut dyn BufRead,
    method: &'static str,
}

impl Header<'_> {
    /// Reads a field of up to 8 bits.
    pub(super) fn field(&mut self, width: u32) -> Result<u8> {
        self.reader.field(self.input, width)?.ok_or_else(|| {
            Error::truncated(format!("the {} data ends inside its tables", self.method))
        })
    }

    pub(super) fn corrupt(&self, fault: Fault) -> Error {
        corrupt(self.method, fault)
    }
}

fn corrupt(method: &str, fault: Fault) -> Error {
    Error::corrupt(format!("the {method} data is corrupt: {fault}"))
}

/// Why a batch stopped for good.
enum Stop {
    InputEnded,
    Corrupt(Fault),
}

pub(super) struct TokenDecoder<T: Tokens> {
    settings: T::Settings,
    /// `None` until the header is read.
    tokens: Option<T>,
    reader: BitReader,
    window: Window,
    /// The bytes still to decode. With `None`, the stream ends at its mark or with the input.
    remaining: Option<u64>,
    /// Reported once the good bytes before it are delivered, and from then on.
    failure: Option<Error>,
}

impl<T: Tokens> TokenDecoder<T> {
    pub(super) fn new(settings: T::Settings, size: Option<u64>) -> Self {
        let window = Window::new(T::WINDOW, size.unwrap_or(u64::MAX));
        Self {
            settings,
            tokens: None,
            reader: BitReader::default(),
            window,
            remaining: size,
            failure: None,
        }
    }

    /// Decodes a batch into the window, in which nothing is waiting.
    fn advance(&mut self, input: &mut dyn BufRead) -> Result<()> {
        let tokens = match &mut self.tokens {
            Some(tokens) => tokens,
            empty => {
                let mut header = Header { reader: &mut self.reader, input, method: T::NAME };
                empty.insert(T::start(self.settings, &mut header)?)
            }
        };
        if let Some(shift) = self.window.slide() {
            tokens.slid(shift);
        }
        let wanted = self.remaining.unwrap_or(u64::MAX);
        let outcome = decode_batch(tokens, &mut self.reader, input, &mut self.window, wanted)?;
        self.count_batch()?;
        match (outcome, self.remaining) {
            (Ok(()), _) => Ok(()),
            (Err(Stop::InputEnded), None) if T::HAS_END_MARK => {
                Err(Error::truncated(format!("the {} data ends before its end mark", T::NAME)))
            }
            (Err(Stop::InputEnded | Stop::Corrupt(END_MARK)), None) => {
                self.remaining = Some(0);
                Ok(())
            }
            (Err(Stop::Corrupt(fault)), _) => Err(corrupt(T::NAME, fault)),
            (Err(Stop::InputEnded), Some(missing)) => Err(Error::truncated(format!(
                "the {} data ends with {missing} of the entry's bytes to come",
                T::NAME
            ))),
        }
    }

    /// Takes the new batch off the remaining size, and holds back whatever exceeds it.
    fn count_batch(&mut self) -> Result<()> {
        let Some(remaining) = &mut self.remaining else { return Ok(()) };
        let decoded = self.window.waiting() as u64;
        if decoded > *remaining {
            self.window.retract((decoded - *remaining) as usize);
            return Err(corrupt(T::NAME, "it runs past the entry's size"));
        }
        *remaining -= decoded;
        Ok(())
    }
}

/// The hot loop. It is a function of its own so that the compiler knows that its arguments do not
/// overlap.
#[inline(never)]
fn decode_batch<T: Tokens>(
    tokens: &mut T,
    reader: &mut BitReader,
    input: &mut dyn BufRead,
    window: &mut Window,
    wanted: u64,
) -> Result<Result<(), Stop>> {
    reader.with_piece(input, |bits| {
        window.with_batch(wanted, |out| {
            if bits.at_end() {
                return decode_last_bits(tokens, bits, out);
            }
            if T::HAS_END_MARK {
                return decode_sparingly(tokens, bits, out);
            }
            while out.has_room() && bits.refill() {
                tokens.token(bits, out).map_err(Stop::Corrupt)?;
            }
            Ok(())
        })
    })
}

/// Decodes without keeping a byte that the stream may not own, so that it ends right at its mark.
#[inline(always)]
fn decode_sparingly<T: Tokens>(
    tokens: &mut T,
    bits: &mut Bits<'_>,
    out: &mut Batch<'_>,
) -> Result<(), Stop> {
    let mut outcome = Ok(());
    while out.has_room() && outcome.is_ok() {
        bits.refill();
        let before = (*bits, out.position);
        outcome = tokens.token(bits, out);
        if bits.overran() {
            (*bits, out.position) = before;
            return Ok(());
        }
    }
    bits.unload();
    outcome.map_err(Stop::Corrupt)
}

/// Decodes what is left in the bit buffer, and takes back a token that needed more than that.
#[inline(always)]
fn decode_last_bits<T: Tokens>(
    tokens: &mut T,
    bits: &mut Bits<'_>,
    out: &mut Batch<'_>,
) -> Result<(), Stop> {
    while out.has_room() {
        let before = out.position;
        let outcome = tokens.token(bits, out);
        if bits.overran() {
            out.position = before;
            return Err(Stop::InputEnded);
        }
        outcome.map_err(Stop::Corrupt)?;
    }
    Ok(())
}

impl<T: Tokens> Decoder for TokenDecoder<T> {
    fn decode(&mut self, input: &mut dyn BufRead, out: &mut [u8]) -> Result<usize> {
        let mut filled = self.window.deliver(out);
        while filled < out.len() && self.remaining != Some(0) && self.failure.is_none() {
            self.failure = self.advance(input).err();
            filled += self.window.deliver(&mut out[filled..]);
        }
        match &self.failure {
            Some(failure) if filled == 0 => Err(failure.clone()),
            _ => Ok(filled),
        }
    }
}
