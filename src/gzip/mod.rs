//! The gzip format of RFC 1952, and the multi-part and encrypted forms of its first draft.
//!
//! ```
//! use std::io::Read;
//! use zipwright::gzip::{Header, Reader, WriteOptions, Writer};
//!
//! let mut header = Header::default();
//! header.name = Some(b"hello.txt".to_vec());
//! let mut writer = Writer::new(Vec::new(), &header, WriteOptions::default())?;
//! writer.write_chunk(b"hello")?;
//! let packed = writer.finish()?;
//!
//! let (mut reader, mut text) = (Reader::new(&packed[..]), String::new());
//! assert_eq!(reader.next_member()?, Some(&header));
//! reader.read_to_string(&mut text)?;
//! assert_eq!(text, "hello");
//! # Ok::<(), zipwright::Error>(())
//! ```

mod header;
mod input;
mod lookahead;
mod reader;
mod writer;

pub use header::Header;
pub use reader::Reader;
pub use writer::{WriteOptions, Writer};

/// What a member's trailer says of its contents.
#[derive(Default)]
struct Sums {
    crc: crc32fast::Hasher,
    /// Modulo 2^32.
    size: u32,
}

impl Sums {
    fn update(&mut self, contents: &[u8]) {
        self.crc.update(contents);
        self.size = self.size.wrapping_add(contents.len() as u32);
    }

    fn trailer(&self) -> [u8; 8] {
        (u64::from(self.size) << 32 | u64::from(self.crc.clone().finalize())).to_le_bytes()
    }
}
