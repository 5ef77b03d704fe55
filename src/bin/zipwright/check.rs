//! `zipwright check`

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use zipwright::{Depth, Profile};

use crate::failure::{Exit, Failure, Outcome};
use crate::input::Input;
use crate::options::SharedOptions;
use crate::terminal::{self, Escaped};

#[derive(clap::Args)]
pub struct Args {
    /// The archive to check
    archive: PathBuf,
    /// The reader that it must suit: pkzip-0.9, pkzip-1.1, pkzip-2.04 or dase
    #[arg(long, value_name = "PROFILE")]
    compatible: Profile,
}

pub fn run(args: Args, shared: &SharedOptions) -> Outcome {
    let archive = Input::open(&args.archive, shared, Depth::Directory)?.archive;
    let profile = args.compatible;
    let breaches = archive.check(profile)?;
    let mut out = BufWriter::new(io::stdout().lock());
    for breach in &breaches {
        writeln!(out, "{}", Escaped(breach)).map_err(Failure::output)?;
    }
    if breaches.is_empty() && !shared.quiet {
        let entries = terminal::entries(archive.len());
        writeln!(out, "checked {entries}: the archive suits {profile}").map_err(Failure::output)?;
    }
    out.flush().map_err(Failure::output)?;
    match breaches.len() {
        0 => Ok(()),
        1 => Err(Failure::new(Exit::Unsupported, format_args!("1 breach of {profile}"))),
        count => {
            Err(Failure::new(Exit::Unsupported, format_args!("{count} breaches of {profile}")))
        }
    }
}
