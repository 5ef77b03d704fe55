//! Which entries the names and wildcards on a command line choose.

use std::collections::{HashMap, HashSet};

use glob::Pattern;
use zipwright::Archive;

use crate::failure::{Exit, Failure, Outcome};

/// The indices of the entries that any pattern matches, or of all entries if there is no pattern.
///
/// A pattern that is the name of an entry or a folder is not read as a wildcard, so that every
/// name can be chosen as `list` shows it. A pattern that matches nothing is a failure.
pub fn choose(archive: &Archive, patterns: &[String]) -> Outcome<Vec<usize>> {
    if patterns.is_empty() {
        return Ok((0..archive.len()).collect());
    }
    let names = Vec::from_iter(archive.entries().map(|entry| entry.name()));
    let mut chosen = vec![false; names.len()];
    let found = mark_by_name(&names, patterns, &mut chosen);
    let unmatched: Vec<_> = patterns
        .iter()
        .filter(|pattern| !found.contains(pattern.as_str()))
        .filter(|pattern| !mark_by_wildcard(&names, pattern, &mut chosen))
        .map(|pattern| format!("\"{pattern}\""))
        .collect();
    if !unmatched.is_empty() {
        return Err(Failure::new(
            Exit::NoMatch,
            format!("no entry matches {}", unmatched.join(", ")),
        ));
    }
    Ok((0..names.len()).filter(|&index| chosen[index]).collect())
}

/// Tells whether any pattern matches a name, for entries that come one at a time. With the other
/// names unknown, a pattern counts both as a name and as a wildcard.
pub fn filter(patterns: &[String]) -> impl Fn(&str) -> bool + Send + use<> {
    let names = HashSet::<String>::from_iter(patterns.iter().cloned());
    let longest = patterns.iter().map(String::len).max().unwrap_or(0);
    let wild = patterns.iter().filter(|pattern| pattern.contains(['*', '?', '[']));
    let wildcards = Vec::from_iter(wild.flat_map(|pattern| wildcards(pattern)));
    move |name| {
        let mut paths = folders_and_name(name).take_while(|path| path.len() <= longest);
        paths.any(|path| names.contains(path)) || wildcards.iter().any(|wild| wild.matches(name))
    }
}

/// Marks the entries that the patterns name exactly, and returns the patterns that named one.
fn mark_by_name<'a>(
    names: &[impl AsRef<str>],
    patterns: &'a [String],
    chosen: &mut [bool],
) -> HashSet<&'a str> {
    let mut used: HashMap<_, _> = patterns.iter().map(|text| (text.as_str(), false)).collect();
    // Without this bound, a name of many slashes would cost the square of its length.
    let longest = patterns.iter().map(String::len).max().unwrap_or(0);
    for (name, chosen) in names.iter().zip(chosen) {
        for path in folders_and_name(name.as_ref()).take_while(|path| path.len() <= longest) {
            if let Some(used) = used.get_mut(path) {
                (*used, *chosen) = (true, true);
            }
        }
    }
    used.into_iter().filter_map(|(text, used)| used.then_some(text)).collect()
}

/// For `a/b`: `a`, `a/` and `a/b`.
fn folders_and_name(name: &str) -> impl Iterator<Item = &str> {
    name.match_indices('/').flat_map(|(at, _)| [&name[..at], &name[..=at]]).chain([name])
}

/// Marks the entries that a wildcard matches, or that lie in a folder that it matches.
fn mark_by_wildcard(names: &[impl AsRef<str>], pattern: &str, chosen: &mut [bool]) -> bool {
    let wildcards = wildcards(pattern);
    let mut matched = false;
    for (name, chosen) in names.iter().zip(chosen) {
        if wildcards.iter().any(|wildcard| wildcard.matches(name.as_ref())) {
            (matched, *chosen) = (true, true);
        }
    }
    matched
}

fn wildcards(pattern: &str) -> Vec<Pattern> {
    let contents = format!("{}/*", pattern.trim_end_matches('/'));
    [pattern, &contents].into_iter().filter_map(compile).collect()
}

/// `*` already crosses folders, so a `**` that is not a whole folder's name just means `*`.
fn compile(pattern: &str) -> Option<Pattern> {
    Pattern::new(pattern).or_else(|_| Pattern::new(&pattern.replace("**", "*"))).ok()
}
