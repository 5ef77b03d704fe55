//! Holds an archive against a compatibility profile.

use super::span::Span;
use super::{Archive, Entry, WarningKind};
use crate::crypto::zipcrypto::{self, HEADER_LEN, ZipCrypto};
use crate::format::descriptor::Descriptor;
use crate::format::header::flag;
use crate::format::path_set::{Clash, PathSet};
use crate::{Cipher, ErrorKind, Password, Profile, Result};
use std::fmt;
use std::io::Read;

/// One thing in an archive that the reader of a [`Profile`] does not know.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Breach {
    /// The entry's index, or `None` where the whole archive is concerned.
    pub index: Option<usize>,
    /// The entry's name.
    pub name: Option<String>,
    /// What is wrong, as a lower-case phrase.
    pub cause: String,
}

impl fmt::Display for Breach {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.name.as_deref().unwrap_or("the archive"), self.cause)
    }
}

impl Archive {
    /// Every breach of `profile`: those of the whole archive, then those of each entry.
    ///
    /// It reads the headers and decodes nothing; [`verify`](Self::verify) does that. If the archive
    /// has a password, the two check bytes that PKZIP 1 compares are checked too.
    pub fn check(&self, profile: Profile) -> Result<Vec<Breach>> {
        let whole = self.faults(profile).into_iter();
        let mut breaches = Vec::from_iter(whole.map(|fault| Breach {
            index: None,
            name: None,
            cause: profile.lacks(fault),
        }));
        let mut paths = PathSet::new(Some(profile));
        for entry in self.entries() {
            let mut faults = match entry.faults(profile) {
                Err(error) if error.kind() == ErrorKind::Io => return Err(entry.blame(error)),
                Err(error) => vec![format!("a damaged entry: {}", error.cause())],
                Ok(faults) => faults,
            };
            faults.extend(paths.clash(entry.raw_name()).map(|clash| match clash {
                Clash::SameName => "a second entry of the same name".to_owned(),
                Clash::FileAndFolder => "a file and a folder of the same name".to_owned(),
            }));
            paths.insert(entry.raw_name());
            breaches.extend(faults.into_iter().map(|fault| Breach {
                index: Some(entry.index()),
                name: Some(entry.name().into_owned()),
                cause: profile.lacks(fault),
            }));
        }
        Ok(breaches)
    }

    fn faults(&self, profile: Profile) -> Vec<String> {
        let (knows, is_split) = (profile.knows(), self.volume_count() > 1);
        let features = [
            (self.is_zip64(), "Zip64"),
            (is_split && !knows.volumes, "several volumes"),
            (!is_split && self.prefix_len() > 0 && !knows.stub, "bytes in front of the archive"),
            (!self.extra().is_empty(), "an archive extra data record"),
        ];
        let features = features.into_iter().filter(|pair| pair.0).map(|pair| pair.1.to_owned());
        // An old reader believes the end record, and has none of our ways around a wrong one.
        let oddities = self.warnings().into_iter().filter(|warning| match warning.kind {
            WarningKind::TrailingBytes => !knows.stub,
            WarningKind::ShiftedOffsets
            | WarningKind::EndSignature
            | WarningKind::EntryCount
            | WarningKind::DirectoryPlace => true,
            _ => false,
        });
        features.chain(oddities.map(|warning| format!("this oddity: {warning}"))).collect()
    }
}

impl Entry<'_> {
    /// What the entry has, in its headers and around its data, that `profile` does not allow.
    fn faults(&self, profile: Profile) -> Result<Vec<String>> {
        let mut faults = profile.central_faults(&self.header);
        let (mut span, (local_faults, fields, len, is_renamed)) = Span::open(self, |local| {
            (profile.local_faults(local), local.fields, local.len(), local.name != self.raw_name())
        })?;
        for fault in local_faults {
            if !faults.contains(&fault) {
                faults.push(fault);
            }
        }
        if is_renamed {
            faults.push("a local header with another name".into());
        }
        if profile == Profile::Dase && fields.flags & flag::DESCRIPTOR != 0 {
            let (mut start, end) = ([0; 4], self.position() + len as u64 + span.len());
            self.archive.0.storage.read_exact(&mut start, end)?;
            if start != *Descriptor::SIGNATURE {
                faults.push("a data descriptor without its signature".into());
            }
        }
        if profile.knows().password_bytes == 2 && self.cipher() == Cipher::ZipCrypto {
            let password = self.archive.keyring().password.clone();
            let mut header = [0; HEADER_LEN];
            if let Some(password) = password.filter(|_| span.len() >= HEADER_LEN as u64) {
                span.read_exact(&mut header)?;
                faults.extend(password_fault(&password, header, zipcrypto::check_word(&fields)));
            }
        }
        Ok(faults)
    }
}

fn password_fault(password: &Password, header: [u8; HEADER_LEN], check: u16) -> Option<String> {
    let words = Vec::from_iter(password.spellings().map(|p| ZipCrypto::stored_word(p, header)));
    let fault = if words.iter().any(|word| word >> 8 == check >> 8) {
        "one password check byte in place of two"
    } else {
        "check bytes that do not fit the password"
    };
    (!words.contains(&check)).then(|| fault.into())
}
