//! Adds a list of entries of known sizes on several threads.
//!
//! Small entries go to the threads in batches, which they read themselves. The calling thread
//! reads a large entry, so that each block's window is the very data of the block before it.

use super::assembler::{Assembler, OpenEntry};
use super::compress::{BLOCK_LEN, Block, Compressor, Cutter, DoneBlock};
use super::record::Record;
use super::{NewEntry, Sink, WriteOptions, Writer, name, pipeline};
use crate::{Error, ErrorKind, OnProgress, Progress, Result};
use std::io::{self, Read};

/// A batch also ends at this many entries, so that tiny files still spread over the threads.
const BATCH_ENTRIES: usize = 256;

/// Entries to add, whose names the writer has admitted.
pub(crate) trait Inputs: Sync {
    fn count(&self) -> usize;

    fn size(&self, index: usize) -> u64;

    fn entry(&self, index: usize) -> NewEntry;

    /// The contents from their start. A short read must mean the end, as it does for a file.
    fn open(&self, index: usize) -> Result<Box<dyn Read + '_>>;
}

/// A step on its way to the output, before or after a thread has worked on it.
enum Step<Batch, Block> {
    Batch(Batch),
    Begin(usize, Box<Record>),
    Block(Block),
}

/// A batch is the index of its first entry, and the records.
type Job = Step<(usize, Vec<Record>), Block>;
/// A batch is its records, and their data end to end.
type Done = Step<(Vec<Record>, Vec<u8>), DoneBlock>;

impl<S: Sink> Writer<S> {
    pub(crate) fn add_inputs(&mut self, inputs: &dyn Inputs) -> Result<()> {
        self.attempt(|writer| {
            let total = Progress {
                entries_total: inputs.count() as u64,
                bytes_total: (0..inputs.count()).map(|index| inputs.size(index)).sum(),
                ..Progress::default()
            };
            let jobs = Jobs { inputs, options: &writer.options, next: 0, large: None };
            let mut emitter = Emitter {
                assembler: &mut writer.assembler,
                inputs,
                on_progress: &mut *writer.on_progress,
                progress: total,
                open: None,
            };
            pipeline::run(writer.threads, jobs, |job| work(inputs, job), |done| emitter.emit(done?))
        })
    }
}

struct Jobs<'a> {
    inputs: &'a dyn Inputs,
    options: &'a WriteOptions,
    next: usize,
    large: Option<Blocks<'a>>,
}

impl Jobs<'_> {
    fn record(&mut self) -> Result<Record> {
        self.next += 1;
        Record::new(self.inputs.entry(self.next - 1), self.options)
    }

    fn start(&mut self) -> Result<Job> {
        let first = self.next;
        if self.inputs.size(first) > BLOCK_LEN as u64 {
            let record = self.record()?;
            self.large = Some(Blocks::open(self.inputs, first, &record)?);
            return Ok(Step::Begin(first, Box::new(record)));
        }
        let (mut records, mut room) = (Vec::new(), BLOCK_LEN as u64);
        while self.next < self.inputs.count().min(first + BATCH_ENTRIES) {
            let Some(left) = room.checked_sub(self.inputs.size(self.next)) else { break };
            room = left;
            records.push(self.record()?);
        }
        Ok(Step::Batch((first, records)))
    }
}

impl Iterator for Jobs<'_> {
    type Item = Result<Job>;

    fn next(&mut self) -> Option<Self::Item> {
        if let Some(block) = self.large.as_mut().and_then(Blocks::next) {
            return Some(block.map(Step::Block));
        }
        self.large = None;
        (self.next < self.inputs.count()).then(|| self.start())
    }
}

/// The blocks of one large input.
struct Blocks<'a> {
    reader: Box<dyn Read + 'a>,
    cutter: Cutter,
    left: u64,
    name: Vec<u8>,
}

impl<'a> Blocks<'a> {
    fn open(inputs: &'a dyn Inputs, index: usize, record: &Record) -> Result<Self> {
        let reader = inputs.open(index).map_err(|error| record.blame(error))?;
        let (cutter, name) = (Cutter::new(record), record.name.clone());
        Ok(Self { reader, cutter, left: inputs.size(index), name })
    }
}

impl Iterator for Blocks<'_> {
    type Item = Result<Block>;

    fn next(&mut self) -> Option<Self::Item> {
        let len = Some(self.left.min(BLOCK_LEN as u64)).filter(|&len| len > 0)?;
        self.left -= len;
        let (mut data, last) = (Vec::new(), self.left == 0);
        Some(match read_exactly(&mut self.reader, len as usize, last, &mut data) {
            Ok(()) => Ok(self.cutter.cut(data, last)),
            Err(error) => Err(name::blame(error, &self.name)),
        })
    }
}

