//! The values of each node of the forest, cheapest first and only on demand (after Huang and
//! Chiang, *Better k-best Parsing*). A node's values are shared by all its users, so a failure is
//! found once, and equal values are merged before they can multiply.

mod blame;
pub(super) mod journal;
mod seen;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;
use std::sync::Arc;

use super::Proved;
use super::machine::{Machine, Stop};
use crate::base::budget::{Budget, Limit, Meter, deep};
use crate::feature::{Graph, Kind, Outline, Script, Symbol, Value};
use crate::prover::{NodeId, Step, StepId, Witness};
use blame::Blame;
use seen::Seen;

/// After this many values of the root have led to no new reading, functions are compared by what
/// they do. That costs a reduction each, which would be wasted on most sentences.
const PATIENCE: usize = 64;

/// One way to make a value: a step, and which value of each premise it takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Way {
    step: StepId,
    ranks: [u32; 2],
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    /// Its cost is at least this.
    bound: u64,
    /// Breaks ties, first come first.
    serial: u64,
    way: Way,
    /// The choices to make, and what they cost.
    script: Script,
    paid: u64,
}

struct Outcome {
    cost: u64,
    way: Way,
    /// `None` at the root, whose values are readings.
    value: Option<Rc<Graph>>,
}

#[derive(Default)]
struct Stream {
    outcomes: Vec<Outcome>,
    candidates: BinaryHeap<Reverse<Candidate>>,
    seen: Seen<Rc<Graph>>,
}

/// What is known of the nth value of a node.
#[derive(Clone, Copy, Debug)]
pub(super) enum Answer {
    Costs(u64),
    /// It costs at least this, if it exists.
    Above(u64),
    Missing,
}

pub(super) struct Streams<'a> {
    proved: &'a Proved,
    machine: Machine<'a>,
    streams: Vec<Option<Box<Stream>>>,
    /// By node, the least cost of its entries and rules, which no value of it can beat.
    floors: Vec<u64>,
    serial: u64,
    /// The meaning of the root's last value, and its JSON.
    pub(super) latest: Option<(Outline, Arc<str>)>,
    latest_value: Value,
    identities: Seen<Arc<str>>,
    fruitless: usize,
    /// Whether each node offers only its cheapest value, as in a ranked grammar.
    is_greedy: bool,
    /// Whether values that differ only under inert attributes count as one.
    pub(super) rough: bool,
    blame: Blame,
    /// Kept only for an explanation.
    journal: Option<Box<journal::Journal>>,
}

impl<'a> Streams<'a> {
    pub(super) fn new(proved: &'a Proved, budget: Budget) -> Self {
        let mut floors = vec![0; proved.forest.len()];
        for node in &proved.counts.order {
            let cost = |step: &Step| {
                step.premises()
                    .iter()
                    .fold(proved.cost(step), |sum, premise| {
                        sum + floors[*premise as usize]
                    })
            };
            floors[*node as usize] = proved
                .forest
                .steps(*node)
                .map(|(_, step)| cost(step))
                .min()
                .unwrap_or(0);
        }
        Streams {
            proved,
            machine: Machine::new(&proved.grammar, budget),
            streams: floors.iter().map(|_| None).collect(),
            floors,
            serial: 0,
            latest: None,
            latest_value: Value::NIL,
            identities: Seen::default(),
            fruitless: 0,
            is_greedy: proved.grammar.ranking.is_some(),
            rough: false,
            blame: Blame::default(),
            journal: None,
        }
    }

    pub(super) fn meter(&mut self) -> &mut Meter {
        &mut self.machine.meter
    }

    fn stream(&mut self, node: NodeId) -> &mut Stream {
        self.streams[node as usize].get_or_insert_default()
    }

    fn offer(
        &mut self,
        node: NodeId,
        bound: u64,
        way: Way,
        script: Script,
        paid: u64,
    ) -> Result<(), Limit> {
        self.machine.meter.spend(4 + script.len() / 4)?;
        self.machine
            .meter
            .keep(size_of::<Candidate>() + size_of_val(&*script))?;
        self.serial += 1;
        let candidate = Candidate {
            bound,
            serial: self.serial,
            way,
            script,
            paid,
        };
        self.stream(node).candidates.push(Reverse(candidate));
        Ok(())
    }

    /// Looks for the reading after those found so far.
    ///
    /// A ranked grammar's sentences are long and its choices many, so each phrase is first given
    /// its cheapest value alone. Only if that leads to no reading are the others tried.
    pub(super) fn reading(&mut self, rank: u32, ceiling: u64) -> Result<Answer, Limit> {
        let Proved { counts, root, .. } = self.proved;
        if self.is_greedy && rank == 0 {
            for node in &counts.order {
                self.find(*node, 0, ceiling)?;
            }
            if matches!(self.known(*root, 0), Answer::Missing) {
                self.is_greedy = false;
                self.streams.fill_with(|| None);
            }
        }
        self.find(*root, rank, ceiling)
    }

