//! How an archive is opened.

use super::keyring::{Keyring, PasswordRequest};
use super::volumes::{self, VolumeCallback};
use super::{Archive, Limits};
use crate::source::journal::BeforeAppend;
use crate::{Encoding, Password, Result, Source};
use std::io;
use std::path::Path;
use std::sync::Arc;

/// Settings for opening an [`Archive`].
#[derive(Clone, Debug, Default)]
pub struct OpenOptions {
    pub(super) keyring: Keyring,
    pub(super) limits: Limits,
    pub(super) strict: bool,
    pub(super) encoding: Option<Encoding>,
    /// Sorted.
    pub(super) only_names: Option<Vec<Vec<u8>>>,
    volumes: VolumeCallback,
}

impl OpenOptions {
    /// The defaults: no password, and the default [`Limits`].
    pub fn new() -> Self {
        Self::default()
    }

    /// The password of the archive's encrypted entries.
    #[must_use]
    pub fn password(mut self, password: Password) -> Self {
        self.keyring.password = Some(password);
        self
    }

    /// Asks for passwords as they are needed. See [`Archive::set_password_callback`].
    #[must_use]
    pub fn password_callback(
        mut self,
        callback: impl Fn(&PasswordRequest<'_>) -> Option<Password> + Send + Sync + 'static,
    ) -> Self {
        self.keyring.set_callback(callback);
        self
    }

    /// Bounds on what the archive may ask for.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Refuses any archive in which two readers could find different names or contents, with
    /// [`ErrorKind::Ambiguous`](crate::ErrorKind::Ambiguous). Opening then reads every local header.
    #[must_use]
    pub fn strict(mut self, strict: bool) -> Self {
        self.strict = strict;
        self
    }

    /// Gets the earlier volumes of a split or spanned archive, whose last volume is what is opened.
    ///
    /// `callback` is given a number from 0, and answers `None` if that volume is missing. Opening
    /// asks for each in turn, to learn its size. Reading asks again as it comes to a volume, one
    /// call at a time, and holds up to eight of them.
    #[must_use]
    pub fn volume_callback(
        mut self,
        callback: impl Fn(u32) -> io::Result<Option<Box<dyn Source>>> + Send + Sync + 'static,
    ) -> Self {
        self.volumes = VolumeCallback(Some(Arc::new(callback)));
        self
    }

    /// Opens the archive at `path`, which may be any one file of a set of volumes.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Archive> {
        let found = volumes::from_path(path.as_ref(), &self.volumes);
        found.and_then(|(storage, layout)| Archive::read(storage, layout, self)).or_else(|error| {
            // An append in place may be under way, or have been cut short.
            BeforeAppend::open(path.as_ref()).map_or(Err(error), |old| self.open_source(old))
        })
    }

    /// Opens the archive in a file, a buffer or any other [`Source`].
    pub fn open_source(&self, source: impl Source) -> Result<Archive> {
        let (storage, layout) = volumes::from_source(Arc::new(source), self.volumes.clone())?;
        Archive::read(storage, layout, self)
    }
}
