//! Adds steps to the forest, with the reordering of hypotheses that they need.
//!
//! An item's label is its [store](super::store), and its node has the hypotheses of its configuration
//! and then those of its store. A pack's extent counts only the former.

use super::Search;
use super::configuration::low_bits;
use super::plan::Mode;
use crate::base::budget::Limit;
use crate::prover::features::{Operation, State};
use crate::prover::forest::{Extent, Item, Pack};
use crate::prover::step::{NodeId, Partition, Step};

/// The partition that moves some of `count` hypotheses to the end; `None` if they are there already.
#[inline]
fn partition(moved: u64, count: usize) -> Result<Option<Partition>, Limit> {
    if moved == 0 || moved | low_bits(moved.trailing_zeros() as usize) == low_bits(count) {
        Ok(None)
    } else if moved >> Partition::WIDTH == 0 {
        Ok(Some(Partition(moved as u32)))
    } else {
        Err(Limit::Hypotheses)
    }
}

impl Search<'_, '_> {
    /// Adds a step whose features are known to a pack, under the label of its store.
    #[inline]
    pub(super) fn add(
        &mut self,
        pack: &mut Pack,
        store: u32,
        state: State,
        step: Step,
    ) -> Result<(), Limit> {
        let own = pack.extent.hypotheses;
        pack.extent.hypotheses += self.stores.len(store) as u16;
        let added = self.builder.add(pack, store, state, step);
        pack.extent.hypotheses = own;
        added
    }

    /// Adds a step of one premise, unless the features clash.
    #[inline]
    pub(super) fn add_unary(
        &mut self,
        pack: &mut Pack,
        premise: Item,
        operation: Operation,
        step: impl FnOnce(NodeId) -> Step,
    ) -> Result<(), Limit> {
        match self
            .builder
            .after(pack.extent, operation, [premise.state, 0])?
        {
            Some(state) => self.add(pack, premise.label, state, step(premise.node)),
            None => Ok(()),
        }
    }

    /// A node of its own for a step that cannot make features clash.
    pub(super) fn plant(
        &mut self,
        extent: Extent,
        premise: Item,
        operation: Operation,
        step: Step,
    ) -> Result<Item, Limit> {
        let state = self.builder.after(extent, operation, [premise.state, 0])?;
        Ok(Item {
            state: state.unwrap_or(premise.state),
            node: self.builder.plant(extent, step)?,
            label: premise.label,
        })
    }

    /// The same proofs, with the hypothesis at a position made the last.
    pub(super) fn move_last(&mut self, item: Item, position: usize) -> Result<Item, Limit> {
        let extent = self.builder.forest.node(item.node).extent();
        let count = usize::from(extent.hypotheses);
        let Some(partition) = partition(low_bits(count - 1) & !low_bits(position), count)? else {
            return Ok(item);
        };
        let step = Step::Reorder(partition, item.node);
        self.plant(extent, item, Operation::Reorder(partition), step)
    }

    /// Adds a step whose own hypotheses are those of the pack with the `moved` ones last.
    #[inline]
    pub(super) fn add_reordered(
        &mut self,
        pack: &mut Pack,
        store: u32,
        state: State,
        step: Step,
        moved: u64,
    ) -> Result<(), Limit> {
        let mut extent = pack.extent;
        extent.hypotheses += self.stores.len(store) as u16;
        let Some(partition) = partition(moved, extent.hypotheses.into())? else {
            return self.add(pack, store, state, step);
        };
        let node = self.builder.plant(extent, step)?;
        let premise = Item {
            label: store,
            state,
            node,
        };
        self.add_unary(pack, premise, Operation::Reorder(partition), |node| {
            Step::Reorder(partition, node)
        })
    }

    /// Adds a step of two premises, unless their features clash. `moved` has a bit for each hypothesis
    /// of the pack's configuration that belongs to the second.
    #[inline]
    pub(super) fn join(
        &mut self,
        pack: &mut Pack,
        mode: Mode,
        [first, second]: [Item; 2],
        moved: u64,
    ) -> Result<(), Limit> {
        let nodes = [first.node, second.node];
        let (operation, step) = match mode {
            Mode::Over => (Operation::Over, Step::Over(nodes)),
            Mode::Under => (Operation::Under, Step::Under(nodes)),
            Mode::Pair => (Operation::Pair, Step::Pair(nodes)),
            Mode::Daughter => (Operation::Daughter, Step::Pair(nodes)),
            Mode::Up(gap) => (Operation::Over, Step::Up(gap, nodes)),
            Mode::Down(gap) => (Operation::Under, Step::Down(gap, nodes)),
            Mode::Wrap(gap) => (Operation::Pair, Step::Wrap(gap, nodes)),
        };
        let Some(state) =
            self.builder
                .after(pack.extent, operation, [first.state, second.state])?
        else {
            return Ok(());
        };
        let (store, stored) =
            self.stores
                .merge(first.label, second.label, &mut self.builder.meter)?;
        let moved = moved | u64::from(stored) << pack.extent.hypotheses;
        self.add_reordered(pack, store, state, step, moved)
    }
}
