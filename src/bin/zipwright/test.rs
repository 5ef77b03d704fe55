//! `zipwright test`

use zipwright::VerifyOptions;

use crate::failure::Outcome;
use crate::input::InputArgs;
use crate::options::SharedOptions;
use crate::{progress_bar, report};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,
}

pub fn run(args: Args, shared: &SharedOptions) -> Outcome {
    let options =
        || VerifyOptions::new().threads(shared.threads).on_progress(progress_bar::callback(shared));
    if let Some(report) = args.input.if_piped(shared, |reader| reader.verify(options()))? {
        return report::conclude(&report, "verified", shared);
    }
    let (input, chosen) = args.input.open(shared)?;
    let archive = input.unlock(&chosen)?;
    let report = archive.verify(options().select(chosen))?;
    report::warn_of_local_headers(&archive);
    report::conclude(&report, "verified", shared)
}
