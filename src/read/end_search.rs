//! The search for end record signatures, backwards from the end of the file.

use crate::Result;
use crate::format::end_record::EndRecord;
use crate::format::header::CentralHeader;
use crate::source::Storage;

/// An end record with the longest comment fits in one chunk.
const CHUNK: u64 = 66 << 10;
/// How much other data may follow an archive. Zero padding does not count.
const MOST_TRAILING: u64 = 16 << 20;

/// Gives each end record in turn, from the last to the first.
pub(super) struct EndSearch<'a> {
    storage: &'a Storage,
    chunk: Vec<u8>,
    chunk_start: u64,
    /// Signatures that start before this index of the chunk are still to be given.
    unsearched: usize,
    allowance: u64,
}

impl<'a> EndSearch<'a> {
    pub fn new(storage: &'a Storage) -> Self {
        let chunk_start = storage.end();
        Self { storage, chunk: Vec::new(), chunk_start, unsearched: 0, allowance: MOST_TRAILING }
    }

    /// The next record that starts at or after `floor`, and its position.
    pub fn next(&mut self, floor: u64) -> Result<Option<(u64, EndRecord)>> {
        loop {
            let haystack = &self.chunk[..self.chunk.len().min(self.unsearched + 3)];
            if let Some(index) = memchr::memmem::rfind(haystack, EndRecord::SIGNATURE) {
                let position = self.chunk_start + index as u64;
                if position < floor {
                    return Ok(None);
                }
                self.unsearched = index;
                if let Some(record) = EndRecord::parse(&self.chunk[index..]) {
                    return Ok(Some((position, record)));
                }
            } else if self.chunk_start <= floor || self.allowance == 0 {
                return Ok(None);
            } else {
                self.load_earlier()?;
            }
        }
    }

    fn load_earlier(&mut self) -> Result<()> {
        let len = self.chunk_start.min(CHUNK);
        self.chunk_start -= len;
        self.unsearched = len as usize;
        // The overlap completes a record that starts in this chunk's last bytes.
        self.chunk = self.storage.read_vec(self.chunk_start, len as usize + EndRecord::LEN - 1)?;
        // Padding is cheaper, but a sparse file must not make the search endless.
        let cost = if self.chunk.iter().any(|&byte| byte != 0) { len } else { len / 64 };
        self.allowance = self.allowance.saturating_sub(cost);
        Ok(())
    }
}

/// An end record that has lost only its signature: it follows the last central header, and its
/// directory size leads back to a central header. A file that was cut short has no such thing.
pub(super) fn unsigned_record(storage: &Storage) -> Result<Option<(u64, EndRecord)>> {
    let from = storage.end().saturating_sub(CHUNK);
    let tail = storage.read_vec(from, CHUNK as usize)?;
    let found = memchr::memmem::rfind(&tail, CentralHeader::SIGNATURE).and_then(|last| {
        let at = last + CentralHeader::parse(&tail[last..])?.len();
        let fields = tail.get(at + 4..at + EndRecord::LEN)?;
        let record = EndRecord::parse(&[EndRecord::SIGNATURE, fields].concat())?;
        let position = from + at as u64;
        let counts_agree = record.entries > 0 && record.entries == record.entries_on_disk;
        let directory = position.checked_sub(record.directory_size.into())?;
        counts_agree.then_some((directory, position, record))
    });
    let Some((directory, position, record)) = found else { return Ok(None) };
    Ok(storage.has_signature(directory, CentralHeader::SIGNATURE)?.then_some((position, record)))
}
