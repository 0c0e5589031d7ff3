//! The evaluation with a record kept: which choices led to each value, and how the attempts that
//! got furthest failed. It watches the ordinary evaluation and changes nothing in it.

use rustc_hash::FxHashMap;

use super::{Answer, Streams, Way};
use crate::base::budget::{Budget, Limit};
use crate::base::text::Span;
use crate::feature::{Clash, Kind, Outline, Script, Symbol, Value};
use crate::meaning::machine::{Cause, Failure, Machine, Run, Stop};
use crate::meaning::reduce::Pass;
use crate::meaning::suspension::Suspended;
use crate::meaning::{Meaning, Proved, Reading};
use crate::proof::Proof;
use crate::prover::{NodeId, Step, Tree};

/// How many failures that got equally far are kept.
const FAILURES: usize = 256;
/// The steps that writing out the values of steps may take, in all.
const VIEWING: u64 = 5_000_000;

#[derive(Default)]
pub(super) struct Journal {
    /// By node and rank, for the values that involved a choice.
    scripts: FxHashMap<(NodeId, u32), Script>,
    /// The number of words, and whether the step was the very last.
    furthest: (u16, bool),
    failures: Vec<Attempt>,
}

struct Attempt {
    node: NodeId,
    way: Way,
    cost: u64,
    /// How much it had built when it failed.
    progress: usize,
    fault: Fault,
}

/// Why a run of the evaluator failed.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub(crate) message: String,
    /// The value at fault and, if it met one that it did not fit, that too.
    pub(crate) values: [Option<Outline>; 2],
    /// Whether the second value is a marker.
    pub(crate) is_marker: bool,
    /// The innermost attribute of a pattern, and the one at which unification failed.
    pub(crate) attributes: [Option<String>; 2],
    /// The innermost function.
    pub(crate) function: Option<Span>,
}

/// What the evaluation did at one visit of a [`Trace`].
#[derive(Clone, Debug)]
pub(crate) struct Note {
    node: NodeId,
    /// Which of the node's values it is, if it has one.
    rank: Option<u32>,
    /// The answers to the choices in its meaning, and what they cost.
    pub(crate) script: Script,
    pub(crate) paid: u64,
}

impl Note {
    pub(crate) fn has_value(&self) -> bool {
        self.rank.is_some()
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

#[derive(Clone, Copy)]
enum Place {
    Valued(NodeId, u32),
    /// Above the failure, or beside it.
    Open(NodeId),
}

pub(crate) struct Tracer<'a> {
    streams: Streams<'a>,
    /// Writes values out, on a budget of its own.
    viewer: Machine<'a>,
    given: u32,
}

impl Streams<'_> {
    /// Records the run that has just ended.
    pub(super) fn jot(
        &mut self,
        node: NodeId,
        way: Way,
        cost: u64,
        result: &Run,
    ) -> Result<(), Limit> {
        let Some(journal) = &mut self.journal else {
            return Ok(());
        };
        let machine = &mut self.machine;
        if result.is_ok() {
            // If the value is no new one, the next run at this node takes its place.
            let rank = self.streams[node as usize]
                .as_ref()
                .map_or(0, |stream| stream.outcomes.len());
            let script = machine.heap.choices.answers();
            if script.is_empty() {
                journal.scripts.remove(&(node, rank as u32));
            } else if journal
                .scripts
                .insert((node, rank as u32), script.into())
                .is_none()
            {
                machine.meter.keep(64 + size_of_val(script))?;
            }
            return Ok(());
        }
        let own = self.proved.forest.node(node);
        let reach = (own.to - own.from, node == self.proved.root);
        if reach > journal.furthest {
            journal.furthest = reach;
            journal.failures.clear();
        }
        let is_wanted = self.identities.is_empty() && !matches!(result, Err(Stop::Limit(_)));
        if is_wanted && reach == journal.furthest && journal.failures.len() < FAILURES {
            let progress = machine.heap.bytes();
            journal.failures.push(Attempt {
                node,
                way,
                cost,
                progress,
                fault: machine.fault(),
            });
        }
        Ok(())
    }
}

