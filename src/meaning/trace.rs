//! Readings and failures with the values of all their steps, for explaining them.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::failure::Fault;
use super::machine::{Machine, Stop};
use super::proved::Proved;
use super::reading::Reading;
use super::reduce::Traversal;
use super::stream::{FailedAttempt, Journal, Pass, Streams, Table, Way};
use super::suspension::Suspended;
use super::value::Meaning;
use crate::base::budget::{Budget, Limit};
use crate::base::sort::StableSort;
use crate::feature::{Kind, Script, Value};
use crate::proof::Proof;
use crate::prover::{NodeId, Step, Tree};

/// The steps that writing out the values of steps may take, in all.
const VIEWING: u64 = 5_000_000;

/// What the evaluation did at one visit of a [`Trace`].
#[derive(Clone, Debug)]
pub(crate) struct Note {
    source: Source,
    /// The answers to the choices in its meaning.
    pub(crate) script: Script,
    /// What those answers cost.
    pub(crate) paid: u64,
}

impl Note {
    pub(crate) fn has_value(&self) -> bool {
        self.source.rank.is_some()
    }
}

/// A proof, with a note for each visit of its tree.
pub(crate) struct Trace {
    pub(crate) proof: Proof,
    pub(crate) tree: Tree,
    pub(crate) notes: Vec<Note>,
}

/// The failure that got furthest, in a proof that has it.
pub(crate) struct Failed {
    pub(crate) trace: Trace,
    pub(crate) visit: usize,
    /// One for each way in which this step was tried, the cheapest first.
    pub(crate) faults: Vec<Fault>,
}

/// Where in the forest a visit comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Source {
    node: NodeId,
    /// Which of the node's values it is. It has none above the failure, or beside it.
    rank: Option<u32>,
}

pub(crate) struct Tracer<'a> {
    streams: Streams<'a, Journal>,
    /// Writes values out, on a budget of its own.
    viewer: Machine<'a>,
}

impl<'a> Tracer<'a> {
    pub(crate) fn new(proved: &'a Proved, budget: Budget) -> Self {
        let viewing = budget.with_steps(budget.steps.min(VIEWING));
        Tracer {
            streams: Streams::new(proved, Pass::default(), budget),
            viewer: Machine::new(&proved.grammar, viewing),
        }
    }

    /// The next reading, cheapest first.
    pub(crate) fn reading(&mut self) -> Result<Option<(Reading, Trace)>, Limit> {
        let Some(found) = self.streams.next_reading(u64::MAX)? else {
            return Ok(None);
        };
        let root = Source {
            node: self.streams.table.proved.root,
            rank: self.streams.last_rank(),
        };
        let Some(trace) = self.trace(root, None) else {
            return Ok(None);
        };
        let reading = Reading::new(found, trace.proof.clone(), self.streams.meter())?;
        Ok(Some((reading, trace)))
    }

    /// From now on, gives up after this many steps.
    pub(crate) fn allow(&mut self, steps: u64) {
        let meter = self.streams.meter();
        let _ = meter.spend(meter.steps().saturating_sub(steps) as usize);
    }

    /// Of the failures over the most words, the cheapest, and of those the one that built most.
    pub(crate) fn failure(&self) -> Option<Failed> {
        let mut order: Vec<&FailedAttempt> = self.streams.observer.failures.iter().collect();
        order.stable_sort_by_key(|failed| (failed.attempt.cost, Reverse(failed.progress)));
        let best = order.first()?.attempt;
        let without_value = |node| Source { node, rank: None };
        let root = without_value(self.streams.table.proved.root);
        let trace = self.trace(root, Some((best.node, best.way)))?;
        let mut notes = trace.notes.iter();
        let visit = notes.position(|note| note.source == without_value(best.node))?;
        order.retain(|other| other.attempt.way.step == best.way.step);
        Some(Failed {
            trace,
            visit,
            faults: order.iter().map(|failed| failed.fault.clone()).collect(),
        })
    }

