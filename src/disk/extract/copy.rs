//! Moving an entry's data into an open file.

use std::fs::File;
use std::io::Write;
use std::sync::mpsc;
use std::thread;

use super::item::Content;
use crate::error::{Error, Result};
use crate::read::bulk::CHUNK;

/// Chunks that an entry must reach before a writing thread is likely to repay its start.
const CHUNKS_BEFORE_THREAD: usize = 4;
/// Chunks that decoding may run ahead of writing.
const CHUNKS_IN_FLIGHT: usize = 8;

/// Writes the first `filled` bytes of `buffer` and, if they fill it, the rest of `content`.
pub(super) fn copy(
    buffer: &mut [u8],
    mut filled: usize,
    content: &mut dyn Content,
    file: &File,
) -> Result<()> {
    for chunks in 1.. {
        write(file, &buffer[..filled])?;
        if filled < buffer.len() {
            break;
        }
        // Asked again for each chunk, since threads come free as the other entries run out.
        if chunks >= CHUNKS_BEFORE_THREAD && content.take_thread() {
            let result = copy_on_two_threads(content, file);
            content.release_thread();
            if let Some(result) = result {
                return result;
            }
        }
        filled = content.fill(buffer)?;
    }
    Ok(())
}

/// Decodes here and writes on another thread. `None` means that none could be started.
fn copy_on_two_threads(content: &mut dyn Content, file: &File) -> Option<Result<()>> {
    thread::scope(|scope| {
        let (to_writer, full) = mpsc::channel::<Vec<u8>>();
        let (to_decoder, emptied) = mpsc::channel();
        let write_all = move || {
            full.into_iter().try_for_each(|chunk| {
                write(file, &chunk)?;
                let _ = to_decoder.send(chunk);
                Ok(())
            })
        };
        let writer = thread::Builder::new().spawn_scoped(scope, write_all).ok()?;
        let fresh = std::iter::repeat_with(|| vec![0; CHUNK]).take(CHUNKS_IN_FLIGHT);
        let decoded = decode_into(fresh.chain(emptied), content, to_writer);
        let written = writer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        Some(written.and(decoded))
    })
}

/// Stops early if the writer does, whose error then says why.
fn decode_into(
    chunks: impl Iterator<Item = Vec<u8>>,
    content: &mut dyn Content,
    to_writer: mpsc::Sender<Vec<u8>>,
) -> Result<()> {
    for mut chunk in chunks {
        let filled = content.fill(&mut chunk)?;
        chunk.truncate(filled);
        if to_writer.send(chunk).is_err() || filled < CHUNK {
            break;
        }
    }
    Ok(())
}

fn write(mut file: &File, bytes: &[u8]) -> Result<()> {
    file.write_all(bytes).map_err(|error| Error::io("cannot write the file", error))
}
