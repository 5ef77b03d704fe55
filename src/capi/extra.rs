//! An extra area: its blocks, and their named values.

use super::archive::zw_archive;
use super::boundary::{
    self, borrow, borrow_mut, check_flags, copy_out, create, destroy, guard, output,
};
use super::growable::{fill, growable};
use super::status::zw_status;
use super::values::{static_name, zw_time};
use crate::format::extra::Setting;
use crate::read::extra_fields::fields;
use crate::{Error, ErrorKind, ExtraArea, ExtraField, ExtraValue, Result};
use std::cell::OnceCell;
use std::ffi::{c_char, c_void};
use std::ptr;

/// A copy of the extra area of a header, to list, decode and change. One thread may use it at a
/// time. The pointers that it gives last until it is changed or freed.
pub struct zw_extra {
    area: ExtraArea,
    setting: Setting,
    /// Decoded at the first use. Every string in here ends in a NUL.
    decoded: OnceCell<Vec<ExtraField>>,
}

impl zw_extra {
    fn new(area: impl Into<ExtraArea>, setting: Setting) -> Self {
        Self { area: area.into(), setting, decoded: OnceCell::new() }
    }

    fn fields(&self) -> &[ExtraField] {
        self.decoded.get_or_init(|| {
            let mut fields = fields(self.area.as_bytes(), self.setting);
            fields.iter_mut().for_each(terminate_strings);
            fields
        })
    }

    fn field(&self, position: usize) -> Result<&ExtraField> {
        let missing = || Error::invalid(format!("there is no block at position {position}"));
        self.fields().get(position).ok_or_else(missing)
    }

    fn change(&mut self) -> &mut ExtraArea {
        self.decoded.take();
        &mut self.area
    }
}

fn terminate_strings(field: &mut ExtraField) {
    field.problem.iter_mut().for_each(|problem| problem.push('\0'));
    for (name, value) in &mut field.values {
        name.push('\0');
        if let ExtraValue::Text(text) = value {
            text.push('\0');
        }
    }
}

/// One block of an extra area.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct zw_extra_block {
    pub struct_size: usize,
    /// The bytes after the ID and the length.
    pub data: *const u8,
    pub size: usize,
    /// The kind of field, such as "timestamp", or NULL if its ID or signature is unknown.
    pub name: *const c_char,
    /// NULL, or why decoding stopped. The values before that point are kept.
    pub problem: *const c_char,
    /// How many values zw_extra_get_value() has for this block.
    pub value_count: usize,
    /// The header ID.
    pub id: u32,
    /// Always 0.
    pub reserved: u32,
}
growable!(zw_extra_block);

/// Which members of a zw_extra_value are set: a ZW_VALUE_ value. Later releases may add values.
pub type zw_value_kind = u32;

/// The value is in `number`.
pub const ZW_VALUE_NUMBER: zw_value_kind = 1;
/// The value is in `time`.
pub const ZW_VALUE_TIME: zw_value_kind = 2;
/// The value is in `data` and `size`, as UTF-8 with a NUL after it.
pub const ZW_VALUE_TEXT: zw_value_kind = 3;
/// The value is in `data` and `size`. Stored text that is not UTF-8 comes in this form too.
pub const ZW_VALUE_BYTES: zw_value_kind = 4;

/// One named value of a block. docs/extra-fields.md lists the names.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct zw_extra_value {
    pub struct_size: usize,
    /// Such as "uid" or "attribute[0].name". It occurs once in its block.
    pub name: *const c_char,
    /// For ZW_VALUE_TEXT and ZW_VALUE_BYTES.
    pub data: *const u8,
    pub size: usize,
    /// For ZW_VALUE_NUMBER.
    pub number: u64,
    /// For ZW_VALUE_TIME.
    pub time: zw_time,
    pub kind: zw_value_kind,
    /// Always 0.
    pub reserved: u32,
}
growable!(zw_extra_value);

impl zw_extra_value {
    fn new((name, value): &(String, ExtraValue)) -> Self {
        let (kind, number, time, bytes) = match value {
            ExtraValue::Number(number) => (ZW_VALUE_NUMBER, *number, None, None),
            ExtraValue::Time(time) => (ZW_VALUE_TIME, 0, Some(*time), None),
            ExtraValue::Text(text) => (ZW_VALUE_TEXT, 0, None, text.as_bytes().strip_suffix(b"\0")),
            ExtraValue::Bytes(bytes) => (ZW_VALUE_BYTES, 0, None, Some(&bytes[..])),
        };
        let (data, size) = bytes.map_or((ptr::null(), 0), |bytes| (bytes.as_ptr(), bytes.len()));
        let (name, time) = (name.as_ptr().cast(), zw_time::new(time));
        Self { struct_size: 0, name, data, size, number, time, kind, reserved: 0 }
    }
}

/// Makes an area from a copy of any `size` bytes, or an empty one from none. On success, free
/// `*extra` with zw_extra_free(). On failure it is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_extra_create(
    data: *const c_void,
    size: usize,
    extra: *mut *mut zw_extra,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    unsafe {
        create(extra, || {
            let bytes = boundary::array(data.cast::<u8>(), size, "the data")?;
            Ok(zw_extra::new(bytes, Setting::default()))
        })
    }
}

/// For zw_extra_open(): the local header's area, not the central one's. It costs one read.
pub const ZW_EXTRA_LOCAL: u32 = 1;

