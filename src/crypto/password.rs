//! A password and its spellings, wiped when the last copy is dropped.

use crate::Encoding;
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use zeroize::Zeroizing;

/// A password. Clones share one copy, which is wiped when the last is dropped.
#[derive(Clone)]
pub struct Password(Arc<Spellings>);

struct Spellings {
    /// Never empty. The first is the one to write with.
    all: Vec<Zeroizing<Vec<u8>>>,
    /// The index of the one that last proved right.
    confirmed: AtomicUsize,
}

impl Password {
    /// Exactly these bytes.
    pub fn bytes(bytes: impl AsRef<[u8]>) -> Self {
        Self::new(vec![Zeroizing::new(bytes.as_ref().to_vec())])
    }

    /// Text that a person typed. It is written as UTF-8.
    ///
    /// An archive does not say how its password was encoded, so reading tries UTF-8 and then
    /// each DOS and Windows code page that can spell the text.
    pub fn text(text: &str) -> Self {
        let mut all = vec![Zeroizing::new(text.as_bytes().to_vec())];
        if !text.is_ascii() {
            for encoding in Encoding::all().filter(|encoding| encoding.is_dos_or_windows()) {
                let mut bytes = Zeroizing::new(Vec::new());
                if encoding.spell(text, &mut bytes) && !all.contains(&bytes) {
                    all.push(bytes);
                }
            }
        }
        Self::new(all)
    }

    fn new(all: Vec<Zeroizing<Vec<u8>>>) -> Self {
        Self(Arc::new(Spellings { all, confirmed: AtomicUsize::new(0) }))
    }

    /// The bytes to encrypt with.
    pub(crate) fn as_bytes(&self) -> &[u8] {
        &self.0.all[0]
    }

    /// The bytes to try when decrypting: the confirmed spelling, and then the likeliest first.
    pub(crate) fn spellings(&self) -> impl ExactSizeIterator<Item = &[u8]> {
        let all = &self.0.all;
        let first = self.0.confirmed.load(Ordering::Relaxed);
        (0..all.len()).map(move |place| match place {
            0 => all[first].as_slice(),
            _ => all[place - usize::from(place <= first)].as_slice(),
        })
    }

    /// Notes, for every clone, that a CRC or an authentication code has proved `spelling` right.
    pub(crate) fn confirm(&self, spelling: &[u8]) {
        if let Some(index) = self.0.all.iter().position(|known| known.as_slice() == spelling) {
            self.0.confirmed.store(index, Ordering::Relaxed);
        }
    }
}

impl PartialEq for Password {
    fn eq(&self, other: &Self) -> bool {
        self.0.all == other.0.all
    }
}

impl Eq for Password {}

impl fmt::Debug for Password {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Password(..)")
    }
}

#[cfg(test)]
mod tests {
    use super::Password;

    #[test]
    fn ascii_and_exact_bytes_have_one_spelling() {
        assert!(Password::text("secret").spellings().eq([b"secret"]));
        assert!(Password::bytes("Bär").spellings().eq(["Bär".as_bytes()]));
    }

    #[test]
    #[cfg(feature = "code-pages")]
    fn the_confirmed_spelling_moves_to_the_front_but_is_not_written() {
        let password = Password::text("Bär");
        let [utf8, dos, windows]: [&[u8]; 3] = ["Bär".as_bytes(), b"B\x84r", b"B\xe4r"];
        assert_eq!(Vec::from_iter(password.spellings()), [utf8, dos, windows]);
        password.clone().confirm(windows);
        assert_eq!(Vec::from_iter(password.spellings()), [windows, utf8, dos]);
        assert_eq!(password.as_bytes(), utf8);
    }
}
