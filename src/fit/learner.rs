//! Online learning of costs, averaged over time. Only the rows that matter most are kept, so that
//! the tables stay small.

use rustc_hash::FxHashMap;

use super::parallel;
use crate::grammar::ranking::Ranking;
use crate::grammar::selector::{Value, mix};
use crate::rank::{Context, Focus, Keys};

/// A focus whose count is nearer to zero than this changes nothing.
const NEGLIGIBLE: f32 = 0.02;
/// A row is not added for a smaller change than this.
const NOTEWORTHY: f32 = 0.15;

/// Added to a row's squared gradients, so that its first steps are not the full rate.
const DAMPING: f32 = 1.0;

/// How many examples are worked on together, with the same costs.
const BATCH: usize = 96;
/// Costs change quickly at first, so a batch grows by one only after this many examples.
const WARM_UP: usize = 128;

/// Costs by the keys of their rows.
pub(super) type Costs = FxHashMap<u64, f32>;

/// What one example says of the costs so far.
pub(super) struct Gradient<'a> {
    pub(super) ranking: &'a Ranking,
    pub(super) context: &'a Context,
    /// How much more often each focus is weighed in the analyses that the costs lead to than in the
    /// right ones. A focus may be listed more than once.
    pub(super) counts: Vec<(Focus, f32)>,
    pub(super) step: Step,
}

/// How far to follow a gradient.
#[derive(Clone, Copy)]
pub(super) enum Step {
    /// Until the wrong analysis is `shortfall` dearer, with no cost changing by more than `most`:
    /// Crammer and others, *Online Passive-Aggressive Algorithms*.
    PassiveAggressive { shortfall: f32, most: f32 },
    /// Less for each row the more that it has changed: Duchi and others, *Adaptive Subgradient
    /// Methods for Online Learning and Stochastic Optimization*.
    Adaptive { rate: f32 },
}

pub(super) struct Row {
    /// The key of its table.
    pub(super) table: u64,
    pub(super) values: Box<[Value]>,
    /// The sum of each change times when it was made, from which the average follows.
    timed: f64,
    /// The sum of the squares of its gradients.
    squares: f32,
}

/// A gradient by row.
struct Update {
    changes: Costs,
    new_rows: FxHashMap<u64, Row>,
    step: Step,
}

#[derive(Default)]
pub(super) struct Learner {
    pub(super) costs: Costs,
    rows: FxHashMap<u64, Row>,
    /// The examples since the last average.
    time: f64,
    /// The examples and the passes since the start.
    seen: usize,
    passes: usize,
    /// Set once the rows have been chosen.
    is_closed: bool,
    is_sequential: bool,
}

impl Learner {
    /// For passive-aggressive steps. Each corrects a whole mistake, so a batch of them would overshoot.
    pub(super) fn sequential() -> Learner {
        Learner {
            is_sequential: true,
            ..Learner::default()
        }
    }

