//! zlib's minizip API, over zipwright. The headers in `include/minizip` are its manual, and say
//! what each exported function asks of its caller.

#![allow(non_snake_case, non_upper_case_globals)]

mod boundary;
mod ioapi;
mod names;
mod repair;
mod status;
mod stdio;
mod stream;
mod unzip;
mod zip;
