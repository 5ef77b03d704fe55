//! `zipwright cat`

use std::fs::File;
use std::io::{self, Write};
use std::os::fd::AsFd;
use std::path::PathBuf;

use zipwright::{Archive, Depth, Error, ErrorKind};

use crate::failure::{Failure, Outcome};
use crate::input::Input;
use crate::options::SharedOptions;

const CHUNK: usize = 256 * 1024;

#[derive(clap::Args)]
pub struct Args {
    /// The archive to read
    archive: PathBuf,
    /// The exact names of the entries, in the order to write them
    #[arg(value_name = "NAME", required = true)]
    names: Vec<String>,
}

pub fn run(args: Args, shared: &SharedOptions) -> Outcome {
    // The oddities of other entries are not worth a walk through a million of them.
    let input = Input::open(&args.archive, shared, Depth::Known)?;
    let chosen = args.names.iter().map(|name| index_of(&input.archive, name));
    let chosen = chosen.collect::<Result<Vec<_>, _>>()?;
    let archive = input.unlock(&chosen)?;

    // `Stdout` would search binary data for line ends, and split each write there.
    let mut output =
        File::from(io::stdout().as_fd().try_clone_to_owned().map_err(Failure::output)?);
    let mut chunk = vec![0; CHUNK];
    for index in chosen {
        let mut reader = archive.entry(index)?.reader()?;
        while let length @ 1.. = reader.read_chunk(&mut chunk)? {
            output.write_all(&chunk[..length]).map_err(Failure::output)?;
        }
    }
    Ok(())
}

fn index_of(archive: &Archive, name: &str) -> Result<usize, Error> {
    let missing = || Error::new(ErrorKind::NotFound, format!("no entry is named \"{name}\""));
    archive.find(name).map(|entry| entry.index()).ok_or_else(missing)
}
