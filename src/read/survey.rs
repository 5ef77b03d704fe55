//! Looking through the entries for oddities, and the strict reading that refuses them.

use super::span::Span;
use super::warning::{Warning, WarningKind, Warnings};
use super::{Archive, Entry};
use crate::format::attributes::host;
use crate::format::descriptor::{Descriptor, Form};
use crate::format::end_record::{SPLIT_MARKER, UNSPLIT_MARKER};
use crate::format::extra::{self, id};
use crate::format::header::{LocalHeader, flag};
use crate::{EntryKind, Error, ErrorKind, Method, Result};

/// How closely [`Archive::survey`] looks. Each depth includes the ones before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Depth {
    /// What opening found, and what reading entries has come across since. This costs nothing.
    Known,
    /// Every central header too. This reads nothing, and is done once.
    Directory,
    /// Every local header and descriptor too, and the bytes between the entries.
    LocalHeaders,
}

impl Archive {
    /// The oddities that were tolerated, one for each kind, as far as the directory shows them.
    pub fn warnings(&self) -> Vec<Warning> {
        self.gather(self.directory_warnings(), &self.0.met_warnings())
    }

    /// The oddities that show at `depth`, one for each kind.
    pub fn survey(&self, depth: Depth) -> Result<Vec<Warning>> {
        Ok(match depth {
            Depth::Known => self.gather(&Warnings::default(), &self.0.met_warnings()),
            Depth::Directory => self.warnings(),
            Depth::LocalHeaders => self.gather(self.directory_warnings(), &survey_body(self)?),
        })
    }

    fn gather(&self, central: &Warnings, local: &Warnings) -> Vec<Warning> {
        [&self.0.layout.warnings, central, local].iter().flat_map(|list| list.0.clone()).collect()
    }

    fn directory_warnings(&self) -> &Warnings {
        self.0.directory_warnings.get_or_init(|| {
            let mut warnings = Warnings::default();
            self.entries().for_each(|entry| survey_central(&entry, &mut warnings));
            warnings
        })
    }

    /// Fails if two readers could find different names or contents in this archive.
    pub(super) fn refuse_ambiguity(&self) -> Result<()> {
        let warnings = self.survey(Depth::LocalHeaders)?;
        let cause = match warnings.iter().find(|warning| warning.kind.is_ambiguous()) {
            Some(warning) => warning.to_string(),
            None => match self.entries().find(has_unstated_name) {
                Some(entry) => format!("{}: its headers leave its name in doubt", entry.name()),
                None => return Ok(()),
            },
        };
        Err(Error::new(ErrorKind::Ambiguous, format!("strict reading refuses this: {cause}")))
    }
}

/// A name in an unstated code page, or one that a Unicode extra overrules for some readers.
fn has_unstated_name(entry: &Entry<'_>) -> bool {
    let raw = entry.raw_name();
    let overruled = extra::find(entry.central_extra(), id::UNICODE_PATH)
        .is_some_and(|data| data.len() > 5 && &data[5..] != raw);
    overruled
        || !(raw.is_ascii() || (entry.flags() & flag::UTF8 != 0 && str::from_utf8(raw).is_ok()))
}

