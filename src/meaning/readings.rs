//! The readings of a sentence, as an iterator that does no more work than it is asked for.

use std::fmt;

use super::proved::Proved;
use super::reading::Reading;
use super::runners_up::RunnersUp;
use super::stream::{Breadth, Equivalence, Found, Pass, Streams, WidestFailure};
use super::value::Meaning;
use crate::base::budget::{Budget, Limit, Meter};
use crate::feature::Markers;
use crate::grammar::code::TemplateId;
use crate::proof::Proof;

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
    streams: Streams<'a, WidestFailure>,
    markers: Markers,
    progress: Progress,
    /// Whether only the readings of the lowest cost are wanted.
    preferred: bool,
    /// No dearer reading is wanted.
    ceiling: u64,
    /// In a ranked grammar, where `proved` is one proof after another.
    runners_up: Option<RunnersUp>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Progress {
    NotBegun,
    /// There has been a reading, and the first cost this.
    Begun {
        least: u64,
    },
    Finished {
        had_reading: bool,
    },
}

impl<'a> Readings<'a> {
    pub(crate) fn new(proved: &'a Proved, budget: Budget) -> Self {
        Readings {
            proved,
            streams: Streams::new(proved, Pass::default(), budget),
            markers: Markers::Checked,
            progress: Progress::NotBegun,
            preferred: false,
            ceiling: u64::MAX,
            runners_up: proved.order().map(|_| RunnersUp::default()),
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

    /// Only the readings up to a cost, in a grammar that is not ranked. No work is spent on dearer ones.
    pub(crate) fn costing_at_most(self, ceiling: u64) -> Self {
        Readings { ceiling, ..self }
    }

    /// The readings that there would be if every check `A <= B` passed. For going on with a
    /// sentence that fails only a marker, such as "the chair sings". Call it before taking any.
    #[must_use]
    pub fn ignoring_markers(self) -> Self {
        Readings {
            markers: Markers::Ignored,
            ..self
        }
    }

    /// Makes the first estimates after this many failures.
    #[cfg(test)]
    pub(super) fn with_patience(mut self, failures: usize) -> Self {
        self.streams.schedule.set(failures);
        self
    }

    /// Whether one of the grammar's templates subsumes the reading that was just given.
    pub(crate) fn last_is_below(&mut self, template: u32) -> Result<bool, Limit> {
        self.streams.latest_is_below(TemplateId(template))
    }

    /// While there has been no reading: the failure over the most words, in a sentence.
    pub fn failure(&self) -> Option<&str> {
        match self.progress {
            Progress::NotBegun | Progress::Finished { had_reading: false } => {
                let of_best = self
                    .runners_up
                    .as_ref()
                    .and_then(|it| it.failure.as_deref());
                of_best.or(self.streams.observer.text())
            }
            Progress::Begun { .. } | Progress::Finished { had_reading: true } => None,
        }
    }

    /// What is left of the budget. Work on the readings that have been given is paid from it too.
    pub(crate) fn meter(&mut self) -> &mut Meter {
        self.streams.meter()
    }

    /// The proof of the reading that was just given.
    pub(crate) fn last_proof(&self) -> Option<Proof> {
        self.streams.last_proof()
    }

    /// In a ranked grammar, how many proofs are better than that one.
    pub(crate) fn rank(&self) -> usize {
        self.runners_up.as_ref().map_or(0, |it| it.rank)
    }

    /// The next reading's cost and meaning, without its proof.
    pub(crate) fn next_meaning(&mut self) -> Option<Result<(u64, Meaning), Limit>> {
        let found = self.next_found()?;
        Some(found.map(|found| (found.cost, found.meaning)))
    }

    fn next_found(&mut self) -> Option<Result<Found, Limit>> {
        let found = match self.progress {
            Progress::NotBegun => self.first(),
            Progress::Begun { least } if self.preferred => self.streams.next_reading(least),
            Progress::Begun { .. } => self.streams.next_reading(self.ceiling),
            Progress::Finished { .. } => return None,
        };
        let found = found.and_then(|found| self.or_runner_up(found));
        self.progress = match (&found, self.progress) {
            (Ok(Some(first)), Progress::NotBegun) => Progress::Begun { least: first.cost },
            (Ok(Some(_)), progress) => progress,
            (_, progress) => Progress::Finished {
                had_reading: progress != Progress::NotBegun,
            },
        };
        found.transpose()
    }

    /// In a ranked grammar, goes on to worse proofs until there is a meaning that is new.
    fn or_runner_up(&mut self, mut found: Option<Found>) -> Result<Option<Found>, Limit> {
        let is_settled = self.preferred && self.progress != Progress::NotBegun;
        while let Some(runners_up) = self.runners_up.as_mut().filter(|_| !is_settled) {
            if let Some(reading) = &found {
                if runners_up.is_new(reading, self.streams.meter())? {
                    break;
                }
                found = self.streams.next_reading(u64::MAX)?;
                continue;
            }
            if runners_up.failure.is_none() {
                runners_up.failure = self.streams.observer.text().map(str::to_owned);
            }
            let Some(next) = runners_up.after(self.proved, self.streams.meter())? else {
                break;
            };
            self.proved = next;
            self.streams = Streams::new(next, Pass::default(), self.streams.meter().rest());
            found = self.first()?;
        }
        Ok(found)
    }

    /// Makes passes over the forest until one gives the first reading or shows that there is none.
    fn first(&mut self) -> Result<Option<Found>, Limit> {
        let grammar = &self.proved.grammar;
        let full = Pass {
            markers: self.markers,
            ..Pass::default()
        };
        if !grammar.program.inert.is_empty() {
            let equivalence = Equivalence::IgnoringInert;
            if self
                .first_of(Pass {
                    equivalence,
                    ..full
                })?
                .is_none()
            {
                return Ok(None);
            }
        }
        // A ranked grammar's sentences are long and its choices many.
        if self.proved.is_greedy() {
            let breadth = Breadth::CheapestOnly;
            if let Some(found) = self.first_of(Pass { breadth, ..full })? {
                return Ok(Some(found));
            }
        }
        self.first_of(full)
    }

    fn first_of(&mut self, pass: Pass) -> Result<Option<Found>, Limit> {
        self.streams.restart(pass);
        self.streams.next_reading(self.ceiling)
    }
}

impl Iterator for Readings<'_> {
    type Item = Result<Reading, Limit>;

    fn next(&mut self) -> Option<Self::Item> {
        let found = match self.next_found()? {
            Ok(found) => found,
            Err(limit) => return Some(Err(limit)),
        };
        let reading = Reading::new(found, self.last_proof()?, self.meter());
        if reading.is_err() {
            self.progress = Progress::Finished { had_reading: true };
        }
        Some(reading)
    }
}

impl fmt::Debug for Readings<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Readings")
            .field("progress", &self.progress)
            .finish_non_exhaustive()
    }
}
