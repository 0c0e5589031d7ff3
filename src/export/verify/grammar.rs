//! Checks a JSON proof against a grammar: finds its words in the lattice and its rules among the
//! grammar's, and runs the checker with their features.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::document::{Document, cite};
use super::stated::Stated;
use super::{Refusal, flawed, wrong};
use crate::base::budget::deep;
use crate::category::{Category, Shape};
use crate::export::json;
use crate::grammar::{Shared, Tables};
use crate::lattice::{Lattice, Vertex};
use crate::proof::{self, Choices, Claim, Derivation, Inference, Proof};
use crate::syntax::tree::{self, CategoryForm};

pub(super) fn check(
    document: &Document<'_>,
    grammar: &Shared,
    lattice: Lattice,
) -> Result<Proof, Refusal> {
    let (edges, mut steps) = (edges(document, grammar, &lattice)?, Vec::new());
    let (mut rules, mut hypotheses) = (FxHashMap::default(), FxHashMap::default());
    for (number, step) in document.steps.iter().enumerate() {
        let (inference, choices) = match &step.inference {
            Inference::Word(_) => (Inference::Word(edges[number]), step.choices.clone()),
            Inference::Hypothesis(_) => {
                let find = || hypothesis(grammar, &Stated::read(&step.category, number).ok()?.tree);
                let found = hypotheses
                    .entry(&step.category)
                    .or_insert_with(find)
                    .clone();
                found.ok_or_else(|| {
                    wrong(
                        number,
                        format!("nothing in the grammar assumes {}", cite(&step.category)),
                    )
                })?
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
                (
                    Inference::Rule(rule as u32, daughters.clone()),
                    step.choices.clone(),
                )
            }
            other => (other.clone(), Choices::new()),
        };
        steps.push(Claim { inference, choices });
    }
    let goal = json::entry(grammar, grammar.goal);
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
        let category = formulas.conclusion(number as u32);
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
    let mut reached: Vec<BTreeMap<Vertex, u32>> = vec![[(0, 0)].into()];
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
                json::entry(grammar, grammar.lexemes[edge.lexeme as usize].category) == *entry
            })
            .map(|(number, edge)| (edge.to, number))
            .collect();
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
    let (mut edges, mut vertex) = (vec![0; document.steps.len()], lattice.end());
    for (word, reached) in document.words.iter().zip(&reached[1..]).rev() {
        edges[word.step] = *reached
            .get(&vertex)
            .ok_or_else(|| wrong(document.steps.len() - 1, "it leaves words out"))?;
        vertex = lattice.edges[edges[word.step] as usize].from;
    }
    Ok(edges)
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
                && json::rule(grammar, number) == stated
        })
}

/// A category of the grammar's, and the choices that make the stated one of it.
fn hypothesis(grammar: &Tables, stated: &tree::Category) -> Option<(Inference, Choices)> {
    (0..grammar.categories.len() as u32)
        .map(Category)
        .find_map(|category| {
            let mut choices = Choices::new();
            choose(grammar, category, stated, &mut choices)
                .then_some((Inference::Hypothesis(category), choices))
        })
}

fn choose(
    grammar: &Tables,
    category: Category,
    stated: &tree::Category,
    choices: &mut Choices,
) -> bool {
    deep(
        || match (grammar.categories.shape(category), &stated.form) {
            (Shape::Basic(own), CategoryForm::Named { name, .. }) => {
                grammar.vocabulary.text(*own) == *name.text
            }
            (Shape::Compound(own), CategoryForm::Compound(written)) => {
                let mut pairs = own.parts().iter().zip(written.parts());
                own.connective() == written.connective()
                    && pairs.all(|(own, written)| choose(grammar, *own, written, choices))
            }
            (Shape::Choice(alternatives), _) => {
                let before = choices.len();
                alternatives.iter().zip(0..).any(|(alternative, choice)| {
                    choices.truncate(before);
                    choices.push(choice);
                    choose(grammar, *alternative, stated, choices)
                })
            }
            _ => false,
        },
    )
}
