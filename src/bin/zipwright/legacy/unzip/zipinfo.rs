//! `zipinfo`, which is also `unzip -Z`.

use std::ffi::OsString;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use zipwright::{Archive, Entry};

use super::arguments::{Letter, Words};
use super::batch::Batch;
use super::members::{Choice, Member};
use super::{code, fields};
use crate::legacy::stop::{Ending, Stop};
use crate::legacy::{self, shown};

const HELP: &str = "\
Usage: zipinfo [OPTIONS] ARCHIVE[.zip] [PATTERN...] [-x PATTERN...]

Lists the entries that match a pattern, or all. ARCHIVE may be a wildcard.

  -s  a line like that of ls -l (default)    -1  names and nothing else
  -m  the same, with the saving              -2  names, with -h, -t and -z allowed
  -l  the same, with the compressed size     -T  times as yyyymmdd.hhmmss
  -h  the header                             -t  the totals
  -z  the archive's comment                  -C  ignore case in patterns
  -O NAME, -I NAME   the encoding of names from DOS and Windows, and from elsewhere

The variable ZIPINFO holds options that come first. A further minus undoes one, as in --h.
For every field of every record, use `zipwright info`.
";

const HOSTS: [&str; 20] = [
    "fat", "ami", "vms", "unx", "cms", "atr", "hpf", "mac", "zzz", "cpm", "t20", "ntf", "qds",
    "aco", "vft", "mvs", "be ", "nsk", "ths", "osx",
];
const MONTHS: [&str; 12] =
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

#[derive(Default)]
struct Layout {
    /// The option that chose the form of an entry's line, or `None` for no such lines.
    form: Option<char>,
    header: bool,
    totals: bool,
    comment: bool,
    sortable_time: bool,
}

pub fn run(arguments: Vec<OsString>) -> Ending {
    let mut words = Words::new(legacy::with_environment(["ZIPINFO", "ZIPINFOOPT"], arguments));
    let (mut layout, mut choice) = (Layout::default(), Choice::default());
    let (mut header, mut totals) = (None, None);
    while let Some(Letter { letter, negated }) = words.next_letter()? {
        match letter {
            'h' if words.wants_help() => return legacy::help(HELP),
            '1' | '2' | 's' | 'm' | 'l' => layout.form = (!negated).then_some(letter),
            'h' => header = Some(!negated),
            't' => totals = Some(!negated),
            'T' => layout.sortable_time = !negated,
            'z' => layout.comment = !negated,
            'C' => choice.ignore_case = !negated,
            'O' | 'I' => words.encoding(letter, &mut choice)?,
            _ => return Err(Stop::unsupported(code::USAGE, format_args!("-{letter}"))),
        }
    }
    let Some(name) = words.archive(header == Some(true))? else { return legacy::help(HELP) };
    let mut excluding = false;
    words.rest.for_each(|word| choice.add(word, &mut excluding));
    layout.settle(header, totals, choice.has_patterns());
    let batch = Batch {
        password: None,
        names_archives: layout.header,
        separates: true,
        tallies: true,
        tallies_on_output: true,
    };
    batch.run(&name, |path, archive| layout.print(path, archive, &choice))
}

impl Layout {
    /// `-h` or `-t` alone shows only that part, and patterns turn off what was not asked for.
    fn settle(&mut self, header: Option<bool>, totals: Option<bool>, has_patterns: bool) {
        if has_patterns || ![header, totals].contains(&Some(true)) {
            self.form.get_or_insert('s');
        }
        let by_default = !has_patterns && matches!(self.form, Some('s' | 'm' | 'l'));
        let allowed = self.form != Some('1');
        self.header = allowed && header.unwrap_or(by_default);
        self.totals = allowed && totals.unwrap_or(by_default);
        self.comment &= allowed;
    }

    fn print(&self, path: &Path, archive: &Archive, choice: &Choice) -> Ending {
        let mut out = BufWriter::new(io::stdout().lock());
        if self.comment {
            shown::comment(&mut out, &archive.comment())?;
        }
        if self.header {
            let size = path.metadata().map_or(0, |file| file.len());
            writeln!(out, "Zip file size: {size} bytes, number of entries: {}", archive.len())?;
        }
        if archive.is_empty() {
            writeln!(out, "Empty zipfile.")?;
            out.flush()?;
            return Ok(code::WARNING);
        }
        let chosen = choice.apply(archive);
        if let Some(form) = self.form {
            chosen.members.iter().try_for_each(|member| self.row(&mut out, form, member))?;
        }
        if self.totals {
            totals(&mut out, &chosen.members)?;
        }
        out.flush()?;
        chosen.report_idle_patterns();
        Ok(if chosen.members.is_empty() { code::NO_MATCH } else { 0 })
    }

    fn row(&self, out: &mut impl Write, form: char, member: &Member<'_>) -> io::Result<()> {
        let entry = &member.entry;
        if !form.is_ascii_digit() {
            let (version, size) = (entry.version_made_by() & 0xff, entry.size());
            write!(out, "{:10} {:2}.{}", attributes(member), version / 10, version % 10)?;
            write!(out, " {} {size:8} {}", host(entry), marks(entry))?;
            match form {
                'm' => write!(
                    out,
                    "{:3}%",
                    (shown::saving(size, fields::packed_size(entry)) + 5) / 10
                )?,
                'l' => write!(out, " {:8}", entry.compressed_size())?,
                _ => {}
            }
            write!(out, " {} {} ", method(entry), self.time(entry))?;
        }
        writeln!(out, "{}", shown::name(&member.name))
    }

