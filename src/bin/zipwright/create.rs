//! `zipwright create`

use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::os::fd::AsFd;
use std::path::{Path, PathBuf};

use zipwright::{
    Cipher, FileSink, Method, PackOptions, Packed, Password, Replacement, Sink, WriteOptions,
    Writer,
};

use crate::failure::{Exit, Failure, Outcome};
use crate::options::SharedOptions;
use crate::{password, progress_bar, terminal};

#[derive(clap::Args)]
pub struct Args {
    /// The archive to write, replacing any earlier one; - is standard output
    archive: PathBuf,
    /// Files and folders to add; folders are added with all that they hold
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The compression method: store, shrink, reduce1 to reduce4, implode, deflate, deflate64, dcl,
    /// bzip2, lzma, xz, zstd or ppmd
    #[arg(long, default_value = "deflate")]
    method: Method,
    /// From 0, which only stores, to 9, which is smallest and slowest
    #[arg(long, default_value_t = 6, value_name = "0-9", value_parser = clap::value_parser!(u8).range(0..=9))]
    level: u8,
    /// The cipher that goes with a password: aes256 (the default), aes192, aes128, zipcrypto (weak),
    /// pkware-aes256, pkware-aes192, pkware-aes128, pkware-3des or pkware-3des112. Asks for a
    /// password if none is given
    #[arg(long)]
    cipher: Option<Cipher>,
    /// The archive's comment
    #[arg(long, value_name = "TEXT")]
    comment: Option<String>,
    /// Add what symbolic links point to, instead of the links
    #[arg(long)]
    follow_links: bool,
    /// Record the numbers of each file's owner and group
    #[arg(long)]
    owners: bool,
}

pub fn run(args: Args, shared: &SharedOptions) -> Outcome {
    let mut options = WriteOptions::default();
    options.method = args.method;
    options.level = args.level;
    options.cipher = args.cipher;
    options.password = password_for(args.cipher, shared)?;
    options.threads = shared.threads;

    let is_piped = args.archive == Path::new("-");
    let sink: Box<dyn Sink> = if is_piped {
        Box::new(standard_output()?)
    } else {
        Box::new(Replacement::new(&args.archive)?)
    };
    // The summary must not end up in the archive, as it would with `/dev/stdout`.
    let is_quiet = shared.quiet || is_standard_output(&sink);
    let packed = pack(Writer::new(sink, options)?, &args, shared)?;

    for path in &packed.skipped {
        terminal::warning(format_args!("{}: left out a socket, pipe or device", path.display()));
    }
    if is_quiet {
        return Ok(());
    }
    let entries = terminal::entries(packed.entries as usize);
    writeln!(io::stdout(), "added {entries}, {} bytes", packed.bytes).map_err(Failure::output)
}

fn pack(mut writer: Writer<impl Sink>, args: &Args, shared: &SharedOptions) -> Outcome<Packed> {
    let mut options = PackOptions::default();
    options.follow_links = args.follow_links;
    options.owners = args.owners;
    writer.set_comment(args.comment.as_deref().unwrap_or_default())?;
    writer.on_progress(progress_bar::callback(shared));
    let packed = writer.add_paths(&args.paths, &options)?;
    if packed.entries == 0 {
        return Err(Failure::new(Exit::NoMatch, "there is nothing to add"));
    }
    writer.finish()?;
    Ok(packed)
}

fn password_for(cipher: Option<Cipher>, shared: &SharedOptions) -> Outcome<Option<Password>> {
    let given = shared.password.given()?;
    if given.is_some() || cipher.is_none_or(|cipher| cipher == Cipher::None) {
        return Ok(given);
    }
    if !password::can_ask() {
        return Err(Failure::new(Exit::Password, "--cipher needs --password or --password-file"));
    }
    let typed = password::ask("Password: ")?;
    if typed != password::ask("The same again: ")? {
        return Err(Failure::new(Exit::Password, "the two passwords differ"));
    }
    Ok(Some(typed))
}

fn standard_output() -> Outcome<FileSink> {
    if io::stdout().is_terminal() {
        return Err(Failure::new(Exit::Usage, "an archive is not written to a terminal"));
    }
    let descriptor = io::stdout().as_fd().try_clone_to_owned().map_err(Failure::output)?;
    Ok(FileSink::new(File::from(descriptor))?)
}

fn is_standard_output(sink: &impl Sink) -> bool {
    rustix::fs::fstat(io::stdout())
        .is_ok_and(|stat| sink.is_file(stat.st_dev as _, stat.st_ino as _))
}