fn survey_central(entry: &Entry<'_>, warnings: &mut Warnings) {
    let (name, kind) = (entry.name(), entry.kind());
    let mut note = |is_odd: bool, kind: WarningKind, what: &str| {
        if is_odd {
            warnings.add(kind, || format!("{name}: {what}"));
        }
    };
    let is_repeated = entry.archive.find(&name).is_some_and(|last| last.index() != entry.index());
    note(is_repeated, WarningKind::RepeatedName, "a later entry has the same name");
    let slashes = |bytes: &[u8]| memchr::memchr_iter(b'/', bytes).count();
    let has_backslash =
        entry.raw_name().contains(&b'\\') && slashes(name.as_bytes()) > slashes(entry.raw_name());
    note(has_backslash, WarningKind::OddName, "its parts are separated by backslashes");
    let has_nul = name.contains('\0') || entry.raw_name().ends_with(&[0]);
    note(has_nul, WarningKind::OddName, "its name holds a NUL");
    let is_directory = kind == EntryKind::Directory;
    let unslashed = is_directory && !name.ends_with('/');
    note(unslashed, WarningKind::OddKind, "only its attributes make it a directory");
    // PKZIP 2.04 records whatever size DOS reports for a directory, with a CRC of 0.
    let has_contents = entry.size() > 0 && entry.crc32() != 0;
    note(is_directory && has_contents, WarningKind::OddKind, "a directory claims contents");
    note(kind == EntryKind::VolumeLabel, WarningKind::OddKind, "it is a volume label");
    let extra_fault = extra_fault(entry.central_extra());
    note(extra_fault.is_some(), WarningKind::MalformedExtra, extra_fault.unwrap_or_default());
    note(!entry.dos_time().is_valid(), WarningKind::ImpossibleDate, "its date is impossible");
    let has_mode = entry.host() == host::UNIX && entry.external_attributes() >> 16 != 0;
    note(has_mode && entry.unix_mode().is_none(), WarningKind::JunkMode, "its mode is junk");
}

fn extra_fault(area: &[u8]) -> Option<&'static str> {
    let mut blocks = extra::blocks(area);
    let decisive = [id::ZIP64, id::UNICODE_PATH, id::WINZIP_AES];
    let mut counts = [0; 3];
    for (id, _) in blocks.by_ref() {
        decisive
            .iter()
            .zip(&mut counts)
            .for_each(|(other, count)| *count += u32::from(id == *other));
    }
    if counts.iter().any(|&count| count > 1) {
        return Some("an extra field that decides how to read it stands twice");
    }
    // Alignment tools pad the area with zeros.
    blocks.rest().iter().any(|&byte| byte != 0).then_some("its extra area is malformed")
}

/// Holds a local header that reading has come to against the directory.
#[inline]
pub(super) fn meet_local(entry: &Entry<'_>, local: &LocalHeader<'_>) -> Result<()> {
    if differing_field(entry, local).is_none() {
        return Ok(());
    }
    if is_one_flip_apart(entry.raw_name(), local.name) {
        return Err(Error::corrupt("its name is damaged: the local header spells it otherwise"));
    }
    compare_local(entry, local, &mut entry.archive.0.met_warnings());
    Ok(())
}

/// No checksum covers a name, so this is the only sign that one is damaged. Producers do write the
/// two names in different code pages, but those differ only in bytes beyond ASCII.
fn is_one_flip_apart(ours: &[u8], theirs: &[u8]) -> bool {
    let mut differing = ours.iter().zip(theirs).filter(|(a, b)| a != b);
    let is_flip = |(a, b): (&u8, &u8)| (a ^ b).is_power_of_two() && (a & b).is_ascii();
    ours.len() == theirs.len()
        && differing.next().is_some_and(is_flip)
        && differing.next().is_none()
}

/// Notes how a local header contradicts the directory. The directory is what is believed.
fn compare_local(entry: &Entry<'_>, local: &LocalHeader<'_>, warnings: &mut Warnings) {
    if let Some(field) = differing_field(entry, local) {
        warnings.add(WarningKind::LocalHeaderDiffers, || {
            format!("{}: its local header has another {field}", entry.name())
        });
    }
}

