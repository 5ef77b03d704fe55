//! Decrypting on a second thread, a few chunks ahead of the decoder.

use crate::Result;
use crate::crypto::{Decryptor, STRIDE};
use std::io::BufRead;
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};

const CHUNK: usize = 128 << 10;
const CHUNKS_IN_FLIGHT: usize = 4;

/// A decryptor that the reader and the second thread take turns with.
#[derive(Clone)]
pub(super) struct SharedDecryptor(Arc<Mutex<Box<dyn Decryptor>>>);

impl SharedDecryptor {
    pub fn new(decryptor: Box<dyn Decryptor>) -> Self {
        Self(Arc::new(Mutex::new(decryptor)))
    }

    pub fn lock(&self) -> MutexGuard<'_, Box<dyn Decryptor>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub(super) struct Ahead {
    /// Dropping the sender is what ends the thread.
    worker: Option<(Sender<Vec<u8>>, JoinHandle<()>)>,
    decrypted: Receiver<Vec<u8>>,
    in_flight: usize,
    /// Cipher text that has been read and not sent, as it may be the entry's tail.
    held: Vec<u8>,
}

impl Ahead {
    pub fn start(decryptor: &SharedDecryptor) -> Option<Self> {
        let mut ahead =
            Self { worker: None, decrypted: mpsc::channel().1, in_flight: 0, held: Vec::new() };
        ahead.resume(decryptor);
        ahead.worker.is_some().then_some(ahead)
    }

    /// Starts a thread, if there is none and one can be started.
    pub fn resume(&mut self, decryptor: &SharedDecryptor) {
        if self.worker.is_some() {
            return;
        }
        let ((to_worker, sealed), (to_reader, decrypted)) = (mpsc::channel(), mpsc::channel());
        for chunk in std::mem::replace(&mut self.decrypted, decrypted).try_iter() {
            let _ = to_reader.send(chunk);
        }
        let decryptor = decryptor.clone();
        let work = move || {
            sealed.into_iter().for_each(|mut chunk: Vec<u8>| {
                decryptor.lock().decrypt(&mut chunk);
                let _ = to_reader.send(chunk);
            });
        };
        self.worker = thread::Builder::new().spawn(work).ok().map(|thread| (to_worker, thread));
    }

    /// Ends the thread. The chunks that it was given are still to be had.
    pub fn pause(&mut self) {
        if let Some((to_worker, thread)) = self.worker.take() {
            drop(to_worker);
            let _ = thread.join();
        }
    }

    /// Takes over the cipher text in `buffer`, and puts the next plain text there. Gives its length,
    /// or 0 once `raw` or the thread has ended, and then `buffer` has what is still to be decrypted.
    pub fn advance(&mut self, raw: &mut dyn BufRead, buffer: &mut Vec<u8>) -> Result<usize> {
        self.held.append(buffer);
        while self.in_flight < CHUNKS_IN_FLIGHT
            && let Some((to_worker, _)) = &self.worker
        {
            let bytes = raw.fill_buf()?;
            let count @ 1.. = bytes.len().min(CHUNK) else { break };
            self.held.extend_from_slice(&bytes[..count]);
            raw.consume(count);
            if let whole @ 1.. = self.held.len().saturating_sub(STRIDE) / STRIDE * STRIDE {
                let tail = self.held.split_off(whole);
                let _ = to_worker.send(std::mem::replace(&mut self.held, tail));
                self.in_flight += 1;
            }
        }
        if self.in_flight == 0 {
            *buffer = std::mem::take(&mut self.held);
            return Ok(0);
        }
        self.in_flight -= 1;
        *buffer = self.decrypted.recv().expect("the decrypting thread runs until it is dropped");
        Ok(buffer.len())
    }
}

impl Drop for Ahead {
    fn drop(&mut self) {
        self.pause();
    }
}
