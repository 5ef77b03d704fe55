//! Everything that an entry's headers say, and their bytes.

use super::lock::Lock;
use super::output::{Output, Place};
use super::recipe::Recipe;
use super::{NewEntry, Sink, WriteOptions, Zip64, conform, name, reproducible};
use crate::format::attributes::{dos, host, mode};
use crate::format::bytes::Put;
use crate::format::descriptor::{Descriptor, Form};
use crate::format::extra::{self, id};
use crate::format::header::{CentralHeader, Fields, LocalHeader, MARKER_32, flag};
use crate::{DosTime, Error, ErrorKind, Profile, Result, Timestamp};
use std::time::SystemTime;

pub(super) const ZIP64_VERSION: u16 = 45;
/// Unix, and version 6.3 of the format, which brought the UTF-8 flag.
pub(super) const MADE_BY: u16 = (host::UNIX as u16) << 8 | 63;

/// The length of a Zip64 block with both sizes and the offset.
const ZIP64_BLOCK_MOST: usize = 28;
/// Microsoft's Open Packaging growth hint: a block that is defined to be padding.
const PADDING_ID: u16 = 0xa220;
/// Its signature, the length of its padding and the padding: as long as two Zip64 sizes.
const PADDING: [u8; 16] = [0x28, 0xa0, 12, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];

/// What a local header holds in the place of a Zip64 block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Room {
    Nothing,
    /// Padding, which becomes a Zip64 block if the entry turns out to need one.
    Reserved,
    Zip64,
}

#[derive(Debug)]
pub(super) struct Record {
    pub name: Vec<u8>,
    pub recipe: Recipe,
    pub zip64: Zip64,
    /// The CRC and the sizes, once they are known.
    pub sums: Descriptor,
    pub place: Place,
    pub profile: Option<Profile>,
    pub room: Room,
    pub has_descriptor: bool,
    /// The time, and the flags and version that do not follow from the recipe.
    fields: Fields,
    version_made_by: u16,
    internal_attributes: u16,
    external_attributes: u32,
    local_extra: Vec<u8>,
    central_extra: Vec<u8>,
    comment: Vec<u8>,
}

/// Whether a size or an offset needs Zip64. The marker itself does.
pub(super) fn is_wide(value: u64) -> bool {
    value >= MARKER_32.into()
}

pub(super) fn zip64_refused(what: &str, profile: Option<Profile>) -> Error {
    if let Some(profile) = profile {
        return profile.refusal(format_args!("{what}, which needs Zip64"));
    }
    Error::new(ErrorKind::LimitExceeded, format!("{what} needs Zip64, which is turned off"))
}

impl Record {
    pub fn new(entry: NewEntry, options: &WriteOptions) -> Result<Self> {
        let entry = conform::prepare(reproducible::prepare(entry, options)?, options)?;
        let blame = |error| name::blame(error, &entry.name);
        let recipe = Recipe::new(&entry, options).map_err(blame)?;
        let instant = entry.modified.or_else(|| entry.dos_time.is_none().then(now));
        let modified = entry.dos_time.or_else(|| instant.map(DosTime::from_local));
        let [local_extra, central_extra] = [&entry.local_extra, &entry.central_extra]
            .map(|given| extra_area(given, instant.filter(|_| options.timestamps), entry.owner));
        let spare = ZIP64_BLOCK_MOST + recipe.lock.as_ref().map_or(0, |_| Lock::BLOCK_MOST);
        name::check_length("name", &entry.name, 0)
            .and(name::check_length("comment", &entry.comment, 0))
            .and(name::check_length("local extra area", &local_extra, spare))
            .and(name::check_length("central extra area", &central_extra, spare))
            .map_err(blame)?;
        let is_directory = entry.name.ends_with(b"/");
        let is_utf8 = entry.utf8.unwrap_or_else(|| needs_utf8_flag(&entry.name, &entry.comment));
        let record = Self {
            recipe,
            zip64: entry.zip64.unwrap_or(options.zip64),
            sums: Descriptor::default(),
            place: Place::default(),
            profile: options.profile,
            room: Room::Nothing,
            has_descriptor: entry.flags & flag::DESCRIPTOR != 0,
            fields: Fields {
                version_needed: entry.version_needed.unwrap_or(if is_directory { 20 } else { 0 }),
                flags: entry.flags | if is_utf8 { flag::UTF8 } else { 0 },
                modified: modified.unwrap_or(DosTime::MIN),
                ..Fields::default()
            },
            version_made_by: entry.version_made_by.unwrap_or(MADE_BY),
            internal_attributes: entry.internal_attributes,
            external_attributes: entry
                .external_attributes
                .unwrap_or_else(|| attributes(entry.mode, is_directory)),
            local_extra,
            central_extra,
            name: entry.name,
            comment: entry.comment,
        };
        conform::check_record(&record).map(|()| record)
    }

