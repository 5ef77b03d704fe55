//! Numbers of bytes, as people type them.

/// Reads `1500`, `64k`, `1.5G` or `700 MiB`. Every unit is a power of 1024, as it is for `zip`.
pub fn parse(text: &str) -> Result<u64, String> {
    let lower = text.trim().to_ascii_lowercase();
    let (number, unit) = lower.split_at(lower.find(char::is_alphabetic).unwrap_or(lower.len()));
    let shift = match unit {
        "" | "b" => Some(0),
        "k" | "kb" | "kib" => Some(10),
        "m" | "mb" | "mib" => Some(20),
        "g" | "gb" | "gib" => Some(30),
        "t" | "tb" | "tib" => Some(40),
        _ => None,
    };
    let bytes = shift.and_then(|shift| scale(number.trim(), 1 << shift));
    bytes.ok_or_else(|| "expected a size such as 1500, 64K, 700M or 1.5G".to_owned())
}

fn scale(number: &str, unit: u64) -> Option<u64> {
    if let Ok(whole) = number.parse::<u64>() {
        return whole.checked_mul(unit);
    }
    let bytes = number.parse::<f64>().ok()? * unit as f64;
    (unit > 1 && (0.0..u64::MAX as f64).contains(&bytes)).then_some(bytes as u64)
}
