//! Compression methods, by their numbers in the format.

use crate::{Error, Result};
use std::{fmt, str::FromStr};

/// A compression method. Any number can stand in an archive, known or not.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Method(pub u16);

impl Method {
    /// No compression.
    pub const STORE: Self = Self(0);
    /// LZW with partial clearing, from PKZIP 0.80.
    pub const SHRINK: Self = Self(1);
    /// Reduce with factor 1, from PKZIP 0.80.
    pub const REDUCE1: Self = Self(2);
    /// Reduce with factor 2.
    pub const REDUCE2: Self = Self(3);
    /// Reduce with factor 3.
    pub const REDUCE3: Self = Self(4);
    /// Reduce with factor 4.
    pub const REDUCE4: Self = Self(5);
    /// A sliding dictionary with Shannon-Fano trees, from PKZIP 1.01.
    pub const IMPLODE: Self = Self(6);
    /// Deflate, which every tool since 1993 reads.
    pub const DEFLATE: Self = Self(8);
    /// Deflate with a 64 KiB window.
    pub const DEFLATE64: Self = Self(9);
    /// The Implode of PKWARE's Data Compression Library, unrelated to [`Self::IMPLODE`].
    pub const DCL: Self = Self(10);
    /// bzip2.
    pub const BZIP2: Self = Self(12);
    /// LZMA.
    pub const LZMA: Self = Self(14);
    /// Zstandard.
    pub const ZSTD: Self = Self(93);
    /// XZ.
    pub const XZ: Self = Self(95);
    /// PPMd variant I, revision 1.
    pub const PPMD: Self = Self(98);

    /// Zstandard's number in early files.
    pub(crate) const EARLY_ZSTD: Self = Self(20);
    /// Stands in the headers of a WinZip AES entry, whose true method is in an extra field.
    pub(crate) const WINZIP_AES: Self = Self(99);

    /// The lower-case name that [`FromStr`] takes, if the number is assigned.
    pub fn name(self) -> Option<&'static str> {
        NAMES.iter().find(|(method, _)| *method == self).map(|(_, name)| *name)
    }
}

const NAMES: &[(Method, &str)] = &[
    (Method::STORE, "store"),
    (Method::SHRINK, "shrink"),
    (Method::REDUCE1, "reduce1"),
    (Method::REDUCE2, "reduce2"),
    (Method::REDUCE3, "reduce3"),
    (Method::REDUCE4, "reduce4"),
    (Method::IMPLODE, "implode"),
    (Method(7), "tokenize"),
    (Method::DEFLATE, "deflate"),
    (Method::DEFLATE64, "deflate64"),
    (Method::DCL, "dcl"),
    (Method::BZIP2, "bzip2"),
    (Method::LZMA, "lzma"),
    (Method(16), "ibm-cmpsc"),
    (Method(18), "ibm-terse"),
    (Method(19), "ibm-lz77"),
    (Method::ZSTD, "zstd"),
    (Method::EARLY_ZSTD, "zstd"),
    (Method(92), "winzip-reference"),
    (Method(94), "mp3"),
    (Method::XZ, "xz"),
    (Method(96), "jpeg"),
    (Method(97), "wavpack"),
    (Method::PPMD, "ppmd"),
];

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.name() {
            Some(name) => f.pad(name),
            None => f.pad(&format!("method-{}", self.0)),
        }
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let found = NAMES.iter().find(|(_, name)| name.eq_ignore_ascii_case(text));
        found
            .map(|(method, _)| *method)
            .ok_or_else(|| Error::invalid(format!("no compression method is called \"{text}\"")))
    }
}
