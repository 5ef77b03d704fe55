//! An extra area that can be listed and changed.

use super::{blocks, put};
use crate::{Error, ErrorKind, Result};

const BLOCK_HEADER_LEN: usize = 4;

/// One block of an extra area.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ExtraBlock<'a> {
    /// The header ID, such as `0x5455`.
    pub id: u16,
    /// The bytes after the ID and the length.
    pub data: &'a [u8],
}

/// The extra area of a local or a central header.
///
/// Any bytes make an area. Those after the last whole block are its [`rest`](Self::rest). A change
/// keeps them, and every other block, exactly as they were.
///
/// ```
/// use zipwright::{ExtraArea, NewEntry};
///
/// let mut area = ExtraArea::new();
/// area.add(0xcafe, b"")?;
/// assert_eq!(area.get(0xcafe), Some(&b""[..]));
/// let entry = NewEntry::new("META-INF/").local_extra(area);
/// # Ok::<(), zipwright::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ExtraArea(Vec<u8>);

impl ExtraArea {
    /// An area with no blocks.
    pub fn new() -> Self {
        Self::default()
    }

    /// The area as a header stores it.
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }

    /// The blocks, in their order. An ID may occur more than once.
    pub fn blocks(&self) -> impl Iterator<Item = ExtraBlock<'_>> + Clone {
        blocks(&self.0).map(|(id, data)| ExtraBlock { id, data })
    }

    /// The bytes after the last whole block: padding, or a block that overruns the area.
    pub fn rest(&self) -> &[u8] {
        let mut blocks = blocks(&self.0);
        blocks.by_ref().for_each(drop);
        blocks.rest()
    }

    /// The data of the first block with this ID.
    pub fn get(&self, id: u16) -> Option<&[u8]> {
        super::find(&self.0, id)
    }

    /// Adds a block after the last one. If the area would pass 65,535 bytes, this fails with
    /// [`ErrorKind::TooLong`] and changes nothing.
    pub fn add(&mut self, id: u16, data: &[u8]) -> Result<()> {
        let len = self.0.len() + BLOCK_HEADER_LEN + data.len();
        if len > usize::from(u16::MAX) {
            let cause = format!("block {id:#06x} would make an extra area of {len} bytes");
            return Err(Error::new(ErrorKind::TooLong, cause));
        }
        let rest = self.0.split_off(self.0.len() - self.rest().len());
        put(&mut self.0, id, data);
        self.0.extend(rest);
        Ok(())
    }

    /// Removes every block with this ID, and gives their number.
    pub fn remove(&mut self, id: u16) -> usize {
        self.retain(|block| block.id != id)
    }

    /// Asks `keep` about each block in order, and gives the number removed.
    pub fn retain(&mut self, mut keep: impl FnMut(ExtraBlock<'_>) -> bool) -> usize {
        let (mut kept, mut start, mut removed) = (Vec::new(), 0, 0);
        for block in self.blocks() {
            let end = start + BLOCK_HEADER_LEN + block.data.len();
            match keep(block) {
                true => kept.extend_from_slice(&self.0[start..end]),
                false => removed += 1,
            }
            start = end;
        }
        self.0.splice(..start, kept);
        removed
    }
}

impl From<Vec<u8>> for ExtraArea {
    fn from(bytes: Vec<u8>) -> Self {
        Self(bytes)
    }
}

impl From<&[u8]> for ExtraArea {
    fn from(bytes: &[u8]) -> Self {
        Self(bytes.to_vec())
    }
}

impl From<ExtraArea> for Vec<u8> {
    fn from(area: ExtraArea) -> Self {
        area.0
    }
}

impl AsRef<[u8]> for ExtraArea {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}
