//! From a path to the name of its entry.

/// What follows the root and the last `..`, with no `.` and no doubled slash.
pub fn relative(path: &[u8]) -> Vec<u8> {
    let parts = Vec::from_iter(path.split(|&byte| byte == b'/'));
    let start = parts.iter().rposition(|&part| part == b"..").map_or(0, |at| at + 1);
    let kept = Vec::from_iter(parts[start..].iter().copied().filter(|&p| !matches!(p, b"" | b".")));
    let mut name = kept.join(&b'/');
    if path.ends_with(b"/") && !name.is_empty() {
        name.push(b'/');
    }
    name
}

pub fn last_part(name: &[u8]) -> &[u8] {
    name.rsplit(|&byte| byte == b'/').next().unwrap_or_default()
}

/// Each part in capitals, as eight characters, a dot and three, without what DOS forbids.
pub fn for_dos(name: &[u8]) -> Vec<u8> {
    let name = String::from_utf8_lossy(name).replace(|c| " :\"*+,;<=>?[]|\\".contains(c), "");
    let shorten = |part: &str| {
        let mut pieces = part.trim_start_matches('.').split('.');
        let mut cut = |most| pieces.next().map(|piece| String::from_iter(piece.chars().take(most)));
        Vec::from_iter([cut(8), cut(3)].into_iter().flatten()).join(".").to_ascii_uppercase()
    };
    Vec::from_iter(name.split('/').map(shorten)).join("/").into_bytes()
}