    /// Goes through the examples some times, in an order that is shuffled but always the same.
    /// Each time it takes another of an example's variants, of which there must be one.
    pub(super) fn learn<'a, T: Sync>(
        &mut self,
        examples: &[&'a [T]],
        passes: usize,
        gradient: impl Fn(&'a T, &Costs) -> Option<Gradient<'a>> + Sync,
    ) {
        let mut order = Vec::from_iter(0..examples.len());
        for _ in 0..passes {
            self.passes += 1;
            order.sort_by_key(|index| mix((self.passes as u64) << 32, Value(*index as u64)));
            let mut rest = &order[..];
            while !rest.is_empty() {
                let most = if self.is_sequential { 1 } else { BATCH };
                let size = (1 + self.seen / WARM_UP).min(most).min(rest.len());
                let (batch, later) = rest.split_at(size);
                let updates = parallel::map(batch.iter(), |&index| {
                    let variants = examples[index];
                    let variant = &variants[(index + self.passes) % variants.len()];
                    Some(self.update_for(&gradient(variant, &self.costs)?))
                });
                for update in updates.into_iter().flatten() {
                    self.apply(update);
                }
                self.time += size as f64;
                self.seen += size;
                rest = later;
            }
        }
    }

    fn apply(&mut self, update: Update) {
        for (key, row) in update.new_rows {
            self.rows.entry(key).or_insert(row);
        }
        let size: f32 = update.changes.values().map(|change| change * change).sum();
        for (key, change) in update.changes {
            let Some(row) = self.rows.get_mut(&key) else {
                continue;
            };
            row.squares += change * change;
            let step = match update.step {
                Step::PassiveAggressive { shortfall, most } => most.min(shortfall / size),
                Step::Adaptive { rate } => rate / (DAMPING + row.squares).sqrt(),
            };
            row.timed += self.time * f64::from(step * change);
            *self.costs.entry(key).or_default() += step * change;
        }
    }

    fn update_for(&self, gradient: &Gradient<'_>) -> Update {
        let mut counts: FxHashMap<Focus, f32> = FxHashMap::default();
        for &(focus, count) in &gradient.counts {
            for focus in [Some(focus), focus.attachment()].into_iter().flatten() {
                *counts.entry(focus).or_default() += count;
            }
        }
        counts.retain(|_, count| count.abs() >= NEGLIGIBLE);
        let mut keys = Keys::new(gradient.ranking, gradient.context);
        let mut changes = Costs::default();
        for (focus, count) in &counts {
            for key in keys.of(focus) {
                *changes.entry(*key).or_default() += count;
            }
        }
        let mut new_rows = FxHashMap::default();
        for focus in counts.keys().filter(|_| !self.is_closed) {
            let tables = &gradient.ranking.stage(focus.occasion).tables;
            for (key, table) in keys.of(focus).iter().zip(tables) {
                if changes[key].abs() >= NOTEWORTHY && !self.costs.contains_key(key) {
                    new_rows.entry(*key).or_insert_with(|| Row {
                        table: table.key,
                        values: gradient.context.row(table, focus).collect(),
                        timed: 0.0,
                        squares: 0.0,
                    });
                }
            }
        }
        changes.retain(|key, change| {
            change.abs() >= NEGLIGIBLE
                && (new_rows.contains_key(key) || self.costs.contains_key(key))
        });
        Update {
            changes,
            new_rows,
            step: gradient.step,
        }
    }

    /// Replaces each cost by its average since this was last done.
    pub(super) fn average(&mut self) {
        for (key, cost) in &mut self.costs {
            if let Some(row) = self.rows.get_mut(key) {
                *cost -= (std::mem::take(&mut row.timed) / self.time.max(1.0)) as f32;
            }
        }
        self.time = 0.0;
    }

    /// Keeps the rows that are large and often used, and adds none from now on.
    pub(super) fn choose_rows(&mut self, most: usize) {
        self.average();
        let worth = |(key, cost): (&u64, &f32)| {
            (cost.abs() * self.rows[key].squares.powf(0.25), *key, *cost)
        };
        let mut ranked: Vec<(f32, u64, f32)> = self.costs.iter().map(worth).collect();
        ranked.sort_by(|one, other| other.0.total_cmp(&one.0).then(one.1.cmp(&other.1)));
        ranked.truncate(most);
        self.costs = ranked
            .into_iter()
            .map(|(_, key, cost)| (key, cost))
            .collect();
        self.rows.retain(|key, _| self.costs.contains_key(key));
        self.is_closed = true;
    }

    /// The averaged costs as whole numbers, and the rows that have one.
    pub(super) fn finish(mut self) -> Fitted {
        self.average();
        self.costs.retain(|_, cost| {
            *cost = cost.round();
            *cost != 0.0
        });
        self.rows.retain(|key, _| self.costs.contains_key(key));
        Fitted {
            costs: self.costs,
            rows: self.rows,
        }
    }
}

/// Both by the keys of the rows.
pub(super) struct Fitted {
    pub(super) costs: Costs,
    pub(super) rows: FxHashMap<u64, Row>,
}
