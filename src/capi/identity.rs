//! The identity handle, for what is encrypted to a certificate, and which ciphers a build has.

use super::archive::zw_archive;
use super::boundary::{self, Context, borrow, callback_count, create, destroy, guard};
use super::password::optional_password;
use super::status::zw_status;
use super::values::{cipher_from_c, zw_cipher};
use crate::{Cipher, Error, Identity, KeyPadding, WrappedKey};
use std::ffi::{c_char, c_void};
use zeroize::Zeroizing;

/// An RSA private key, or a callback that stands for one. Any number of threads and archives may
/// use it at once.
pub struct zw_identity(Identity);

/// Safety: `identity` is NULL or valid.
pub(super) unsafe fn optional_identity(identity: *const zw_identity) -> Option<Identity> {
    // SAFETY: by this function's contract.
    unsafe { identity.as_ref() }.map(|identity| identity.0.clone())
}

/// Takes every RSA private key from a PKCS #12, PEM or DER file. `password` opens that file, and
/// may be NULL. Returns ZW_ERR_PASSWORD_NEEDED or ZW_ERR_WRONG_PASSWORD if it does not, and
/// ZW_ERR_INVALID_ARGUMENT if the file holds no such key. On success, free `*identity` with
/// zw_identity_free(). On failure it is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_identity_open_path(
    path: *const c_char,
    password: *const c_char,
    identity: *mut *mut zw_identity,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    unsafe {
        create(identity, || {
            let path = boundary::path(path, "the path")?;
            Identity::open(path, optional_password(password).as_ref()).map(zw_identity)
        })
    }
}

/// As zw_identity_open_path(), for `size` bytes at `data`. They are not needed after the call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_identity_open_memory(
    data: *const c_void,
    size: usize,
    password: *const c_char,
    identity: *mut *mut zw_identity,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    unsafe {
        create(identity, || {
            let bytes = boundary::array(data.cast::<u8>(), size, "the data")?;
            Identity::from_bytes(bytes, optional_password(password).as_ref()).map(zw_identity)
        })
    }
}

/// How a key was padded before RSA encrypted it: a ZW_KEY_PADDING_ value.
pub type zw_key_padding = u32;

/// PKCS #1 v1.5.
pub const ZW_KEY_PADDING_PKCS1: zw_key_padding = 0;
/// OAEP, with SHA-1 as its hash and in MGF1, and no label.
pub const ZW_KEY_PADDING_OAEP_SHA1: zw_key_padding = 1;

/// An archive's key, encrypted for one recipient. It lasts for one call of a zw_unwrap_fn.
#[repr(C)]
pub struct zw_wrapped_key {
    pub struct_size: usize,
    pub padding: zw_key_padding,
    /// The SHA-1 of the recipient's DER SubjectPublicKeyInfo.
    pub key_hash: *const u8,
    pub key_hash_size: usize,
    /// The RSA cipher text, most significant byte first, as PKCS #11 and OpenSSL take it.
    pub ciphertext: *const u8,
    pub ciphertext_size: usize,
}

impl zw_wrapped_key {
    fn new(wrapped: &WrappedKey<'_>) -> Self {
        Self {
            struct_size: size_of::<Self>(),
            padding: match wrapped.padding {
                KeyPadding::Pkcs1 => ZW_KEY_PADDING_PKCS1,
                KeyPadding::OaepSha1 => ZW_KEY_PADDING_OAEP_SHA1,
            },
            key_hash: wrapped.key_hash.as_ptr(),
            key_hash_size: wrapped.key_hash.len(),
            ciphertext: wrapped.ciphertext.as_ptr(),
            ciphertext_size: wrapped.ciphertext.len(),
        }
    }
}

/// Decrypts `wrapped` into `key`, which has `capacity` bytes and is wiped afterwards.
///
/// Return the key's length with no padding, 0 if this recipient is someone else, or a negated
/// errno to fail with ZW_ERR_IO. It is offered each recipient in turn, on whichever thread opens
/// the entry, one call at a time, and not again while its last key goes on working.
pub type zw_unwrap_fn = Option<
    unsafe extern "C" fn(
        context: *mut c_void,
        wrapped: *const zw_wrapped_key,
        key: *mut u8,
        capacity: usize,
    ) -> i64,
>;

/// Makes an identity whose key is elsewhere, as on a smart card. `release` is NULL, or is called
/// exactly once: when the identity and all that use it are freed, or when this call fails.
/// `context` must last until then. On success, free `*identity` with zw_identity_free(). On failure
/// it is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_identity_open_callback(
    unwrap: zw_unwrap_fn,
    context: *mut c_void,
    release: Option<unsafe extern "C" fn(context: *mut c_void)>,
    identity: *mut *mut zw_identity,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid, its callbacks behave as the header says,
    // and `key` has room for the length that goes with it.
    unsafe {
        let context = Context::new(context, release);
        create(identity, || {
            let unwrap = unwrap.ok_or_else(|| Error::invalid("the callback is NULL"))?;
            Ok(zw_identity(Identity::from_callback(move |wrapped| {
                // Some tokens ask for as much room as the modulus takes.
                let mut key = Zeroizing::new(vec![0; wrapped.ciphertext.len().max(64)]);
                let wrapped = zw_wrapped_key::new(wrapped);
                let result = unwrap(context.pointer(), &wrapped, key.as_mut_ptr(), key.len());
                let len = callback_count(result, key.len())
                    .map_err(|error| Error::io("cannot unwrap the key", error))?;
                Ok((len > 0).then(|| key[..len].to_vec()))
            })))
        })
    }
}

/// Frees an identity. Archives that have it keep it, and its keys are wiped after the last.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_identity_free(identity: *mut zw_identity) {
    // SAFETY: the caller gives up a handle that is NULL or ours.
    unsafe { destroy(identity) }
}

/// Sets the identity for entries opened from now on. NULL clears it. The caller may free its
/// handle at once. An encrypted directory needs the identity in zw_open_options instead.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_archive_set_identity(
    archive: *mut zw_archive,
    identity: *const zw_identity,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        borrow(archive, "the archive")?.inner.set_identity(optional_identity(identity));
        Ok(())
    })
}

/// Whether this build of the library decrypts `cipher`.
#[unsafe(no_mangle)]
pub extern "C" fn zw_cipher_can_read(cipher: zw_cipher) -> bool {
    cipher_from_c(cipher).is_ok_and(Cipher::can_read)
}

/// Whether this build of the library encrypts with `cipher`. No build writes DES, RC2 or RC4.
#[unsafe(no_mangle)]
pub extern "C" fn zw_cipher_can_write(cipher: zw_cipher) -> bool {
    cipher_from_c(cipher).is_ok_and(Cipher::can_write)
}
