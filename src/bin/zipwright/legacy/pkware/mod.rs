//! `pkzip` and `pkunzip`, as PKWARE described them for 0.80, with the main options of 2.04g.

mod command_line;
mod dos_path;
mod gathering;
pub mod pkunzip;
pub mod pkzip;
mod view;

use std::io::{self, Write};
use std::path::Path;

use zipwright::Archive;

use super::shown;
use super::stop::Ending;

/// Names the archive, and shows its comment.
fn introduce(verb: &str, path: &Path, archive: Option<&Archive>) -> io::Result<()> {
    let mut out = io::stdout();
    writeln!(out, "{verb} ZIP: {}", shown::name(&path.to_string_lossy()))?;
    archive.map_or(Ok(()), |archive| shown::comment(&mut out, &archive.comment()))
}

fn licence() -> Ending {
    super::help(include_str!("../../../../../LICENSE"))
}
