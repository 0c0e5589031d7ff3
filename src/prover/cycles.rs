//! Goals that are asked for again while they are still being sought, as rules allow.
//!
//! Such a goal is given the answers that it had in the last pass of the search, at first none. If it
//! ends with more, the search is run again. When a pass changes nothing, each answer that was given
//! early is tied to the real one. The forest may then have a cycle, but that makes the proofs infinite
//! only if the root reaches it.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::builder::{Answers, Builder};
use super::features::State;
use super::forest::{Extent, Item};
use super::step::NodeId;
use super::step::{Step, Transparent};
use crate::base::budget::Limit;
use crate::base::sort::StableSort;

pub(super) struct Cycles<G> {
    /// By goal, what its answers were like in the last pass, in order.
    expected: FxHashMap<G, Vec<(u32, State)>>,
    /// The stand-ins that have been given in this pass, for goals that are not yet complete.
    given: FxHashMap<G, Answers>,
    has_grown: bool,
}

impl<G> Default for Cycles<G> {
    fn default() -> Self {
        Cycles {
            expected: FxHashMap::default(),
            given: FxHashMap::default(),
            has_grown: false,
        }
    }
}

impl<G: Copy + Eq + Hash> Cycles<G> {
    /// Stand-ins for the answers of a goal that is still being sought.
    #[cold]
    pub(super) fn anticipate(
        &mut self,
        goal: G,
        extent: Extent,
        builder: &mut Builder<'_>,
    ) -> Result<Answers, Limit> {
        if let Some(given) = self.given.get(&goal) {
            return Ok(*given);
        }
        let mut items = Vec::new();
        for &(label, state) in self.expected.get(&goal).into_iter().flatten() {
            let node = builder.plant(extent, Step::Transparent(Transparent::Alias, NodeId(0)))?;
            items.push(Item { label, state, node });
        }
        let given = builder.keep(items)?;
        self.given.insert(goal, given);
        Ok(given)
    }

    /// Takes note of the answers of a goal that is complete.
    #[inline]
    pub(super) fn complete(&mut self, goal: G, answers: Answers, builder: &mut Builder<'_>) {
        if self.given.is_empty() {
            return;
        }
        let Some(given) = self.given.remove(&goal) else {
            return;
        };
        let mut real = builder.answers[answers.range()].to_vec();
        real.stable_sort_by_key(|item| (item.label, item.state));
        // Answers are never lost from one pass to the next, so as many are the same.
        if real.len() == given.range().len() {
            for (stand_in, real) in given.range().zip(real) {
                let step = Step::Transparent(Transparent::Alias, real.node);
                builder
                    .forest
                    .replace_only_step(builder.answers[stand_in].node, step);
            }
        } else {
            let expected = real.iter().map(|item| (item.label, item.state));
            self.expected.insert(goal, expected.collect());
            self.has_grown = true;
        }
    }

    /// Whether the pass that has just ended missed some proofs, so that another is needed.
    pub(super) fn needs_another_pass(&mut self) -> bool {
        std::mem::take(&mut self.has_grown)
    }
}
