//! One RSA private key, and unwrapping an archive's key with it.

use super::{KeyPadding, WrappedKey};
use rsa::pkcs8::EncodePublicKey;
use rsa::traits::{PrivateKeyParts, PublicKeyParts};
use rsa::{BoxedUint, PrivateKey, PublicKey};
use sha1::{Digest, Sha1};
use zeroize::Zeroizing;

pub(super) struct RsaKey {
    key: PrivateKey,
    /// How an archive names this key among its recipients.
    hash: [u8; 20],
}

impl RsaKey {
    pub fn new(key: PrivateKey) -> Option<Self> {
        let public = PublicKey::from(&key).to_public_key_der().ok()?;
        Some(Self { key, hash: Sha1::digest(public.as_bytes()).into() })
    }

    /// `None` if the recipient is someone else.
    ///
    /// Bad padding gives a key that opens nothing, so that it fails as any wrong key does: whoever
    /// can tell the two apart can decrypt with our key. It also ends the search, so an entry costs
    /// one RSA operation however often it lists us.
    pub fn unwrap(&self, wrapped: &WrappedKey<'_>) -> Option<Vec<u8>> {
        (wrapped.key_hash == self.hash).then(|| {
            let key = match wrapped.padding {
                KeyPadding::OaepSha1 => self.key.oaep_decrypt::<Sha1>(wrapped.ciphertext).ok(),
                KeyPadding::Pkcs1 => self.decrypt_pkcs1(wrapped.ciphertext),
            };
            key.unwrap_or_default()
        })
    }

    /// The block is 0, 2, at least eight bytes that are not 0, a 0, and the key.
    fn decrypt_pkcs1(&self, ciphertext: &[u8]) -> Option<Vec<u8>> {
        let modulus = self.key.n_params().modulus();
        let number = BoxedUint::from_be_slice(ciphertext, modulus.bits_precision()).ok()?;
        let number = Some(number).filter(|number| *number < **modulus)?;
        // The exponentiation takes constant time.
        let block = Zeroizing::new(number.pow_mod(self.key.d(), modulus));
        let block = Zeroizing::new(block.to_be_bytes());
        let padded = block[block.len() - self.key.size()..].strip_prefix(&[0, 2])?;
        let end = padded.iter().position(|&byte| byte == 0).filter(|&end| end >= 8)?;
        Some(padded[end + 1..].to_vec())
    }
}
