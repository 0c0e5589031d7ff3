//! What is known of each node of the forest: the values found so far, and the candidates for more.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use crate::base::budget::{Limit, Meter};
use crate::feature::{Graph, Script};
use crate::meaning::formula::Denotation;
use crate::meaning::proved::Proved;
use crate::proof::Proof;
use crate::prover::{NodeId, Step, StepId, Witness};

/// One way to make a value: a step, and which value of each premise it takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::meaning) struct Way {
    pub(in crate::meaning) step: StepId,
    pub(in crate::meaning) ranks: [u32; 2],
}

/// A run of the evaluator that has not been made yet.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Candidate {
    /// Its cost is at least this.
    pub(super) bound: u64,
    /// Breaks ties, first come first.
    serial: u64,
    pub(super) way: Way,
    /// The choices to make.
    pub(super) script: Script,
    /// What those choices cost.
    pub(super) paid: u64,
}

/// A value of a node.
pub(in crate::meaning) struct Outcome {
    pub(in crate::meaning) cost: u64,
    pub(in crate::meaning) way: Way,
    /// `None` at the root, whose values are readings.
    pub(in crate::meaning) value: Option<Rc<Graph>>,
    /// Only in a grammar with `:=`.
    pub(in crate::meaning) denotation: Option<Box<Denotation>>,
}

#[derive(Default)]
struct Stream {
    /// The cheapest first.
    outcomes: Vec<Outcome>,
    candidates: BinaryHeap<Reverse<Candidate>>,
}

/// What is known of the nth value of a node.
#[derive(Clone, Copy, Debug)]
pub(in crate::meaning) enum Answer {
    Costs(u64),
    /// It costs at least this, if it exists.
    Above(u64),
    Missing,
}

pub(in crate::meaning) struct Table<'a> {
    pub(in crate::meaning) proved: &'a Proved,
    /// By node; `None` until one of its values is asked for.
    streams: Vec<Option<Box<Stream>>>,
    /// By node, the least cost of its entries and rules, which no value of it can beat.
    floors: Vec<u64>,
    /// How many candidates have been offered.
    offered: u64,
}

impl<'a> Table<'a> {
    pub(super) fn new(proved: &'a Proved) -> Self {
        let mut table = Table {
            proved,
            streams: (0..proved.forest.len()).map(|_| None).collect(),
            floors: vec![0; proved.forest.len()],
            offered: 0,
        };
        for node in &proved.counts.order {
            let steps = proved.forest.steps(*node);
            let least = steps.map(|(_, step)| table.floor(step)).min();
            table.floors[node.index()] = least.unwrap_or(0);
        }
        table
    }

    /// Forgets all values and candidates.
    pub(super) fn clear(&mut self) {
        if std::mem::take(&mut self.offered) > 0 {
            self.streams.fill_with(|| None);
        }
    }

    /// The least that a value of a step can cost.
    fn floor(&self, step: &Step) -> u64 {
        let premises = step.premises().iter();
        let below: u64 = premises.map(|node| self.floors[node.index()]).sum();
        below + self.proved.cost(step)
    }

    fn stream(&mut self, node: NodeId) -> &mut Stream {
        self.streams[node.index()].get_or_insert_default()
    }

    /// Gives a node a first candidate for each of its steps, unless that has been done.
    #[inline]
    pub(super) fn open(&mut self, node: NodeId, meter: &mut Meter) -> Result<(), Limit> {
        if self.streams[node.index()].is_some() {
            return Ok(());
        }
        meter.keep(size_of::<Stream>())?;
        for (number, step) in self.proved.forest.steps(node) {
            let way = Way {
                step: number,
                ranks: [0, 0],
            };
            self.offer(node, self.floor(step), way, (Script::new(), 0), meter)?;
        }
        Ok(())
    }

    /// Adds a candidate, given a bound on its cost, and its choices with what they cost.
    pub(super) fn offer(
        &mut self,
        node: NodeId,
        bound: u64,
        way: Way,
        (script, paid): (Script, u64),
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        meter.spend(4 + script.len() / 4)?;
        meter.keep(size_of::<Candidate>() + size_of_val(&*script))?;
        self.offered += 1;
        let candidate = Candidate {
            bound,
            serial: self.offered,
            way,
            script,
            paid,
        };
        self.put_back(node, candidate);
        Ok(())
    }

    pub(super) fn put_back(&mut self, node: NodeId, candidate: Candidate) {
        self.stream(node).candidates.push(Reverse(candidate));
    }

    /// Removes a node's cheapest candidate. With it comes the bound of the next, if there is one.
    pub(super) fn take_cheapest(&mut self, node: NodeId) -> Option<(Candidate, Option<u64>)> {
        let candidates = &mut self.stream(node).candidates;
        let Reverse(cheapest) = candidates.pop()?;
        Some((cheapest, candidates.peek().map(|Reverse(next)| next.bound)))
    }

    /// Adds a value, and gives its rank.
    pub(super) fn add(&mut self, node: NodeId, outcome: Outcome) -> u32 {
        let outcomes = &mut self.stream(node).outcomes;
        outcomes.push(outcome);
        outcomes.len() as u32 - 1
    }

    /// What is known of a value without any work.
    #[inline]
    pub(super) fn known(&self, node: NodeId, rank: u32) -> Answer {
        let Some(stream) = &self.streams[node.index()] else {
            return Answer::Above(self.floors[node.index()]);
        };
        match (stream.outcomes.get(rank as usize), stream.candidates.peek()) {
            (Some(outcome), _) => Answer::Costs(outcome.cost),
            (None, Some(Reverse(next))) => Answer::Above(next.bound),
            (None, None) => Answer::Missing,
        }
    }

    /// The nth value of a node, if it has been found.
    #[inline]
    pub(in crate::meaning) fn outcome(&self, node: NodeId, rank: u32) -> Option<&Outcome> {
        let stream = self.streams[node.index()].as_ref()?;
        stream.outcomes.get(rank as usize)
    }

    /// The value that a way takes of its first (0) or second (1) premise, if it has that premise.
    #[inline]
    pub(super) fn premise(&self, way: Way, side: usize) -> Option<&Outcome> {
        let premise = *self.proved.forest.step(way.step).premises().get(side)?;
        self.outcome(premise, way.ranks[side])
    }

    /// The proof that a way of the root leads to.
    pub(in crate::meaning) fn proof_by(&self, way: Way) -> Option<Proof> {
        self.proved.proof(self, way)
    }

    pub(super) fn has_value(&self, node: NodeId) -> bool {
        self.outcome(node, 0).is_some()
    }

    /// Whether a reading has been found.
    pub(super) fn has_reading(&self) -> bool {
        self.has_value(self.proved.root)
    }
}

/// A place in the forest is a way to make a value.
impl Witness for Table<'_> {
    type Subproof = Way;

    fn step(&self, way: Way) -> Option<(Step, [Option<Way>; 2])> {
        let premise = |side: usize| Some(self.premise(way, side)?.way);
        Some((*self.proved.forest.step(way.step), [premise(0), premise(1)]))
    }
}
