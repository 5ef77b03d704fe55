//! Finding the end of data of unknown length by the descriptor that follows it.
//!
//! A signature proves nothing, as the data may be an archive itself. A descriptor has to state
//! its own distance from the start of the data, and for stored data the CRC of all before it.

use super::starts_a_record;
use crate::format::descriptor::{Descriptor, Form};

/// The longest descriptor, and enough of what follows to recognise it.
pub(super) const AHEAD: usize = 32;
/// The longest descriptor that has no signature. It is found by the record after it.
pub(super) const BEHIND: usize = 20;

/// Where an entry's data ends.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ending {
    /// The length of the data.
    pub len: u64,
    /// What the archive says of the entry, unless its descriptor is missing.
    pub stated: Option<Descriptor>,
    pub descriptor_len: usize,
}

/// Whether a stated size is `size`. Old macOS archivers keep only the low 32 bits.
pub(crate) fn same_size(stated: u64, size: u64) -> bool {
    stated == size || stated == size & u64::from(u32::MAX)
}

/// The descriptor at the front of `bytes` that `fits`, for data of `len` bytes, and whether a
/// record or the end of the input follows it. That settles the form where two fit.
pub(super) fn descriptor_at(
    bytes: &[u8],
    len: u64,
    fits: impl Fn(&Descriptor) -> bool,
) -> Option<(Ending, bool)> {
    let read = |form: Form| {
        let stated = Descriptor::parse(bytes, form).filter(&fits)?;
        let stated = Some(Descriptor { compressed_size: len, ..stated });
        let rest = &bytes[form.len()..];
        let is_followed = rest.len() < 4 || starts_a_record(rest);
        Some((Ending { len, stated, descriptor_len: form.len() }, is_followed))
    };
    Form::ALL.into_iter().filter_map(read).min_by_key(|(_, is_followed)| !is_followed)
}

pub(super) struct Search {
    /// This much is known to be data.
    pub cleared: u64,
    /// No signature starts before this.
    searched: u64,
    /// The CRC of what is cleared, if the data is the contents.
    crc: Option<crc32fast::Hasher>,
    /// The length that the local header gives, in case the descriptor is missing.
    hint: Option<Ending>,
    /// The first descriptor that stated its own distance and was not believed.
    pub near_miss: Option<Ending>,
}

impl Search {
    /// Searches from `from` bytes into the data. `is_plain` data is stored and not encrypted.
    pub fn new(from: u64, is_plain: bool, hint: Option<Ending>) -> Self {
        let crc = is_plain.then(crc32fast::Hasher::new);
        Self { cleared: from, searched: from, crc, hint, near_miss: None }
    }

    /// Goes through `bytes`, which start at what is cleared. They are more than [`AHEAD`] and
    /// [`BEHIND`] together, or else they are the `last`.
    pub fn advance(&mut self, bytes: &[u8], last: bool) -> Option<Ending> {
        let base = self.cleared;
        let from = (self.searched - base) as usize;
        let until = if last { bytes.len() } else { bytes.len() - AHEAD };
        let signatures = memchr::memmem::find_iter(&bytes[from..], b"PK").map(|at| from + at);
        for at in signatures.take_while(|&at| at < until).chain(last.then_some(until)) {
            let is_signed = bytes[at..].starts_with(Descriptor::SIGNATURE);
            if !(is_signed || at == bytes.len() || starts_a_record(&bytes[at..])) {
                continue;
            }
            self.clear(bytes, base, at.saturating_sub(BEHIND));
            let rest = &bytes[(self.cleared - base) as usize..];
            let at = at - (self.cleared - base) as usize;
            let starts: &[usize] = if is_signed { &[0] } else { &[BEHIND, 12] };
            let mut starts = starts.iter().filter_map(|&back| at.checked_sub(back));
            let found = starts.find_map(|start| self.judge(rest, start, is_signed));
            let here = self.cleared + at as u64;
            let found = found.or(self.hint.filter(|hint| !is_signed && hint.len == here));
            if found.is_some() {
                return found;
            }
        }
        self.searched = base + until as u64;
        self.clear(bytes, base, if last { until } else { until.saturating_sub(BEHIND) });
        None
    }

    fn clear(&mut self, bytes: &[u8], base: u64, until: usize) {
        let fresh = bytes.get((self.cleared - base) as usize..until).unwrap_or_default();
        self.crc.iter_mut().for_each(|crc| crc.update(fresh));
        self.cleared += fresh.len() as u64;
    }

    /// Whether the data ends `start` bytes after what is cleared.
    fn judge(&mut self, bytes: &[u8], start: usize, is_signed: bool) -> Option<Ending> {
        let len = self.cleared + start as u64;
        let fits = |stated: &Descriptor| same_size(stated.compressed_size, len);
        let (ending, is_followed) = descriptor_at(&bytes[start..], len, fits)?;
        let is_believed = match (self.crc.clone(), ending.stated) {
            (Some(mut crc), Some(stated)) => {
                crc.update(&bytes[..start]);
                // Android puts padding, or the length of its signing block, after the last entry.
                let after = bytes.get(start + ending.descriptor_len + 4..).unwrap_or_default();
                let is_padded = is_signed && len > 0 && after.starts_with(&[0; 4]);
                (is_followed || is_padded)
                    && same_size(stated.size, len)
                    && stated.crc32 == crc.finalize()
            }
            _ => is_followed || is_signed,
        };
        if !is_believed && (is_followed || is_signed) {
            self.near_miss.get_or_insert(ending);
        }
        is_believed.then_some(ending)
    }
}
