//! Writing the new archive. The old one is untouched until that is complete.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::Path;

use zipwright::{
    Archive, Entry, EntryChanges, Error, FileSink, LineEndConverter, LineEnds, NewEntry, Password,
    Replacement, Sink, SplitFiles, VerifyOptions, WriteOptions, Writer, WrittenEntry, Zip64,
};

use super::moving::{self, Moved};
use super::plan::Step;
use super::{Found, Plan};
use crate::legacy::placing::{self, Interruptible};
use crate::legacy::stop::Ending;
use crate::legacy::{archives, contents};
use crate::{interrupt, terminal};

const CHUNK: usize = 256 * 1024;
/// A file of this size stays below 4 GiB, even if its line ends double and it grows meanwhile.
const SMALL: u64 = 1 << 30;

/// What a command has to say about the entries that it writes.
pub trait Dialect {
    /// The entry for a file, and the line ends to give it.
    fn describe(&self, file: &Found, is_text: bool, entry: NewEntry) -> (NewEntry, LineEnds);

    fn written(&self, entry: &WrittenEntry<'_>, replaces: bool) -> io::Result<()>;

    fn deleted(&self, entry: &Entry<'_>) -> io::Result<()>;

    /// The archive's new comment, if it gets one. This is asked after the last entry.
    fn comment(&self) -> Ending<Option<Vec<u8>>>;

    /// Tells of a test of the new archive, and fails if that did.
    fn tested(&self, passed: bool) -> Ending<()>;
}

#[derive(Clone, Copy)]
pub enum Target<'a> {
    File(&'a Path),
    /// The path of the last volume, and the size of each.
    Volumes(&'a Path, u64),
    StandardOutput,
}

pub struct Rewrite<'a> {
    pub old: Option<&'a Archive>,
    pub target: Target<'a>,
    pub options: WriteOptions,
    /// A folder in which to build a [`Target::File`] first.
    pub scratch: Option<&'a Path>,
    /// Test every entry: of a file before it replaces the old one, and of volumes afterwards.
    pub tests: bool,
    /// Remove the files that the archive then holds.
    pub moves: bool,
}

type AnyWriter = Writer<Box<dyn Sink>>;

impl Rewrite<'_> {
    /// Carries out `plan`. False if a file could not be read, or could not be removed.
    pub fn run(&self, plan: &Plan<'_>, dialect: &impl Dialect) -> Ending<bool> {
        interrupt::catch();
        let scratch = self.scratch_file()?;
        let sink: Box<dyn Sink> = match &scratch {
            Some(file) => Box::new(FileSink::new(file.try_clone().map_err(scratch_failure)?)?),
            None => self.sink()?,
        };
        let mut writer = self.start(sink)?;
        let (moved, is_complete) = fill(&mut writer, plan, dialect)?;
        if let Some(comment) = dialect.comment()? {
            writer.set_comment(comment)?;
        }
        if writer.entries() == 0 {
            terminal::warning("the archive has no entries");
        }
        placing::check_interrupt()?;
        writer.finish()?;

        let password = self.options.password.as_ref();
        if let Some(file) = scratch {
            if self.tests {
                dialect.tested(verify_file(&file, password))?;
            }
            copy_to(file, self.sink()?)?;
        }
        let (Target::File(path) | Target::Volumes(path, _)) = self.target else {
            return Ok(is_complete);
        };
        if self.tests && matches!(self.target, Target::Volumes(..)) {
            dialect.tested(verify(archives::open(path, password), VerifyOptions::new()))?;
        }
        Ok((!self.moves || moving::remove_sources(path, password, &moved, dialect)?) && is_complete)
    }

    fn scratch_file(&self) -> zipwright::Result<Option<File>> {
        let Target::File(path) = self.target else { return Ok(None) };
        let Some(folder) = self.scratch.or(path.parent().filter(|_| self.tests)) else {
            return Ok(None);
        };
        let folder = Path::new(".").join(folder);
        let failure =
            |e| Error::io(format_args!("cannot create a file in {}", folder.display()), e);
        tempfile::tempfile_in(&folder).map(Some).map_err(failure)
    }

    fn sink(&self) -> Ending<Box<dyn Sink>> {
        Ok(match self.target {
            Target::File(path) if self.moves => Box::new(Replacement::new(path)?.durable(true)),
            Target::File(path) => Box::new(Replacement::new(path)?),
            Target::Volumes(path, size) => Box::new(SplitFiles::new(path, size)?),
            Target::StandardOutput => Box::new(FileSink::new(contents::raw_output()?)?),
        })
    }

    fn start(&self, sink: Box<dyn Sink>) -> zipwright::Result<AnyWriter> {
        // The names of new files are made safe when they are found, and old entries keep theirs.
        let mut options = self.options.clone();
        options.unchecked_names = true;
        match self.old {
            None => Writer::new(sink, options),
            Some(old) if old.volume_count() > 1 || sink.volume_size().is_some() => {
                let mut writer = Writer::new(sink, options)?;
                writer.set_comment(old.raw_comment()).map(|()| writer)
            }
            Some(old) => Writer::remake(old, sink, options),
        }
    }
}

/// Takes the steps. Gives the files that the archive holds, and whether all could be read.
fn fill<'a>(
    writer: &mut AnyWriter,
    plan: &Plan<'a>,
    dialect: &impl Dialect,
) -> Ending<(Vec<Moved<'a>>, bool)> {
    let (mut moved, mut is_complete) = (Vec::new(), true);
    let (mut chunk, unchanged) = (vec![0; CHUNK], EntryChanges::new());
    for step in &plan.0 {
        placing::check_interrupt()?;
        let index = writer.entries() as usize;
        match *step {
            Step::Keep(entry) => writer.copy_entry(&entry, &unchanged)?,
            Step::Current(entry, file) => {
                writer.copy_entry(&entry, &unchanged)?;
                moved.push(Moved { file, index, is_written: false });
            }
            Step::Delete(entry) => dialect.deleted(&entry)?,
            Step::Write(file, old) if add(writer, file, old, dialect, &mut chunk)? => {
                moved.push(Moved { file, index, is_written: true });
            }
            Step::Write(_, old) => {
                is_complete = false;
                old.map_or(Ok(()), |entry| writer.copy_entry(&entry, &unchanged))?;
            }
        }
    }
    Ok((moved, is_complete))
}

