//! How a JSON proof states what it takes from its grammar. The export writes these statements, and
//! `verify` looks for them in the grammar.

use std::collections::BTreeMap;

use crate::grammar::rules::RuleId;
use crate::grammar::{Featured, Tables};
use crate::lattice::Lattice;
use crate::morphology::LexemeId;
use crate::proof::StepNumber;

use crate::proof::{Checked, Formula, Inference, Proof, declared};

pub(crate) const FORMAT: &str = "tacg-proof";

/// The version of the format that has the rules of the Lambek calculus, and the one that has all.
pub(super) const LAMBEK_VERSION: u64 = 1;
pub(super) const LATEST_VERSION: u64 = 2;

/// The first version of the format that has a rule.
pub(super) fn first_version(inference: &Inference) -> u64 {
    match inference.connective() {
        Some(connective) if !connective.is_lambek() => LATEST_VERSION,
        _ => LAMBEK_VERSION,
    }
}

/// The first version of the format that has all the rules of a proof.
pub(crate) fn version(proof: &Proof) -> u64 {
    let versions = proof
        .steps()
        .map(|step| first_version(proof.inference(step)));
    versions.max().unwrap_or(LAMBEK_VERSION)
}

/// The basic categories in a proof that have gaps, and how many.
pub(crate) fn basic_gaps(proof: &Proof) -> BTreeMap<String, usize> {
    let Checked {
        grammar, formulas, ..
    } = proof.checked();
    let mut gaps = BTreeMap::new();
    for formula in formulas {
        if let Formula::Basic(name, _) = *formula
            && let count @ 1.. = grammar.categories.basic_gaps(name)
        {
            gaps.insert(grammar.vocabulary.text(name).into_owned(), count);
        }
    }
    gaps
}

/// The category of an entry, or the goal, as the grammar declares it.
pub(crate) fn entry(grammar: &Tables, category: Featured) -> String {
    declared(grammar, &[category.category], category.features).concat()
}

/// A rule as the grammar declares it.
pub(super) fn rule(grammar: &Tables, rule: usize) -> String {
    let rule = &grammar.rules.all[rule];
    let categories = [&rule.daughters[..], &[rule.mother]].concat();
    let mut texts = declared(grammar, &categories, rule.features);
    let mother = texts.pop().unwrap_or_default();
    format!("{mother} -> {}", texts.join(" "))
}

/// The entry or the rule that a step uses, if it uses one.
pub(crate) fn declaration(proof: &Proof, step: StepNumber) -> Option<String> {
    let grammar = &proof.checked().grammar;
    if let Inference::Rule(number, _) = proof.inference(step) {
        return Some(rule(grammar, number.index()));
    }
    let lexeme = proof.edge(step)?.lexeme;
    Some(entry(grammar, grammar.lexemes.category(lexeme)))
}

/// If several entries or rules are stated alike, which of them a step uses, from 0 in the grammar's order.
pub(crate) fn homonym(checked: &Checked, inference: &Inference) -> Option<usize> {
    fn position<T: PartialEq>(own: T, alike: &[T]) -> Option<usize> {
        let position = alike.iter().position(|other| *other == own);
        position.filter(|_| alike.len() > 1)
    }
    match *inference {
        Inference::Word(edge) => position(
            checked.lattice.edges[edge as usize].lexeme,
            &alike_entries(&checked.grammar, &checked.lattice, edge),
        ),
        Inference::Rule(rule, _) => position(rule, &alike_rules(&checked.grammar, rule)),
        _ => None,
    }
}

/// The lexemes that give an edge's word the same category at the same place, in the grammar's order.
pub(super) fn alike_entries(grammar: &Tables, lattice: &Lattice, edge: u32) -> Vec<LexemeId> {
    let own = &lattice.edges[edge as usize];
    let category = |lexeme: LexemeId| {
        let Featured { category, features } = grammar.lexemes.category(lexeme);
        (category, features)
    };
    let mut lexemes = Vec::new();
    for (_, other) in lattice.leaving(own.from) {
        let is_same_word = other.to == own.to && other.word == own.word;
        if is_same_word && category(other.lexeme) == category(own.lexeme) {
            lexemes.push(other.lexeme);
        }
    }
    lexemes.sort_unstable();
    lexemes.dedup();
    lexemes
}

/// The rules that have the same categories as one, in the grammar's order.
pub(super) fn alike_rules(grammar: &Tables, rule: RuleId) -> Vec<RuleId> {
    let own = &grammar.rules.all[rule.index()];
    let rules = grammar.rules.all.iter().zip(RuleId::all());
    let alike = rules.filter(|(other, _)| {
        other.mother == own.mother
            && other.features == own.features
            && other.daughters == own.daughters
    });
    alike.map(|(_, number)| number).collect()
}
