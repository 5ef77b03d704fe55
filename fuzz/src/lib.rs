//! What the fuzz targets share.

use zipwright::{
    Archive, Entry, ErrorKind, Limits, Method, NewEntry, OpenOptions, Password, RawFormat,
    WriteOptions, Writer,
};

/// Options that keep one run short.
pub fn options() -> OpenOptions {
    let mut limits = Limits::default();
    (limits.entries, limits.total_bytes) = (1000, 1 << 20);
    OpenOptions::new().limits(limits).password(Password::text("secret"))
}

/// Asks an entry for everything. Contents that come back must be what the directory describes.
pub fn examine(entry: &Entry<'_>) {
    let _ = (entry.comment(), entry.kind(), entry.modified(), entry.unix_mode());
    let _ = (entry.central_fields(), entry.local_fields(), entry.link_target());
    let _ = entry.local_header();
    match entry.read_to_vec() {
        Ok(contents) if contents.is_empty() => {}
        Ok(contents) => {
            assert_eq!(contents.len() as u64, entry.size());
            // AE-2 has an HMAC instead, and its CRC field means nothing.
            let is_ae2 = entry.central_extra().windows(4).any(|bytes| bytes == b"\x02\0AE");
            assert!(is_ae2 || [0, crc32fast::hash(&contents)].contains(&entry.crc32()));
        }
        Err(error) => assert_ne!(error.kind(), ErrorKind::Internal, "{error}"),
    }
}

/// The archive that `fill` writes.
fn written(fill: impl FnOnce(&mut Writer<Vec<u8>>)) -> Archive {
    let mut writer = Writer::new(Vec::new(), WriteOptions::default()).unwrap();
    fill(&mut writer);
    options().open_source(writer.finish().unwrap()).unwrap()
}

/// Decodes `input` with `method`. Its first byte holds the flags, and the next two the size. One
/// flag asks for a round trip through the encoder instead.
pub fn decode(method: Method, input: &[u8]) {
    let [flags, low, high, data @ ..] = input else { return };
    if flags & 1 != 0 {
        let entry = NewEntry::new("a").method(method).keep_method(true);
        let archive = written(|writer| writer.add_bytes(entry, data).unwrap());
        return assert!(archive.entry(0).unwrap().read_to_vec().unwrap() == data);
    }
    let size = u64::from(u16::from_le_bytes([*low, *high])) << (flags >> 6);
    let archive = written(|writer| {
        writer.begin_raw_entry("a", RawFormat::new(method).flags(u16::from(flags & 6))).unwrap();
        writer.write_data(data).unwrap();
        writer.end_raw_entry(0, size).unwrap();
    });
    let (whole, in_pieces) = (drain(&archive, 1 << 16), drain(&archive, 61));
    assert!(whole.len().max(in_pieces.len()) as u64 <= size);
    assert!(whole.starts_with(&in_pieces) || in_pieces.starts_with(&whole));
}

/// What the only entry gives before its end or its error.
fn drain(archive: &Archive, piece_len: usize) -> Vec<u8> {
    let (mut all, mut piece) = (Vec::new(), vec![0; piece_len]);
    let Ok(mut reader) = archive.entry(0).unwrap().reader() else { return all };
    while let Ok(count @ 1..) = reader.read_chunk(&mut piece) {
        all.extend_from_slice(&piece[..count]);
    }
    all
}
