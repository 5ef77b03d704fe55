//! libzip's numbers for methods and ciphers.

use crate::release;
use zipwright::{Cipher, Entry, ExtraArea, Method};

/// `ZIP_CM_DEFAULT`.
pub const DEFAULT_METHOD: i32 = -1;
/// Stands for the method in the headers of a WinZip AES entry.
pub const AES_METHOD: Method = Method(99);
/// The ID of the extra field that has the true method.
pub const AES_BLOCK: u16 = 0x9901;
/// Below this size, WinZip leaves out the CRC, which would give the contents away. From here on,
/// libzip 1.7 cannot read an entry without it.
pub const LEAST_SIZE_WITH_AES_CRC: u64 = 20;
/// `ZIP_EM_UNKNOWN`, which is also what libzip calls PKWARE's strong encryption.
const UNKNOWN_CIPHER: u16 = 0xffff;

const CIPHERS: [(u16, Cipher); 5] = [
    (0, Cipher::None),
    (1, Cipher::ZipCrypto),
    (0x101, Cipher::Aes128),
    (0x102, Cipher::Aes192),
    (0x103, Cipher::Aes256),
];

pub fn method(number: i32) -> Option<Method> {
    match number {
        DEFAULT_METHOD => Some(Method::DEFLATE),
        _ => number.try_into().ok().map(Method),
    }
}

pub fn cipher(number: u16) -> Option<Cipher> {
    CIPHERS.iter().find(|pair| pair.0 == number).map(|pair| pair.1)
}

pub fn cipher_number(cipher: Cipher) -> u16 {
    CIPHERS.iter().find(|pair| pair.1 == cipher).map_or(UNKNOWN_CIPHER, |pair| pair.0)
}

pub fn can_encrypt(number: u16) -> bool {
    cipher(number).is_some_and(|cipher| cipher == Cipher::None || cipher.can_write())
}

/// The strength that a WinZip AES block states for the cipher with this number.
pub fn aes_strength(number: u16) -> Option<u8> {
    (0x101..=0x103).contains(&number).then_some(number as u8)
}

/// The data of an entry's WinZip AES block, if that is its cipher.
pub fn aes_block(entry: &Entry<'_>) -> Option<Vec<u8>> {
    aes_strength(cipher_number(entry.cipher()))?;
    ExtraArea::from(entry.central_extra()).get(AES_BLOCK).map(Vec::from)
}

/// Whether libzip decodes it.
pub fn is_libzip_method(method: Method) -> bool {
    use Method as M;
    matches!(method, M::STORE | M::DEFLATE | M::BZIP2)
        || (matches!(method, M::LZMA | M::XZ | M::ZSTD) && !release::is_1_7())
}
