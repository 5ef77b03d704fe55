//! A character encoding: UTF-8, or a code page.

use super::pages::{self, Page, Table};
use crate::{Error, Result};
use oem_cp::code_table::{DECODING_TABLE_CP_MAP, ENCODING_TABLE_CP_MAP};
use std::borrow::Cow;
use std::ffi::CStr;
use std::fmt::{self, Write};
use std::hash::{Hash, Hasher};
use std::iter;
use std::str::FromStr;

/// An encoding of names, comments and passwords.
///
/// UTF-8 and the DOS code pages are always there. The Windows, East Asian, ISO and Macintosh
/// ones need the feature `code-pages`.
///
/// ```
/// let russian: zipwright::Encoding = "cp866".parse()?;
/// assert_eq!(russian.decode(b"\xe2\xa5\xe1\xe2"), "тест");
/// assert_eq!(russian.encode("é"), None);
/// # Ok::<(), zipwright::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Encoding(&'static Page);

impl Encoding {
    /// UTF-8, whose code page is 65001.
    pub const UTF_8: Self = Self(&pages::UTF_8);
    /// The first IBM PC's code page, and ZIP's default. Every byte is a character in it.
    pub const CP437: Self = Self(&pages::DOS[0]);

    /// Every encoding of this build.
    pub fn all() -> impl Iterator<Item = Self> {
        pages::all().map(Self)
    }

    /// The encoding with this Microsoft code page number, such as 866 or 932.
    pub fn from_code_page(number: u32) -> Option<Self> {
        Self::all().find(|encoding| encoding.code_page() == number)
    }

    /// The encoding with a name such as `cp866`, `Windows-1251`, `Shift_JIS` or `936`. Case and
    /// punctuation do not matter.
    pub fn from_name(name: &str) -> Option<Self> {
        let name = squeeze(name);
        let aliased = pages::ALIASES.iter().find(|alias| alias.0 == name);
        let numbered = || {
            let prefixes = ["", "cp", "ibm", "oem", "dos", "ms", "win", "windows"];
            prefixes.iter().find_map(|prefix| name.strip_prefix(prefix)?.parse().ok())
        };
        match aliased.map(|alias| alias.1.into()).or_else(numbered) {
            Some(number) => Self::from_code_page(number),
            None => Self::all().find(|encoding| squeeze(encoding.name()) == name),
        }
    }

    /// Its Microsoft code page number.
    pub fn code_page(self) -> u32 {
        self.0.number.into()
    }

    /// Its name in lower case, which [`from_name`](Self::from_name) takes.
    pub fn name(self) -> &'static str {
        self.0.name.to_str().expect("the names are ASCII")
    }

    pub(crate) fn c_name(self) -> &'static CStr {
        self.0.name
    }

    /// The text of `bytes`. A byte that is no character becomes an escape such as `%FF`, so that
    /// names which differ only in such bytes stay different.
    pub fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        self.decode_exact(bytes).unwrap_or_else(|| self.decode_escaping(bytes).into())
    }

    /// The text of `bytes`, if they are valid in this encoding.
    pub fn decode_exact(self, bytes: &[u8]) -> Option<Cow<'_, str>> {
        match self.0.table {
            Table::Dos if !bytes.is_ascii() => {
                DECODING_TABLE_CP_MAP[&self.0.number].decode_string_checked(bytes).map(Cow::from)
            }
            Table::Utf8 | Table::Dos => str::from_utf8(bytes).ok().map(Cow::from),
            #[cfg(feature = "code-pages")]
            Table::Web(web) => web.decode_without_bom_handling_and_without_replacement(bytes),
        }
    }

    fn decode_escaping(self, bytes: &[u8]) -> String {
        let mut text = String::new();
        for (bytes, character) in self.characters(bytes) {
            match character {
                Some(character) => text.push_str(&character),
                None => write!(text, "%{:02X}", bytes[0]).expect("a string takes any text"),
            }
        }
        text
    }

    /// The bytes of each character with its text, and each byte that is none with `None`.
    pub(super) fn characters(
        self,
        mut rest: &[u8],
    ) -> impl Iterator<Item = (&[u8], Option<Cow<'_, str>>)> {
        iter::from_fn(move || {
            // No encoding here has a state, or a character of more than four bytes.
            let starts = (1..=4).filter_map(|len| rest.get(..len));
            let mut found = starts.map(|bytes| (bytes, self.decode_exact(bytes)));
            let next = found.find(|pair| pair.1.is_some()).unwrap_or((rest.get(..1)?, None));
            rest = &rest[next.0.len()..];
            Some(next)
        })
    }

    /// The bytes that decode to exactly `text`, if this encoding has all of its characters.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        let mut bytes = Vec::new();
        // Shift-JIS would otherwise turn a yen sign into a backslash.
        (self.spell(text, &mut bytes) && self.decode(&bytes) == text).then_some(bytes)
    }

    /// Encodes into the empty `out`, and leaves no other copy in memory, as a password requires.
    pub(crate) fn spell(self, text: &str, out: &mut Vec<u8>) -> bool {
        // GB 18030 takes up to twice the bytes of UTF-8, and an encoder wants room to spare.
        out.reserve_exact(2 * text.len() + 4);
        match self.0.table {
            Table::Utf8 => {
                out.extend_from_slice(text.as_bytes());
                true
            }
            Table::Dos => {
                let table = ENCODING_TABLE_CP_MAP[&self.0.number];
                let mut bytes = text.chars().map(|c| oem_cp::encode_char_checked(c, table));
                bytes.all(|byte| byte.map(|byte| out.push(byte)).is_some())
            }
            #[cfg(feature = "code-pages")]
            Table::Web(web) => {
                let mut encoder = web.new_encoder();
                let (end, _) = encoder.encode_from_utf8_to_vec_without_replacement(text, out, true);
                end == encoding_rs::EncoderResult::InputEmpty
            }
        }
    }

    /// Whether DOS or Windows ever had it as the system's code page.
    pub(crate) fn is_dos_or_windows(self) -> bool {
        self.0.number < 10_000
    }
}

fn squeeze(name: &str) -> String {
    name.replace(['-', '_', ' ', '.'], "").to_ascii_lowercase()
}

impl FromStr for Encoding {
    type Err = Error;

    /// As [`from_name`](Self::from_name), with an error that lists the encodings.
    fn from_str(name: &str) -> Result<Self> {
        Self::from_name(name).ok_or_else(|| {
            let known = Self::all().map(Self::name).collect::<Vec<_>>().join(", ");
            Error::invalid(format!("the encoding {name:?} is not one of {known}"))
        })
    }
}

impl PartialEq for Encoding {
    fn eq(&self, other: &Self) -> bool {
        self.0.number == other.0.number
    }
}

impl Eq for Encoding {}

impl Hash for Encoding {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.number.hash(state);
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Encoding({self})")
    }
}
