//! An archive that comes through a pipe, which can be read only from front to back.

use std::fs::{self, File};
use std::io::{self, IsTerminal};
use std::os::fd::AsFd;
use std::os::unix::fs::FileTypeExt;
use std::path::Path;

use zipwright::{Error, ForwardReader, Report};

use crate::failure::{Exit, Failure, Outcome};
use crate::options::SharedOptions;
use crate::{interrupt, password, selection, terminal};

pub type Piped = ForwardReader<File>;

pub fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// A reader of `path`, if that is `-` or a pipe such as a shell's `<(…)`.
pub fn open(path: &Path, shared: &SharedOptions) -> Outcome<Option<Piped>> {
    let opened = if is_dash(path) {
        if io::stdin().is_terminal() {
            return Err(Failure::new(Exit::Usage, "an archive is not read from a terminal"));
        }
        io::stdin().as_fd().try_clone_to_owned().map(File::from)
    } else if fs::metadata(path).is_ok_and(|found| found.file_type().is_fifo()) {
        File::open(path)
    } else {
        return Ok(None);
    };
    let file =
        opened.map_err(|error| Error::io(format_args!("cannot open {}", path.display()), error))?;
    let given = shared.password.given()?;
    let can_ask = given.is_none() && io::stderr().is_terminal();
    let mut options = shared.open_options(given)?;
    if can_ask {
        // Standard input is the archive, but the prompt goes to the terminal itself.
        let gave_up = std::sync::OnceLock::new();
        options = options.password_callback(move |request| {
            let prompt = password::PROMPTS.get(request.attempt as usize);
            let prompt = prompt.filter(|_| gave_up.get().is_none() && !interrupt::requested());
            let typed = prompt.and_then(|prompt| password::ask(prompt).ok());
            if typed.is_none() {
                let _ = gave_up.set(());
            }
            typed
        });
    }
    Ok(Some(options.open_forward(file)))
}

/// Runs a bulk call on the entries that match `patterns`, and tells of the archive's oddities.
pub fn run(
    mut reader: Piped,
    patterns: &[String],
    call: impl FnOnce(&mut Piped) -> zipwright::Result<Report>,
) -> Outcome<Report> {
    if !patterns.is_empty() {
        reader.set_filter(selection::filter(patterns));
    }
    let report = call(&mut reader)?;
    let directory = reader.finish()?;
    directory.warnings().iter().for_each(terminal::warning);
    selection::choose(&directory, patterns)?;
    Ok(report)
}
