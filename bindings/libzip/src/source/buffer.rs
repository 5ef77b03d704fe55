//! A source over memory: the caller's fragments, and once it is written to, its own.

use super::backend::{Backend, Writing};
use super::{Command, Commands, Source};
use crate::clock;
use crate::error::{Fault, Outcome};
use crate::records::{Fragment, SeekTo, Stat};
use libc::time_t;
use std::rc::Rc;
use std::slice;

/// One of the caller's fragments, and where it ends in the whole.
struct Piece {
    fragment: Fragment,
    end: u64,
    is_owned: bool,
}

impl Drop for Piece {
    fn drop(&mut self) {
        if self.is_owned {
            // SAFETY: the caller gave this block of `malloc` away.
            unsafe { libc::free(self.fragment.data.cast_mut().cast()) };
        }
    }
}

enum Contents {
    Given(Vec<Piece>),
    Written(Vec<u8>),
}

impl Contents {
    fn len(&self) -> u64 {
        match self {
            Self::Given(pieces) => pieces.last().map_or(0, |piece| piece.end),
            Self::Written(bytes) => bytes.len() as u64,
        }
    }

    /// The bytes from `position` to the end of its fragment.
    fn at(&self, position: u64) -> &[u8] {
        let pieces = match self {
            Self::Written(bytes) => return bytes.get(position as usize..).unwrap_or_default(),
            Self::Given(pieces) => pieces,
        };
        let found = pieces.get(pieces.partition_point(|piece| piece.end <= position));
        found.map_or(&[], |Piece { fragment, end, .. }| {
            // SAFETY: the caller of `Source::buffer` promised this memory, and it is not NULL.
            let bytes = unsafe { slice::from_raw_parts(fragment.data, fragment.length as usize) };
            &bytes[bytes.len() - (end - position) as usize..]
        })
    }
}

struct Buffer {
    contents: Contents,
    position: u64,
    created: time_t,
    staged: Vec<u8>,
    write_position: usize,
}

impl Source {
    /// With `owned`, the fragments are passed to `free` in the end.
    ///
    /// # Safety
    /// The fragments' memory must outlive the source.
    pub unsafe fn buffer(fragments: &[Fragment], owned: bool) -> Outcome<Rc<Self>> {
        let (mut pieces, mut end) = (Vec::new(), 0u64);
        for &fragment in fragments {
            Fault::INVAL.when(fragment.data.is_null() && fragment.length > 0)?;
            end = end.saturating_add(fragment.length);
            Fault::INVAL.when(isize::try_from(end).is_err())?;
            pieces.push(Piece { fragment, end, is_owned: false });
        }
        // Nothing is ours until the call is sure to succeed. libzip never frees an empty fragment.
        pieces.iter_mut().for_each(|piece| piece.is_owned = owned && piece.fragment.length > 0);
        Ok(Self::over(Contents::Given(pieces)))
    }

    pub fn empty() -> Rc<Self> {
        Self::over(Contents::Written(Vec::new()))
    }

    fn over(contents: Contents) -> Rc<Self> {
        let created = clock::now();
        let buffer = Buffer { contents, position: 0, created, staged: vec![], write_position: 0 };
        let supports = Commands::WRITABLE.and(Command::BEGIN_WRITE_CLONING);
        Self::new(buffer, supports.and(Command::SUPPORTS_REOPEN), None)
    }
}

impl Backend for Buffer {
    fn open(&mut self) -> Outcome {
        self.position = 0;
        Ok(())
    }

    fn read(&mut self, out: &mut [u8]) -> Outcome<usize> {
        let bytes = self.contents.at(self.position);
        let count = bytes.len().min(out.len());
        out[..count].copy_from_slice(&bytes[..count]);
        self.position += count as u64;
        Ok(count)
    }

    fn stat(&mut self, stat: &mut Stat) -> Outcome {
        let size = self.contents.len();
        let valid = Stat::SIZE | Stat::COMP_SIZE | Stat::MTIME;
        let valid = valid | Stat::COMP_METHOD | Stat::ENCRYPTION_METHOD;
        *stat = Stat { valid, size, comp_size: size, mtime: self.created, ..Stat::EMPTY };
        Ok(())
    }

    fn seek(&mut self, to: SeekTo) -> Outcome {
        self.position = to.resolve(self.position, self.contents.len())?;
        Ok(())
    }

    fn tell(&mut self) -> Outcome<u64> {
        Ok(self.position)
    }

    fn writing(&mut self) -> Outcome<&mut dyn Writing> {
        Ok(self)
    }
}

impl Writing for Buffer {
    fn begin(&mut self, kept: Option<u64>) -> Outcome {
        let kept = kept.unwrap_or(0);
        Fault::INVAL.when(kept > self.contents.len())?;
        let (kept, mut staged) = (kept as usize, Vec::new());
        staged.try_reserve(kept)?;
        while staged.len() < kept {
            let bytes = self.contents.at(staged.len() as u64);
            staged.extend_from_slice(&bytes[..bytes.len().min(kept - staged.len())]);
        }
        (self.staged, self.write_position) = (staged, kept);
        Ok(())
    }

    fn write(&mut self, data: &[u8]) -> Outcome<usize> {
        let overlap = data.len().min(self.staged.len() - self.write_position);
        self.staged.try_reserve(data.len() - overlap)?;
        self.staged[self.write_position..][..overlap].copy_from_slice(&data[..overlap]);
        self.staged.extend_from_slice(&data[overlap..]);
        self.write_position += data.len();
        Ok(data.len())
    }

    fn seek_write(&mut self, to: SeekTo) -> Outcome {
        let position = to.resolve(self.write_position as u64, self.staged.len() as u64)?;
        self.write_position = position as usize;
        Ok(())
    }

    fn tell_write(&mut self) -> Outcome<u64> {
        Ok(self.write_position as u64)
    }

    fn commit(&mut self) -> Outcome {
        self.contents = Contents::Written(std::mem::take(&mut self.staged));
        Ok(())
    }

    fn roll_back(&mut self) -> Outcome {
        self.staged = Vec::new();
        Ok(())
    }

    fn remove(&mut self) -> Outcome {
        self.contents = Contents::Written(Vec::new());
        Ok(())
    }
}
