//! The volumes of a split archive, which appear together once all are complete.

use super::replace::{follow_links, inherit};
use crate::write::temporary_name;
use crate::{Error, Result, Sink, SinkAccess, WriteOptions, Writer};
use rustix::io::Errno;
use std::collections::HashSet;
use std::fs::{self, DirBuilder, File, Metadata};
use std::io;
use std::os::unix::fs::{DirBuilderExt, FileExt, MetadataExt};
use std::path::{Path, PathBuf};

/// A sink that writes `NAME.z01`, `NAME.z02` and so on, and the last volume as `NAME.zip`.
///
/// The volumes grow in a hidden folder beside the path. The commit moves them into place and
/// removes what is left of an earlier set. If it fails, or if the sink is dropped before it, the
/// earlier files are as they were and no other file remains.
#[derive(Debug)]
pub struct SplitFiles {
    path: PathBuf,
    volume_size: u64,
    staging: Staging,
    /// Where each volume starts. Only the last is open, since there may be thousands.
    starts: Vec<u64>,
    file: File,
    len: u64,
    old: Option<Metadata>,
    /// The hidden folder and the files of the earlier set.
    own: HashSet<(u64, u64)>,
}

#[derive(Debug)]
struct Staging(PathBuf);

impl Staging {
    fn volume(&self, index: usize) -> PathBuf {
        self.0.join(index.to_string())
    }

    fn open(&self, index: usize) -> io::Result<File> {
        File::options().write(true).create(true).truncate(false).open(self.volume(index))
    }
}

impl Drop for Staging {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}

impl Writer<SplitFiles> {
    /// Starts an archive in volumes of at most `volume_size` bytes. `path` names the last one.
    pub fn create_split(
        path: impl AsRef<Path>,
        volume_size: u64,
        options: WriteOptions,
    ) -> Result<Self> {
        Self::new(SplitFiles::new(path, volume_size)?, options)
    }
}

/// The path of a volume before the last, whose path is `last`.
fn volume_path(last: &Path, index: usize) -> PathBuf {
    let letter = if last.extension().is_some_and(|end| end == "ZIP") { 'Z' } else { 'z' };
    last.with_extension(format!("{letter}{:02}", index + 1))
}

/// The volumes that stand beside `last` now, from `first` up to the first gap.
fn volumes_from(last: &Path, first: usize) -> impl Iterator<Item = PathBuf> {
    let paths = (first..).map(|index| volume_path(last, index));
    paths.take_while(|path| path.symlink_metadata().is_ok_and(|found| !found.is_dir()))
}

impl SplitFiles {
    /// Prepares to write the set whose last volume is `path`, which must end in `.zip`.
    pub fn new(path: impl AsRef<Path>, volume_size: u64) -> Result<Self> {
        let path = path.as_ref();
        let failure = |error| Error::io(format_args!("cannot create {}", path.display()), error);
        // A later change of the working directory must do no harm.
        let real = follow_links(path).and_then(std::path::absolute).map_err(failure)?;
        let old = real.metadata().ok();
        let is_zip = real.extension().is_some_and(|end| end.eq_ignore_ascii_case("zip"));
        if !is_zip || old.as_ref().is_some_and(|old| !old.is_file()) {
            let rule = "a split archive must be a file whose name ends in .zip";
            return Err(Error::invalid(format!("{}: {rule}", path.display())));
        }
        Self::open(real, volume_size, old).map_err(failure)
    }

    fn open(path: PathBuf, volume_size: u64, old: Option<Metadata>) -> io::Result<Self> {
        let folder = path.with_file_name(temporary_name()?);
        DirBuilder::new().mode(0o700).create(&folder)?;
        let staging = Staging(folder);
        let own = volumes_from(&path, 0).chain([path.clone(), staging.0.clone()]);
        let own = own.flat_map(fs::symlink_metadata).map(|own| (own.dev(), own.ino())).collect();
        let file = staging.open(0)?;
        Ok(Self { path, volume_size, staging, starts: vec![0], file, len: 0, old, own })
    }

    /// The paths of the volumes so far, in order. After the commit, these are the whole set.
    pub fn paths(&self) -> Vec<PathBuf> {
        let earlier = (0..self.last()).map(|index| volume_path(&self.path, index));
        earlier.chain([self.path.clone()]).collect()
    }

    fn last(&self) -> usize {
        self.starts.len() - 1
    }

    fn index_at(&self, offset: u64) -> usize {
        self.starts.partition_point(|&start| start <= offset) - 1
    }

    /// The renames that put the old volumes aside and the new ones in place. The last volume goes
    /// last and in one step, since it is what makes the others an archive.
    fn moves(&self) -> io::Result<Vec<(PathBuf, PathBuf)>> {
        let places = self.paths();
        if places.iter().any(|place| place.is_dir()) {
            return Err(Errno::ISDIR.into());
        }
        let taken = places[..self.last()].iter().filter(|path| path.symlink_metadata().is_ok());
        let old = taken.cloned().chain(volumes_from(&self.path, self.last()));
        let aside =
            old.zip(self.starts.len()..).map(|(old, spare)| (old, self.staging.volume(spare)));
        let new = (0..).map(|index| self.staging.volume(index)).zip(places.iter().cloned());
        Ok(aside.chain(new).collect())
    }
}

impl Sink for SplitFiles {
    fn append(&mut self, data: &[u8]) -> io::Result<()> {
        self.file.write_all_at(data, self.len - self.starts[self.last()])?;
        self.len += data.len() as u64;
        Ok(())
    }

    fn access(&self) -> SinkAccess {
        SinkAccess::Truncate
    }

    fn overwrite(&mut self, offset: u64, data: &[u8]) -> io::Result<()> {
        let index = self.index_at(offset);
        self.staging.open(index)?.write_all_at(data, offset - self.starts[index])
    }

    fn truncate(&mut self, len: u64) -> io::Result<()> {
        let index = self.index_at(len);
        (index + 1..=self.last())
            .try_for_each(|later| fs::remove_file(self.staging.volume(later)))?;
        self.starts.truncate(index + 1);
        (self.file, self.len) = (self.staging.open(index)?, len);
        self.file.set_len(len - self.starts[index])
    }

    fn volume_size(&self) -> Option<u64> {
        Some(self.volume_size)
    }

    fn next_volume(&mut self) -> io::Result<()> {
        self.file = self.staging.open(self.starts.len())?;
        self.starts.push(self.len);
        Ok(())
    }

    fn commit(&mut self) -> io::Result<()> {
        if let Some(old) = &self.old {
            for index in 0..=self.last() {
                let file = self.staging.open(index)?;
                inherit(&file, old);
                file.sync_all()?;
            }
        }
        let moves = self.moves()?;
        for (done, (from, to)) in moves.iter().enumerate() {
            fs::rename(from, to).inspect_err(|_| {
                moves[..done].iter().rev().for_each(|(from, to)| drop(fs::rename(to, from)));
            })?;
        }
        if let Some(folder) = self.path.parent().filter(|_| self.old.is_some()) {
            // The set is in place, so a folder that cannot be synced is no failure.
            let _ = File::open(folder).and_then(|folder| folder.sync_all());
        }
        let _ = fs::remove_dir_all(&self.staging.0);
        Ok(())
    }

    fn is_file(&self, device: u64, inode: u64) -> bool {
        self.own.contains(&(device, inode))
    }
}
