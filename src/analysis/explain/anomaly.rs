//! Why a sentence with proofs has no reading: the step at which the evaluation that got furthest
//! failed, and the words whose meanings hold the values at fault.

use rustc_hash::FxHashSet;

use super::answer::{Attempt, Failure, SourcedValue};
use super::locator::Locator;
use crate::base::text::shorten;
use crate::feature::{Form, Outline, Part};
use crate::meaning::{Failed, Fault, Tracer};
use crate::prover::Step;

/// How many of the ways in which the step was tried are shown.
const ATTEMPTS: usize = 6;
/// How many of the words under the step are searched for the values.
const WORDS: usize = 64;

/// A word under the failed step, with the symbols and labels in its meaning.
struct WordMeaning {
    visit: usize,
    names: FxHashSet<String>,
    labels: FxHashSet<String>,
    /// Whether its meaning is a function, which names a slot only to fill it.
    is_function: bool,
    /// How many steps lie between it and the failure.
    depth: usize,
}

pub(super) fn failure(locator: &Locator<'_>, failed: &Failed, tracer: &mut Tracer<'_>) -> Failure {
    let tree = &failed.trace.tree;
    let visit = failed.visit;
    let application = tree.application(visit);
    let words = word_meanings(failed, tracer);
    let mut attempts: Vec<Attempt> = Vec::new();
    for fault in &failed.faults {
        let attempt = attempt(locator, failed, fault, &words);
        if attempts.len() < ATTEMPTS
            && attempts
                .iter()
                .all(|known| known.message != attempt.message)
        {
            attempts.push(attempt);
        }
    }
    Failure {
        words: locator.words(tree, visit),
        application: application.map(|parts| parts.map(|part| locator.words(tree, part))),
        head: locator.origin(tree, tree.head(visit)),
        attempts,
    }
}

/// The words under the failed step, the nearest first.
fn word_meanings(failed: &Failed, tracer: &mut Tracer<'_>) -> Vec<WordMeaning> {
    let tree = &failed.trace.tree;
    let mut agenda = std::collections::VecDeque::from([(failed.visit, 0)]);
    let mut words = Vec::new();
    while let Some((visit, depth)) = agenda.pop_front().filter(|_| words.len() < WORDS) {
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
            words.push(WordMeaning {
                visit,
                names: names(meaning.part()),
                labels,
                is_function,
                depth,
            });
        }
    }
    words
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

fn attempt(
    locator: &Locator<'_>,
    failed: &Failed,
    fault: &Fault,
    words: &[WordMeaning],
) -> Attempt {
    let origin = |word: &WordMeaning| locator.origin(&failed.trace.tree, word.visit);
    let slot = fault.attributes.iter().flatten().next();
    let has_slot = |word: &WordMeaning| {
        fault
            .attributes
            .iter()
            .flatten()
            .any(|label| word.labels.contains(label))
    };
    // The word that has most of a value's names; then one that has the slot, if the value may.
    let source = |value: &Outline, wants_slot: bool, other: Option<&WordMeaning>| {
        let names = names(value.root());
        let shared = |word: &WordMeaning| word.names.intersection(&names).count();
        let candidates = words.iter().filter(|word| 2 * shared(word) > names.len());
        candidates.min_by_key(|word| {
            let is_taken = other.is_some_and(|other| other.visit == word.visit);
            (
                is_taken,
                names.len() - shared(word),
                wants_slot != has_slot(word),
                word.depth,
            )
        })
    };
    let wanted = fault.values[1]
        .as_ref()
        .and_then(|value| source(value, true, None));
    let given = fault.values[0]
        .as_ref()
        .and_then(|value| source(value, !fault.is_marker, wanted));
    let owner = words
        .iter()
        .filter(|word| has_slot(word))
        .min_by_key(|word| (word.is_function, word.depth));
    let shown = |value: &Outline| match value.root() {
        root if root.form() == Form::Symbol => root.name().into_owned(),
        root => shorten(&root.to_string(), 200).into_owned(),
    };
    let values = [(&fault.values[0], given), (&fault.values[1], wanted)];
    Attempt {
        message: fault.message.clone(),
        slot: slot.cloned(),
        values: values.map(|(value, word)| {
            value.as_ref().map(|value| SourcedValue {
                origin: word.map(origin),
                value: shown(value),
            })
        }),
        is_marker: fault.is_marker,
        owner: wanted.filter(|word| has_slot(word)).or(owner).map(origin),
        function: fault.function.map(|span| locator.line(span)),
    }
}
