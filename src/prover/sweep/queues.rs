//! Lists of items by vertex and category, all in one allocation.

use rustc_hash::FxHashMap;

use crate::base::budget::{Limit, Meter};
use crate::category::Category;
use crate::lattice::Vertex;
use crate::prover::forest::Item;

/// A place in a list. It stays good while items are added.
pub(super) struct Cursor(u32);

const END: u32 = u32::MAX;

pub(super) struct Queues {
    /// Each item with its start, and the one that was added before it to the same list.
    items: Vec<(Vertex, Item, u32)>,
    latest: FxHashMap<(Vertex, Category), u32>,
}

impl Queues {
    pub(super) fn new() -> Self {
        Queues {
            items: Vec::with_capacity(512),
            latest: FxHashMap::with_capacity_and_hasher(200, Default::default()),
        }
    }

    #[inline]
    pub(super) fn push(
        &mut self,
        list: (Vertex, Category),
        from: Vertex,
        item: Item,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let earlier = self
            .latest
            .insert(list, self.items.len() as u32)
            .unwrap_or(END);
        self.items.push((from, item, earlier));
        meter.keep(2 * size_of::<(Vertex, Item, u32)>())
    }

    #[inline]
    pub(super) fn first(&self, list: (Vertex, Category)) -> Cursor {
        Cursor(self.latest.get(&list).copied().unwrap_or(END))
    }

    /// The item at the cursor, with its start.
    #[inline]
    pub(super) fn next(&self, cursor: &mut Cursor) -> Option<(Vertex, Item)> {
        let (from, item, earlier) = *self.items.get(cursor.0 as usize)?;
        cursor.0 = earlier;
        Some((from, item))
    }
}
