//! Writing the plan out.

use super::Editor;
use super::item::{Data, Item};
use super::origin::Origin;
use crate::write::Inputs;
use crate::{Error, ErrorKind, NewEntry, Progress, Replacement, Result, Sink, Writer};
use std::io::Read;
use std::mem;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, PoisonError};

/// More than this after the end record is another file's worth, which an edit must not move.
const MOST_TAIL: u64 = 16 << 20;

impl Editor {
    /// Writes the new archive to a temporary file, syncs it, and renames it over the old one.
    ///
    /// After a failure or a crash the old archive is intact. If nothing was changed, nothing is
    /// written. If someone else has changed the file since it was opened, this fails with
    /// [`ErrorKind::SourceChanged`].
    pub fn commit(mut self) -> Result<()> {
        let Some(origin) = self.origin_to_change()? else { return Ok(()) };
        let _lock = origin.claim()?;
        self.write_to(Replacement::new(&origin.path)?).map(drop)
    }

    /// Writes the new archive to `sink`, commits that and gives it back. The old one is only read.
    pub fn write_to<S: Sink>(mut self, sink: S) -> Result<S> {
        self.rehearsal.check_idle()?;
        let mut writer = Writer::new(sink, self.rehearsal.options.clone())?;
        writer.tail = self.tail()?;
        writer.start_remaking(&self.archive)?;
        self.write_items(0, &mut writer)?;
        writer.finish()
    }

    /// The file to commit to, or `None` if it is right already.
    pub(super) fn origin_to_change(&mut self) -> Result<Option<Origin>> {
        self.rehearsal.check_idle()?;
        let no_path = || Error::new(ErrorKind::InvalidState, "the editor has no path to commit to");
        let has_new_comment = self.rehearsal.comment != self.archive.raw_comment();
        let origin = self.origin.take().ok_or_else(no_path)?;
        Ok((has_new_comment || self.plan.first_touched.is_some()).then_some(origin))
    }

    /// The bytes that follow the archive, unless they are only padding.
    pub(super) fn tail(&self) -> Result<Vec<u8>> {
        let (storage, comment) = (&self.archive.0.storage, self.archive.raw_comment());
        let start = self.archive.0.layout.comment_start() + comment.len() as u64;
        let len = storage.end().saturating_sub(start);
        if len > MOST_TAIL {
            let cause = format!("the archive cannot be edited: {len} other bytes follow it");
            return Err(Error::new(ErrorKind::Unsupported, cause));
        }
        let tail = storage.read_vec(start, len as usize)?;
        Ok(if tail.iter().all(|&byte| byte == 0) { Vec::new() } else { tail })
    }

    /// Writes the items from index `first` on, and sets the comment.
    pub(super) fn write_items(
        &mut self,
        first: usize,
        writer: &mut Writer<impl Sink>,
    ) -> Result<()> {
        let items = Vec::from_iter(self.plan.items[first..].iter().flatten());
        let before = Arc::new(Mutex::new(Progress {
            entries_total: items.len() as u64,
            bytes_total: bytes_of(&items),
            ..Progress::default()
        }));
        let idle = Box::new(|_: &Progress<'_>| ControlFlow::Continue(()));
        let (mut callback, shared) =
            (mem::replace(&mut self.rehearsal.on_progress, idle), before.clone());
        // The writer counts each of its calls from zero.
        writer.on_progress(move |part| {
            let before = *shared.lock().unwrap_or_else(PoisonError::into_inner);
            callback(&Progress {
                name: part.name,
                ..advanced(before, part.entries_done, part.bytes_done)
            })
        });
        for run in items.chunk_by(|a, b| share_options(a, b)) {
            match &run[0].data {
                Data::Copied(from) => writer.put_copy(
                    &from.entry(run[0].index)?,
                    &run[0].changes(),
                    &mut Progress::default(),
                )?,
                Data::New(_, options) => {
                    writer.options = (**options).clone();
                    // The plan compares exact names, and an old reader may ignore their case.
                    if options.profile.is_some() {
                        run.iter().try_for_each(|item| writer.admit(&item.name, 0))?;
                    }
                    writer.add_inputs(&Run::new(run)?)?;
                }
            }
            let mut before = before.lock().unwrap_or_else(PoisonError::into_inner);
            *before = advanced(*before, run.len() as u64, bytes_of(run));
        }
        writer.comment = mem::take(&mut self.rehearsal.comment);
        Ok(())
    }
}

fn bytes_of(items: &[&Item]) -> u64 {
    items.iter().map(|item| item.size()).fold(0, u64::saturating_add)
}

fn advanced(mut progress: Progress<'static>, entries: u64, bytes: u64) -> Progress<'static> {
    progress.entries_done += entries;
    progress.bytes_done = progress.bytes_done.saturating_add(bytes);
    progress
}

fn share_options(a: &Item, b: &Item) -> bool {
    matches!((&a.data, &b.data), (Data::New(_, a), Data::New(_, b)) if Arc::ptr_eq(a, b))
}

/// New entries that stand together, which the writer's threads can share.
struct Run<'a>(Vec<(&'a dyn Inputs, usize, Option<Box<NewEntry>>)>);

impl<'a> Run<'a> {
    fn new(items: &[&'a Item]) -> Result<Self> {
        let mut run = Vec::new();
        for item in items {
            if let Data::New(inputs, _) = &item.data {
                let changed = item.changes.as_ref().map(|_| item.new_entry(&**inputs));
                run.push((
                    &**inputs as &dyn Inputs,
                    item.index,
                    changed.transpose()?.map(Box::new),
                ));
            }
        }
        Ok(Self(run))
    }
}

impl Inputs for Run<'_> {
    fn count(&self) -> usize {
        self.0.len()
    }

    fn size(&self, index: usize) -> u64 {
        self.0[index].0.size(self.0[index].1)
    }

    fn entry(&self, index: usize) -> NewEntry {
        let (inputs, index, changed) = &self.0[index];
        changed.as_deref().cloned().unwrap_or_else(|| inputs.entry(*index))
    }

    fn open(&self, index: usize) -> Result<Box<dyn Read + '_>> {
        self.0[index].0.open(self.0[index].1)
    }
}
