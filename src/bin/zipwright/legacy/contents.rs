//! Passing an entry's contents to standard output, or to nowhere.

use std::fs::File;
use std::io::{self, Write};
use std::os::fd::AsFd;

use zipwright::{EntryReader, LineEndConverter, LineEnds};

/// Copies entries through one buffer.
pub struct Copier {
    chunk: Vec<u8>,
    converted: Vec<u8>,
}

impl Copier {
    pub fn new() -> Self {
        Self { chunk: vec![0; 256 * 1024], converted: Vec::new() }
    }

    /// Copies all of `reader`. The outer error is the output's, and the inner one the entry's.
    ///
    /// Bytes that turn out to fail their CRC are written too, since a user who pipes a damaged
    /// entry wants what there is.
    pub fn copy(
        &mut self,
        mut reader: EntryReader,
        line_ends: LineEnds,
        out: &mut impl Write,
    ) -> io::Result<zipwright::Result<()>> {
        let mut converter = LineEndConverter::new(line_ends);
        loop {
            let start = reader.position();
            let result = reader.read_chunk(&mut self.chunk);
            let mut piece = &self.chunk[..(reader.position() - start) as usize];
            if line_ends != LineEnds::Keep {
                self.converted.clear();
                converter.convert(piece, &mut self.converted);
                piece = &self.converted;
            }
            out.write_all(piece)?;
            if !matches!(result, Ok(1..)) {
                return Ok(result.map(drop));
            }
        }
    }

    /// Decodes and checks all of `reader`.
    pub fn check(&mut self, mut reader: EntryReader) -> zipwright::Result<()> {
        while reader.read_chunk(&mut self.chunk)? > 0 {}
        Ok(())
    }
}

/// Standard output without its buffer, which would search binary data for line ends.
pub fn raw_output() -> io::Result<File> {
    io::stdout().flush()?;
    Ok(io::stdout().as_fd().try_clone_to_owned()?.into())
}
