//! Online learning of costs, averaged over time. Only the rows that matter most are kept, so that
//! the tables stay small.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::parallel;
use crate::grammar::ranking::{Occasion, Ranking, Slot, Weights};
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

/// What one example says of the costs so far.
pub(super) struct Gradient<'a> {
    pub(super) ranking: &'a Ranking,
    pub(super) context: &'a Context,
    /// How much more often each focus is weighed in the analyses that the costs lead to than in the
    /// right ones. A focus may be listed more than once.
    pub(super) counts: Vec<(Focus, f32)>,
    pub(super) step: StepSize,
}

/// How far to follow a gradient.
#[derive(Clone, Copy)]
pub(super) enum StepSize {
    /// Until the wrong analysis is `shortfall` dearer, with no cost changing by more than `most`:
    /// Crammer and others, *Online Passive-Aggressive Algorithms*.
    PassiveAggressive { shortfall: f32, most: f32 },
    /// Less for each row the more that it has changed: Duchi and others, *Adaptive Subgradient
    /// Methods for Online Learning and Stochastic Optimization*.
    Adaptive { rate: f32 },
}

/// A row of a table, without its cost.
pub(super) struct FittedRow {
    key: u64,
    /// The key of its table.
    pub(super) table: u64,
    pub(super) values: Box<[Value]>,
}

/// How a row's cost has changed.
#[derive(Clone, Copy, Default)]
struct History {
    /// The sum of each change times when it was made, from which the average follows.
    timed: f32,
    /// The sum of the squares of its gradients.
    squares: f32,
}

/// A gradient by row.
struct Update {
    changes: Vec<(Slot, f32)>,
    new_rows: Vec<(FittedRow, f32)>,
    step: StepSize,
}

