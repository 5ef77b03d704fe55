//! Finds names that cannot stand together in one tree, such as a file `a` and a file `a/b`.

use super::{Profile, dos_name};
use hashbrown::HashTable;
use std::hash::{BuildHasher, Hasher, RandomState};

/// Why a name does not fit among the earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Clash {
    /// An entry has the same name.
    SameName,
    /// One path would be both a file and a folder.
    FileAndFolder,
}

/// The files and folders that some names stand for.
///
/// A path is kept as a randomly keyed 62-bit hash of its parent's hash and its last part, so time
/// and memory are linear however deep a name is. A false clash among a million paths has a chance
/// of one in nine million, and is an error that a second attempt does not repeat.
#[derive(Default)]
pub(crate) struct PathSet {
    /// The lowest two bits are [`FOLDER`] and [`IMPLIED`].
    paths: HashTable<u64>,
    hasher: RandomState,
    ignores_case: bool,
}

const FOLDER: u64 = 1;
/// The folder has no entry of its own.
const IMPLIED: u64 = 2;

/// The same for a file and a folder. The table indexes by the low bits, so the fixed ones move away.
fn slot(path: &u64) -> u64 {
    (path | FOLDER | IMPLIED).rotate_left(40)
}

impl PathSet {
    /// A set that compares names as the reader of `profile` does.
    pub fn new(profile: Option<Profile>) -> Self {
        Self { ignores_case: profile.is_some_and(|p| p.knows().is_dos), ..Self::default() }
    }

    pub fn clash(&self, name: &[u8]) -> Option<Clash> {
        for path in paths_of(name, &self.hasher, self.ignores_case) {
            match self.paths.find(slot(&path), |known| slot(known) == slot(&path))? {
                known if (known ^ path) & FOLDER != 0 => return Some(Clash::FileAndFolder),
                known if (known | path) & IMPLIED == 0 => return Some(Clash::SameName),
                _ => {}
            }
        }
        None
    }

    pub fn insert(&mut self, name: &[u8]) {
        for path in paths_of(name, &self.hasher, self.ignores_case) {
            let entry = self.paths.entry(slot(&path), |known| slot(known) == slot(&path), slot);
            *entry.or_insert(path).get_mut() &= path | !IMPLIED;
        }
    }
}

/// Each folder on the way to `name`, and then `name` itself.
fn paths_of(name: &[u8], keys: &RandomState, ignores_case: bool) -> impl Iterator<Item = u64> {
    let mut left = name.len();
    name.split_inclusive(|&byte| byte == b'/').scan(0, move |parent, part| {
        left -= part.len();
        let bare = part.strip_suffix(b"/").unwrap_or(part);
        let mut hasher = keys.build_hasher();
        hasher.write_u64(*parent);
        if ignores_case {
            bare.iter().for_each(|&byte| hasher.write_u8(dos_name::upper(byte)));
        } else {
            hasher.write(bare);
        }
        *parent = hasher.finish() & !(FOLDER | IMPLIED);
        Some(*parent | u64::from(bare.len() < part.len()) | if left > 0 { IMPLIED } else { 0 })
    })
}
