//! `zipwright create`

use std::env;
use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::os::fd::AsFd;
use std::path::{Path, PathBuf};

use zipwright::{
    Cipher, Error, FileSink, Method, PackOptions, Packed, Password, Profile, Replacement, Sink,
    SplitFiles, Timestamp, WriteOptions, Writer,
};

use crate::failure::{Exit, Failure, Outcome};
use crate::options::SharedOptions;
use crate::{password, progress_bar, size, terminal};

#[derive(clap::Args)]
pub struct Args {
    /// The archive to write, replacing any earlier one; - is standard output
    archive: PathBuf,
    /// Files and folders to add; folders are added with all that they hold; - is standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    writing: WriteArgs,
    /// Write volumes of at most this size, such as 1440K or 700M: NAME.z01, NAME.z02 ... NAME.zip
    #[arg(long, value_name = "SIZE", value_parser = size::parse, conflicts_with = "stub")]
    split: Option<u64>,
    /// Put this file in front of the archive, such as a self-extractor's program
    #[arg(long, value_name = "FILE")]
    stub: Option<PathBuf>,
    /// The name of the entry that is read from standard input [default: -]
    #[arg(long, value_name = "NAME")]
    stdin_name: Option<String>,
}

/// How entries are written.
#[derive(clap::Args)]
pub struct WriteArgs {
    /// The compression method: store, shrink, reduce1 to reduce4, implode, deflate, deflate64, dcl,
    /// bzip2, lzma, xz, zstd or ppmd [default: deflate, or the profile's best]
    #[arg(long)]
    method: Option<Method>,
    /// From 0, which only stores, to 9, which is smallest and slowest
    #[arg(long, default_value_t = 6, value_name = "0-9", value_parser = clap::value_parser!(u8).range(0..=9))]
    level: u8,
    /// The cipher that goes with a password: aes256 (the default), aes192, aes128, zipcrypto (weak),
    /// pkware-aes256, pkware-aes192, pkware-aes128, pkware-3des or pkware-3des112. Asks for a
    /// password if none is given
    #[arg(long)]
    cipher: Option<Cipher>,
    /// Write only what this reader knows: pkzip-0.9, pkzip-1.1, pkzip-2.04 or dase
    #[arg(long, value_name = "PROFILE")]
    compatible: Option<Profile>,
    /// Start the data of each stored file at a multiple of this: a power of two up to 32K
    #[arg(long, value_name = "SIZE", value_parser = alignment)]
    align: Option<u32>,
    /// Let only names and contents decide the bytes; times are SOURCE_DATE_EPOCH or 1980-01-01
    #[arg(long, conflicts_with = "owners")]
    reproducible: bool,
    /// The archive's comment
    #[arg(long, value_name = "TEXT")]
    pub comment: Option<String>,
    /// Add what symbolic links point to, instead of the links
    #[arg(long)]
    follow_links: bool,
    /// Record the numbers of each file's owner and group
    #[arg(long)]
    owners: bool,
}

impl WriteArgs {
    pub fn write_options(&self, shared: &SharedOptions) -> Outcome<WriteOptions> {
        let mut options = self.compatible.map(WriteOptions::compatible).unwrap_or_default();
        options.method = self.method.unwrap_or(options.method);
        options.level = self.level;
        options.cipher = self.cipher;
        options.password = password_for(self.cipher, shared)?;
        options.threads = shared.threads;
        options.alignment = self.align.unwrap_or(0);
        options.reproducible = self.reproducible;
        if self.reproducible {
            options.source_date = source_date()?;
        }
        Ok(options)
    }

    pub fn pack_options(&self) -> PackOptions {
        let mut options = PackOptions::default();
        options.follow_links = self.follow_links;
        options.owners = self.owners;
        options
    }
}

fn alignment(text: &str) -> Result<u32, String> {
    size::parse(text)?.try_into().map_err(|_| "expected at most 32K".to_owned())
}

fn source_date() -> Outcome<Timestamp> {
    let Some(text) = env::var_os("SOURCE_DATE_EPOCH").filter(|text| !text.is_empty()) else {
        return Ok(Timestamp::default());
    };
    let seconds = text.to_str().and_then(|text| text.trim().parse().ok());
    seconds.map(Timestamp::from_seconds).ok_or_else(|| {
        Failure::new(Exit::Usage, "SOURCE_DATE_EPOCH must be a number of seconds since 1970")
    })
}

fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn run(args: Args, shared: &SharedOptions) -> Outcome {
    if args.stdin_name.is_some() && !args.paths.iter().any(|path| is_dash(path)) {
        return Err(Failure::new(Exit::Usage, "--stdin-name needs - among the paths"));
    }
    let options = args.writing.write_options(shared)?;
    // Signals are caught from here on, before there is anything to clean up.
    let on_progress = progress_bar::callback(shared);
    let sink: Box<dyn Sink> = match (is_dash(&args.archive), args.split) {
        (true, Some(_)) => return Err(Failure::new(Exit::Usage, "a pipe cannot be split")),
        (true, None) => Box::new(standard_output()?),
        (false, Some(size)) => Box::new(SplitFiles::new(&args.archive, size)?),
        (false, None) => Box::new(Replacement::new(&args.archive)?),
    };
    // The summary must not end up in the archive, as it would with `/dev/stdout`.
    let is_quiet = shared.quiet || is_standard_output(&sink);
    let mut writer = Writer::new(sink, options)?;
    writer.on_progress(on_progress);
    let packed = pack(writer, &args)?;

    for path in &packed.skipped {
        terminal::warning(format_args!("{}: left out a socket, pipe or device", path.display()));
    }
    if is_quiet {
        return Ok(());
    }
    let entries = terminal::entries(packed.entries as usize);
    writeln!(io::stdout(), "added {entries}, {} bytes", packed.bytes).map_err(Failure::output)
}

fn pack(mut writer: Writer<impl Sink>, args: &Args) -> Outcome<Packed> {
    writer.set_comment(args.writing.comment.as_deref().unwrap_or_default())?;
    if let Some(path) = &args.stub {
        let failure = |error| Error::io(format_args!("cannot read {}", path.display()), error);
        writer.write_stub(&std::fs::read(path).map_err(failure)?)?;
    }
    let files = args.paths.iter().filter(|path| !is_dash(path));
    let mut packed = writer.add_paths(files, &args.writing.pack_options())?;
    if args.paths.iter().any(|path| is_dash(path)) {
        // The limit is never reached, and what is left of it tells how much was read.
        let mut input = io::Read::take(io::stdin().lock(), u64::MAX);
        writer.add_reader(args.stdin_name.as_deref().unwrap_or("-"), &mut input)?;
        packed.entries += 1;
        packed.bytes += u64::MAX - input.limit();
    }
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

pub fn standard_output() -> Outcome<FileSink> {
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
