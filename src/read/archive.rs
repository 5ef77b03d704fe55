//! An open archive.

use super::code_page::CodePage;
use super::directory::Directory;
use super::keyring::{Keyring, PasswordRequest};
use super::locate::Layout;
use super::name_index::{NameIndex, fold_case};
use super::span::Pool;
use super::warning::Warnings;
use super::{Entry, Limits, OpenOptions};
use crate::format::text;
use crate::source::Storage;
use crate::{Error, Password, Result};
use std::borrow::Cow;
use std::fmt;
use std::path::Path;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

/// An open archive. Clones are cheap and share it, and many threads can read it at once.
#[derive(Clone)]
pub struct Archive(pub(crate) Arc<Shared>);

pub(crate) struct Shared {
    pub storage: Storage,
    pub layout: Layout,
    pub directory: Arc<Directory>,
    comment: Vec<u8>,
    pub(super) code_page: CodePage,
    limits: Limits,
    keyring: Mutex<Keyring>,
    exact_names: NameIndex,
    folded_names: NameIndex,
    pub(super) pool: Pool,
    /// It was read from a pipe or is a listing, and only its headers were kept.
    pub(super) data_is_gone: AtomicBool,
    pub(super) directory_warnings: OnceLock<Warnings>,
    met_warnings: Mutex<Warnings>,
}

impl Shared {
    /// The oddities that reading entries has come across.
    pub(super) fn met_warnings(&self) -> MutexGuard<'_, Warnings> {
        self.met_warnings.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Archive {
    /// Opens the archive at `path` with the default [`OpenOptions`].
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        OpenOptions::new().open(path)
    }

    pub(super) fn read(
        storage: Storage,
        mut layout: Layout,
        options: &OpenOptions,
    ) -> Result<Self> {
        let directory = Arc::new(Directory::read(&storage, &mut layout, options)?);
        let archive = Self(Arc::new(Shared {
            comment: storage.read_vec(layout.comment_start(), layout.comment_len.into())?,
            storage,
            layout,
            directory,
            code_page: CodePage::new(options.encoding),
            limits: options.limits,
            keyring: Mutex::new(options.keyring.clone()),
            exact_names: NameIndex::default(),
            folded_names: NameIndex::default(),
            pool: Pool::default(),
            data_is_gone: AtomicBool::new(false),
            directory_warnings: OnceLock::new(),
            met_warnings: Mutex::default(),
        }));
        if options.strict {
            archive.refuse_ambiguity()?;
        }
        Ok(archive)
    }

    /// An archive with the same entries that holds neither the source nor any password, so that
    /// the file can be closed while the list is still needed. The directory is shared, not copied.
    /// Reading an entry of it gives [`ErrorKind::InvalidState`].
    pub fn listing(&self) -> Self {
        let shared = &self.0;
        Self(Arc::new(Shared {
            storage: shared.storage.without_source(),
            layout: shared.layout.clone(),
            directory: Arc::clone(&shared.directory),
            comment: shared.comment.clone(),
            code_page: shared.code_page.clone(),
            limits: shared.limits,
            keyring: Mutex::default(),
            exact_names: NameIndex::default(),
            folded_names: NameIndex::default(),
            pool: Pool::default(),
            data_is_gone: AtomicBool::new(true),
            directory_warnings: OnceLock::new(),
            met_warnings: Mutex::new(shared.met_warnings().clone()),
        }))
    }

    /// The number of entries.
    pub fn len(&self) -> usize {
        self.0.directory.len()
    }

    /// Whether there are no entries.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The entry at `index`, in the order of the directory.
    pub fn entry(&self, index: usize) -> Result<Entry<'_>> {
        if index >= self.len() {
            let cause = format!("there is no entry {index}: the archive has {}", self.len());
            return Err(Error::invalid(cause));
        }
        Ok(Entry::new(self, index))
    }

    /// Every entry, in the order of the directory.
    pub fn entries(&self) -> impl DoubleEndedIterator<Item = Entry<'_>> + ExactSizeIterator {
        (0..self.len()).map(|index| Entry::new(self, index))
    }

    /// The entry with exactly this name, or the last of several.
    ///
    /// The first call scans the directory. The second builds a table, and from then on a
    /// look-up takes constant time.
    pub fn find(&self, name: &str) -> Option<Entry<'_>> {
        let index = self.0.exact_names.find(name, self.len(), |index| self.name_at(index))?;
        Some(Entry::new(self, index))
    }

    /// Like [`find`](Self::find), but failing an exact match it takes a name in any case.
    pub fn find_ignoring_case(&self, name: &str) -> Option<Entry<'_>> {
        self.find(name).or_else(|| {
            let folded = |index| fold_case(&self.name_at(index)).into();
            let index = self.0.folded_names.find(&fold_case(name), self.len(), folded)?;
            Some(Entry::new(self, index))
        })
    }

    fn name_at(&self, index: usize) -> Cow<'_, str> {
        Entry::new(self, index).name()
    }

    /// The archive's comment.
    pub fn comment(&self) -> Cow<'_, str> {
        text::decode_in(&self.0.comment, || self.encoding())
    }

    /// The archive's comment as stored.
    pub fn raw_comment(&self) -> &[u8] {
        &self.0.comment
    }

    /// The blocks of the archive extra data record. Empty if there is none.
    pub fn extra(&self) -> &[u8] {
        self.0.directory.archive_extra()
    }

    /// The data of the directory's digital signature record. It is not verified.
    pub fn signature(&self) -> Option<&[u8]> {
        self.0.directory.signature()
    }

    /// Whether the archive closes with Zip64 records.
    pub fn is_zip64(&self) -> bool {
        self.0.layout.zip64
    }

    /// The number of volumes: 1 unless the archive is split.
    pub fn volume_count(&self) -> u32 {
        self.0.storage.volume_count()
    }

    /// The number of bytes in front of the archive, such as a self-extractor's program.
    pub fn prefix_len(&self) -> u64 {
        let first = self.0.directory.slots.iter().map(|slot| slot.position).min();
        first.unwrap_or(u64::MAX).min(self.0.layout.directory)
    }

    /// The limits that the archive was opened with.
    pub fn limits(&self) -> &Limits {
        &self.0.limits
    }

    /// Sets or clears the password for readers opened from now on, in every clone.
    pub fn set_password(&self, password: Option<Password>) {
        self.keyring().password = password;
    }

    /// Asks `callback` whenever no known password opens an entry, until it gives `None`.
    ///
    /// A password that works is tried first on later entries. The callback runs on the thread
    /// that opens the entry, one call at a time, and must not read this archive's entries.
    pub fn set_password_callback(
        &self,
        callback: impl Fn(&PasswordRequest<'_>) -> Option<Password> + Send + Sync + 'static,
    ) {
        self.keyring().set_callback(callback);
    }

    pub(crate) fn clear_password_callback(&self) {
        self.keyring().clear_callback();
    }

    pub(super) fn keyring(&self) -> MutexGuard<'_, Keyring> {
        self.0.keyring.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Debug for Archive {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Archive").field("entries", &self.len()).finish_non_exhaustive()
    }
}
