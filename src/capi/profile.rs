//! Compatibility profiles, and the list of an archive's breaches of one.

use super::archive::zw_archive;
use super::boundary::{borrow, create, destroy, guard};
use super::error::c_string;
use super::growable::{fill, growable};
use super::status::zw_status;
use crate::{Breach, Error, Profile, Result};
use std::ffi::{CString, c_char};

/// An old reader that an archive must suit: a ZW_PROFILE_ value. Later releases may add values.
pub type zw_profile = u32;

/// No profile.
pub const ZW_PROFILE_NONE: zw_profile = 0;
/// PKUNZIP 0.90 and 0.92: Shrink and Reduce, and DOS names.
pub const ZW_PROFILE_PKZIP_0_9: zw_profile = 1;
/// PKUNZIP 1.01 to 1.10: also Implode and passwords.
pub const ZW_PROFILE_PKZIP_1_1: zw_profile = 2;
/// PKUNZIP 2.04: also Deflate, folders and volumes.
pub const ZW_PROFILE_PKZIP_2_04: zw_profile = 3;
/// The ZIP resource format of ATSC's DASE-1 television receivers.
pub const ZW_PROFILE_DASE: zw_profile = 4;

pub(super) fn profile_from_c(profile: zw_profile) -> Result<Option<Profile>> {
    Ok(Some(match profile {
        ZW_PROFILE_NONE => return Ok(None),
        ZW_PROFILE_PKZIP_0_9 => Profile::Pkzip09,
        ZW_PROFILE_PKZIP_1_1 => Profile::Pkzip11,
        ZW_PROFILE_PKZIP_2_04 => Profile::Pkzip204,
        ZW_PROFILE_DASE => Profile::Dase,
        _ => return Err(Error::invalid(format!("there is no profile {profile}"))),
    }))
}

/// A list of breaches of a profile. It never changes, so many threads may use it, and it outlives
/// its archive.
pub struct zw_breaches(Vec<(Option<usize>, CString)>);

/// For zw_breach: the breach concerns no single entry.
pub const ZW_WHOLE_ARCHIVE: u64 = u64::MAX;

/// One thing that a profile does not allow. The message lasts until the list is freed.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct zw_breach {
    pub struct_size: usize,
    /// What is wrong, naming the entry if there is one.
    pub message: *const c_char,
    /// The entry's index, or ZW_WHOLE_ARCHIVE.
    pub entry: u64,
}
growable!(zw_breach);

/// Lists every breach of `profile`. The call succeeds however many there are: the archive suits
/// the reader if the list is empty. It reads the headers and decodes nothing. If the archive has
/// a password, the two check bytes that PKZIP 1 compares are checked too.
///
/// On success, free `*breaches` with zw_breaches_free(). On failure it is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_archive_check(
    archive: *const zw_archive,
    profile: zw_profile,
    breaches: *mut *mut zw_breaches,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    unsafe {
        create(breaches, || {
            let profile = profile_from_c(profile)?;
            let profile = profile.ok_or_else(|| Error::invalid("a check needs a profile"))?;
            let found = borrow(archive, "the archive")?.inner.check(profile)?;
            let with_text = |breach: Breach| (breach.index, c_string(&breach.to_string()));
            Ok(zw_breaches(found.into_iter().map(with_text).collect()))
        })
    }
}

/// The number of breaches, which have the indexes from 0. It is 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_breaches_count(breaches: *const zw_breaches) -> u64 {
    // SAFETY: the caller's pointer is NULL or valid.
    unsafe { breaches.as_ref() }.map_or(0, |breaches| breaches.0.len() as u64)
}

/// Fills `*breach`, whose struct_size the caller has set, for the breach at `index`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_breaches_get(
    breaches: *const zw_breaches,
    index: u64,
    breach: *mut zw_breach,
) -> zw_status {
    // SAFETY: the caller's pointers are NULL or valid.
    guard(|| unsafe {
        let list = &borrow(breaches, "the list of breaches")?.0;
        let (entry, message) = list
            .get(usize::try_from(index).unwrap_or(usize::MAX))
            .ok_or_else(|| Error::invalid(format!("there is no breach {index}")))?;
        let entry = entry.map_or(ZW_WHOLE_ARCHIVE, |entry| entry as u64);
        fill(breach, zw_breach { struct_size: 0, message: message.as_ptr(), entry })
    })
}

/// Frees a list of breaches.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zw_breaches_free(breaches: *mut zw_breaches) {
    // SAFETY: the caller gives up a handle that is NULL or ours.
    unsafe { destroy(breaches) }
}
