//! Choosing one reading of each sentence of a problem. An ambiguity that two sentences share should
//! be resolved the same way in both, or "Ann saw a man with a hat" would not entail itself.
//!
//! A formula is described by what it says of pairs of its constants. Two formulas are alike to the
//! extent that they say the same of the constants that both have.

use rustc_hash::FxHashSet;

use crate::base::budget::deep;
use crate::logic::formula::{Binder, Connective, Formula, Term};

/// Only this many arguments of a formula are looked at, since pairs of them are.
const MOST_ARGUMENTS: usize = 200;

/// For each sentence, the index of the chosen reading. The earlier of two equally good ones wins.
pub(crate) fn choose_alike(sentences: &[Vec<Formula>]) -> Vec<usize> {
    if sentences.len() < 2 || sentences.iter().all(|readings| readings.len() == 1) {
        return vec![0; sentences.len()];
    }
    let profiles: Vec<Vec<Profile>> = sentences
        .iter()
        .map(|readings| readings.iter().map(Profile::new).collect())
        .collect();
    choose(&profiles, Profile::likeness)
}

/// As [`choose_alike`], among readings that each come with their cost.
/// Here only differences count, so that a reading gains nothing by saying more.
/// There is no answer if none are closer than the first readings are.
pub(crate) fn choose_closer(sentences: &[Vec<(Formula, u64)>]) -> Option<Vec<usize>> {
    let profile = |(formula, cost)| Profile {
        cost,
        ..Profile::new(formula)
    };
    let mut profiles: Vec<Vec<Profile>> = Vec::new();
    for readings in sentences {
        let readings = readings
            .iter()
            .map(|(formula, cost)| (formula, *cost as i64));
        profiles.push(readings.map(profile).collect());
    }
    let chosen = choose(&profiles, |one, other| -one.distance(other));
    chosen.iter().any(|index| *index > 0).then_some(chosen)
}

/// The share of the smaller formula's constants that the other has too.
pub(crate) fn overlap(first: &Formula, second: &Formula) -> f64 {
    let [first, second] = [first, second].map(|formula| {
        let mut constants = FxHashSet::default();
        formula.for_each_constant(&mut |name, _| _ = constants.insert(name));
        constants
    });
    first.intersection(&second).count() as f64 / first.len().min(second.len()).max(1) as f64
}

fn choose<'a>(
    profiles: &[Vec<Profile<'a>>],
    score: impl Fn(&Profile<'a>, &Profile<'a>) -> i64,
) -> Vec<usize> {
    let mut chosen = vec![0; profiles.len()];
    let last = profiles.len() - 1;
    let (hypothesis, _) = best(&profiles[last], |hypothesis| {
        let premises = profiles[..last].iter();
        premises
            .map(|readings| best(readings, |premise| score(premise, hypothesis)).1)
            .sum()
    });
    chosen[last] = hypothesis;
    // Each premise is fitted to the hypothesis and to the premises before it.
    for sentence in 0..last {
        let others = (0..sentence)
            .chain([last])
            .map(|other| &profiles[other][chosen[other]]);
        chosen[sentence] = best(&profiles[sentence], |premise| {
            others.clone().map(|other| score(premise, other)).sum()
        })
        .0;
    }
    chosen
}

fn best<'a>(readings: &[Profile<'a>], score: impl Fn(&Profile<'a>) -> i64) -> (usize, i64) {
    let scored = readings.iter().map(score).enumerate();
    scored.min_by_key(|(_, score)| -score).unwrap_or_default()
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Link {
    /// The two have the same argument in these places.
    Argument(usize, usize),
    /// The first's argument is bound outside the second's, by a quantifier of the other kind.
    Outscopes,
    /// A constant, paired with itself, stands under an odd number of negations or does not.
    Polarity(bool),
}

#[derive(Default)]
struct Profile<'a> {
    constants: FxHashSet<&'a str>,
    links: FxHashSet<(&'a str, Link, &'a str)>,
    /// That of its reading.
    cost: i64,
}

/// A bound variable, numbered from the left.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Variable {
    number: usize,
    is_universal: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Argument<'a> {
    Variable(Variable),
    Constant(&'a str),
}

#[derive(Default)]
struct Walk<'a> {
    profile: Profile<'a>,
    scope: Vec<Variable>,
    /// For each variable, the number of the last one that is bound within its scope.
    scope_ends: Vec<usize>,
    arguments: Vec<(&'a str, usize, Argument<'a>)>,
}

