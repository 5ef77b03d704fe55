//! The wildcards of Info-ZIP.

use std::ffi::CString;

/// A pattern with `*`, `?`, `[a-z]`, `[!a-z]` and `\`, in which a slash is nothing special.
pub struct Wildcard {
    pattern: Vec<u8>,
    /// The same for the C library, unless it is a plain name.
    wild: Option<CString>,
    ignore_case: bool,
}

impl Wildcard {
    pub fn new(pattern: impl AsRef<[u8]>, ignore_case: bool) -> Self {
        let pattern = folded(pattern.as_ref(), ignore_case);
        let is_plain = !is_wild(&pattern) && !pattern.contains(&b'\\');
        let wild = if is_plain { None } else { CString::new(pattern.clone()).ok() };
        Self { pattern, wild, ignore_case }
    }

    /// A pattern that matches this name only.
    pub fn plain(name: Vec<u8>) -> Self {
        Self { pattern: name, wild: None, ignore_case: false }
    }

    pub fn matches(&self, name: impl AsRef<[u8]>) -> bool {
        let name = name.as_ref();
        let Some(wild) = &self.wild else {
            return name == self.pattern
                || (self.ignore_case && folded(name, true) == self.pattern);
        };
        CString::new(folded(name, self.ignore_case)).is_ok_and(|name| {
            // SAFETY: both strings end in a NUL, and outlive the call.
            unsafe { libc::fnmatch(wild.as_ptr(), name.as_ptr(), 0) == 0 }
        })
    }
}

/// Whether `pattern` can match more than one name.
pub fn is_wild(pattern: &[u8]) -> bool {
    pattern.iter().any(|byte| b"*?[".contains(byte))
}

/// `text` in lower case, if case is to be ignored.
pub fn folded(text: &[u8], ignore_case: bool) -> Vec<u8> {
    match str::from_utf8(text) {
        _ if !ignore_case => text.to_vec(),
        Ok(text) => text.to_lowercase().into_bytes(),
        Err(_) => text.to_ascii_lowercase(),
    }
}