    fn time(&self, entry: &Entry<'_>) -> String {
        let (year, month, day, hour, minute, second) = fields::time(entry);
        if self.sortable_time {
            return format!("{year:04}{month:02}{day:02}.{hour:02}{minute:02}{second:02}");
        }
        let name = MONTHS.get(usize::from(month).wrapping_sub(1));
        let month = name.map_or_else(|| format!("{month:03}"), |&name| name.into());
        format!("{:02}-{month}-{day:02} {hour:02}:{minute:02}", year % 100)
    }
}

fn totals(out: &mut impl Write, members: &[Member<'_>]) -> io::Result<()> {
    let (size, packed) = fields::totals(members.iter().map(|member| member.entry));
    let (files, saved) = (shown::files(members.len()), shown::saving(size, packed) as f64 / 10.0);
    writeln!(out, "{files}, {size} bytes uncompressed, {packed} bytes compressed:  {saved:.1}%")
}

fn host(entry: &Entry<'_>) -> &'static str {
    match entry.host() {
        30 => "ath",
        number => HOSTS.get(usize::from(number)).unwrap_or(&"???"),
    }
}

/// Text or binary, in capitals if encrypted; then whether it has extra fields or a descriptor.
fn marks(entry: &Entry<'_>) -> String {
    let kind = if fields::is_text(entry) { 't' } else { 'b' };
    let kind = if fields::is_encrypted(entry) { kind.to_ascii_uppercase() } else { kind };
    // Zip marks in this bit the entries whose extra fields are in the local header only.
    let is_marked = entry.external_attributes() & 0x8000 != 0 && matches!(entry.host(), 3 | 6 | 11);
    let parts = match (is_marked || !entry.central_extra().is_empty(), entry.flags() & 8 != 0) {
        (true, true) => 'X',
        (true, false) => 'x',
        (false, true) => 'l',
        (false, false) => '-',
    };
    String::from_iter([kind, parts])
}

fn method(entry: &Entry<'_>) -> String {
    let flag = |bit: u16| entry.flags() & bit != 0;
    match fields::method(entry) {
        0 => "stor".into(),
        1 => "shrk".into(),
        number @ 2..=5 => format!("re:{}", number - 1),
        6 => format!("i{}:{}", if flag(2) { 8 } else { 4 }, if flag(4) { 3 } else { 2 }),
        7 => "tokn".into(),
        8 => format!("def{}", fields::effort(entry)),
        9 => format!("d64{}", fields::effort(entry)),
        10 => "dcli".into(),
        12 => "bzp2".into(),
        14 => "lzma".into(),
        18 => "ters".into(),
        19 => "lz77".into(),
        97 => "wavp".into(),
        98 => "ppmd".into(),
        number => format!("u{number:03}"),
    }
}

fn attributes(Member { entry, name, .. }: &Member<'_>) -> String {
    let bits = entry.external_attributes();
    // A Unix tool that claims DOS as its host stores a mode that agrees with the DOS bits.
    let agreeing = 0o400 | if bits & 1 == 0 { 0o200 } else { 0 } | (bits & 0x10) << 2;
    match entry.host() {
        0 if bits >> 16 & 0o700 == agreeing => unix_attributes(bits >> 16),
        0 | 4 | 6 | 11 | 13..=15 => dos_attributes(bits, name),
        _ => unix_attributes(bits >> 16),
    }
}

fn dos_attributes(bits: u32, name: &str) -> String {
    let has = |bit| bits & bit != 0;
    let extension = name.rsplit_once('.').and_then(|(_, extension)| extension.get(..3));
    let is_program = ["com", "exe", "btm", "cmd", "bat"]
        .iter()
        .any(|known| extension.is_some_and(|extension| extension.eq_ignore_ascii_case(known)));
    let (is_label, is_directory) = (has(8), has(0x10));
    let letters = [
        (if is_label { 'V' } else { 'd' }, is_label || is_directory),
        ('r', true),
        ('w', !has(1)),
        ('x', is_directory || (is_program && !is_label)),
        ('a', has(0x20)),
        ('h', has(2)),
        ('s', has(4)),
    ];
    letters.into_iter().map(|(letter, set)| if set { letter } else { '-' }).collect()
}

fn unix_attributes(mode: u32) -> String {
    let mut text = String::from(char::from(b"?pc?d?b?-?l?s???"[(mode >> 12) as usize]));
    for (shift, special, letter) in [(6, 0o4000, 's'), (3, 0o2000, 's'), (0, 0o1000, 't')] {
        let has = |bit: u32| mode >> shift & bit != 0;
        text.push(if has(4) { 'r' } else { '-' });
        text.push(if has(2) { 'w' } else { '-' });
        text.push(match (mode & special != 0, has(1)) {
            (true, true) => letter,
            (true, false) => letter.to_ascii_uppercase(),
            (false, true) => 'x',
            (false, false) => '-',
        });
    }
    text
}
