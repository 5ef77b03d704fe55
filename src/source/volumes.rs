//! A set of volumes, read end to end as if they were one file.

use super::Source;
use crate::{Error, ErrorKind, Result};
use std::io;
use std::sync::{Arc, Mutex, PoisonError};

/// More volumes than the 16-bit disk numbers can count are taken for a lie.
pub(crate) const MOST_VOLUMES: u32 = 1 << 16;
/// The room left for a missing volume, whose size is unknown. The others stay readable.
const MISSING_SIZE: u64 = 1 << 44;
/// A set can have more volumes than a process has descriptors.
const MOST_OPEN: usize = 8;

/// Where the volumes of a set come from. They are numbered from 0.
pub(crate) trait Volumes: Send + Sync + 'static {
    /// `None` if there is no such volume.
    fn open(&self, number: u32) -> io::Result<Option<Box<dyn Source>>>;

    /// What to call a volume that is missing.
    fn name(&self, number: u32) -> String;
}

pub(crate) fn missing(name: &str) -> Error {
    Error::new(ErrorKind::MissingVolume, format!("the volume {name} is missing"))
}

pub(crate) struct VolumeSet {
    volumes: Box<dyn Volumes>,
    /// The last volume, which has the end record, stays open.
    last: Arc<dyn Source>,
    /// Where each volume starts, and then where the last one ends.
    bounds: Vec<u64>,
    /// Which volumes were there when the set was opened.
    present: Vec<bool>,
    /// The most recently used volume comes last.
    open: Mutex<Vec<(u32, Arc<dyn Source>)>>,
}

impl VolumeSet {
    /// Asks for the `earlier` volumes in turn, to learn their sizes.
    pub fn new(volumes: Box<dyn Volumes>, earlier: u32, last: Arc<dyn Source>) -> Result<Self> {
        if earlier >= MOST_VOLUMES {
            return Err(Error::corrupt(format!("the archive claims over {earlier} volumes")));
        }
        let (mut bounds, mut present, mut end) = (vec![0], Vec::new(), 0u64);
        for number in 0..=earlier {
            let size = match number < earlier {
                true => volumes.open(number).and_then(|found| found.map(|v| v.size()).transpose()),
                false => last.size().map(Some),
            };
            let size = size.map_err(|error| cannot_read(&*volumes, number, error))?;
            end = end.saturating_add(size.unwrap_or(MISSING_SIZE));
            bounds.push(end);
            present.push(size.is_some());
        }
        Ok(Self { volumes, last, bounds, present, open: Mutex::default() })
    }

    /// Where each volume starts.
    pub fn starts(&self) -> &[u64] {
        &self.bounds[..self.present.len()]
    }

    /// The first volume that is missing, by name.
    pub fn first_missing(&self) -> Option<String> {
        let number = self.present.iter().position(|present| !present)?;
        Some(self.volumes.name(number as u32))
    }

    fn volume(&self, number: u32) -> Result<Arc<dyn Source>> {
        if number as usize + 1 == self.present.len() {
            return Ok(self.last.clone());
        }
        let mut open = self.open.lock().unwrap_or_else(PoisonError::into_inner);
        let volume = match open.iter().position(|(other, _)| *other == number) {
            Some(index) => open.remove(index).1,
            None => {
                if open.len() == MOST_OPEN {
                    open.remove(0);
                }
                self.reopen(number)?
            }
        };
        open.push((number, volume.clone()));
        Ok(volume)
    }

    fn reopen(&self, number: u32) -> Result<Arc<dyn Source>> {
        let found = self.present[number as usize].then(|| self.volumes.open(number)).transpose();
        let found = found.map_err(|error| cannot_read(&*self.volumes, number, error))?;
        found.flatten().map(Arc::from).ok_or_else(|| missing(&self.volumes.name(number)))
    }
}

fn cannot_read(volumes: &dyn Volumes, number: u32, error: io::Error) -> Error {
    Error::io(format_args!("cannot read the volume {}", volumes.name(number)), error)
}

impl Source for VolumeSet {
    fn size(&self) -> io::Result<u64> {
        Ok(self.bounds[self.present.len()])
    }

    fn read_at(&self, buffer: &mut [u8], position: u64) -> io::Result<usize> {
        let number = self.bounds.partition_point(|&start| start <= position) - 1;
        let Some(&end) = self.bounds.get(number + 1) else { return Ok(0) };
        let len = (end - position).min(buffer.len() as u64) as usize;
        self.volume(number as u32)?.read_at(&mut buffer[..len], position - self.bounds[number])
    }
}
