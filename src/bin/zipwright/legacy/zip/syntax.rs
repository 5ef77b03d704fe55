//! The grammar of Zip 3.0's command line: clusters, two-letter options, long names and lists.

use std::collections::VecDeque;
use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;

use super::code;
use crate::legacy::stop::{Ending, Stop};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Takes {
    Nothing,
    Value,
    /// Values up to the next option, or up to a lone `@`.
    List,
}

use Takes::{List, Nothing, Value};

const OPTIONS: &[(&str, &str, Takes)] = &[
    ("0", "store", Nothing),
    ("1", "compress-1", Nothing),
    ("2", "compress-2", Nothing),
    ("3", "compress-3", Nothing),
    ("4", "compress-4", Nothing),
    ("5", "compress-5", Nothing),
    ("6", "compress-6", Nothing),
    ("7", "compress-7", Nothing),
    ("8", "compress-8", Nothing),
    ("9", "compress-9", Nothing),
    ("@", "names-stdin", Nothing),
    ("b", "temp-path", Value),
    ("d", "delete", Nothing),
    ("D", "no-dir-entries", Nothing),
    ("e", "encrypt", Nothing),
    ("f", "freshen", Nothing),
    ("FF", "fixfix", Nothing),
    ("FS", "filesync", Nothing),
    ("g", "grow", Nothing),
    ("h", "help", Nothing),
    ("h", "version", Nothing),
    ("i", "include", List),
    ("j", "junk-paths", Nothing),
    ("k", "DOS-names", Nothing),
    ("l", "to-crlf", Nothing),
    ("ll", "from-crlf", Nothing),
    ("m", "move", Nothing),
    ("n", "suffixes", Value),
    ("nw", "no-wild", Nothing),
    ("O", "output-file", Value),
    ("P", "password", Value),
    ("q", "quiet", Nothing),
    ("r", "recurse-paths", Nothing),
    ("s", "split-size", Value),
    ("t", "from-date", Value),
    ("tt", "before-date", Value),
    ("T", "test", Nothing),
    ("u", "update", Nothing),
    ("v", "verbose", Nothing),
    ("x", "exclude", List),
    ("X", "strip-extra", Nothing),
    ("X", "no-extra", Nothing),
    ("y", "symlinks", Nothing),
    ("z", "archive-comment", Nothing),
    ("Z", "compression-method", Value),
];

/// Zip's other options of two letters. Read as two options, `-dg` would delete entries.
const UNSUPPORTED_PAIRS: &str = "AC AS db dc dd dg ds du dv DF FI fd fz h2 ic la lf li mm MM RE sb sc sd sf so sp su sU sv TT UN ws";

pub enum Token {
    /// An option by its short name, with its value if it takes one. A list gives one for each value.
    Option(&'static str, OsString),
    Operand(OsString),
}

pub fn tokens(arguments: Vec<OsString>) -> Ending<Vec<Token>> {
    let mut scanner = Scanner { words: arguments.into(), tokens: Vec::new() };
    while let Some(word) = scanner.words.pop_front() {
        match word.as_encoded_bytes() {
            b"--" => scanner.tokens.extend(scanner.words.drain(..).map(Token::Operand)),
            [b'-', b'-', long @ ..] => scanner.long(long)?,
            [b'-', cluster @ ..] if !cluster.is_empty() => scanner.cluster(cluster)?,
            _ => scanner.tokens.push(Token::Operand(word)),
        }
    }
    Ok(scanner.tokens)
}

struct Scanner {
    words: VecDeque<OsString>,
    tokens: Vec<Token>,
}

impl Scanner {
    /// A long name may be cut short while it stays unique.
    fn long(&mut self, word: &[u8]) -> Ending<()> {
        let mut halves = word.splitn(2, |&byte| byte == b'=');
        let (name, value) = (halves.next().unwrap_or_default(), halves.next());
        let fitting = Vec::from_iter(OPTIONS.iter().filter(|o| o.1.as_bytes().starts_with(name)));
        match fitting[..] {
            // Zip has an option of exactly that name, which is not this one.
            [&(short, _, takes)] if name != b"fix" && (takes != Nothing || value.is_none()) => {
                self.option(short, takes, value)
            }
            _ => Err(unsupported("--", name)),
        }
    }

    fn cluster(&mut self, mut rest: &[u8]) -> Ending<()> {
        while !rest.is_empty() {
            let starts = |name: &str| rest.starts_with(name.as_bytes());
            if UNSUPPORTED_PAIRS.split(' ').any(starts) {
                return Err(unsupported("-", &rest[..2]));
            }
            let known = OPTIONS.iter().filter(|o| starts(o.0)).max_by_key(|o| o.0.len());
            let &(short, _, takes) = known.ok_or_else(|| unsupported("-", &rest[..1]))?;
            if takes == Nothing && rest.get(short.len()) == Some(&b'-') {
                return Err(unsupported("-", &rest[..=short.len()]));
            }
            rest = &rest[short.len()..];
            if takes != Nothing {
                let attached = (!rest.is_empty()).then(|| rest.strip_prefix(b"=").unwrap_or(rest));
                return self.option(short, takes, attached);
            }
            self.option(short, takes, None)?;
        }
        Ok(())
    }

    fn option(&mut self, short: &'static str, takes: Takes, attached: Option<&[u8]>) -> Ending<()> {
        let values = match (takes, attached) {
            (_, Some(value)) => vec![OsString::from_vec(value.to_vec())],
            (Nothing, None) => vec![OsString::new()],
            (Value, None) => Vec::from_iter(self.words.pop_front()),
            (List, None) => {
                let is_value =
                    |word: &mut OsString| !matches!(word.as_encoded_bytes(), b"@" | [b'-', _, ..]);
                let values = std::iter::from_fn(|| self.words.pop_front_if(is_value)).collect();
                self.words.pop_front_if(|word| word == "@");
                values
            }
        };
        if values.is_empty() {
            return Err(Stop::new(code::USAGE, format_args!("-{short} needs a value")));
        }
        self.tokens.extend(values.into_iter().map(|value| Token::Option(short, value)));
        Ok(())
    }
}

fn unsupported(dashes: &str, name: &[u8]) -> Stop {
    Stop::unsupported(code::USAGE, format_args!("{dashes}{}", String::from_utf8_lossy(name)))
}
