//! `zipwright extract`

use std::path::PathBuf;

use clap::ValueEnum;
use zipwright::{ExtractOptions, LineEnds, Links, Modes, Overwrite};

use crate::failure::Outcome;
use crate::input::InputArgs;
use crate::options::SharedOptions;
use crate::{progress_bar, report};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,
    /// The folder to extract into; it is created if need be
    #[arg(long, value_name = "DIR", default_value = ".")]
    into: PathBuf,
    /// What to do where a file exists already
    #[arg(long, value_name = "POLICY", default_value = "replace")]
    overwrite: OverwriteChoice,
    /// Which symbolic links to create
    #[arg(long, value_name = "POLICY", default_value = "confined")]
    links: LinksChoice,
    /// How much of each Unix mode to restore
    #[arg(long, value_name = "POLICY", default_value = "masked")]
    modes: ModesChoice,
    /// Restore user and group IDs, which takes privilege
    #[arg(long)]
    owners: bool,
    /// Give files the present time, not the archive's
    #[arg(long)]
    no_times: bool,
    /// Convert the line ends of the entries that are marked as text
    #[arg(long, value_name = "STYLE")]
    line_ends: Option<LineEndsChoice>,
    /// With --line-ends, take every file for text
    #[arg(long, requires = "line_ends")]
    all_text: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum LineEndsChoice {
    /// As on Unix
    Lf,
    /// As on DOS and Windows
    Crlf,
}

#[derive(Clone, Copy, ValueEnum)]
enum OverwriteChoice {
    /// Replace it, once the new data has passed its checks
    Replace,
    /// Keep it
    Skip,
    /// Keep it, and count the entry as failed
    Fail,
    /// Replace it only if the entry is newer
    IfNewer,
    /// As if-newer, but create nothing that is not there already
    Freshen,
}

#[derive(Clone, Copy, ValueEnum)]
enum LinksChoice {
    /// Links that stay in the folder; any other is a failure
    Confined,
    /// Every link, wherever it leads
    Allow,
    /// None
    Skip,
}

#[derive(Clone, Copy, ValueEnum)]
enum ModesChoice {
    /// The permission bits, less the umask
    Masked,
    /// The permission bits, whatever the umask
    Exact,
    /// Also the set-user-ID, set-group-ID and sticky bits; for trusted archives only
    Special,
    /// Nothing
    Ignore,
}

impl Args {
    fn options<'a>(&self) -> ExtractOptions<'a> {
        ExtractOptions::new()
            .overwrite(match self.overwrite {
                OverwriteChoice::Replace => Overwrite::Replace,
                OverwriteChoice::Skip => Overwrite::Skip,
                OverwriteChoice::Fail => Overwrite::Fail,
                OverwriteChoice::IfNewer => Overwrite::IfNewer,
                OverwriteChoice::Freshen => Overwrite::Freshen,
            })
            .links(match self.links {
                LinksChoice::Confined => Links::Confined,
                LinksChoice::Allow => Links::Allow,
                LinksChoice::Skip => Links::Skip,
            })
            .modes(match self.modes {
                ModesChoice::Masked => Modes::Masked,
                ModesChoice::Exact => Modes::Exact,
                ModesChoice::Special => Modes::Special,
                ModesChoice::Ignore => Modes::Ignore,
            })
            .line_ends(match self.line_ends {
                None => LineEnds::Keep,
                Some(LineEndsChoice::Lf) => LineEnds::Lf,
                Some(LineEndsChoice::Crlf) => LineEnds::CrLf,
            })
            .all_text(self.all_text)
            .owners(self.owners)
            .times(!self.no_times)
    }
}

pub fn run(args: Args, shared: &SharedOptions) -> Outcome {
    let options =
        || args.options().threads(shared.threads).on_progress(progress_bar::callback(shared));
    let piped = args.input.if_piped(shared, |reader| reader.extract(&args.into, options()))?;
    if let Some(report) = piped {
        return report::conclude(&report, "extracted", shared);
    }
    let (input, chosen) = args.input.open(shared)?;
    let archive = input.unlock(&chosen)?;
    let report = archive.extract(&args.into, options().select(chosen))?;
    report::warn_of_local_headers(&archive);
    report::conclude(&report, "extracted", shared)
}
