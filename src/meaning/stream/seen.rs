//! A set of large values that hashes each only once, however often it grows.

use std::hash::{BuildHasher, Hash, Hasher};

use rustc_hash::{FxBuildHasher, FxHashSet};

#[derive(PartialEq, Eq)]
struct Hashed<T>(u64, T);

impl<T> Hash for Hashed<T> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.0);
    }
}

pub(super) struct Seen<T>(FxHashSet<Hashed<T>>);

impl<T> Default for Seen<T> {
    fn default() -> Self {
        Seen(FxHashSet::default())
    }
}

impl<T: Hash + Eq> Seen<T> {
    /// Says whether the value is new.
    pub(super) fn insert(&mut self, value: T) -> bool {
        self.0.insert(Hashed(FxBuildHasher.hash_one(&value), value))
    }
}
