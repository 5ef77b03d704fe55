//! `zipwright list`

use std::io::{self, BufWriter, Write};

use serde_json::{Value, json};
use zipwright::{Cipher, DosTime, Entry, EntryKind};

use crate::failure::{Failure, Outcome};
use crate::input::InputArgs;
use crate::options::SharedOptions;
use crate::terminal::{self, Escaped};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,
    /// Print a JSON array with an object for each entry
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args, shared: &SharedOptions) -> Outcome {
    let (input, chosen) = args.input.open(shared)?;
    let entries = chosen.iter().filter_map(|&index| input.archive.entry(index).ok());
    let mut out = BufWriter::with_capacity(64 * 1024, io::stdout().lock());
    let written = match (args.json, shared.quiet) {
        (true, _) => write_json(&mut out, entries),
        (false, true) => { entries }.try_for_each(|entry| write_row(&mut out, &entry)),
        (false, false) => write_table(&mut out, entries),
    };
    written.and_then(|()| out.flush()).map_err(Failure::output)
}

fn write_table<'a>(
    out: &mut impl Write,
    entries: impl Iterator<Item = Entry<'a>>,
) -> io::Result<()> {
    writeln!(out, "{:>12} {:>12}  {:<10} {:<19}  Name", "Size", "Packed", "Method", "Modified")?;
    // Hostile sizes can add up to more than 64 bits hold.
    let (mut count, mut size, mut packed) = (0, 0u128, 0u128);
    for entry in entries {
        write_row(out, &entry)?;
        count += 1;
        size += u128::from(entry.size());
        packed += u128::from(entry.compressed_size());
    }
    writeln!(out, "{size:>12} {packed:>12}  {}", terminal::entries(count))
}

fn write_row(out: &mut impl Write, entry: &Entry<'_>) -> io::Result<()> {
    let (size, packed) = (entry.size(), entry.compressed_size());
    let lock = if entry.cipher() == Cipher::None { "" } else { "*" };
    let method = format!("{}{lock}", entry.method());
    let modified = entry.metadata().modified.map_or(entry.dos_time(), DosTime::from_local);
    writeln!(out, "{size:>12} {packed:>12}  {method:<10} {modified}  {}", Escaped(entry.name()))
}

/// One entry a line, so that a large archive needs no more memory than a small one.
fn write_json<'a>(
    out: &mut impl Write,
    entries: impl Iterator<Item = Entry<'a>>,
) -> io::Result<()> {
    out.write_all(b"[")?;
    for (position, entry) in entries.enumerate() {
        out.write_all(if position == 0 { b"\n" } else { b",\n" })?;
        terminal::write_json(out, &describe(&entry))?;
    }
    out.write_all(b"\n]\n")
}

pub fn describe(entry: &Entry<'_>) -> Value {
    json!({
        "index": entry.index(),
        "name": entry.name(),
        "kind": kind_name(entry.kind()),
        "size": entry.size(),
        "compressed_size": entry.compressed_size(),
        "crc32": entry.crc32(),
        "method": entry.method().to_string(),
        "cipher": entry.cipher().name(),
        "modified": entry.modified().to_string(),
        "dos_time": entry.dos_time().to_string(),
        "mode": entry.unix_mode(),
        "host": entry.host(),
        "comment": entry.comment(),
    })
}

fn kind_name(kind: EntryKind) -> &'static str {
    match kind {
        EntryKind::File => "file",
        EntryKind::Directory => "directory",
        EntryKind::Symlink => "symlink",
        EntryKind::VolumeLabel => "volume-label",
        _ => "special",
    }
}