impl Machine<'_> {
    /// The last failure, copied off the heap.
    pub(in crate::meaning) fn fault(&mut self) -> Fault {
        let Failure {
            cause,
            attribute,
            function,
            ..
        } = self.failure;
        let (values, inner) = match cause {
            Cause::Clash(Clash::Values {
                left,
                right,
                attribute,
            }) => ([Some(left), Some(right)], attribute),
            Cause::Clash(Clash::Marker { value, marker }) => {
                ([Some(value), Some(marker)], Symbol::TOP)
            }
            Cause::Clash(Clash::Attribute { attribute, .. }) => ([None, None], attribute),
            Cause::Value(value, _) => ([Some(value), None], Symbol::TOP),
            Cause::Values(first, _, second) => ([Some(first), Some(second)], Symbol::TOP),
            Cause::Other(_) => ([None, None], Symbol::TOP),
        };
        self.failure.function = None;
        let message = self.describe_failure();
        self.failure.function = function;
        Fault {
            message,
            values: values.map(|value| self.heap.outline(value?).ok()),
            is_marker: matches!(cause, Cause::Clash(Clash::Marker { .. })),
            attributes: [attribute, Some(inner).filter(|inner| *inner != Symbol::TOP)]
                .map(|label| Some(self.heap.vocabulary.text(label?).into_owned())),
            function,
        }
    }
}

impl<'a> Tracer<'a> {
    pub(crate) fn new(proved: &'a Proved, budget: Budget) -> Self {
        let mut streams = Streams::new(proved, budget);
        streams.journal = Some(Box::default());
        let viewer = Machine::new(
            &proved.grammar,
            budget.with_steps(budget.steps.min(VIEWING)),
        );
        Tracer {
            streams,
            viewer,
            given: 0,
        }
    }

    /// The next reading, cheapest first.
    pub(crate) fn reading(&mut self) -> Result<Option<(Reading, Trace)>, Limit> {
        let root = self.streams.proved.root;
        let Answer::Costs(cost) = self.streams.find(root, self.given, u64::MAX)? else {
            return Ok(None);
        };
        let trace = self.trace(Place::Valued(root, self.given), None);
        self.given += 1;
        Ok(self
            .streams
            .latest
            .take()
            .zip(trace)
            .map(|((outline, json), trace)| {
                (
                    Reading {
                        cost,
                        meaning: Meaning::new(outline, json),
                        proof: trace.proof.clone(),
                    },
                    trace,
                )
            }))
    }

    /// From now on, gives up after this many steps.
    pub(crate) fn allow(&mut self, steps: u64) {
        let meter = &mut self.streams.machine.meter;
        let _ = meter.spend(meter.steps().saturating_sub(steps) as usize);
    }

    /// Of the failures over the most words, the cheapest, and of those the one that built most.
    pub(crate) fn failure(&self) -> Option<Failed> {
        let failures = &self.streams.journal.as_ref()?.failures;
        let mut order: Vec<&Attempt> = failures.iter().collect();
        order.sort_by_key(|attempt| (attempt.cost, std::cmp::Reverse(attempt.progress)));
        let best = *order.first()?;
        let trace = self.trace(Place::Open(self.streams.proved.root), Some(best))?;
        let visit = trace
            .notes
            .iter()
            .position(|note| note.node == best.node && note.rank.is_none())?;
        let alike = order.iter().filter(|other| other.way.step == best.way.step);
        Some(Failed {
            trace,
            visit,
            faults: alike.map(|attempt| attempt.fault.clone()).collect(),
        })
    }

    fn outcome(&self, node: NodeId, rank: u32) -> Option<&super::Outcome> {
        self.streams.streams[node as usize]
            .as_ref()?
            .outcomes
            .get(rank as usize)
    }

