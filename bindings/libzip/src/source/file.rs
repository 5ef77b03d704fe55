//! A source over a file, by name or as a `FILE *`.

use super::backend::{Backend, Writing};
use super::staged_file::StagedFile;
use super::{Command, Commands, Source, Stream};
use crate::error::{Fault, Outcome};
use crate::records::{Attributes, SeekTo, Stat};
use crate::release;
use std::fs::{self, File, Metadata};
use std::io::{self, Read, Seek, SeekFrom};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// `ZIP_LENGTH_UNCHECKED`. Like 0 and -1, it means the rest of the file.
const LENGTH_UNCHECKED: i64 = -2;

enum Input {
    /// The file is open only while the source is, as an archive may have thousands of these.
    Named(PathBuf, Option<File>),
    Stream(Stream),
}

struct FileSource {
    input: Input,
    range: Range,
    position: u64,
    stat: Outcome<Stat>,
    attributes: Attributes,
    staged: Option<StagedFile>,
}

#[derive(Clone, Copy)]
struct Range {
    start: u64,
    /// `None` for the rest of the file.
    len: Option<u64>,
}

impl Range {
    fn new(start: u64, len: i64) -> Outcome<Self> {
        Fault::INVAL.when(len < if release::is_1_7() { -1 } else { LENGTH_UNCHECKED })?;
        let len = u64::try_from(len).ok().filter(|&len| len > 0);
        Fault::INVAL.when(i64::try_from(start).is_err())?;
        Ok(Self { start, len })
    }

    fn describe(self, metadata: &Metadata) -> Outcome<Stat> {
        let mut stat = Stat { valid: Stat::MTIME, mtime: metadata.mtime() as _, ..Stat::EMPTY };
        let mut size = self.len;
        if metadata.is_file() {
            let rest = metadata.len().checked_sub(self.start).ok_or(Fault::INVAL)?;
            Fault::INVAL.when(*size.get_or_insert(rest) > rest)?;
        }
        if let Some(size) = size {
            (stat.valid, stat.size) = (stat.valid | Stat::SIZE, size);
        }
        Ok(stat)
    }
}

impl Source {
    /// The whole of a file can be written too, and need not exist yet.
    pub fn file(path: &Path, start: u64, len: i64) -> Outcome<Rc<Self>> {
        let range = Range::new(start, len)?;
        let is_whole = range.start == 0 && range.len.is_none();
        let found = match fs::metadata(path) {
            Err(error) if is_whole && error.kind() == io::ErrorKind::NotFound => None,
            found => Some(found.map_err(|error| Fault::READ.after(&error))?),
        };
        let stat = found.as_ref().map(|metadata| range.describe(metadata)).transpose()?;
        let is_writable = is_whole && found.as_ref().is_none_or(Metadata::is_file);
        let staged = is_writable.then(|| StagedFile::new(path));
        Ok(Self::over_file(Input::Named(path.into(), None), range, found.zip(stat), staged))
    }

    /// If this succeeds, the stream is closed with the source.
    ///
    /// # Safety
    /// The stream must be open, and stay so.
    pub unsafe fn stream(stream: Stream, start: u64, len: i64) -> Outcome<Rc<Self>> {
        let range = Range::new(start, len)?;
        let metadata = stream.metadata().map_err(|error| Fault::READ.after(&error))?;
        let stat = range.describe(&metadata)?;
        Ok(Self::over_file(Input::Stream(stream), range, Some((metadata, stat)), None))
    }

    fn over_file(
        input: Input,
        range: Range,
        found: Option<(Metadata, Stat)>,
        staged: Option<StagedFile>,
    ) -> Rc<Self> {
        let supports = match &found {
            _ if staged.is_some() => Commands::WRITABLE.and(Command::BEGIN_WRITE_CLONING),
            Some((metadata, _)) if metadata.is_file() => Commands::SEEKABLE,
            _ => Commands::READABLE.and(Command::TELL),
        };
        let supports = supports.and(Command::ACCEPT_EMPTY).and(Command::GET_FILE_ATTRIBUTES);
        let attributes = found.as_ref().map_or(Attributes::EMPTY, |found| attributes(&found.0));
        let stat = found.map(|found| found.1).ok_or(Fault::MISSING);
        let file = FileSource { input, range, position: 0, stat, attributes, staged };
        Self::new(file, supports, None)
    }
}

fn attributes(metadata: &Metadata) -> Attributes {
    let dos_read_only = u32::from(metadata.mode() & 0o200 == 0);
    Attributes {
        valid: Attributes::HOST | Attributes::EXTERNAL,
        host: Attributes::UNIX,
        external: metadata.mode() << 16 | dos_read_only,
        ..Attributes::EMPTY
    }
}

impl FileSource {
    fn go_to(&mut self, position: u64) -> Outcome {
        let offset = self.range.start + position;
        let result = match &mut self.input {
            Input::Named(_, file) => {
                file.as_mut().ok_or(Fault::INVAL)?.seek(SeekFrom::Start(offset)).map(drop)
            }
            Input::Stream(stream) => stream.seek(offset),
        };
        result.map_err(|error| Fault::SEEK.after(&error))?;
        self.position = position;
        Ok(())
    }
}

impl Backend for FileSource {
    fn open(&mut self) -> Outcome {
        if let Input::Named(path, file) = &mut self.input {
            *file = Some(File::open(path).map_err(|error| Fault::OPEN.after(&error))?);
        }
        // Without an offset, a stream is read from where it stands, and so can be a pipe.
        self.position = 0;
        if self.range.start > 0 { self.go_to(0) } else { Ok(()) }
    }

    fn read(&mut self, out: &mut [u8]) -> Outcome<usize> {
        let left = self.range.len.map_or(u64::MAX, |len| len - self.position);
        let room = left.min(out.len() as u64) as usize;
        let count = loop {
            let result = match &mut self.input {
                Input::Named(_, file) => file.as_mut().ok_or(Fault::INVAL)?.read(&mut out[..room]),
                Input::Stream(stream) => break stream.read(&mut out[..room]),
            };
            if !result.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::Interrupted) {
                break result;
            }
        };
        let count = count.map_err(|error| Fault::READ.after(&error))?;
        self.position += count as u64;
        Ok(count)
    }

    fn close(&mut self) -> Outcome {
        if let Input::Named(_, file) = &mut self.input {
            *file = None;
        }
        Ok(())
    }

    fn stat(&mut self, stat: &mut Stat) -> Outcome {
        // What was written through this source is what it has now.
        if let Some(metadata) = self.staged.as_mut().and_then(StagedFile::take_committed) {
            self.stat = self.range.describe(&metadata);
        }
        *stat = self.stat?;
        Ok(())
    }

    fn attributes(&mut self) -> Outcome<Attributes> {
        Ok(self.attributes)
    }

    fn seek(&mut self, to: SeekTo) -> Outcome {
        let mut stat = Stat::EMPTY;
        self.stat(&mut stat)?;
        self.go_to(to.resolve(self.position, stat.size)?)
    }

    fn tell(&mut self) -> Outcome<u64> {
        Ok(self.position)
    }

    fn writing(&mut self) -> Outcome<&mut dyn Writing> {
        Ok(self.staged.as_mut().ok_or(Fault::OPNOTSUPP)?)
    }
}

impl Drop for FileSource {
    fn drop(&mut self) {
        if let Input::Stream(stream) = self.input {
            stream.close();
        }
    }
}
