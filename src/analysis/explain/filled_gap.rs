//! A filled gap as the cause: without one of its phrases the sentence has a proof, in which a word
//! needs a gap just where that phrase stood.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::answer::{FilledGap, Origin};
use super::effort::Effort;
use super::locator::Locator;
use crate::base::budget::{Limit, Meter};
use crate::base::sort::StableSort;
use crate::category::{Category, Compound, Gap, Shape};
use crate::grammar::rules::Rule;
use crate::grammar::{Shared, Tables};
use crate::lattice::{Edge, Lattice, Link, Vertex};
use crate::proof::StepNumber;
use crate::proof::{Inference, Mark, Proof, check};
use crate::prover::{Phrase, Tree, derivation, near_proofs};

/// How many proofs of a shortened sentence are searched for the gap.
const CANDIDATES: usize = 16;

pub(super) fn filled_gaps(
    grammar: &Shared,
    locator: &Locator<'_>,
    phrases: &[Phrase],
    effort: &mut Effort,
) -> Vec<FilledGap> {
    if !locator.has_displacement {
        return Vec::new();
    }
    let missing = extracted_categories(grammar);
    let mut gaps: Vec<FilledGap> = Vec::new();
    let mut tried = FxHashSet::default();
    let fillers = phrases.iter().filter(|phrase| {
        let alternatives = grammar.categories.alternatives(&phrase.category);
        alternatives
            .iter()
            .any(|category| missing.contains(category))
            && tried.insert((phrase.from, phrase.to))
    });
    let mut fillers: Vec<&Phrase> = fillers.collect();
    fillers.stable_sort_by_key(|phrase| (phrase.from, phrase.to));
    effort.spend(3, |meter| {
        for phrase in fillers {
            let Some((needed_by, category)) = gap_for(grammar, locator.lattice, phrase, meter)?
            else {
                continue;
            };
            let filler = locator.phrase(phrase.from, phrase.to);
            match gaps.iter_mut().find(|known| known.needed_by == needed_by) {
                Some(known) => known.fillers.push(filler),
                None => gaps.push(FilledGap {
                    needed_by,
                    category,
                    fillers: vec![filler],
                }),
            }
        }
        Ok(())
    });
    gaps
}

/// Each `a` of a `b↑a` in the grammar, and what a rule makes of such an `a` alone.
fn extracted_categories(grammar: &Tables) -> FxHashSet<Category> {
    let mut extracted = FxHashSet::default();
    for category in (0..grammar.categories.len() as u32).map(Category) {
        if let Shape::Compound(Compound::Up(_, [_, argument])) = grammar.categories.shape(category)
        {
            extracted.extend(grammar.categories.alternatives(argument));
        }
    }
    let stands_for =
        |rule: &&Rule| matches!(rule.daughters[..], [only] if extracted.contains(&only));
    let rules = grammar.rules.all.iter().filter(stands_for);
    let mothers: Vec<Category> = rules.map(|rule| rule.mother).collect();
    extracted.extend(mothers);
    extracted
}

/// What needs a gap in the place of a phrase, and the gap's category.
fn gap_for(
    grammar: &Shared,
    whole: &Lattice,
    phrase: &Phrase,
    meter: &mut Meter,
) -> Result<Option<(Origin, String)>, Limit> {
    let lattice = Arc::new(without(whole, phrase.from, phrase.to)?);
    let Some(forest) = near_proofs(grammar, &lattice, 0, meter)? else {
        return Ok(None);
    };
    let locator = Locator::new(grammar, &lattice);
    let place = whole.span(phrase.from, phrase.to).start;
    let vertex = lattice
        .edges
        .iter()
        .filter(|edge| edge.span.start < place)
        .map(|edge| edge.to)
        .max()
        .unwrap_or(0);
    for (_, tree) in Tree::cheapest(grammar, &lattice, &forest, CANDIDATES, meter)? {
        let proof = derivation(grammar, &tree, tree.root())
            .and_then(|derivation| check(grammar, &lattice, derivation).ok());
        if let Some(proof) = proof
            && let Some((binder, hypothesis)) = extraction_at(&proof, vertex)
            && let Some(visit) = locator.visit_of(&tree, binder)
        {
            return Ok(Some((
                locator.taker(&tree, visit),
                proof.bare_formulas().conclusion(hypothesis),
            )));
        }
    }
    Ok(None)
}

/// The lattice without the words between two vertices. The others keep their places in the text.
fn without(lattice: &Lattice, from: Vertex, to: Vertex) -> Result<Lattice, Limit> {
    let moved = |vertex: Vertex| {
        usize::from(if vertex >= to {
            vertex - (to - from)
        } else {
            vertex
        })
    };
    let mut is_reached = vec![false; usize::from(lattice.end()) + 1];
    is_reached[0] = true;
    let mut links = Vec::new();
    for edge in lattice
        .edges
        .iter()
        .filter(|edge| edge.to <= from || edge.from >= to)
    {
        if is_reached[moved(edge.from)] {
            is_reached[moved(edge.to)] = true;
            links.push(Link {
                from: moved(edge.from),
                to: moved(edge.to),
                lexeme: edge.lexeme,
                word: edge.word.clone(),
                span: edge.span.clone(),
            });
        }
    }
    Lattice::join(&lattice.text, links, moved(lattice.end()))
}

/// An `↑I` whose gap is closed at a vertex, and its hypothesis.
fn extraction_at(proof: &Proof, vertex: Vertex) -> Option<(StepNumber, StepNumber)> {
    let is_closed = |step: StepNumber| {
        let mut later = proof
            .steps()
            .skip(step.index())
            .map(|other| proof.inference(other));
        later.any(|it| matches!(*it, Inference::BridgeIntroduction(_, body) if body == step))
    };
    proof
        .strings()
        .zip(proof.steps())
        .find_map(|(string, step)| {
            let Inference::UpIntroduction {
                gap, hypothesis, ..
            } = *proof.inference(step)
            else {
                return None;
            };
            (lies_at(proof, &string, gap, vertex) && is_closed(step)).then_some((step, hypothesis))
        })
}

/// Whether a word beside a gap of a string touches the vertex on that side.
fn lies_at(proof: &Proof, string: &[Mark], gap: Gap, vertex: Vertex) -> bool {
    let mut gaps = (0..string.len()).filter(|position| string[*position] == Mark::Gap);
    let Some(position) = gaps.nth(gap.index()) else {
        return false;
    };
    let edges = |mark: Option<&Mark>| -> Vec<&Edge> {
        let checked = proof.checked();
        let own = checked
            .path
            .iter()
            .filter(|(step, _)| matches!(mark, Some(Mark::Stretch { leaf, .. }) if leaf == step));
        own.map(|(_, edge)| &checked.lattice.edges[*edge as usize])
            .collect()
    };
    edges(string[..position].last())
        .iter()
        .any(|edge| edge.to == vertex)
        || edges(string.get(position + 1))
            .iter()
            .any(|edge| edge.from == vertex)
}
