//! Zip64 at its boundaries, with sizes and offsets that are counted and not written.

use super::compress::DoneBlock;
use super::record::Record;
use super::{NewEntry, Sink, StreamSink, WriteOptions, Writer, Zip64};
use crate::format::end_record::Zip64Locator;
use crate::format::extra::{self, id};
use crate::format::header::{CentralHeader, LocalHeader};
use crate::{ErrorKind, Result};
use memchr::memmem::find;

const LARGEST_NARROW: u64 = 0xffff_fffe;

fn writer<S: Sink>(sink: S, zip64: Zip64) -> Writer<S> {
    Writer::new(sink, WriteOptions { zip64, timestamps: false, ..Default::default() }).unwrap()
}

/// An archive of one entry that claims to have deflated `size` bytes into one.
fn with_size<S: Sink>(mut writer: Writer<S>, size: u64, is_known: bool) -> Result<S> {
    let record = Record::new(NewEntry::new("a"), &writer.options)?;
    let mut entry = writer.assembler.begin(record, is_known.then_some(size), is_known)?;
    let block = DoneBlock { data: vec![0], size, crc: crc32fast::Hasher::new(), last: true };
    writer.assembler.put_block(&mut entry, block)?;
    writer.assembler.end(entry)?;
    writer.finish()
}

/// An archive of one empty entry, 31 bytes long, that claims to start at `offset`.
fn with_offset(offset: u64, zip64: Zip64) -> Result<Vec<u8>> {
    let mut writer = writer(Vec::new(), zip64);
    writer.assembler.output.skip(offset);
    writer.add_bytes("a", b"")?;
    writer.finish()
}

fn central(archive: &[u8]) -> CentralHeader<'_> {
    CentralHeader::parse(&archive[find(archive, CentralHeader::SIGNATURE).unwrap()..]).unwrap()
}

fn has_block(area: &[u8]) -> bool {
    extra::find(area, id::ZIP64).is_some()
}

fn has_zip64_end(archive: &[u8]) -> bool {
    find(archive, Zip64Locator::SIGNATURE).is_some()
}

#[test]
fn a_size_widens_at_the_marker() {
    for (size, wide) in [(LARGEST_NARROW, false), (LARGEST_NARROW + 1, true), (1 << 32, true)] {
        for is_known in [true, false] {
            let archive = with_size(writer(Vec::new(), Zip64::Auto), size, is_known).unwrap();
            let (local, central) = (LocalHeader::parse(&archive).unwrap(), central(&archive));
            assert_eq!((has_block(local.extra), has_block(central.extra)), (wide, wide));
            assert_eq!((local.extent().size, central.extent().size), (size, size));
            assert_eq!(local.fields, central.fields);
            assert_eq!(local.fields.version_needed, if wide { 45 } else { 20 });
            assert!(!has_zip64_end(&archive));
        }
    }
}

#[test]
fn a_descriptor_is_wide_unless_the_size_is_known_to_be_small() {
    for (size, is_known, len) in [(9, true, 16), (9, false, 24), (1 << 32, false, 24)] {
        let archive =
            with_size(writer(StreamSink(Vec::new()), Zip64::Auto), size, is_known).unwrap().0;
        assert_eq!(has_block(LocalHeader::parse(&archive).unwrap().extra), len == 24);
        let start = find(&archive, b"PK\x07\x08").unwrap();
        assert_eq!(find(&archive, CentralHeader::SIGNATURE), Some(start + len));
        assert_eq!(central(&archive).extent().size, size);
    }
}

#[test]
fn an_offset_widens_at_the_marker() {
    let cases = [(31, false, false), (30, false, true), (0, false, true), (-1, true, true)];
    for (below, wide_entry, wide_end) in cases {
        let offset = LARGEST_NARROW.strict_sub_signed(below);
        let archive = with_offset(offset, Zip64::Auto).unwrap();
        assert_eq!(has_block(central(&archive).extra), wide_entry);
        assert_eq!(central(&archive).extent().offset, offset);
        assert_eq!(has_zip64_end(&archive), wide_end);
        let refusal = with_offset(offset, Zip64::Never).err().map(|error| error.kind());
        assert_eq!(refusal, wide_end.then_some(ErrorKind::LimitExceeded));
    }
}

#[test]
fn a_size_that_needs_zip64_is_refused_without_it() {
    for is_known in [true, false] {
        let attempt = |size| with_size(writer(Vec::new(), Zip64::Never), size, is_known);
        assert!(attempt(LARGEST_NARROW).is_ok());
        assert_eq!(attempt(LARGEST_NARROW + 1).unwrap_err().kind(), ErrorKind::LimitExceeded);
    }
}
