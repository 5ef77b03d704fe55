//! The writer's handle: adding whole entries, finishing, and what a failure leaves behind.

use super::assembler::Assembler;
use super::closing::Closing;
use super::compress::{BLOCK_LEN, Compressor};
use super::directory::Directory;
use super::output::Output;
use super::pieces::Pieces;
use super::raw::RawEntry;
use super::recipe::Recipe;
use super::record::Record;
use super::{Inputs, NewEntry, Sink, WriteOptions, bulk, conform, name, reproducible};
use crate::format::end_record::EndRecord;
use crate::progress::thread_count;
use crate::{Cipher, Error, ErrorKind, Method, Password, Profile, Progress, Result};
use std::borrow::Cow;
use std::fmt;
use std::io::Read;
use std::ops::ControlFlow;

type Callback = dyn FnMut(&Progress<'_>) -> ControlFlow<()> + Send;

/// Writes a new archive. Nothing is complete until [`finish`](Self::finish).
///
/// A call that is refused before it writes anything, for a bad name or a missing file say, leaves
/// the writer as it was. After any other failure, or a cancellation, every later call fails too,
/// so an archive with a hole in it is never finished.
///
/// ```
/// use zipwright::{NewEntry, WriteOptions, Writer};
///
/// let mut writer = Writer::new(Vec::new(), WriteOptions::default())?;
/// writer.add_bytes("hello.txt", b"Hello")?;
/// writer.add_bytes(NewEntry::new("run.sh").mode(0o755), b"#!/bin/sh\n")?;
/// let archive: Vec<u8> = writer.finish()?;
/// # assert!(archive.starts_with(b"PK"));
/// # Ok::<(), zipwright::Error>(())
/// ```
pub struct Writer<S> {
    pub(super) assembler: Assembler<S>,
    pub(crate) options: WriteOptions,
    pub(super) threads: usize,
    pub(crate) on_progress: Box<Callback>,
    pub(super) pieces: Option<Box<Pieces>>,
    pub(super) raw: Option<Box<RawEntry>>,
    compressor: Compressor,
    compressed: Vec<u8>,
    pub(crate) comment: Vec<u8>,
    /// Foreign bytes that followed an archive which is being edited.
    pub(crate) tail: Vec<u8>,
    health: Health,
}

enum Health {
    Sound,
    /// Inside a call. A later call finds this only if that one panicked.
    Busy,
    Failed(Error),
}

impl<S: Sink> Writer<S> {
    /// Starts an archive in `sink`, such as a `Vec<u8>`. For a path, see [`Writer::create`].
    pub fn new(sink: S, options: WriteOptions) -> Result<Self> {
        check_options(&options)?;
        let output = Output::new(sink, options.alignment)?;
        if let Some(profile) = options.profile.filter(|p| output.is_split() && !p.knows().volumes) {
            return Err(profile.refusal("several volumes"));
        }
        Ok(Self {
            assembler: Assembler { output, directory: Directory::new(options.profile) },
            threads: thread_count(options.threads),
            options,
            on_progress: Box::new(|_| ControlFlow::Continue(())),
            pieces: None,
            raw: None,
            compressor: Compressor::default(),
            compressed: Vec::new(),
            comment: Vec::new(),
            tail: Vec::new(),
            health: Health::Sound,
        })
    }

    /// Sets the callback of the `add_` calls. Its counts start again with each call.
    ///
    /// It runs on the calling thread, at least once for each 512 KiB, and `Break` cancels.
    pub fn on_progress(
        &mut self,
        callback: impl FnMut(&Progress<'_>) -> ControlFlow<()> + Send + 'static,
    ) {
        self.on_progress = Box::new(callback);
    }

    /// Changes the method and the level for the entries that follow.
    pub fn set_compression(&mut self, method: Method, level: u8) -> Result<()> {
        self.set_options(WriteOptions { method, level, ..self.options.clone() })
    }

    /// Changes the password and the cipher for the entries that follow.
    pub fn set_password(
        &mut self,
        password: Option<Password>,
        cipher: Option<Cipher>,
    ) -> Result<()> {
        self.set_options(WriteOptions { password, cipher, ..self.options.clone() })
    }

    fn set_options(&mut self, options: WriteOptions) -> Result<()> {
        check_options(&options)?;
        self.options = options;
        Ok(())
    }

    /// Sets the archive's comment: at most 65,535 bytes, with no end record's signature in them.
    pub fn set_comment(&mut self, comment: impl Into<Vec<u8>>) -> Result<()> {
        let comment = conform::stored_text(self.options.profile, &comment.into())?.into_owned();
        name::check_length("archive's comment", &comment, 0)?;
        if memchr::memmem::find(&comment, EndRecord::SIGNATURE).is_some() {
            return Err(Error::invalid(
                "readers would take part of the comment for the end record",
            ));
        }
        self.comment = comment;
        Ok(())
    }

    /// The number of entries completed.
    pub fn entries(&self) -> u64 {
        self.assembler.directory.entries
    }

    /// Adds an entry with `data` as its contents.
    pub fn add_bytes(&mut self, entry: impl Into<NewEntry>, data: &[u8]) -> Result<()> {
        let (entry, size) = (entry.into(), data.len() as u64);
        self.admit(&entry.name, size)?;
        if data.len() > BLOCK_LEN {
            return self.add_inputs(&Buffer { entry, data: data.into() });
        }
        let name = entry.name.clone();
        let record = Record::new(entry, &self.options)?;
        self.attempt(|writer| writer.put_small(record, data))?;
        let total = Progress { entries_total: 1, bytes_total: size, ..Progress::default() };
        self.report(Progress { entries_done: 1, bytes_done: size, ..total }, &name)
    }

    /// Adds a directory. The name gets a final `/` if it has none.
    pub fn add_directory(&mut self, entry: impl Into<NewEntry>) -> Result<()> {
        self.add_bytes(entry.into().into_directory(), &[])
    }

    /// Adds a symbolic link to `target`.
    pub fn add_symlink(&mut self, entry: impl Into<NewEntry>, target: &[u8]) -> Result<()> {
        let entry = entry.into().into_link();
        if target.is_empty() || target.contains(&0) {
            let error = Error::invalid("the link's target is empty or contains a NUL");
            return Err(name::blame(error, &entry.name));
        }
        self.add_bytes(entry, target)
    }

    /// Ends any open entry, writes the directory, commits the sink and gives it back.
    pub fn finish(mut self) -> Result<S> {
        self.check_sound()?;
        if self.pieces.is_some() || self.raw.is_some() {
            self.end_entry()?;
        }
        let Assembler { mut output, directory } = self.assembler;
        let WriteOptions { zip64, profile, .. } = self.options;
        Closing { directory: &directory.revised(), comment: &self.comment, zip64, profile }
            .write(&mut output)?;
        output.write(&self.tail)?;
        output.commit()
    }

    pub(crate) fn sink(&self) -> &S {
        &self.assembler.output.sink
    }

    pub(crate) fn checks_names(&self) -> bool {
        !self.options.unchecked_names
    }

    /// Checks that an entry of this name and size can be added now.
    pub(crate) fn admit(&self, name: &[u8], size: u64) -> Result<()> {
        self.check_idle()?;
        name::check_length("name", name, 0)
            .and_then(|()| if self.checks_names() { name::check(name) } else { Ok(()) })
            .map_err(|error| name::blame(error, name))?;
        self.check_path(name, &self.assembler.directory.paths)?;
        self.check_contents(name, size)
    }

    pub(super) fn check_contents(&self, name: &[u8], size: u64) -> Result<()> {
        if size > 0 && name.ends_with(b"/") && self.checks_names() {
            return Err(name::blame(Error::invalid("a directory cannot have contents"), name));
        }
        Ok(())
    }

    pub(crate) fn check_idle(&self) -> Result<()> {
        self.check_sound()?;
        if self.pieces.is_some() || self.raw.is_some() {
            return Err(Error::new(ErrorKind::InvalidState, "an entry is still being written"));
        }
        Ok(())
    }

    pub(super) fn check_sound(&self) -> Result<()> {
        let cause = match &self.health {
            Health::Sound => return Ok(()),
            Health::Busy => "the writer was stopped inside an earlier call".to_owned(),
            Health::Failed(error) => format!("the writer failed earlier: {error}"),
        };
        Err(Error::new(ErrorKind::InvalidState, cause))
    }

    /// Runs `step`, whose failure is final if it wrote anything or was cancelled.
    pub(super) fn attempt(&mut self, step: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.check_sound()?;
        let writes = self.assembler.output.writes;
        self.health = Health::Busy;
        let result = step(self);
        if matches!(self.health, Health::Busy) {
            self.health = Health::Sound;
        }
        result.map_err(|error| {
            let wrote = self.assembler.output.writes != writes;
            if wrote || error.kind() == ErrorKind::Cancelled { self.fail(error) } else { error }
        })
    }

    pub(super) fn fail(&mut self, error: Error) -> Error {
        self.health = Health::Failed(error.clone());
        error
    }

    pub(crate) fn report(&mut self, counts: Progress<'_>, name: &[u8]) -> Result<()> {
        bulk::report(&mut self.on_progress, counts, name).map_err(|error| self.fail(error))
    }

    pub(super) fn put_small(&mut self, mut record: Record, data: &[u8]) -> Result<()> {
        self.compressed.clear();
        let compressed = self.compressor.compress(&mut record, data, &mut self.compressed);
        compressed.map_err(|error| record.blame(error))?;
        self.assembler.put_whole(record, &self.compressed)
    }
}

fn check_options(options: &WriteOptions) -> Result<()> {
    conform::check_options(options)?;
    reproducible::prepare(NewEntry::default(), options).map(drop)?;
    // The password may yet come with each entry.
    let cipher = options.cipher.or(options.profile.and_then(Profile::cipher));
    let cipher = cipher.filter(|_| options.password.is_some());
    Recipe::new(&NewEntry::default(), &WriteOptions { cipher, ..options.clone() }).map(drop)
}

impl<S> fmt::Debug for Writer<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entries = self.assembler.directory.entries;
        f.debug_struct("Writer").field("entries", &entries).finish_non_exhaustive()
    }
}

/// One entry in memory.
pub(crate) struct Buffer<'a> {
    pub entry: NewEntry,
    pub data: Cow<'a, [u8]>,
}

impl Inputs for Buffer<'_> {
    fn count(&self) -> usize {
        1
    }

    fn size(&self, _: usize) -> u64 {
        self.data.len() as u64
    }

    fn entry(&self, _: usize) -> NewEntry {
        self.entry.clone()
    }

    fn open(&self, _: usize) -> Result<Box<dyn Read + '_>> {
        Ok(Box::new(&*self.data))
    }
}
