//! The left-corner relation of the charted rules: a first daughter is a corner of its mother, and
//! so is a corner of that daughter.

use std::sync::OnceLock;

use fixedbitset::FixedBitSet;

use crate::category::Category;

/// With more categories than this, keeping a set for each would take too much memory.
const KEPT: usize = 16_384;

/// The relation in one direction.
#[derive(Debug)]
pub(crate) struct Corners {
    /// By category, and once more at the end: where its neighbours start.
    firsts: Vec<u32>,
    neighbours: Vec<Category>,
    /// By category, all that it leads to, found when first asked for.
    closures: Vec<OnceLock<FixedBitSet>>,
}

impl Corners {
    pub(super) fn new(
        categories: usize,
        links: impl Iterator<Item = (Category, Category)> + Clone,
    ) -> Self {
        let mut firsts = vec![0; categories + 1];
        links
            .clone()
            .for_each(|(from, _)| firsts[from.index()] += 1);
        (0..categories).for_each(|category| firsts[category + 1] += firsts[category]);
        let mut neighbours = vec![Category(0); firsts[categories] as usize];
        for (from, to) in links {
            firsts[from.index()] -= 1;
            neighbours[firsts[from.index()] as usize] = to;
        }
        let kept = if categories <= KEPT { categories } else { 0 };
        Corners {
            firsts,
            neighbours,
            closures: vec![OnceLock::new(); kept],
        }
    }

    /// Adds a category and all that it leads to, to a set that was made only in this way.
    #[inline]
    pub(crate) fn include(&self, category: Category, set: &mut FixedBitSet) {
        if set.contains(category.index()) {
            return;
        }
        let Some(closure) = self.closures.get(category.index()) else {
            return self.walk(category, set);
        };
        set.union_with(closure.get_or_init(|| {
            let mut closure = FixedBitSet::with_capacity(self.closures.len());
            self.walk(category, &mut closure);
            closure
        }));
    }

    fn walk(&self, category: Category, set: &mut FixedBitSet) {
        let mut agenda = vec![category];
        while let Some(next) = agenda.pop().map(Category::index) {
            if let Some(closure) = self.closures.get(next).and_then(OnceLock::get) {
                set.union_with(closure);
                continue;
            }
            set.insert(next);
            let neighbours = self
                .firsts
                .get(next..next + 2)
                .map_or(0..0, |ends| ends[0] as usize..ends[1] as usize);
            agenda.extend(
                self.neighbours[neighbours]
                    .iter()
                    .filter(|neighbour| !set.put(neighbour.index())),
            );
        }
    }
}
