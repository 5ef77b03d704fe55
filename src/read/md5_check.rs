//! Checking an entry's contents against the MD5 hash in its FWKCS extra field.

use crate::format::extra;
use crate::{Entry, EntryKind, Error, ErrorKind, Result};
use md5::{Digest, Md5};

/// Does nothing for the usual entry, which has no hash.
#[derive(Default)]
pub(crate) struct Md5Check(Option<Box<(Md5, [u8; 16])>>);

impl Md5Check {
    pub fn of(entry: &Entry<'_>) -> Self {
        let stated = extra::md5(entry.central_extra());
        let stated = stated.filter(|_| entry.kind() != EntryKind::Directory);
        Self(stated.map(|stated| Box::new((Md5::new(), stated))))
    }

    pub fn update(&mut self, contents: &[u8]) {
        if let Some(check) = &mut self.0 {
            check.0.update(contents);
        }
    }

    pub fn finish(&mut self) -> Result<()> {
        match self.0.take().map(|check| *check) {
            Some((hash, stated)) if hash.clone().finalize()[..] != stated => {
                let cause = "bad MD5: the data does not match the hash in its FWKCS field";
                Err(Error::new(ErrorKind::BadCrc, cause))
            }
            _ => Ok(()),
        }
    }
}
