//! Quantifiers, found from the bottom up as in Cooper storage, though the proofs are the logic's own.
//!
//! To prove `b` with a quantifier `(b↑a)↓b`, one can guess the quantifier, put a hypothesis `a` in its
//! place and search again. That tries every set of quantifiers, even those that an island traps. So
//! where a quantifier is plain words, those words yield the hypothesis by themselves, and the item
//! notes the quantifier in its *store*. A `b` that has it in store can then discharge the hypothesis
//! and give itself to the quantifier. Items are packed by their stores, which are sets: n quantifiers
//! have n! proofs in 2ⁿ nodes, and an island refuses any item whose store is not empty.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Search;
use super::configuration::Configuration;
use super::plan::Mode;
use crate::base::budget::{Limit, Meter};
use crate::base::sort::StableSort;
use crate::category::{Category, Gap};
use crate::lattice::Vertex;
use crate::prover::features::Operation;
use crate::prover::forest::{Item, Pack};
use crate::prover::step::{Partition, Step};

/// The label of an item that has no quantifier in store.
pub(super) const EMPTY: u32 = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Stored {
    /// Where its words start.
    from: Vertex,
    /// The basic category at which it takes scope.
    scope: Category,
    /// Its proofs, whose own store is set free when it has taken scope.
    quantifier: Item,
}

/// Interned stores, each in the order of the words.
pub(super) struct Stores {
    all: Vec<Rc<[Stored]>>,
    numbers: FxHashMap<Rc<[Stored]>, u32>,
    merged: FxHashMap<(u32, u32), (u32, u32)>,
}

impl Stores {
    pub(super) fn new() -> Stores {
        let empty: Rc<[Stored]> = Rc::new([]);
        Stores {
            all: vec![empty.clone()],
            numbers: FxHashMap::from_iter([(empty, EMPTY)]),
            merged: FxHashMap::default(),
        }
    }

    #[inline]
    pub(super) fn len(&self, store: u32) -> usize {
        self.all[store as usize].len()
    }

    /// How many quantifiers of a store start before a vertex.
    pub(super) fn before(&self, store: u32, vertex: Vertex) -> usize {
        self.all[store as usize].partition_point(|stored| stored.from < vertex)
    }

    fn intern(&mut self, store: &[Stored], meter: &mut Meter) -> Result<u32, Limit> {
        meter.spend(4 + store.len())?;
        if let Some(known) = self.numbers.get(store) {
            return Ok(*known);
        }
        if store.len() > Partition::WIDTH {
            return Err(Limit::Hypotheses);
        }
        meter.keep(80 + size_of_val(store))?;
        let number = self.all.len() as u32;
        let store: Rc<[Stored]> = store.into();
        self.all.push(store.clone());
        self.numbers.insert(store, number);
        Ok(number)
    }

    /// The union of two stores, and a bit for each of its quantifiers that comes from the second.
    #[inline]
    pub(super) fn merge(
        &mut self,
        first: u32,
        second: u32,
        meter: &mut Meter,
    ) -> Result<(u32, u32), Limit> {
        match (first, second) {
            (_, EMPTY) => Ok((first, 0)),
            (EMPTY, _) => Ok((second, (1 << self.len(second)) - 1)),
            _ => self.merge_both(first, second, meter),
        }
    }

    fn merge_both(
        &mut self,
        first: u32,
        second: u32,
        meter: &mut Meter,
    ) -> Result<(u32, u32), Limit> {
        if let Some(known) = self.merged.get(&(first, second)) {
            return Ok(*known);
        }
        let seconds = self.all[second as usize].clone();
        let mut both = [&self.all[first as usize][..], &seconds].concat();
        both.stable_sort_by_key(|stored| stored.from);
        let union = self.intern(&both, meter)?;
        let bits = both.iter().rev().fold(0, |bits, stored| {
            bits << 1 | u32::from(seconds.contains(stored))
        });
        meter.keep(40)?;
        self.merged.insert((first, second), (union, bits));
        Ok((union, bits))
    }
}

impl Search<'_, '_> {
    /// Adds the hypothesis of a quantifier, if that is plain words.
    pub(super) fn store(
        &mut self,
        pack: &mut Pack,
        words: &Configuration,
        quantifier: Item,
        hypothesis: Category,
        scope: Category,
    ) -> Result<(), Limit> {
        let Some((from, _)) = words.as_words() else {
            return Ok(());
        };
        let stored = Stored {
            from,
            scope,
            quantifier,
        };
        let label = self.stores.intern(&[stored], &mut self.builder.meter)?;
        let item = Item {
            label,
            ..quantifier
        };
        self.add_unary(pack, item, Operation::AssumeBound, |_| {
            Step::Hypothesis(hypothesis)
        })
    }

    /// Lets each quantifier in the store of an item take scope over it, if it has their category.
    /// The last goes first, so that the first proof has the scopes in the order of the words.
    pub(super) fn retrieve(
        &mut self,
        pack: &mut Pack,
        item: Item,
        category: Category,
    ) -> Result<(), Limit> {
        let store = self.stores.all[item.label as usize].clone();
        for (position, stored) in store.iter().enumerate().rev() {
            if stored.scope != category {
                continue;
            }
            let body = self.move_last(item, usize::from(pack.extent.hypotheses) + position)?;
            let mut extent = self.builder.forest.node(body.node).extent();
            extent.hypotheses -= 1;
            let step = Step::UpIntroduction(Gap::FIRST, body.node);
            let mut argument = self.plant(extent, body, Operation::OverIntroduction, step)?;
            let rest = [&store[..position], &store[position + 1..]].concat();
            argument.label = self.stores.intern(&rest, &mut self.builder.meter)?;
            self.join(
                pack,
                Mode::Down(Gap::FIRST),
                [argument, stored.quantifier],
                0,
            )?;
        }
        Ok(())
    }
}
