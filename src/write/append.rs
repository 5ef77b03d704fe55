//! Writers that do not start at the beginning: after foreign bytes, or after an archive's entries.

use super::{Sink, WriteOptions, Writer, amend};
use crate::format::header::flag;
use crate::{Archive, Error, ErrorKind, Result, WarningKind};

/// A stub is copied in pieces of this size.
const PIECE_LEN: u64 = 128 << 10;

impl Archive {
    /// Where [`Writer::append`] carries on, counted from the start of the file. What follows
    /// is the directory and the end records, which it writes again.
    pub fn append_offset(&self) -> u64 {
        let layout = &self.0.layout;
        // Firefox puts the directory in front of the entries.
        let is_in_front = self.entries().any(|entry| entry.position() > layout.directory);
        if is_in_front { layout.trailer } else { layout.directory }
    }

    /// Refuses an archive that could not be written again without loss.
    pub(crate) fn check_editable(&self) -> Result<()> {
        let layout = &self.0.layout;
        let is_misplaced = layout.warnings.0.iter().any(|w| w.kind == WarningKind::DirectoryPlace);
        let what = if self.volume_count() > 1 {
            "it is split into volumes"
        } else if self.0.directory.is_partial {
            "it was opened for only some of its entries"
        } else if self.has_packed_directory() {
            "its directory is compressed or encrypted"
        } else if self.entries().any(|entry| entry.flags() & flag::MASKED != 0) {
            "its local headers are masked"
        } else if self.signature().is_some() {
            "its directory has a digital signature, which would be lost"
        } else if layout.totals.extensible_len > 0 {
            "its Zip64 end record has data, which would be lost"
        } else if is_misplaced && layout.totals.entries > self.len() as u64 {
            "part of its directory is damaged, and those entries would be lost"
        } else if self.entries().any(|entry| entry.position() >= layout.trailer) {
            "an entry lies outside it"
        } else {
            return Ok(());
        };
        Err(Error::new(ErrorKind::Unsupported, format!("the archive cannot be edited: {what}")))
    }

    /// The bytes in front that the offsets do not count. A stub that cuts itself off to get at
    /// the archive relies on them staying uncounted.
    fn uncounted_len(&self) -> u64 {
        u64::try_from(self.0.layout.shift).ok().filter(|&len| len <= self.prefix_len()).unwrap_or(0)
    }
}

impl<S: Sink> Writer<S> {
    /// Starts an archive in a sink whose next byte will follow `preceding` others in the file.
    /// The archive's offsets count those bytes.
    pub fn after(preceding: u64, sink: S, options: WriteOptions) -> Result<Self> {
        let mut writer = Self::new(sink, options)?;
        writer.start_after(preceding).map(|()| writer)
    }

    pub(crate) fn start_after(&mut self, preceding: u64) -> Result<()> {
        self.check_unused()?;
        if i64::try_from(preceding).is_err() {
            return Err(Error::invalid(format!("no file has {preceding} bytes")));
        }
        self.assembler.output.rebase(preceding)
    }

    /// Continues `archive`, keeping its entries and its comment. It is not read after this call.
    ///
    /// The sink's next byte must go to the archive's [`append_offset`](Archive::append_offset),
    /// and the caller cuts off whatever the file has beyond the new end. The file is no archive
    /// until the writer is finished.
    ///
    /// ```
    /// use zipwright::{OpenOptions, WriteOptions, Writer};
    ///
    /// let mut bytes = std::fs::read("c-tests/reference/pkzip-1.10-implode.zip")?;
    /// let archive = OpenOptions::new().open_source(bytes.clone())?;
    /// let mut writer = Writer::append(&archive, Vec::new(), WriteOptions::default())?;
    /// writer.add_bytes("NEW.TXT", b"new")?;
    /// bytes.truncate(archive.append_offset() as usize);
    /// bytes.extend(writer.finish()?);
    /// assert_eq!(OpenOptions::new().open_source(bytes)?.len(), archive.len() + 1);
    /// # Ok::<(), zipwright::Error>(())
    /// ```
    pub fn append(archive: &Archive, sink: S, options: WriteOptions) -> Result<Self> {
        let mut writer = Self::new(sink, options)?;
        writer.start_appending(archive).map(|()| writer)
    }

    pub(crate) fn start_appending(&mut self, archive: &Archive) -> Result<()> {
        self.take_over(archive)?;
        let (uncounted, mut header) = (archive.uncounted_len(), Vec::new());
        for entry in archive.entries() {
            let place = (0, entry.position() - uncounted);
            amend::write_moved(&entry, entry.header, place, self.options.zip64, &mut header)
                .map_err(|error| self.fail(entry.blame(error)))?;
            self.assembler.directory.push_with(|out| out.append(&mut header));
        }
        self.assembler.output.rebase(archive.append_offset() - uncounted)
    }

    /// Starts a new version of `archive`, with its stub and its comment and none of its entries,
    /// for [`copy_entry`](Self::copy_entry) to bring over. An archive that could not be written
    /// again without loss is refused.
    pub fn remake(archive: &Archive, sink: S, options: WriteOptions) -> Result<Self> {
        let mut writer = Self::new(sink, options)?;
        writer.start_remaking(archive).map(|()| writer)
    }

    /// Starts a new version of `archive`, with its stub and its comment and none of its entries.
    pub(crate) fn start_remaking(&mut self, archive: &Archive) -> Result<()> {
        self.take_over(archive)?;
        let (output, len) = (&mut self.assembler.output, archive.prefix_len());
        let mut piece = Vec::new();
        for start in (0..len).step_by(PIECE_LEN as usize) {
            piece.resize((len - start).min(PIECE_LEN) as usize, 0);
            archive.0.storage.read_exact(&mut piece, start)?;
            output.write(&piece)?;
        }
        output.rebase(len - archive.uncounted_len())
    }

    fn take_over(&mut self, archive: &Archive) -> Result<()> {
        self.check_unused()?;
        archive.check_editable()?;
        self.comment = archive.raw_comment().to_vec();
        self.assembler.directory.start_with_extra(archive.extra());
        Ok(())
    }

    fn check_unused(&self) -> Result<()> {
        self.check_idle()?;
        if self.offset() > 0 || self.entries() > 0 {
            let cause = "only a new writer with one volume can follow other bytes";
            return Err(Error::new(ErrorKind::InvalidState, cause));
        }
        Ok(())
    }
}
