//! The `zipwright` command.
//!
//! A subcommand is one file with an `Args` struct and a `run` function, and one variant of
//! [`Command`]. Its examples are in [`help`].

mod cat;
mod change;
mod check;
mod create;
mod editing;
mod extra_block;
mod extract;
mod failure;
mod gunzip;
mod gzip;
mod gzip_files;
mod help;
mod info;
mod input;
mod interrupt;
mod legacy;
mod limits;
mod list;
mod options;
mod outline;
mod password;
mod piped;
mod progress_bar;
mod repair;
mod report;
mod selection;
mod size;
mod terminal;
mod test;
mod text_file;
mod update;

use std::process::ExitCode;

use clap::{FromArgMatches, Parser, Subcommand};

use failure::Outcome;
use options::SharedOptions;

/// Reads and writes ZIP archives, from PKZIP 0.80 to today's
#[derive(Parser)]
#[command(name = "zipwright", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    shared: SharedOptions,
}

#[derive(Subcommand)]
enum Command {
    /// Show the entries of an archive
    List(list::Args),
    /// Show all that the headers and extra fields say
    Info(info::Args),
    /// Decode entries and check them, without writing anything
    Test(test::Args),
    /// Extract entries into a folder
    Extract(extract::Args),
    /// Write entries to standard output
    Cat(cat::Args),
    /// Make an archive of files and folders
    Create(create::Args),
    /// Copy the sound entries of a damaged archive to a new one
    Repair(repair::Args),
    /// Add files and folders to an archive, and replace its older entries
    Update(update::Args),
    /// Delete entries from an archive
    Delete(change::DeleteArgs),
    /// Rename an entry or a folder in an archive
    Rename(change::RenameArgs),
    /// Set comments, times and permissions in an archive
    Change(change::Args),
    /// Copy entries to another archive, without decoding them
    Copy(update::CopyArgs),
    /// Undo an append in place that a crash cut short
    Rollback(change::RollbackArgs),
    /// List what an old reader would not understand in an archive
    Check(check::Args),
    /// Compress files, or standard input, to the gzip format
    Gzip(gzip::Args),
    /// Decompress gzip files, or standard input
    Gunzip(gunzip::Args),
    /// Write a script with which a shell completes this command
    Completions(help::CompletionsArgs),
    /// Write the manual pages
    Manual(help::ManualArgs),
}

fn run(Cli { command, shared }: Cli) -> Outcome {
    match command {
        Command::List(args) => list::run(args, &shared),
        Command::Info(args) => info::run(args, &shared),
        Command::Test(args) => test::run(args, &shared),
        Command::Extract(args) => extract::run(args, &shared),
        Command::Cat(args) => cat::run(args, &shared),
        Command::Check(args) => check::run(args, &shared),
        Command::Repair(args) => repair::run(args, &shared),
        Command::Create(args) => create::run(args, &shared),
        Command::Gzip(args) => gzip::run(args, &shared),
        Command::Gunzip(args) => gunzip::run(args, &shared),
        Command::Completions(args) => help::completions(args),
        Command::Manual(args) => help::manual(args),
        Command::Update(args) => update::run(args, &shared),
        Command::Delete(args) => change::delete(args, &shared),
        Command::Rename(args) => change::rename(args, &shared),
        Command::Change(args) => change::run(args, &shared),
        Command::Copy(args) => update::copy(args, &shared),
        Command::Rollback(args) => change::roll_back(args, &shared),
    }
}

fn main() -> ExitCode {
    if let Some(code) = legacy::run_if_named() {
        return code;
    }
    let cli = Cli::from_arg_matches(&help::command().get_matches());
    let outcome = run(cli.unwrap_or_else(|error| error.exit()));
    interrupt::resume();
    outcome.map_or_else(|failure| failure.report(), |()| ExitCode::SUCCESS)
}
