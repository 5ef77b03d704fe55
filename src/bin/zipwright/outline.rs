//! A JSON object as an indented outline, for people.

use std::io::{self, Write};

use serde_json::Value;

use crate::terminal::Escaped;

/// Where the values start.
const COLUMN: usize = 28;

/// Writes a line for each member that has something to say.
pub fn write(out: &mut impl Write, object: &Value, indent: usize) -> io::Result<()> {
    for (key, value) in object.as_object().into_iter().flatten() {
        write_member(out, key, value, indent)?;
    }
    Ok(())
}

fn write_member(out: &mut impl Write, key: &str, value: &Value, indent: usize) -> io::Result<()> {
    let shown = match value {
        Value::Null => return Ok(()),
        Value::String(text) if text.is_empty() => return Ok(()),
        Value::Array(items) => {
            return items.iter().try_for_each(|item| write_member(out, key, item, indent));
        }
        Value::Object(_) => {
            writeln!(out, "{:indent$}{key}", "")?;
            return write(out, value, indent + 2);
        }
        Value::String(text) => text.clone(),
        _ => value.as_u64().map_or_else(|| value.to_string(), |number| in_usual_base(key, number)),
    };
    let width = COLUMN.saturating_sub(indent + 1);
    writeln!(out, "{:indent$}{key:<width$} {}", "", Escaped(shown))
}

fn in_usual_base(key: &str, number: u64) -> String {
    match key.rsplit(['_', '.']).next() {
        Some("mode") => format!("0{number:o}"),
        Some("crc32" | "address") => format!("{number:#010x}"),
        Some("id" | "flags" | "attributes" | "algorithm" | "tag" | "access") => {
            format!("{number:#06x}")
        }
        _ => number.to_string(),
    }
}

/// Bytes as two hexadecimal digits each.
pub fn hex(bytes: &[u8]) -> String {
    let digits = bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]);
    digits.filter_map(|digit| char::from_digit(digit.into(), 16)).collect()
}
