//! Averaged passive-aggressive learning, after Crammer et al., *Online Passive-Aggressive
//! Algorithms*. It keeps only the rows that matter most, so that the tables stay small.

use rustc_hash::FxHashMap;

use crate::grammar::ranking::{Ranking, Weights};
use crate::grammar::selector::Value;
use crate::rank::scene::{Focus, Scales, Scene};

/// What one example teaches: the analysis to prefer, and the one to avoid, which is `loss` worse.
pub(super) struct Lesson<'a> {
    pub(super) ranking: &'a Ranking,
    pub(super) scene: &'a Scene,
    pub(super) good: Vec<Focus>,
    pub(super) bad: Vec<Focus>,
    /// By how much the bad one must yet grow dearer.
    pub(super) shortfall: f32,
}

pub(super) struct Row {
    /// The key of its template.
    pub(super) template: u64,
    pub(super) values: Vec<Value>,
    /// The sum of each change times when it was made, from which the average follows.
    timed: f64,
    changes: u32,
}

/// How one set of tables is learnt.
pub(super) struct Plan {
    /// Passes in which any row may be added, and then passes over the rows that are kept.
    pub(super) passes: [usize; 2],
    pub(super) rows: usize,
    /// The most that one example may change a cost.
    pub(super) step: f32,
}

#[derive(Default)]
struct Learner {
    weights: Weights,
    rows: FxHashMap<u64, Row>,
    time: f64,
    is_closed: bool,
}

/// The rows with their costs, by their keys. The same examples always give the same rows.
pub(super) fn learn<'a, T>(
    examples: &'a [T],
    plan: &Plan,
    teach: impl Fn(&'a T, &Weights) -> Option<Lesson<'a>>,
) -> FxHashMap<u64, (Row, f32)> {
    let (mut learner, mut order) = (Learner::default(), Vec::from_iter(0..examples.len()));
    for (passes, is_closed) in plan.passes.into_iter().zip([false, true]) {
        learner.is_closed = is_closed;
        for _ in 0..passes {
            let seed = learner.time as u64 + u64::from(is_closed);
            order.sort_by_key(|index| {
                crate::grammar::selector::mix(seed << 32, Value(*index as u64))
            });
            for index in &order {
                if let Some(lesson) = teach(&examples[*index], &learner.weights) {
                    learner.update(&lesson, plan.step);
                }
                learner.time += 1.0;
            }
        }
        learner.settle(plan.rows);
    }
    let rounded = |(key, row)| (key, (row, learner.weights[&key].round()));
    learner
        .rows
        .into_iter()
        .map(rounded)
        .filter(|(_, (_, cost))| *cost != 0.0)
        .collect()
}

impl Learner {
    fn update(&mut self, lesson: &Lesson<'_>, step: f32) {
        let mut counts: FxHashMap<Focus, f32> = FxHashMap::default();
        for (foci, sign) in [(&lesson.good, -1.0), (&lesson.bad, 1.0)] {
            foci.iter()
                .for_each(|focus| *counts.entry(*focus).or_default() += sign);
        }
        let mut scales = Scales::new(lesson.ranking, lesson.scene);
        let mut changes = Weights::default();
        for (focus, count) in counts.into_iter().filter(|(_, count)| *count != 0.0) {
            scales.rows(focus, |template, key, values| {
                if !self.is_closed {
                    let values = || {
                        template
                            .selectors
                            .iter()
                            .map(|(selector, _)| values[*selector])
                            .collect()
                    };
                    let row = || Row {
                        template: template.key,
                        values: values(),
                        timed: 0.0,
                        changes: 0,
                    };
                    self.rows.entry(key).or_insert_with(row);
                }
                if self.rows.contains_key(&key) {
                    *changes.entry(key).or_default() += count;
                }
            });
        }
        let size: f32 = changes.values().map(|change| change * change).sum();
        let step = step.min(lesson.shortfall / size);
        for (key, change) in changes.into_iter().filter(|(_, change)| *change != 0.0) {
            *self.weights.entry(key).or_default() += step * change;
            self.rows.entry(key).and_modify(|row| {
                row.timed += self.time * f64::from(step * change);
                row.changes += 1;
            });
        }
    }

    /// Replaces each cost by its average so far, and keeps the rows that are large and often used.
    fn settle(&mut self, most: usize) {
        let mut ranked = Vec::with_capacity(self.weights.len());
        for (key, row) in &mut self.rows {
            let Some(weight) = self.weights.get(key) else {
                continue;
            };
            let average = weight - (std::mem::take(&mut row.timed) / self.time.max(1.0)) as f32;
            ranked.push((
                average.abs() * (row.changes as f32).powf(0.25),
                *key,
                average,
            ));
        }
        ranked.sort_by(|one, other| other.0.total_cmp(&one.0).then(one.1.cmp(&other.1)));
        self.weights = ranked
            .into_iter()
            .take(most)
            .map(|(_, key, average)| (key, average))
            .collect();
        self.rows.retain(|key, _| self.weights.contains_key(key));
        self.time = 0.0;
    }
}
