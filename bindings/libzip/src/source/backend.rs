//! What one kind of source does. [`Source`](super::Source) checks the order of the calls.

use crate::error::{Fault, Outcome};
use crate::records::{Attributes, SeekTo, Stat};

/// `zip_source_cmd_t`.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub struct Command(pub u32);

impl Command {
    pub const OPEN: Self = Self(0);
    pub const READ: Self = Self(1);
    pub const CLOSE: Self = Self(2);
    pub const STAT: Self = Self(3);
    pub const ERROR: Self = Self(4);
    pub const FREE: Self = Self(5);
    pub const SEEK: Self = Self(6);
    pub const TELL: Self = Self(7);
    pub const BEGIN_WRITE: Self = Self(8);
    pub const COMMIT_WRITE: Self = Self(9);
    pub const ROLLBACK_WRITE: Self = Self(10);
    pub const WRITE: Self = Self(11);
    pub const SEEK_WRITE: Self = Self(12);
    pub const TELL_WRITE: Self = Self(13);
    pub const SUPPORTS: Self = Self(14);
    pub const REMOVE: Self = Self(15);
    pub const BEGIN_WRITE_CLONING: Self = Self(17);
    pub const ACCEPT_EMPTY: Self = Self(18);
    pub const GET_FILE_ATTRIBUTES: Self = Self(19);
    pub const SUPPORTS_REOPEN: Self = Self(20);
}

/// The commands that a source supports, one bit each.
#[derive(Clone, Copy)]
pub struct Commands(pub i64);

impl Commands {
    /// From `OPEN` to `FREE`.
    pub const READABLE: Self = Self(0x3f);
    pub const SEEKABLE: Self =
        Self::READABLE.and(Command::SEEK).and(Command::TELL).and(Command::SUPPORTS);
    /// From `OPEN` to `REMOVE`.
    pub const WRITABLE: Self = Self(0xffff);

    pub const fn and(self, command: Command) -> Self {
        Self(self.0 | 1 << command.0)
    }

    pub fn has(self, command: Command) -> bool {
        self.0 & 1 << command.0 != 0
    }

    pub fn covers(self, others: Self) -> bool {
        self.0 & others.0 == others.0
    }

    /// Only those that have to do with reading.
    pub fn read_only(self) -> Self {
        let writing = Self::WRITABLE.and(Command::BEGIN_WRITE_CLONING).0 & !Self::SEEKABLE.0;
        Self(self.0 & !writing)
    }
}

/// A method is called only if the source supports its command.
pub trait Backend {
    fn open(&mut self) -> Outcome;

    fn read(&mut self, out: &mut [u8]) -> Outcome<usize>;

    fn close(&mut self) -> Outcome {
        Ok(())
    }

    /// `stat` comes with what the lower layer says, if there is one.
    fn stat(&mut self, stat: &mut Stat) -> Outcome;

    fn attributes(&mut self) -> Outcome<Attributes> {
        Ok(Attributes::EMPTY)
    }

    fn seek(&mut self, to: SeekTo) -> Outcome;

    fn tell(&mut self) -> Outcome<u64>;

    /// Whether no bytes at all count as an archive.
    fn accepts_empty(&mut self) -> Outcome<bool> {
        Ok(false)
    }

    fn writing(&mut self) -> Outcome<&mut dyn Writing> {
        Err(Fault::OPNOTSUPP)
    }
}

/// Replacing the data of a source. The old data can be read until the commit.
pub trait Writing {
    /// With `kept`, the new data starts as that many bytes of the old.
    fn begin(&mut self, kept: Option<u64>) -> Outcome;

    fn write(&mut self, data: &[u8]) -> Outcome<usize>;

    fn seek_write(&mut self, to: SeekTo) -> Outcome;

    fn tell_write(&mut self) -> Outcome<u64>;

    fn commit(&mut self) -> Outcome;

    fn roll_back(&mut self) -> Outcome;

    fn remove(&mut self) -> Outcome;
}
