//! The flag words of the API and of the format.

/// `zip_flags_t`, with the `ZIP_FL_*` values.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[repr(transparent)]
pub struct Flags(pub u32);

impl Flags {
    pub const NONE: Self = Self(0);
    pub const NOCASE: Self = Self(1);
    pub const NODIR: Self = Self(2);
    pub const COMPRESSED: Self = Self(4);
    pub const UNCHANGED: Self = Self(8);
    pub const ENCRYPTED: Self = Self(32);
    pub const ENC_RAW: Self = Self(64);
    pub const ENC_STRICT: Self = Self(128);
    pub const LOCAL: Self = Self(256);
    pub const CENTRAL: Self = Self(512);
    pub const ENC_UTF_8: Self = Self(2048);
    pub const ENC_CP437: Self = Self(4096);
    pub const OVERWRITE: Self = Self(8192);
    pub const BOTH_HEADERS: Self = Self(Self::LOCAL.0 | Self::CENTRAL.0);

    /// Whether any of `other` is set.
    pub fn has(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn only(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

impl std::ops::BitOr for Flags {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// The flags of `zip_open`.
pub mod open {
    pub const CREATE: i32 = 1;
    pub const EXCL: i32 = 2;
    pub const CHECKCONS: i32 = 4;
    pub const TRUNCATE: i32 = 8;
    pub const RDONLY: i32 = 16;
}

/// The `ZIP_AFL_*` values.
pub mod archive {
    pub const RDONLY: u32 = 2;
    pub const WANT_TORRENTZIP: u32 = 8;
    pub const KEEP_EMPTY: u32 = 16;
}

/// The general-purpose flags of an entry.
pub mod entry {
    pub const ENCRYPTED: u16 = 1;
    pub const DESCRIPTOR: u16 = 8;
    pub const UTF8: u16 = 0x800;
    /// The method's options and the patch flag, which travel with compressed data.
    pub const OF_DATA: u16 = 0x36;
}
