//! Deciding whether a symbolic link leads out of the folder.
//!
//! The answer has to stay true whatever entries come later, and those may add or replace links.
//! Directories are never replaced, so a target may use `..` only while it has passed through nothing
//! but real directories. From there on it can only go down, or through links that obey the same rule.

use std::os::fd::{AsFd, BorrowedFd, OwnedFd};

use super::walk::{failed, open_directory};
use crate::error::{Error, ErrorKind, Result};

/// The longest target that Linux takes.
pub(super) const MAX_TARGET: usize = 4095;
/// The most links that Linux follows in one path.
const MAX_HOPS: usize = 40;
/// Bounds the system calls that one crafted link can cost.
const MAX_STEPS: usize = 1024;

/// Refuses a `target` that no link can have.
pub(super) fn check_form(target: &[u8]) -> Result<()> {
    let fault = match target {
        [] => "is empty",
        _ if target.len() > MAX_TARGET => "is too long",
        _ if target.contains(&0) => "holds a NUL character",
        _ => return Ok(()),
    };
    Err(Error::new(ErrorKind::UnsafePath, format!("the link's target {fault}")))
}

/// Refuses a link to `target` in `directory`, `depth` levels below the folder, if it leads out.
pub(super) fn check_confined(directory: BorrowedFd<'_>, depth: usize, target: &[u8]) -> Result<()> {
    let here = open_directory(directory, b".").map_err(|errno| failed("check the link", errno))?;
    let mut trail = Trail { here, depth, hops: 0, steps: 0, lost: false };
    trail.follow(target, true).map_err(|fault| {
        let target = String::from_utf8_lossy(target);
        Error::new(ErrorKind::UnsafePath, format!("the link's target {target:?} {fault}"))
    })
}

/// A place in the folder, reached by resolving a target as the system would.
struct Trail {
    here: OwnedFd,
    depth: usize,
    hops: usize,
    steps: usize,
    /// The trail has met something that is missing, a file, or a loop of links.
    lost: bool,
}

impl Trail {
    const LEAVES: &'static str = "leads out of the folder";
    const UNSURE: &'static str = "could lead out of the folder";

    fn follow(&mut self, target: &[u8], is_new: bool) -> Result<(), &'static str> {
        if target.starts_with(b"/") {
            return Err(Self::LEAVES);
        }
        for part in target.split(|&byte| byte == b'/') {
            match part {
                b"" | b"." => {}
                b".." if self.lost || (is_new && self.hops > 0) => return Err(Self::UNSURE),
                b".." => self.go_up()?,
                _ if self.lost => {}
                _ => self.go_down(part)?,
            }
        }
        Ok(())
    }

    fn go_up(&mut self) -> Result<(), &'static str> {
        self.depth = self.depth.checked_sub(1).ok_or(Self::LEAVES)?;
        self.here = open_directory(self.here.as_fd(), b"..").map_err(|_| Self::UNSURE)?;
        Ok(())
    }

    fn go_down(&mut self, name: &[u8]) -> Result<(), &'static str> {
        use rustix::io::Errno;
        self.steps += 1;
        if self.steps > MAX_STEPS {
            return Err(Self::UNSURE);
        }
        if let Ok(directory) = open_directory(self.here.as_fd(), name) {
            (self.here, self.depth) = (directory, self.depth + 1);
            return Ok(());
        }
        match rustix::fs::readlinkat(&self.here, name, Vec::new()) {
            Ok(target) if self.hops < MAX_HOPS => {
                self.hops += 1;
                self.follow(target.as_bytes(), false)
            }
            Ok(_) | Err(Errno::NOENT | Errno::INVAL | Errno::NAMETOOLONG) => {
                self.lost = true;
                Ok(())
            }
            Err(_) => Err(Self::UNSURE),
        }
    }
}
