//! Text in a code page that is valid UTF-8 by chance, as `目录` is in GBK and `список` in 866.

use super::Encoding;

/// Whether `text` has something that a code page would hardly give by chance.
pub(super) fn is_surely_utf8(text: &str) -> bool {
    let is_accented = |c| matches!(c, 'À'..='ž' | '\u{300}'..='\u{36f}' | '\u{1ea0}'..='\u{1ef9}');
    let is_asian = |c| matches!(c, '\u{900}'..='\u{eff}' | '\u{3040}'..='\u{d7a3}');
    // Greek, Cyrillic, Hebrew and Arabic each keep within one block of 256.
    let alphabet = |c: char| matches!(c, '\u{370}'..='\u{6ff}').then_some(u32::from(c) >> 8);
    let mut before = [' '; 2];
    text.chars().any(|c| {
        let [first, last] = before;
        before = [last, c];
        matches!(c, '‐'..='…' | '€' | '№' | '™' | '\u{1f300}'..='\u{1faff}')
            || (is_accented(c) && last.is_ascii_alphabetic())
            || (is_accented(last) && c.is_ascii_alphabetic())
            || (is_asian(last) && is_asian(c))
            || (alphabet(c).is_some() && [alphabet(first), alphabet(last)] == [alphabet(c); 2])
    })
}

/// Whether all of `raw` that is beyond ASCII spells letters of a script other than Latin in `page`.
/// Latin text is never UTF-8 by chance, since its accented letters stand apart.
pub(super) fn is_word_in(page: Encoding, raw: &[u8]) -> bool {
    let is_letter = |c: char| c.is_ascii() || (c.is_alphabetic() && c >= '\u{370}');
    page != Encoding::UTF_8
        && page.decode_exact(raw).is_some_and(|text| text.chars().all(is_letter))
}
