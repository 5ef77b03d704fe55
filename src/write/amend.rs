//! The headers of an entry that exists already: changing them, and moving them to a new offset.

use super::record::{ZIP64_VERSION, is_wide, zip64_refused};
use super::{EntryChanges, WriteOptions, Zip64, extra_edit, name};
use crate::format::attributes::{dos, host, mode};
use crate::format::extra::{self, id};
use crate::format::header::{CentralHeader, Fields, LocalHeader, MARKER_16, MARKER_32, flag};
use crate::{Cipher, DosTime, Entry, EntryKind, Error, ErrorKind, Result};

/// The parts that both headers have.
struct Side {
    fields: Fields,
    name: Vec<u8>,
    extra: Vec<u8>,
}

/// An entry's two headers. They keep every byte that nothing asks to change.
pub(super) struct Headers<'a> {
    entry: Entry<'a>,
    local: Side,
    central: Side,
    /// What only the central header has, apart from the comment.
    rest: CentralHeader<'a>,
    comment: Vec<u8>,
}

/// The name that `entry` is stored under after `changes`, if that is a new one.
pub(crate) fn new_name(entry: &Entry<'_>, changes: &EntryChanges) -> Option<Vec<u8>> {
    let mut name = changes.name.clone()?;
    if entry.kind() == EntryKind::Directory && !name.ends_with(b"/") {
        name.push(b'/');
    }
    Some(name).filter(|name| name != entry.raw_name())
}

impl<'a> Headers<'a> {
    pub fn new(entry: &Entry<'a>, local: &LocalHeader<'_>) -> Self {
        let side = |fields, name: &[u8], extra: &[u8]| Side {
            fields,
            name: name.to_vec(),
            extra: extra.to_vec(),
        };
        let rest = entry.header;
        Self {
            entry: *entry,
            local: side(local.fields, local.name, local.extra),
            central: side(rest.fields, rest.name, rest.extra),
            rest,
            comment: rest.comment.to_vec(),
        }
    }

    fn sides(&mut self) -> [&mut Side; 2] {
        [&mut self.local, &mut self.central]
    }

    pub fn amend(&mut self, changes: &EntryChanges, options: &WriteOptions) -> Result<()> {
        // The caller's own blocks may be out of date too, unless only the DOS time is theirs.
        if changes.modified.is_none() {
            self.set_time(changes, false)?;
        }
        let given = [&changes.local_extra, &changes.central_extra];
        for (side, given) in self.sides().into_iter().zip(given) {
            given.iter().for_each(|given| extra_edit::replace(&mut side.extra, given));
        }
        if changes.modified.is_some() {
            self.set_time(changes, options.timestamps)?;
        }
        self.set_text(changes);
        for (side, edits) in self.sides().into_iter().zip(&changes.blocks) {
            extra_edit::apply(&mut side.extra, edits)?;
        }
        changes.mode.iter().for_each(|&mode| self.set_mode(mode));
        let rest = &mut self.rest;
        rest.version_made_by = changes.version_made_by.unwrap_or(rest.version_made_by);
        rest.internal_attributes = changes.internal_attributes.unwrap_or(rest.internal_attributes);
        rest.external_attributes = changes.external_attributes.unwrap_or(rest.external_attributes);
        name::check_length("name", &self.central.name, 0)?;
        name::check_length("comment", &self.comment, 0)?;
        name::check_length("local extra area", &self.local.extra, 0)?;
        name::check_length("central extra area", &self.central.extra, 0)
    }

    fn set_time(&mut self, changes: &EntryChanges, ensure: bool) -> Result<()> {
        let Some(instant) = changes.modified.or(changes.dos_time.map(DosTime::to_local)) else {
            return Ok(());
        };
        let wanted = changes.dos_time.unwrap_or_else(|| DosTime::from_local(instant));
        let is_checked = self.entry.cipher() == Cipher::ZipCrypto
            && (self.local.fields.flags | self.central.fields.flags) & flag::DESCRIPTOR != 0;
        let is_pinned = is_checked && wanted.time >> 8 != self.local.fields.modified.time >> 8;
        if is_pinned && changes.dos_time.is_some() {
            let cause = "its password is checked against its DOS time, which so cannot change";
            return Err(Error::new(ErrorKind::Unsupported, cause));
        }
        for side in self.sides() {
            let time = if is_pinned { side.fields.modified.time } else { wanted.time };
            side.fields.modified = DosTime { time, ..wanted };
            extra_edit::set_modified(&mut side.extra, instant, ensure || is_pinned);
        }
        Ok(())
    }

