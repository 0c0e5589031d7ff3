//! One choice of steps in a forest, written out. It need not be a proof that the checker accepts.

use std::cell::Cell;

use super::extract::Witness;
use super::forest::Forest;
use super::forest::StepId;
use super::step::{NodeId, Step};
use crate::base::budget::{Limit, Meter, deep};
use crate::grammar::Tables;
use crate::lattice::{Lattice, Vertex};
use crate::proof::StepNumber;

#[derive(Clone, Debug)]
pub(crate) struct Visit {
    pub(crate) step: Step,
    /// The numbers of earlier visits.
    pub(crate) premises: [Option<usize>; 2],
    pub(crate) from: Vertex,
    pub(crate) to: Vertex,
    pub(crate) hypotheses: u16,
    /// Once a proof has been read off the tree, the step of it that this became.
    pub(crate) concludes: Cell<Option<StepNumber>>,
}

/// Each visit comes after its premises, so words stand in their order and the root is last.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tree {
    pub(crate) visits: Vec<Visit>,
}

impl Tree {
    /// Follows `pick`, which gives the node and step at a place and the places of its premises.
    /// The places are returned in the order of the visits.
    pub(crate) fn grow<P: Copy>(
        forest: &Forest,
        root: P,
        pick: &impl Fn(P) -> (NodeId, Step, [P; 2]),
    ) -> (Tree, Vec<P>) {
        let mut tree = Tree::default();
        let mut places = Vec::new();
        tree.visit(forest, root, pick, &mut places);
        (tree, places)
    }

    fn visit<P: Copy>(
        &mut self,
        forest: &Forest,
        place: P,
        pick: &impl Fn(P) -> (NodeId, Step, [P; 2]),
        places: &mut Vec<P>,
    ) -> usize {
        let (node, step, below) = pick(place);
        let premises = [0, 1].map(|side| {
            (side < step.premises().len())
                .then(|| deep(|| self.visit(forest, below[side], pick, places)))
        });
        let node = forest.node(node);
        let from = node.from;
        let to = node.to;
        let hypotheses = node.hypotheses;
        self.visits.push(Visit {
            step,
            premises,
            from,
            to,
            hypotheses,
            concludes: Cell::new(None),
        });
        places.push(place);
        self.root()
    }

    /// Up to `most` trees with their costs, the cheapest first and among those the smallest.
    pub(crate) fn cheapest(
        grammar: &Tables,
        lattice: &Lattice,
        (forest, root): &(Forest, NodeId),
        most: usize,
        meter: &mut Meter,
    ) -> Result<Vec<(u64, Tree)>, Limit> {
        let mut best = vec![Vec::<((u64, u64), StepId, [usize; 2])>::new(); forest.len()];
        for node in forest.postorder(*root)? {
            let mut ways = Vec::new();
            for (number, step) in forest.steps(node) {
                let weights = |side: usize| match step.premises().get(side) {
                    Some(premise) => best[premise.index()].iter().map(|way| way.0).collect(),
                    None => vec![(0, 0)],
                };
                let own = step.cost(grammar, lattice);
                let rights = weights(1);
                for (first, left) in weights(0).into_iter().enumerate() {
                    for (second, right) in rights.iter().enumerate().take(most / (first + 1)) {
                        ways.push((
                            (own + left.0 + right.0, 1 + left.1 + right.1),
                            number,
                            [first, second],
                        ));
                    }
                }
            }
            meter.spend(4 * ways.len())?;
            ways.sort_unstable();
            ways.truncate(most);
            ways.shrink_to_fit();
            meter.keep(size_of_val(&*ways))?;
            best[node.index()] = ways;
        }
        let pick = |(node, rank): (NodeId, usize)| {
            let (_, step, ranks) = best[node.index()][rank];
            let step = *forest.step(step);
            (
                node,
                step,
                [0, 1].map(|side| {
                    (
                        *step.premises().get(side).unwrap_or(&NodeId(0)),
                        ranks[side],
                    )
                }),
            )
        };
        let ways = best[root.index()].iter().enumerate();
        Ok(ways
            .map(|(rank, way)| (way.0.0, Tree::grow(forest, (*root, rank), &pick).0))
            .collect())
    }

    pub(crate) fn root(&self) -> usize {
        self.visits.len() - 1
    }

    /// The function and the argument, if the visit is an application.
    pub(crate) fn application(&self, visit: usize) -> Option<[usize; 2]> {
        match self.visits[visit] {
            Visit {
                step: Step::Over(_) | Step::Up(..),
                premises: [Some(function), Some(argument)],
                ..
            }
            | Visit {
                step: Step::Under(_) | Step::Down(..),
                premises: [Some(argument), Some(function)],
                ..
            } => Some([function, argument]),
            _ => None,
        }
    }

    /// The word, hypothesis, pair or rule that yields a visit's category.
    pub(crate) fn head(&self, mut visit: usize) -> usize {
        loop {
            let Visit { step, premises, .. } = self.visits[visit];
            visit = match (self.application(visit), step, premises) {
                (Some([function, _]), ..) => function,
                (
                    _,
                    Step::ProductElimination(..)
                    | Step::WrapElimination(..)
                    | Step::BridgeElimination(..),
                    [_, Some(body)],
                ) => body,
                (_, Step::Rule(..) | Step::Pair(_) | Step::Wrap(..), _) | (_, _, [None, _]) => {
                    return visit;
                }
                (_, _, [Some(premise), _]) => premise,
            };
        }
    }

    /// The visits of a subtree, which stand together.
    pub(crate) fn below(&self, visit: usize) -> std::ops::RangeInclusive<usize> {
        let firsts = std::iter::successors(Some(visit), |visit| self.visits[*visit].premises[0]);
        firsts.last().unwrap_or(visit)..=visit
    }
}

impl Witness for Tree {
    type Subproof = usize;

    fn step(&self, visit: usize) -> Option<(Step, [Option<usize>; 2])> {
        self.visits
            .get(visit)
            .map(|visit| (visit.step, visit.premises))
    }

    fn conclusion(&self, visit: &usize) -> Option<&Cell<Option<StepNumber>>> {
        self.visits.get(*visit).map(|visit| &visit.concludes)
    }
}
