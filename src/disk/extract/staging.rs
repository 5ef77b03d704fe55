//! Creating a file or link so that a failure leaves nothing, and harms nothing that was there.

use std::borrow::Cow;
use std::os::fd::BorrowedFd;

use rustix::fs::{self, AtFlags};
use rustix::io::Errno;

use super::walk::failed;
use crate::error::{Error, ErrorKind, Result};

/// The place of a new file or link.
#[derive(Clone, Copy)]
pub(super) struct Slot<'a> {
    pub parent: BorrowedFd<'a>,
    pub name: &'a str,
    /// Whether it may take the place of what is there.
    pub replace: bool,
}

/// Something newly created, which is removed again unless it is committed.
pub(super) struct Staged<'a> {
    slot: Slot<'a>,
    /// The slot's own name is borrowed, and a temporary one is owned.
    name: Cow<'a, str>,
    committed: bool,
}

impl<'a> Staged<'a> {
    /// Calls `create`, which must fail if its name is taken.
    ///
    /// What is `verified` already goes straight under its own name if that is free, which saves a
    /// rename. Anything else starts under a temporary name beside it.
    pub fn create<T>(
        slot: Slot<'a>,
        verified: bool,
        create: impl Fn(&str) -> rustix::io::Result<T>,
    ) -> Result<(Self, T)> {
        let mut name = Cow::Borrowed(slot.name);
        let mut created = if verified { create(&name) } else { Err(Errno::EXIST) };
        if matches!(created, Err(Errno::EXIST)) {
            name = temporary_name()?.into();
            created = create(&name);
        }
        let created = created.map_err(|errno| failed("create the file", errno))?;
        Ok((Self { slot, name, committed: false }, created))
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// Moves it into its slot in one step. A link in the slot is replaced, not followed.
    pub fn commit(mut self) -> Result<()> {
        if let Cow::Owned(temporary) = &self.name {
            rename(temporary, self.slot).map_err(|errno| match errno {
                Errno::ISDIR => directory_in_the_way(),
                Errno::EXIST => taken(),
                _ => failed("put the file in place", errno),
            })?;
        }
        self.committed = true;
        Ok(())
    }
}

impl Drop for Staged<'_> {
    fn drop(&mut self) {
        if !self.committed {
            // The error that led here is the one to report.
            let _ = fs::unlinkat(self.slot.parent, &*self.name, AtFlags::empty());
        }
    }
}

pub(super) fn taken() -> Error {
    Error::new(ErrorKind::Exists, "the path exists already")
}

pub(super) fn directory_in_the_way() -> Error {
    Error::new(ErrorKind::Exists, "a directory is in the way")
}

/// Random, so that no entry can be named to meet it.
pub(super) fn temporary_name() -> Result<String> {
    let random = getrandom::u64()
        .map_err(|error| Error::new(ErrorKind::Io, format!("cannot get random bytes: {error}")))?;
    Ok(format!(".zipwright-{random:016x}"))
}

fn rename(from: &str, Slot { parent, name, replace }: Slot<'_>) -> rustix::io::Result<()> {
    if !replace {
        #[cfg(any(target_os = "linux", target_vendor = "apple"))]
        match fs::renameat_with(parent, from, parent, name, fs::RenameFlags::NOREPLACE) {
            // Some file systems cannot do this in one step.
            Err(Errno::INVAL | Errno::NOSYS | Errno::NOTSUP) => {}
            result => return result,
        }
        if fs::statat(parent, name, AtFlags::SYMLINK_NOFOLLOW).is_ok() {
            return Err(Errno::EXIST);
        }
    }
    fs::renameat(parent, from, parent, name)
}
