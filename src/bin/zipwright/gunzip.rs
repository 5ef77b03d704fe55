//! `zipwright gunzip`

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, IsTerminal};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use serde_json::json;
use zipwright::gzip::{Header, Reader};
use zipwright::{Error, ErrorKind, Password, Result, Sink};

use crate::failure::Outcome;
use crate::gzip_files::{self, FileArgs, Original};
use crate::options::SharedOptions;
use crate::{outline, terminal};

/// Each suffix, and what takes its place. Case does not matter.
const SUFFIXES: [(&str, &str); 7] = [
    (".gz", ""),
    (".z", ""),
    ("-gz", ""),
    ("-z", ""),
    ("_z", ""),
    (".tgz", ".tar"),
    (".taz", ".tar"),
];

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    files: FileArgs,
    /// Give the result the name and the time in the header
    #[arg(long, short = 'N')]
    name: bool,
    /// Decode and check, without writing anything
    #[arg(long, short)]
    test: bool,
    /// As --test, and show the header and size of each member
    #[arg(long, short)]
    list: bool,
    /// The files are the parts of one multi-part file, in order; they are kept
    #[arg(long)]
    parts: bool,
}

pub fn run(args: Args, shared: &SharedOptions) -> Outcome {
    let password = shared.password.given()?;
    let files = &args.files.files;
    let (firsts, later) = files.split_at(if args.parts { 1 } else { files.len() });
    let job = Job { args: &args, later, password, max_size: shared.limits.max_bytes };
    gzip_files::for_each(firsts, |path| job.run(path))
}

struct Job<'a> {
    args: &'a Args,
    /// The parts after the first.
    later: &'a [PathBuf],
    password: Option<Password>,
    max_size: Option<u64>,
}

impl Job<'_> {
    fn run(&self, path: &Path) -> Result<()> {
        let Args { files, test, list, parts, .. } = self.args;
        let in_place = !(files.stdout || *test || *list || path == Path::new("-"));
        let original = files.open(path, in_place)?;
        if original.file.is_terminal() && !files.force {
            let cause = "compressed data is not read from a terminal without -f";
            return Err(Error::new(ErrorKind::InvalidArgument, cause));
        }
        let mut reader = self.reader(&original)?;
        if *list {
            list_members(&mut reader, path)?;
        } else if *test {
            gzip_files::pump(&mut reader, |_| Ok(()))?;
        } else {
            let header = reader.next_member()?.cloned().unwrap_or_default();
            let mut sink = match in_place {
                true => self.create(&original, &header)?,
                false => gzip_files::standard_output(&original)?,
            };
            let failure = |error| Error::io("cannot write the result", error);
            gzip_files::pump(&mut reader, |chunk| sink.append(chunk).map_err(failure))?;
            sink.commit().map_err(failure)?;
        }
        if reader.has_trailing() {
            let path = path.display();
            terminal::warning(format_args!(
                "{path}: other data follows the last member; the file is kept"
            ));
        } else if in_place && !files.keep && !parts {
            original.remove()?;
        }
        Ok(())
    }

    fn reader(&self, original: &Original) -> Result<Reader<File>> {
        let mut reader = Reader::new(original.file.try_clone()?).allow_trailing(true);
        if let Some(password) = &self.password {
            reader = reader.password(password.clone());
        }
        if let Some(bytes) = self.max_size {
            reader = reader.max_size(bytes);
        }
        if self.args.parts {
            let mut later = Vec::from(self.later).into_iter();
            reader = reader.parts(move |_| later.next().map(File::open).transpose());
        }
        Ok(reader)
    }

    fn create(&self, original: &Original, header: &Header) -> Result<Box<dyn Sink>> {
        let stored = Some(header).filter(|_| self.args.name);
        let own = original.path.file_name().unwrap_or_default().as_bytes();
        let name = stored.and_then(|header| last_part(header.name.as_deref()?));
        let name = name.filter(|name| name != own).or_else(|| without_suffix(own));
        let unknown =
            "its suffix is unknown; -c writes to standard output, and -N uses a stored name";
        let name = name.ok_or_else(|| Error::new(ErrorKind::InvalidArgument, unknown))?;
        let time =
            stored.and_then(|header| header.modified).map_or(original.modified(), Into::into);
        self.args.files.create(
            original.path.with_file_name(OsStr::from_bytes(&name)),
            original,
            time,
        )
    }
}

/// A stored name never chooses the folder.
fn last_part(stored: &[u8]) -> Option<Vec<u8>> {
    let name = stored.rsplit(|&byte| byte == b'/').next()?;
    (!matches!(name, b"" | b"." | b"..")).then(|| name.into())
}

fn without_suffix(name: &[u8]) -> Option<Vec<u8>> {
    SUFFIXES.iter().find_map(|(suffix, instead)| {
        let (stem, end) = name.split_at(name.len().checked_sub(suffix.len())?);
        let fits = !stem.is_empty() && end.eq_ignore_ascii_case(suffix.as_bytes());
        fits.then(|| [stem, instead.as_bytes()].concat())
    })
}

fn list_members(reader: &mut Reader<File>, path: &Path) -> Result<()> {
    let mut chunk = vec![0; 64 * 1024];
    while let Some(header) = reader.next_member()?.cloned() {
        let mut size = 0;
        while let count @ 1.. = reader.read_member(&mut chunk)? {
            size += count as u64;
        }
        let member = json!({ "member": {
            "file": path.to_string_lossy(),
            "size": size,
            "name": header.name.as_deref().map(String::from_utf8_lossy),
            "comment": header.comment.as_deref().map(String::from_utf8_lossy),
            "modified": header.modified.map(|time| time.to_string()),
            "host": header.host,
            "text": header.is_text,
            "extra": header.extra.as_deref().map(outline::hex),
        }});
        outline::write(&mut io::stdout(), &member, 0)?;
    }
    Ok(())
}
