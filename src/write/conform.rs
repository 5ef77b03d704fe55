//! Writing under a compatibility profile: what it chooses, and what it refuses.

use super::record::Record;
use super::{NewEntry, Sink, WriteOptions, Writer, Zip64, name};
use crate::format::attributes::{dos, mode};
use crate::format::dos_name;
use crate::format::header::{CentralHeader, LocalHeader};
use crate::format::path_set::{Clash, PathSet};
use crate::{Cipher, DosTime, Error, ErrorKind, Password, Profile, Result, Timestamp};
use std::borrow::Cow;
use std::time::SystemTime;

/// DOS sets this attribute on every file that has not been backed up.
const DOS_ARCHIVE: u32 = 0x20;

/// Refuses for the first of `faults`, if there is one.
fn refuse(profile: Profile, faults: impl IntoIterator<Item = String>) -> Result<()> {
    faults.into_iter().next().map_or(Ok(()), |fault| Err(profile.refusal(fault)))
}

/// Refuses settings that no entry could meet.
pub(super) fn check_options(options: &WriteOptions) -> Result<()> {
    let Some(profile) = options.profile else { return Ok(()) };
    let usual = if options.password.is_some() { Cipher::ZipCrypto } else { Cipher::None };
    refuse(profile, profile.coding_faults(options.method, options.cipher.unwrap_or(usual)))?;
    refuse(profile, (options.zip64 == Zip64::Always).then(|| "Zip64".into()))
}

/// A name or a comment as it is stored under `profile`.
pub(super) fn stored_text(profile: Option<Profile>, text: &[u8]) -> Result<Cow<'_, [u8]>> {
    match profile.filter(|profile| profile.knows().is_dos) {
        None => Ok(text.into()),
        Some(profile) => dos_name::encode(text).map_err(|character| {
            profile.refusal(format_args!("{character:?}, which code page 437 lacks"))
        }),
    }
}

/// Fills in what the profile chooses, wherever the caller has not.
pub(super) fn prepare(mut entry: NewEntry, options: &WriteOptions) -> Result<NewEntry> {
    let Some(profile) = options.profile else { return Ok(entry) };
    let given_name = entry.name.clone();
    choose(&mut entry, profile, options).map_err(|error| name::blame(error, &given_name))?;
    Ok(entry)
}

fn choose(entry: &mut NewEntry, profile: Profile, options: &WriteOptions) -> Result<()> {
    if entry.mode.is_some_and(|given| given & mode::TYPE == mode::LINK) {
        return Err(profile.refusal("symbolic links"));
    }
    if entry.zip64.replace(Zip64::Never) == Some(Zip64::Always) {
        return Err(profile.refusal("Zip64"));
    }
    if entry.version_needed.is_some_and(|version| version & 0xff > profile.knows().version) {
        return Err(profile.refusal("so high a \"version needed\""));
    }
    entry.utf8.get_or_insert(false);
    entry.version_made_by.get_or_insert(profile.knows().made_by);
    let password = entry.password.as_ref().or(options.password.as_ref());
    if let Some(password) = password.filter(|_| entry.cipher != Some(Cipher::None)) {
        entry.password = Some(stored_password(profile, password)?);
        entry.cipher = entry.cipher.or(options.cipher).or(Some(Cipher::ZipCrypto));
    }
    if profile.knows().is_dos { choose_for_dos(entry, profile) } else { Ok(()) }
}

fn choose_for_dos(entry: &mut NewEntry, profile: Profile) -> Result<()> {
    entry.name = stored_text(Some(profile), &entry.name)?.into_owned();
    entry.comment = stored_text(Some(profile), &entry.comment)?.into_owned();
    let folder = if entry.name.ends_with(b"/") { dos::DIRECTORY } else { 0 };
    let is_read_only = folder == 0 && entry.mode.is_some_and(|mode| mode & 0o200 == 0);
    let read_only = if is_read_only { dos::READ_ONLY } else { 0 };
    entry.external_attributes.get_or_insert(DOS_ARCHIVE | folder | read_only);
    // With the instant taken away, the record gets no extended timestamp.
    let instant = entry.modified.take().unwrap_or_else(|| SystemTime::now().into());
    if entry.dos_time.is_none() {
        entry.dos_time = Some(dos_time(profile, instant)?);
    }
    Ok(())
}

fn dos_time(profile: Profile, instant: Timestamp) -> Result<DosTime> {
    // The first moment of 1980 is a common date for files, whichever zone it was meant in.
    const SLACK: u64 = 86_400;
    let time = DosTime::from_local(instant);
    if time.to_utc().seconds.abs_diff(instant.seconds) > SLACK {
        return Err(profile.refusal(format_args!("the date {instant}, outside 1980 to 2107")));
    }
    Ok(time)
}

/// The bytes that a DOS keyboard gives for the password.
fn stored_password(profile: Profile, password: &Password) -> Result<Password> {
    match stored_text(Some(profile), password.as_bytes()) {
        Ok(Cow::Borrowed(_)) => Ok(password.clone()),
        Ok(Cow::Owned(bytes)) => Ok(Password::bytes(&*zeroize::Zeroizing::new(bytes))),
        Err(_) => Err(profile.refusal("a password with a character that code page 437 lacks")),
    }
}

/// Holds the headers that `record` would write now against its profile.
pub(super) fn check_record(record: &Record) -> Result<()> {
    if record.profile.is_none() {
        return Ok(());
    }
    let (mut central, mut local) = (Vec::new(), Vec::new());
    record.write_central(&mut central);
    record.write_local(&mut local);
    let headers = CentralHeader::parse(&central).zip(LocalHeader::parse(&local));
    let (central, local) = headers.expect("the record's lengths have been checked");
    check_headers(record.profile, &central, &local).map_err(|error| record.blame(error))
}

pub(super) fn check_headers(
    profile: Option<Profile>,
    central: &CentralHeader<'_>,
    local: &LocalHeader<'_>,
) -> Result<()> {
    let Some(profile) = profile else { return Ok(()) };
    refuse(profile, profile.central_faults(central))?;
    refuse(profile, profile.local_faults(local))
}

impl<S: Sink> Writer<S> {
    /// Whether a folder can have an entry, or is only implied by the names of its files.
    pub(crate) fn records_folders(&self) -> bool {
        self.options.profile.is_none_or(|profile| profile.knows().folders)
    }

    /// An empty set that compares names as this archive's reader will.
    pub(crate) fn new_path_set(&self) -> PathSet {
        PathSet::new(self.options.profile)
    }

    /// Refuses a name that the profile cannot express, or that clashes with one of `paths`.
    /// Gives the name as it will be stored.
    pub(crate) fn check_path<'a>(&self, name: &'a [u8], paths: &PathSet) -> Result<Cow<'a, [u8]>> {
        let (profile, blame) = (self.options.profile, |error| name::blame(error, name));
        let stored = stored_text(profile, name).map_err(blame)?;
        if let Some(profile) = profile {
            refuse(profile, profile.name_fault(&stored)).map_err(blame)?;
        }
        let cause = match self.checks_names().then(|| paths.clash(&stored)).flatten() {
            None => return Ok(stored),
            Some(Clash::FileAndFolder) => "one path would be both a file and a folder",
            Some(Clash::SameName) if profile.is_some_and(|profile| profile.knows().is_dos) => {
                "the archive already has this name, and DOS ignores case"
            }
            Some(Clash::SameName) => return Err(name::duplicate(name)),
        };
        Err(blame(Error::new(ErrorKind::DuplicateName, cause)))
    }
}
