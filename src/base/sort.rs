//! Sorting that is compiled once. The standard sorts are compiled anew for each element type and
//! each closure, which came to a tenth of the program. They remain for long slices in inner loops.

use std::cmp::Ordering;

/// Up to this length, elements are sorted by insertion.
const SHORT: usize = 12;

/// Each method does what the standard one without `stable_` does.
pub(crate) trait StableSort<T> {
    fn stable_sort_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    fn stable_sort_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        self.stable_sort_by(|one, other| key(one).cmp(&key(other)));
    }

    fn stable_sort(&mut self)
    where
        T: Ord,
    {
        self.stable_sort_by(T::cmp);
    }

    fn stable_sort_by_cached_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

impl<T> StableSort<T> for [T] {
    fn stable_sort_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        if self.len() > SHORT {
            let order = order(self.len(), &mut |a, b| compare(&self[a], &self[b]));
            return permute(order, &mut |a, b| self.swap(a, b));
        }
        for mut at in 1..self.len() {
            while at > 0 && compare(&self[at - 1], &self[at]).is_gt() {
                self.swap(at - 1, at);
                at -= 1;
            }
        }
    }

    fn stable_sort_by_cached_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        let keys: Vec<K> = self.iter().map(key).collect();
        let order = order(keys.len(), &mut |a, b| keys[a].cmp(&keys[b]));
        permute(order, &mut |a, b| self.swap(a, b));
    }
}

/// Collects a `BTreeSet` or a `BTreeMap`. Their own `collect` has a standard sort compiled for it.
pub(crate) trait CollectOrdered: Iterator + Sized {
    fn collect_ordered<C: Default + Extend<Self::Item>>(self) -> C {
        let mut collection = C::default();
        collection.extend(self);
        collection
    }
}

impl<I: Iterator> CollectOrdered for I {}

/// For each position of the sorted slice, the index of the element that belongs there.
#[inline(never)]
fn order(length: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order: Vec<usize> = (0..length).collect();
    order.sort_by(|a, b| compare(*a, *b));
    order
}

/// Puts the elements in an order, one cycle of it after another.
#[inline(never)]
fn permute(mut order: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..order.len() {
        let mut at = start;
        loop {
            let source = std::mem::replace(&mut order[at], at);
            if source == start {
                break;
            }
            swap(at, source);
            at = source;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::StableSort;

    #[test]
    fn it_agrees_with_the_standard_sort() {
        fn agrees(pairs: Vec<(u8, u8)>) -> bool {
            let key = |(first, _): &(u8, u8)| first % 4;
            let [mut expected, mut plain, mut cached] = [(); 3].map(|()| pairs.clone());
            expected.sort_by_key(key);
            plain.stable_sort_by_key(key);
            cached.stable_sort_by_cached_key(key);
            plain == expected && cached == expected
        }
        crate::seeded::check(300, agrees as fn(Vec<(u8, u8)>) -> bool);
    }
}
