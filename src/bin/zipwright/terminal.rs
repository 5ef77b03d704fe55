//! Messages for people. Text from an archive could otherwise command their terminal.

use std::fmt::{self, Display, Write as _};
use std::io::{self, Write as _};

/// Shows a value with its control characters spelled out, as in `\n` or `\u{1b}`.
pub struct Escaped<T>(pub T);

impl<T: Display> Display for Escaped<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(Escaper(f), "{}", self.0)
    }
}

struct Escaper<'a, 'b>(&'a mut fmt::Formatter<'b>);

impl fmt::Write for Escaper<'_, '_> {
    fn write_str(&mut self, mut text: &str) -> fmt::Result {
        while let Some((at, c)) = text.char_indices().find(|&(_, c)| is_unsafe_to_show(c)) {
            write!(self.0, "{}{}", &text[..at], c.escape_default())?;
            text = &text[at + c.len_utf8()..];
        }
        self.0.write_str(text)
    }
}

/// Control characters, line separators, and the marks that reverse text to disguise a name.
fn is_unsafe_to_show(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Tells of something odd that did not stop the work.
pub fn warning(message: impl Display) {
    tell("warning", message);
}

/// Tells of something that was asked for and not done.
pub fn error(message: impl Display) {
    tell("error", message);
}

fn tell(label: &str, message: impl Display) {
    let line = format!("zipwright: {label}: {}\n", Escaped(message));
    // With standard error gone there is nobody left to tell.
    let _ = io::stderr().write_all(line.as_bytes());
}

/// A count with its noun, as in `1 entry` or `2 entries`.
pub fn entries(count: usize) -> String {
    format!("{count} {}", if count == 1 { "entry" } else { "entries" })
}

/// Writes a value as JSON. That escapes only the first 32 control characters, so the other unsafe
/// ones get `\u` escapes here.
pub fn write_json(out: &mut impl io::Write, value: &serde_json::Value) -> io::Result<()> {
    let json = value.to_string();
    let mut done = 0;
    for (at, c) in json.char_indices().filter(|&(_, c)| is_unsafe_to_show(c)) {
        write!(out, "{}\\u{:04x}", &json[done..at], u32::from(c))?;
        done = at + c.len_utf8();
    }
    out.write_all(&json.as_bytes()[done..])
}
