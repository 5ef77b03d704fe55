//! The files that hold private keys: PKCS #12, and PKCS #8 or PKCS #1 as PEM or DER.

use super::rsa_key::RsaKey;
use crate::{Error, ErrorKind, Password, Result};
use memchr::memmem;
use p12_keystore::Pkcs12Archive;
use p12_keystore::error::Error as Pkcs12Error;
use pkcs5::EncryptionScheme;
use pkcs5::der::asn1::{AnyRef, OctetStringRef};
use pkcs5::der::{self, Decode, Reader, pem};
use rsa::PrivateKey;
use rsa::pkcs1::DecodeRsaPrivateKey;
use rsa::pkcs8::{DecodePrivateKey, PrivateKeyInfoRef};
use zeroize::Zeroizing;

const BEGIN: &[u8] = b"-----BEGIN ";
const KEY_LABEL_END: &[u8] = b"PRIVATE KEY-----";

/// The file's RSA keys, of which there is at least one.
pub(super) fn parse(bytes: &[u8], password: Option<&Password>) -> Result<Vec<RsaKey>> {
    let mut keys = Vec::new();
    let text = tidy(bytes);
    if memmem::find(&text, BEGIN).is_none() {
        keys = from_der(bytes, password)?;
    }
    for block in pem_keys(&text) {
        keys.extend(from_der(&decode_pem(block)?, password)?);
    }
    let keys = Vec::from_iter(keys.into_iter().filter_map(RsaKey::new));
    if keys.is_empty() {
        return Err(Error::invalid("the identity holds no RSA private key"));
    }
    Ok(keys)
}

/// PEM as its strict decoder wants it, after pasting has indented it or PowerShell has saved it as
/// UTF-16. PEM is ASCII, so leaving out the zeros undoes the latter.
fn tidy(bytes: &[u8]) -> Zeroizing<Vec<u8>> {
    let mut text = Zeroizing::new(Vec::with_capacity(bytes.len() + 1));
    for line in bytes.split(|byte| b"\r\n".contains(byte)) {
        let Some(start) = line.iter().position(u8::is_ascii_graphic) else { continue };
        let end = line.iter().rposition(u8::is_ascii_graphic).unwrap_or(start);
        text.extend(line[start..=end].iter().filter(|&&byte| byte != 0));
        text.push(b'\n');
    }
    text
}

/// The blocks that hold private keys, from among certificates and comments.
fn pem_keys(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut starts = memmem::find_iter(text, BEGIN).peekable();
    std::iter::from_fn(move || Some(&text[starts.next()?..*starts.peek().unwrap_or(&text.len())]))
        .filter_map(|block| {
            let end = memmem::rfind(block, KEY_LABEL_END)?;
            Some(&block[..end + KEY_LABEL_END.len()])
        })
}

fn decode_pem(block: &[u8]) -> Result<Zeroizing<Vec<u8>>> {
    if memmem::find(block, b"Proc-Type:").is_some() {
        return Err(old_encryption());
    }
    let mut der = Zeroizing::new(Vec::with_capacity(block.len()));
    pem::Decoder::new_detect_wrap(block)
        .and_then(|mut decoder| decoder.decode_to_end(&mut der).map(drop))
        .map_err(|error| Error::invalid(format!("the identity is damaged: {error}")))?;
    Ok(der)
}

fn from_der(der: &[u8], password: Option<&Password>) -> Result<Vec<PrivateKey>> {
    if let Ok(key) = PrivateKey::from_pkcs1_der(der) {
        Ok(vec![key])
    } else if let Some(keys) = from_pkcs8(der) {
        Ok(keys)
    } else if let Ok((scheme, sealed)) = split_encrypted(der) {
        let scheme = EncryptionScheme::try_from(scheme).ok().filter(|s| s.pbes2().is_some());
        let scheme = scheme.ok_or_else(old_encryption)?;
        let open = |spelling| from_pkcs8(&Zeroizing::new(scheme.decrypt(spelling, sealed).ok()?));
        let mut spellings = password.into_iter().flat_map(Password::spellings);
        spellings.find_map(open).ok_or_else(|| refusal(password))
    } else {
        from_pkcs12(der, password)
    }
}

/// Empty for a key of another kind than RSA.
fn from_pkcs8(der: &[u8]) -> Option<Vec<PrivateKey>> {
    PrivateKeyInfoRef::from_der(der).ok()?;
    Some(Vec::from_iter(PrivateKey::from_pkcs8_der(der)))
}

/// The two members of an EncryptedPrivateKeyInfo.
fn split_encrypted(der: &[u8]) -> der::Result<(pkcs5::AlgorithmIdentifierRef<'_>, &[u8])> {
    AnyRef::from_der(der)?.sequence(|members| {
        Ok((members.decode()?, members.decode::<&OctetStringRef>()?.as_bytes()))
    })
}

fn from_pkcs12(der: &[u8], password: Option<&Password>) -> Result<Vec<PrivateKey>> {
    let text = str::from_utf8(password.map_or(b"", Password::as_bytes))
        .map_err(|_| Error::invalid("the password of a PKCS #12 file must be UTF-8"))?;
    let store = Pkcs12Archive::from_pkcs12(der, text)
        .or_else(|error| Pkcs12Archive::from_pkcs12(der, "").map_err(|_| error))
        .map_err(|error| match error {
            Pkcs12Error::MacError(_) | Pkcs12Error::UnpadError => refusal(password),
            Pkcs12Error::UnsupportedEncryptionScheme | Pkcs12Error::UnsupportedMacAlgorithm => {
                old_encryption()
            }
            _ => Error::invalid("the identity is not a PKCS #12, PEM or DER private key"),
        })?;
    Ok(store.keys.iter().filter_map(|bag| from_pkcs8(bag.key.as_der())).flatten().collect())
}

fn refusal(password: Option<&Password>) -> Error {
    match password {
        Some(_) => Error::new(ErrorKind::WrongPassword, "the identity's password is wrong"),
        None => Error::new(ErrorKind::PasswordNeeded, "the identity needs a password"),
    }
}

fn old_encryption() -> Error {
    let cause = "the identity's own encryption is not supported: export it again with AES, \
                 as PKCS #12 or PKCS #8";
    Error::new(ErrorKind::UnsupportedCipher, cause)
}
