//! Running one task on many entries, on several threads, with progress and cancelling.
//!
//! The calling thread is one of the workers, and the only one that calls the progress callback.

use std::sync::OnceLock;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

pub(crate) use super::bulk_queue::Job;
use super::bulk_queue::Queue;
use super::bulk_report::{EntryWarning, Failure, Outcome, Report, Skipped};
use super::{Archive, Entry, EntryReader};
use crate::error::{Error, ErrorKind, Result};
use crate::format::EntryKind;
use crate::progress::{OnProgress, Progress, thread_count};

/// How much is decoded at a time: enough to make system calls cheap, and little enough to stay in cache.
pub(crate) const CHUNK: usize = 256 << 10;
/// How often the calling thread reports progress once it only waits for the others.
const WAITING_PACE: Duration = Duration::from_millis(30);

/// The options that every bulk call has.
#[derive(Default)]
pub(crate) struct BulkOptions<'a> {
    pub threads: usize,
    pub selection: Option<Vec<usize>>,
    pub on_progress: Option<Box<OnProgress<'a>>>,
}

/// One bulk call, which may go through several lists of jobs.
pub(crate) struct Bulk<'a, 'p> {
    state: State<'a>,
    threads: usize,
    on_progress: Option<Box<OnProgress<'p>>>,
    report: Report,
}

/// What the threads share.
struct State<'a> {
    archive: &'a Archive,
    entries_total: u64,
    bytes_total: u64,
    entries_done: AtomicU64,
    bytes_done: AtomicU64,
    /// The index of the entry that was started last.
    latest: AtomicUsize,
    /// Threads that the caller allows and that nothing is using.
    spare: AtomicUsize,
    /// Why the whole call is ending early.
    stop: OnceLock<Error>,
}

impl<'a, 'p> Bulk<'a, 'p> {
    /// Checks the selection against the archive and its limits, and gives its jobs in order.
    pub fn new(archive: &'a Archive, options: BulkOptions<'p>) -> Result<(Self, Vec<Job>)> {
        let jobs = list_jobs(archive, options.selection)?;
        let state = State {
            archive,
            entries_total: jobs.len() as u64,
            bytes_total: jobs.iter().fold(0, |sum, job| job.size.saturating_add(sum)),
            entries_done: AtomicU64::new(0),
            bytes_done: AtomicU64::new(0),
            latest: AtomicUsize::new(jobs.first().map_or(0, |job| job.index)),
            spare: AtomicUsize::new(0),
            stop: OnceLock::new(),
        };
        archive.limits().check_total_bytes(state.bytes_total)?;
        let (threads, on_progress) = (thread_count(options.threads), options.on_progress);
        Ok((Self { state, threads, on_progress, report: Report::default() }, jobs))
    }

    /// Does `jobs` in any order. Each thread makes its own task with `new_task`.
    pub fn run<T: Task>(&mut self, jobs: &[Job], new_task: impl Fn() -> T + Sync) {
        self.drain(&Queue::new(jobs, self.threads), new_task);
    }

    /// Does `jobs` one after another.
    pub fn run_in_order<T: Task>(&mut self, jobs: &[Job], new_task: impl Fn() -> T + Sync) {
        self.drain(&Queue::new(jobs, 1), new_task);
    }

    /// The report with `warnings` added, or the reason that the call ended early.
    pub fn finish(mut self, warnings: Vec<EntryWarning>) -> Result<Report> {
        if let Some(error) = self.state.stop.take() {
            return Err(error);
        }
        self.report.warnings.extend(warnings);
        self.report.sort();
        Ok(self.report)
    }

    fn drain<T: Task>(&mut self, queue: &Queue<'_>, new_task: impl Fn() -> T + Sync) {
        let (state, new_task) = (&self.state, &new_task);
        state.spare.store(self.threads - queue.workers(), Relaxed);
        if queue.workers() == 1 {
            // Even an empty scope leaves a handle on the host's thread, which leak checkers report.
            let mut meter = Meter::new(state, self.on_progress.as_deref_mut());
            return self.report.absorb(meter.work(queue, 0, new_task));
        }
        thread::scope(|scope| {
            let _stop = StopOnPanic(state);
            let (sender, reports) = mpsc::channel();
            let mut handles = Vec::new();
            for worker in 1..queue.workers() {
                let sender = sender.clone();
                // If the system refuses a thread, the others take over its share.
                handles.extend(thread::Builder::new().spawn_scoped(scope, move || {
                    let _stop = StopOnPanic(state);
                    let _ = sender.send(Meter::new(state, None).work(queue, worker, new_task));
                }));
            }
            drop(sender);
            let mut meter = Meter::new(state, self.on_progress.as_deref_mut());
            self.report.absorb(meter.work(queue, 0, new_task));
            loop {
                let received = reports.recv_timeout(WAITING_PACE);
                meter.tell(state.latest.load(Relaxed));
                match received {
                    Ok(report) => self.report.absorb(report),
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => break,
                }
            }
            // The scope waits only for each closure to return, not for its thread to be gone.
            for handle in handles {
                handle.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            }
        });
    }
}

fn list_jobs(archive: &Archive, selection: Option<Vec<usize>>) -> Result<Vec<Job>> {
    let job = |index| {
        let entry = archive.entry(index)?;
        let size = if entry.kind() == EntryKind::Directory { 0 } else { entry.size() };
        Ok(Job { index, size })
    };
    let Some(mut indices) = selection else { return (0..archive.len()).map(job).collect() };
    indices.sort_unstable();
    indices.dedup();
    indices.into_iter().map(job).collect()
}