    /// Gives the entry its place, and writes the local header there.
    pub fn put_local(&mut self, output: &mut Output<impl Sink>) -> Result<()> {
        let placed = output.write_local(|place, out| {
            self.place = place;
            self.check_fit()?;
            conform::check_record(self)?;
            self.write_local(out);
            Ok(())
        });
        placed
            .map_err(|error| if error.kind() == ErrorKind::Io { error } else { self.blame(error) })
    }

    pub fn blame(&self, error: Error) -> Error {
        name::blame(error, &self.name)
    }

    pub fn has_wide_size(&self) -> bool {
        is_wide(self.sums.size) || is_wide(self.sums.compressed_size)
    }

    /// Refuses an entry that has outgrown a format without Zip64.
    pub fn check_fit(&self) -> Result<()> {
        if self.zip64 == Zip64::Never && (self.has_wide_size() || is_wide(self.place.offset)) {
            return Err(self.blame(zip64_refused("data beyond 4 GiB", self.profile)));
        }
        Ok(())
    }

    /// The fields of both headers. With `wide`, the sizes are Zip64 markers.
    pub fn fields(&self, wide: bool) -> Fields {
        let narrow = |size: u64| if wide { MARKER_32 } else { size as u32 };
        let mut fields = Fields {
            crc32: self.sums.crc32,
            compressed_size: narrow(self.sums.compressed_size),
            size: narrow(self.sums.size),
            ..self.fields
        };
        self.recipe.describe(&mut fields);
        if self.profile.is_some_and(|profile| profile.knows().version < 20) {
            // PKZIP 1 asked for no later version when it encrypted, and would refuse one.
            fields.version_needed = self.fields.version_needed.max(10);
        }
        if self.has_descriptor {
            fields.flags |= flag::DESCRIPTOR;
            fields.version_needed = fields.version_needed.max(20);
        }
        if wide || self.room == Room::Zip64 || is_wide(self.place.offset) {
            fields.version_needed = fields.version_needed.max(ZIP64_VERSION);
        }
        fields
    }

    fn put_cipher_block(&self, is_central: bool, area: &mut Vec<u8>) {
        if let Some(lock) = &self.recipe.lock {
            lock.put_block(self.recipe.method, is_central, area);
        }
    }

    pub fn write_local(&self, out: &mut Vec<u8>) {
        let mut first = Vec::new();
        match self.room {
            Room::Nothing => {}
            Room::Reserved => extra::put(&mut first, PADDING_ID, &PADDING),
            Room::Zip64 => put_zip64(&mut first, &[self.sums.size, self.sums.compressed_size]),
        }
        self.put_cipher_block(false, &mut first);
        let fields = self.fields(self.room == Room::Zip64);
        let extra = followed_by(&mut first, &self.local_extra);
        LocalHeader { fields, name: &self.name, extra }.write(out);
    }

    pub fn write_descriptor(&self, out: &mut Vec<u8>) {
        let wide = self.room == Room::Zip64 || self.has_wide_size();
        let sums = Descriptor { crc32: self.fields(wide).crc32, ..self.sums };
        sums.write(Form { signed: true, wide }, out);
    }

