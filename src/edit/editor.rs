//! The editor's handle and its settings.

use super::origin::{Origin, Rehearsal};
use super::plan::Plan;
use crate::{
    Archive, Cipher, Method, OpenOptions, Password, Progress, Result, WriteOptions, Writer,
};
use std::fmt;
use std::ops::ControlFlow;
use std::path::Path;

/// Changes an archive. Nothing is written until it is committed, and dropping it changes nothing.
///
/// Entries keep the indexes that they have in the [`archive`](Self::archive), and new ones follow
/// those. An entry that is left alone keeps its bytes, and needs no password. A call that is
/// refused leaves the editor as it was.
///
/// ```
/// use zipwright::{AddMode, Editor, WriteOptions};
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("old.zip");
/// # std::fs::write(&path, std::fs::read("c-tests/reference/pkzip-1.10-implode.zip")?)?;
/// let mut editor = Editor::open(&path, WriteOptions::default())?;
/// editor.add_bytes("NOTICE.TXT", "a new notice", AddMode::Replace)?;
/// editor.rename("SUB", "OLD")?;
/// if let Some(index) = editor.find("NOISE.BIN") {
///     editor.delete(index)?;
/// }
/// editor.commit()?;
/// # Ok::<(), zipwright::Error>(())
/// ```
pub struct Editor {
    pub(super) archive: Archive,
    pub(super) origin: Option<Origin>,
    pub(super) plan: Plan,
    /// Holds the settings, and refuses early what the real writer would refuse.
    pub(super) rehearsal: Writer<Rehearsal>,
}

impl Editor {
    /// Starts to edit the archive at `path`, which must be writable. `options` are for new data.
    ///
    /// An append in place that a crash cut short is rolled back first. An archive that could not
    /// be written again without loss is refused as [`Unsupported`](crate::ErrorKind::Unsupported).
    pub fn open(path: impl AsRef<Path>, options: WriteOptions) -> Result<Self> {
        Self::open_with(path, &OpenOptions::new(), options)
    }

    /// As [`open`](Self::open), with settings for reading the archive.
    pub fn open_with(
        path: impl AsRef<Path>,
        reading: &OpenOptions,
        options: WriteOptions,
    ) -> Result<Self> {
        let (origin, archive) = Origin::open(path.as_ref(), reading)?;
        Self::start(archive, Some(origin), options)
    }

    /// Starts to edit an archive from any source. [`write_to`](Self::write_to) gives the result.
    pub fn new(archive: Archive, options: WriteOptions) -> Result<Self> {
        Self::start(archive, None, options)
    }

    fn start(archive: Archive, origin: Option<Origin>, options: WriteOptions) -> Result<Self> {
        archive.check_editable()?;
        let mut rehearsal = Writer::new(Rehearsal::of(origin.as_ref()), options)?;
        rehearsal.comment = archive.raw_comment().to_vec();
        let plan = Plan::new(&archive, rehearsal.checks_names());
        Ok(Self { archive, origin, plan, rehearsal })
    }

    /// The archive as it was before any change.
    pub fn archive(&self) -> &Archive {
        &self.archive
    }

    /// The index of the entry that has this name now, or of the last of several. A directory is
    /// found with or without its final `/`.
    pub fn find(&self, name: impl AsRef<[u8]>) -> Option<usize> {
        self.plan.named(name.as_ref()).next_back()
    }

    /// Sets the callback for walking folders and for the commit. `Break` cancels the whole edit.
    pub fn on_progress(
        &mut self,
        callback: impl FnMut(&Progress<'_>) -> ControlFlow<()> + Send + 'static,
    ) {
        self.rehearsal.on_progress(callback);
    }

    /// Changes the method and the level for the data that is added from now on.
    pub fn set_compression(&mut self, method: Method, level: u8) -> Result<()> {
        self.rehearsal.set_compression(method, level)
    }

    /// Changes the password and the cipher for the data that is added from now on.
    pub fn set_password(
        &mut self,
        password: Option<Password>,
        cipher: Option<Cipher>,
    ) -> Result<()> {
        self.rehearsal.set_password(password, cipher)
    }

    /// Sets the archive's comment, as [`Writer::set_comment`] does.
    pub fn set_comment(&mut self, comment: impl Into<Vec<u8>>) -> Result<()> {
        self.rehearsal.set_comment(comment)
    }
}

impl fmt::Debug for Editor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Editor").field("archive", &self.archive).finish_non_exhaustive()
    }
}
