//! The UTF-8 of old Java and Android, which spells each half of a UTF-16 pair on its own.

/// The text, if it holds such pairs and is otherwise UTF-8.
pub(super) fn decode(mut raw: &[u8]) -> Option<String> {
    let mut text = String::new();
    while let Err(error) = str::from_utf8(raw) {
        let (valid, rest) = raw.split_at(error.valid_up_to());
        let (
            &[0xed, a @ 0xa0..=0xaf, b @ 0x80..=0xbf, 0xed, c @ 0xb0..=0xbf, d @ 0x80..=0xbf],
            rest,
        ) = rest.split_first_chunk()?
        else {
            return None;
        };
        let half = |high: u8, low: u8| u32::from(high & 0xf) << 6 | u32::from(low & 0x3f);
        text.push_str(str::from_utf8(valid).ok()?);
        text.push(char::from_u32(0x10000 + (half(a, b) << 10 | half(c, d)))?);
        raw = rest;
    }
    if text.is_empty() { None } else { Some(text + str::from_utf8(raw).ok()?) }
}
