//! Runs jobs on several threads and hands their results back in order.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

use crate::error::Result;

/// Jobs in flight for each thread. It bounds memory, and is deep enough that the workers stay
/// busy while the calling thread is inside a job of its own.
pub(super) const DEPTH: usize = 6;

/// Gives each job to `work` and each result to `emit`, in the order of `jobs`.
///
/// `jobs` and `emit` run on the calling thread, which also counts as one of `threads`. Another
/// thread starts only when there is a job for it, and all are joined before this returns.
pub(super) fn run<J: Send, R: Send>(
    threads: usize,
    mut jobs: impl Iterator<Item = Result<J>>,
    work: impl Fn(J) -> R + Sync,
    mut emit: impl FnMut(R) -> Result<()>,
) -> Result<()> {
    if threads <= 1 {
        return jobs.try_for_each(|job| emit(work(job?)));
    }
    let shared = Shared::new();
    let mut jobs = jobs.fuse();
    thread::scope(|scope| {
        let mut crew = Crew { shared: &shared, handles: Vec::new() };
        let (mut sent, mut emitted, mut workers) = (0, 0, 0);
        loop {
            while sent - emitted < threads.saturating_mul(DEPTH) {
                let Some(job) = jobs.next() else { break };
                shared.send(sent, job?);
                sent += 1;
                if workers + 1 < threads.min(sent) {
                    workers += 1;
                    // If the system has no thread to spare, the others do this one's share.
                    let spawned =
                        thread::Builder::new().spawn_scoped(scope, || shared.serve(&work));
                    crew.handles.extend(spawned);
                }
            }
            if emitted == sent {
                return Ok(());
            }
            emit(shared.next_result(&work))?;
            emitted += 1;
        }
    })
}

struct Shared<J, R> {
    state: Mutex<State<J, R>>,
    job_sent: Condvar,
    job_done: Condvar,
}

struct State<J, R> {
    waiting: VecDeque<(usize, J)>,
    /// One slot for each job in flight, starting with job number `first`.
    results: VecDeque<Option<thread::Result<R>>>,
    first: usize,
    closed: bool,
}

impl<J, R> Shared<J, R> {
    fn new() -> Self {
        let state =
            State { waiting: VecDeque::new(), results: VecDeque::new(), first: 0, closed: false };
        Self { state: Mutex::new(state), job_sent: Condvar::new(), job_done: Condvar::new() }
    }

    fn lock(&self) -> MutexGuard<'_, State<J, R>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn send(&self, number: usize, job: J) {
        let mut state = self.lock();
        state.waiting.push_back((number, job));
        state.results.push_back(None);
        drop(state);
        self.job_sent.notify_one();
    }

    /// Does one waiting job, or sleeps on `wake` if there is none.
    fn work_or_wait<'a>(
        &'a self,
        mut state: MutexGuard<'a, State<J, R>>,
        work: &impl Fn(J) -> R,
        wake: &Condvar,
    ) -> MutexGuard<'a, State<J, R>> {
        let Some((number, job)) = state.waiting.pop_front() else {
            return wake.wait(state).unwrap_or_else(PoisonError::into_inner);
        };
        drop(state);
        // A panic travels as a result; otherwise the calling thread would wait for ever.
        let result = catch_unwind(AssertUnwindSafe(|| work(job)));
        let mut state = self.lock();
        let slot = number - state.first;
        state.results[slot] = Some(result);
        self.job_done.notify_one();
        state
    }

    fn serve(&self, work: &impl Fn(J) -> R) {
        let mut state = self.lock();
        while !state.closed {
            state = self.work_or_wait(state, work, &self.job_sent);
        }
    }

    /// The oldest job's result. The calling thread works while it waits.
    fn next_result(&self, work: &impl Fn(J) -> R) -> R {
        let mut state = self.lock();
        loop {
            if let Some(result) = state.results.front_mut().and_then(Option::take) {
                state.results.pop_front();
                state.first += 1;
                drop(state);
                return result.unwrap_or_else(|panic| resume_unwind(panic));
            }
            state = self.work_or_wait(state, work, &self.job_done);
        }
    }
}

/// Stops and joins the workers however the calling thread leaves.
struct Crew<'a, 'scope, J, R> {
    shared: &'a Shared<J, R>,
    handles: Vec<thread::ScopedJoinHandle<'scope, ()>>,
}

impl<J, R> Drop for Crew<'_, '_, J, R> {
    fn drop(&mut self) {
        self.shared.lock().closed = true;
        self.shared.job_sent.notify_all();
        // The scope waits only for each closure to return. A host that forks, or unloads the
        // library, needs the threads themselves to be gone.
        self.handles.drain(..).for_each(|handle| drop(handle.join()));
    }
}
