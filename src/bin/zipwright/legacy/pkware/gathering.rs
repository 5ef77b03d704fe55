//! The files that `pkzip` is to add, in the order of their specifications.

use std::collections::HashMap;
use std::fs::Metadata;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use super::command_line::Selection;
use super::dos_path::{self, FileSpec};
use crate::legacy::packing::{self, Found};
use crate::terminal;

pub struct Gatherer<'a> {
    selection: &'a Selection,
    recursive: bool,
    stores_paths: bool,
    /// The archive, which never goes into itself.
    own: Option<Metadata>,
    /// Where in `files` each name is.
    places: HashMap<Vec<u8>, usize>,
    pub files: Vec<Found>,
    /// Whether a folder could not be read, or a file was left out because its name is taken.
    pub is_incomplete: bool,
}

impl<'a> Gatherer<'a> {
    pub fn run(
        selection: &'a Selection,
        archive: &Path,
        recursive: bool,
        stores_paths: bool,
    ) -> Self {
        let (own, (places, files)) = (archive.metadata().ok(), Default::default());
        let mut gatherer =
            Self { selection, recursive, stores_paths, own, places, files, is_incomplete: false };
        for spec in &selection.include {
            if !gatherer.take_spec(spec) {
                terminal::warning(format_args!("no file matches {}", spec.text));
            }
        }
        gatherer
    }

    /// False if nothing matches.
    fn take_spec(&mut self, spec: &FileSpec) -> bool {
        let named = (!dos_path::is_wild(&spec.text)).then(|| dos_path::resolve(&spec.text));
        let root = dos_path::resolve(spec.folder());
        match named {
            Some(path) if path.is_dir() => self.search(&path, &path, &FileSpec::new("*.*")),
            // This spares a long list of names as many searches of their folder.
            Some(path) if !self.recursive => self.offer(&root, &path),
            _ => Path::new(".").join(&root).is_dir() && self.search(&root, &root, spec),
        }
    }

    /// A folder's own files come before those of the folders in it. Links to folders are not entered.
    fn search(&mut self, root: &Path, folder: &Path, spec: &FileSpec) -> bool {
        let mut paths = packing::folder_contents(folder, &mut self.is_incomplete);
        paths.sort();
        let mut has_found = false;
        for path in &paths {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            has_found |= spec.matches_name(&name) && self.offer(root, path);
        }
        for path in paths {
            has_found |= self.recursive
                && path.is_dir()
                && !path.is_symlink()
                && self.search(root, &path, spec);
        }
        has_found
    }

    /// False if `path` is no regular file.
    fn offer(&mut self, root: &Path, path: &Path) -> bool {
        let Some(metadata) = path.metadata().ok().filter(Metadata::is_file) else { return false };
        let below = path.strip_prefix(root).unwrap_or(path);
        let name = if self.stores_paths {
            below.as_os_str()
        } else {
            path.file_name().unwrap_or_default()
        };
        let file = Found { path: Some(path.to_owned()), name: name.as_bytes().to_vec(), metadata };
        let is_excluded =
            [path, below].iter().any(|path| self.selection.excludes(&path.to_string_lossy()));
        if is_excluded || self.own.as_ref().is_some_and(|own| file.is_file(own)) {
            return true;
        }
        let place = *self.places.entry(file.name.clone()).or_insert(self.files.len());
        match self.files.get(place) {
            None => self.files.push(file),
            Some(first) if first.is_file(&file.metadata) => {}
            Some(first) => {
                let (path, first) = (path.display(), first.shown_path());
                terminal::warning(format_args!("left out {path}, as {first} has its name; see -p"));
                self.is_incomplete = true;
            }
        }
        true
    }
}
