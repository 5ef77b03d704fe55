//! A source that is a stretch of another.

use super::backend::Backend;
use super::{Command, Commands, Source};
use crate::error::{Fault, Outcome};
use crate::records::{SeekTo, Stat};
use std::rc::Rc;

struct Window {
    lower: Rc<Source>,
    start: u64,
    /// `None` for all the rest.
    len: Option<u64>,
    position: u64,
}

impl Source {
    pub fn window(lower: Rc<Self>, start: u64, len: Option<u64>) -> Outcome<Rc<Self>> {
        Fault::INVAL.when(i64::try_from(start.saturating_add(len.unwrap_or(0))).is_err())?;
        let can_seek = lower.supports.has(Command::SEEK);
        let supports = if can_seek { Commands::SEEKABLE } else { Commands::READABLE };
        let window = Window { lower: lower.clone(), start, len, position: 0 };
        Ok(Self::new(window, supports, Some(lower)))
    }
}

impl Backend for Window {
    fn open(&mut self) -> Outcome {
        self.position = 0;
        let mut left = if self.lower.supports.has(Command::SEEK) { 0 } else { self.start };
        let mut skipped = vec![0; left.min(64 << 10) as usize];
        while left > 0 {
            let len = left.min(skipped.len() as u64) as usize;
            let count = self.lower.read(&mut skipped[..len])?;
            Fault::EOF.when(count == 0)?;
            left -= count as u64;
        }
        Ok(())
    }

    fn read(&mut self, out: &mut [u8]) -> Outcome<usize> {
        let left = self.len.map_or(u64::MAX, |len| len - self.position);
        let room = left.min(out.len() as u64) as usize;
        // Other windows may have moved it.
        if self.lower.supports.has(Command::SEEK) {
            self.lower.seek(SeekTo::start(self.start + self.position))?;
        }
        let count = self.lower.read(&mut out[..room])?;
        Fault::EOF.when(count == 0 && room > 0 && self.len.is_some())?;
        self.position += count as u64;
        Ok(count)
    }

    fn stat(&mut self, stat: &mut Stat) -> Outcome {
        let rest = stat.known(Stat::SIZE, stat.size.saturating_sub(self.start));
        stat.valid &= Stat::MTIME;
        if let Some(size) = self.len.or(rest) {
            (stat.valid, stat.size) = (stat.valid | Stat::SIZE, size);
        }
        Ok(())
    }

    fn seek(&mut self, to: SeekTo) -> Outcome {
        let mut stat = self.lower.stat()?;
        self.stat(&mut stat)?;
        let size = stat.known(Stat::SIZE, stat.size);
        Fault::OPNOTSUPP.when(size.is_none() && to.whence == libc::SEEK_END)?;
        self.position = to.resolve(self.position, size.unwrap_or(i64::MAX as u64 - self.start))?;
        Ok(())
    }

    fn tell(&mut self) -> Outcome<u64> {
        Ok(self.position)
    }
}
