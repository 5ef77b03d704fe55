//! The tables of `unzip -l` and `unzip -v`.

use std::io::{self, BufWriter, Write};

use zipwright::Entry;

use super::arguments::Options;
use super::members::Member;
use super::{code, fields};
use crate::legacy::shown;
use crate::legacy::stop::Ending;

const SHORT_HEAD: [&str; 2] =
    ["  Length      Date    Time    Name", "---------  ---------- -----   ----"];
const LONG_HEAD: [&str; 2] = [
    " Length   Method    Size  Cmpr    Date    Time   CRC-32   Name",
    "--------  ------  ------- ---- ---------- ----- --------  ----",
];
const CASE_NOTE: [&str; 2] = [" (\"^\" ==> case", "   conversion)"];

pub fn print(members: &[Member<'_>], options: &Options) -> Ending {
    let mut out = BufWriter::new(io::stdout().lock());
    if options.quiet < 2 {
        let head = if options.verbose { LONG_HEAD } else { SHORT_HEAD };
        let note = if options.choice.lower_case > 0 { CASE_NOTE } else { [""; 2] };
        writeln!(out, "{}{}\n{}{}", head[0], note[0], head[1], note[1])?;
    }
    for member in members {
        row(&mut out, member, options.verbose)?;
        if options.quiet == 0 {
            shown::comment(&mut out, &member.entry.comment())?;
        }
    }
    if options.quiet < 2 {
        foot(&mut out, members, options.verbose)?;
    }
    out.flush()?;
    Ok(if members.is_empty() { code::NO_MATCH } else { 0 })
}

fn row(out: &mut impl Write, member: &Member<'_>, verbose: bool) -> io::Result<()> {
    let Member { entry, name, is_lowered } = member;
    let (year, month, day, hour, minute, _) = fields::time(entry);
    let time = format_args!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}");
    let (size, packed) = (entry.size(), fields::packed_size(entry));
    if verbose {
        let (method, saved, crc) = (method(entry), percent(size, packed), entry.crc32());
        write!(out, "{size:8}  {method:<7}{packed:8} {saved:>4} {time} {crc:08x} ")?;
    } else {
        write!(out, "{size:9}  {time}  ")?;
    }
    writeln!(out, "{}{}", if *is_lowered { '^' } else { ' ' }, shown::name(name))
}

fn foot(out: &mut impl Write, members: &[Member<'_>], verbose: bool) -> io::Result<()> {
    let (size, packed) = fields::totals(members.iter().map(|member| member.entry));
    let (files, saved) = (shown::files(members.len()), percent(size, packed));
    if verbose {
        writeln!(out, "--------          -------  ---{:28}-------", "")?;
        writeln!(out, "{size:8}         {packed:8} {saved:>4}{:28}{files}", "")
    } else {
        writeln!(out, "---------{0:21}-------\n{size:9}{0:21}{files}", "")
    }
}

fn percent(size: u64, packed: u64) -> String {
    let tenths = shown::saving(size, packed);
    match (tenths.abs() + 5) / 10 {
        100 => "100%".into(),
        whole => format!("{}{whole}%", if tenths < 0 { '-' } else { ' ' }),
    }
}

fn method(entry: &Entry<'_>) -> String {
    match fields::method(entry) {
        0 => "Stored".into(),
        1 => "Shrunk".into(),
        number @ 2..=5 => format!("Reduce{}", number - 1),
        6 => "Implode".into(),
        7 => "Token".into(),
        8 => format!("Defl:{}", fields::effort(entry)),
        9 => format!("Def64{}", fields::effort(entry)),
        10 => "ImplDCL".into(),
        12 => "BZip2".into(),
        14 => "LZMA".into(),
        18 => "Terse".into(),
        19 => "IBMLZ77".into(),
        97 => "WavPack".into(),
        98 => "PPMd".into(),
        number => format!("Unk:{number:03}"),
    }
}