    pub fn write_central(&self, out: &mut Vec<u8>) {
        // The sizes go together, because some readers expect both wherever there is one.
        let wide = self.has_wide_size() || self.zip64 == Zip64::Always;
        let values = [self.sums.size, self.sums.compressed_size, self.place.offset];
        let values =
            &values[if wide { 0 } else { 2 }..if is_wide(self.place.offset) { 3 } else { 2 }];
        let mut first = Vec::new();
        if !values.is_empty() {
            put_zip64(&mut first, values);
        }
        self.put_cipher_block(true, &mut first);
        let header = CentralHeader {
            version_made_by: self.version_made_by,
            fields: self.fields(wide),
            disk: self.place.disk,
            internal_attributes: self.internal_attributes,
            external_attributes: self.external_attributes,
            offset: self.place.offset.try_into().unwrap_or(MARKER_32),
            name: &self.name,
            extra: followed_by(&mut first, &self.central_extra),
            comment: &self.comment,
        };
        header.write(out);
    }
}

fn put_zip64(area: &mut Vec<u8>, values: &[u64]) {
    area.put_u16(id::ZIP64);
    area.put_u16(8 * values.len() as u16);
    values.iter().for_each(|&value| area.put_u64(value));
}

/// Joins two runs of blocks, with no copy in the usual case that the first is empty.
fn followed_by<'a>(first: &'a mut Vec<u8>, rest: &'a [u8]) -> &'a [u8] {
    if first.is_empty() {
        return rest;
    }
    first.extend_from_slice(rest);
    first
}

/// The writer's own blocks, where the caller gave none of their kind, and then the caller's.
fn extra_area(given: &[u8], modified: Option<Timestamp>, owner: Option<(u32, u32)>) -> Vec<u8> {
    let mut area = Vec::new();
    let lacks = |id| extra::find(given, id).is_none();
    // Readers take the 32 bits as signed or unsigned, by the year of the DOS time.
    let range = i64::from(i32::MIN)..=i64::from(u32::MAX);
    if let Some(time) = modified.filter(|t| range.contains(&t.seconds) && lacks(id::TIMESTAMP)) {
        let [a, b, c, d] = (time.seconds as u32).to_le_bytes();
        extra::put(&mut area, id::TIMESTAMP, &[1, a, b, c, d]);
    }
    if let Some((uid, gid)) = owner.filter(|_| lacks(id::UNIX_3)) {
        let data = [&[1, 4][..], &uid.to_le_bytes(), &[4], &gid.to_le_bytes()].concat();
        extra::put(&mut area, id::UNIX_3, &data);
    }
    let mut blocks = extra::blocks(given);
    for (id, data) in blocks.by_ref().filter(|block| block.0 != id::ZIP64) {
        extra::put(&mut area, id, data);
    }
    area.extend_from_slice(blocks.rest());
    area
}

fn needs_utf8_flag(name: &[u8], comment: &[u8]) -> bool {
    let is_text = |bytes| str::from_utf8(bytes).is_ok();
    // A comment in some other encoding must not spoil a name.
    is_text(name) && (!name.is_ascii() || (!comment.is_ascii() && is_text(comment)))
}

fn attributes(given: Option<u32>, is_directory: bool) -> u32 {
    let given = given.unwrap_or(if is_directory { 0o755 } else { 0o644 });
    let (kind, dos_kind) = match given & mode::TYPE {
        _ if is_directory => (mode::DIRECTORY, dos::DIRECTORY),
        0 | mode::DIRECTORY => (mode::FILE, 0),
        kind => (kind, 0),
    };
    let read_only = if given & 0o200 == 0 { dos::READ_ONLY } else { 0 };
    (kind | given & 0o7777) << 16 | dos_kind | read_only
}

fn now() -> Timestamp {
    let elapsed = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
    Timestamp::from_seconds(elapsed.as_secs() as i64)
}
