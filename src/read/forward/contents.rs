//! Decoding the entry that a forward reader stands in.

use super::{Current, ForwardReader, header_at, open_alone};
use crate::codec::{self, DecodeParams, Decoder};
use crate::crypto::Decryptor;
use crate::format::descriptor::Descriptor;
use crate::format::header::flag;
use crate::read::decrypting::Decrypting;
use crate::read::scan::{Ending, Flow, sums_of};
use crate::read::unlock::{Lock, Proof};
use crate::{Cipher, Entry, EntryKind, EntryReader, Error, ErrorKind, Method, Password, Result};
use std::io::Read;

/// An encrypted entry up to this long is held in memory, where its CRC can confirm the password.
/// A longer one has this much decoded on trial.
const TRIAL: usize = 1 << 20;

pub(super) enum Contents {
    Unopened,
    /// Decoded as it arrives.
    Flowing(Flow),
    /// Its stored bytes are in memory, as an archive of their own.
    Held(Box<EntryReader>, crc32fast::Hasher),
    Ended(Result<Descriptor>),
}

impl Contents {
    pub fn outcome(&self) -> Option<Result<Descriptor>> {
        if let Self::Ended(outcome) = self { Some(outcome.clone()) } else { None }
    }
}

impl<R: Read> ForwardReader<R> {
    pub(super) fn read_contents(&mut self, out: &mut [u8]) -> Result<usize> {
        let Some(mut current) = self.current.take() else { return Ok(0) };
        let result = self.decode(&mut current, out).map_err(|error| {
            let error = match Entry::new(&current.alone, 0).cipher() {
                Cipher::ZipCrypto
                    if matches!(current.contents, Contents::Flowing(_)) && error.is_bad_data() =>
                {
                    Error::new(
                        error.kind(),
                        format!("{}; the password may be wrong", error.cause()),
                    )
                }
                _ => error,
            };
            let error = current.blame(error);
            current.contents = Contents::Ended(Err(error.clone()));
            error
        });
        self.current = Some(current);
        result
    }

    fn decode(&mut self, current: &mut Current, out: &mut [u8]) -> Result<usize> {
        let (count, found) = match &mut current.contents {
            Contents::Ended(outcome) => return outcome.clone().map(|_| 0),
            _ if out.is_empty() => return Ok(0),
            Contents::Unopened => {
                current.contents = self.open(current)?;
                return self.decode(current, out);
            }
            Contents::Flowing(flow) => (flow.read(&mut self.input, out)?, flow.found),
            Contents::Held(reader, crc) => {
                let count = reader.read_chunk(out)?;
                crc.update(&out[..count]);
                let sums = sums_of(crc.clone().finalize(), reader.entry().extent());
                (count, (count == 0 || reader.position() == sums.size).then_some(sums))
            }
        };
        self.total += count as u64;
        let within = self.options.limits.check_total_bytes(self.total);
        within.inspect_err(|error| self.broken = Some(error.clone()))?;
        if let Some(found) = found {
            let spent = std::mem::replace(&mut current.contents, Contents::Ended(Ok(found)));
            // An empty entry may have gone through no inflater, whatever its method.
            if let Contents::Flowing(flow) = spent
                && found.size > 0
                && Entry::new(&current.alone, 0).method() == Method::DEFLATE
            {
                self.inflater = Some(flow.decoder);
            }
        }
        Ok(count)
    }

    fn open(&mut self, current: &Current) -> Result<Contents> {
        let entry = Entry::new(&current.alone, 0);
        let (coding, flags) = (entry.coding(), entry.flags());
        if entry.kind() == EntryKind::Directory {
            return Ok(Contents::Ended(Ok(Descriptor::default())));
        }
        if flags & flag::MASKED != 0 {
            let cause = "its headers are in an encrypted directory, so from a pipe it can only be verified or extracted";
            return Err(Error::new(ErrorKind::Unsupported, cause));
        }
        // These have no end marker, or have to be tried in two ways.
        let needs_holding = (Method::SHRINK.0..=Method::IMPLODE.0).contains(&coding.method.0)
            || (coding.method == Method::LZMA && flags & flag::DESCRIPTOR != 0 && flags & 2 == 0);
        let memory = usize::try_from(self.options.limits.decoder_memory).unwrap_or(usize::MAX);
        let is_known = self.input.raw.ending().is_some();
        let most_held = match coding.cipher {
            _ if flags & flag::PATCH != 0 => 0,
            // The feed takes up to twice what it holds, and the archive has a copy.
            _ if needs_holding && !is_known => memory / 3,
            Cipher::None if coding.method != Method::IMPLODE => 0,
            _ => TRIAL,
        };
        if most_held > 0
            && let Some(held) = self.hold(current.position, most_held)?
        {
            return Ok(held);
        }
        if flags & flag::PATCH != 0 {
            let cause = "patch data (PKPatchMaker) is not supported";
            return Err(Error::new(ErrorKind::UnsupportedMethod, cause));
        }
        if needs_holding && !is_known {
            let cause = format!(
                "the limit on decoder memory is {memory}, and {} data of unknown size has to be held whole",
                coding.method
            );
            return Err(Error::new(ErrorKind::LimitExceeded, cause));
        }
        self.flow(&entry).map(Contents::Flowing)
    }

