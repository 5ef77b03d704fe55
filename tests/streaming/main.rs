//! Forward reading and recovery: the two ways into an archive that start from its front.

#[path = "../support/mod.rs"]
mod support;

#[cfg(feature = "cli")]
mod command;
mod directory;
mod extracting;
mod recovery;
mod shapes;
mod writers;

use std::io::{self, Read};
use zipwright::{OpenOptions, Password};

/// Names and contents, in order.
type Files = Vec<(String, Vec<u8>)>;

/// Gives at most this many bytes a call.
struct Trickle<'a>(&'a [u8], usize);

impl Read for Trickle<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let len = out.len().min(self.1);
        self.0.read(&mut out[..len])
    }
}

fn options() -> OpenOptions {
    OpenOptions::new().password(Password::text("secret"))
}

fn read_with(options: &OpenOptions, input: impl Read) -> zipwright::Result<Files> {
    let (mut reader, mut files) = (options.open_forward(input), Files::new());
    while let Some(mut entry) = reader.next_entry()? {
        let mut contents = Vec::new();
        entry.read_to_end(&mut contents)?;
        assert_eq!(entry.size(), Some(contents.len() as u64));
        files.push((entry.name().into(), contents));
    }
    Ok(files)
}

fn files(list: &[(&str, &[u8])]) -> Files {
    list.iter().map(|(name, contents)| (name.to_string(), contents.to_vec())).collect()
}

/// Asserts that `bytes` hold these files when they come a byte at a time or all at once, when the
/// contents are passed over, and when they are recovered.
#[track_caller]
fn assert_holds(bytes: &[u8], expected: &Files, what: &str) {
    for step in [1, usize::MAX] {
        let found = read_with(&options(), Trickle(bytes, step));
        let found = found.unwrap_or_else(|error| panic!("{what}, by {step}: {error}"));
        assert!(found == *expected, "{what}, by {step}");
    }
    let (mut reader, mut count) = (options().open_forward(bytes), 0);
    while reader.next_entry().unwrap_or_else(|error| panic!("{what}: {error}")).is_some() {
        count += 1;
    }
    assert_eq!(count, expected.len(), "{what}");
    assert!(recovery::sound_files(bytes) == *expected, "{what}, recovered");
}