/// False if the file cannot be opened. No size is promised, since logs grow as they are packed.
fn add(
    writer: &mut AnyWriter,
    file: &Found,
    old: Option<Entry<'_>>,
    dialect: &impl Dialect,
    chunk: &mut [u8],
) -> Ending<bool> {
    let failure = |error| Error::io(format_args!("cannot read {}", file.shown_path()), error);
    let Ok(opened) = file.open().inspect_err(|error| {
        terminal::warning(format_args!("left out {}: {error}", file.shown_path()));
    }) else {
        return Ok(false);
    };
    let entry = NewEntry::new(&*file.name)
        .dos_time(file.dos_time())
        .internal_attributes(opened.is_text.into())
        .comment(old.map(|old| old.comment().into_owned()).unwrap_or_default());
    let (entry, line_ends) = dialect.describe(file, opened.is_text, entry);
    // With no size to go by, the writer would prepare for Zip64, which old readers do not know.
    let is_small =
        file.path.is_some() && file.metadata.len() < SMALL && writer.offset() < 2 * SMALL;
    writer.begin_entry(if is_small { entry.zip64(Zip64::Never) } else { entry })?;
    let (mut converter, mut converted) = (LineEndConverter::new(line_ends), Vec::new());
    let mut contents = Interruptible(opened.contents);
    while let count @ 1.. = contents.read(chunk).map_err(failure)? {
        converted.clear();
        converter.convert(&chunk[..count], &mut converted);
        writer.write_data(&converted)?;
    }
    writer.end_entry()?;
    dialect.written(&writer.last_entry().expect("an entry has just ended"), old.is_some())?;
    Ok(true)
}

/// Whether the archive opened and the chosen entries are sound. Each fault is reported.
pub fn verify(archive: zipwright::Result<Archive>, options: VerifyOptions<'_>) -> bool {
    match archive.and_then(|archive| archive.verify(options)) {
        Ok(report) => {
            report.failures().iter().for_each(|failure| terminal::error(&failure.error));
            report.is_ok()
        }
        Err(error) => {
            terminal::error(error);
            false
        }
    }
}

fn verify_file(file: &File, password: Option<&Password>) -> bool {
    let options = archives::options(password);
    let archive =
        file.try_clone().map_err(scratch_failure).and_then(|file| options.open_source(file));
    verify(archive, VerifyOptions::new())
}

fn copy_to(mut file: File, mut sink: impl Sink) -> zipwright::Result<()> {
    let failure = |error| Error::io("cannot write the archive", error);
    file.rewind().map_err(scratch_failure)?;
    let (mut file, mut chunk) = (Interruptible(file), vec![0; CHUNK]);
    while let count @ 1.. = file.read(&mut chunk).map_err(scratch_failure)? {
        sink.append(&chunk[..count]).map_err(failure)?;
    }
    sink.commit().map_err(failure)
}

fn scratch_failure(error: io::Error) -> Error {
    Error::io("cannot read the temporary archive", error)
}