impl<'a> Profile<'a> {
    fn new(formula: &'a Formula) -> Self {
        let mut walk = Walk::default();
        walk.visit(formula, true);
        walk.arguments.truncate(MOST_ARGUMENTS);
        for &(first, place, argument) in &walk.arguments {
            for &(second, other_place, other) in &walk.arguments {
                let link = match (argument, other) {
                    _ if argument == other && (first, place) < (second, other_place) => {
                        Link::Argument(place, other_place)
                    }
                    (Argument::Variable(outer), Argument::Variable(inner))
                        if outer.is_universal != inner.is_universal
                            && (outer.number..=walk.scope_ends[outer.number])
                                .contains(&inner.number) =>
                    {
                        Link::Outscopes
                    }
                    _ => continue,
                };
                walk.profile.links.insert((first, link, second));
            }
        }
        walk.profile
    }

    /// What the two say differently of their shared constants, those that only one has, and their costs.
    fn distance(&self, other: &Profile<'a>) -> i64 {
        let differences = |one: &Profile<'a>, two: &Profile<'a>| {
            let own = one.links.iter().filter(|link @ (first, kind, second)| {
                matches!(kind, Link::Argument(..))
                    && two.constants.contains(first)
                    && two.constants.contains(second)
                    && !two.links.contains(link)
            });
            let unshared = one.constants.difference(&two.constants).count() as i64;
            2 * own.count() as i64 + 4 * unshared + one.cost
        };
        differences(self, other) + differences(other, self)
    }

    /// A shared constant is a word taken in the same sense, which outweighs any one link.
    fn likeness(&self, other: &Profile<'a>) -> i64 {
        let agreement = |one: &Profile<'a>, two: &Profile<'a>| -> i64 {
            let comparable = (one.links.iter()).filter(|(first, _, second)| {
                two.constants.contains(first) && two.constants.contains(second)
            });
            let weight = |link: &(&'a str, Link, &'a str)| match (two.links.contains(link), link.1)
            {
                (true, _) => 2,
                (false, Link::Outscopes) => 0,
                (false, _) => -1,
            };
            comparable.map(weight).sum()
        };
        let shared = self.constants.intersection(&other.constants).count() as i64;
        8 * shared + agreement(self, other) + agreement(other, self)
    }
}

impl<'a> Walk<'a> {
    fn visit(&mut self, formula: &'a Formula, is_positive: bool) {
        deep(|| match formula.term() {
            Term::Not(body) => self.visit(body, !is_positive),
            Term::Connect(Connective::Implies, left, right) => {
                self.visit(left, !is_positive);
                self.visit(right, is_positive);
            }
            Term::Bind(binder, _, body) => {
                let number = self.scope_ends.len();
                let is_universal =
                    *binder == Binder::Lambda || (*binder == Binder::ForAll) == is_positive;
                self.scope_ends.push(number);
                self.scope.push(Variable {
                    number,
                    is_universal,
                });
                self.visit(body, is_positive);
                self.scope.pop();
                self.scope_ends[number] = self.scope_ends.len() - 1;
            }
            Term::Apply(..) | Term::Constant(..) => self.visit_application(formula, is_positive),
            term => term.parts().for_each(|part| self.visit(part, is_positive)),
        });
    }

    fn visit_application(&mut self, formula: &'a Formula, is_positive: bool) {
        let (head, arguments) = formula.spine();
        if let Term::Constant(name, _) = head.term() {
            self.profile.constants.insert(name);
            self.profile
                .links
                .insert((name, Link::Polarity(is_positive), name));
            for (place, argument) in arguments.iter().enumerate() {
                let argument = match argument.term() {
                    Term::Variable(index) => self
                        .scope
                        .iter()
                        .rev()
                        .nth(*index as usize)
                        .copied()
                        .map(Argument::Variable),
                    Term::Constant(constant, _) => {
                        // A name is linked to the places that it fills, as the noun of a variable is.
                        self.arguments
                            .push((constant, 0, Argument::Constant(constant)));
                        Some(Argument::Constant(constant))
                    }
                    _ => None,
                };
                if let Some(argument) = argument {
                    self.arguments.push((name, place, argument));
                }
            }
        }
        arguments
            .into_iter()
            .for_each(|argument| self.visit(argument, is_positive));
    }
}
