//! The private key that opens what was encrypted to a certificate.

use crate::{Error, Password, Result};
use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};
use zeroize::Zeroizing;

/// A longer file was named by mistake.
const LONGEST_FILE: usize = 1 << 20;

/// How a key was padded before RSA encrypted it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum KeyPadding {
    /// PKCS #1 v1.5.
    Pkcs1,
    /// OAEP, with SHA-1 as its hash and in MGF1, and no label.
    OaepSha1,
}

/// An archive's key, encrypted for one recipient.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct WrappedKey<'a> {
    /// The SHA-1 of the recipient's DER SubjectPublicKeyInfo.
    pub key_hash: &'a [u8],
    /// The RSA cipher text, most significant byte first, as PKCS #11 and OpenSSL take it.
    pub ciphertext: &'a [u8],
    /// The padding to remove.
    pub padding: KeyPadding,
}

/// An RSA private key, or a callback that stands for one. Clones share it, and it is wiped when
/// the last is dropped.
#[derive(Clone)]
pub struct Identity(Arc<Holder<Unwrap>>);

type Unwrap = dyn Fn(&WrappedKey<'_>) -> Result<Option<Vec<u8>>> + Send + Sync;
type Key = Zeroizing<Vec<u8>>;

struct Holder<F: ?Sized> {
    /// The last key that worked. An archive's entries share theirs, and RSA is slow.
    known: Mutex<Option<Key>>,
    unwrap: F,
}

impl Identity {
    /// Reads the file at `path`, as [`from_bytes`](Self::from_bytes) does.
    pub fn open(path: impl AsRef<Path>, password: Option<&Password>) -> Result<Self> {
        let path = path.as_ref();
        // Room for it all, so that growing leaves no copy behind.
        let mut bytes = Zeroizing::new(Vec::with_capacity(LONGEST_FILE));
        File::open(path)
            .and_then(|file| file.take(LONGEST_FILE as u64).read_to_end(&mut bytes))
            .map_err(|error| Error::io(format_args!("cannot read {}", path.display()), error))?;
        Self::from_bytes(&bytes, password)
            .map_err(|error| Error::new(error.kind(), format!("{}: {error}", path.display())))
    }

    /// Takes every RSA private key from PKCS #12 (`.p12`, `.pfx`), PEM or DER. No certificate is
    /// needed. `password` opens these bytes, and is ignored if they are not encrypted.
    pub fn from_bytes(bytes: &[u8], password: Option<&Password>) -> Result<Self> {
        #[cfg(feature = "strong-encryption")]
        {
            let keys = super::key_file::parse(bytes, password)?;
            Ok(Self::from_callback(move |wrapped| {
                Ok(keys.iter().find_map(|key| key.unwrap(wrapped)))
            }))
        }
        #[cfg(not(feature = "strong-encryption"))]
        {
            let _ = (bytes, password);
            let cause = "certificates were left out of this build (feature \"strong-encryption\")";
            Err(Error::new(crate::ErrorKind::UnsupportedCipher, cause))
        }
    }

    /// An identity whose key is elsewhere, as on a smart card.
    ///
    /// `unwrap` is offered each recipient in turn. It gives the decrypted key with no padding, or
    /// `None` if that recipient is someone else; an error ends the attempt. It runs on the thread
    /// that opens the entry, one call at a time, and not again while its last key goes on working.
    pub fn from_callback(
        unwrap: impl Fn(&WrappedKey<'_>) -> Result<Option<Vec<u8>>> + Send + Sync + 'static,
    ) -> Self {
        Self(Arc::new(Holder { known: Mutex::default(), unwrap }))
    }

    /// Offers `open` the last key that worked, then the first that can be unwrapped.
    #[cfg_attr(not(feature = "strong-encryption"), allow(dead_code))]
    pub(super) fn try_keys<'a, T>(
        &self,
        mut recipients: impl Iterator<Item = WrappedKey<'a>>,
        open: impl Fn(&Key) -> Option<T>,
    ) -> Result<Option<T>> {
        let mut known = self.0.known.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(opened) = known.as_ref().and_then(&open) {
            return Ok(Some(opened));
        }
        let key = recipients.find_map(|wrapped| (self.0.unwrap)(&wrapped).transpose());
        let Some(key) = key.transpose()?.map(Key::new) else { return Ok(None) };
        Ok(open(&key).inspect(|_| *known = Some(key)))
    }
}

impl fmt::Debug for Identity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Identity(..)")
    }
}
