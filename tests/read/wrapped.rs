//! Archives over 4 GiB with no Zip64, as old macOS wrote them, on a virtual source.

use crate::fields;
use crate::support::shape::*;
use std::io;
use zipwright::{Archive, ErrorKind, Limits, OpenOptions, Source, WarningKind};

const WRAP: u64 = 1 << 32;

/// Two runs of bytes with zeros between them.
struct Sparse(Vec<u8>, u64, Vec<u8>);

impl Source for Sparse {
    fn size(&self) -> io::Result<u64> {
        Ok(self.0.len() as u64 + self.1 + self.2.len() as u64)
    }

    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        let tail = self.0.len() as u64 + self.1;
        if offset >= tail {
            self.2.read_at(buffer, offset - tail)
        } else if offset < self.0.len() as u64 {
            self.0.read_at(buffer, offset)
        } else {
            let len = (tail - offset).min(buffer.len() as u64) as usize;
            buffer[..len].fill(0);
            Ok(len)
        }
    }
}

fn crc_of_zeros(mebibytes: u64) -> u32 {
    let (mut one, mut all) = (crc32fast::Hasher::new(), crc32fast::Hasher::new());
    one.update(&vec![0; 1 << 20]);
    (0..mebibytes).for_each(|_| all.combine(&one));
    all.finalize()
}

/// [`pair`] around a stored entry of zeros, with only the low 32 bits of each size and offset.
fn around_zeros(stub: &[u8], size: u64) -> Archive {
    let [first, last] = pair();
    let (crc, low) = (crc_of_zeros(size >> 20), size as u32);
    let zeros = Member { crc, size: low, compressed_size: low, ..stored("zeros", "") };
    let front = fields![first.local(), zeros.local()];
    let last_at = front.len() + size as usize;
    let directory =
        fields![first.central(0), zeros.central(first.local().len()), last.central(last_at)];
    let directory_at = (last_at + last.local().len()) as u32;
    let end = Shape::default().end_record(3, directory.len() as u32, directory_at);
    let source = Sparse(fields![stub, front], size, fields![last.local(), directory, end]);
    OpenOptions::new().open_source(source).unwrap()
}

#[test]
fn wrapped_offsets_and_sizes_are_restored() {
    for size in [WRAP, WRAP + (5 << 20), 3 * WRAP - (1 << 20)] {
        for stub in [&b""[..], b"a stub"] {
            let archive = around_zeros(stub, size);
            assert!(warning_kinds(&archive).contains(&WarningKind::Wrapped));
            assert_eq!(archive.entry(0).unwrap().read_to_vec().unwrap(), first_text());
            assert_eq!(archive.entry(2).unwrap().read_to_vec().unwrap(), b"second");
            let zeros = archive.entry(1).unwrap();
            assert_eq!((zeros.size(), zeros.compressed_size()), (size, size));
            // Only a seek in constant time gets here at once.
            let mut reader = zeros.reader().unwrap();
            reader.seek_to(size - 3);
            assert_eq!(reader.read_to_vec().unwrap(), [0; 3]);
        }
    }
}

/// A small archive whose one entry inflates to this many mebibytes of zeros.
fn deflated_zeros(mebibytes: u64, made_by: u16) -> Vec<u8> {
    let (mut deflate, mut out) = (zlib_rs::Deflate::new(9, false, 15), vec![0; 4096]);
    deflate.compress(&vec![0; 1 << 20], &mut out, zlib_rs::DeflateFlush::FullFlush).unwrap();
    let data = fields![out[..deflate.total_out() as usize].repeat(mebibytes as usize), 3u16];
    let (crc, size) = (crc_of_zeros(mebibytes), (mebibytes << 20) as u32);
    let compressed_size = data.len() as u32;
    let member = Member { made_by, crc, size, compressed_size, data, ..deflated("zeros", "") };
    Shape::of(&[member.streamed(true, false)]).bytes()
}

fn length(archive: &Archive, index: usize) -> zipwright::Result<u64> {
    Ok(io::copy(&mut archive.entry(index)?.reader()?, &mut io::sink())?)
}

#[test]
fn a_size_wraps_only_for_macos_and_within_the_limits() {
    let other_producer = open(deflated_zeros(4097, 20)).unwrap();
    assert_eq!(length(&other_producer, 0).unwrap_err().kind(), ErrorKind::Corrupt);
    let mut limits = Limits::default();
    limits.total_bytes = WRAP;
    let limited = OpenOptions::new().limits(limits).open_source(deflated_zeros(4097, 0x315));
    assert_eq!(length(&limited.unwrap(), 0).unwrap_err().kind(), ErrorKind::Corrupt);
}

#[test]
#[ignore = "decodes 12 GiB"]
fn wrapped_entries_read_whole() {
    for mebibytes in [4096, 4097] {
        let archive = open(deflated_zeros(mebibytes, 0x315)).unwrap();
        assert_eq!(length(&archive, 0).unwrap(), mebibytes << 20);
    }
    assert_eq!(length(&around_zeros(b"", WRAP + (1 << 20)), 1).unwrap(), WRAP + (1 << 20));
}
