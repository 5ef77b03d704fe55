//! Writing members, in blocks that threads compress side by side.

use super::{Header, Sums};
use crate::codec::deflate_encoder::{WINDOW, deflate_block};
use crate::{Error, Result, Sink};
use std::{fmt, io, panic, thread};

const BLOCK: usize = 512 * 1024;
/// Each thread holds a block, so this bounds the memory.
const MOST_THREADS: usize = 64;

/// Settings for a [`Writer`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct WriteOptions {
    /// From 0, which stores, to 9, which is smallest. The default is 6.
    pub level: u8,
    /// The most threads to work on, the caller's among them. The default, 0, means one a core.
    /// None outlives the call that starts it, and their number does not change the output.
    pub threads: usize,
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self { level: 6, threads: 0 }
    }
}

/// Compresses to a gzip stream. [`StreamSink`](crate::StreamSink) makes a sink of any writer.
///
/// The stream is incomplete until [`finish`](Self::finish). Once the sink has failed, every call
/// fails in the same way.
pub struct Writer<S> {
    sink: S,
    level: u8,
    /// How much is gathered before it is compressed: a block for each thread.
    batch: usize,
    /// `done` bytes that are kept for matches to reach back to, then those not yet compressed.
    held: Vec<u8>,
    done: usize,
    sums: Sums,
    failure: Option<Error>,
}

impl<S: Sink> Writer<S> {
    /// Starts the first member.
    pub fn new(sink: S, header: &Header, options: WriteOptions) -> Result<Self> {
        let WriteOptions { level, threads } = options;
        if level > 9 {
            return Err(Error::invalid(format!("the level is {level}, and must be from 0 to 9")));
        }
        let cores = || thread::available_parallelism().map_or(1, usize::from);
        let batch = BLOCK * if threads == 0 { cores() } else { threads }.min(MOST_THREADS);
        let (held, sums) = Default::default();
        let mut writer = Self { sink, level, batch, held, done: 0, sums, failure: None };
        writer.put(&header.to_bytes(level)?)?;
        Ok(writer)
    }

    /// Adds all of `data` to the present member.
    pub fn write_chunk(&mut self, mut data: &[u8]) -> Result<()> {
        self.guarded(|writer| {
            while !data.is_empty() {
                // A full batch waits for more, so that the last block is never an empty one.
                if writer.held.len() - writer.done == writer.batch {
                    writer.compress(false)?;
                }
                let piece;
                let room = writer.batch + writer.done - writer.held.len();
                (piece, data) = data.split_at(room.min(data.len()));
                writer.sums.update(piece);
                writer.held.extend_from_slice(piece);
            }
            Ok(())
        })
    }

    /// Gives the sink all that a reader needs to decode what has been written so far.
    pub fn flush_chunks(&mut self) -> Result<()> {
        self.guarded(|writer| match writer.held.len() > writer.done {
            true => writer.compress(false),
            false => Ok(()),
        })
    }

    /// Ends the present member and starts another. A header that is refused changes nothing.
    pub fn next_member(&mut self, header: &Header) -> Result<()> {
        let header = header.to_bytes(self.level)?;
        self.guarded(|writer| writer.end_member().and_then(|()| writer.put(&header)))
    }

    /// Ends the last member, commits the sink and gives it back.
    pub fn finish(mut self) -> Result<S> {
        self.guarded(Self::end_member)?;
        self.sink.commit().map_err(write_failure)?;
        Ok(self.sink)
    }

    fn guarded(&mut self, step: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        if self.failure.is_none() {
            self.failure = step(self).err();
        }
        self.failure.clone().map_or(Ok(()), Err)
    }

    fn put(&mut self, bytes: &[u8]) -> Result<()> {
        self.sink.append(bytes).map_err(write_failure)
    }

    fn end_member(&mut self) -> Result<()> {
        self.compress(true)?;
        self.held.clear();
        self.done = 0;
        let trailer = std::mem::take(&mut self.sums).trailer();
        self.put(&trailer)
    }

    fn compress(&mut self, last: bool) -> Result<()> {
        let (held, level) = (&self.held, self.level);
        let block = move |start: usize| {
            let (window, end) = (start.saturating_sub(WINDOW), held.len().min(start + BLOCK));
            deflate_block(level, &held[window..start], &held[start..end], last && end == held.len())
        };
        let blocks = thread::scope(|scope| {
            let spawn =
                |start| (start, thread::Builder::new().spawn_scoped(scope, move || block(start)));
            let others = Vec::from_iter((self.done + BLOCK..held.len()).step_by(BLOCK).map(spawn));
            let mut blocks = vec![block(self.done)];
            blocks.extend(others.into_iter().map(|(start, thread)| match thread {
                Ok(thread) => thread.join().unwrap_or_else(|cause| panic::resume_unwind(cause)),
                Err(_) => block(start),
            }));
            blocks
        });
        blocks.into_iter().try_for_each(|block| self.put(&block?))?;
        self.held.drain(..self.held.len().saturating_sub(WINDOW));
        self.done = self.held.len();
        Ok(())
    }
}

fn write_failure(error: io::Error) -> Error {
    Error::io("cannot write the gzip data", error)
}

impl<S: Sink> io::Write for Writer<S> {
    fn write(&mut self, data: &[u8]) -> io::Result<usize> {
        self.write_chunk(data)?;
        Ok(data.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(self.flush_chunks()?)
    }
}

impl<S> fmt::Debug for Writer<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer").field("level", &self.level).finish_non_exhaustive()
    }
}
