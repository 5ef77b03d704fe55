//! Comparing names as minizip does: by bytes, folding only ASCII.

use crate::boundary::text;
use std::cmp::Ordering;
use std::ffi::{c_char, c_int};

/// 1 tells case apart, and 0 asks for the system's habit, which is the same.
pub(crate) fn is_case_sensitive(sensitivity: c_int) -> bool {
    matches!(sensitivity, 0 | 1)
}

/// The order of plain `char`s, which may be signed. A name comes before any that it starts.
pub(crate) fn compare_folded(first: &[u8], second: &[u8]) -> Ordering {
    let fold = |byte: &u8| byte.to_ascii_uppercase() as c_char;
    let rank = |byte: Option<&u8>| byte.map(fold);
    let same = first.iter().zip(second).take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count();
    rank(first.get(same)).cmp(&rank(second.get(same)))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn unzStringFileNameCompare(
    first: *const c_char,
    second: *const c_char,
    sensitivity: c_int,
) -> c_int {
    // SAFETY: the caller passes C strings.
    let [first, second] = [first, second].map(|name| unsafe { text(name) }.unwrap_or_default());
    if is_case_sensitive(sensitivity) {
        first.cmp(second) as c_int
    } else {
        compare_folded(first, second) as c_int
    }
}
