//! The rows of all the `weigh` tables, by their keys.

use rustc_hash::FxHashMap;

/// A source of costs: a grammar's rows, or those that are being fitted.
pub(crate) trait Weights {
    /// The total cost of the rows with these keys. A row that is not listed costs nothing.
    fn sum(&self, keys: &[u64]) -> f32;
}

impl Weights for FxHashMap<u64, f32> {
    fn sum(&self, keys: &[u64]) -> f32 {
        keys.iter().filter_map(|key| self.get(key)).sum()
    }
}

const SLOTS: usize = 8;

/// The sum of one such cost from every table still fits an `i32`.
const LARGEST: f32 = 2_000_000.0;

/// One cache line of rows. Slots are filled in order, and an empty one is all zeros.
#[derive(Clone, Debug, Default)]
#[repr(align(64))]
struct Bucket {
    fingerprints: [u32; SLOTS],
    costs: [i32; SLOTS],
}

/// A hash table that is read without asking whether a row was found. A sentence looks up some ten
/// thousand rows and finds about half, so that branch could not be predicted.
#[derive(Debug)]
pub(crate) struct Rows {
    /// At most half of the slots are used. A row whose bucket is full is in a later one.
    buckets: Vec<Bucket>,
}

/// Never zero.
fn fingerprint(key: u64) -> u32 {
    (key as u32).max(1)
}

impl Rows {
    /// The costs are whole numbers.
    pub(crate) fn new(costs: &FxHashMap<u64, f32>) -> Rows {
        let mut rows = Rows {
            buckets: vec![Bucket::default(); 1 + 3 * costs.len() / SLOTS],
        };
        for (&key, cost) in costs {
            let mut index = rows.home(key);
            while rows.buckets[index].is_full() {
                index = (index + 1) % rows.buckets.len();
            }
            let bucket = &mut rows.buckets[index];
            let slot = bucket.fingerprints.partition_point(|used| *used != 0);
            bucket.fingerprints[slot] = fingerprint(key);
            bucket.costs[slot] = cost.clamp(-LARGEST, LARGEST) as i32;
        }
        rows
    }

    #[inline]
    fn home(&self, key: u64) -> usize {
        (((key >> 32) * self.buckets.len() as u64) >> 32) as usize
    }
}

impl Default for Rows {
    fn default() -> Self {
        Rows::new(&FxHashMap::default())
    }
}

impl Bucket {
    #[inline]
    fn is_full(&self) -> bool {
        self.fingerprints[SLOTS - 1] != 0
    }
}

impl Weights for Rows {
    fn sum(&self, keys: &[u64]) -> f32 {
        let mut sums = [0; SLOTS];
        for &key in keys {
            let wanted = fingerprint(key);
            let mut index = self.home(key);
            loop {
                let bucket = &self.buckets[index];
                let mut slot = 0;
                // A plain loop, which is quick in a debug build too, and vectorised in others.
                while slot < SLOTS {
                    let mask = -((bucket.fingerprints[slot] == wanted) as i32);
                    sums[slot] += bucket.costs[slot] & mask;
                    slot += 1;
                }
                if !bucket.is_full() {
                    break;
                }
                index = (index + 1) % self.buckets.len();
            }
        }
        sums.iter().sum::<i32>() as f32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_that_overflow_their_bucket_are_found() {
        // These keys all have the last bucket as their home.
        let key = |number: u64| u64::MAX - number;
        let costs: FxHashMap<u64, f32> = (0..40).map(|n| (key(n), n as f32 - 7.0)).collect();
        let rows = Rows::new(&costs);
        for number in 0..50 {
            assert_eq!(rows.sum(&[key(number)]), costs.sum(&[key(number)]));
        }
        assert_eq!(rows.sum(&[key(1), key(39), key(45), 0]), 26.0);
    }
}
