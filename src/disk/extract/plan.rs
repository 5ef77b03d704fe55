//! Ordering an extraction so that its result does not depend on the threads.
//!
//! Entries can affect each other only where a file or link has the same path as another entry, or
//! as a directory above one. Those few go one by one in the archive's order, and the rest in any.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::hash::{BuildHasher, Hasher, RandomState};

use super::attributes::permissions;
use super::name::{SafePath, split};
use super::options::Rules;
use crate::error::Result;
use crate::format::EntryKind;
use crate::read::bulk::Job;
use crate::read::{Archive, Entry};

/// The jobs of an extraction, in the order of its stages.
#[derive(Default)]
pub(super) struct Plan {
    /// Directories that others may not enter. They get that mode before anything is put in them.
    pub private: Vec<Job>,
    /// Jobs that can run at the same time.
    pub independent: Vec<Job>,
    /// Entries that compete for a path, and then links, which are judged by what is on disk.
    pub ordered: Vec<Job>,
    /// The entries whose path an earlier file or link has too.
    pub repeats: BTreeSet<usize>,
    /// Empty files with entries below them: directories that their writer did not mark.
    pub unmarked_directories: BTreeSet<usize>,
}

impl Plan {
    pub fn new(archive: &Archive, jobs: Vec<Job>, rules: &Rules) -> Result<Self> {
        let max_depth = archive.limits().path_depth;
        let mut census = Census::default();
        let mut plan = Self::default();
        let mut links = Vec::new();
        for &job in &jobs {
            let entry = archive.entry(job.index)?;
            let kind = entry.kind();
            with_path(&entry, rules, max_depth, |path| census.add(path, kind));
            match kind {
                EntryKind::Symlink => links.push(job),
                EntryKind::Directory if is_private(&entry, rules) => plan.private.push(job),
                _ => plan.independent.push(job),
            }
        }
        if !census.contested.is_empty() {
            let mut rivals = Vec::new();
            for job in jobs {
                let entry = archive.entry(job.index)?;
                with_path(&entry, rules, max_depth, |path| {
                    if census.is_contested(path) {
                        rivals.push(Rival { job, kind: entry.kind(), path: path.to_owned() });
                    }
                });
            }
            plan.order(&rivals);
            for list in [&mut plan.private, &mut plan.independent, &mut links] {
                list.retain(|job| {
                    rivals.binary_search_by_key(&job.index, |r| r.job.index).is_err()
                });
            }
        }
        plan.ordered.extend(links);
        Ok(plan)
    }

    fn order(&mut self, rivals: &[Rival]) {
        // For each path, whether a file or link has claimed it so far.
        let mut paths: BTreeMap<&str, bool> = rivals.iter().map(|r| (&*r.path, false)).collect();
        for Rival { job, kind, path } in rivals {
            self.ordered.push(*job);
            let below = format!("{path}/");
            let next = paths.range(&*below..).next();
            let has_children = next.is_some_and(|(other, _)| other.starts_with(&below));
            if *kind == EntryKind::File && job.size == 0 && has_children {
                self.unmarked_directories.insert(job.index);
            } else if *kind != EntryKind::Directory && paths.insert(path, true) == Some(true) {
                self.repeats.insert(job.index);
            }
        }
    }
}

/// An entry at or below a contested path.
struct Rival {
    job: Job,
    kind: EntryKind,
    path: String,
}

fn is_private(entry: &Entry<'_>, rules: &Rules) -> bool {
    let mode = permissions(EntryKind::Directory, entry.unix_mode(), rules.modes);
    mode.is_some_and(|mode| mode & 0o055 != 0o055)
}

/// Calls `visit` with the entry's path, unless the entry will be skipped or refused.
fn with_path(entry: &Entry<'_>, rules: &Rules, max_depth: u32, visit: impl FnOnce(&str)) {
    let (name, kind) = (entry.name(), entry.kind());
    if let (None, Ok(safe)) = (rules.skips(kind), SafePath::new(&name, kind, max_depth)) {
        visit(&safe.path);
    }
}

/// The paths in use, as keyed hashes that ignore case, as some file systems do. Paths that share a
/// hash by chance only lose their parallelism.
#[derive(Default)]
struct Census {
    keys: RandomState,
    files: HashSet<u64>,
    directories: HashSet<u64>,
    contested: HashSet<u64>,
    /// The directory that was added last, and its hash. The next entry is most likely in it too.
    recent: (String, u64),
}

impl Census {
    fn add(&mut self, path: &str, kind: EntryKind) {
        if kind == EntryKind::Directory {
            self.add_directory(path);
            return;
        }
        let (parent, name) = split(path);
        let parent = self.add_directory(parent);
        let hash = self.child(parent, name);
        if !self.files.insert(hash) || self.directories.contains(&hash) {
            self.contested.insert(hash);
        }
    }

    fn add_directory(&mut self, path: &str) -> u64 {
        if self.recent.0 != path {
            let mut hash = 0;
            for part in path.split_terminator('/') {
                hash = self.child(hash, part);
                if self.directories.insert(hash) && self.files.contains(&hash) {
                    self.contested.insert(hash);
                }
            }
            self.recent = (path.to_owned(), hash);
        }
        self.recent.1
    }

    fn is_contested(&self, path: &str) -> bool {
        let mut hash = 0;
        path.split_terminator('/').any(|part| {
            hash = self.child(hash, part);
            self.contested.contains(&hash)
        })
    }

    fn child(&self, parent: u64, name: &str) -> u64 {
        let mut hasher = self.keys.build_hasher();
        hasher.write_u64(parent);
        hasher.write(name.to_lowercase().as_bytes());
        hasher.finish()
    }
}
