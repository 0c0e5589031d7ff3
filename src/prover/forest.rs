//! The packed forest: each node is a sequent, and lists the last steps of all its proofs.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::step::{NodeId, Step};
use crate::base::budget::{Limit, Meter};
use crate::base::id::id;
use crate::grammar::states::State;
use crate::lattice::Vertex;

id! {
    pub(crate) struct StepId(u32);
}
const NONE: StepId = StepId(u32::MAX);

/// What a node keeps of its antecedent: its first and last vertex, and how many hypotheses it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Extent {
    pub(super) from: Vertex,
    pub(super) to: Vertex,
    pub(super) hypotheses: u16,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    first: StepId,
    last: StepId,
    /// Its words; they are equal if it has none.
    pub(crate) from: Vertex,
    pub(crate) to: Vertex,
    pub(crate) hypotheses: u16,
}

impl Node {
    pub(super) fn extent(&self) -> Extent {
        Extent {
            from: self.from,
            to: self.to,
            hypotheses: self.hypotheses,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Forest {
    nodes: Vec<Node>,
    /// Each with the next step of the same node.
    steps: Vec<(Step, StepId)>,
}

impl Forest {
    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(crate) fn step_count(&self) -> usize {
        self.steps.len()
    }

    #[inline]
    pub(crate) fn node(&self, node: NodeId) -> &Node {
        &self.nodes[node.index()]
    }

    #[inline]
    pub(crate) fn step(&self, step: StepId) -> &Step {
        &self.steps[step.index()].0
    }

    #[inline]
    pub(crate) fn steps(&self, node: NodeId) -> impl Iterator<Item = (StepId, &Step)> {
        let next = |step: &StepId| Some(self.steps[step.index()].1).filter(|next| *next != NONE);
        std::iter::successors(Some(self.node(node).first), next).map(|step| (step, self.step(step)))
    }

    #[inline]
    fn push(&mut self, step: Step) -> Result<StepId, Limit> {
        let number = self.steps.len();
        if number == self.steps.capacity() {
            // Room that is never touched costs nothing, while each move leaves touched memory behind.
            self.steps.reserve(if number < 1 << 21 {
                7 * number + 64
            } else {
                number
            });
        }
        self.steps.push((step, NONE));
        u32::try_from(number)
            .map(StepId)
            .ok()
            .filter(|number| *number != NONE)
            .ok_or(Limit::Memory)
    }

    /// A new node with one step.
    #[inline]
    pub(super) fn plant(
        &mut self,
        extent: Extent,
        step: Step,
        meter: &mut Meter,
    ) -> Result<NodeId, Limit> {
        meter.keep(size_of::<Node>() + size_of::<(Step, StepId)>())?;
        let first = self.push(step)?;
        let Extent {
            from,
            to,
            hypotheses,
        } = extent;
        self.nodes.push(Node {
            first,
            last: first,
            from,
            to,
            hypotheses,
        });
        Ok(NodeId::new(self.nodes.len() - 1))
    }

    #[inline]
    pub(super) fn graft(
        &mut self,
        node: NodeId,
        step: Step,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        meter.keep(size_of::<(Step, StepId)>())?;
        let added = self.push(step)?;
        let last = std::mem::replace(&mut self.nodes[node.index()].last, added);
        self.steps[last.index()].1 = added;
        Ok(())
    }

    /// Like [`Forest::graft`], but the step comes before the node's others.
    #[inline]
    pub(super) fn graft_first(
        &mut self,
        node: NodeId,
        step: Step,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        meter.keep(size_of::<(Step, StepId)>())?;
        let added = self.push(step)?;
        let first = std::mem::replace(&mut self.nodes[node.index()].first, added);
        self.steps[added.index()].1 = first;
        Ok(())
    }

    /// Drops all but the first `count` steps. Their nodes' steps may not be read again.
    pub(super) fn truncate_steps(&mut self, count: usize) {
        self.steps.truncate(count);
    }

    /// Puts another step in place of the one that a node was planted with.
    pub(super) fn replace_only_step(&mut self, node: NodeId, step: Step) {
        self.steps[self.nodes[node.index()].first.index()].0 = step;
    }

    /// The nodes that a root reaches, each after its premises.
    pub(super) fn postorder(&self, root: NodeId) -> Result<Vec<NodeId>, Limit> {
        #[derive(Clone, Copy, PartialEq)]
        enum Visit {
            Not,
            Begun,
            Done,
        }
        let mut visits = vec![Visit::Not; self.nodes.len()];
        let mut order = Vec::new();
        let mut path = vec![(root, self.node(root).first)];
        while let Some((node, next)) = path.last_mut() {
            if *next == NONE {
                visits[node.index()] = Visit::Done;
                order.push(*node);
                path.pop();
                continue;
            }
            let (step, after) = &self.steps[next.index()];
            match step
                .premises()
                .iter()
                .find(|premise| visits[premise.index()] != Visit::Done)
            {
                None => *next = *after,
                Some(premise) if visits[premise.index()] == Visit::Begun => {
                    return Err(Limit::Cycle);
                }
                Some(premise) => {
                    visits[premise.index()] = Visit::Begun;
                    path.push((*premise, self.node(*premise).first));
                }
            }
        }
        Ok(order)
    }
}

/// A node, with what its proofs have in common: a label (a category, a dot or a store) and features.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Item {
    pub(super) label: u32,
    pub(super) state: State,
    pub(super) node: NodeId,
}

/// Gathers the steps over one context, into one node for each label and state.
pub(super) struct Pack {
    pub(super) extent: Extent,
    pub(super) items: SmallVec<[Item; 2]>,
    /// Filled only once there are too many items to look through.
    index: FxHashMap<(u32, State), NodeId>,
}

impl Pack {
    const FEW: usize = 12;

    #[inline]
    pub(super) fn new(extent: Extent) -> Self {
        Pack {
            extent,
            items: SmallVec::new(),
            index: FxHashMap::default(),
        }
    }

    #[inline]
    pub(super) fn add(
        &mut self,
        label: u32,
        state: State,
        step: Step,
        forest: &mut Forest,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let known = if self.items.len() <= Pack::FEW {
            self.items
                .iter()
                .find(|item| item.label == label && item.state == state)
                .map(|item| item.node)
        } else {
            self.index.extend(
                self.items[self.index.len()..]
                    .iter()
                    .map(|item| ((item.label, item.state), item.node)),
            );
            self.index.get(&(label, state)).copied()
        };
        match known {
            Some(node) => forest.graft(node, step, meter),
            None => forest
                .plant(self.extent, step, meter)
                .map(|node| self.items.push(Item { label, state, node })),
        }
    }
}
