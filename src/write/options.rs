//! The settings of a whole archive.

use crate::{Cipher, Method, Password, Profile, Timestamp};

/// When to use the Zip64 extensions, which lift the limits of 4 GiB and 65,534 entries.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Zip64 {
    /// Exactly where a value does not fit its field.
    #[default]
    Auto,
    /// Never. What does not fit is an error.
    Never,
    /// Always.
    Always,
}

/// How a [`Writer`](super::Writer) works. A [`NewEntry`](super::NewEntry) can overrule most of it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WriteOptions {
    /// The compression method. The default is Deflate.
    pub method: Method,
    /// From 0, which stores, to 9. The default is 6.
    pub level: u8,
    /// Use the method even for entries that it does not make smaller, instead of Store. An empty
    /// entry is never XZ, which 7-Zip would report as an error.
    pub keep_method: bool,
    /// Encrypts every entry but the directories.
    pub password: Option<Password>,
    /// The cipher that goes with a password. `None` is [`Cipher::Aes256`], or the profile's.
    pub cipher: Option<Cipher>,
    /// Keep the CRC of WinZip AES entries (AE-1). By default it is left out (AE-2), since it
    /// gives away very short contents.
    pub aes_crc: bool,
    /// The most threads to use, counting the caller's. 0 is one a core, and 1 starts none.
    pub threads: usize,
    /// When to use Zip64.
    pub zip64: Zip64,
    /// Record each modification time in UTC too, in an extended timestamp. On by default.
    pub timestamps: bool,
    /// Accept repeated and unsafe names, as minizip and Python's zipfile do.
    pub unchecked_names: bool,
    /// Start the data of each stored, unencrypted file at a multiple of this: a power of two up to
    /// 32,768, or 0 for none.
    pub alignment: u32,
    /// Make the bytes depend on names and contents alone: every time is
    /// [`source_date`](Self::source_date), every mode 644 or 755, and no owner is recorded.
    /// A password is refused.
    pub reproducible: bool,
    /// The time of a reproducible archive's entries, recorded in UTC. The default gives 1980-01-01.
    pub source_date: Timestamp,
    /// Write only what this reader knows, and refuse the rest. See [`compatible`](Self::compatible).
    pub profile: Option<Profile>,
}

impl WriteOptions {
    /// The defaults for an old reader: its profile, and the best method that it knows.
    pub fn compatible(profile: Profile) -> Self {
        Self { profile: Some(profile), method: profile.default_method(), ..Self::default() }
    }
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self {
            method: Method::DEFLATE,
            level: 6,
            keep_method: false,
            password: None,
            cipher: None,
            aes_crc: false,
            threads: 0,
            zip64: Zip64::Auto,
            timestamps: true,
            unchecked_names: false,
            alignment: 0,
            reproducible: false,
            source_date: Timestamp::default(),
            profile: None,
        }
    }
}
