//! `zipwright update` and `zipwright copy`

use std::path::PathBuf;

use zipwright::{AddMode, Added, Depth, EntryChanges, WriteOptions};

use crate::create::WriteArgs;
use crate::editing::Editing;
use crate::failure::Outcome;
use crate::input::Input;
use crate::options::SharedOptions;
use crate::{selection, terminal};

#[derive(clap::Args)]
pub struct Args {
    /// The archive to change, or to create; - reads standard input and writes standard output
    archive: PathBuf,
    /// Files and folders to add; folders are added with all that they hold
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    merging: MergeArgs,
    #[command(flatten)]
    writing: WriteArgs,
}

#[derive(clap::Args)]
pub struct CopyArgs {
    /// The archive to copy from
    from: PathBuf,
    /// The archive to change, or to create
    to: PathBuf,
    /// Only these entries: names, folders, or wildcards with *, ? and [a-z]
    #[arg(value_name = "PATTERN")]
    patterns: Vec<String>,
    #[command(flatten)]
    merging: MergeArgs,
}

#[derive(clap::Args)]
struct MergeArgs {
    /// Replace entries whatever their dates are
    #[arg(long, conflicts_with = "freshen")]
    replace: bool,
    /// Only replace older entries, and add no new names
    #[arg(long)]
    freshen: bool,
    /// Append in the archive's own file instead of rewriting it; nothing can be replaced
    #[arg(long, conflicts_with = "freshen")]
    in_place: bool,
}

impl MergeArgs {
    fn mode(&self) -> AddMode {
        match (self.replace, self.freshen) {
            (true, _) => AddMode::Replace,
            (_, true) => AddMode::Freshen,
            _ => AddMode::Update,
        }
    }
}

fn summary(Added { added, replaced, ignored, .. }: &Added) -> String {
    format!("added {added}, replaced {replaced}, ignored {ignored}")
}

pub fn run(args: Args, shared: &SharedOptions) -> Outcome {
    let (options, merging) = (args.writing.write_options(shared)?, args.merging);
    let mut editing = Editing::open(&args.archive, !merging.freshen, options, shared)?;
    if let Some(comment) = &args.writing.comment {
        editing.editor.set_comment(comment.as_str())?;
    }
    let counts =
        editing.editor.add_paths(&args.paths, &args.writing.pack_options(), merging.mode())?;
    for path in &counts.skipped {
        terminal::warning(format_args!("{}: left out a socket, pipe or device", path.display()));
    }
    editing.commit(merging.in_place, summary(&counts))
}

pub fn copy(args: CopyArgs, shared: &SharedOptions) -> Outcome {
    let from = Input::open(&args.from, shared, Depth::Directory)?.archive;
    let (chosen, merging) = (selection::choose(&from, &args.patterns)?, args.merging);
    let mut editing = Editing::open(&args.to, !merging.freshen, WriteOptions::default(), shared)?;
    let mut counts = Added::default();
    for index in chosen {
        let one =
            editing.editor.copy_entry(&from.entry(index)?, &EntryChanges::new(), merging.mode())?;
        counts.added += one.added;
        counts.replaced += one.replaced;
        counts.ignored += one.ignored;
    }
    editing.commit(merging.in_place, summary(&counts))
}
