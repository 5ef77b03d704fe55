//! Guessing a code page: each candidate decodes a sample, and the least surprising text wins.
//!
//! The detectors made for web pages know no Western DOS code page, and want more text than a few
//! names have.

use super::Encoding;
use super::language::{Bits, Language};

/// Sampling stops at this many bytes, so that the time does not grow with the archive.
const MOST_SAMPLED: usize = 4096;
/// What a byte that is no character costs.
const INVALID: Bits = 40;

/// Each code page, its language, and how far it must be ahead of code page 437 to win.
const CANDIDATES: &[(u32, Language, Bits)] = &[
    (437, Language::Western, 0),
    (850, Language::Western, 4),
    (1252, Language::Western, 7),
    (866, Language::Cyrillic, 6),
    (1251, Language::Cyrillic, 7),
    (932, Language::Japanese, 6),
    (936, Language::Simplified, 6),
    (950, Language::Traditional, 7),
    (949, Language::Korean, 7),
];

impl Encoding {
    /// The likeliest encoding of some names, or of some comments, that all have the same one.
    ///
    /// It is UTF-8 if they are all valid in that. Otherwise it is code page 437, unless they read
    /// clearly better in 850, 866, Windows-1251 or 1252, Shift-JIS, GBK, Big5 or EUC-KR.
    ///
    /// ```
    /// use zipwright::Encoding;
    /// assert_eq!(Encoding::guess([b"CAF\x90.TXT"]), Encoding::CP437);
    /// assert_eq!(Encoding::guess([b"\x8e\xe2\xe7\xf1\xe2.txt"]).name(), "cp866");
    /// ```
    pub fn guess<'a, T>(texts: impl IntoIterator<Item = &'a T>) -> Self
    where
        T: AsRef<[u8]> + ?Sized + 'a,
    {
        let sample = sample(texts.into_iter().map(AsRef::as_ref));
        if sample.is_empty() {
            return Self::UTF_8;
        }
        let is_drawing = sample.iter().any(|part| has_drawn_line(part));
        let costs = CANDIDATES.iter().filter_map(|&(number, language, handicap)| {
            let page = Self::from_code_page(number)?;
            let cost = || sample.iter().map(|part| cost(page, language, part)).sum::<Bits>();
            (!is_drawing || matches!(number, 437 | 866)).then(|| (handicap + cost(), page))
        });
        costs.min_by_key(|&(cost, _)| cost).map_or(Self::CP437, |(_, page)| page)
    }
}

/// The different parts of paths, or lines, that are not UTF-8. A folder counts once, however many
/// names it is in. No candidate has `/` or a line feed as the second byte of a character.
fn sample<'a>(texts: impl Iterator<Item = &'a [u8]>) -> Vec<&'a [u8]> {
    let is_legacy = |bytes: &&[u8]| str::from_utf8(bytes).is_err();
    let parts = texts.filter(is_legacy).flat_map(|text| text.split(|byte| b"/\n".contains(byte)));
    let (mut sample, mut room) = (Vec::new(), MOST_SAMPLED);
    for part in parts.filter(|part| !part.is_ascii()) {
        let part = &part[..part.len().min(MOST_SAMPLED)];
        if let Err(place) = sample.binary_search(&part) {
            sample.insert(place, part);
            room = room.saturating_sub(part.len());
            if room == 0 {
                break;
            }
        }
    }
    sample
}

/// Whether it has a stretch of the lines and blocks that bulletin boards drew their banners with.
fn has_drawn_line(part: &[u8]) -> bool {
    let is_stroke = |byte| matches!(byte, 0xb0..=0xb2 | 0xc4 | 0xcd | 0xdb | 0xdc | 0xdf);
    part.windows(6).any(|run| is_stroke(run[0]) && run.iter().all(|&byte| byte == run[0]))
}

fn cost(page: Encoding, language: Language, part: &[u8]) -> Bits {
    let mut total = 0;
    let mut characters = Vec::with_capacity(part.len());
    for (bytes, character) in page.characters(part) {
        match character.and_then(|text| text.chars().next()) {
            Some(character) => characters.push((character, bytes)),
            None => total += INVALID,
        }
    }
    let at = |index: usize| characters.get(index).map_or(' ', |pair| pair.0);
    for (index, &(character, bytes)) in characters.iter().enumerate() {
        total += language.cost([at(index.wrapping_sub(1)), character, at(index + 1)], bytes);
    }
    total
}
