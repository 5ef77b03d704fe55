//! What `gzip` and `gunzip` share: putting one file in the place of another, and losing neither.

use std::fs::{self, File, Metadata};
use std::io::{self, Read};
use std::os::fd::AsFd;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use zipwright::{Error, ErrorKind, Replacement, Result, Sink, StreamSink};

use crate::failure::{Exit, Failure, Outcome};
use crate::{interrupt, terminal};

const CHUNK: usize = 256 * 1024;

#[derive(clap::Args)]
pub struct FileArgs {
    /// With none, or with -, standard input goes to standard output
    #[arg(value_name = "FILE", default_value = "-", hide_default_value = true)]
    pub files: Vec<PathBuf>,
    /// Write to standard output, and keep the files
    #[arg(long, short = 'c')]
    pub stdout: bool,
    /// Keep the files that were read
    #[arg(long, short)]
    pub keep: bool,
    /// Replace a file that is in the way, and allow compressed data on a terminal
    #[arg(long, short)]
    pub force: bool,
}

/// A file that is being read, or standard input.
pub struct Original {
    pub path: PathBuf,
    pub file: File,
    pub about: Metadata,
}

impl Original {
    pub fn is_stdin(&self) -> bool {
        self.path == Path::new("-")
    }

    pub fn modified(&self) -> SystemTime {
        self.about.modified().unwrap_or_else(|_| SystemTime::now())
    }

    /// Removes the file, unless it is no longer what was read.
    pub fn remove(&self) -> Result<()> {
        let state = |it: &Metadata| (it.dev(), it.ino(), it.len(), it.modified().ok());
        let failure = |error| Error::io("cannot remove it", error);
        if state(&fs::symlink_metadata(&self.path).map_err(failure)?) != state(&self.about) {
            let cause = "it changed while it was read, so it is kept";
            return Err(Error::new(ErrorKind::SourceChanged, cause));
        }
        fs::remove_file(&self.path).map_err(failure)
    }
}

impl FileArgs {
    pub fn open(&self, path: &Path, in_place: bool) -> Result<Original> {
        let failure = |error| Error::io("cannot open it", error);
        let file = if path == Path::new("-") {
            io::stdin().as_fd().try_clone_to_owned().map(File::from)
        } else if in_place && !fs::symlink_metadata(path).map_err(failure)?.is_file() {
            let cause = "it is not a regular file; -c reads links and pipes";
            return Err(Error::new(ErrorKind::InvalidArgument, cause));
        } else {
            File::open(path)
        };
        let file = file.map_err(failure)?;
        Ok(Original { path: path.into(), about: file.metadata().map_err(failure)?, file })
    }

    /// Where the result goes. It appears at `target` only when it is committed, and by then it is
    /// on the disk, so that the original can go.
    pub fn create(
        &self,
        target: PathBuf,
        model: &Original,
        time: SystemTime,
    ) -> Result<Box<dyn Sink>> {
        check_free(&target, self.force)?;
        interrupt::catch();
        let file = Replacement::new(&target)?.like(&model.about, time).durable(!self.keep);
        Ok(Box::new(NewFile { file, target, force: self.force }))
    }
}

/// `Stdout` would search binary data for line ends, and split each write there.
pub fn standard_output(input: &Original) -> Result<Box<dyn Sink>> {
    let file = File::from(io::stdout().as_fd().try_clone_to_owned()?);
    let about = file.metadata()?;
    if about.is_file() && (about.dev(), about.ino()) == (input.about.dev(), input.about.ino()) {
        return Err(Error::new(ErrorKind::InvalidArgument, "it is also the output"));
    }
    Ok(Box::new(StreamSink(file)))
}

fn check_free(target: &Path, force: bool) -> Result<()> {
    let why = match fs::symlink_metadata(target) {
        // A link could lead to the very file that is about to be removed.
        Ok(about) if !about.is_file() => "is in the way, and is not a regular file",
        Ok(_) if !force => "exists already; -f replaces it",
        _ => return Ok(()),
    };
    Err(Error::new(ErrorKind::Exists, format!("{} {why}", target.display())))
}

struct NewFile {
    file: Replacement,
    target: PathBuf,
    force: bool,
}

impl Sink for NewFile {
    fn append(&mut self, data: &[u8]) -> io::Result<()> {
        self.file.append(data)
    }

    /// A file may have come in the way since the work began.
    fn commit(&mut self) -> io::Result<()> {
        check_free(&self.target, self.force)?;
        self.file.commit()
    }
}

/// Hands all of `from` to `to`, unless Ctrl-C comes first.
pub fn pump(from: &mut impl Read, mut to: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
    let mut chunk = vec![0; CHUNK];
    while !interrupt::requested() {
        match from.read(&mut chunk).map_err(|error| Error::io("cannot read it", error))? {
            0 => return Ok(()),
            count => to(&chunk[..count])?,
        }
    }
    Err(Error::new(ErrorKind::Cancelled, "interrupted"))
}

/// Does `job` for each file. One that fails is named, and does not stop the others.
pub fn for_each(files: &[PathBuf], mut job: impl FnMut(&Path) -> Result<()>) -> Outcome {
    let mut exits = Vec::new();
    for path in files {
        let Err(error) = job(path) else { continue };
        let error = error.in_entry(match path.to_string_lossy() {
            name if name == "-" => "standard input".into(),
            name => name,
        });
        if files.len() == 1 || interrupt::requested() || error.os_error() == Some(libc::EPIPE) {
            return Err(error.into());
        }
        exits.push(Exit::from(error.kind()));
        terminal::error(error);
    }
    let Some(&first) = exits.first() else { return Ok(()) };
    let exit = if exits.iter().all(|&exit| exit == first) { first } else { Exit::Failed };
    Err(Failure::new(exit, format_args!("{} of {} files failed", exits.len(), files.len())))
}
