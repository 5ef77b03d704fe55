//! The options that every subcommand takes, before or after its name.

use std::path::PathBuf;

use zipwright::{Encoding, Identity, OpenOptions, Password};

use crate::failure::Outcome;
use crate::limits::LimitOptions;
use crate::password::{self, PasswordOptions};

#[derive(clap::Args)]
#[command(next_help_heading = "Shared options")]
pub struct SharedOptions {
    #[command(flatten)]
    pub password: PasswordOptions,
    /// The private key for what is encrypted to a certificate, as PKCS #12, PEM or DER; the
    /// password opens this file
    #[arg(long, global = true, value_name = "FILE")]
    identity: Option<PathBuf>,
    /// The code page of names that are not Unicode, such as cp866, shift_jis or gbk [default: a
    /// guess]
    #[arg(long, global = true, value_name = "NAME")]
    pub encoding: Option<Encoding>,
    /// Work on at most N threads; 0 means one a core
    #[arg(long, global = true, value_name = "N", default_value_t = 0)]
    pub threads: usize,
    /// Show no progress bar and no summary; warnings and errors remain
    #[arg(long, short, global = true)]
    pub quiet: bool,
    #[command(flatten)]
    pub limits: LimitOptions,
}

impl SharedOptions {
    /// All that these options say about reading. `password` is what [`PasswordOptions::given`] gave.
    pub fn open_options(&self, password: Option<Password>) -> Outcome<OpenOptions> {
        let mut options = self.limits.open_options();
        if let Some(encoding) = self.encoding {
            options = options.encoding(encoding);
        }
        if let Some(path) = &self.identity {
            let open =
                |typed: Option<Password>| Identity::open(path, typed.or(password.clone()).as_ref());
            options = options.identity(password::ask_if_needed(open)?);
        }
        if let Some(password) = password {
            options = options.password(password);
        }
        Ok(options)
    }
}
