//! What `var` may stand for. CCG allows any category, and a grammar can list only some.

use rustc_hash::FxHashSet;

use super::closure::{Closure, PhraseId};
use super::departures::Theorems;
use super::lexicon::{Category, Entry, Slash};
use crate::base::sort::StableSort;

/// How many composed categories are listed. Each is one more entry for the prover to try.
const COMPOSED: usize = 100;

/// The parts of the entries' categories, and the smallest of those that composition makes in
/// some sentence.
pub(super) fn instances<'a>(entries: &[Entry<'a>], start: &Category<'a>) -> Vec<Category<'a>> {
    let mut instances = Vec::new();
    if entries.iter().all(|entry| !entry.category.has_variable()) {
        return instances;
    }
    let parts = entries.iter().flat_map(|entry| entry.category.parts());
    for part in parts.filter(|part| !part.has_variable()) {
        instances.push(part.clone());
        instances.extend(with_subject(part));
    }
    instances.extend(composed(entries, start));
    let mut seen = FxHashSet::default();
    instances.retain(|category| seen.insert(category.clone()));
    instances
}

/// `S/NP` for `(S\NP)/NP`
fn with_subject<'a>(verb: &Category<'a>) -> Option<Category<'a>> {
    let (result, outer, object) = verb.function()?;
    let (clause, inner, _) = result.function()?;
    let is_transitive = outer.is_forward && !inner.is_forward;
    is_transitive.then(|| Category::new(clause, Slash::plain(true), object))
}

fn composed<'a>(entries: &[Entry<'a>], start: &Category<'a>) -> Vec<Category<'a>> {
    let categories = entries
        .iter()
        .map(|entry| entry.category.clone())
        .enumerate();
    let Some(closure) = Closure::new(categories.filter(|(_, category)| !category.has_variable()))
    else {
        return Vec::new();
    };
    let theorems = Theorems::new(&closure, start);
    let mut composed = Vec::new();
    for (number, phrase) in closure.phrases.iter().enumerate() {
        // The calculus can raise any phrase, so raised instances would give every coordination more readings.
        let takes_primitive = phrase
            .category
            .function()
            .is_some_and(|(_, _, argument)| argument.function().is_none());
        if takes_primitive && !phrase.is_lexical && theorems.uses(PhraseId(number)) {
            composed.push(phrase.category.clone());
        }
    }
    composed.stable_sort_by_key(Category::size);
    composed.truncate(COMPOSED);
    composed
}
