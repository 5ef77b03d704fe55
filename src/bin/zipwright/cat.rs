//! `zipwright cat`

use std::collections::HashSet;
use std::fs::File;
use std::io::{self, Write};
use std::os::fd::AsFd;
use std::path::PathBuf;

use zipwright::{Archive, Depth, Error, ErrorKind};

use crate::failure::{Failure, Outcome};
use crate::input::Input;
use crate::options::SharedOptions;
use crate::piped::{self, Piped};
use crate::terminal;

const CHUNK: usize = 256 * 1024;

#[derive(clap::Args)]
pub struct Args {
    /// The archive to read, or - for standard input
    archive: PathBuf,
    /// The exact names of the entries, in the order to write them
    #[arg(value_name = "NAME", required = true)]
    names: Vec<String>,
}

pub fn run(args: Args, shared: &SharedOptions) -> Outcome {
    // `Stdout` would search binary data for line ends, and split each write there.
    let file = File::from(io::stdout().as_fd().try_clone_to_owned().map_err(Failure::output)?);
    let mut output = Output { file, chunk: vec![0; CHUNK] };
    if let Some(reader) = piped::open(&args.archive, shared)? {
        return from_pipe(reader, &args.names, &mut output);
    }
    // The oddities of other entries are not worth a walk through a million of them.
    let input = Input::open_with(&args.archive, shared, Depth::Known, |options| {
        options.only_names(&args.names)
    })?;
    let chosen = args.names.iter().map(|name| index_of(&input.archive, name));
    let chosen = chosen.collect::<Result<Vec<_>, _>>()?;
    let archive = input.unlock(&chosen)?;
    for index in chosen {
        let mut reader = archive.entry(index)?.reader()?;
        output.copy(|chunk| reader.read_chunk(chunk))?;
    }
    Ok(())
}

/// Writes the entries in the order in which they come.
fn from_pipe(mut reader: Piped, names: &[String], output: &mut Output) -> Outcome {
    let mut written = HashSet::new();
    while let Some(mut entry) = reader.next_entry()? {
        let Some(name) = names.iter().find(|name| **name == entry.name()) else { continue };
        if !written.insert(name) {
            let cause = "a later entry has the same name, and the earlier one has been written";
            return Err(Error::new(ErrorKind::Ambiguous, cause).in_entry(name).into());
        }
        output.copy(|chunk| entry.read_chunk(chunk))?;
    }
    reader.finish()?.survey(Depth::Known)?.iter().for_each(terminal::warning);
    let absent = names.iter().find(|name| !written.contains(name));
    absent.map_or(Ok(()), |name| Err(missing(name).into()))
}

struct Output {
    file: File,
    chunk: Vec<u8>,
}

impl Output {
    fn copy(&mut self, mut read: impl FnMut(&mut [u8]) -> Result<usize, Error>) -> Outcome {
        while let length @ 1.. = read(&mut self.chunk)? {
            self.file.write_all(&self.chunk[..length]).map_err(Failure::output)?;
        }
        Ok(())
    }
}

fn index_of(archive: &Archive, name: &str) -> Result<usize, Error> {
    archive.find(name).map(|entry| entry.index()).ok_or_else(|| missing(name))
}

fn missing(name: &str) -> Error {
    Error::new(ErrorKind::NotFound, format!("no entry is named \"{name}\""))
}
