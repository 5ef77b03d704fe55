//! The file names of a set of volumes, worked out from any one of them.

use super::Source;
use super::volumes::Volumes;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

/// Volumes whose names differ only in a numbered extension: `z01`, `zx01` or `001`.
#[derive(Clone, Debug)]
pub(crate) struct Siblings {
    path: PathBuf,
    letters: String,
    digits: usize,
}

/// What a file's extension says of its place in a set.
pub(crate) enum Role {
    /// A whole archive, or the last volume of a split one.
    Last(Siblings),
    /// A `.z01` or `.zx01` volume, and the path of the last one.
    Earlier(Siblings, PathBuf),
    /// The numbered piece, from 0, of an archive that was cut up with no regard for its records.
    Piece(Siblings, u32),
}

impl Role {
    pub fn of(path: &Path) -> Self {
        // The volumes are opened again later, perhaps from another working directory.
        let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        let extension = path.extension().and_then(|text| text.to_str()).unwrap_or_default();
        let (letters, digits) =
            extension.split_at(extension.trim_end_matches(|c: char| c.is_ascii_digit()).len());
        let in_same_case = |text: &str| match letters.starts_with(char::is_uppercase) {
            true => text.to_uppercase(),
            false => text.to_owned(),
        };
        let siblings = |letters, digits| Siblings {
            path: path.clone(),
            letters: in_same_case(letters),
            digits,
        };
        let last = |extension| in_either_case(&path, &in_same_case(extension));
        match (letters.to_ascii_lowercase().as_str(), digits.len(), digits.parse::<u32>()) {
            ("", width @ 3.., Ok(number @ 1..)) => Self::Piece(siblings("", width), number - 1),
            ("z", 2.., _) => Self::Earlier(siblings("z", 2), last("zip")),
            ("zx", 2.., _) => Self::Earlier(siblings("zx", 2), last("zipx")),
            ("zipx", 0, _) => Self::Last(siblings("zx", 2)),
            _ => Self::Last(siblings("z", 2)),
        }
    }
}

/// `path` with this extension, or with it in the other case if only that exists.
fn in_either_case(path: &Path, extension: &str) -> PathBuf {
    let spellings = [extension.to_owned(), extension.to_lowercase(), extension.to_uppercase()];
    let found = spellings.iter().map(|text| path.with_extension(text)).find(|path| path.exists());
    found.unwrap_or_else(|| path.with_extension(extension))
}

impl Siblings {
    pub fn path(&self, number: u32) -> PathBuf {
        let extension = format!("{}{:0width$}", self.letters, number + 1, width = self.digits);
        in_either_case(&self.path, &extension)
    }
}

impl Volumes for Siblings {
    fn open(&self, number: u32) -> io::Result<Option<Box<dyn Source>>> {
        match File::open(self.path(number)) {
            Ok(file) => Ok(Some(Box::new(file))),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            Err(error) => Err(error),
        }
    }

    fn name(&self, number: u32) -> String {
        self.path(number).display().to_string()
    }
}
