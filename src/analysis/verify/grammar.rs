//! Checks a JSON proof against a grammar: finds its words in the lattice and its rules among the
//! grammar's, and runs the checker with their features.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::document::Document;
use super::refusal::{Refusal, cite, flawed, wrong};
use super::stated::Stated;
use super::statement;
use crate::base::sort::CollectOrdered;
use crate::grammar::rules::RuleId;
use crate::proof::StepNumber;

use crate::grammar::{Shared, Tables};
use crate::lattice::{Lattice, Vertex};
use crate::proof::{self, Choices, Claim, Derivation, Inference, Proof};

const NO_SUCH_HOMONYM: &str = "the grammar has fewer homonyms than it says";

pub(super) fn check(
    document: &Document<'_>,
    grammar: &Shared,
    lattice: Lattice,
) -> Result<Proof, Refusal> {
    let edges = edges(document, grammar, &lattice)?;
    let mut steps = Vec::new();
    let mut rules = FxHashMap::default();
    let mut hypotheses = FxHashMap::default();
    for (number, step) in document.steps.iter().enumerate() {
        let (inference, choices) = match &step.inference {
            Inference::Word(_) => {
                let edge = homonym_edge(grammar, &lattice, edges[number], step.homonym);
                (
                    Inference::Word(edge.ok_or_else(|| wrong(number, NO_SUCH_HOMONYM))?),
                    step.choices.clone(),
                )
            }
            Inference::Hypothesis(_) => {
                let find =
                    || Stated::read(&step.category, number, document.marks())?.hypothesis(grammar);
                hypotheses
                    .entry(&step.category)
                    .or_insert_with(find)
                    .clone()?
            }
            Inference::Rule(_, daughters) => {
                let found = rules
                    .entry(&step.entry)
                    .or_insert_with(|| rule(grammar, &step.entry, daughters.len()));
                let rule = found.ok_or_else(|| {
                    wrong(
                        number,
                        format!("the grammar has no rule {}", cite(&step.entry)),
                    )
                })?;
                let rule = match step.homonym {
                    Some(homonym) => *statement::alike_rules(grammar, RuleId::new(rule))
                        .get(homonym)
                        .ok_or_else(|| wrong(number, NO_SUCH_HOMONYM))?,
                    None => RuleId::new(rule),
                };
                (
                    Inference::Rule(rule, daughters.clone()),
                    step.choices.clone(),
                )
            }
            other => (other.clone(), Choices::new()),
        };
        steps.push(Claim { inference, choices });
    }
    let goal = statement::entry(grammar, grammar.goal);
    if goal != document.goal {
        return Err(wrong(
            steps.len() - 1,
            format!(
                "it proves {}, and the goal is {}",
                cite(&document.goal),
                cite(&goal)
            ),
        ));
    }
    let derivation = Derivation {
        steps,
        goal: document.choices.clone(),
    };
    let proof = proof::check(grammar, &Arc::new(lattice), derivation).map_err(flawed)?;
    let formulas = proof.formulas();
    formulas.check()?;
    for (number, step) in document.steps.iter().enumerate() {
        let category = formulas.conclusion(StepNumber::new(number));
        if category != step.category {
            return Err(wrong(
                number,
                format!("it gives {}, not {}", cite(&category), cite(&step.category)),
            ));
        }
    }
    Ok(proof)
}

/// By step, the edge of a word, on one path through the lattice.
fn edges(
    document: &Document<'_>,
    grammar: &Tables,
    lattice: &Lattice,
) -> Result<Vec<u32>, Refusal> {
    // After each word, the vertices that can be reached, each with the last edge on the way.
    let mut reached: Vec<BTreeMap<Vertex, u32>> = vec![std::iter::once((0, 0)).collect_ordered()];
    for word in &document.words {
        let entry = &document.steps[word.step].entry;
        let leaving = reached
            .last()
            .into_iter()
            .flat_map(BTreeMap::keys)
            .flat_map(|vertex| lattice.leaving(*vertex));
        let next: BTreeMap<Vertex, u32> = leaving
            .filter(|(_, edge)| edge.word == word.word && edge.span == word.span)
            .filter(|(_, edge)| {
                statement::entry(grammar, grammar.lexemes.category(edge.lexeme)) == *entry
            })
            .map(|(number, edge)| (edge.to, number))
            .collect_ordered();
        if next.is_empty() {
            let source = if document.is_sequent {
                "sequent"
            } else {
                "grammar"
            };
            return Err(wrong(
                word.step,
                format!(
                    "the {source} has no {} here",
                    cite(&format!("{} : {entry}", word.word))
                ),
            ));
        }
        reached.push(next);
    }
    let mut edges = vec![0; document.steps.len()];
    let mut vertex = lattice.end();
    for (word, reached) in document.words.iter().zip(&reached[1..]).rev() {
        let edge = *reached
            .get(&vertex)
            .ok_or_else(|| wrong(document.steps.len() - 1, "it leaves words out"))?;
        if !word.is_later {
            edges[word.step] = edge;
        }
        vertex = lattice.edges[edge as usize].from;
    }
    Ok(edges)
}

/// The edge beside this one that has the nth of the entries that are stated alike.
fn homonym_edge(
    grammar: &Tables,
    lattice: &Lattice,
    edge: u32,
    homonym: Option<usize>,
) -> Option<u32> {
    let Some(homonym) = homonym else {
        return Some(edge);
    };
    let lexeme = *statement::alike_entries(grammar, lattice, edge).get(homonym)?;
    let own = &lattice.edges[edge as usize];
    let mut others = lattice.leaving(own.from);
    others
        .find(|(_, other)| other.lexeme == lexeme && other.to == own.to && other.word == own.word)
        .map(|(number, _)| number)
}

/// The number of the rule that is declared so.
fn rule(grammar: &Tables, stated: &str, daughters: usize) -> Option<usize> {
    // Writing out a rule's features is slow, so its shape is compared first.
    grammar
        .rules
        .all
        .iter()
        .enumerate()
        .position(|(number, rule)| {
            rule.daughters.len() == daughters
                && stated.starts_with(&grammar.show(rule.mother))
                && statement::rule(grammar, number) == stated
        })
}
