//! Which release of libzip to follow where two differ. Only Debian's builds up to 1.7 are named
//! `libzip.so.4`, so that library follows 1.7.3. `libzip.so.5` and the static library follow 1.11.

use std::ffi::{CStr, c_int};

unsafe extern "C" {
    /// From `release.c`.
    safe static zipwright_libzip_is_1_7: c_int;
}

pub fn is_1_7() -> bool {
    zipwright_libzip_is_1_7 != 0
}

pub fn version() -> &'static CStr {
    if is_1_7() { c"1.7.3" } else { c"1.11.0" }
}
