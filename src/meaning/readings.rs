//! The readings of a sentence, as an iterator that does no more work than it is asked for.

use std::fmt;

use super::stream::{Answer, Streams};
use super::{Meaning, Proved};
use crate::base::budget::{Budget, Limit, Meter};
use crate::proof::Proof;

/// A meaning of a sentence, with its least cost and a proof that gives it at that cost.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// The sum of the costs of its entries, rules and choices.
    pub cost: u64,
    /// What the proof's term evaluates to.
    pub meaning: Meaning,
    /// The checked proof.
    pub proof: Proof,
}

/// The distinct meanings of a sentence, cheapest first. After an error it yields nothing more.
///
/// ```
/// let grammar = tacg::Grammar::parse("bank : s = moneybank ; riverbank")?;
/// let parse = grammar.prove("bank")?;
/// let costs: Vec<u64> = parse.readings().flatten().map(|reading| reading.cost).collect();
/// assert_eq!(costs, [0, 1]);
/// assert_eq!(parse.readings().preferred().count(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Readings<'a> {
    proved: &'a Proved,
    streams: Streams<'a>,
    given: u32,
    preferred: bool,
    finished: bool,
    least: Option<u64>,
    /// Set until a rough pass has shown that there is a reading at all.
    doubt: Option<Budget>,
}

impl<'a> Readings<'a> {
    pub(crate) fn new(proved: &'a Proved, budget: Budget) -> Self {
        Readings {
            proved,
            streams: Streams::new(proved, budget),
            given: 0,
            preferred: false,
            finished: false,
            least: None,
            doubt: (!proved.grammar.program.inert.is_empty()).then_some(budget),
        }
    }

    /// Works on the readings of a forest, and pays for their steps from a meter.
    pub(crate) fn on<T>(
        proved: &'a Proved,
        meter: &mut Meter,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        meter.lend(1, |meter| {
            let mut readings = Readings::new(proved, meter.rest());
            let result = work(&mut readings);
            meter.clone_from(readings.meter());
            result
        })
    }

    /// Only the readings of the lowest cost. No work is spent on dearer ones.
    #[must_use]
    pub fn preferred(self) -> Self {
        Readings {
            preferred: true,
            ..self
        }
    }

    /// Whether one of the grammar's templates subsumes the reading that was just given.
    pub(crate) fn last_is_below(&mut self, template: u32) -> Result<bool, Limit> {
        self.streams.latest_is_below(template)
    }

    /// While there has been no reading: the failure over the most words, in a sentence.
    pub fn failure(&self) -> Option<&str> {
        self.streams.failure().filter(|_| self.given == 0)
    }

    /// What is left of the budget. Work on the readings that have been given is paid from it too.
    pub(crate) fn meter(&mut self) -> &mut Meter {
        self.streams.meter()
    }

    /// The proof of the reading that was just given.
    pub(crate) fn last_proof(&self) -> Option<Proof> {
        self.proved.proof(
            &self.streams,
            (self.proved.root, self.given.checked_sub(1)?),
        )
    }

    /// The next reading's cost and meaning, without its proof.
    pub(crate) fn next_meaning(&mut self) -> Option<Result<(u64, Meaning), Limit>> {
        if std::mem::replace(&mut self.finished, true) {
            return None;
        }
        if let Some(budget) = self.doubt.take() {
            self.streams.rough = true;
            match self.streams.find(self.proved.root, 0, u64::MAX) {
                Ok(Answer::Costs(_)) => {
                    self.streams =
                        Streams::new(self.proved, budget.with_steps(self.meter().steps()));
                }
                Ok(Answer::Above(_) | Answer::Missing) => return None,
                Err(limit) => return Some(Err(limit)),
            }
        }
        let ceiling = self.least.filter(|_| self.preferred).unwrap_or(u64::MAX);
        let cost = match self.streams.reading(self.given, ceiling) {
            Ok(Answer::Costs(cost)) => cost,
            Ok(Answer::Above(_) | Answer::Missing) => return None,
            Err(limit) => return Some(Err(limit)),
        };
        let (outline, json) = self.streams.latest.take()?;
        self.given += 1;
        self.finished = false;
        self.least.get_or_insert(cost);
        Some(Ok((cost, Meaning::new(outline, json))))
    }
}

impl Iterator for Readings<'_> {
    type Item = Result<Reading, Limit>;

    fn next(&mut self) -> Option<Self::Item> {
        let (cost, meaning) = match self.next_meaning()? {
            Ok(found) => found,
            Err(limit) => return Some(Err(limit)),
        };
        Some(Ok(Reading {
            cost,
            meaning,
            proof: self.last_proof()?,
        }))
    }
}

impl fmt::Debug for Readings<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Readings")
            .field("given", &self.given)
            .finish_non_exhaustive()
    }
}
