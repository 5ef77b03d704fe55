//! How an archive is opened.

use super::keyring::{Keyring, PasswordRequest};
use super::{Archive, Limits};
use crate::source::Storage;
use crate::{Error, Password, Result, Source};
use std::fs::File;
use std::path::Path;

/// Settings for opening an [`Archive`].
#[derive(Clone, Debug, Default)]
pub struct OpenOptions {
    pub(super) keyring: Keyring,
    pub(super) limits: Limits,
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

    /// Opens the archive at `path`.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Archive> {
        let path = path.as_ref();
        let failed = |error| Error::io(format_args!("cannot open {}", path.display()), error);
        self.open_source(File::open(path).map_err(failed)?)
    }

    /// Opens the archive in a file, a buffer or any other [`Source`].
    pub fn open_source(&self, source: impl Source) -> Result<Archive> {
        Archive::read(Storage::new(Box::new(source))?, self)
    }
}
