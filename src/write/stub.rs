//! The caller's bytes in front of the archive.

use super::{Sink, Writer};
use crate::{Error, ErrorKind, Result};

impl<S: Sink> Writer<S> {
    /// Puts `data` in front of the archive, as a self-extractor's program or a `#!` line.
    ///
    /// Call it before the first entry, as often as you like. The archive's offsets count the
    /// stub. A split archive cannot have one.
    pub fn write_stub(&mut self, data: &[u8]) -> Result<()> {
        self.check_idle()?;
        if self.entries() > 0 {
            return Err(Error::new(ErrorKind::InvalidState, "a stub comes before the first entry"));
        }
        if let Some(profile) = self.options.profile.filter(|profile| !profile.knows().stub) {
            return Err(profile.refusal("bytes in front of the archive"));
        }
        if self.assembler.output.is_split() {
            return Err(Error::new(ErrorKind::Unsupported, "a split archive cannot have a stub"));
        }
        self.attempt(|writer| writer.assembler.output.write(data))
    }
}
