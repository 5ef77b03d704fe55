//! Placing items in a confined folder, one at a time.

use super::boundary::{
    self, Context, borrow, borrow_mut, check_flags, create, destroy, guard, output,
};
use super::caller_input::CallerInput;
use super::extract::{extract_options, overwrite_from_c, zw_extract_options, zw_overwrite};
use super::growable::{copy_in, growable};
use super::report::{ZW_SKIP_NONE, reporting, skip_to_c, zw_report, zw_skip};
use super::status::zw_status;
use super::values::{kind_to_c, zw_kind, zw_time};
use crate::{Destination, EntryKind, Error, ErrorKind, Item, Outcome, Report, Result};
use std::ffi::{c_char, c_void};
use std::io;

/// A folder that takes items one at a time, with the guarantees of zw_archive_extract(). Use it to
/// rename entries, to ask before overwriting, or for data from elsewhere. One thread may use it at
/// a time.
pub struct zw_destination(Option<Destination>);

impl zw_destination {
    fn open(&mut self) -> Result<&mut Destination> {
        self.0.as_mut().ok_or_else(finished)
    }
}

fn finished() -> Error {
    Error::new(ErrorKind::InvalidState, "the destination is finished")
}

/// For zw_item: `uid` and `gid` are set.
pub const ZW_ITEM_OWNER: u32 = 1;
/// For zw_item: the file is text, for ZW_EXTRACT_TEXT_LF and ZW_EXTRACT_TEXT_CRLF.
pub const ZW_ITEM_TEXT: u32 = 2;

/// A file, directory or link to create. Nothing is borrowed beyond the call.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct zw_item {
    pub struct_size: usize,
    /// The path below the folder, with '/' between its parts. It need not be safe.
    pub name: *const c_char,
    /// The modification time to restore, if it is set.
    pub modified: zw_time,
    /// The access time to restore, if it is set.
    pub accessed: zw_time,
    /// With ZW_ITEM_OWNER, the owner's number, or -1.
    pub uid: i64,
    /// With ZW_ITEM_OWNER, the group's number, or -1.
    pub gid: i64,
    /// ZW_ITEM_ flags.
    pub flags: u32,
    pub kind: zw_kind,
    /// The Unix mode, whose type bits are ignored, or 0 for that of any new file.
    pub unix_mode: u32,
    /// Must be 0.
    pub reserved: u32,
}
growable!(zw_item);

impl zw_item {
    /// Safety: `name` is NULL or a NUL-terminated string.
    unsafe fn to_rust(self) -> Result<Item> {
        use EntryKind::{Directory, File, Special, Symlink, VolumeLabel};
        check_flags(self.flags, ZW_ITEM_OWNER | ZW_ITEM_TEXT)?;
        check_flags(self.reserved, 0)?;
        let kind = [File, Directory, Symlink, VolumeLabel, Special]
            .into_iter()
            .find(|&kind| kind_to_c(kind) == self.kind)
            .ok_or_else(|| Error::invalid(format!("there is no kind {}", self.kind)))?;
        // SAFETY: by this function's contract.
        let mut item = Item::new(unsafe { boundary::text(self.name, "the name") }?, kind);
        item.mode = Some(self.unix_mode).filter(|&mode| mode != 0);
        item.text = self.flags & ZW_ITEM_TEXT != 0;
        item.metadata.modified = self.modified.get()?;
        item.metadata.accessed = self.accessed.get()?;
        if self.flags & ZW_ITEM_OWNER != 0 {
            (item.metadata.uid, item.metadata.gid) = (id_from_c(self.uid)?, id_from_c(self.gid)?);
        }
        Ok(item)
    }
}

fn id_from_c(id: i64) -> Result<Option<u32>> {
    let id_in_range = (id != -1).then(|| u32::try_from(id)).transpose();
    id_in_range.map_err(|_| Error::invalid(format!("there is no user or group {id}")))
}

/// Gives an item's next bytes, on the thread that made the call. Returns their number, up to
/// `capacity`; 0 at the end; or a negated errno.
pub type zw_item_data_fn =
    Option<unsafe extern "C" fn(context: *mut c_void, buffer: *mut c_void, capacity: usize) -> i64>;

/// Opens `folder`, which is created if need be. The threads, selection and progress callback of
/// `options` play no part, and paths have the default limit on their depth. On success, free
/// `*destination` with zw_destination_free(). On failure it is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_destination_open(
    folder: *const c_char,
    options: *const zw_extract_options,
    destination: *mut *mut zw_destination,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    unsafe {
        create(destination, || {
            let folder = boundary::path(folder, "the folder")?;
            Ok(zw_destination(Some(Destination::open(folder, &extract_options(options)?)?)))
        })
    }
}

/// Changes the overwrite policy for the items to come. To ask the user, place with
/// ZW_OVERWRITE_SKIP, and again with ZW_OVERWRITE_REPLACE if they agree.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_destination_set_overwrite(
    destination: *mut zw_destination,
    overwrite: zw_overwrite,
) -> zw_status {
    guard(|| {
        // SAFETY: the caller's pointer is NULL or valid.
        let destination = unsafe { borrow_mut(destination, "the destination") }?.open()?;
        destination.set_overwrite(overwrite_from_c(overwrite)?);
        Ok(())
    })
}

/// Creates `item`, and the directories above it. `data` gives a file's contents or a link's target,
/// and NULL stands for none. It is not called for a directory or an item that is skipped.
///
/// `*skip` says why the item was left out, or is ZW_SKIP_NONE. On failure nothing is left of the
/// item, a file that it would have replaced is untouched, and other items can still be placed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_destination_place(
    destination: *mut zw_destination,
    item: *const zw_item,
    data: zw_item_data_fn,
    context: *mut c_void,
    skip: *mut zw_skip,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let skip = output(skip, ZW_SKIP_NONE, "the place for the reason to skip")?;
        let destination = borrow_mut(destination, "the destination")?.open()?;
        // Only its first member is sure to be there.
        borrow(item.cast::<usize>(), "the item")?;
        let item = copy_in(item)?.to_rust()?;
        let outcome = match data {
            Some(_) => {
                destination.place(&item, CallerInput::new(Context::new(context, None), data)?)
            }
            None => destination.place(&item, io::empty()),
        }?;
        if let Outcome::Skipped(reason) = outcome {
            *skip = skip_to_c(reason);
        }
        Ok(())
    })
}

/// Sets the modes and times of the directories. After this, the destination can only be freed.
///
/// `report` may be NULL. If it is not, free `*report` with zw_report_free(). It holds the warnings
/// alone, and their indexes count from 0 the valid calls of zw_destination_place().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_destination_finish(
    destination: *mut zw_destination,
    report: *mut *mut zw_report,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    unsafe {
        reporting(report, || {
            let open = borrow_mut(destination, "the destination")?.0.take().ok_or_else(finished)?;
            let mut report = Report { warnings: open.finish(), ..Report::default() };
            report.sort();
            Ok(report)
        })
    }
}

/// Frees a destination. If it was not finished, its files stay, and its directories keep the time
/// at which they were filled and stay writable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_destination_free(destination: *mut zw_destination) {
    // SAFETY: the caller gives up a handle that is NULL or ours.
    unsafe { destroy(destination) }
}
