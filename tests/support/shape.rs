//! Archives built byte by byte, with no help from the library, in any shape that a producer or an
//! attacker might write.

use zipwright::{Archive, OpenOptions, WarningKind};

pub const MARKER: u32 = u32::MAX;

/// Little-endian values and byte strings, end to end.
#[macro_export]
macro_rules! fields {
    ($($value:expr),* $(,)?) => {
        [$($crate::support::shape::Field::bytes(&$value)),*].concat()
    };
}

pub trait Field {
    fn bytes(&self) -> Vec<u8>;
}

macro_rules! integer_fields {
    ($($integer:ty),*) => {$(
        impl Field for $integer {
            fn bytes(&self) -> Vec<u8> {
                self.to_le_bytes().to_vec()
            }
        }
    )*};
}
integer_fields!(u8, u16, u32, u64);

impl Field for Vec<u8> {
    fn bytes(&self) -> Vec<u8> {
        self.clone()
    }
}

impl Field for &[u8] {
    fn bytes(&self) -> Vec<u8> {
        self.to_vec()
    }
}

impl<const N: usize> Field for &[u8; N] {
    fn bytes(&self) -> Vec<u8> {
        self.to_vec()
    }
}

/// A block of an extra area.
pub fn block(id: u16, data: &[u8]) -> Vec<u8> {
    fields![id, data.len() as u16, data]
}

pub fn deflate(contents: &[u8]) -> Vec<u8> {
    let mut out = vec![0; zlib_rs::compress_bound(contents.len())];
    let config = zlib_rs::DeflateConfig { window_bits: -15, ..Default::default() };
    zlib_rs::compress_slice(&mut out, contents, config).0.to_vec()
}

/// One entry. Every field can be changed before it is written.
#[derive(Clone, Debug, Default)]
pub struct Member {
    pub name: Vec<u8>,
    pub local_name: Option<Vec<u8>>,
    pub comment: Vec<u8>,
    pub extra: Vec<u8>,
    pub local_extra: Vec<u8>,
    pub made_by: u16,
    pub flags: u16,
    pub method: u16,
    pub time: u16,
    pub date: u16,
    pub crc: u32,
    pub compressed_size: u32,
    pub size: u32,
    pub attributes: u32,
    pub disk: u16,
    /// In place of the true offset.
    pub offset: Option<u32>,
    pub data: Vec<u8>,
    /// What follows the data: a descriptor, or padding.
    pub trailer: Vec<u8>,
}

pub fn stored(name: impl AsRef<[u8]>, contents: impl AsRef<[u8]>) -> Member {
    let data = contents.as_ref().to_vec();
    let (crc, size) = (crc32fast::hash(&data), data.len() as u32);
    let name = name.as_ref().to_vec();
    Member {
        name,
        made_by: 20,
        date: 0x21,
        crc,
        compressed_size: size,
        size,
        data,
        ..Member::default()
    }
}

pub fn deflated(name: impl AsRef<[u8]>, contents: impl AsRef<[u8]>) -> Member {
    let data = deflate(contents.as_ref());
    Member { method: 8, compressed_size: data.len() as u32, data, ..stored(name, contents) }
}

impl Member {
    /// Moves the CRC and sizes from the local header to a descriptor.
    pub fn streamed(self, signed: bool, wide: bool) -> Self {
        let signature: &[u8] = if signed { b"PK\x07\x08" } else { b"" };
        let sizes = match wide {
            true => fields![u64::from(self.compressed_size), u64::from(self.size)],
            false => fields![self.compressed_size, self.size],
        };
        Self { flags: self.flags | 8, trailer: fields![signature, self.crc, sizes], ..self }
    }

    fn front(&self) -> Vec<u8> {
        fields![20u16, self.flags, self.method, self.time, self.date]
    }

    fn sums(&self) -> Vec<u8> {
        fields![self.crc, self.compressed_size, self.size]
    }

