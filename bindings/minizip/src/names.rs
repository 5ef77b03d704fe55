//! Comparing names as minizip does: by bytes, folding only ASCII.

use std::cmp::Ordering;
use std::ffi::{CStr, c_char, c_int};

/// `sensitivity` is 1 to tell case apart, 0 for the system's habit, and above 1 to ignore case.
pub(crate) fn compare(first: &[u8], second: &[u8], sensitivity: c_int) -> Ordering {
    if matches!(sensitivity, 0 | 1) {
        return first.cmp(second);
    }
    let fold = |byte: &u8| byte.to_ascii_uppercase() as c_char;
    first.iter().map(fold).cmp(second.iter().map(fold))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn unzStringFileNameCompare(
    first: *const c_char,
    second: *const c_char,
    sensitivity: c_int,
) -> c_int {
    // SAFETY: the caller passes two C strings.
    let (first, second) = unsafe { (CStr::from_ptr(first), CStr::from_ptr(second)) };
    compare(first.to_bytes(), second.to_bytes(), sensitivity) as c_int
}
