//! Names as DOS knows them: eight characters, a dot and three, in code page 437 and in any case.

use oem_cp::code_table::{DECODING_TABLE_CP437, ENCODING_TABLE_CP437};
use std::borrow::Cow;

/// The longest path of a folder, without its drive and first separator.
const FOLDER_MOST: usize = 63;
const FORBIDDEN: &[u8] = b" \"*+,:;<=>?[\\]|";
/// DOS opens these devices in every folder, whatever the extension.
const DEVICES: &[&str] =
    &["AUX", "CLOCK$", "COM1", "COM2", "COM3", "COM4", "CON", "LPT1", "LPT2", "LPT3", "NUL", "PRN"];

/// UTF-8 in code page 437, or the first character that it lacks. Other bytes are taken to be in
/// that code page already.
pub(crate) fn encode(text: &[u8]) -> Result<Cow<'_, [u8]>, char> {
    match str::from_utf8(text) {
        Ok(text) if !text.is_ascii() => text.chars().map(|c| byte_of(c).ok_or(c)).collect(),
        _ => Ok(text.into()),
    }
}

fn byte_of(c: char) -> Option<u8> {
    if c.is_ascii() { Some(c as u8) } else { ENCODING_TABLE_CP437.get(&c).copied() }
}

fn char_of(byte: u8) -> char {
    byte.checked_sub(128).map_or(byte.into(), |high| DECODING_TABLE_CP437[usize::from(high)])
}

/// The capital of a letter, where the code page has one.
pub(crate) fn upper(byte: u8) -> u8 {
    let mut capitals = char_of(byte).to_uppercase();
    capitals.next().filter(|_| capitals.len() == 0).and_then(byte_of).unwrap_or(byte)
}

/// What keeps DOS from creating `path` under that very name.
pub(crate) fn fault(path: &[u8]) -> Option<String> {
    let folder_len = path.iter().rposition(|&byte| byte == b'/').unwrap_or(0);
    if folder_len > FOLDER_MOST {
        return Some(format!("a folder's path of over {FOLDER_MOST} characters"));
    }
    path.split(|&byte| byte == b'/').find_map(part_fault)
}

fn part_fault(part: &[u8]) -> Option<String> {
    if let Some(&byte) = part.iter().find(|b| b.is_ascii_control() || FORBIDDEN.contains(b)) {
        return Some(format!("the character {:?} in a name", char::from(byte)));
    }
    let mut pieces = part.split(|&byte| byte == b'.');
    let (stem, extension) = (pieces.next().unwrap_or_default(), pieces.next());
    let fits = (1..=8).contains(&stem.len())
        && extension.is_none_or(|extension| (1..=3).contains(&extension.len()))
        && pieces.next().is_none();
    if !fits {
        return Some("a name that is not in the 8.3 form of DOS".into());
    }
    let device = DEVICES.iter().find(|device| device.as_bytes().eq_ignore_ascii_case(stem))?;
    Some(format!("the name of the DOS device {device}"))
}