    /// What is known of a value without any work.
    #[inline]
    fn known(&self, node: NodeId, rank: u32) -> Answer {
        let Some(stream) = &self.streams[node as usize] else {
            return Answer::Above(self.floors[node as usize]);
        };
        match (stream.outcomes.get(rank as usize), stream.candidates.peek()) {
            (Some(outcome), _) => Answer::Costs(outcome.cost),
            (None, Some(Reverse(next))) => Answer::Above(next.bound),
            (None, None) => Answer::Missing,
        }
    }

    /// Looks for the value of a node after those found so far, unless it must cost more than `ceiling`.
    pub(super) fn find(&mut self, node: NodeId, rank: u32, ceiling: u64) -> Result<Answer, Limit> {
        if self.streams[node as usize].is_none() {
            self.machine.meter.keep(size_of::<Stream>())?;
            for (number, step) in self.proved.forest.steps(node) {
                let bound = step
                    .premises()
                    .iter()
                    .fold(self.proved.cost(step), |sum, premise| {
                        sum + self.floors[*premise as usize]
                    });
                self.offer(
                    node,
                    bound,
                    Way {
                        step: number,
                        ranks: [0, 0],
                    },
                    Script::new(),
                    0,
                )?;
            }
        }
        loop {
            match self.known(node, rank) {
                Answer::Above(bound) if bound <= ceiling => deep(|| self.advance(node, ceiling))?,
                answer => return Ok(answer),
            }
        }
    }

    /// Works on a node's cheapest candidate for as long as it is the cheapest.
    fn advance(&mut self, node: NodeId, ceiling: u64) -> Result<(), Limit> {
        self.machine.meter.spend(8)?;
        let stream = self.stream(node);
        let Some(Reverse(mut candidate)) = stream.candidates.pop() else {
            return Ok(());
        };
        let ceiling = stream
            .candidates
            .peek()
            .map_or(ceiling, |Reverse(next)| next.bound.min(ceiling));
        let (proved, way) = (self.proved, candidate.way);
        let step = proved.forest.step(way.step);
        let cost = loop {
            let (mut cost, mut wanted) = (proved.cost(step) + candidate.paid, None);
            for (premise, rank) in step.premises().iter().zip(way.ranks) {
                match self.known(*premise, rank) {
                    Answer::Missing => return Ok(()),
                    Answer::Costs(known) => cost += known,
                    Answer::Above(bound) => {
                        cost += bound;
                        // The shorter premise is the cheaper to refute.
                        let words =
                            proved.forest.node(*premise).to - proved.forest.node(*premise).from;
                        wanted = [wanted, Some((words, *premise, rank, bound))]
                            .into_iter()
                            .flatten()
                            .min();
                    }
                }
            }
            if cost > ceiling {
                candidate.bound = cost;
                self.stream(node).candidates.push(Reverse(candidate));
                return Ok(());
            }
            let Some((_, premise, rank, bound)) = wanted else {
                break cost;
            };
            self.find(premise, rank, bound.saturating_add(ceiling - cost))?;
        };
        if candidate.script.is_empty() && !self.is_greedy {
            for side in (0..step.premises().len())
                .rev()
                .filter(|side| *side == 1 || way.ranks[1] == 0)
            {
                let mut next = way;
                next.ranks[side] += 1;
                if !matches!(
                    self.known(step.premises()[side], next.ranks[side]),
                    Answer::Missing
                ) {
                    self.offer(node, cost, next, Script::new(), 0)?;
                }
            }
        }
        self.attempt(node, cost, candidate)
    }

    fn premise(&self, way: Way, side: usize) -> Option<&Rc<Graph>> {
        let premise = *self.proved.forest.step(way.step).premises().get(side)?;
        self.streams[premise as usize].as_ref()?.outcomes[way.ranks[side] as usize]
            .value
            .as_ref()
    }

