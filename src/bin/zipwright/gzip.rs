//! `zipwright gzip`

use std::io::{self, IsTerminal};
use std::path::Path;

use zipwright::gzip::{Header, WriteOptions, Writer};
use zipwright::{Error, ErrorKind, Result};

use crate::failure::{Exit, Failure, Outcome};
use crate::gzip_files::{self, FileArgs};
use crate::options::SharedOptions;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    files: FileArgs,
    /// From 0, which stores, to 9, which is smallest
    #[arg(long, value_name = "0-9", default_value_t = 6, value_parser = clap::value_parser!(u8).range(..=9))]
    level: u8,
    /// Record neither the name nor the time
    #[arg(long, short)]
    no_name: bool,
    /// A comment for the header
    #[arg(long, value_name = "TEXT")]
    comment: Option<String>,
}

pub fn run(args: Args, shared: &SharedOptions) -> Outcome {
    if shared.password.given()?.is_some() {
        let why = "gzip files are not written encrypted; `create` makes an encrypted archive";
        return Err(Failure::new(Exit::Usage, why));
    }
    let mut options = WriteOptions::default();
    (options.level, options.threads) = (args.level, shared.threads);
    gzip_files::for_each(&args.files.files, |path| compress(path, &args, options))
}

fn compress(path: &Path, args: &Args, options: WriteOptions) -> Result<()> {
    let files = &args.files;
    let in_place = !files.stdout && path != Path::new("-");
    let refuse = |why| Err(Error::new(ErrorKind::InvalidArgument, why));
    if !files.force && !in_place && io::stdout().is_terminal() {
        return refuse("compressed data is not written to a terminal without -f");
    }
    if !files.force && in_place && path.extension().is_some_and(|suffix| suffix == "gz") {
        return refuse("it ends in .gz already; -f compresses it again");
    }
    let mut original = files.open(path, in_place)?;
    let mut header = Header::default();
    header.comment = args.comment.clone().map(String::into_bytes);
    if !args.no_name && !original.is_stdin() {
        header.name = path.file_name().map(|name| name.as_encoded_bytes().into());
        header.modified = original.about.is_file().then(|| original.modified().into());
    }
    let sink = match in_place {
        true => files.create(path.with_added_extension("gz"), &original, original.modified())?,
        false => gzip_files::standard_output(&original)?,
    };
    let mut writer = Writer::new(sink, &header, options)?;
    gzip_files::pump(&mut original.file, |chunk| writer.write_chunk(chunk))?;
    writer.finish()?;
    if in_place && !files.keep { original.remove() } else { Ok(()) }
}
