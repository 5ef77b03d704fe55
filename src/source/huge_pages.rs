//! Asking the system for huge pages.

use std::mem::MaybeUninit;

/// Says that `memory` is about to be filled from end to end. With small pages, the faults take
/// half the time of opening an archive of a million entries.
#[cfg(target_os = "linux")]
pub(crate) fn advise<T>(memory: &mut [MaybeUninit<T>]) {
    const PAGE: usize = 2 << 20;
    let start = memory.as_mut_ptr().cast::<u8>();
    let skipped = start.addr().wrapping_neg() % PAGE;
    let len = size_of_val(memory).saturating_sub(skipped) / PAGE * PAGE;
    if len >= 2 * PAGE {
        // SAFETY: the range lies within `memory`, and this advice changes no contents. A refusal
        // only leaves the pages small.
        unsafe { libc::madvise(start.add(skipped).cast(), len, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn advise<T>(_: &mut [MaybeUninit<T>]) {}
