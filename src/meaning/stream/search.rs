//! Decides which run of the evaluator to make next, makes it, and files its value.

use std::rc::Rc;

use super::estimate::Estimates;
use super::merge::{Equivalence, Merger};
use super::observer::{Attempt, Observer};
use super::schedule::EstimateSchedule;
use super::table::{Answer, Candidate, Outcome, Table, Way};
use crate::base::budget::{Budget, Limit, Meter, deep};
use crate::feature::{Graph, Markers, Script, Symbol, Value};
use crate::grammar::code::TemplateId;
use crate::logic::Formula;
use crate::meaning::formula::Denotation;
use crate::meaning::machine::{Machine, Run, Stop};
use crate::meaning::proved::Proved;
use crate::meaning::value::Meaning;
use crate::proof::Proof;
use crate::prover::{NodeId, Step};

/// How many of its values a phrase offers to the phrases above it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::meaning) enum Breadth {
    #[default]
    All,
    /// Quick where sentences are long and choices many, but it may miss every reading.
    CheapestOnly,
}

/// How one pass over a forest is made. The default finds all its readings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::meaning) struct Pass {
    pub(in crate::meaning) breadth: Breadth,
    pub(in crate::meaning) equivalence: Equivalence,
    pub(in crate::meaning) markers: Markers,
}

/// A value of the root.
pub(in crate::meaning) struct Found {
    pub(in crate::meaning) cost: u64,
    pub(in crate::meaning) meaning: Meaning,
    /// Only in a grammar with `:=`.
    pub(in crate::meaning) formula: Option<Formula>,
}

pub(in crate::meaning) struct Streams<'a, O> {
    pub(in crate::meaning) table: Table<'a>,
    pub(in crate::meaning) machine: Machine<'a>,
    pub(in crate::meaning) observer: O,
    breadth: Breadth,
    /// The bytes that a pass may keep.
    memory: usize,
    merger: Merger,
    estimates: Estimates,
    pub(in crate::meaning) schedule: EstimateSchedule,
    /// How many readings have been handed out.
    given: u32,
    /// The reading that has been found and not yet handed out.
    pending: Option<Found>,
    /// The last reading's value, which is on the heap until the next is asked for.
    latest: Value,
}

impl<'a, O: Observer + Default> Streams<'a, O> {
    pub(in crate::meaning) fn new(proved: &'a Proved, pass: Pass, budget: Budget) -> Self {
        let mut machine = Machine::new(&proved.grammar, budget);
        machine.heap.markers = pass.markers;
        Streams {
            table: Table::new(proved),
            machine,
            observer: O::default(),
            breadth: pass.breadth,
            memory: budget.memory,
            merger: Merger::new(pass.equivalence),
            estimates: Estimates::default(),
            schedule: EstimateSchedule::new(budget.steps),
            given: 0,
            pending: None,
            latest: Value::NIL,
        }
    }

    /// Forgets all that was found, and begins another pass with the steps that are left.
    pub(in crate::meaning) fn restart(&mut self, pass: Pass) {
        self.table.clear();
        self.machine.meter = Meter::new(self.machine.meter.rest().with_memory(self.memory));
        self.machine.heap.markers = pass.markers;
        self.observer = O::default();
        self.breadth = pass.breadth;
        self.merger = Merger::new(pass.equivalence);
        self.estimates = Estimates::default();
        self.schedule.restart(self.machine.meter.steps());
        self.given = 0;
    }

    pub(in crate::meaning) fn meter(&mut self) -> &mut Meter {
        &mut self.machine.meter
    }

    /// The rank at the root of the reading that was just given.
    pub(in crate::meaning) fn last_rank(&self) -> Option<u32> {
        self.given.checked_sub(1)
    }

    /// The proof of the reading that was just given.
    pub(in crate::meaning) fn last_proof(&self) -> Option<Proof> {
        let outcome = self
            .table
            .outcome(self.table.proved.root, self.last_rank()?)?;
        self.table.proof_by(outcome.way)
    }

