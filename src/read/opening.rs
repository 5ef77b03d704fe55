//! Setting up an entry's pipeline: which password opens it, and which reading of its method.

use super::Entry;
use super::keyring::Keyring;
use super::pipeline::{Expected, Pipeline};
use super::span::Span;
use super::unlock::{Lock, Proof};
use crate::codec::{self, DecodeParams, Decoder};
use crate::crypto::Decryptor;
use crate::format::header::{Fields, flag};
use crate::{Cipher, EntryKind, Error, ErrorKind, Method, Password, Result};

/// How much is decoded to catch a wrong password while the callback can still be asked again.
const QUICK_TRIAL: u64 = 1 << 20;
const SMALL_ENTRY: u64 = 64 << 10;

/// The settled way to read one entry.
pub(super) struct Recipe {
    pub method: Method,
    pub local_extra: Vec<u8>,
    /// False if the decoder follows the method's second reading.
    pub reusable: bool,
    params: DecodeParams,
    expected: Expected,
    /// Where the data starts, after the cipher's header.
    data_start: u64,
}

pub(super) fn open(
    entry: &Entry<'_>,
    keyring: Option<Keyring>,
) -> Result<(Recipe, Pipeline<Span>)> {
    let (recipe, span, decryptor) = prepare(entry, keyring)?;
    recipe.start(span, decryptor)
}

/// The way to read an entry, its data after the cipher's header, and its decryptor.
type Prepared = (Recipe, Span, Option<Box<dyn Decryptor>>);

pub(super) fn prepare(entry: &Entry<'_>, keyring: Option<Keyring>) -> Result<Prepared> {
    let (mut span, (local, local_extra)) =
        Span::open(entry, |header| (header.fields, header.extra.to_vec()))?;
    let mut recipe = Recipe::new(entry, local_extra)?;
    let cipher = entry.cipher();
    if entry.kind() == EntryKind::Directory || (span.len() == 0 && entry.size() == 0) {
        span.seek_to(span.len());
        (recipe.method, recipe.expected) = (Method::STORE, Expected { size: 0, crc32: None });
    } else if cipher != Cipher::None {
        let fields = Fields { crc32: entry.crc32(), ..local };
        let lock = Lock::read(cipher, &fields, entry.size(), &mut span)?;
        recipe.data_start = span.offset();
        let keyring = keyring.unwrap_or_else(|| entry.archive.keyring().clone());
        let decryptor = keyring.open(&entry.name(), &lock, |password| {
            recipe.unlock(entry, &lock, password, keyring.can_ask())
        })?;
        return Ok((recipe, span, Some(decryptor)));
    } else if recipe.has_two_readings() {
        recipe.confirm(entry, || Ok(None), u64::MAX)?;
    }
    Ok((recipe, span, None))
}

impl Recipe {
    fn new(entry: &Entry<'_>, local_extra: Vec<u8>) -> Result<Self> {
        let (coding, extent, limits) = (entry.coding(), entry.extent(), entry.archive.limits());
        if entry.flags() & flag::PATCH != 0 {
            let cause = "patch data (PKPatchMaker) is not supported";
            return Err(Error::new(ErrorKind::UnsupportedMethod, cause));
        }
        limits.check_entry(extent.size, extent.compressed_size)?;
        Ok(Self {
            method: coding.method,
            local_extra,
            reusable: true,
            params: DecodeParams {
                flags: entry.flags(),
                size: Some(extent.size),
                memory_limit: limits.decoder_memory,
            },
            expected: Expected { size: extent.size, crc32: coding.has_crc.then(|| entry.crc32()) },
            data_start: 0,
        })
    }

    fn start(
        self,
        span: Span,
        decryptor: Option<Box<dyn Decryptor>>,
    ) -> Result<(Self, Pipeline<Span>)> {
        let pipeline = self.pipeline(span, decryptor)?;
        Ok((self, pipeline))
    }

    fn pipeline(
        &self,
        mut span: Span,
        decryptor: Option<Box<dyn Decryptor>>,
    ) -> Result<Pipeline<Span>> {
        let decoder = self.decoder(&mut span)?;
        Ok(Pipeline::new(span, decryptor, decoder, self.expected))
    }

    fn decoder(&self, span: &mut Span) -> Result<Box<dyn Decoder>> {
        if !self.reusable
            && let Some(decoder) = codec::second_reading(self.method, &self.params)
        {
            return Ok(decoder);
        }
        let kept = span.scratch.decoder.take_if(|(method, _)| *method == self.method);
        if let Some((_, mut decoder)) = kept
            && decoder.reset(&self.params)
        {
            return Ok(decoder);
        }
        codec::decoder(self.method, &self.params)
    }

    fn has_two_readings(&self) -> bool {
        codec::second_reading(self.method, &self.params).is_some()
    }

    /// The decryptor for the spelling of `password` that opens the entry, if one does.
    fn unlock(
        &mut self,
        entry: &Entry<'_>,
        lock: &Lock,
        password: &Password,
        can_ask: bool,
    ) -> Result<Option<Box<dyn Decryptor>>> {
        let mut passed = Vec::new();
        let again = |spelling| Ok(lock.open(spelling)?.map(|unlocked| unlocked.decryptor));
        // Deriving a key for every spelling takes longer than authenticating a small entry.
        let trial_is_quicker = password.spellings().len() > 2 && entry.size() <= SMALL_ENTRY;
        for spelling in password.spellings() {
            let Some(unlocked) = lock.open(spelling)? else { continue };
            let is_right = match unlocked.proof {
                Proof::Certain => true,
                Proof::Firm if trial_is_quicker => {
                    self.confirm(entry, || again(spelling), u64::MAX)?
                }
                _ => false,
            };
            if is_right {
                password.confirm(spelling);
                return Ok(Some(unlocked.decryptor));
            }
            passed.push((spelling, unlocked));
        }
        let several = passed.len() > 1;
        for (spelling, unlocked) in passed {
            let trial = match unlocked.proof {
                _ if several || self.has_two_readings() => u64::MAX,
                Proof::Doubtful => u64::MAX,
                Proof::Likely if can_ask => QUICK_TRIAL,
                _ => 0,
            };
            if trial == 0 || self.confirm(entry, || again(spelling), trial)? {
                return Ok(Some(unlocked.decryptor));
            }
        }
        Ok(None)
    }

    /// Decodes up to `limit` bytes on trial, and settles on the reading that finds no fault.
    fn confirm(
        &mut self,
        entry: &Entry<'_>,
        decryptor: impl Fn() -> Result<Option<Box<dyn Decryptor>>>,
        limit: u64,
    ) -> Result<bool> {
        let readings: &[bool] = if self.has_two_readings() { &[true, false] } else { &[true] };
        for &first in readings {
            self.reusable = first;
            let (mut span, ()) = Span::open(entry, |_| ())?;
            span.seek_to(self.data_start);
            match run(self.pipeline(span, decryptor()?)?, limit) {
                Ok(()) => return Ok(true),
                Err(error) if error.is_bad_data() => {}
                Err(error) => return Err(error),
            }
        }
        self.reusable = true;
        Ok(false)
    }
}

fn run(mut pipeline: Pipeline<Span>, limit: u64) -> Result<()> {
    let mut discard = vec![0; 32 << 10];
    while pipeline.produced < limit && pipeline.read(&mut discard)? > 0 {}
    Ok(())
}
