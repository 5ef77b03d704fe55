//! What the bulk calls share: progress reports, cancelling and the thread count.

use std::ops::ControlFlow;

/// How far a bulk call has come.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// Entries finished, whether they succeeded or not.
    pub entries_done: u64,
    /// Entries in all, as far as they are known.
    pub entries_total: u64,
    /// Uncompressed bytes finished.
    pub bytes_done: u64,
    /// Uncompressed bytes in all, as far as they are known.
    pub bytes_total: u64,
    /// An entry that is being worked on, or was just finished.
    pub name: &'a str,
}

/// A progress callback. It runs on the calling thread only, and `Break` cancels the call.
pub type OnProgress<'a> = dyn FnMut(&Progress<'_>) -> ControlFlow<()> + 'a;

/// More threads than this only cost memory.
const MOST_THREADS: usize = 256;

/// The number of threads to use, where 0 asks for one a core.
pub(crate) fn thread_count(asked: usize) -> usize {
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    if asked == 0 { cores() } else { asked }.min(MOST_THREADS)
}
