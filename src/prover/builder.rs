//! What every strategy builds with: the forest, the states of features, and the budget.

use std::ops::Range;

use super::count::Counts;
use super::features::{Operation, State, States};
use super::forest::{Extent, Forest, Item, Pack};
use super::step::{NodeId, Step};
use crate::base::budget::{Limit, Meter};
use crate::category::Category;
use crate::grammar::Tables;
use crate::lattice::Vertex;

/// A range of [`Builder::answers`]: the nodes that answer one goal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Answers {
    start: u32,
    end: u32,
}

impl Answers {
    pub(super) const NONE: Answers = Answers { start: 0, end: 0 };
    /// In a table while the search for them goes on.
    pub(super) const PENDING: Answers = Answers { start: 1, end: 1 };

    #[inline]
    pub(super) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    #[inline]
    pub(super) fn is_empty(self) -> bool {
        self.start == self.end
    }
}

/// Is told that the words between two vertices have a category, and the node of its proofs.
pub(super) type Report<'a> =
    dyn FnMut(&mut Builder<'_>, (Vertex, Vertex), Category, NodeId) -> Result<(), Limit> + 'a;

pub(super) struct Builder<'a> {
    pub(super) meter: Meter,
    pub(super) states: States<'a>,
    pub(super) forest: Forest,
    pub(super) answers: Vec<Item>,
    /// If only the number of proofs is wanted, the counts of the nodes whose steps have been dropped.
    pub(super) counts: Option<Counts>,
}

impl<'a> Builder<'a> {
    pub(super) fn new(grammar: &'a Tables, meter: &Meter) -> Self {
        Builder {
            meter: meter.clone(),
            states: States::new(grammar),
            forest: Forest::default(),
            answers: Vec::new(),
            counts: None,
        }
    }

    /// Keeps some items as answers.
    #[inline]
    pub(super) fn keep(&mut self, items: impl IntoIterator<Item = Item>) -> Result<Answers, Limit> {
        let start = self.answers.len();
        self.answers.extend(items);
        self.kept_since(start)
    }

    /// If proofs are only counted, counts the answers to a goal and drops the steps that were added
    /// since the search for them began. The forest then takes room for its nodes alone.
    #[inline]
    pub(super) fn close(&mut self, answers: Answers, first_step: usize) -> Result<(), Limit> {
        let Some(counts) = &mut self.counts else {
            return Ok(());
        };
        for answer in &self.answers[answers.range()] {
            counts.add_once(&self.forest, answer.node, &mut self.meter)?;
        }
        self.forest.truncate_steps(first_step);
        Ok(())
    }

    /// Keeps earlier answers and a pack as one list.
    pub(super) fn keep_both(&mut self, earlier: Answers, pack: Pack) -> Result<Answers, Limit> {
        if pack.items.is_empty() {
            return Ok(earlier);
        }
        let start = self.answers.len();
        self.answers.extend_from_within(earlier.range());
        self.answers.extend(pack.items);
        self.kept_since(start)
    }

    #[inline]
    fn kept_since(&mut self, start: usize) -> Result<Answers, Limit> {
        let end = self.answers.len();
        if start == end {
            return Ok(Answers::NONE);
        }
        self.meter.keep(size_of::<Item>() * (end - start))?;
        Ok(Answers {
            start: start as u32,
            end: end as u32,
        })
    }

    /// The state after a step over some words, or `None` if its premises' features clash.
    #[inline(always)]
    pub(super) fn after(
        &mut self,
        extent: Extent,
        operation: Operation,
        premises: [State; 2],
    ) -> Result<Option<State>, Limit> {
        self.meter.spend(1)?;
        self.states
            .after_over(extent, operation, premises, &mut self.meter)
    }

    /// Adds a step to the node of a pack that has its label and state.
    #[inline]
    pub(super) fn add(
        &mut self,
        pack: &mut Pack,
        label: u32,
        state: State,
        step: Step,
    ) -> Result<(), Limit> {
        pack.add(label, state, step, &mut self.forest, &mut self.meter)
    }

    /// Adds a step to a pack, unless its premises' features clash.
    #[inline(always)]
    pub(super) fn infer(
        &mut self,
        pack: &mut Pack,
        label: u32,
        operation: Operation,
        premises: [State; 2],
        step: Step,
    ) -> Result<(), Limit> {
        match self.after(pack.extent, operation, premises)? {
            Some(state) => self.add(pack, label, state, step),
            None => Ok(()),
        }
    }

    /// A new node with one step.
    #[inline]
    pub(super) fn plant(&mut self, extent: Extent, step: Step) -> Result<NodeId, Limit> {
        self.forest.plant(extent, step, &mut self.meter)
    }

    /// The node of those among some proofs of the goal's category that agree with its features.
    pub(super) fn root(
        &mut self,
        proofs: Answers,
        features: State,
    ) -> Result<Option<NodeId>, Limit> {
        let Some(first) = self.answers[proofs.range()].first() else {
            return Ok(None);
        };
        let mut roots = Pack::new(self.forest.node(first.node).extent());
        for answer in proofs.range() {
            let Item { state, node, .. } = self.answers[answer];
            self.infer(
                &mut roots,
                0,
                Operation::Goal,
                [state, features],
                Step::Goal(node),
            )?;
        }
        Ok(roots.items.first().map(|root| root.node))
    }
}
