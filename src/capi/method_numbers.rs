//! The names that C has for the methods. Rust passes the numbers through.
#![allow(dead_code)]

/// A compression method, by its number in the ZIP format. An entry can have any number.
pub type zw_method = u32;

pub const ZW_METHOD_STORE: zw_method = 0;
pub const ZW_METHOD_SHRINK: zw_method = 1;
pub const ZW_METHOD_REDUCE1: zw_method = 2;
pub const ZW_METHOD_REDUCE2: zw_method = 3;
pub const ZW_METHOD_REDUCE3: zw_method = 4;
pub const ZW_METHOD_REDUCE4: zw_method = 5;
pub const ZW_METHOD_IMPLODE: zw_method = 6;
pub const ZW_METHOD_DEFLATE: zw_method = 8;
pub const ZW_METHOD_DEFLATE64: zw_method = 9;
pub const ZW_METHOD_DCL: zw_method = 10;
pub const ZW_METHOD_BZIP2: zw_method = 12;
pub const ZW_METHOD_LZMA: zw_method = 14;
pub const ZW_METHOD_ZSTD: zw_method = 93;
pub const ZW_METHOD_XZ: zw_method = 95;
pub const ZW_METHOD_PPMD: zw_method = 98;
