//! Small text files as editors save them, on any system.

use zeroize::Zeroizing;

/// The file's text without a byte-order mark, converted to UTF-8 if it was UTF-16.
///
/// Any other bytes are kept as they are. The result is wiped when dropped, as it may be a password.
pub fn decode(file: &[u8]) -> Zeroizing<Vec<u8>> {
    match file {
        [0xef, 0xbb, 0xbf, text @ ..] => Zeroizing::new(text.to_vec()),
        [0xff, 0xfe, text @ ..] => from_utf16(text, u16::from_le_bytes),
        [0xfe, 0xff, text @ ..] => from_utf16(text, u16::from_be_bytes),
        // No other encoding of text has zero bytes, and in UTF-16 most of them are high bytes.
        _ if file.contains(&0) => {
            let zeros = |first| file.iter().skip(first).step_by(2).filter(|&&b| b == 0).count();
            let little_endian = zeros(1) >= zeros(0);
            from_utf16(file, if little_endian { u16::from_le_bytes } else { u16::from_be_bytes })
        }
        _ => Zeroizing::new(file.to_vec()),
    }
}

/// The lines of decoded text. They end with LF, CRLF or CR, and DOS ends the file with Ctrl-Z.
pub fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let text = text.strip_suffix(b"\x1a").unwrap_or(text);
    text.split(|&b| b == b'\n' || b == b'\r').filter(|line| !line.is_empty())
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Zeroizing<Vec<u8>> {
    // With room for the longest result, growing leaves no copy behind.
    let mut text = String::with_capacity(bytes.len() / 2 * 3);
    let units = bytes.as_chunks().0.iter().copied().map(unit);
    text.extend(char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)));
    Zeroizing::new(text.into_bytes())
}