#[inline]
fn differing_field(entry: &Entry<'_>, local: &LocalHeader<'_>) -> Option<&'static str> {
    const DECISIVE_FLAGS: u16 = flag::ENCRYPTED | flag::STRONG | flag::PATCH | flag::UTF8;
    let (ours, theirs) = (&entry.header.fields, &local.fields);
    let (extent, local_extent) = (entry.header.extent(), local.extent());
    // A header that announces a descriptor may leave any of its sums blank.
    let differs = |ours: u64, theirs: u64| {
        let is_blank = [0, u32::MAX.into()].contains(&theirs);
        ours != theirs && !(is_blank && local.fields.flags & flag::DESCRIPTOR != 0)
    };
    // Info-ZIP puts the time there, which is what the password is checked against.
    let is_time = theirs.flags & flag::DESCRIPTOR != 0
        && theirs.flags & flag::ENCRYPTED != 0
        && theirs.crc32 as u16 == 0;
    let form_flags = if ours.method == Method::IMPLODE { 6 } else { 0 };
    if theirs.flags & flag::MASKED != 0 {
        None
    } else if local.name != entry.raw_name() {
        Some("name")
    } else if ours.method != theirs.method {
        Some("method")
    } else if (ours.flags ^ theirs.flags) & (DECISIVE_FLAGS | form_flags) != 0 {
        Some("set of flags")
    } else if !is_time && differs(ours.crc32.into(), theirs.crc32.into()) {
        Some("CRC")
    } else if differs(extent.size, local_extent.size)
        || differs(extent.compressed_size, local_extent.compressed_size)
    {
        Some("size")
    } else {
        None
    }
}

/// Walks the entries in the order of the file, as a reader of a pipe would meet them.
fn survey_body(archive: &Archive) -> Result<Warnings> {
    let (storage, mut warnings) = (&archive.0.storage, Warnings::default());
    let mut indexes: Vec<usize> = (0..archive.len()).collect();
    indexes.sort_unstable_by_key(|&index| archive.0.directory.position(index));
    let is_marked =
        storage.has_signature(0, SPLIT_MARKER)? || storage.has_signature(0, UNSPLIT_MARKER)?;
    let mut end = if is_marked { 4 } else { 0 };
    for index in indexes {
        let entry = Entry::new(archive, index);
        note_gap(end, entry.position(), &mut warnings);
        end = survey_local(&entry, &mut warnings).map_err(|error| entry.blame(error))?;
    }
    note_gap(end, archive.0.layout.directory, &mut warnings);
    if archive.0.directory.is_partial {
        warnings.0.retain(|warning| warning.kind != WarningKind::UnlistedBytes);
    }
    Ok(warnings)
}

fn note_gap(end: u64, next: u64, warnings: &mut Warnings) {
    if next > end {
        let message = || format!("{} bytes at offset {end} belong to no entry", next - end);
        warnings.add(WarningKind::UnlistedBytes, message);
    }
}

/// Gives the position at which the entry ends.
fn survey_local(entry: &Entry<'_>, warnings: &mut Warnings) -> Result<u64> {
    let (span, (header_len, flags)) = Span::open(entry, |local| {
        compare_local(entry, local, warnings);
        let path = |area| extra::find(area, id::UNICODE_PATH);
        if path(local.extra).is_some_and(|ours| Some(ours) != path(entry.central_extra())) {
            let message = || format!("{}: its local header has another Unicode name", entry.name());
            warnings.add(WarningKind::LocalHeaderDiffers, message);
        }
        (local.len() as u64, local.fields.flags)
    })?;
    let data_end = entry.position() + header_len + span.len();
    if flags & flag::DESCRIPTOR == 0 {
        return Ok(data_end);
    }
    let bytes = entry.archive.0.storage.read_vec(data_end, 28)?;
    let sums = Descriptor {
        crc32: entry.crc32(),
        compressed_size: entry.compressed_size(),
        size: entry.size(),
    };
    let fitting =
        Form::ALL.into_iter().filter(|&form| Descriptor::parse(&bytes, form) == Some(sums));
    // An empty entry's wide descriptor also reads as a narrow one with zeros after it.
    let form = fitting.max_by_key(|form| bytes[form.len()..].starts_with(b"PK"));
    if form.is_none() {
        let message = || format!("{}: its descriptor is missing or disagrees", entry.name());
        warnings.add(WarningKind::Descriptor, message);
    }
    Ok(data_end + form.map_or(0, Form::len) as u64)
}