/// Makes `data` the next `len` bytes. With `last`, the source must end there.
fn read_exactly(reader: &mut dyn Read, len: usize, last: bool, data: &mut Vec<u8>) -> Result<()> {
    // Asking for one byte too many finds a source that grew, with no further system call.
    data.resize(len + usize::from(last), 0);
    let mut filled = 0;
    loop {
        match reader.read(&mut data[filled..]) {
            Ok(0) => break,
            Ok(count) => filled += count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Err(error) => return Err(Error::io("cannot read the file", error)),
        }
        if filled >= len {
            break;
        }
    }
    data.truncate(len);
    if filled == len {
        return Ok(());
    }
    let change = if filled < len { "shrank" } else { "grew" };
    Err(Error::new(ErrorKind::SourceChanged, format!("the file {change} while it was being added")))
}

fn work(inputs: &dyn Inputs, job: Job) -> Result<Done> {
    Ok(match job {
        Step::Begin(index, record) => Step::Begin(index, record),
        Step::Block(block) => Step::Block(block.compress()?),
        Step::Batch((first, mut records)) => {
            // A compressor for each batch, not each thread: its history then cannot depend on
            // which thread had which batch.
            let mut compressor = Compressor::default();
            let (mut data, mut out) = (Vec::new(), Vec::new());
            for (index, record) in (first..).zip(&mut records) {
                let len = inputs.size(index) as usize;
                inputs
                    .open(index)
                    .and_then(|mut reader| read_exactly(&mut reader, len, true, &mut data))
                    .and_then(|()| compressor.compress(record, &data, &mut out))
                    .map_err(|error| record.blame(error))?;
            }
            Step::Batch((records, out))
        }
    })
}

/// Takes finished steps to the output, and reports progress.
struct Emitter<'a, S> {
    assembler: &'a mut Assembler<S>,
    inputs: &'a dyn Inputs,
    on_progress: &'a mut OnProgress<'a>,
    progress: Progress<'static>,
    open: Option<(usize, OpenEntry)>,
}

impl<S: Sink> Emitter<'_, S> {
    fn emit(&mut self, done: Done) -> Result<()> {
        match done {
            Step::Batch((records, data)) => self.emit_batch(records, &data),
            Step::Begin(index, record) => {
                let size = Some(self.inputs.size(index));
                self.open = Some((index, self.assembler.begin(*record, size, true)?));
                Ok(())
            }
            Step::Block(block) => self.emit_block(block),
        }
    }

    fn emit_batch(&mut self, records: Vec<Record>, mut data: &[u8]) -> Result<()> {
        let last_name = records.last().map(|record| record.name.clone()).unwrap_or_default();
        for record in records {
            let own;
            (own, data) = data.split_at(record.sums.compressed_size as usize);
            self.progress.entries_done += 1;
            self.progress.bytes_done += record.sums.size;
            self.assembler.put_whole(record, own)?;
        }
        self.report(&last_name)
    }

    fn emit_block(&mut self, block: DoneBlock) -> Result<()> {
        let (index, mut entry) = self.open.take().expect("a block follows its entry's beginning");
        let last = block.last;
        self.progress.entries_done += u64::from(last);
        self.progress.bytes_done += block.size;
        self.assembler.put_block(&mut entry, block)?;
        self.report(&entry.record.name)?;
        if !last {
            self.open = Some((index, entry));
        } else if let Some(record) = self.assembler.end(entry)? {
            self.store_again(index, record)?;
        }
        Ok(())
    }

    fn store_again(&mut self, index: usize, record: Record) -> Result<()> {
        let blocks = Blocks::open(self.inputs, index, &record)?;
        let mut entry = self.assembler.begin(record, Some(self.inputs.size(index)), false)?;
        for block in blocks {
            self.assembler.put_block(&mut entry, block?.compress()?)?;
            self.report(&entry.record.name)?;
        }
        self.assembler.end(entry).map(drop)
    }

    fn report(&mut self, name: &[u8]) -> Result<()> {
        report(self.on_progress, self.progress, name)
    }
}

/// Calls the progress callback, and turns a request to stop into an error.
pub(super) fn report(on_progress: &mut OnProgress, counts: Progress, name: &[u8]) -> Result<()> {
    let name = String::from_utf8_lossy(name);
    if on_progress(&Progress { name: &name, ..counts }).is_break() {
        return Err(Error::new(ErrorKind::Cancelled, "writing was cancelled"));
    }
    Ok(())
}
