//! What a rule comes to: places where a pair is allowed, and rows of pairs that may not occur.

use super::classes::Classes;
use super::pairs::{Pair, PairSet, Pairs};
use super::rules::{Change, Rule, Test};
use crate::base::text::Span;
use crate::syntax::spelling::{Force, Regex};

/// One changing step of a rule, with everything else in the rule as its context.
#[derive(Debug)]
pub(crate) struct Clause {
    pub(crate) left: Regex<PairSet>,
    pub(crate) pairs: PairSet,
    pub(crate) right: Regex<PairSet>,
    pub(crate) changes: Vec<Change>,
    pub(crate) span: Span,
}

#[derive(Debug, Default)]
pub(crate) struct Clauses {
    /// A change may occur only where one of these allows it.
    pub(crate) allowed: Vec<Clause>,
    pub(crate) demanded: Vec<Clause>,
    pub(crate) forbidden: Vec<Clause>,
    /// No word may hold one of these: a forbidden change, or a demand that is not met.
    pub(crate) banned: Vec<Regex<PairSet>>,
}

impl Clauses {
    pub(crate) fn new(rules: &[Rule], pairs: &Pairs, classes: &Classes) -> Self {
        let mut clauses = Self::default();
        for rule in rules {
            clauses.add(rule, pairs, classes);
        }
        clauses
    }

    fn add(&mut self, rule: &Rule, pairs: &Pairs, classes: &Classes) {
        let matching = |test: &Test| pairs.matching(test, &rule.condition, classes);
        let left = rule.left.map(&matching);
        let right = rule.right.map(&matching);
        let exact: Vec<_> = rule
            .centre
            .iter()
            .map(|test| Regex::One(matching(test)))
            .collect();
        // A demand holds however the other steps of its rule are written, or missing two would be no fault.
        let loosen = |(test, exact): (&Test, &Regex<PairSet>)| match test {
            Test::Changes(changes) => any_spelling(changes, rivals(changes, pairs)),
            _ => exact.clone(),
        };
        let loose: Vec<_> = rule.centre.iter().zip(&exact).map(loosen).collect();
        let row = |parts: &[&[Regex<PairSet>]]| Regex::Sequence(parts.concat());
        let left = [left];
        let right = [right];
        if rule.force == Force::Forbidden {
            self.banned.push(row(&[&left, &exact, &right]));
        }
        for (index, test) in rule.centre.iter().enumerate() {
            let Test::Changes(changes) = test else {
                continue;
            };
            let clause = |centre: &[Regex<PairSet>]| Clause {
                left: row(&[&left, &centre[..index]]),
                pairs: matching(test),
                right: row(&[&centre[index + 1..], &right]),
                changes: changes.clone(),
                span: rule.span,
            };
            match rule.force {
                Force::Forbidden => self.forbidden.push(clause(&exact)),
                Force::Optional => self.allowed.push(clause(&exact)),
                Force::Obligatory => {
                    let demand = clause(&loose);
                    self.banned.push(unmet(&demand, pairs));
                    self.demanded.push(demand);
                    self.allowed.push(clause(&exact));
                }
            }
        }
    }
}

/// The pairs that have the same lexical side as one of `changes`.
fn rivals(changes: &[Change], pairs: &Pairs) -> PairSet {
    pairs.with_letters(|pair| changes.iter().any(|change| change.lexical == pair.lexical))
}

fn inserts(changes: &[Change]) -> bool {
    changes.iter().any(|change| change.lexical.is_none())
}

/// One of `spellings`, or none at all in the place of an insertion.
fn any_spelling(changes: &[Change], spellings: PairSet) -> Regex<PairSet> {
    let one = Regex::One(spellings);
    if inserts(changes) {
        Regex::Optional(Box::new(one))
    } else {
        one
    }
}

/// The rows of pairs in which a demand is not met.
fn unmet(demand: &Clause, pairs: &Pairs) -> Regex<PairSet> {
    let mut wrong = rivals(&demand.changes, pairs);
    wrong.difference_with(&demand.pairs);
    let mut row = vec![
        demand.left.clone(),
        any_spelling(&demand.changes, wrong),
        demand.right.clone(),
    ];
    if inserts(&demand.changes) {
        // An open side must not match the inserted letter itself, which would then be demanded again.
        let solid = Regex::One(
            pairs.such_that(|pair| !matches!(pair, Pair::Letters(Change { lexical: None, .. }))),
        );
        if demand.left.is_nullable() {
            row.insert(0, solid.clone());
        }
        if demand.right.is_nullable() {
            row.push(solid);
        }
    }
    Regex::Sequence(row)
}
