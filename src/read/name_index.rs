//! Finding an entry by name. Of entries with the same name, the last wins, as it does on disk.

use hashbrown::HashTable;
use std::borrow::Cow;
use std::hash::{BuildHasher, RandomState};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

/// A table from names to indexes, built on the second look-up: one scan is cheaper than hashing
/// every name, and many callers want only one entry.
#[derive(Default)]
pub(super) struct NameIndex {
    asked_before: AtomicBool,
    /// The keys are random, so crafted names cannot be made to collide.
    hasher: RandomState,
    table: OnceLock<HashTable<u32>>,
}

impl NameIndex {
    /// The last index below `count` whose key is `wanted`.
    pub fn find<'a>(
        &self,
        wanted: &str,
        count: usize,
        key: impl Fn(usize) -> Cow<'a, str>,
    ) -> Option<usize> {
        if !self.asked_before.swap(true, Ordering::Relaxed) || u32::try_from(count).is_err() {
            return (0..count).rev().find(|&index| key(index) == wanted);
        }
        let table = self.table.get_or_init(|| self.build(count, &key));
        let found =
            table.find(self.hasher.hash_one(wanted), |&index| key(index as usize) == wanted);
        found.map(|&index| index as usize)
    }

    fn build<'a>(&self, count: usize, key: impl Fn(usize) -> Cow<'a, str>) -> HashTable<u32> {
        let mut table = HashTable::with_capacity(count);
        let hash = |name: &str| self.hasher.hash_one(name);
        for index in 0..count {
            let name = key(index);
            let same = |&other: &u32| key(other as usize) == name;
            table
                .entry(hash(&name), same, |&other| hash(&key(other as usize)))
                .insert(index as u32);
        }
        table
    }
}

/// One spelling for all the cases of a name. Going through upper case joins `ς` with `σ`.
pub(super) fn fold_case(name: &str) -> String {
    if name.is_ascii() {
        return name.to_ascii_lowercase();
    }
    name.chars().flat_map(char::to_uppercase).flat_map(char::to_lowercase).collect()
}