    /// The proof of a value or, given the node and the way of a failure, one that has that failure.
    fn trace(&self, root: Source, failure: Option<(NodeId, Way)>) -> Option<Trace> {
        let table = &self.streams.table;
        let picker = Picker::new(table, failure);
        let (tree, sources) = Tree::grow(&table.proved.forest, root, &|source| picker.pick(source));
        let cost = |visit: usize| {
            let Source { node, rank } = sources[visit];
            let outcome = rank.and_then(|rank| table.outcome(node, rank));
            outcome.map_or(0, |outcome| outcome.cost)
        };
        let scripts = &self.streams.observer.scripts;
        let note = |(number, source): (usize, &Source)| {
            let visit = &tree.visits[number];
            let below: u64 = visit.premises.into_iter().flatten().map(cost).sum();
            let script = source
                .rank
                .and_then(|rank| scripts.get(&(source.node, rank)));
            Note {
                source: *source,
                script: script.cloned().unwrap_or_default(),
                paid: cost(number).saturating_sub(below + table.proved.cost(&visit.step)),
            }
        };
        Some(Trace {
            notes: sources.iter().enumerate().map(note).collect(),
            proof: table.proved.proof(&tree, tree.root())?,
            tree,
        })
    }

    /// The value at a visit; with open hypotheses, as a function of them. `None` if it has none,
    /// or if writing values out has taken too long.
    pub(crate) fn value(&mut self, trace: &Trace, visit: usize) -> Option<Meaning> {
        let Source { node, rank } = trace.notes[visit].source;
        let graph = self.streams.table.outcome(node, rank?)?.value.clone()?;
        let viewer = &mut self.viewer;
        viewer.heap.vocabulary = self.streams.machine.heap.vocabulary.clone();
        let thaw = |viewer: &mut Machine<'_>| {
            viewer.begin(Script::new());
            let value = viewer.take_in(&graph);
            let bind = |body, _| viewer.suspend(Suspended::Function { last: true, body });
            let function = (0..trace.tree.visits[visit].hypotheses).fold(value, bind);
            viewer.run(function, &[])
        };
        let mut value = thaw(viewer).and_then(|value| viewer.normal_form(value));
        // Reducing has picked one of several outcomes, or found none: show it as it stands.
        if matches!(value, Err(Stop::Failed | Stop::Stuck)) || viewer.heap.choices.asked() > 0 {
            value = thaw(viewer).map(|value| as_it_stands(viewer, value));
        }
        let meaning = Meaning::of(value.ok()?, &mut viewer.heap).ok()?;
        viewer.charge().ok()?;
        Some(meaning)
    }
}

/// Chooses the steps of the tree that a trace shows.
struct Picker<'a, 'b> {
    table: &'b Table<'a>,
    failure: Option<(NodeId, Way)>,
    /// For the nodes that hold the failure, a step that leads to it.
    toward: FxHashMap<NodeId, Step>,
}

impl<'a, 'b> Picker<'a, 'b> {
    fn new(table: &'b Table<'a>, failure: Option<(NodeId, Way)>) -> Self {
        let Proved { forest, counts, .. } = table.proved;
        let mut toward: FxHashMap<NodeId, Step> = FxHashMap::default();
        if let Some((node, way)) = failure {
            toward.insert(node, *forest.step(way.step));
            for node in &counts.order {
                let leads = |step: &Step| step.premises().iter().any(|it| toward.contains_key(it));
                if let Some((_, step)) = forest.steps(*node).find(|(_, step)| leads(step)) {
                    toward.entry(*node).or_insert(*step);
                }
            }
        }
        Picker {
            table,
            failure,
            toward,
        }
    }

    /// The node and the step of a visit, and the sources of its premises.
    fn pick(&self, Source { node, rank }: Source) -> (NodeId, Step, [Source; 2]) {
        let forest = &self.table.proved.forest;
        let way = match (rank, self.failure) {
            (Some(rank), _) => self.table.outcome(node, rank).map(|outcome| outcome.way),
            (None, Some((failed, way))) if failed == node => Some(way),
            (None, _) => None,
        };
        let step = match way {
            Some(way) => Some(forest.step(way.step)),
            None => self.toward.get(&node),
        };
        let any = forest.steps(node).next().map(|(_, step)| step);
        let step = *step.or(any).expect("every node has a step");
        let source = |side: usize| {
            let node = *step.premises().get(side).unwrap_or(&node);
            let has_value = self.table.outcome(node, 0).is_some();
            let first = (has_value && !self.toward.contains_key(&node)).then_some(0);
            let rank = way.map(|way| way.ranks[side]).or(first);
            Source { node, rank }
        };
        (node, step, [source(0), source(1)])
    }
}

fn as_it_stands(machine: &mut Machine<'_>, value: Value) -> Value {
    let value = machine.heap.resolve(value);
    if machine.heap.kind(value) != Some(Kind::Closure) {
        return value;
    }
    match machine.quote_closure(value, &mut Traversal::default()) {
        Ok([var, val]) => machine.heap.node(Kind::Function, [var, val, value]),
        Err(_) => value,
    }
}