#[derive(Default)]
pub(super) struct Learner {
    pub(super) costs: Weights,
    rows: Vec<FittedRow>,
    /// How many rows `costs` has room for.
    capacity: usize,
    /// By slot of `costs`.
    histories: Vec<History>,
    /// The examples since the last average.
    time: f32,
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
    /// It takes an example's variants in turn, the last twice as often as the others.
    pub(super) fn learn<'a, T: Sync>(
        &mut self,
        examples: &[&'a [T]],
        passes: usize,
        gradient: impl Fn(&'a T, &Weights) -> Option<Gradient<'a>> + Sync,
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
                    let turn = (index + self.passes) % (variants.len() + 1);
                    let variant = variants.get(turn).or(variants.last())?;
                    Some(self.update_for(&gradient(variant, &self.costs)?))
                });
                self.apply(updates.into_iter().flatten().collect());
                self.time += size as f32;
                self.seen += size;
                rest = later;
            }
        }
    }

    /// New rows come last, since making room for them moves the others.
    fn apply(&mut self, updates: Vec<Update>) {
        for update in &updates {
            let size = update.size();
            for &(slot, change) in &update.changes {
                self.change(slot, change, update.step, size);
            }
        }
        for update in updates {
            let size = update.size();
            for (row, change) in update.new_rows {
                let slot = self.add(row);
                self.change(slot, change, update.step, size);
            }
        }
    }

    /// `size` is that of the whole update.
    #[inline]
    fn change(&mut self, slot: Slot, change: f32, step: StepSize, size: f32) {
        let history = &mut self.histories[slot.index()];
        history.squares += change * change;
        let rate = match step {
            StepSize::PassiveAggressive { shortfall, most } => most.min(shortfall / size),
            StepSize::Adaptive { rate } => rate / (DAMPING + history.squares).sqrt(),
        };
        history.timed += self.time * rate * change;
        *self.costs.cost_mut(slot) += rate * change;
    }

    /// Another example of the batch may have added the row already.
    fn add(&mut self, row: FittedRow) -> Slot {
        if let Some(slot) = self.costs.find(row.key) {
            return slot;
        }
        if self.rows.len() == self.capacity {
            self.rebuild(1_024 + 3 * self.capacity / 2);
        }
        let slot = self.costs.add(row.key, 0.0);
        self.rows.push(row);
        slot
    }

    /// Moves the costs of `rows`, and no others, to a table of another size.
    fn rebuild(&mut self, capacity: usize) {
        let mut costs = Weights::with_capacity(capacity);
        let mut histories = vec![History::default(); costs.slots()];
        for row in &self.rows {
            if let Some(old) = self.costs.find(row.key) {
                let new = costs.add(row.key, self.costs.cost(old));
                histories[new.index()] = self.histories[old.index()];
            }
        }
        self.costs = costs;
        self.histories = histories;
        self.capacity = capacity;
    }

    fn update_for(&self, gradient: &Gradient<'_>) -> Update {
        let mut counts: FxHashMap<Focus, f32> = FxHashMap::default();
        for &(focus, count) in &gradient.counts {
            for focus in [Some(focus), focus.attachment()].into_iter().flatten() {
                *counts.entry(focus).or_default() += count;
            }
        }
        // The many unlikely antecedents of an omitted argument add up, and each has to count.
        counts.retain(|focus, count| {
            count.abs() >= NEGLIGIBLE || focus.occasion == Occasion::Omission
        });

        // By key: the change, and a focus and a table that lead to the row.
        let mut changes = FxHashMap::default();
        changes.reserve(24 * counts.len());
        let mut keys = Keys::new(gradient.ranking, gradient.context);
        for (focus, count) in &counts {
            let tables = &gradient.ranking.stage(focus.occasion).tables;
            for (key, table) in keys.of(focus).iter().zip(tables) {
                changes.entry(*key).or_insert((0.0, focus, table)).0 += count;
            }
        }
        let mut update = Update {
            changes: Vec::with_capacity(changes.len()),
            new_rows: Vec::new(),
            step: gradient.step,
        };
        for (key, (change, focus, table)) in changes {
            let size = f32::abs(change);
            if size < NEGLIGIBLE {
                continue;
            }
            if let Some(slot) = self.costs.find(key) {
                update.changes.push((slot, change));
            } else if size >= NOTEWORTHY && !self.is_closed {
                let row = FittedRow {
                    key,
                    table: table.key,
                    values: gradient.context.row(table, focus).collect(),
                };
                update.new_rows.push((row, change));
            }
        }
        update
    }

    /// Replaces each cost by its average since this was last done.
    pub(super) fn average(&mut self) {
        for row in &self.rows {
            if let Some(slot) = self.costs.find(row.key) {
                let timed = std::mem::take(&mut self.histories[slot.index()].timed);
                *self.costs.cost_mut(slot) -= timed / self.time.max(1.0);
            }
        }
        self.time = 0.0;
    }

    /// Keeps the rows whose loss would matter most:
    /// those that are large and often used. It adds none from now on.
    pub(super) fn choose_rows(&mut self, most: usize) {
        self.average();
        let mut rows = std::mem::take(&mut self.rows);
        let worth = |row: &FittedRow| {
            self.costs.find(row.key).map_or(0.0, |slot| {
                self.costs.cost(slot).abs() * self.histories[slot.index()].squares.sqrt()
            })
        };
        // The bits of floats that are not negative are in the order of the numbers.
        rows.sort_by_cached_key(|row| (Reverse(worth(row).to_bits()), row.key));
        rows.truncate(most);
        self.rows = rows;
        self.rebuild(self.rows.len());
        self.is_closed = true;
    }

    /// The averaged costs as whole numbers, and the rows that have one.
    pub(super) fn finish(mut self) -> Fitted {
        self.average();
        let mut fitted = Fitted {
            costs: Weights::with_capacity(self.rows.len()),
            rows: Vec::new(),
        };
        for row in self.rows {
            let cost = self.costs.sum(&[row.key]).round();
            if cost != 0.0 {
                fitted.costs.add(row.key, cost);
                fitted.rows.push((row, cost));
            }
        }
        fitted
    }
}

impl Update {
    /// The sum of the squares of its changes.
    fn size(&self) -> f32 {
        let known = self.changes.iter().map(|(_, change)| change);
        let new = self.new_rows.iter().map(|(_, change)| change);
        known.chain(new).map(|change| change * change).sum()
    }
}

/// The same costs twice: to be looked up, and to be written.
pub(super) struct Fitted {
    pub(super) costs: Weights,
    pub(super) rows: Vec<(FittedRow, f32)>,
}
