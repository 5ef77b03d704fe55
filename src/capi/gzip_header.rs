//! The header of a gzip member.

use super::boundary::{self, check_flags};
use super::growable::{copy_in, growable};
use super::values::zw_time;
use crate::gzip::Header;
use crate::{Error, Result};
use std::ffi::c_char;
use std::ptr;

/// For zw_gzip_header: the contents are probably text.
pub const ZW_GZIP_TEXT: u32 = 1;
/// For zw_gzip_header: `host` is set. Without it, 3 is written, for Unix.
pub const ZW_GZIP_HAS_HOST: u32 = 2;

/// What a gzip member says about its contents. A pointer is NULL where it says nothing.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct zw_gzip_header {
    pub struct_size: usize,
    /// The file's name as stored, which need not be UTF-8. It is not safe to use as a path.
    pub name: *const c_char,
    /// The comment as stored.
    pub comment: *const c_char,
    /// Up to 65,535 bytes. By custom they are blocks, which zw_extra_create() can list.
    pub extra: *const u8,
    pub extra_size: usize,
    /// In whole seconds. A time outside 1970 to 2106 is not written.
    pub modified: zw_time,
    /// ZW_GZIP_TEXT and ZW_GZIP_HAS_HOST.
    pub flags: u32,
    /// The system that made it: 0 for DOS, 3 for Unix, 255 for unknown.
    pub host: u32,
}
growable!(zw_gzip_header);

impl zw_gzip_header {
    /// Ends the texts of `header` with NULs, and points into it.
    pub(super) fn lend(header: &mut Header) -> Self {
        let terminate = |text: &mut Vec<u8>| {
            text.push(0);
            text.as_ptr().cast()
        };
        Self {
            struct_size: 0,
            name: header.name.as_mut().map_or(ptr::null(), terminate),
            comment: header.comment.as_mut().map_or(ptr::null(), terminate),
            extra: header.extra.as_ref().map_or(ptr::null(), Vec::as_ptr),
            extra_size: header.extra.as_ref().map_or(0, Vec::len),
            modified: zw_time::new(header.modified),
            flags: ZW_GZIP_HAS_HOST | if header.is_text { ZW_GZIP_TEXT } else { 0 },
            host: header.host.into(),
        }
    }
}

/// Safety: `header` is NULL or valid, with all that it points to.
pub(super) unsafe fn header_from_c(header: *const zw_gzip_header) -> Result<Header> {
    // SAFETY: by this function's contract.
    unsafe {
        let given = copy_in(header)?;
        check_flags(given.flags, ZW_GZIP_TEXT | ZW_GZIP_HAS_HOST)?;
        let extra = boundary::array(given.extra, given.extra_size, "the extra field")?;
        let no_host = |_| Error::invalid(format!("there is no host {}", given.host));
        Ok(Header {
            name: boundary::optional_bytes(given.name).map(Vec::from),
            comment: boundary::optional_bytes(given.comment).map(Vec::from),
            extra: (!given.extra.is_null()).then(|| extra.into()),
            modified: given.modified.get()?,
            host: match given.flags & ZW_GZIP_HAS_HOST {
                0 => Header::default().host,
                _ => given.host.try_into().map_err(no_host)?,
            },
            is_text: given.flags & ZW_GZIP_TEXT != 0,
        })
    }
}
