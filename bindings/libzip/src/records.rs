//! The structs that C sees.

use crate::error::{Fault, Outcome};
use libc::time_t;
use std::ffi::{c_char, c_int, c_void};
use std::ptr;

/// `zip_stat_t`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Stat {
    pub valid: u64,
    pub name: *const c_char,
    pub index: u64,
    pub size: u64,
    pub comp_size: u64,
    pub mtime: time_t,
    pub crc: u32,
    pub comp_method: u16,
    pub encryption_method: u16,
    pub flags: u32,
}

impl Stat {
    pub const NAME: u64 = 1;
    pub const INDEX: u64 = 2;
    pub const SIZE: u64 = 4;
    pub const COMP_SIZE: u64 = 8;
    pub const MTIME: u64 = 16;
    pub const CRC: u64 = 32;
    pub const COMP_METHOD: u64 = 64;
    pub const ENCRYPTION_METHOD: u64 = 128;

    pub const EMPTY: Self = Self {
        valid: 0,
        name: ptr::null(),
        index: u64::MAX,
        size: 0,
        comp_size: 0,
        mtime: -1,
        crc: 0,
        comp_method: 0,
        encryption_method: 0,
        flags: 0,
    };

    /// `value`, if the member that `bit` stands for is valid.
    pub fn known<T>(&self, bit: u64, value: T) -> Option<T> {
        (self.valid & bit != 0).then_some(value)
    }
}

/// `zip_file_attributes_t`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Attributes {
    pub valid: u64,
    pub version: u8,
    pub host: u8,
    pub ascii: u8,
    pub version_needed: u8,
    pub external: u32,
    pub flags: u16,
    pub flags_mask: u16,
}

impl Attributes {
    pub const HOST: u64 = 1;
    pub const ASCII: u64 = 2;
    pub const VERSION_NEEDED: u64 = 4;
    pub const EXTERNAL: u64 = 8;
    pub const FLAGS: u64 = 16;

    pub const UNIX: u8 = 3;

    pub const EMPTY: Self = Self {
        valid: 0,
        version: 1,
        host: 0,
        ascii: 0,
        version_needed: 0,
        external: 0,
        flags: 0,
        flags_mask: 0,
    };

    /// `value`, if the member that `bit` stands for is valid.
    pub fn known<T>(&self, bit: u64, value: T) -> Option<T> {
        (self.valid & bit != 0).then_some(value)
    }

    /// Takes from a lower layer whatever this one leaves open.
    pub fn over(self, lower: Self) -> Self {
        let pick = |bit| if self.valid & bit != 0 { &self } else { &lower };
        let mask = |layer: &Self| layer.known(Self::FLAGS, layer.flags_mask).unwrap_or(0);
        Self {
            valid: self.valid | lower.valid,
            version: self.version,
            host: pick(Self::HOST).host,
            ascii: pick(Self::ASCII).ascii,
            version_needed: pick(Self::VERSION_NEEDED).version_needed,
            external: pick(Self::EXTERNAL).external,
            flags: self.flags & mask(&self) | lower.flags & !mask(&self),
            flags_mask: mask(&self) | mask(&lower),
        }
    }
}

/// `zip_source_args_seek_t`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct SeekTo {
    pub offset: i64,
    pub whence: c_int,
}

impl SeekTo {
    pub fn start(offset: u64) -> Self {
        Self { offset: offset as i64, whence: libc::SEEK_SET }
    }

    /// # Safety
    /// `data` must have `len` readable bytes.
    pub unsafe fn read_from(data: *const c_void, len: u64) -> Outcome<Self> {
        Fault::INVAL.when(data.is_null() || len < size_of::<Self>() as u64)?;
        // SAFETY: there are enough bytes, and any bytes make a valid value.
        Ok(unsafe { data.cast::<Self>().read_unaligned() })
    }

    pub fn has_valid_whence(self) -> bool {
        matches!(self.whence, libc::SEEK_SET | libc::SEEK_CUR | libc::SEEK_END)
    }

    /// The new position in data of `len` bytes.
    pub fn resolve(self, position: u64, len: u64) -> Outcome<u64> {
        let base = match self.whence {
            libc::SEEK_SET => 0,
            libc::SEEK_CUR => position,
            libc::SEEK_END => len,
            _ => return Err(Fault::INVAL),
        };
        let fits = |&new: &u64| new <= len && i64::try_from(new).is_ok();
        base.checked_add_signed(self.offset).filter(fits).ok_or(Fault::INVAL)
    }
}

/// `zip_buffer_fragment_t`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Fragment {
    pub data: *const u8,
    pub length: u64,
}
