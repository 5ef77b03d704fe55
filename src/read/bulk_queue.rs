//! Sharing entries out among threads.
//!
//! Each thread works forward through its own stretch of the archive, and one that runs out takes the
//! far half of the longest stretch left. So a thread reads neighbouring entries, which share one
//! read-ahead, and threads stay far apart, mostly in different directories. That matters because the
//! kernel creates one file at a time in a directory.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

/// The work in one run, in uncompressed bytes. A run cannot be taken over, so this bounds how long
/// a thread can be left working alone on small entries.
const RUN_WEIGHT: u64 = 256 << 10;
/// What an entry costs besides its data, in the same unit.
const ENTRY_WEIGHT: u64 = 4 << 10;

/// One entry to handle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Job {
    pub index: usize,
    pub size: u64,
}

pub(super) struct Queue<'a> {
    jobs: &'a [Job],
    workers: usize,
    stretches: Mutex<Vec<Range<usize>>>,
}

impl<'a> Queue<'a> {
    /// A queue for at most `threads` workers, and fewer where there is too little to share.
    pub fn new(jobs: &'a [Job], threads: usize) -> Self {
        let (mut workers, mut rest) = (0, jobs);
        while workers == 0 || (workers < threads && !rest.is_empty()) {
            (workers, rest) = (workers + 1, &rest[run_length(rest)..]);
        }
        let bound = |worker: usize| (jobs.len() as u64 * worker as u64 / workers as u64) as usize;
        let stretches = (0..workers).map(|worker| bound(worker)..bound(worker + 1)).collect();
        Self { jobs, workers, stretches: Mutex::new(stretches) }
    }

    pub fn workers(&self) -> usize {
        self.workers
    }

    /// The next neighbouring jobs for `worker`, or `None` once all are given out.
    pub fn next_run(&self, worker: usize) -> Option<&'a [Job]> {
        let mut stretches = self.stretches.lock().unwrap_or_else(PoisonError::into_inner);
        if stretches[worker].is_empty() {
            let longest = stretches.iter_mut().max_by_key(|stretch| stretch.len())?;
            let middle = longest.start + longest.len() / 2;
            stretches[worker] = middle..std::mem::replace(&mut longest.end, middle);
        }
        let own = &self.jobs[stretches[worker].clone()];
        let run = &own[..run_length(own)];
        stretches[worker].start += run.len();
        (!run.is_empty()).then_some(run)
    }
}

fn run_length(jobs: &[Job]) -> usize {
    let mut weight = 0u64;
    let fitting = jobs.iter().take_while(|job| {
        weight = weight.saturating_add(job.size).saturating_add(ENTRY_WEIGHT);
        weight <= RUN_WEIGHT
    });
    fitting.count().max(1).min(jobs.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn jobs(count: usize, size: u64) -> Vec<Job> {
        (0..count).map(|index| Job { index, size }).collect()
    }

    #[test]
    fn one_worker_takes_over_what_the_others_leave() {
        let jobs = jobs(1000, 10_000);
        let queue = Queue::new(&jobs, 4);
        let mut given = queue.next_run(2).unwrap().to_vec();
        assert_eq!(given[0].index, 500);
        given.extend(std::iter::from_fn(|| queue.next_run(0)).flatten());
        given.sort_by_key(|job| job.index);
        assert_eq!(given, jobs);
    }

    #[test]
    fn little_work_gets_few_workers() {
        assert_eq!(Queue::new(&[], 8).workers(), 1);
        assert_eq!(Queue::new(&jobs(20, 100), 8).workers(), 1);
        assert_eq!(Queue::new(&jobs(3, u64::MAX), 8).workers(), 3);
    }
}
