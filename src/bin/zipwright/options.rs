//! The options that every subcommand takes, before or after its name.

use crate::limits::LimitOptions;
use crate::password::PasswordOptions;

#[derive(clap::Args)]
#[command(next_help_heading = "Shared options")]
pub struct SharedOptions {
    #[command(flatten)]
    pub password: PasswordOptions,
    /// Work on at most N threads; 0 means one a core
    #[arg(long, global = true, value_name = "N", default_value_t = 0)]
    pub threads: usize,
    /// Show no progress bar and no summary; warnings and errors remain
    #[arg(long, short, global = true)]
    pub quiet: bool,
    #[command(flatten)]
    pub limits: LimitOptions,
}