    /// The next reading, unless there is none that costs at most `ceiling`.
    pub(in crate::meaning) fn next_reading(
        &mut self,
        ceiling: u64,
    ) -> Result<Option<Found>, Limit> {
        let proved = self.table.proved;
        if self.breadth == Breadth::CheapestOnly && self.given == 0 {
            // Bottom-up, so that no bound is raised step by step.
            for node in &proved.counts.order {
                self.find(*node, 0, ceiling)?;
            }
        }
        self.find(proved.root, self.given, ceiling)?;
        self.given += u32::from(self.pending.is_some());
        Ok(self.pending.take())
    }

    /// Looks for the value of a node after those found so far, unless it must cost more than `ceiling`.
    fn find(&mut self, node: NodeId, rank: u32, ceiling: u64) -> Result<(), Limit> {
        self.table.open(node, &mut self.machine.meter)?;
        while matches!(self.table.known(node, rank), Answer::Above(bound) if bound <= ceiling) {
            deep(|| self.advance(node, ceiling))?;
        }
        Ok(())
    }

    /// Works on a node's cheapest candidate for as long as it is the cheapest.
    fn advance(&mut self, node: NodeId, ceiling: u64) -> Result<(), Limit> {
        self.machine.meter.spend(8)?;
        if self.schedule.has_run_out() {
            self.estimate()?;
        }
        let Some((mut candidate, next_bound)) = self.table.take_cheapest(node) else {
            return Ok(());
        };
        let ceiling = next_bound.map_or(ceiling, |bound| bound.min(ceiling));
        match self.price(&candidate, ceiling)? {
            Answer::Missing => Ok(()),
            Answer::Above(bound) => {
                candidate.bound = bound;
                self.table.put_back(node, candidate);
                Ok(())
            }
            Answer::Costs(cost) => {
                if let Some(floor) = self.estimates.floor(candidate.way.step)
                    && candidate.script.is_empty()
                    && self.breadth == Breadth::All
                {
                    // Those below the floor will fail, so they must not go before those at it.
                    self.offer_successors(node, cost.max(floor), candidate.way)?;
                }
                self.attempt(node, cost, candidate)
            }
        }
    }

    /// Refines the estimates, with as many steps as the search has had since it last did so.
    fn estimate(&mut self) -> Result<(), Limit> {
        let allowed = self.schedule.allowance(self.machine.meter.steps());
        let lent = Meter::new(self.machine.meter.rest().with_steps(allowed));
        let own = std::mem::replace(&mut self.machine.meter, lent);
        // Running out only leaves the estimates as they were.
        let refined = self.estimates.refine(self.table.proved, &mut self.machine);
        let lent = std::mem::replace(&mut self.machine.meter, own);
        self.machine.heap.take_work();
        self.machine
            .meter
            .spend((allowed - lent.steps()) as usize)?;
        let steps = self.machine.meter.steps();
        self.schedule.renew(steps, refined == Err(Limit::Steps));
        Ok(())
    }

    /// Finds the premises' values that a candidate takes, unless it must cost more than `ceiling`.
    fn price(&mut self, candidate: &Candidate, ceiling: u64) -> Result<Answer, Limit> {
        let proved = self.table.proved;
        let step = proved.forest.step(candidate.way.step);
        loop {
            let floor = self.estimates.floor(candidate.way.step);
            let mut cost = proved.cost(step) + candidate.paid;
            let mut wanted = None;
            for (premise, rank) in step.premises().iter().zip(candidate.way.ranks) {
                match self.table.known(*premise, rank) {
                    Answer::Missing => return Ok(Answer::Missing),
                    Answer::Costs(known) => cost += known,
                    Answer::Above(bound) => {
                        cost += bound;
                        // The shorter premise is the cheaper to refute, so it is asked for first.
                        let phrase = proved.forest.node(*premise);
                        let own = (phrase.to - phrase.from, *premise, rank, bound);
                        wanted = Some(wanted.map_or(own, |other| own.min(other)));
                    }
                }
            }
            // A step that always fails is still run once if that is quick, to see how it fails.
            if floor.is_none() && (wanted.is_some() || candidate.way.ranks != [0, 0]) {
                return Ok(Answer::Missing);
            }
            let least = cost.max(floor.unwrap_or(0));
            if least > ceiling {
                return Ok(Answer::Above(least));
            }
            let Some((_, premise, rank, bound)) = wanted else {
                return Ok(Answer::Costs(cost));
            };
            self.find(premise, rank, bound.saturating_add(ceiling - cost))?;
        }
    }