    /// One flag covers the name and the comment, so a change to either can involve the other.
    fn set_text(&mut self, changes: &EntryChanges) {
        let name = new_name(&self.entry, changes);
        if let Some(name) = &name {
            for side in self.sides() {
                side.name.clone_from(name);
                extra_edit::remove(&mut side.extra, id::UNICODE_PATH);
            }
        }
        let comment = changes.comment.as_ref().filter(|new| **new != self.comment);
        if let Some(comment) = comment {
            self.comment.clone_from(comment);
            for side in self.sides() {
                extra_edit::remove(&mut side.extra, id::UNICODE_COMMENT);
            }
        }
        let was_utf8 = self.central.fields.flags & flag::UTF8 != 0;
        let is_text = |bytes: &[u8]| str::from_utf8(bytes).is_ok();
        let has_plain_name = self.central.name.is_ascii()
            && extra::find(&self.central.extra, id::UNICODE_PATH).is_none();
        let is_utf8 = changes.utf8.unwrap_or(match (&name, comment) {
            (Some(name), _) if !name.is_ascii() => is_text(name),
            (_, Some(comment)) if !comment.is_ascii() && has_plain_name => is_text(comment),
            _ => was_utf8,
        });
        if is_utf8 != was_utf8 {
            for side in self.sides() {
                side.fields.flags &= !flag::UTF8;
                side.fields.flags |= if is_utf8 { flag::UTF8 } else { 0 };
            }
        }
        if changes.utf8.is_some() {
            return;
        }
        if is_utf8 && !was_utf8 && comment.is_none() && !self.comment.is_ascii() {
            self.comment = self.entry.comment().into_owned().into_bytes();
            extra_edit::remove(&mut self.central.extra, id::UNICODE_COMMENT);
        }
        let is_unflagged_text = !is_utf8 && !self.comment.is_ascii() && is_text(&self.comment);
        if is_unflagged_text && (comment.is_some() || was_utf8) {
            let crc = crc32fast::hash(&self.comment).to_le_bytes();
            let data = [&[1][..], &crc, &self.comment].concat();
            extra_edit::set(&mut self.central.extra, id::UNICODE_COMMENT, &data);
        }
    }

    fn set_mode(&mut self, permissions: u32) {
        let kind = match (self.entry.kind(), self.entry.unix_mode().unwrap_or(0) & mode::TYPE) {
            (EntryKind::Directory, _) => mode::DIRECTORY,
            (_, 0) => mode::FILE,
            (_, kind) => kind,
        };
        let read_only = if permissions & 0o200 == 0 { dos::READ_ONLY } else { 0 };
        let dos_bits = self.rest.external_attributes & 0xff & !dos::READ_ONLY;
        self.rest.external_attributes = (kind | permissions & 0o7777) << 16 | dos_bits | read_only;
        // The host also tells readers how to read a name in a code page, or with backslashes.
        let name = &self.central.name;
        let is_portable = self.central.fields.flags & flag::UTF8 != 0 || name.is_ascii();
        if is_portable && !name.contains(&b'\\') && !host::is_unix_like(self.rest.host()) {
            self.rest.version_made_by =
                u16::from(host::UNIX) << 8 | self.rest.version_made_by & 255;
        }
    }

    pub fn local(&self) -> LocalHeader<'_> {
        let Side { fields, name, extra } = &self.local;
        LocalHeader { fields: *fields, name, extra }
    }

    pub fn central(&self) -> CentralHeader<'_> {
        let Side { fields, name, extra } = &self.central;
        CentralHeader { fields: *fields, name, extra, comment: &self.comment, ..self.rest }
    }
}

/// Appends `header`, which describes `entry`, as it must be for a local header at `offset`.
pub(super) fn write_moved(
    entry: &Entry<'_>,
    header: CentralHeader<'_>,
    (disk, offset): (u16, u64),
    zip64: Zip64,
    out: &mut Vec<u8>,
) -> Result<()> {
    let stated = header.extent();
    let sizes = [entry.size(), entry.compressed_size()];
    if zip64 == Zip64::Never && sizes.into_iter().chain([offset]).any(is_wide) {
        return Err(zip64_refused("data beyond 4 GiB", None));
    }
    let is_disk_wide = header.disk == MARKER_16 && stated.disk != MARKER_16.into();
    let mut moved = CentralHeader { disk: if is_disk_wide { MARKER_16 } else { disk }, ..header };
    let mut extra = Vec::new();
    let rest_holds = [stated.size, stated.compressed_size] == sizes
        && (!is_disk_wide || stated.disk == disk.into());
    if rest_holds && header.offset != MARKER_32 && !is_wide(offset) {
        moved.offset = offset as u32;
    } else if !rest_holds || stated.offset != offset {
        // A value that was in the Zip64 block stays there, so that the block keeps its length.
        let fields = [&mut moved.fields.size, &mut moved.fields.compressed_size, &mut moved.offset];
        let mut block = Vec::new();
        for (field, value) in fields.into_iter().zip([sizes[0], sizes[1], offset]) {
            *field = if *field == MARKER_32 || is_wide(value) { MARKER_32 } else { value as u32 };
            block.extend(value.to_le_bytes().into_iter().filter(|_| *field == MARKER_32));
        }
        block.extend(u32::from(disk).to_le_bytes().into_iter().filter(|_| is_disk_wide));
        if extra::find(header.extra, id::ZIP64).is_none() {
            moved.fields.version_needed = moved.fields.version_needed.max(ZIP64_VERSION);
        }
        extra.extend_from_slice(header.extra);
        extra_edit::set(&mut extra, id::ZIP64, &block);
        name::check_length("central extra area", &extra, 0)?;
        moved.extra = &extra;
    }
    moved.write(out);
    Ok(())
}