    /// Takes all of the data into memory, unless it is longer than `most`.
    fn hold(&mut self, position: u64, most: usize) -> Result<Option<Contents>> {
        let body = &mut self.input.raw;
        let len = body.peek(most)?.len();
        let Some(ending) = body.ending().filter(|ending| ending.len == len as u64) else {
            return Ok(None);
        };
        let local = header_at(&self.kept, position);
        let by_header = sums_of(local.fields.crc32, local.extent());
        let sums = Descriptor { compressed_size: ending.len, ..ending.stated.unwrap_or(by_header) };
        let alone = open_alone(&local, position, sums, &body.feed.held()[..len], &self.options)?;
        let reader = Entry::new(&alone, 0).reader()?;
        Ok(Some(Contents::Held(Box::new(reader), crc32fast::Hasher::new())))
    }

    fn flow(&mut self, entry: &Entry<'_>) -> Result<Flow> {
        let (coding, limits) = (entry.coding(), self.options.limits);
        let stated = self.input.raw.ending().and_then(|ending| ending.stated);
        stated.map_or(Ok(()), |sums| limits.check_entry(sums.size, sums.compressed_size))?;
        let size = stated.map(|sums| sums.size);
        let params =
            DecodeParams { flags: entry.flags(), size, memory_limit: limits.decoder_memory };
        let method =
            if stated == Some(Descriptor::default()) { Method::STORE } else { coding.method };
        let decoder = self.decoder(method, &params)?;
        if coding.cipher != Cipher::None {
            let body = &mut self.input.raw;
            let lock = Lock::read(coding.cipher, &entry.header.fields, entry.size(), body)?;
            let front = body.peek(TRIAL / 2)?;
            let by_password = |password: &Password| unlock(&lock, password, front, method, &params);
            let decryptor = self.options.keyring.open(&entry.name(), &lock, by_password)?;
            self.input.restart(Some(decryptor));
        }
        Ok(Flow::new(decoder, size, coding.has_crc, limits))
    }

    fn decoder(&mut self, method: Method, params: &DecodeParams) -> Result<Box<dyn Decoder>> {
        let kept = self.inflater.take_if(|kept| method == Method::DEFLATE && kept.reset(params));
        kept.map_or_else(|| codec::decoder(method, params), Ok)
    }

    /// Passes the rest of the entry's data. It is decoded only if nothing else shows its end.
    pub(super) fn pass_data(&mut self, current: &mut Current) -> Result<Ending> {
        if self.input.raw.needs_decoding() {
            let flow = match std::mem::replace(&mut current.contents, Contents::Unopened) {
                Contents::Unopened => Some(self.flow(&Entry::new(&current.alone, 0))?),
                Contents::Flowing(flow) => Some(flow),
                _ => None,
            };
            if let Some(mut flow) = flow {
                self.scratch.resize(64 << 10, 0);
                // Nobody asked for these bytes. If they are bad, their descriptor is searched for.
                let _ = flow.drain(&mut self.input, &mut self.scratch);
                self.inflater = Some(flow.decoder);
            }
        }
        self.input.raw.skip()
    }
}

/// The decryptor for the spelling of `password` that passes the cipher's test and, unless that
/// test is firm, decodes the `front` of the data.
fn unlock(
    lock: &Lock,
    password: &Password,
    front: &[u8],
    method: Method,
    params: &DecodeParams,
) -> Result<Option<Box<dyn Decryptor>>> {
    for spelling in password.spellings() {
        let Some(unlocked) = lock.open(spelling)? else { continue };
        if unlocked.proof >= Proof::Firm {
            return Ok(Some(unlocked.decryptor));
        }
        // Stored data decodes under any key, so it cannot speak for a doubtful one.
        if unlocked.proof == Proof::Doubtful && method == Method::STORE {
            continue;
        }
        let mut input = Decrypting::new(front, Some(unlocked.decryptor));
        let (mut decoder, mut out) = (codec::decoder(method, params)?, vec![0; 32 << 10]);
        let mut produced = 0;
        let fits = loop {
            match decoder.decode(&mut input, &mut out) {
                Ok(count @ 1..) if produced < TRIAL / 8 => produced += count,
                // A decoder of large blocks may need more than the front for its first byte.
                Err(_) => break input.raw.is_empty(),
                Ok(count) => break count > 0 || input.raw.is_empty(),
            }
        };
        if fits {
            return Ok(lock.open(spelling)?.map(|unlocked| unlocked.decryptor));
        }
    }
    Ok(None)
}
