//! The listings of `-v` and `-vt`.

use std::io::{self, BufWriter, Write};

use zipwright::{Entry, Method};

use crate::legacy::{fields, shown};

pub fn print(entries: &[Entry<'_>], is_technical: bool) -> io::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    if is_technical {
        entries.iter().try_for_each(|entry| record(&mut out, entry))?;
    } else {
        table(&mut out, entries)?;
    }
    out.flush()
}

fn table(out: &mut impl Write, entries: &[Entry<'_>]) -> io::Result<()> {
    writeln!(out, "\n Length  Method     Size  Ratio   Date    Time    CRC-32  Name")?;
    writeln!(out, " ------  ------     ----  -----   ----    ----    ------  ----")?;
    for entry in entries {
        let (size, packed, method) = (entry.size(), fields::packed_size(entry), method(entry));
        write!(out, "{size:7}  {method:7} {packed:7} {:4}%  ", percent(size, packed))?;
        let (year, month, day, hour, minute, _) = entry.dos_time().parts();
        write!(out, "{month:02}-{day:02}-{:02}  {hour:02}:{minute:02}  ", year % 100)?;
        let lock = if fields::is_encrypted(entry) { '*' } else { ' ' };
        writeln!(out, "{:08x} {lock}{}", entry.crc32(), shown::name(&entry.name()))?;
    }
    let (size, packed) = fields::totals(entries.iter().copied());
    writeln!(out, " ------           ------   ---{:28}----", "")?;
    writeln!(out, "{size:7}{packed:17} {:4}%{:32}", percent(size, packed), entries.len())
}

fn record(out: &mut impl Write, entry: &Entry<'_>) -> io::Result<()> {
    let version = |field: u16| format!("{}.{}", (field & 0xff) / 10, (field & 0xff) % 10);
    let facts = [
        ("Filename", shown::name(&entry.name())),
        ("Comment", shown::name(&entry.comment())),
        ("File type", if fields::is_text(entry) { "text" } else { "binary" }.into()),
        ("Encryption", entry.cipher().to_string()),
        ("Attributes", format!("{:08x}", entry.external_attributes())),
        ("Date and Time", entry.dos_time().to_string()),
        ("Compression Method", method(entry)),
        ("Compressed Size", entry.compressed_size().to_string()),
        ("Uncompressed Size", entry.size().to_string()),
        ("32 bit CRC value", format!("{:08x}", entry.crc32())),
        ("Created by", format!("{} on host {}", version(entry.version_made_by()), entry.host())),
        ("Needed to extract", version(entry.version_needed())),
    ];
    writeln!(out)?;
    let mut facts = facts.into_iter().filter(|(_, value)| !value.is_empty());
    facts.try_for_each(|(label, value)| writeln!(out, "{label:>18}: {value}"))
}

pub fn percent(size: u64, packed: u64) -> i64 {
    (shown::saving(size, packed).max(0) + 5) / 10
}

fn method(entry: &Entry<'_>) -> String {
    match entry.method() {
        Method::STORE => "Stored".into(),
        Method::SHRINK => "Shrunk".into(),
        Method::DEFLATE => format!("Deflat{}", fields::effort(entry)),
        other => {
            let name = other.to_string();
            name[..1].to_uppercase() + &name[1..]
        }
    }
}
