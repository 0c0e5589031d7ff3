//! The costs of the rows of all the `weigh` tables, by the keys of the rows.

const SLOTS: usize = 8;

/// One cache line of rows. Slots are filled in order, and an empty one is all zeros.
#[derive(Clone, Debug, Default)]
#[repr(align(64))]
struct Bucket {
    fingerprints: [u32; SLOTS],
    costs: [f32; SLOTS],
}

impl Bucket {
    #[inline]
    fn is_full(&self) -> bool {
        self.fingerprints[SLOTS - 1] != 0
    }
}

/// A hash table that is read without asking whether a row was found. A sentence looks up some ten
/// thousand rows and finds about half, so that branch could not be predicted.
#[derive(Debug)]
pub(crate) struct Weights {
    /// A row whose bucket is full is in a later one.
    buckets: Vec<Bucket>,
}

/// Where a row is kept, below [`Weights::slots`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot(usize);

impl Slot {
    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0
    }
}

/// Never zero.
#[inline]
fn fingerprint(key: u64) -> u32 {
    (key as u32).max(1)
}

impl Weights {
    /// No more than `rows` may be added. They fill a third of the slots, so few buckets overflow.
    pub(crate) fn with_capacity(rows: usize) -> Weights {
        Weights {
            buckets: vec![Bucket::default(); 1 + 3 * rows / SLOTS],
        }
    }

    pub(crate) fn slots(&self) -> usize {
        SLOTS * self.buckets.len()
    }

    #[inline]
    fn home(&self, key: u64) -> usize {
        (((key >> 32) * self.buckets.len() as u64) >> 32) as usize
    }

    /// The slot of a row or, if it has none, the empty one that it would get.
    #[inline]
    fn search(&self, key: u64) -> Result<Slot, Slot> {
        let wanted = fingerprint(key);
        let mut index = self.home(key);
        loop {
            for (slot, &found) in self.buckets[index].fingerprints.iter().enumerate() {
                if found == wanted {
                    return Ok(Slot(SLOTS * index + slot));
                } else if found == 0 {
                    return Err(Slot(SLOTS * index + slot));
                }
            }
            index = (index + 1) % self.buckets.len();
        }
    }

    #[inline]
    pub(crate) fn find(&self, key: u64) -> Option<Slot> {
        self.search(key).ok()
    }

    /// Adds to the cost of a row, which is 0 if it is new.
    pub(crate) fn add(&mut self, key: u64, cost: f32) -> Slot {
        let (Ok(slot) | Err(slot)) = self.search(key);
        self.buckets[slot.0 / SLOTS].fingerprints[slot.0 % SLOTS] = fingerprint(key);
        *self.cost_mut(slot) += cost;
        slot
    }

    #[inline]
    pub(crate) fn cost(&self, slot: Slot) -> f32 {
        self.buckets[slot.0 / SLOTS].costs[slot.0 % SLOTS]
    }

    #[inline]
    pub(crate) fn cost_mut(&mut self, slot: Slot) -> &mut f32 {
        &mut self.buckets[slot.0 / SLOTS].costs[slot.0 % SLOTS]
    }

    /// The total cost of the rows with these keys. A row that is not listed costs nothing.
    pub(crate) fn sum(&self, keys: &[u64]) -> f32 {
        let mut sums = [0.0; SLOTS];
        for &key in keys {
            let wanted = fingerprint(key);
            let mut index = self.home(key);
            loop {
                let bucket = &self.buckets[index];
                let mut slot = 0;
                // A plain loop, which is quick in a debug build too, and vectorised in others.
                while slot < SLOTS {
                    let mask = ((bucket.fingerprints[slot] == wanted) as u32).wrapping_neg();
                    sums[slot] += f32::from_bits(bucket.costs[slot].to_bits() & mask);
                    slot += 1;
                }
                if !bucket.is_full() {
                    break;
                }
                index = (index + 1) % self.buckets.len();
            }
        }
        sums.iter().sum()
    }
}

impl Default for Weights {
    fn default() -> Self {
        Weights::with_capacity(0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_that_overflow_their_bucket_are_found() {
        // These keys all have the last bucket as their home.
        let key = |number: u64| u64::MAX - number;
        let mut weights = Weights::with_capacity(40);
        for number in 0..40 {
            weights.add(key(number), number as f32);
            weights.add(key(number), -7.0);
        }
        for number in 0..40 {
            assert_eq!(weights.sum(&[key(number)]), number as f32 - 7.0);
        }
        assert!(weights.find(key(45)).is_none());
        assert_eq!(weights.sum(&[key(1), key(39), key(45), 0]), 26.0);
    }
}