impl State<'_> {
    fn end_early(&self, error: Error) {
        self.stop.get_or_init(|| error);
    }
}

/// Spares a panicking call the wait for all the remaining entries.
struct StopOnPanic<'s>(&'s State<'s>);

impl Drop for StopOnPanic<'_> {
    fn drop(&mut self) {
        if thread::panicking() {
            self.0.end_early(Error::new(ErrorKind::Internal, "a thread panicked"));
        }
    }
}

/// What one thread does to each of its entries.
pub(crate) trait Task {
    fn handle(&mut self, entry: &Entry<'_>, meter: &mut Meter<'_, '_>) -> Result<Outcome>;
}

/// One thread's line to the bulk call.
pub(crate) struct Meter<'s, 'p> {
    state: &'s State<'s>,
    on_progress: Option<&'s mut OnProgress<'p>>,
    report: Report,
    /// The entry in hand, and how many of its bytes have been counted.
    index: usize,
    counted: u64,
    /// Whether the entry in hand has a spare thread to decrypt for it.
    has_helper: bool,
}

impl<'s, 'p> Meter<'s, 'p> {
    fn new(state: &'s State<'s>, on_progress: Option<&'s mut OnProgress<'p>>) -> Self {
        Self {
            state,
            on_progress,
            report: Report::default(),
            index: 0,
            counted: 0,
            has_helper: false,
        }
    }

    /// Opens the entry in hand. The reader must be dropped before the task returns.
    pub fn open(&mut self, entry: &Entry<'_>) -> Result<EntryReader> {
        let mut reader = entry.reader()?;
        self.has_helper = reader.decrypt_ahead(|| self.take_thread());
        Ok(reader)
    }

    /// Counts decoded bytes. An error means that the whole call is ending.
    pub fn advance(&mut self, bytes: usize) -> Result<()> {
        let (state, bytes) = (self.state, bytes as u64);
        let before = self.counted;
        self.counted += bytes;
        // Declared sizes were checked at the start, but one that has wrapped is too small.
        let done = state.bytes_done.fetch_add(bytes, Relaxed).saturating_add(bytes);
        if let Err(error) = state.archive.limits().check_total_bytes(done) {
            state.end_early(error);
        }
        if before / CHUNK as u64 != self.counted / CHUNK as u64 {
            self.tell(self.index);
        }
        state.stop.get().map_or(Ok(()), |error| Err(error.clone()))
    }

    /// Adds to the report's warnings.
    pub fn warn(&mut self, warnings: impl IntoIterator<Item = EntryWarning>) {
        self.report.warnings.extend(warnings);
    }

    /// Takes leave to start one more thread, if the caller's count has room for it.
    pub fn take_thread(&self) -> bool {
        self.state.spare.fetch_update(Relaxed, Relaxed, |spare| spare.checked_sub(1)).is_ok()
    }

    /// Makes room for one more thread.
    pub fn release_thread(&self) {
        self.state.spare.fetch_add(1, Relaxed);
    }

    fn work<T: Task>(&mut self, queue: &Queue<'_>, worker: usize, new: impl Fn() -> T) -> Report {
        let (state, mut task) = (self.state, new());
        let jobs = std::iter::from_fn(|| queue.next_run(worker)).flatten();
        for job in jobs.take_while(|_| state.stop.get().is_none()) {
            if let Err(error) = self.do_job(job, &mut task) {
                state.end_early(error);
            }
        }
        self.release_thread();
        std::mem::take(&mut self.report)
    }

    /// An error is one that ends the whole call.
    fn do_job(&mut self, &Job { index, size }: &Job, task: &mut impl Task) -> Result<()> {
        let state = self.state;
        (self.index, self.counted) = (index, 0);
        state.latest.store(index, Relaxed);
        let entry = state.archive.entry(index)?;
        let outcome = task.handle(&entry, self);
        if std::mem::take(&mut self.has_helper) {
            self.release_thread();
        }
        match outcome {
            Ok(Outcome::Done) => {
                self.report.succeeded += 1;
                self.report.bytes += self.counted;
            }
            Ok(Outcome::Skipped(reason)) => {
                self.report.skipped.push(Skipped { index, name: entry.name().into(), reason });
            }
            Err(error) if error.kind() == ErrorKind::Cancelled => return Err(error),
            Err(error) => {
                self.report.failures.push(Failure { index, error: error.in_entry(entry.name()) });
            }
        }
        if self.counted < size {
            state.bytes_done.fetch_add(size - self.counted, Relaxed);
        }
        state.entries_done.fetch_add(1, Relaxed);
        self.tell(index);
        Ok(())
    }

    /// Calls the callback, if this is the calling thread and it has not cancelled yet.
    fn tell(&mut self, index: usize) {
        let state = self.state;
        let (Some(callback), None) = (&mut self.on_progress, state.stop.get()) else { return };
        let Ok(entry) = state.archive.entry(index) else { return };
        let bytes_done = state.bytes_done.load(Relaxed);
        let progress = Progress {
            entries_done: state.entries_done.load(Relaxed),
            entries_total: state.entries_total,
            bytes_done,
            bytes_total: state.bytes_total.max(bytes_done),
            name: &entry.name(),
        };
        if callback(&progress).is_break() {
            state.end_early(Error::new(ErrorKind::Cancelled, "cancelled by the progress callback"));
        }
    }
}