    /// Offers the ways that take the next value of a premise. Each pair of ranks is reached once.
    fn offer_successors(&mut self, node: NodeId, cost: u64, way: Way) -> Result<(), Limit> {
        let premises = self.table.proved.forest.step(way.step).premises();
        for (side, premise) in premises.iter().enumerate().rev() {
            if side == 0 && way.ranks[1] > 0 {
                continue;
            }
            let mut next = way;
            next.ranks[side] += 1;
            if !matches!(
                self.table.known(*premise, next.ranks[side]),
                Answer::Missing
            ) {
                let meter = &mut self.machine.meter;
                self.table
                    .offer(node, cost, next, (Script::new(), 0), meter)?;
            }
        }
        Ok(())
    }

    /// Makes one run of the evaluator. Its first choices are free, so its cost is the candidate's.
    fn attempt(&mut self, node: NodeId, cost: u64, candidate: Candidate) -> Result<(), Limit> {
        let proved = self.table.proved;
        let way = candidate.way;
        let attempt = Attempt { node, way, cost };
        let step = *proved.forest.step(way.step);
        if let (Step::Select(..) | Step::Inject(..), Some(value)) = (step, self.premise(way, 0)) {
            return self.add_value(attempt, value, &[]);
        }
        let result = self.evaluate(attempt, candidate.script);
        if let Err(Stop::Limit(limit)) = result {
            return Err(limit);
        }
        // Each script is paid for as it is made, since together they can be quadratic in the run.
        for (price, script) in self.machine.heap.choices.untried() {
            let choices = (script, candidate.paid + price);
            let meter = &mut self.machine.meter;
            self.table.offer(node, cost + price, way, choices, meter)?;
        }
        self.machine.charge()?;
        let Ok(value) = result else {
            self.schedule.count_failure();
            if node == proved.root {
                self.merger.count_fruitless();
            }
            self.observer
                .failed(attempt, &self.table, &mut self.machine);
            return Ok(());
        };
        let choices = Script::from_slice(self.machine.heap.choices.answers());
        if node == proved.root {
            self.add_reading(attempt, value, &choices)
        } else {
            let graph = Rc::new(self.machine.heap.freeze(value));
            self.add_value(attempt, graph, &choices)
        }
    }

    fn premise(&self, way: Way, side: usize) -> Option<Rc<Graph>> {
        self.table.premise(way, side)?.value.clone()
    }

    fn evaluate(&mut self, Attempt { node, way, .. }: Attempt, script: Script) -> Run {
        let proved = self.table.proved;
        self.machine.begin(script);
        let premises = [0, 1].map(|side| match self.premise(way, side) {
            Some(graph) => self.machine.take_in(&graph),
            None => Value::NIL,
        });
        let step = *proved.forest.step(way.step);
        let value = self.machine.step(proved, node, step, premises)?;
        self.machine.review(value, node == proved.root)
    }

    /// What a way denotes, in a grammar with `:=`.
    fn denotation(&mut self, way: Way) -> Result<Option<Box<Denotation>>, Limit> {
        let proved = self.table.proved;
        if proved.grammar.semantics.lexicon().is_none() {
            return Ok(None);
        }
        let premises = [0, 1].map(|side| self.table.premise(way, side)?.denotation.as_deref());
        let step = *proved.forest.step(way.step);
        let denotation = Denotation::of(step, premises, proved, &mut self.machine.meter)?;
        Ok(Some(Box::new(denotation)))
    }

