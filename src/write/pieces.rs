//! An entry that the caller writes piece by piece.
//!
//! The pieces are gathered into blocks, so the archive does not depend on how they were cut. An
//! entry that ends within its first block is written whole, with no descriptor and no seek.

use super::assembler::OpenEntry;
use super::compress::{BLOCK_LEN, Block, Cutter};
use super::record::Record;
use super::{NewEntry, Sink, Writer, name, pipeline};
use crate::{Error, ErrorKind, Result};
use std::io::{self, Read};
use std::mem;

pub(super) struct Pieces {
    stage: Stage,
    promised: Option<u64>,
    taken: u64,
    cutter: Cutter,
    /// The block being filled. It waits even when full, since it may be the last.
    filling: Vec<u8>,
    /// Full blocks, held until there are enough to be worth starting the threads.
    ready: Vec<Block>,
}

enum Stage {
    Unwritten(Record),
    Open(OpenEntry),
}

impl Pieces {
    fn record(&self) -> &Record {
        match &self.stage {
            Stage::Unwritten(record) | Stage::Open(OpenEntry { record, .. }) => record,
        }
    }

    fn broken_promise(&self, promised: u64) -> Error {
        let cause = format!("{promised} bytes were promised, and {} came", self.taken);
        self.record().blame(Error::new(ErrorKind::SourceChanged, cause))
    }
}

impl<S: Sink> Writer<S> {
    /// Starts an entry, whose contents follow through [`write_data`](Self::write_data) or
    /// [`io::Write`]. No other entry can be added until [`end_entry`](Self::end_entry).
    pub fn begin_entry(&mut self, entry: impl Into<NewEntry>) -> Result<()> {
        let entry = entry.into();
        let promised = entry.size;
        self.admit(&entry.name, promised.unwrap_or(0))?;
        let record = Record::new(entry, &self.options)?;
        self.pieces = Some(Box::new(Pieces {
            cutter: Cutter::new(&record),
            stage: Stage::Unwritten(record),
            promised,
            taken: 0,
            filling: Vec::new(),
            ready: Vec::new(),
        }));
        Ok(())
    }

    /// Adds to the contents of the open entry.
    pub fn write_data(&mut self, mut data: &[u8]) -> Result<()> {
        if self.raw.is_some() {
            return self.write_raw(data);
        }
        self.with_pieces(|writer, mut pieces| {
            pieces.taken += data.len() as u64;
            writer.check_contents(&pieces.record().name, pieces.taken)?;
            if let Some(promised) = pieces.promised.filter(|&size| pieces.taken > size) {
                return Err(pieces.broken_promise(promised));
            }
            let enough = if writer.threads == 1 { 1 } else { writer.threads * pipeline::DEPTH };
            while !data.is_empty() {
                if pieces.filling.len() == BLOCK_LEN {
                    let full = mem::replace(&mut pieces.filling, Vec::with_capacity(BLOCK_LEN));
                    pieces.ready.push(pieces.cutter.cut(full, false));
                }
                if pieces.ready.len() >= enough {
                    pieces.stage = Stage::Open(writer.put_blocks(
                        pieces.stage,
                        pieces.promised,
                        mem::take(&mut pieces.ready),
                    )?);
                }
                let piece;
                (piece, data) = data.split_at(data.len().min(BLOCK_LEN - pieces.filling.len()));
                pieces.filling.extend_from_slice(piece);
            }
            writer.pieces = Some(pieces);
            Ok(())
        })
    }

    /// Completes the open entry.
    pub fn end_entry(&mut self) -> Result<()> {
        if self.raw.is_some() {
            return self.end_raw(None);
        }
        self.with_pieces(|writer, pieces| {
            if let Some(promised) = pieces.promised.filter(|&size| pieces.taken != size) {
                return Err(pieces.broken_promise(promised));
            }
            let Pieces { stage, promised, mut cutter, filling, mut ready, .. } = *pieces;
            match stage {
                Stage::Unwritten(record) if ready.is_empty() => writer.put_small(record, &filling),
                stage => {
                    ready.push(cutter.cut(filling, true));
                    let entry = writer.put_blocks(stage, promised, ready)?;
                    writer.assembler.end(entry).map(drop)
                }
            }
        })
    }

    /// Adds an entry with all that `reader` gives.
    pub fn add_reader(&mut self, entry: impl Into<NewEntry>, mut reader: impl Read) -> Result<()> {
        let entry = entry.into();
        let (name, bytes_total) = (entry.name.clone(), entry.size.unwrap_or(0));
        self.begin_entry(entry)?;
        let mut progress = crate::Progress { entries_total: 1, bytes_total, ..Default::default() };
        let mut buffer = vec![0; 64 * 1024];
        loop {
            match reader.read(&mut buffer) {
                Ok(0) => break,
                Ok(count) => {
                    self.write_data(&buffer[..count])?;
                    progress.bytes_done += count as u64;
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => {
                    let error = name::blame(Error::io("cannot read the contents", error), &name);
                    return Err(self.fail(error));
                }
            }
            self.report(progress, &name)?;
        }
        self.end_entry()?;
        self.report(crate::Progress { entries_done: 1, ..progress }, &name)
    }

    /// Runs `step` on the open entry. Any failure is final, because part of the entry is lost.
    fn with_pieces(
        &mut self,
        step: impl FnOnce(&mut Self, Box<Pieces>) -> Result<()>,
    ) -> Result<()> {
        self.check_sound()?;
        let Some(pieces) = self.pieces.take() else {
            return Err(Error::new(ErrorKind::InvalidState, "no entry has been begun"));
        };
        self.attempt(|writer| step(writer, pieces)).map_err(|error| self.fail(error))
    }

    fn put_blocks(
        &mut self,
        stage: Stage,
        size: Option<u64>,
        blocks: Vec<Block>,
    ) -> Result<OpenEntry> {
        let mut entry = match stage {
            Stage::Unwritten(record) => self.assembler.begin(record, size, false)?,
            Stage::Open(entry) => entry,
        };
        pipeline::run(self.threads, blocks.into_iter().map(Ok), Block::compress, |block| {
            self.assembler.put_block(&mut entry, block?)
        })?;
        Ok(entry)
    }
}

/// Writes to the entry that [`Writer::begin_entry`] started.
impl<S: Sink> io::Write for Writer<S> {
    fn write(&mut self, data: &[u8]) -> io::Result<usize> {
        self.write_data(data)?;
        Ok(data.len())
    }

    /// Gives the sink all that is compressed so far, which includes every completed entry.
    fn flush(&mut self) -> io::Result<()> {
        Ok(self.attempt(|writer| writer.assembler.output.flush().map_err(|e| writer.fail(e)))?)
    }
}
