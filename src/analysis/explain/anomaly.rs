//! Why a sentence with proofs has no reading: the step at which the evaluation that got furthest
//! failed, and the words whose meanings hold the values at fault.

use rustc_hash::FxHashSet;

use super::scene::{Line, Mention, Origin, Scene};
use crate::base::text::shorten;
use crate::feature::{Form, Outline, Part};
use crate::meaning::{Failed, Fault, Tracer};
use crate::prover::Step;

/// How many of the ways in which the step was tried are shown.
const ATTEMPTS: usize = 6;
/// How many of the words under the step are searched for the values.
const WORDS: usize = 64;

pub(super) struct Anomaly {
    /// The words under the step.
    pub(super) words: Mention,
    /// If it is an application, its function and its argument.
    pub(super) application: Option<[Mention; 2]>,
    /// The word or rule whose meaning was being applied or evaluated.
    pub(super) head: Origin,
    pub(super) attempts: Vec<Attempt>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Attempt {
    pub(super) message: String,
    pub(super) slot: Option<String>,
    /// The value at fault, and the marker or value that it did not fit.
    pub(super) values: [Option<(String, Option<Origin>)>; 2],
    pub(super) is_marker: bool,
    /// The word whose meaning has the slot.
    pub(super) owner: Option<Origin>,
    /// The function whose pattern or body failed.
    pub(super) function: Option<Line>,
}

impl Anomaly {
    pub(super) fn summary(&self) -> String {
        let cause = self.attempts.first().map_or("", |attempt| &attempt.message);
        format!(
            "{cause}, at {} (column {})",
            self.words,
            self.words.span.start + 1
        )
    }

    pub(super) fn lines(&self) -> impl Iterator<Item = &Line> {
        let behind = self.attempts.iter().flat_map(|attempt| {
            let origins = attempt
                .values
                .iter()
                .flatten()
                .map(|(_, origin)| origin)
                .chain([&attempt.owner]);
            origins.flatten().filter_map(Origin::line)
        });
        let functions = self
            .attempts
            .iter()
            .filter_map(|attempt| attempt.function.as_ref());
        behind.chain(self.head.line()).chain(functions)
    }
}

/// A word under the failed step, with the symbols and labels in its meaning.
struct Holder {
    visit: usize,
    names: FxHashSet<String>,
    labels: FxHashSet<String>,
    /// Whether its meaning is a function, which names a slot only to fill it.
    is_function: bool,
    /// How many steps lie between it and the failure.
    depth: usize,
}

pub(super) fn anomaly(scene: &Scene<'_>, failed: &Failed, tracer: &mut Tracer<'_>) -> Anomaly {
    let (tree, visit) = (&failed.trace.tree, failed.visit);
    let (application, holders) = (tree.application(visit), holders(failed, tracer));
    let mut attempts: Vec<Attempt> = Vec::new();
    for fault in &failed.faults {
        let attempt = attempt(scene, failed, fault, &holders);
        if attempts.len() < ATTEMPTS
            && attempts
                .iter()
                .all(|known| known.message != attempt.message)
        {
            attempts.push(attempt);
        }
    }
    Anomaly {
        words: scene.words(tree, visit),
        application: application.map(|parts| parts.map(|part| scene.words(tree, part))),
        head: scene.origin(tree, tree.head(visit)),
        attempts,
    }
}

/// The words under the failed step, the nearest first.
fn holders(failed: &Failed, tracer: &mut Tracer<'_>) -> Vec<Holder> {
    let tree = &failed.trace.tree;
    let (mut agenda, mut holders) = (
        std::collections::VecDeque::from([(failed.visit, 0)]),
        Vec::new(),
    );
    while let Some((visit, depth)) = agenda.pop_front().filter(|_| holders.len() < WORDS) {
        agenda.extend(
            tree.visits[visit]
                .premises
                .iter()
                .flatten()
                .map(|premise| (*premise, depth + 1)),
        );
        if let Step::Word(_) = tree.visits[visit].step
            && let Some(meaning) = tracer.value(&failed.trace, visit)
        {
            let labels = parts(meaning.part())
                .map(|part| part.label().into_owned())
                .collect();
            let is_function = meaning.part().form() == Form::Function;
            holders.push(Holder {
                visit,
                names: names(meaning.part()),
                labels,
                is_function,
                depth,
            });
        }
    }
    holders
}

fn parts(root: Part<'_>) -> impl Iterator<Item = Part<'_>> {
    let mut agenda = vec![root];
    std::iter::from_fn(move || agenda.pop().inspect(|part| agenda.extend(part.children())))
}

fn names(root: Part<'_>) -> FxHashSet<String> {
    let named = parts(root).filter(|part| matches!(part.form(), Form::Symbol | Form::Structure));
    named
        .map(|part| part.name().into_owned())
        .filter(|name| !name.is_empty())
        .collect()
}

fn attempt(scene: &Scene<'_>, failed: &Failed, fault: &Fault, holders: &[Holder]) -> Attempt {
    let origin = |holder: &Holder| scene.origin(&failed.trace.tree, holder.visit);
    let slot = fault.attributes.iter().flatten().next();
    let has_slot = |holder: &Holder| {
        fault
            .attributes
            .iter()
            .flatten()
            .any(|label| holder.labels.contains(label))
    };
    // The word that has most of a value's names; then one that has the slot, if the value may.
    let source = |value: &Outline, wants_slot: bool, other: Option<&Holder>| {
        let names = names(value.root());
        let shared = |holder: &Holder| holder.names.intersection(&names).count();
        let candidates = holders
            .iter()
            .filter(|holder| 2 * shared(holder) > names.len());
        candidates.min_by_key(|holder| {
            let is_taken = other.is_some_and(|other| other.visit == holder.visit);
            (
                is_taken,
                names.len() - shared(holder),
                wants_slot != has_slot(holder),
                holder.depth,
            )
        })
    };
    let wanted = fault.values[1]
        .as_ref()
        .and_then(|value| source(value, true, None));
    let given = fault.values[0]
        .as_ref()
        .and_then(|value| source(value, !fault.is_marker, wanted));
    let owner = holders
        .iter()
        .filter(|holder| has_slot(holder))
        .min_by_key(|holder| (holder.is_function, holder.depth));
    let shown = |value: &Outline| match value.root() {
        root if root.form() == Form::Symbol => root.name().into_owned(),
        root => shorten(&root.to_string(), 200).into_owned(),
    };
    let values = [(&fault.values[0], given), (&fault.values[1], wanted)];
    Attempt {
        message: fault.message.clone(),
        slot: slot.cloned(),
        values: values.map(|(value, holder)| {
            value
                .as_ref()
                .map(|value| (shown(value), holder.map(origin)))
        }),
        is_marker: fault.is_marker,
        owner: wanted
            .filter(|holder| has_slot(holder))
            .or(owner)
            .map(origin),
        function: fault.function.map(|span| scene.line(span)),
    }
}
