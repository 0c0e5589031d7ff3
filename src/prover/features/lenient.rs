//! A search that lets a few clashes of features pass, to find the proofs that a rejected sentence
//! nearly has. A state's top bits count the clashes below it, so nodes stay apart by that count.

use rustc_hash::FxHashMap;

use super::{Operation, State, States};
use crate::base::budget::{Limit, Meter};
use crate::feature::{Clash, Symbol, Unified, Value};

const SHIFT: u32 = 28;

/// A state, and the clashes that its last step let pass.
type Counted = (State, u32);

#[derive(Default)]
pub(super) struct ToleratedClashes {
    /// How many clashes a proof may have. With 0, the search is the ordinary one.
    pub(super) tolerance: u32,
    /// Those of the step that is being worked out.
    clashes: u32,
    results: FxHashMap<(Operation, [State; 2]), Option<Counted>>,
}

impl States<'_> {
    pub(in crate::prover) fn tolerate(&mut self, clashes: u32) {
        self.tolerated.tolerance = clashes.min(7);
    }

    #[cold]
    pub(super) fn after_leniently(
        &mut self,
        operation: Operation,
        premises: [State; 2],
        meter: &mut Meter,
    ) -> Result<Option<State>, Limit> {
        let earlier = (premises[0] >> SHIFT) + (premises[1] >> SHIFT);
        if earlier > self.tolerated.tolerance {
            return Ok(None);
        }
        let key = (operation, premises.map(|state| state & ((1 << SHIFT) - 1)));
        let result = match self.tolerated.results.get(&key) {
            Some(known) => *known,
            None => {
                self.tolerated.clashes = 0;
                // Not recorded in the table, which later, ordinary searches rely on.
                let (state, work) = self.work_out(key.0, key.1);
                self.table.pay(state, work, meter)?;
                let result = state.map(|state| (state, self.tolerated.clashes));
                *self.tolerated.results.entry(key).or_insert(result)
            }
        };
        let total = result.map(|(state, own)| (state, earlier + own));
        Ok(total
            .filter(|(_, all)| *all <= self.tolerated.tolerance)
            .map(|(state, all)| state | all << SHIFT))
    }

    /// Unifies the features of two occurrences that a step links.
    #[inline]
    pub(super) fn link(&mut self, left: Value, right: Value) -> Unified {
        let ToleratedClashes {
            tolerance, clashes, ..
        } = &mut self.tolerated;
        if *tolerance == 0 {
            return self.heap.unify(left, right);
        }
        let within = self
            .heap
            .unify_tolerantly([left, right], &mut |_, _, _, unified| {
                *clashes += u32::from(!unified);
                clashes <= tolerance
            });
        within.then_some(()).ok_or(Clash::Values {
            left,
            right,
            attribute: Symbol::TOP,
        })
    }
}
