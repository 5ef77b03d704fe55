//! Names and comments under libzip's rules, which know only UTF-8 and code page 437.

use crate::error::{Fault, Outcome};
use crate::flags::Flags;
use crate::release;
use std::borrow::Cow;
use std::cell::OnceCell;
use std::ffi::c_char;
use zipwright::Encoding;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Charset {
    Ascii,
    /// Declared to be UTF-8.
    Utf8,
    /// Valid as UTF-8, though nothing says that it is.
    Utf8Guessed,
    Cp437,
}

impl Charset {
    /// A control character other than white space counts as one of code page 437's symbols. In
    /// libzip 1.7, it does so even in declared UTF-8.
    pub fn of(bytes: &[u8], declared: bool) -> Self {
        let is_control = |&byte: &u8| byte < 32 && !matches!(byte, b'\t' | b'\n' | b'\r');
        if (!declared || release::is_1_7()) && bytes.iter().any(is_control) {
            Self::Cp437
        } else if bytes.is_ascii() {
            Self::Ascii
        } else if !has_utf8_shape(bytes) {
            Self::Cp437
        } else if declared {
            Self::Utf8
        } else {
            Self::Utf8Guessed
        }
    }

    fn is_converted(self, flags: Flags) -> bool {
        let is_strict = self == Self::Utf8Guessed && flags.has(Flags::ENC_STRICT);
        (self == Self::Cp437 || is_strict) && !flags.has(Flags::ENC_RAW)
    }
}

/// Looser than UTF-8: the surrogates that Java writes pass too.
fn has_utf8_shape(bytes: &[u8]) -> bool {
    let mut rest = bytes.iter();
    while let Some(first) = rest.next() {
        let following = match first.leading_ones() {
            0 => 0,
            len @ 2..=4 => len - 1,
            _ => return false,
        };
        if !(0..following).all(|_| rest.next().is_some_and(|byte| byte.leading_ones() == 1)) {
            return false;
        }
    }
    true
}

/// What the IBM PC shows for the bytes below 32.
const SYMBOLS: &str = "\0☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼";

fn from_cp437(bytes: &[u8]) -> Vec<u8> {
    let shown = |letter: char| match letter {
        '\x7f' => '⌂',
        ..' ' => SYMBOLS.chars().nth(letter as usize).unwrap_or(letter),
        _ => letter,
    };
    Encoding::CP437.decode(bytes).chars().map(shown).collect::<String>().into()
}

/// Text as an archive stores it.
pub struct Stored<'a> {
    pub bytes: Cow<'a, [u8]>,
    pub is_declared_utf8: bool,
}

impl<'a> Stored<'a> {
    /// What a caller with no flags gets.
    pub fn into_utf8(self) -> Cow<'a, [u8]> {
        match Charset::of(&self.bytes, self.is_declared_utf8) {
            Charset::Cp437 => from_cp437(&self.bytes).into(),
            _ => self.bytes,
        }
    }
}

/// Text that C can point at. Each form ends in a NUL, and stays in place until this is dropped.
pub struct Text {
    raw: Box<[u8]>,
    pub charset: Charset,
    converted: OnceCell<Box<[u8]>>,
}

fn terminated(bytes: &[u8]) -> Box<[u8]> {
    [bytes, b"\0"].concat().into()
}

impl Text {
    pub fn new(bytes: &[u8], is_declared_utf8: bool) -> Self {
        let charset = Charset::of(bytes, is_declared_utf8);
        Self { raw: terminated(bytes), charset, converted: OnceCell::new() }
    }

    /// The caller's text, which must be in the encoding that `flags` names.
    pub fn given(bytes: &[u8], flags: Flags) -> Outcome<Self> {
        Fault::INVAL.when(bytes.len() > u16::MAX.into())?;
        let mut text = Self::new(bytes, false);
        let declared = (flags.has(Flags::ENC_UTF_8), flags.has(Flags::ENC_CP437));
        // libzip 1.7 only checks a declaration against its guess. Later releases believe it.
        let believes = !release::is_1_7();
        text.charset = match (text.charset, declared) {
            _ if bytes.is_empty() => Charset::Ascii,
            (_, (true, true)) => return Err(Fault::INVAL),
            (_, (true, _)) if believes && has_utf8_shape(bytes) => Charset::Utf8,
            (_, (_, true)) if believes => Charset::Cp437,
            (Charset::Cp437, (true, _)) | (Charset::Utf8Guessed, (_, true)) => {
                return Err(Fault::INVAL);
            }
            (Charset::Utf8Guessed, _) => Charset::Utf8,
            (guess, _) => guess,
        };
        Ok(text)
    }

    pub fn raw(&self) -> &[u8] {
        self.get(Flags::ENC_RAW)
    }

    /// The form that `flags` asks for, without its NUL.
    pub fn get(&self, flags: Flags) -> &[u8] {
        let form = self.form(flags);
        &form[..form.len() - 1]
    }

    pub fn pointer(&self, flags: Flags) -> *const c_char {
        self.form(flags).as_ptr().cast()
    }

    fn form(&self, flags: Flags) -> &[u8] {
        match self.charset.is_converted(flags) {
            true => self.converted.get_or_init(|| terminated(&from_cp437(self.raw()))),
            false => &self.raw,
        }
    }
}

impl From<Stored<'_>> for Text {
    fn from(stored: Stored<'_>) -> Self {
        Self::new(&stored.bytes, stored.is_declared_utf8)
    }
}
