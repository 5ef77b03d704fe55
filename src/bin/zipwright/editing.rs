//! The archive that a subcommand changes.

use std::fmt::Display;
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;

use zipwright::{Depth, Editor, Error, Replacement, Sink, WriteOptions, Writer};

use crate::failure::{Exit, Failure, Outcome};
use crate::options::SharedOptions;
use crate::{create, progress_bar, terminal};

pub struct Editing {
    pub editor: Editor,
    /// Where the result goes, unless it is the file that the archive came from.
    sink: Option<Box<dyn Sink>>,
    is_quiet: bool,
}

impl Editing {
    /// With `may_create`, a path with no file and an empty standard input are empty archives.
    pub fn open(
        path: &Path,
        may_create: bool,
        options: WriteOptions,
        shared: &SharedOptions,
    ) -> Outcome<Self> {
        let (reading, is_piped) = (shared.open_options(None)?, path.as_os_str() == "-");
        let (mut bytes, mut sink) = (Vec::new(), None::<Box<dyn Sink>>);
        if is_piped {
            sink = Some(Box::new(create::standard_output()?));
            if !io::stdin().is_terminal() {
                let read = io::stdin().read_to_end(&mut bytes);
                read.map_err(|error| Error::io("cannot read standard input", error))?;
            }
        } else if may_create && path.try_exists().is_ok_and(|exists| !exists) {
            sink = Some(Box::new(Replacement::new(path)?));
        }
        if may_create && bytes.is_empty() {
            bytes = Writer::new(bytes, WriteOptions::default())?.finish()?;
        }
        let mut editor = match sink {
            Some(_) => Editor::new(reading.open_source(bytes)?, options)?,
            None => Editor::open_with(path, &reading, options)?,
        };
        editor.archive().survey(Depth::Directory)?.iter().for_each(terminal::warning);
        editor.on_progress(progress_bar::callback(shared));
        Ok(Self { editor, sink, is_quiet: shared.quiet || is_piped })
    }

    pub fn commit(self, in_place: bool, summary: impl Display) -> Outcome {
        match self.sink {
            Some(_) if in_place && !self.editor.archive().is_empty() => {
                return Err(Failure::new(Exit::Usage, "a pipe cannot be changed in place"));
            }
            Some(sink) => drop(self.editor.write_to(sink)?),
            None if in_place => self.editor.commit_in_place()?,
            None => self.editor.commit()?,
        }
        if self.is_quiet {
            Ok(())
        } else {
            writeln!(io::stdout(), "{summary}").map_err(Failure::output)
        }
    }
}
