//! Compatibility profiles: the one table of what each old reader knows.

use super::attributes::host;
use super::header::flag;
use super::{Cipher, Method};
use crate::{Error, ErrorKind, Result};
use std::{fmt, str::FromStr};

/// A reader that an archive must suit.
///
/// [`WriteOptions::compatible`](crate::WriteOptions::compatible) writes for it, and
/// [`Archive::check`](crate::Archive::check) holds an existing archive against it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Profile {
    /// PKUNZIP 0.90 and 0.92, from 1989: Shrink and Reduce.
    Pkzip09,
    /// PKUNZIP 1.01 to 1.10, from 1990: also Implode and passwords.
    Pkzip11,
    /// PKUNZIP 2.04, from 1993: also Deflate, folders and volumes.
    Pkzip204,
    /// The ZIP resource format of ATSC's DASE-1 television receivers.
    Dase,
}

/// What a reader knows. None of them knows Zip64 or symbolic links.
pub(crate) struct Knows {
    name: &'static str,
    methods: &'static [Method],
    usual_method: Method,
    /// The highest "version needed".
    pub version: u16,
    /// The "version made by" that its own writer records.
    pub made_by: u16,
    /// The general-purpose flags that may be set.
    pub flags: u16,
    /// How many bytes of a ZipCrypto header it compares. 0 if it has no cipher.
    pub password_bytes: u8,
    /// The methods whose data a descriptor may follow.
    described: &'static [Method],
    /// Names are 8.3, and all text is in code page 437.
    pub is_dos: bool,
    /// A folder can have an entry of its own.
    pub folders: bool,
    pub volumes: bool,
    /// Other bytes may stand in front of the archive and behind it.
    pub stub: bool,
}

/// Each reader knows a leading part of this list.
const METHODS: &[Method] = &[
    Method::STORE,
    Method::SHRINK,
    Method::REDUCE1,
    Method::REDUCE2,
    Method::REDUCE3,
    Method::REDUCE4,
    Method::IMPLODE,
    Method::DEFLATE,
];

/// The two bits that each method defines for itself.
const METHOD_FLAGS: u16 = 0b110;
/// PKZIP uses the top three bits while it works, and some of its archives keep them.
const PRIVATE_FLAGS: u16 = 0xe000;

const PKZIP_09: Knows = Knows {
    name: "pkzip-0.9",
    methods: METHODS.split_at(6).0,
    usual_method: Method::SHRINK,
    version: 10,
    made_by: 10,
    flags: METHOD_FLAGS | PRIVATE_FLAGS,
    password_bytes: 0,
    described: &[],
    is_dos: true,
    folders: false,
    volumes: false,
    stub: true,
};

const PKZIP_11: Knows = Knows {
    name: "pkzip-1.1",
    methods: METHODS.split_at(7).0,
    usual_method: Method::IMPLODE,
    version: 11,
    made_by: 11,
    flags: PKZIP_09.flags | flag::ENCRYPTED,
    password_bytes: 2,
    ..PKZIP_09
};

const PKZIP_204: Knows = Knows {
    name: "pkzip-2.04",
    methods: METHODS,
    usual_method: Method::DEFLATE,
    version: 20,
    made_by: 20,
    flags: PKZIP_11.flags | flag::DESCRIPTOR,
    password_bytes: 1,
    described: &[Method::DEFLATE],
    folders: true,
    volumes: true,
    ..PKZIP_11
};

// The standard names the flag of encryption and defines no cipher. Its grammar of paths has no
// final slash, and its archive is entries and a directory with nothing around them.
const DASE: Knows = Knows {
    name: "dase",
    methods: METHODS,
    usual_method: Method::DEFLATE,
    version: 20,
    made_by: (host::UNIX as u16) << 8 | 20,
    flags: METHOD_FLAGS | flag::DESCRIPTOR,
    password_bytes: 0,
    described: METHODS,
    is_dos: false,
    folders: false,
    volumes: false,
    stub: false,
};

impl Profile {
    /// Every profile.
    pub const ALL: &'static [Self] = &[Self::Pkzip09, Self::Pkzip11, Self::Pkzip204, Self::Dase];

    pub(crate) fn knows(self) -> &'static Knows {
        match self {
            Self::Pkzip09 => &PKZIP_09,
            Self::Pkzip11 => &PKZIP_11,
            Self::Pkzip204 => &PKZIP_204,
            Self::Dase => &DASE,
        }
    }

    /// The name that [`FromStr`] takes, such as `pkzip-1.1`.
    pub fn name(self) -> &'static str {
        self.knows().name
    }

    /// The methods that the reader knows.
    pub fn methods(self) -> &'static [Method] {
        self.knows().methods
    }

    /// The method to use where the caller names none.
    pub fn default_method(self) -> Method {
        self.knows().usual_method
    }

    /// The one cipher that the reader knows, if it knows any.
    pub fn cipher(self) -> Option<Cipher> {
        (self.knows().password_bytes > 0).then_some(Cipher::ZipCrypto)
    }

    pub(crate) fn reads_descriptor_after(self, method: Method) -> bool {
        self.knows().described.contains(&method)
    }

    /// The words for a breach. `what` is a thing, such as "Zip64".
    pub(crate) fn lacks(self, what: impl fmt::Display) -> String {
        format!("{self} does not allow {what}")
    }

    pub(crate) fn refusal(self, what: impl fmt::Display) -> Error {
        Error::new(ErrorKind::Incompatible, self.lacks(what))
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Profile {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let found = Self::ALL.iter().find(|profile| profile.name().eq_ignore_ascii_case(text));
        found.copied().ok_or_else(|| {
            let names = Vec::from_iter(Self::ALL.iter().map(|profile| profile.name())).join(", ");
            Error::invalid(format!("no profile is called \"{text}\"; there are {names}"))
        })
    }
}
