//! zlib's minizip API, over zipwright. The headers in `include/minizip` are its manual.

#![allow(non_snake_case)]

mod names;
