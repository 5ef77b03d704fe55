//! Puts headers and data into the output in order, and keeps the directory.

use super::compress::DoneBlock;
use super::directory::Directory;
use super::lock::Lock;
use super::output::Output;
use super::record::{Record, Room, is_wide};
use super::spool::Spool;
use super::{Sink, SinkAccess, Zip64};
use crate::codec::Encoder;
use crate::crypto::Encryptor;
use crate::format::descriptor::Descriptor;
use crate::{Method, Result};

pub(super) struct Assembler<S> {
    pub output: Output<S>,
    pub directory: Directory,
}

/// A large entry whose blocks are arriving.
pub(super) struct OpenEntry {
    pub record: Record,
    /// The entry is abandoned, to be written again as Store, if it does not shrink.
    can_retry: bool,
    crc: crc32fast::Hasher,
    /// The length of the data before encryption.
    encoded_len: u64,
    data_offset: u64,
    encoder: Option<Box<dyn Encoder>>,
    encryptor: Option<Box<dyn Encryptor>>,
    /// Holds the data if the header has to wait for it.
    spool: Option<Spool>,
}

impl<S: Sink> Assembler<S> {
    /// Writes an entry whose record is complete.
    pub fn put_whole(&mut self, mut record: Record, data: &[u8]) -> Result<()> {
        record.room = if record.zip64 == Zip64::Always { Room::Zip64 } else { Room::Nothing };
        record.put_local(&mut self.output)?;
        self.output.write(data)?;
        if record.has_descriptor {
            self.output.write_with(|out| record.write_descriptor(out))?;
        }
        self.directory.push(&record);
        Ok(())
    }

    /// Starts a large entry. `rereadable` says that the caller can give its contents twice.
    pub fn begin(
        &mut self,
        mut record: Record,
        size: Option<u64>,
        rereadable: bool,
    ) -> Result<OpenEntry> {
        let access = self.output.access;
        let needs_crc = record.recipe.lock.as_ref().is_some_and(Lock::needs_crc_first);
        let wants_descriptor = access == SinkAccess::Append || needs_crc;
        // Under a profile the check bytes come from the CRC, which every old reader expects.
        let is_held = wants_descriptor
            && !record.has_descriptor
            && record.profile.is_some_and(|profile| {
                needs_crc || !profile.reads_descriptor_after(record.recipe.method)
            });
        let can_undo = is_held || access >= SinkAccess::Truncate;
        let can_retry = rereadable && can_undo && record.recipe.may_store();
        record.has_descriptor |= wants_descriptor && !is_held;
        record.room = room(&record, size, can_retry, access);
        record.sums.size = size.unwrap_or(0);
        record.check_fit()?;
        record.sums = Descriptor::default();

        let recipe = &record.recipe;
        let encoder = if recipe.works_in_blocks() { None } else { Some(recipe.encoder(size)?) };
        let mut entry = OpenEntry {
            record,
            can_retry,
            crc: crc32fast::Hasher::new(),
            encoded_len: 0,
            data_offset: 0,
            encoder,
            encryptor: None,
            spool: is_held.then(Spool::default),
        };
        if !is_held {
            self.put_headers(&mut entry)?;
        }
        Ok(entry)
    }

    /// Writes the local header, and the cipher's.
    fn put_headers(&mut self, entry: &mut OpenEntry) -> Result<()> {
        let (record, mut cipher_header) = (&mut entry.record, Vec::new());
        if let Some(lock) = &record.recipe.lock {
            entry.encryptor = Some(lock.start(&record.fields(false), &mut cipher_header)?);
        }
        record.put_local(&mut self.output)?;
        entry.data_offset = self.output.position();
        self.output.write(&cipher_header)
    }

    pub fn put_block(&mut self, entry: &mut OpenEntry, block: DoneBlock) -> Result<()> {
        entry.crc.combine(&block.crc);
        let mut data = block.data;
        if let Some(encoder) = &mut entry.encoder {
            encoder.encode(&std::mem::take(&mut data), &mut data)?;
            if block.last {
                encoder.finish(&mut data)?;
            }
        }
        entry.encoded_len += data.len() as u64;
        entry.record.sums.size += block.size;
        entry.record.sums.compressed_size = match &mut entry.spool {
            Some(spool) => {
                spool.push(&data)?;
                // Exact, since ZipCrypto is the only cipher of any profile.
                entry.encoded_len + entry.record.recipe.lock.as_ref().map_or(0, Lock::overhead)
            }
            None => {
                self.put_data(entry, &data, block.last)?;
                self.output.position() - entry.data_offset
            }
        };
        if entry.can_retry { Ok(()) } else { entry.record.check_fit() }
    }

    fn put_data(&mut self, entry: &mut OpenEntry, data: &[u8], last: bool) -> Result<()> {
        let Some(encryptor) = &mut entry.encryptor else { return self.output.write(data) };
        let mut sealed = Vec::new();
        encryptor.encrypt(data, &mut sealed);
        if last {
            encryptor.finish(&mut sealed);
        }
        self.output.write(&sealed)
    }

    /// Completes a large entry after its last block. If it did not shrink and can be retried,
    /// this takes it out again and gives the record to write as Store.
    pub fn end(&mut self, mut entry: OpenEntry) -> Result<Option<Record>> {
        if entry.can_retry && entry.encoded_len >= entry.record.sums.size {
            let mut record = entry.record;
            if entry.spool.is_none() {
                self.output.truncate(record.place.position)?;
            }
            record.recipe.method = Method::STORE;
            record.sums = Descriptor::default();
            return Ok(Some(record));
        }
        entry.record.check_fit()?;
        entry.record.sums.crc32 = entry.crc.clone().finalize();
        if let Some(spool) = entry.spool.take() {
            self.put_headers(&mut entry)?;
            spool.drain(|piece| self.put_data(&mut entry, piece, false))?;
            self.put_data(&mut entry, &[], true)?;
        } else {
            self.complete_header(&mut entry.record)?;
        }
        self.directory.push(&entry.record);
        Ok(None)
    }

    /// Records the sums of an entry whose header went out before they were known.
    fn complete_header(&mut self, record: &mut Record) -> Result<()> {
        if record.room == Room::Reserved && record.has_wide_size() {
            record.room = Room::Zip64;
        }
        if record.has_descriptor {
            self.output.write_with(|out| record.write_descriptor(out))?;
        }
        if self.output.access >= SinkAccess::Overwrite {
            let mut header = Vec::new();
            record.write_local(&mut header);
            self.output.rewrite_local(record.place, header)?;
        }
        Ok(())
    }
}

/// What a large entry's local header holds for Zip64, chosen before its data is compressed.
fn room(record: &Record, size: Option<u64>, can_retry: bool, access: SinkAccess) -> Room {
    let overhead = record.recipe.lock.as_ref().map_or(0, Lock::overhead);
    let most = |size| if can_retry { size } else { record.recipe.bound(size) };
    let can_overwrite = access >= SinkAccess::Overwrite;
    match (record.zip64, size) {
        (Zip64::Always, _) => Room::Zip64,
        (Zip64::Never, _) => Room::Nothing,
        (_, Some(size)) if is_wide(size) => Room::Zip64,
        (_, Some(size)) if !is_wide(most(size) + overhead) => Room::Nothing,
        _ if can_overwrite => Room::Reserved,
        // Only this block tells a forward reader that the descriptor is wide. Without it bsdtar
        // fails beyond 4 GiB.
        _ => Room::Zip64,
    }
}
