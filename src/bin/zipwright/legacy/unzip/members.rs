//! Which entries the patterns choose, and what they are called.

use std::borrow::Cow;
use std::ffi::OsString;

use zipwright::{Archive, Encoding, Entry};

use super::fields;
use crate::legacy::wildcard::Wildcard;
use crate::terminal;

const UTF8_FLAG: u16 = 1 << 11;
const UNICODE_PATH: u16 = 0x7075;
/// DOS, VMS, VM/CMS, CP/M, TOPS-20, MVS and Tandem, which have upper case only.
const UPPER_CASE_HOSTS: [u8; 7] = [0, 2, 4, 9, 10, 15, 17];
/// DOS, OS/2 and Windows.
const DOS_HOSTS: [u8; 4] = [0, 6, 11, 14];

#[derive(Default)]
pub struct Choice {
    include: Vec<String>,
    exclude: Vec<String>,
    pub ignore_case: bool,
    /// 1 lowers the names from systems that have upper case only, and 2 all.
    pub lower_case: u8,
    pub dos_names: Option<Encoding>,
    pub other_names: Option<Encoding>,
}

pub struct Member<'a> {
    pub entry: Entry<'a>,
    pub name: Cow<'a, str>,
    pub is_lowered: bool,
}

pub struct Chosen<'a> {
    pub members: Vec<Member<'a>>,
    /// The patterns that chose nothing.
    unmatched: Vec<&'a str>,
    /// The patterns after `-x` that left nothing out.
    unused: Vec<&'a str>,
}

impl Choice {
    /// Takes a word that follows the archive's name.
    pub fn add(&mut self, word: OsString, excluding: &mut bool) {
        match word.to_string_lossy() {
            word if word == "-x" => *excluding = true,
            word if *excluding => self.exclude.push(word.into()),
            word => self.include.push(word.into()),
        }
    }

    pub fn has_patterns(&self) -> bool {
        !(self.include.is_empty() && self.exclude.is_empty())
    }

    pub fn apply<'a>(&'a self, archive: &'a Archive) -> Chosen<'a> {
        let [mut include, mut exclude] =
            [&self.include, &self.exclude].map(|texts| Patterns::new(texts, self.ignore_case));
        let members = archive.entries().map(|entry| self.member(entry)).filter(|member| {
            (self.include.is_empty() || include.take(&member.name)) && !exclude.take(&member.name)
        });
        Chosen { members: members.collect(), unmatched: include.idle(), unused: exclude.idle() }
    }

    fn member<'a>(&self, entry: Entry<'a>) -> Member<'a> {
        let (host, raw) = (entry.host(), entry.raw_name());
        let given = if DOS_HOSTS.contains(&host) { self.dos_names } else { self.other_names };
        let is_marked =
            || entry.flags() & UTF8_FLAG != 0 || fields::has_extra(&entry, UNICODE_PATH);
        let name = match (given.filter(|_| !is_marked()), str::from_utf8(raw)) {
            (Some(encoding), _) => encoding.decode(raw),
            // The library would show backslashes as slashes.
            (None, Ok(name)) if name.contains('\\') => name.into(),
            (None, _) => entry.name(),
        };
        let is_lowered =
            self.lower_case > 1 || (self.lower_case == 1 && UPPER_CASE_HOSTS.contains(&host));
        let name = if is_lowered { name.to_lowercase().into() } else { name };
        Member { entry, name, is_lowered }
    }
}

impl Chosen<'_> {
    /// Tells of the patterns that did nothing. True if one of them was to choose entries.
    pub fn report_idle_patterns(&self) -> bool {
        for pattern in &self.unmatched {
            terminal::warning(format_args!("no entry matches \"{pattern}\""));
        }
        for pattern in &self.unused {
            terminal::warning(format_args!("-x \"{pattern}\" leaves nothing out"));
        }
        !self.unmatched.is_empty()
    }
}

/// Patterns, each with whether it has matched.
struct Patterns<'a>(Vec<(&'a str, Wildcard, bool)>);

impl<'a> Patterns<'a> {
    fn new(texts: &'a [String], ignore_case: bool) -> Self {
        Self(texts.iter().map(|text| (&**text, Wildcard::new(text, ignore_case), false)).collect())
    }

    /// Whether a pattern matches. As in UnZip, only the first that does gets the credit.
    fn take(&mut self, name: &str) -> bool {
        let first = self.0.iter_mut().find(|(_, wildcard, _)| wildcard.matches(name));
        first.map(|(.., used)| *used = true).is_some()
    }

    fn idle(self) -> Vec<&'a str> {
        self.0.into_iter().filter(|(.., used)| !used).map(|(text, ..)| text).collect()
    }
}
