//! The steps of the packed forest.
//!
//! Hypotheses have no names: those of a node are those of its premises, one list after the other, and
//! an introduction takes the first or the last. Where a proof needs them in another order, a
//! [`Step::Reorder`] says so. Nodes can then be shared by any context with the same categories.

use smallvec::SmallVec;

use crate::base::budget::HYPOTHESES;
use crate::base::id::id;
use crate::category::{Category, Gap};
use crate::grammar::Tables;
use crate::grammar::rules::RuleId;
use crate::lattice::{Lattice, Vertex};

id! {
    pub(crate) struct NodeId(u32);
}

/// A step of natural deduction, or a part of one.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Step {
    /// An edge of the lattice.
    Word(u32),
    Hypothesis(Category),
    /// The function, then its argument.
    Over([NodeId; 2]),
    Up(Gap, [NodeId; 2]),
    /// The argument, then its function.
    Under([NodeId; 2]),
    Down(Gap, [NodeId; 2]),
    /// Discharges the last hypothesis.
    OverIntroduction(NodeId),
    UpIntroduction(Gap, NodeId),
    /// Discharges the first hypothesis.
    UnderIntroduction(NodeId),
    DownIntroduction(Gap, NodeId),
    /// A product, or the daughters of a rule: all but the last, and the last.
    Pair([NodeId; 2]),
    Wrap(Gap, [NodeId; 2]),
    /// A product, and a proof whose hypotheses at this position and the next are its halves. The
    /// product's own hypotheses take their place.
    ProductElimination(u16, [NodeId; 2]),
    WrapElimination(Gap, u16, [NodeId; 2]),
    /// Likewise for a `^a` and one hypothesis `a`.
    BridgeElimination(Gap, u16, [NodeId; 2]),
    Transparent(Transparent, NodeId),
    /// The premise has the same hypotheses, [in another order](Partition::apply).
    Reorder(Partition, NodeId),
    /// Uses the nth alternative of a `;`.
    Select(u32, NodeId),
    /// Proves a `;` by its nth alternative.
    Inject(u32, NodeId),
    /// A rule, and its daughter or its daughters in pairs.
    Rule(RuleId, NodeId),
    /// Only at the root: a proof whose features agree with the goal's.
    Goal(NodeId),
}

/// A step that leaves the meaning, the features and the hypotheses of its premise as they are.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Transparent {
    BridgeIntroduction(Gap),
    /// The gap opens after the words up to `vertex`, and this many `others`: gaps and stretches of
    /// hypotheses.
    SplitIntroduction {
        gap: Gap,
        others: u16,
        vertex: Vertex,
    },
    SplitElimination(Gap),
    BoxIntroduction,
    BoxElimination,
    /// Below a word, in a sentence with `ˇ`: one of its stretches ends at this vertex.
    Stretch(Vertex),
    /// Stands for a node that was not yet complete when it was needed.
    Alias,
}

/// A reordering of hypotheses: those whose bits are set move behind the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Partition(pub(crate) u32);

impl Partition {
    /// How many of the first hypotheses can be moved. The evaluator keeps a partition in one word.
    pub(super) const WIDTH: usize = HYPOTHESES;

    fn moves(self, position: usize) -> bool {
        position < Partition::WIDTH && self.0 >> position & 1 == 1
    }

    /// The positions in the node of the premise's hypotheses.
    fn order(self, count: usize) -> impl Iterator<Item = usize> {
        let staying = (0..count).filter(move |position| !self.moves(*position));
        staying.chain((0..count).filter(move |position| self.moves(*position)))
    }

    /// The premise's hypotheses, from the node's.
    pub(crate) fn apply<T: Clone>(self, hypotheses: &[T]) -> SmallVec<[T; 8]> {
        let order = self.order(hypotheses.len());
        order.map(|position| hypotheses[position].clone()).collect()
    }

    /// The node's hypotheses, from the premise's.
    pub(crate) fn undo<T: Clone>(self, reordered: &[T]) -> SmallVec<[T; 8]> {
        let mut hypotheses: SmallVec<[T; 8]> = reordered.into();
        for (position, hypothesis) in self.order(reordered.len()).zip(reordered) {
            hypotheses[position] = hypothesis.clone();
        }
        hypotheses
    }
}

impl Step {
    #[inline]
    pub(crate) fn premises(&self) -> &[NodeId] {
        match self {
            Step::Word(_) | Step::Hypothesis(_) => &[],
            Step::Over(both)
            | Step::Up(_, both)
            | Step::Under(both)
            | Step::Down(_, both)
            | Step::Pair(both)
            | Step::Wrap(_, both)
            | Step::ProductElimination(_, both)
            | Step::WrapElimination(_, _, both)
            | Step::BridgeElimination(_, _, both) => both,
            Step::OverIntroduction(only)
            | Step::UpIntroduction(_, only)
            | Step::UnderIntroduction(only)
            | Step::DownIntroduction(_, only)
            | Step::Transparent(_, only)
            | Step::Reorder(_, only)
            | Step::Select(_, only)
            | Step::Inject(_, only)
            | Step::Rule(_, only)
            | Step::Goal(only) => std::slice::from_ref(only),
        }
    }

    pub(super) fn premises_mut(&mut self) -> &mut [NodeId] {
        match self {
            Step::Word(_) | Step::Hypothesis(_) => &mut [],
            Step::Over(both)
            | Step::Up(_, both)
            | Step::Under(both)
            | Step::Down(_, both)
            | Step::Pair(both)
            | Step::Wrap(_, both)
            | Step::ProductElimination(_, both)
            | Step::WrapElimination(_, _, both)
            | Step::BridgeElimination(_, _, both) => both,
            Step::OverIntroduction(only)
            | Step::UpIntroduction(_, only)
            | Step::UnderIntroduction(only)
            | Step::DownIntroduction(_, only)
            | Step::Transparent(_, only)
            | Step::Reorder(_, only)
            | Step::Select(_, only)
            | Step::Inject(_, only)
            | Step::Rule(_, only)
            | Step::Goal(only) => std::slice::from_mut(only),
        }
    }

    /// What the step itself adds to the cost of a reading.
    pub(crate) fn cost(&self, grammar: &Tables, lattice: &Lattice) -> u64 {
        match *self {
            Step::Word(edge) => {
                let lexeme = lattice.edges[edge as usize].lexeme;
                grammar.lexemes.cost(lexeme).into()
            }
            Step::Rule(rule, _) => grammar.rules.all[rule.index()].cost.into(),
            _ => 0,
        }
    }
}

// The forest is mostly steps, and the search's speed follows their size.
const _: () = assert!(size_of::<Step>() == 12);
