//! Finds two rules that cannot both be obeyed.

use rustc_hash::FxHashSet;

use super::clauses::{Clause, Clauses};
use super::error::SpellingError;
use super::pairs::PairSet;
use super::pattern::{Ends, Position, Positions};
use super::rules::Change;
use super::sounds::character;
use crate::syntax::spelling::Regex;

pub(crate) fn check(clauses: &Clauses) -> Result<(), SpellingError> {
    let demanded: Vec<_> = clauses.demanded.iter().map(Environment::new).collect();
    let forbidden: Vec<_> = clauses.forbidden.iter().map(Environment::new).collect();
    for (index, one) in demanded.iter().enumerate() {
        for &change in &one.clause.changes {
            let choices = || {
                one.clause
                    .changes
                    .iter()
                    .filter(|choice| choice.lexical == change.lexical)
            };
            for other in &demanded[..index] {
                let theirs = &other.clause.changes;
                if let Some(&rival) = theirs.iter().find(|rival| rival.lexical == change.lexical)
                    && !choices().any(|choice| theirs.contains(choice))
                    && !(change.lexical.is_none() && one.clause.span == other.clause.span)
                    && one.overlaps(other)
                {
                    return Err(contradiction(
                        one.clause,
                        change,
                        other.clause,
                        &format!("demands `{}`", show(rival)),
                    ));
                }
            }
            let bans = |other: &&Environment| {
                choices().all(|choice| other.clause.changes.contains(choice)) && one.overlaps(other)
            };
            if let Some(other) = forbidden.iter().find(bans) {
                return Err(contradiction(
                    one.clause,
                    change,
                    other.clause,
                    &format!("forbids `{}`", show(change)),
                ));
            }
        }
    }
    Ok(())
}

fn contradiction(one: &Clause, change: Change, other: &Clause, verdict: &str) -> SpellingError {
    let message = |this: &str, that: &str| {
        format!(
            "two spelling rules contradict each other: this one {this} in a place where the other {that}"
        )
    };
    let demand = format!("demands `{}`", show(change));
    SpellingError::new(one.span, message(&demand, verdict))
        .also(other.span, message(verdict, &demand))
}

pub(crate) fn show(change: Change) -> String {
    format!(
        "{}:{}",
        change.lexical.map_or('0', character),
        change.surface.map_or('0', character)
    )
}

/// A clause's two contexts, each read outwards from the change.
struct Environment<'a> {
    clause: &'a Clause,
    sides: [Context; 2],
}

impl<'a> Environment<'a> {
    fn new(clause: &'a Clause) -> Self {
        Self {
            clause,
            sides: [
                Context::new(&reversed(&clause.left)),
                Context::new(&clause.right),
            ],
        }
    }

    fn overlaps(&self, other: &Self) -> bool {
        self.sides
            .iter()
            .zip(&other.sides)
            .all(|(one, other)| one.overlaps(other))
    }
}

struct Context {
    positions: Positions<PairSet>,
    ends: Ends,
    nullable: bool,
}

impl Context {
    fn new(regex: &Regex<PairSet>) -> Self {
        let mut positions = Positions::default();
        Self {
            ends: positions.add(regex),
            positions,
            nullable: regex.is_nullable(),
        }
    }

    /// Whether some row of pairs begins with a match of each.
    fn overlaps(&self, other: &Self) -> bool {
        if self.nullable || other.nullable {
            return true;
        }
        let mut seen = FxHashSet::<(Position, Position)>::default();
        let mut waiting = vec![(&self.ends.first, &other.ends.first)];
        while let Some((ours, theirs)) = waiting.pop() {
            for (one, two) in ours
                .iter()
                .flat_map(|&one| theirs.iter().map(move |&two| (one, two)))
            {
                if !self.positions.leaves[one.index()]
                    .is_disjoint(&other.positions.leaves[two.index()])
                    && seen.insert((one, two))
                {
                    if self.ends.last.contains(&one) || other.ends.last.contains(&two) {
                        return true;
                    }
                    waiting.push((
                        &self.positions.follow[one.index()],
                        &other.positions.follow[two.index()],
                    ));
                }
            }
        }
        false
    }
}

fn reversed(regex: &Regex<PairSet>) -> Regex<PairSet> {
    match regex {
        Regex::One(_) => regex.clone(),
        Regex::Sequence(parts) => Regex::Sequence(parts.iter().rev().map(reversed).collect()),
        Regex::Choice(parts) => Regex::Choice(parts.iter().map(reversed).collect()),
        Regex::Optional(inner) => Regex::Optional(Box::new(reversed(inner))),
        Regex::Repeated(inner) => Regex::Repeated(Box::new(reversed(inner))),
    }
}