    /// The local header, the data and the trailer.
    pub fn local(&self) -> Vec<u8> {
        let name = self.local_name.as_ref().unwrap_or(&self.name).as_slice();
        let sums = if self.flags & 8 == 0 { self.sums() } else { vec![0; 12] };
        let lengths = fields![name.len() as u16, self.local_extra.len() as u16];
        let header = fields![b"PK\x03\x04", self.front(), sums, lengths, name, self.local_extra];
        fields![header, self.data, self.trailer]
    }

    pub fn central(&self, offset: usize) -> Vec<u8> {
        let [name, extra, comment] =
            [&self.name, &self.extra, &self.comment].map(|f| f.len() as u16);
        let offset = self.offset.unwrap_or(offset as u32);
        let front = fields![b"PK\x01\x02", self.made_by, self.front(), self.sums()];
        let middle = fields![name, extra, comment, self.disk, 0u16, self.attributes, offset];
        fields![front, middle, self.name, self.extra, self.comment]
    }
}

/// An archive in its three parts, each of which can be changed before they are joined.
#[derive(Clone, Debug, Default)]
pub struct Shape {
    pub body: Vec<u8>,
    pub directory: Vec<u8>,
    pub count: usize,
    pub comment: Vec<u8>,
}

impl Shape {
    pub fn of(members: &[Member]) -> Self {
        Self::after(b"", members)
    }

    /// An archive whose offsets count `stub`.
    pub fn after(stub: &[u8], members: &[Member]) -> Self {
        let mut shape = Self { body: stub.to_vec(), count: members.len(), ..Self::default() };
        for member in members {
            shape.directory.extend(member.central(shape.body.len()));
            shape.body.extend(member.local());
        }
        shape
    }

    pub fn end_record(&self, count: u16, size: u32, offset: u32) -> Vec<u8> {
        let comment = fields![self.comment.len() as u16, self.comment];
        fields![b"PK\x05\x06", 0u32, count, count, size, offset, comment]
    }

    pub fn bytes(&self) -> Vec<u8> {
        let (size, offset) = (self.directory.len() as u32, self.body.len() as u32);
        fields![self.body, self.directory, self.end_record(self.count as u16, size, offset)]
    }

    /// With a Zip64 trailer that carries `extensible` data and counts `disks`.
    pub fn zip64_bytes(&self, extensible: &[u8], disks: u32) -> Vec<u8> {
        let [count, size, offset] =
            [self.count, self.directory.len(), self.body.len()].map(|n| n as u64);
        let front = fields![b"PK\x06\x06", 44 + extensible.len() as u64, 45u16, 45u16, 0u64];
        let record = fields![front, count, count, size, offset, extensible];
        let locator = fields![b"PK\x06\x07", 0u32, offset + size, disks];
        fields![self.body, self.directory, record, locator, self.end_record(!0, MARKER, MARKER)]
    }
}

/// Two ordinary entries, for tests that are about the container.
pub fn pair() -> [Member; 2] {
    [deflated("a.txt", first_text()), stored("b.txt", "second")]
}

pub fn first_text() -> Vec<u8> {
    b"the first entry, ".repeat(20)
}

pub fn open(bytes: Vec<u8>) -> zipwright::Result<Archive> {
    OpenOptions::new().open_source(bytes)
}

pub fn names(archive: &Archive) -> Vec<String> {
    archive.entries().map(|entry| entry.name().into_owned()).collect()
}

pub fn warning_kinds(archive: &Archive) -> Vec<WarningKind> {
    archive.warnings().iter().map(|warning| warning.kind).collect()
}

/// Asserts that these bytes hold exactly [`pair`], with exactly these warnings.
#[track_caller]
pub fn assert_pair(bytes: Vec<u8>, warnings: &[WarningKind]) -> Archive {
    let archive = open(bytes).unwrap();
    assert_eq!(names(&archive), ["a.txt", "b.txt"]);
    assert_eq!(archive.entry(0).unwrap().read_to_vec().unwrap(), first_text());
    assert_eq!(archive.entry(1).unwrap().read_to_vec().unwrap(), b"second");
    assert_eq!(warning_kinds(&archive), warnings);
    archive
}
