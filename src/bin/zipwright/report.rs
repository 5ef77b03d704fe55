//! Tells the user what became of the entries in a bulk call.

use std::io::{self, Write};

use zipwright::{Archive, Report, SkipReason, WarningKind};

use crate::failure::{self, Failure, Outcome};
use crate::options::SharedOptions;
use crate::terminal;

/// Prints the one oddity that shows only once the entries have been read.
pub fn warn_of_local_headers(archive: &Archive) {
    let warnings = archive.warnings().into_iter();
    warnings.filter(|w| w.kind == WarningKind::LocalHeaderDiffers).for_each(terminal::warning);
}

/// Prints the warnings and errors, or a summary such as `verified 2 entries, 10 bytes`.
pub fn conclude(report: &Report, verb: &str, shared: &SharedOptions) -> Outcome {
    report.warnings().iter().for_each(terminal::warning);
    // The other reasons are the user's own choices, and are only counted.
    let unasked = [SkipReason::VolumeLabel, SkipReason::Special];
    report.skipped().iter().filter(|s| unasked.contains(&s.reason)).for_each(terminal::warning);
    failure::check_entries(report.failures().iter().map(|failure| &failure.error))?;
    if shared.quiet {
        return Ok(());
    }
    let done = terminal::entries(report.succeeded() as usize);
    let skipped = match report.skipped().len() {
        0 => String::new(),
        count => format!("; skipped {count}"),
    };
    writeln!(io::stdout(), "{verb} {done}, {} bytes{skipped}", report.bytes())
        .map_err(Failure::output)
}