    fn add_value(
        &mut self,
        attempt: Attempt,
        value: Rc<Graph>,
        choices: &[u32],
    ) -> Result<(), Limit> {
        let node = attempt.node;
        let denotation = self.denotation(attempt.way)?;
        let lexicon = self.table.proved.grammar.semantics.lexicon();
        let is_new = match denotation.as_deref().map(Denotation::formula) {
            // Until its formula is known, it may differ from any other value.
            Some(None) => true,
            Some(Some(formula)) if lexicon.is_some_and(|it| !it.has_meanings) => {
                self.merger.is_new_formula(node, formula)
            }
            formula => {
                let parts = (&value, formula.flatten());
                self.merger.is_new_value(node, parts, &mut self.machine)?
            }
        };
        if is_new {
            self.machine.meter.keep(value.bytes())?;
            self.add(attempt, Some(value), denotation, choices)?;
        }
        Ok(())
    }

    fn add_reading(
        &mut self,
        attempt: Attempt,
        value: Value,
        choices: &[u32],
    ) -> Result<(), Limit> {
        let formula = self.formula(attempt)?;
        if let Some(formula) = &formula
            && !self.merger.is_new_formula(attempt.node, formula)
        {
            self.merger.count_fruitless();
            return Ok(());
        }
        let meaning = Meaning::of(value, &mut self.machine.heap)?;
        self.machine.meter.spend(4 * meaning.size())?;
        if formula.is_none() {
            let identity = meaning.reading_identity();
            let bytes = identity.len();
            if !self.merger.is_new_reading(identity) {
                return Ok(());
            }
            self.machine.meter.keep(bytes)?;
        }
        self.latest = value;
        self.pending = Some(Found {
            cost: attempt.cost,
            meaning,
            formula,
        });
        self.add(attempt, None, None, choices)
    }

    /// The formula of a value of the root, in a grammar with `:=`.
    fn formula(&mut self, attempt: Attempt) -> Result<Option<Formula>, Limit> {
        let Some(denotation) = self.denotation(attempt.way)? else {
            return Ok(None);
        };
        if let Some(formula) = denotation.formula() {
            return Ok(Some(formula.clone()));
        }
        let Some(proof) = self.table.proof_by(attempt.way) else {
            return Ok(None);
        };
        let meter = &mut self.machine.meter;
        meter.spend(16 * proof.root().index())?;
        let formula = proof.denotation(meter)?;
        meter.keep(formula.as_ref().map_or(0, Denotation::bytes_of))?;
        Ok(formula)
    }

    fn add(
        &mut self,
        Attempt { node, way, cost }: Attempt,
        value: Option<Rc<Graph>>,
        denotation: Option<Box<Denotation>>,
        choices: &[u32],
    ) -> Result<(), Limit> {
        let meter = &mut self.machine.meter;
        meter.keep(2 * size_of::<Outcome>())?;
        let rank = self.table.add(
            node,
            Outcome {
                cost,
                way,
                value,
                denotation,
            },
        );
        self.observer
            .found((node, rank), choices, &self.table, meter)
    }

    /// Whether the value of a template, with its first choices, subsumes the last reading.
    pub(in crate::meaning) fn latest_is_below(
        &mut self,
        template: TemplateId,
    ) -> Result<bool, Limit> {
        let machine = &mut self.machine;
        let program = &machine.grammar.program;
        let body = &program[template].body;
        let mut latest = self.latest;
        if program.has_notes {
            let shown = machine.heap.outline(latest)?;
            latest = machine.heap.build(shown.root());
        }
        machine.heap.choices.replay(Script::new());
        let general = machine
            .body(body, Symbol::TOP, Value::NIL)
            .and_then(|value| machine.normal_form(value));
        match general {
            Ok(general) => {
                let subsumes = machine.heap.subsumes(general, latest);
                machine.charge().map(|()| subsumes)
            }
            Err(Stop::Limit(limit)) => Err(limit),
            Err(Stop::Failed | Stop::Stuck) => Ok(false),
        }
    }
}
