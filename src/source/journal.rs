//! The journal of an append in place: the end of the old archive, which the append writes over.

use super::{Source, copy_at};
use crate::format::bytes::{Cursor, Put};
use crate::format::extra::after_crc;
use rustix::fs::OFlags;
use rustix::io::Errno;
use std::fs::{self, File};
use std::io::{self, Read};
use std::os::unix::fs::{FileExt, MetadataExt, OpenOptionsExt};
use std::path::{Path, PathBuf};

const MAGIC: &[u8] = b"zipwright journal 1\n";
/// This much of the archive in front of the offset ties a journal to its archive.
const FINGERPRINT_LEN: u64 = 64 << 10;

pub(crate) struct Journal {
    /// Everything before this stays as it is.
    pub offset: u64,
    fingerprint: u32,
    /// How many foreign bytes follow the new archive once it is complete.
    pub tail_len: u64,
    /// What the file had from there on.
    pub rest: Vec<u8>,
}

fn read_range(file: &File, start: u64, end: u64) -> io::Result<Vec<u8>> {
    let (mut bytes, len) = (Vec::new(), end.saturating_sub(start) as usize);
    bytes.try_reserve_exact(len)?;
    bytes.resize(len, 0);
    file.read_exact_at(&mut bytes, start).map(|()| bytes)
}

fn fingerprint(file: &File, offset: u64) -> io::Result<u32> {
    Ok(crc32fast::hash(&read_range(file, offset.saturating_sub(FINGERPRINT_LEN), offset)?))
}

impl Journal {
    pub fn path_for(archive: &Path) -> PathBuf {
        archive.with_added_extension("zipwright-journal")
    }

    pub fn of(file: &File, offset: u64, tail_len: u64) -> io::Result<Self> {
        let rest = read_range(file, offset, file.metadata()?.len())?;
        Ok(Self { offset, fingerprint: fingerprint(file, offset)?, tail_len, rest })
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut body = Vec::new();
        body.put_u64(self.offset);
        body.put_u32(self.fingerprint);
        body.put_u64(self.tail_len);
        body.extend_from_slice(&self.rest);
        [MAGIC, &crc32fast::hash(&body).to_le_bytes(), &body].concat()
    }

    fn parse(bytes: &[u8]) -> Option<Self> {
        let mut at = Cursor(after_crc(bytes.strip_prefix(MAGIC)?)?);
        Some(Self {
            offset: at.u64()?,
            fingerprint: at.u32()?,
            tail_len: at.u64()?,
            rest: at.0.to_vec(),
        })
    }

    /// The journal beside `path`, if it is complete and was made for `archive`.
    pub fn find(path: &Path, archive: &File) -> io::Result<Option<Self>> {
        let flags = (OFlags::NOFOLLOW | OFlags::NONBLOCK).bits() as i32;
        let mut file =
            match File::options().read(true).custom_flags(flags).open(Self::path_for(path)) {
                Ok(file) => file,
                Err(error) => {
                    let is_absent = matches!(
                        Errno::from_io_error(&error),
                        Some(Errno::NOENT | Errno::NAMETOOLONG | Errno::LOOP)
                    );
                    return if is_absent { Ok(None) } else { Err(error) };
                }
            };
        let (own, theirs, mut bytes) = (file.metadata()?, archive.metadata()?, Vec::new());
        // In a shared folder, anyone could plant a journal beside an archive that is not theirs.
        let is_shared =
            theirs.mode() & 0o002 != 0 || (theirs.mode() & 0o020 != 0 && own.gid() == theirs.gid());
        let owners = [0, theirs.uid(), rustix::process::geteuid().as_raw()];
        if own.is_file() && (is_shared || owners.contains(&own.uid())) {
            file.read_to_end(&mut bytes)?;
        }
        match Self::parse(&bytes).filter(|journal| journal.offset <= theirs.len()) {
            Some(journal) if fingerprint(archive, journal.offset)? == journal.fingerprint => {
                Ok(Some(journal))
            }
            _ => Ok(None),
        }
    }
}

/// An archive as it was before an append that is under way, or that a crash cut short.
pub(crate) struct BeforeAppend(File, Journal);

impl BeforeAppend {
    pub fn open(path: &Path) -> Option<Self> {
        let path = fs::canonicalize(path).ok().filter(|path| path.is_file())?;
        let file = File::open(&path).ok()?;
        let journal = Journal::find(&path, &file).ok()??;
        Some(Self(file, journal))
    }
}

impl Source for BeforeAppend {
    fn size(&self) -> io::Result<u64> {
        Ok(self.1.offset + self.1.rest.len() as u64)
    }

    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        let Self(file, journal) = self;
        if let Some(within) = offset.checked_sub(journal.offset) {
            return Ok(copy_at(&journal.rest, buffer, within));
        }
        let len = (journal.offset - offset).min(buffer.len() as u64) as usize;
        FileExt::read_at(file, &mut buffer[..len], offset)
    }
}
