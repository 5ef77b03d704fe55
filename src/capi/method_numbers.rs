//! The names that C has for the methods. Rust passes the numbers through.
#![allow(dead_code)]

/// A compression method, by its number in the ZIP format. The ZW_METHOD_ values name the known
/// ones, and an entry can have any number.
pub type zw_method = u32;

/// No compression.
pub const ZW_METHOD_STORE: zw_method = 0;
/// PKZIP's LZW, from before version 2.
pub const ZW_METHOD_SHRINK: zw_method = 1;
/// Reduce with factor 1, from before PKZIP 1.
pub const ZW_METHOD_REDUCE1: zw_method = 2;
/// Reduce with factor 2, from before PKZIP 1.
pub const ZW_METHOD_REDUCE2: zw_method = 3;
/// Reduce with factor 3, from before PKZIP 1.
pub const ZW_METHOD_REDUCE3: zw_method = 4;
/// Reduce with factor 4, from before PKZIP 1.
pub const ZW_METHOD_REDUCE4: zw_method = 5;
/// The main method of PKZIP 1.
pub const ZW_METHOD_IMPLODE: zw_method = 6;
/// The default, which every reader since PKZIP 2 knows.
pub const ZW_METHOD_DEFLATE: zw_method = 8;
/// Deflate with a window of 64 KiB.
pub const ZW_METHOD_DEFLATE64: zw_method = 9;
/// PKWARE's Data Compression Library, which differs from ZW_METHOD_IMPLODE.
pub const ZW_METHOD_DCL: zw_method = 10;
/// bzip2.
pub const ZW_METHOD_BZIP2: zw_method = 12;
/// LZMA.
pub const ZW_METHOD_LZMA: zw_method = 14;
/// Zstandard. Its old number, 20, is read too.
pub const ZW_METHOD_ZSTD: zw_method = 93;
/// XZ.
pub const ZW_METHOD_XZ: zw_method = 95;
/// PPMd, variant I.
pub const ZW_METHOD_PPMD: zw_method = 98;
