//! The examples in `--help`, and the subcommands that make the manual and the shell completions.

use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;

use clap::{Command, CommandFactory};
use clap_complete::Shell;
use zipwright::Error;

use crate::Cli;
use crate::failure::{self, Failure, Outcome};

const LEGACY_HELP: &str = "\
Commands for existing scripts, each with its own -h:
  zipwright unzip|zipinfo|funzip|zip|pkzip|pkunzip ...";

/// What follows `zipwright` in each example, and what it does. A test runs them all.
const EXAMPLES: &[(&str, &str)] = &[
    ("list old.zip", "Show names, sizes and times"),
    ("list old.zip '*.txt' --json", "The text files, for a program to read"),
    ("info old.zip docs/a.txt", "Every field of one entry"),
    ("test locked.zip --password-file key.txt", "Check an encrypted archive"),
    ("extract old.zip --into out", "Extract everything"),
    ("extract old.zip docs --overwrite if-newer", "One folder, keeping newer files"),
    ("extract - --into out < old.zip", "Extract from standard input"),
    ("cat old.zip docs/a.txt", "Show one entry"),
    ("create new.zip docs", "Pack a folder"),
    ("create new.zip docs --password-file key.txt", "Encrypt it with AES-256"),
    ("create new.zip docs --compatible pkzip-2.04", "For a reader from 1993"),
    ("update old.zip docs", "Add the new files, and replace the changed"),
    ("delete old.zip '*/b.*'", "Delete what matches"),
    ("rename old.zip docs manual", "Rename a folder with all that it holds"),
    ("change old.zip --comment 'Release 2'", "Set the archive's comment"),
    ("copy old.zip new.zip '*.txt'", "Copy the text files as they are stored"),
    ("rollback old.zip", "After a crash in `update --in-place`"),
    ("repair half.zip whole.zip", "Rescue a download that was cut off"),
    ("check old.zip --compatible pkzip-2.04", "Find what that reader would refuse"),
    ("gzip docs/a.txt", "Replace it with docs/a.txt.gz"),
    ("gunzip -c log.gz", "Show a compressed file"),
    ("completions bash > zipwright.bash", "Write a file for bash to source"),
    ("manual man1", "Write the pages into the folder man1"),
];

/// The first example of each of these also stands in the main help.
const EVERYDAY: [&str; 3] = ["list", "extract", "create"];

/// The whole command line, with its examples.
pub fn command() -> Command {
    let of = |name: &str| {
        let name = name.to_owned();
        EXAMPLES.iter().filter(move |(line, _)| line.split(' ').next() == Some(&name))
    };
    let everyday = examples(EVERYDAY.iter().filter_map(|name| of(name).next()));
    Cli::command()
        .after_help(format!("{everyday}\n\n{LEGACY_HELP}"))
        .after_long_help(format!("{everyday}\n\n{LEGACY_HELP}\n\n{}", failure::EXIT_CODES_HELP))
        .mut_subcommands(|subcommand| {
            let own = examples(of(subcommand.get_name()));
            subcommand.after_help(own)
        })
}

fn examples<'a>(chosen: impl Iterator<Item = &'a (&'a str, &'a str)>) -> String {
    let lines = chosen.map(|(line, purpose)| format!("\n  # {purpose}\n  zipwright {line}"));
    format!("Examples:{}", String::from_iter(lines))
}

#[derive(clap::Args)]
pub struct CompletionsArgs {
    /// The shell that is to complete the command
    shell: Shell,
}

pub fn completions(CompletionsArgs { shell }: CompletionsArgs) -> Outcome {
    // The generator panics if a write fails.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command(), "zipwright", &mut script);
    io::stdout().write_all(&script).map_err(Failure::output)
}

#[derive(clap::Args)]
pub struct ManualArgs {
    /// The folder for zipwright.1 and a page for each subcommand; it is created if need be
    folder: PathBuf,
}

pub fn manual(ManualArgs { folder }: ManualArgs) -> Outcome {
    fs::create_dir_all(&folder).and_then(|()| clap_mangen::generate_to(command(), &folder)).map_err(
        |error| Error::io(format_args!("cannot write to {}", folder.display()), error).into(),
    )
}
