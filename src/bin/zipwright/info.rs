//! `zipwright info`

use std::io::{self, BufWriter, Write};

use serde_json::{Map, Value, json};
use zipwright::{Archive, Cipher, Entry, Error, ExtraArea, ExtraField, ExtraValue, LocalInfo};

use crate::failure::{self, Failure, Outcome};
use crate::input::InputArgs;
use crate::options::SharedOptions;
use crate::outline::{self, hex};
use crate::{list, terminal};

/// By number. PKWARE and Info-ZIP gave 10 to 12 different meanings, which come in that order.
const HOSTS: [&str; 20] = [
    "DOS",
    "Amiga",
    "VMS",
    "Unix",
    "VM/CMS",
    "Atari ST",
    "OS/2",
    "Macintosh",
    "Z-System",
    "CP/M",
    "NTFS or TOPS-20",
    "MVS or NTFS",
    "VSE or QDOS",
    "Acorn",
    "VFAT",
    "MVS",
    "BeOS",
    "Tandem",
    "OS/400",
    "macOS",
];

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,
    /// Print one JSON object, with the keys "archive" and "entries"
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args, shared: &SharedOptions) -> Outcome {
    let (input, chosen) = args.input.open(shared)?;
    let mut faults = Vec::new();
    let entries = chosen.iter().filter_map(|&index| input.archive.entry(index).ok());
    let entries = entries.map(|entry| describe_entry(&entry, &mut faults));
    let archive = describe_archive(&input.archive);
    let mut out = BufWriter::with_capacity(64 * 1024, io::stdout().lock());
    let write = if args.json { write_json } else { write_text };
    write(&mut out, &archive, entries).and_then(|()| out.flush()).map_err(Failure::output)?;
    failure::check_entries(&faults)
}

fn write_text(
    out: &mut impl Write,
    archive: &Value,
    entries: impl Iterator<Item = Value>,
) -> io::Result<()> {
    writeln!(out, "archive")?;
    outline::write(out, archive, 2)?;
    for entry in entries {
        writeln!(out, "\nentry")?;
        outline::write(out, &entry, 2)?;
    }
    Ok(())
}

/// One entry a line, so that a large archive needs no more memory than a small one.
fn write_json(
    out: &mut impl Write,
    archive: &Value,
    entries: impl Iterator<Item = Value>,
) -> io::Result<()> {
    out.write_all(b"{\"archive\":")?;
    terminal::write_json(out, archive)?;
    out.write_all(b",\"entries\":[")?;
    let mut separator = "\n";
    for entry in entries {
        out.write_all(std::mem::replace(&mut separator, ",\n").as_bytes())?;
        terminal::write_json(out, &entry)?;
    }
    out.write_all(b"\n]}\n")
}

fn describe_archive(archive: &Archive) -> Value {
    let total = |size: fn(&Entry<'_>) -> u64| {
        archive.entries().map(|entry| size(&entry)).fold(0, u64::saturating_add)
    };
    json!({
        "entry_count": archive.len(),
        "size": total(|entry| entry.size()),
        "compressed_size": total(|entry| entry.compressed_size()),
        "volumes": archive.volume_count(),
        "zip64": archive.is_zip64(),
        "prefix_size": archive.prefix_len(),
        "encoding": archive.encoding().name(),
        "directory_method": archive.directory_method().to_string(),
        "directory_cipher": archive.directory_cipher().name(),
        "comment": archive.comment(),
        "raw_comment": if_different(archive.raw_comment(), &archive.comment()),
        "signature": archive.signature().map(hex),
        "extra": describe_fields(&ExtraArea::from(archive.extra()).fields()),
        "warnings": Vec::from_iter(archive.warnings().iter().map(ToString::to_string)),
    })
}

/// All that `list` gives, and the rest of both headers.
fn describe_entry(entry: &Entry<'_>, faults: &mut Vec<Error>) -> Value {
    let local = entry.local_header().map_err(|error| faults.push(error)).ok();
    let metadata = local.as_ref().map_or_else(|| entry.metadata(), |local| local.metadata.clone());
    // An encrypted link keeps its target to itself, and `test` is there to judge an entry's data.
    let stored_target = (entry.cipher() == Cipher::None).then(|| entry.link_target().ok());
    let target = stored_target.flatten().flatten().or(metadata.link_target);
    let more = json!({
        "modified": metadata.modified.unwrap_or_else(|| entry.modified()).to_string(),
        "accessed": metadata.accessed.map(|time| time.to_string()),
        "created": metadata.created.map(|time| time.to_string()),
        "uid": metadata.uid,
        "gid": metadata.gid,
        "link_target": target.as_deref().map(String::from_utf8_lossy),
        "raw_name": if_different(entry.raw_name(), &entry.name()),
        "raw_comment": if_different(entry.raw_comment(), &entry.comment()),
        "host_name": HOSTS.get(usize::from(entry.host())),
        "version_made_by": entry.version_made_by() & 0xff,
        "version_needed": entry.version_needed(),
        "method_number": entry.method().0,
        "flags": entry.flags(),
        "text": entry.internal_attributes() & 1 != 0,
        "internal_attributes": entry.internal_attributes(),
        "external_attributes": entry.external_attributes(),
        "volume": entry.volume(),
        "header_offset": entry.header_offset(),
        "extra": describe_fields(&entry.central_fields()),
        "extra_rest": hex(ExtraArea::from(entry.central_extra()).rest()),
        "local": local.map(|local| describe_local(entry, local)),
    });
    let members = [list::describe(entry), more].into_iter().flat_map(|object| match object {
        Value::Object(members) => members,
        _ => Map::new(),
    });
    members.collect()
}

fn describe_local(entry: &Entry<'_>, local: LocalInfo) -> Value {
    json!({
        "raw_name": (local.raw_name != entry.raw_name()).then(|| hex(&local.raw_name)),
        "size": local.size,
        "compressed_size": local.compressed_size,
        "crc32": local.crc32,
        "dos_time": local.dos_time.to_string(),
        "version_needed": local.version_needed,
        "method_number": local.method.0,
        "flags": local.flags,
        "data_offset": local.data_offset,
        "extra": describe_fields(&entry.local_fields().unwrap_or_default()),
        "extra_rest": hex(ExtraArea::from(local.extra).rest()),
    })
}

/// The stored bytes, where the decoded text does not show them.
fn if_different(raw: &[u8], text: &str) -> Option<String> {
    (raw != text.as_bytes()).then(|| hex(raw))
}

fn describe_fields(fields: &[ExtraField]) -> Value {
    let describe = |field: &ExtraField| {
        let values = field.values.iter().map(|(name, value)| (name, describe_value(value)));
        let understood = field.name.is_some() && field.problem.is_none();
        json!({
            "id": field.id,
            "name": field.name,
            "size": field.data.len(),
            "problem": field.problem,
            "data": (!understood).then(|| hex(&field.data)),
            "values": (!field.values.is_empty()).then(|| Value::from_iter(values)),
        })
    };
    fields.iter().map(describe).collect()
}

fn describe_value(value: &ExtraValue) -> Value {
    match value {
        ExtraValue::Number(number) => json!(number),
        ExtraValue::Time(time) => json!(time.to_string()),
        ExtraValue::Text(text) => json!(text),
        ExtraValue::Bytes(bytes) => json!(hex(bytes)),
        _ => Value::Null,
    }
}