/// As zw_extra_create(), for the area of the entry at `index`. Prefer it for an entry: only the
/// header can say which values a Zip64 block holds, and which side of 2038 a 32-bit time is on.
/// The archive is not changed, and may be freed first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_extra_open(
    archive: *const zw_archive,
    index: u64,
    flags: u32,
    extra: *mut *mut zw_extra,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    unsafe {
        create(extra, || {
            check_flags(flags, ZW_EXTRA_LOCAL)?;
            let entry = borrow(archive, "the archive")?.entry(index)?;
            Ok(match flags {
                0 => zw_extra::new(entry.central_extra(), Setting::central(&entry.header)),
                _ => zw_extra::new(entry.local_header()?.extra, Setting::local(&entry.header)),
            })
        })
    }
}

/// The number of blocks, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_extra_count(extra: *const zw_extra) -> usize {
    // SAFETY: the caller's pointer is NULL or valid.
    let Some(extra) = (unsafe { extra.as_ref() }) else { return 0 };
    extra.decoded.get().map_or_else(|| extra.area.blocks().count(), Vec::len)
}

/// Stores the position of the first block with this ID, or fails with ZW_ERR_NOT_FOUND.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_extra_find(
    extra: *const zw_extra,
    id: u16,
    position: *mut usize,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let position = output(position, 0, "the place for the position")?;
        let found = borrow(extra, "the area")?.area.blocks().position(|block| block.id == id);
        let missing = || Error::new(ErrorKind::NotFound, format!("no block has the ID {id:#06x}"));
        *position = found.ok_or_else(missing)?;
        Ok(())
    })
}

/// Fills `*block`, whose struct_size the caller has set, for the block at `position`, from 0. A
/// malformed block is no failure: see its `problem`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_extra_get_block(
    extra: *const zw_extra,
    position: usize,
    block: *mut zw_extra_block,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let field = borrow(extra, "the area")?.field(position)?;
        let filled = zw_extra_block {
            struct_size: 0,
            data: field.data.as_ptr(),
            size: field.data.len(),
            name: field.name.map_or(ptr::null(), static_name),
            problem: field.problem.as_ref().map_or(ptr::null(), |text| text.as_ptr().cast()),
            value_count: field.values.len(),
            id: field.id.into(),
            reserved: 0,
        };
        fill(block, filled)
    })
}

/// Fills `*value`, whose struct_size the caller has set, with value number `index` of the block at
/// `position`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_extra_get_value(
    extra: *const zw_extra,
    position: usize,
    index: usize,
    value: *mut zw_extra_value,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let found = borrow(extra, "the area")?.field(position)?.values.get(index);
        let found = found.ok_or_else(|| Error::invalid(format!("there is no value {index}")))?;
        fill(value, zw_extra_value::new(found))
    })
}

/// As zw_extra_get_value(), for the first value called `name` in a block with this ID. If there is
/// none, it fails with ZW_ERR_NOT_FOUND.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_extra_find_value(
    extra: *const zw_extra,
    id: u16,
    name: *const c_char,
    value: *mut zw_extra_value,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let name = boundary::text(name, "the name")?;
        let fields = borrow(extra, "the area")?.fields().iter().filter(|field| field.id == id);
        let found = fields
            .flat_map(|field| &field.values)
            .find(|value| value.0.strip_suffix('\0') == Some(name));
        let missing = || Error::new(ErrorKind::NotFound, format!("no block {id:#06x} has {name}"));
        fill(value, zw_extra_value::new(found.ok_or_else(missing)?))
    })
}

/// Adds a block after the last one. If the area would pass 65,535 bytes, this fails with
/// ZW_ERR_TOO_LONG and adds nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_extra_add(
    extra: *mut zw_extra,
    id: u16,
    data: *const c_void,
    size: usize,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        // Copied first, since it may point into this very area.
        let data = boundary::array(data.cast::<u8>(), size, "the data")?.to_vec();
        borrow_mut(extra, "the area")?.change().add(id, &data)
    })
}

/// Removes the block at `position`. All other bytes of the area stay as they were.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_extra_remove(extra: *mut zw_extra, position: usize) -> zw_status {
    // SAFETY: the caller's pointer is NULL or valid.
    guard(|| unsafe {
        let mut positions = 0..;
        match borrow_mut(extra, "the area")?.change().retain(|_| positions.next() != Some(position))
        {
            0 => Err(Error::invalid(format!("there is no block at position {position}"))),
            _ => Ok(()),
        }
    })
}

/// Gives the area as a header stores it, ready for a new or changed entry. The bytes last until the
/// area is changed or freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_extra_get_bytes(
    extra: *const zw_extra,
    data: *mut *const u8,
    size: *mut usize,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let data = output(data, ptr::null(), "the place for the data")?;
        let size = output(size, 0, "the place for the size")?;
        let bytes = borrow(extra, "the area")?.area.as_bytes();
        (*data, *size) = (bytes.as_ptr(), bytes.len());
        Ok(())
    })
}

/// Frees an area.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_extra_free(extra: *mut zw_extra) {
    // SAFETY: the caller gives up a handle that is NULL or ours.
    unsafe { destroy(extra) }
}

/// Copies the target of the link at `index` into `buffer`, with no NUL, and stores its length in
/// `*size`: 0 if the entry has none. It is a symbolic link's data, or else what an extra field
/// holds. 65,535 bytes always suffice. On ZW_ERR_BUFFER_TOO_SMALL, `*size` is the length needed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_archive_read_link_target(
    archive: *const zw_archive,
    index: u64,
    buffer: *mut c_void,
    capacity: usize,
    size: *mut usize,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let size = output(size, 0, "the place for the size")?;
        let target = borrow(archive, "the archive")?.entry(index)?.link_target()?;
        copy_out(&target.unwrap_or_default(), boundary::buffer(buffer, capacity)?, size)
    })
}
