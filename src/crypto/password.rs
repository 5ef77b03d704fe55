//! A password, wiped when its last copy is dropped.

use std::fmt;
use std::sync::Arc;
use zeroize::Zeroizing;

/// A password. Clones share one copy, which is wiped when the last is dropped.
#[derive(Clone, PartialEq, Eq)]
pub struct Password {
    /// Never empty. The first is the one to write with.
    spellings: Arc<[Zeroizing<Vec<u8>>]>,
}

impl Password {
    /// Exactly these bytes.
    pub fn bytes(bytes: impl AsRef<[u8]>) -> Self {
        Self { spellings: Arc::new([Zeroizing::new(bytes.as_ref().to_vec())]) }
    }

    /// Text that a person typed. It is written as UTF-8.
    pub fn text(text: &str) -> Self {
        Self::bytes(text)
    }

    /// The bytes to encrypt with.
    pub(crate) fn as_bytes(&self) -> &[u8] {
        &self.spellings[0]
    }

    /// The bytes to try when decrypting, likeliest first.
    pub(crate) fn spellings(&self) -> impl ExactSizeIterator<Item = &[u8]> {
        self.spellings.iter().map(|bytes| bytes.as_slice())
    }
}

impl fmt::Debug for Password {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Password(..)")
    }
}
