//! Makes an [`Encoder`] of a crate's compressing writer.

use std::io::{self, Write};

use super::Encoder;
use crate::{Error, ErrorKind, Result};

/// A writer whose compressed bytes collect in a vector.
pub(super) struct Spooled<W> {
    /// `None` once it is finished.
    writer: Option<W>,
    spool: fn(&mut W) -> &mut Vec<u8>,
    end: fn(W) -> io::Result<Vec<u8>>,
}

pub(super) fn encoder<W: Write + Send + 'static>(
    writer: io::Result<W>,
    spool: fn(&mut W) -> &mut Vec<u8>,
    end: fn(W) -> io::Result<Vec<u8>>,
) -> Result<Box<dyn Encoder>> {
    Ok(Box::new(Spooled { writer: Some(writer.map_err(failure)?), spool, end }))
}

impl<W: Write + Send> Encoder for Spooled<W> {
    fn encode(&mut self, input: &[u8], out: &mut Vec<u8>) -> Result<()> {
        let writer = self.writer.as_mut().ok_or_else(finished)?;
        writer.write_all(input).map_err(failure)?;
        out.append((self.spool)(writer));
        Ok(())
    }

    fn finish(&mut self, out: &mut Vec<u8>) -> Result<()> {
        let writer = self.writer.take().ok_or_else(finished)?;
        out.append(&mut (self.end)(writer).map_err(failure)?);
        Ok(())
    }
}

fn finished() -> Error {
    Error::new(ErrorKind::Internal, "the encoder is used after its end")
}

fn failure(error: io::Error) -> Error {
    let is_memory = error.kind() == io::ErrorKind::OutOfMemory;
    let kind = if is_memory { ErrorKind::OutOfMemory } else { ErrorKind::Internal };
    Error::new(kind, format!("the encoder failed: {error}"))
}
