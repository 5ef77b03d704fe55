//! An entry's fields as the old listings count them.

use zipwright::{Cipher, Entry, ExtraArea};

/// The extended timestamp, and the Unix fields of Info-ZIP and PKWARE.
const UNIX_TIMES: [u16; 3] = [0x5455, 0x5855, 0x000d];
const WINZIP_AES: u16 = 0x9901;

pub fn has_extra(entry: &Entry<'_>, id: u16) -> bool {
    ExtraArea::from(entry.central_extra()).get(id).is_some()
}

pub fn is_text(entry: &Entry<'_>) -> bool {
    entry.internal_attributes() & 1 != 0
}

pub fn is_encrypted(entry: &Entry<'_>) -> bool {
    entry.cipher() != Cipher::None
}

/// The number in the header, which is 99 for WinZip AES.
pub fn method(entry: &Entry<'_>) -> u16 {
    if is_encrypted(entry) && has_extra(entry, WINZIP_AES) { 99 } else { entry.method().0 }
}

/// Normal, maximum, fast or super-fast Deflate.
pub fn effort(entry: &Entry<'_>) -> char {
    ['N', 'X', 'F', 'S'][usize::from(entry.flags() >> 1 & 3)]
}

/// The compressed size less ZipCrypto's header, which UnZip takes off for every cipher.
pub fn packed_size(entry: &Entry<'_>) -> u64 {
    entry.compressed_size().saturating_sub(if is_encrypted(entry) { 12 } else { 0 })
}

/// Whether it has a Unix time, which is exact to the second.
pub fn has_unix_time(entry: &Entry<'_>) -> bool {
    UNIX_TIMES.into_iter().any(|id| has_extra(entry, id))
}

/// Year, month, day, hour, minute and second on the local clock.
pub fn time(entry: &Entry<'_>) -> (i64, u8, u8, u8, u8, u8) {
    if let Some(instant) = entry.metadata().modified.filter(|_| has_unix_time(entry)) {
        return instant.to_local_parts();
    }
    let (year, month, day, hour, minute, second) = entry.dos_time().parts();
    (year.into(), month, day, hour, minute, second)
}

/// The sums of the sizes and of the packed sizes.
pub fn totals<'a>(entries: impl Iterator<Item = Entry<'a>>) -> (u64, u64) {
    entries.fold((0, 0), |(size, packed), entry| {
        (size.saturating_add(entry.size()), packed.saturating_add(packed_size(&entry)))
    })
}
