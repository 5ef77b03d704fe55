//! Turns Ctrl-C and `kill` into a cancellation, so that unfinished files are removed.

use std::ffi::c_int;
use std::sync::atomic::{AtomicI32, Ordering};

const SIGNALS: [c_int; 3] = [libc::SIGINT, libc::SIGTERM, libc::SIGHUP];

/// The signal that arrived, or 0.
static RECEIVED: AtomicI32 = AtomicI32::new(0);

/// Starts to catch the signals. Only the first is caught, so a second one ends the process at once.
pub fn catch() {
    // SAFETY: ignoring is always valid. A write past `ulimit -f` then fails as on a full disk.
    unsafe { libc::signal(libc::SIGXFSZ, libc::SIG_IGN) };
    for signal in SIGNALS {
        let handler = note as extern "C" fn(c_int) as libc::sighandler_t;
        // SAFETY: `note` makes only calls that are allowed in a signal handler.
        unsafe {
            // `nohup` and background jobs start with signals ignored, and rely on that.
            if libc::signal(signal, handler) == libc::SIG_IGN {
                libc::signal(signal, libc::SIG_IGN);
            }
        }
    }
}

/// Waits for the user. Nothing is unfinished meanwhile, so a signal may have its usual effect.
pub fn suspended<T>(wait: impl FnOnce() -> T) -> T {
    resume();
    // SAFETY: the default action is always valid, and so is an action that was in force before.
    let set = |signal, action| unsafe { libc::signal(signal, action) };
    let before = SIGNALS.map(|signal| (signal, set(signal, libc::SIG_DFL)));
    for (signal, action) in before.into_iter().filter(|&(_, action)| action == libc::SIG_IGN) {
        set(signal, action);
    }
    let result = wait();
    for (signal, action) in before {
        set(signal, action);
    }
    result
}

/// Whether the work should stop.
pub fn requested() -> bool {
    RECEIVED.load(Ordering::Relaxed) != 0
}

/// Dies of the signal that was caught, if any. A shell stops its script only for a death by signal.
pub fn resume() {
    if requested() {
        // SAFETY: `raise` touches no memory of ours.
        unsafe { libc::raise(RECEIVED.load(Ordering::Relaxed)) };
    }
}

extern "C" fn note(signal: c_int) {
    RECEIVED.store(signal, Ordering::Relaxed);
    // SAFETY: `signal` may be called in a handler, and the default action is always valid.
    unsafe { libc::signal(signal, libc::SIG_DFL) };
}
