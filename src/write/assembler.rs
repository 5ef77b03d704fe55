//! Puts headers and data into the output in order, and keeps the directory.

use super::compress::DoneBlock;
use super::directory::Directory;
use super::lock::Lock;
use super::output::Output;
use super::record::{Record, Room, is_wide};
use super::{Sink, SinkAccess, Zip64};
use crate::codec::Encoder;
use crate::crypto::Encryptor;
use crate::format::descriptor::Descriptor;
use crate::{Method, Result};

pub(super) struct Assembler<S> {
    pub output: Output<S>,
    pub directory: Directory,
}

/// A large entry whose header is written and whose blocks are arriving.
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
}

impl<S: Sink> Assembler<S> {
    /// Writes an entry whose record is complete.
    pub fn put_whole(&mut self, mut record: Record, data: &[u8]) -> Result<()> {
        record.offset = self.output.position();
        record.room = if record.zip64 == Zip64::Always { Room::Zip64 } else { Room::Nothing };
        record.check_fit()?;
        self.output.write_with(|out| record.write_local(out))?;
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
        let can_retry = rereadable && access >= SinkAccess::Truncate && record.recipe.may_store();
        let lock = record.recipe.lock.as_ref();
        record.has_descriptor |=
            access == SinkAccess::Append || lock.is_some_and(Lock::needs_crc_first);
        record.offset = self.output.position();
        record.room = room(&record, size, can_retry, access);
        record.sums.size = size.unwrap_or(0);
        record.check_fit()?;
        record.sums = Descriptor::default();

        let recipe = &record.recipe;
        let encoder = if recipe.works_in_blocks() { None } else { Some(recipe.encoder(size)?) };
        let mut cipher_header = Vec::new();
        let encryptor = lock.map(|lock| lock.start(&record.fields(false), &mut cipher_header));
        let encryptor = encryptor.transpose()?;
        self.output.write_with(|out| record.write_local(out))?;
        let data_offset = self.output.position();
        self.output.write(&cipher_header)?;
        let crc = crc32fast::Hasher::new();
        Ok(OpenEntry { record, can_retry, crc, encoded_len: 0, data_offset, encoder, encryptor })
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
        if let Some(encryptor) = &mut entry.encryptor {
            encryptor.encrypt(&std::mem::take(&mut data), &mut data);
            if block.last {
                encryptor.finish(&mut data);
            }
        }
        self.output.write(&data)?;
        entry.record.sums.size += block.size;
        entry.record.sums.compressed_size = self.output.position() - entry.data_offset;
        if entry.can_retry { Ok(()) } else { entry.record.check_fit() }
    }

    /// Completes a large entry after its last block. If it did not shrink and can be retried,
    /// this takes it out again and gives the record to write as Store.
    pub fn end(&mut self, entry: OpenEntry) -> Result<Option<Record>> {
        let mut record = entry.record;
        if entry.can_retry && entry.encoded_len >= record.sums.size {
            self.output.truncate(record.offset)?;
            record.recipe.method = Method::STORE;
            record.sums = Descriptor::default();
            return Ok(Some(record));
        }
        record.check_fit()?;
        record.sums.crc32 = entry.crc.finalize();
        if record.room == Room::Reserved && record.has_wide_size() {
            record.room = Room::Zip64;
        }
        if record.has_descriptor {
            self.output.write_with(|out| record.write_descriptor(out))?;
        }
        if self.output.access >= SinkAccess::Overwrite {
            let mut header = Vec::new();
            record.write_local(&mut header);
            self.output.overwrite(record.offset, &header)?;
        }
        self.directory.push(&record);
        Ok(None)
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
        (_, Some(_)) => Room::Zip64,
        // The descriptor and the directory widen if they must.
        (_, None) => Room::Nothing,
    }
}
