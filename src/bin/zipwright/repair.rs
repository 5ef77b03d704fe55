//! `zipwright repair`

use std::fs::{self, File};
use std::io::{self, Write};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use zipwright::{Error, Verdict, VerifyOptions, WriteOptions, Writer};

use crate::failure::{Exit, Failure, Outcome};
use crate::options::SharedOptions;
use crate::{piped, progress_bar, terminal};

#[derive(clap::Args)]
pub struct Args {
    /// The archive that is cut off or damaged; it is not changed
    damaged: PathBuf,
    /// The archive to write
    new: PathBuf,
}

pub fn run(Args { damaged, new }: Args, shared: &SharedOptions) -> Outcome {
    if piped::is_dash(&damaged) || piped::is_dash(&new) {
        return Err(Failure::new(Exit::Usage, "repair needs files, not pipes"));
    }
    let file = File::open(&damaged)
        .map_err(|error| Error::io(format_args!("cannot open {}", damaged.display()), error))?;
    if is_same_file(&damaged, &new) {
        let why = "the new archive would replace the damaged one, which may hold more";
        return Err(Failure::new(Exit::Usage, why));
    }
    let checking =
        VerifyOptions::new().threads(shared.threads).on_progress(progress_bar::callback(shared));
    let recovery = shared.open_options(shared.password.given()?)?.recover_with(file, checking)?;
    for verdict in recovery.verdicts() {
        match verdict {
            Verdict::Unchecked(why) => terminal::warning(format_args!("kept unchecked: {why}")),
            Verdict::Damaged(why) => terminal::warning(format_args!("left out: {why}")),
            _ => {}
        }
    }
    for name in recovery.lost() {
        terminal::warning(format_args!("left out: {name}: only the directory has it"));
    }
    let kept = recovery.intact().count();
    let left_out = recovery.archive().len() - kept + recovery.lost().len();
    if kept == 0 && left_out > 0 {
        return Err(Failure::new(Exit::Failed, "no entry could be recovered"));
    }
    let mut writer = Writer::create(&new, WriteOptions::default())?;
    writer.on_progress(progress_bar::callback(shared));
    writer.add_recovered(&recovery)?;
    writer.finish()?;
    if shared.quiet {
        return Ok(());
    }
    let kept = terminal::entries(kept);
    writeln!(io::stdout(), "recovered {kept}; left out {left_out}").map_err(Failure::output)
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    let identity = |path| fs::metadata(path).ok().map(|found| (found.dev(), found.ino()));
    identity(one).is_some_and(|one| Some(one) == identity(other))
}
