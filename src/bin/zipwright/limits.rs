//! The options that guard against an archive from a stranger.

use zipwright::{Limits, OpenOptions};

use crate::size;

#[derive(clap::Args)]
#[command(next_help_heading = "Limits on reading")]
pub struct LimitOptions {
    /// Refuse an archive that two readers could read differently
    #[arg(long, global = true)]
    strict: bool,
    /// Refuse an archive of more than N entries [default: 50000000]
    #[arg(long, global = true, value_name = "N")]
    max_entries: Option<u64>,
    /// Refuse to decode more than SIZE in all, such as 500M [default: 4T]
    #[arg(long, global = true, value_name = "SIZE", value_parser = size::parse)]
    pub max_bytes: Option<u64>,
    /// Refuse an entry above 1 MiB that grows more than N times [default: 2000000]
    #[arg(long, global = true, value_name = "N")]
    max_ratio: Option<u64>,
    /// Refuse to extract a path of more than N parts [default: 256]
    #[arg(long, global = true, value_name = "N")]
    max_depth: Option<u32>,
    /// Refuse an entry whose decoder needs more memory than SIZE [default: 2G]
    #[arg(long, global = true, value_name = "SIZE", value_parser = size::parse)]
    max_memory: Option<u64>,
}

impl LimitOptions {
    pub fn open_options(&self) -> OpenOptions {
        let mut limits = Limits::default();
        limits.entries = self.max_entries.unwrap_or(limits.entries);
        limits.total_bytes = self.max_bytes.unwrap_or(limits.total_bytes);
        limits.ratio = self.max_ratio.unwrap_or(limits.ratio);
        limits.path_depth = self.max_depth.unwrap_or(limits.path_depth);
        limits.decoder_memory = self.max_memory.unwrap_or(limits.decoder_memory);
        OpenOptions::new().limits(limits).strict(self.strict)
    }
}