    fn trace(&self, root: Place, failed: Option<&Attempt>) -> Option<Trace> {
        let Proved { forest, counts, .. } = self.streams.proved;
        // For the nodes that hold the failure, a step that leads to it.
        let mut toward: FxHashMap<NodeId, Step> = FxHashMap::default();
        toward.extend(failed.map(|failed| (failed.node, *forest.step(failed.way.step))));
        for node in counts.order.iter().filter(|_| failed.is_some()) {
            let leads = |step: &Step| {
                step.premises()
                    .iter()
                    .any(|premise| toward.contains_key(premise))
            };
            if let Some((_, step)) = forest.steps(*node).find(|(_, step)| leads(step)) {
                toward.entry(*node).or_insert(*step);
            }
        }
        let follow = |node, way: Way| {
            let step = *forest.step(way.step);
            let premise = |side: usize| *step.premises().get(side).unwrap_or(&0);
            (
                node,
                step,
                [0, 1].map(|side| Place::Valued(premise(side), way.ranks[side])),
            )
        };
        let place = |node: NodeId| match self.outcome(node, 0) {
            Some(_) if !toward.contains_key(&node) => Place::Valued(node, 0),
            _ => Place::Open(node),
        };
        let pick = |at| {
            let (Place::Valued(node, _) | Place::Open(node)) = at;
            let way = match at {
                Place::Valued(_, rank) => self.outcome(node, rank).map(|outcome| outcome.way),
                Place::Open(_) => failed
                    .filter(|failed| failed.node == node)
                    .map(|failed| failed.way),
            };
            way.map(|way| follow(node, way)).unwrap_or_else(|| {
                let step = toward
                    .get(&node)
                    .or(forest.steps(node).next().map(|(_, step)| step));
                let step = *step.expect("every node has a step");
                (
                    node,
                    step,
                    [0, 1].map(|side| place(*step.premises().get(side).unwrap_or(&node))),
                )
            })
        };
        let (tree, places) = Tree::grow(forest, root, &pick);
        let cost = |visit: usize| match places[visit] {
            Place::Valued(node, rank) => self.outcome(node, rank).map_or(0, |outcome| outcome.cost),
            Place::Open(_) => 0,
        };
        let scripts = &self.streams.journal.as_ref()?.scripts;
        let note = |(number, place): (usize, &Place)| match *place {
            Place::Open(node) => Note {
                node,
                rank: None,
                script: Script::new(),
                paid: 0,
            },
            Place::Valued(node, rank) => {
                let visit = &tree.visits[number];
                let below: u64 = visit.premises.into_iter().flatten().map(cost).sum();
                let paid =
                    cost(number).saturating_sub(below + self.streams.proved.cost(&visit.step));
                let script = scripts.get(&(node, rank)).cloned().unwrap_or_default();
                Note {
                    node,
                    rank: Some(rank),
                    script,
                    paid,
                }
            }
        };
        let notes = places.iter().enumerate().map(note).collect();
        Some(Trace {
            proof: self.streams.proved.proof(&tree, tree.root())?,
            tree,
            notes,
        })
    }

    /// The value at a visit; with open hypotheses, as a function of them. `None` if it has none,
    /// or if writing values out has taken too long.
    pub(crate) fn value(&mut self, trace: &Trace, visit: usize) -> Option<Meaning> {
        let Note { node, rank, .. } = trace.notes[visit];
        let graph = self.outcome(node, rank?)?.value.clone()?;
        let viewer = &mut self.viewer;
        viewer.heap.vocabulary = self.streams.machine.heap.vocabulary.clone();
        let thaw = |viewer: &mut Machine<'_>| {
            viewer.begin(Script::new());
            let value = viewer.heap.thaw(&graph);
            let value = viewer.take_conditions(value);
            let bind = |body, _| viewer.suspend(Suspended::Function { last: true, body });
            let function = (0..trace.tree.visits[visit].hypotheses).fold(value, bind);
            viewer.run(function, &[])
        };
        let mut value = thaw(viewer).and_then(|value| viewer.normal_form(value));
        // Reducing has picked one of several outcomes, or found none: show it as it stands.
        if matches!(value, Err(Stop::Failed | Stop::Stuck)) || viewer.heap.choices.asked() > 0 {
            viewer.parameters.clear();
            value = thaw(viewer).map(|value| as_it_stands(viewer, value));
        }
        let outline = viewer.heap.outline(value.ok()?).ok()?;
        viewer.charge().ok()?;
        let json = outline.root().json().into();
        Some(Meaning::new(outline, json))
    }
}

fn as_it_stands(machine: &mut Machine<'_>, value: Value) -> Value {
    let value = machine.heap.resolve(value);
    if machine.heap.kind(value) != Some(Kind::Closure) {
        return value;
    }
    match machine.quote_closure(value, &mut Pass::default()) {
        Ok([var, val]) => machine.heap.node(Kind::Function, [var, val, value]),
        Err(_) => value,
    }
}
