//! Finds the grammar's `depend` for a step: the first whose categories have the shapes of the
//! step's, and subsume their features.

use crate::base::budget::deep;
use crate::category::{Category, Compound, Connective, Shape};
use crate::feature::{Heap, Value};
use crate::grammar::dependencies::{Dependencies, Pattern};
use crate::proof::FormulaId;
use crate::proof::{Formula, Proof};

pub(super) struct Patterns<'a> {
    proof: &'a Proof,
    declared: &'a Dependencies,
    heap: Heap,
    /// Those of the proof's basic formulas.
    features: Vec<Value>,
}

impl<'a> Patterns<'a> {
    pub(super) fn new(proof: &'a Proof) -> Self {
        let checked = proof.checked();
        let mut heap = Heap::new(checked.grammar.vocabulary.clone());
        let all = checked.features.as_ref().map(|graph| heap.thaw(graph));
        let features = all.map_or(Vec::new(), |all| heap.children(all)[1..].to_vec());
        Patterns {
            proof,
            declared: &checked.grammar.dependencies,
            heap,
            features,
        }
    }

    /// The `depend` for a word and its formula, or for the daughters and the mother of a rule.
    pub(super) fn find(&mut self, word: &str, formulas: &[FormulaId]) -> Option<&'a Pattern> {
        self.declared.patterns.iter().find(|pattern| {
            (pattern.words.is_empty() || pattern.words.contains(word))
                && pattern.categories.len() == formulas.len()
                && self.all_match(pattern, None, formulas)
                && (pattern.features == 0 || {
                    let features = self
                        .heap
                        .thaw(&self.declared.features[pattern.features as usize]);
                    self.all_match(pattern, Some(features), formulas)
                })
        })
    }

    fn all_match(
        &mut self,
        pattern: &Pattern,
        features: Option<Value>,
        formulas: &[FormulaId],
    ) -> bool {
        let mut rest = self.heap.part(features, 0);
        pattern.categories.iter().zip(formulas).enumerate().all(
            |(position, (category, formula))| {
                let own = if position + 1 == formulas.len() {
                    rest
                } else {
                    self.heap.part(rest, 0)
                };
                rest = self.heap.part(rest, 1);
                self.matches(*category, own, *formula)
            },
        )
    }

    fn matches(&mut self, category: Category, features: Option<Value>, formula: FormulaId) -> bool {
        deep(|| {
            match (
                self.declared.categories.shape(category),
                self.proof.formula(formula),
            ) {
                (Shape::Basic(name), _) if *name == self.declared.wildcard => true,
                (Shape::Basic(name), Formula::Basic(own, number)) if *name == own => features
                    .filter(|wanted| !self.heap.is_unbound(*wanted))
                    .is_none_or(|wanted| {
                        number.is_some_and(|number| {
                            self.heap.subsumes(wanted, self.features[number as usize])
                        })
                    }),
                // An island changes no dependency, so a pattern need not mention it.
                (Shape::Basic(_), Formula::Compound(Compound::Box(inner))) => {
                    self.matches(category, features, inner)
                }
                (Shape::Compound(pattern), Formula::Compound(Compound::Box(inner)))
                    if pattern.connective() != Connective::Box =>
                {
                    self.matches(category, features, inner)
                }
                (Shape::Compound(pattern), Formula::Compound(own)) => {
                    let mut pairs = pattern.parts().iter().zip(own.parts()).enumerate();
                    pattern.connective() == own.connective()
                        && pairs.all(|(position, (part, own))| {
                            self.matches(
                                *part,
                                pattern.features_of(position, features, &self.heap),
                                *own,
                            )
                        })
                }
                (Shape::Choice(alternatives), _) => {
                    alternatives.iter().zip(1..).any(|(one, child)| {
                        self.matches(*one, self.heap.part(features, child), formula)
                    })
                }
                _ => false,
            }
        })
    }
}