    /// Makes one run of the evaluator. Its first choices are free, so its cost is the candidate's.
    fn attempt(
        &mut self,
        node: NodeId,
        cost: u64,
        Candidate {
            way, script, paid, ..
        }: Candidate,
    ) -> Result<(), Limit> {
        let step = *self.proved.forest.step(way.step);
        if let (Step::Select(..) | Step::Inject(..), Some(value)) = (step, self.premise(way, 0)) {
            return self.record(node, cost, way, value.clone());
        }
        self.machine.begin(script);
        let premises = [0, 1].map(|side| self.premise(way, side).cloned());
        let premises =
            premises.map(|graph| graph.map_or(Value::NIL, |graph| self.machine.heap.thaw(&graph)));
        let premises = premises.map(|premise| self.machine.take_conditions(premise));
        let result = self.machine.step(self.proved, node, step, premises);
        let result = result.and_then(|value| self.machine.review(value, node == self.proved.root));
        if let Err(Stop::Limit(limit)) = result {
            return Err(limit);
        }
        // Each script is paid for as it is made, since together they can be quadratic in the run.
        let choices = std::mem::take(&mut self.machine.heap.choices);
        for (price, script) in choices.untried() {
            self.offer(node, cost + price, way, script, paid + price)?;
        }
        self.machine.heap.choices = choices;
        self.machine.charge()?;
        self.jot(node, way, cost, &result)?;
        match result {
            Ok(value) if node == self.proved.root => self.conclude(cost, way, value),
            Ok(value) => {
                let graph = Rc::new(self.machine.heap.freeze(value));
                self.record(node, cost, way, graph)
            }
            Err(_) => {
                self.fruitless += usize::from(node == self.proved.root);
                self.accuse(node);
                Ok(())
            }
        }
    }

    fn record(&mut self, node: NodeId, cost: u64, way: Way, value: Rc<Graph>) -> Result<(), Limit> {
        let key = if self.fruitless > PATIENCE {
            self.behaviour(&value)?
        } else {
            None
        };
        let key = key.or_else(|| self.rough.then(|| self.machine.without_inert(&value)));
        self.machine.meter.spend(value.bytes() / 64)?;
        let bytes = 2 * size_of::<Outcome>() + value.bytes() + key.as_ref().map_or(0, Graph::bytes);
        let stream = self.stream(node);
        if stream
            .seen
            .insert(key.map_or_else(|| value.clone(), Rc::new))
        {
            stream.outcomes.push(Outcome {
                cost,
                way,
                value: Some(value),
            });
            self.machine.meter.keep(bytes)?;
            self.acquit();
        }
        Ok(())
    }

    /// For a function that makes no choice and looks at nothing unknown, a key that is equal only
    /// for functions that do the same. It is called twice, to show what its calls share.
    fn behaviour(&mut self, value: &Graph) -> Result<Option<Graph>, Limit> {
        let machine = &mut self.machine;
        machine.begin(Script::new());
        let function = machine.heap.thaw(value);
        if machine.heap.kind(function) != Some(Kind::Closure) {
            return Ok(None);
        }
        let key = match machine.probe(function) {
            Ok(key) => key,
            Err(Stop::Limit(limit)) => return Err(limit),
            Err(Stop::Stuck | Stop::Failed) => return Ok(None),
        };
        Ok(Some(machine.heap.freeze(key)))
    }

    fn conclude(&mut self, cost: u64, way: Way, value: Value) -> Result<(), Limit> {
        let outline = self.machine.heap.outline(value)?;
        let json: Arc<str> = outline.root().json().into();
        let identity = if outline.has_sets() {
            outline.identity().into()
        } else {
            json.clone()
        };
        self.machine.meter.spend(4 * outline.size())?;
        let bytes = identity.len() + 2 * size_of::<Outcome>();
        if !self.identities.insert(identity) {
            self.fruitless += 1;
            return Ok(());
        }
        self.machine.meter.keep(bytes)?;
        self.stream(self.proved.root).outcomes.push(Outcome {
            cost,
            way,
            value: None,
        });
        self.latest = Some((outline, json));
        self.latest_value = value;
        Ok(())
    }

    /// Whether the value of a template, with its first choices, subsumes the root's last value.
    /// That is still on the heap, as long as nothing further has been asked for.
    pub(super) fn latest_is_below(&mut self, template: u32) -> Result<bool, Limit> {
        let (machine, (_, body)) = (
            &mut self.machine,
            &self.proved.grammar.program.templates[template as usize],
        );
        machine.heap.choices.replay(Script::new());
        match machine
            .body(body, Symbol::TOP, Value::NIL)
            .and_then(|value| machine.normal_form(value))
        {
            Ok(general) => {
                let subsumes = machine.heap.subsumes(general, self.latest_value);
                machine.charge().map(|()| subsumes)
            }
            Err(Stop::Limit(limit)) => Err(limit),
            Err(Stop::Failed | Stop::Stuck) => Ok(false),
        }
    }
}

/// A place in the forest is a node, and the rank of one of its values.
impl Witness for Streams<'_> {
    type Place = (NodeId, u32);

    fn step(&self, (node, rank): Self::Place) -> Option<(Step, [Option<Self::Place>; 2])> {
        let way = self.streams[node as usize]
            .as_ref()?
            .outcomes
            .get(rank as usize)?
            .way;
        let step = self.proved.forest.step(way.step);
        Some((
            *step,
            [0, 1].map(|side| Some((*step.premises().get(side)?, way.ranks[side]))),
        ))
    }
}
