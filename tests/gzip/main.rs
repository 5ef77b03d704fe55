//! The gzip format, through the Rust API and the command.

#[path = "../support/mod.rs"]
mod support;

#[cfg(feature = "cli")]
mod command;
mod draft;
mod streams;

use std::io::{self, Read};
use zipwright::Result;
use zipwright::gzip::{Header, Reader, WriteOptions, Writer};

/// Gives one byte a call.
struct Trickle(io::Cursor<Vec<u8>>);

impl Read for Trickle {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.0.by_ref().take(1).read(out)
    }
}

fn trickle(bytes: &[u8]) -> Trickle {
    Trickle(io::Cursor::new(bytes.to_vec()))
}

fn pack(header: &Header, contents: &[u8]) -> Vec<u8> {
    let mut writer = Writer::new(Vec::new(), header, WriteOptions::default()).unwrap();
    writer.write_chunk(contents).unwrap();
    writer.finish().unwrap()
}

/// Reads to the end, in pieces that are smaller than a long match.
fn drain(mut reader: Reader<impl Read>) -> Result<Vec<u8>> {
    let (mut all, mut chunk) = (Vec::new(), [0; 100]);
    while let count @ 1.. = reader.read_chunk(&mut chunk)? {
        all.extend(&chunk[..count]);
    }
    Ok(all)
}

fn trailer(contents: &[u8]) -> Vec<u8> {
    fields![crc32fast::hash(contents), contents.len() as u32]
}
