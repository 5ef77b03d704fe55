//! Text from an archive as the legacy commands show it.

use std::io::{self, Write};

use crate::terminal::Escaped;

/// A name with its control characters as `^A` to `^_`, and nothing else that commands a terminal.
pub fn name(name: &str) -> String {
    with_carets(name, |_| false)
}

/// As [`name`], and filled to the 22 bytes of a progress line's column.
pub fn column(text: &str) -> String {
    let text = name(text);
    let filling = " ".repeat(22usize.saturating_sub(text.len()));
    text + &filling
}

/// Writes a comment as whole lines. Like a C string, it ends at a NUL.
pub fn comment(out: &mut impl Write, comment: &str) -> io::Result<()> {
    let text = comment.split('\0').next().unwrap_or_default().replace('\r', "");
    text.lines().try_for_each(|line| writeln!(out, "{}", with_carets(line, |c| c == '\t')))
}

/// A count with its noun, as in `1 file` or `2 files`.
pub fn files(count: usize) -> String {
    format!("{count} file{}", if count == 1 { "" } else { "s" })
}

/// What compression saved, in tenths of a percent, rounded as UnZip rounds it.
pub fn saving(size: u64, compressed: u64) -> i64 {
    let difference = u128::from(size.abs_diff(compressed));
    let (difference, whole) = match u128::from(size) {
        0 => return 0,
        size @ ..=2_000_000 => (difference * 1000, size),
        size => (difference, size / 1000),
    };
    let tenths = ((difference + whole / 2) / whole).min(i32::MAX as u128) as i64;
    if compressed > size { -tenths } else { tenths }
}

fn with_carets(text: &str, keep: impl Fn(char) -> bool) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            ' '..='~' => shown.push(c),
            _ if keep(c) => shown.push(c),
            ..' ' => shown.extend(['^', char::from(c as u8 + b'@')]),
            _ => shown += &Escaped(c).to_string(),
        }
    }
    shown
}
