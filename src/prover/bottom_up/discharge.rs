//! The steps that close a hypothesis: the introductions, and a quantifier's taking scope.

use smallvec::SmallVec;

use super::bounds::{Placement, Supposition};
use super::hypotheses::{Hypothesis, ListId, Quantifier};
use super::plan::RoleId;
use super::{Item, Search, Signature};
use crate::base::budget::Limit;
use crate::category::{Category, Gap};
use crate::lattice::Vertex;
use crate::prover::features::{Operation, State};
use crate::prover::step::{NodeId, Partition, Step, Transparent};

/// A node that only one step uses, so that it needs no role.
#[derive(Clone, Copy)]
struct Premise {
    node: NodeId,
    state: State,
}

/// The partition that moves `count` hypotheses, from a position on, behind the others.
fn moving(position: usize, count: usize) -> Partition {
    Partition(((1 << count) - 1) << position)
}

impl Search<'_, '_> {
    /// Adds each introduction of `result` that discharges one of an item's hypotheses.
    pub(super) fn discharge(
        &mut self,
        item: Item,
        supposition: Supposition,
        result: RoleId,
    ) -> Result<(), Limit> {
        let hypotheses = self.lists.hypotheses(item.signature.open);
        let count = hypotheses.len();
        // No antecedent is empty.
        if item.signature.from == self.to && count == 1 {
            return Ok(());
        }
        let positions = match supposition.placement {
            Placement::First => 0..1,
            Placement::Last => count - 1..count,
            Placement::Anywhere => 0..count,
        };
        for position in positions {
            if hypotheses[position] != Hypothesis::Supposed(supposition) {
                continue;
            }
            let Some(open) = self.replace(&hypotheses, position, &[])? else {
                continue;
            };
            let signature = Signature {
                role: result,
                open,
                ..item.signature
            };
            match supposition.placement {
                Placement::First => {
                    let step = Step::UnderIntroduction(item.node);
                    self.infer(signature, Operation::UnderIntroduction, step)?;
                }
                Placement::Last => {
                    let step = Step::OverIntroduction(item.node);
                    self.infer(signature, Operation::OverIntroduction, step)?;
                }
                Placement::Anywhere => {
                    let Premise { node, state } = self.open_gap(item, position)?;
                    let bridge = Transparent::BridgeIntroduction(Gap::FIRST);
                    let step = Step::Transparent(bridge, node);
                    self.add(Signature { state, ..signature }, step)?;
                }
            }
        }
        Ok(())
    }

    /// Puts a hypothesis of the category `bound` in the place of a quantifier.
    pub(super) fn store(
        &mut self,
        quantifier: Item,
        bound: Category,
        scope: RoleId,
        result: RoleId,
    ) -> Result<(), Limit> {
        let hypothesis = Hypothesis::Bound(Quantifier {
            scope,
            node: quantifier.node,
            state: quantifier.signature.state,
            open: quantifier.signature.open,
        });
        let Some(open) = self.lists.intern(&[hypothesis], &mut self.builder.meter)? else {
            return Ok(());
        };
        let signature = Signature {
            role: result,
            open,
            ..quantifier.signature
        };
        self.infer(signature, Operation::AssumeBound, Step::Hypothesis(bound))
    }

    /// Lets each quantifier that waits for the role of an item take scope over it. A step that is
    /// added later comes first, so the first proof has the scopes in the order of the words.
    pub(super) fn take_scope(&mut self, item: Item) -> Result<(), Limit> {
        let hypotheses = self.lists.hypotheses(item.signature.open);
        for (position, hypothesis) in hypotheses.iter().enumerate() {
            if let Hypothesis::Bound(quantifier) = hypothesis
                && quantifier.scope == item.signature.role
            {
                let own = self.lists.hypotheses(quantifier.open);
                if let Some(open) = self.replace(&hypotheses, position, &own)? {
                    self.wrap(item, position, quantifier, open)?;
                }
            }
        }
        Ok(())
    }

    /// Puts a quantifier back in the place of its hypothesis, which leaves the hypotheses `open`.
    fn wrap(
        &mut self,
        item: Item,
        position: usize,
        quantifier: &Quantifier,
        open: ListId,
    ) -> Result<(), Limit> {
        let from = item.signature.from;
        let scope = self.open_gap(item, position)?;
        let Some(state) = self.after(from, Operation::Under, [scope.state, quantifier.state])?
        else {
            return Ok(());
        };
        let step = Step::Down(Gap::FIRST, [scope.node, quantifier.node]);
        let signature = Signature {
            open,
            state,
            ..item.signature
        };
        let own = self.lists.len(quantifier.open);
        let all = self.lists.len(open);
        if own == 0 || position + own == all {
            return self.add(signature, step);
        }
        // The step has the quantifier's own hypotheses last, but they stand where it does.
        let node = self.builder.plant(self.extent(from, all), step)?;
        let partition = moving(position, own);
        let step = Step::Reorder(partition, node);
        self.infer(signature, Operation::Reorder(partition), step)
    }

    /// `↑I`, for the hypothesis of an item at a position.
    fn open_gap(&mut self, item: Item, position: usize) -> Result<Premise, Limit> {
        let Signature {
            from, open, state, ..
        } = item.signature;
        let count = self.lists.len(open);
        let node = item.node;
        let mut body = Premise { node, state };
        if position + 1 < count {
            let partition = moving(position, count - 1 - position);
            let step = Step::Reorder(partition, node);
            body = self.plant(from, count, Operation::Reorder(partition), state, step)?;
        }
        let step = Step::UpIntroduction(Gap::FIRST, body.node);
        self.plant(
            from,
            count - 1,
            Operation::OverIntroduction,
            body.state,
            step,
        )
    }

    /// A node of its own for a step that cannot make features clash.
    fn plant(
        &mut self,
        from: Vertex,
        hypotheses: usize,
        operation: Operation,
        state: State,
        step: Step,
    ) -> Result<Premise, Limit> {
        Ok(Premise {
            state: self.after(from, operation, [state, 0])?.unwrap_or(state),
            node: self.builder.plant(self.extent(from, hypotheses), step)?,
        })
    }

    /// The list with some hypotheses in the place of the one at a position.
    fn replace(
        &mut self,
        hypotheses: &[Hypothesis],
        position: usize,
        others: &[Hypothesis],
    ) -> Result<Option<ListId>, Limit> {
        let mut list: SmallVec<[Hypothesis; 4]> = hypotheses.into();
        list.remove(position);
        list.insert_from_slice(position, others);
        self.lists.intern(&list, &mut self.builder.meter)
    }
}
