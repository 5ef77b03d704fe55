//! The passwords and the identity that an archive may be opened with, and the order in which they are tried.

use super::unlock::Lock;
use super::{Archive, OpenOptions};
use crate::crypto::Decryptor;
use crate::{Error, ErrorKind, Identity, Password, Result};
use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

/// What a password callback is asked for.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct PasswordRequest<'a> {
    /// The entry's name. Empty when the password is for an encrypted directory.
    pub name: &'a str,
    /// How many of the callback's answers for this entry were wrong.
    pub attempt: u32,
}

/// Stops a callback that gives the same wrong answer for ever.
const MOST_ATTEMPTS: u32 = 1000;

#[derive(Clone, Default)]
pub(crate) struct Keyring {
    pub password: Option<Password>,
    identity: Option<Identity>,
    asker: Option<Arc<Asker<Callback>>>,
}

type Callback = dyn Fn(&PasswordRequest<'_>) -> Option<Password> + Send + Sync;

struct Asker<F: ?Sized> {
    /// The last answer that worked.
    accepted: Mutex<Option<Password>>,
    /// Held while asking, so that two threads do not both prompt for one password.
    turn: Mutex<()>,
    callback: F,
}

impl Keyring {
    pub fn only(password: &Password) -> Self {
        Self { password: Some(password.clone()), ..Self::default() }
    }

    pub fn set_callback(
        &mut self,
        callback: impl Fn(&PasswordRequest<'_>) -> Option<Password> + Send + Sync + 'static,
    ) {
        let asker = Asker { accepted: Mutex::default(), turn: Mutex::default(), callback };
        self.asker = Some(Arc::new(asker));
    }

    pub fn clear_callback(&mut self) {
        self.asker = None;
    }

    /// Whether another password could be had if one turned out wrong.
    pub fn can_ask(&self) -> bool {
        self.asker.is_some()
    }

    /// Opens `lock` with the identity if it can, and otherwise offers passwords to `by_password`.
    pub(super) fn open(
        &self,
        name: &str,
        lock: &Lock,
        by_password: impl FnMut(&Password) -> Result<Option<Box<dyn Decryptor>>>,
    ) -> Result<Box<dyn Decryptor>> {
        let ways = lock.ways();
        let refusal = match self.identity.as_ref().filter(|_| ways.identity) {
            Some(identity) => match lock.open_with_identity(identity).transpose() {
                Some(Ok(decryptor)) => return Ok(decryptor),
                Some(Err(error)) => error,
                None => {
                    Error::new(ErrorKind::WrongIdentity, "it is not encrypted to this identity")
                }
            },
            None if ways.password => return self.try_each(name, by_password),
            None => Error::new(
                ErrorKind::IdentityNeeded,
                "it is encrypted to a certificate, and an identity is needed",
            ),
        };
        if !ways.password {
            return Err(refusal);
        }
        self.try_each(name, by_password).map_err(|error| {
            if error.kind() == ErrorKind::PasswordNeeded { refusal } else { error }
        })
    }

    /// Offers passwords to `open` until it accepts one.
    pub fn try_each<T>(
        &self,
        name: &str,
        mut open: impl FnMut(&Password) -> Result<Option<T>>,
    ) -> Result<T> {
        let mut tried = false;
        let mut offer = |password: Option<&Password>| {
            tried |= password.is_some();
            password.map_or(Ok(None), &mut open)
        };
        let opened = match (offer(self.password.as_ref())?, &self.asker) {
            (None, Some(asker)) => asker.ask(name, offer)?,
            (opened, _) => opened,
        };
        opened.ok_or_else(|| match tried {
            true => Error::new(ErrorKind::WrongPassword, "the password is wrong"),
            false => Error::new(ErrorKind::PasswordNeeded, "a password is needed"),
        })
    }
}

impl OpenOptions {
    /// The identity for entries, or a directory, encrypted to a certificate.
    #[must_use]
    pub fn identity(mut self, identity: Identity) -> Self {
        self.keyring.identity = Some(identity);
        self
    }
}

impl Archive {
    /// Sets or clears the identity for readers opened from now on, in every clone.
    pub fn set_identity(&self, identity: Option<Identity>) {
        self.keyring().identity = identity;
    }
}

impl Asker<Callback> {
    fn ask<T>(
        &self,
        name: &str,
        mut offer: impl FnMut(Option<&Password>) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        let accepted = || self.accepted.lock().unwrap_or_else(PoisonError::into_inner);
        let known = accepted().clone();
        if let Some(opened) = offer(known.as_ref())? {
            return Ok(Some(opened));
        }
        let _turn = self.turn.lock().unwrap_or_else(PoisonError::into_inner);
        // Another thread may have learnt the password while this one waited.
        let learnt = accepted().clone().filter(|learnt| Some(learnt) != known.as_ref());
        if let Some(opened) = offer(learnt.as_ref())? {
            return Ok(Some(opened));
        }
        for attempt in 0..MOST_ATTEMPTS {
            let Some(answer) = (self.callback)(&PasswordRequest { name, attempt }) else { break };
            if let Some(opened) = offer(Some(&answer))? {
                *accepted() = Some(answer);
                return Ok(Some(opened));
            }
        }
        Ok(None)
    }
}

impl fmt::Debug for Keyring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Keyring").field("password", &self.password).finish_non_exhaustive()
    }
}
