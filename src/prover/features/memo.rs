//! The states and the steps between them that have been worked out. They depend on the grammar
//! alone, so one sentence hands them on to the next. Each still pays for all that it uses, and no
//! verdict depends on what came before.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::sketch::{Sketch, Sketcher};
use super::{Operation, State};
use crate::base::budget::{Limit, Meter};
use crate::feature::{Graph, Heap, Value};
use crate::grammar::Tables;

/// A memo that has grown past this many bytes is not handed on.
const BYTES: usize = 48 << 20;
/// What the tables take for each outcome and for each state, beside its graph.
const OUTCOME_BYTES: usize = 64;
const STATE_BYTES: usize = 192;

#[derive(Clone, Copy)]
struct Outcome {
    state: Option<State>,
    work: u32,
    /// The last search to have paid for it.
    payer: u32,
}

#[derive(Default)]
pub(super) struct Memo {
    sketcher: Sketcher,
    /// By state, the grammar's own first.
    sketches: Vec<Sketch>,
    /// By state after the grammar's own.
    graphs: Vec<Arc<Graph>>,
    /// For each of those, its bytes and the last search to have paid for it.
    debts: Vec<(u32, u32)>,
    numbers: FxHashMap<Arc<Graph>, State>,
    /// By second premise, which the chart tries with many first ones in a row.
    outcomes: Vec<FxHashMap<(Operation, State), Outcome>>,
    own: usize,
    bytes: usize,
    search: u32,
}

impl Memo {
    /// One that an earlier search has left, or else a new one.
    pub(super) fn borrow(grammar: &Tables, heap: &mut Heap) -> Box<Memo> {
        let mut memo = grammar
            .rules
            .memos
            .take()
            .unwrap_or_else(|| Memo::new(grammar, heap));
        memo.search += 1;
        memo
    }

    fn new(grammar: &Tables, heap: &mut Heap) -> Box<Memo> {
        let mut memo = Box::new(Memo {
            own: grammar.features.len(),
            ..Memo::default()
        });
        memo.outcomes.resize_with(memo.own, FxHashMap::default);
        if !grammar.rules.all.is_empty() {
            memo.sketcher = Sketcher::new(&grammar.features, heap);
            for graph in &grammar.features {
                heap.clear();
                let state = heap.thaw(graph);
                memo.sketches.push(memo.sketcher.sketch(heap, state));
            }
            heap.work = 0;
        }
        memo
    }

    pub(super) fn give_back(mut self: Box<Self>, grammar: &Tables) {
        if self.bytes > BYTES || self.search == u32::MAX {
            self.sketches.truncate(self.own);
            self.sketches.shrink_to_fit();
            *self = Memo {
                sketcher: self.sketcher,
                sketches: self.sketches,
                own: self.own,
                ..Memo::default()
            };
            self.outcomes.resize_with(self.own, FxHashMap::default);
        }
        grammar.rules.memos.put(self);
    }

    pub(super) fn graph<'a>(&'a self, state: State, grammar: &'a Tables) -> &'a Graph {
        grammar
            .features
            .get(state as usize)
            .unwrap_or_else(|| &self.graphs[state as usize - self.own])
    }

    /// Whether a daughter is plainly not what a rule wants next.
    #[inline]
    pub(super) fn excludes(&self, [rule, daughter]: [State; 2]) -> bool {
        let sketch = |state: State| self.sketches.get(state as usize);
        sketch(rule)
            .zip(sketch(daughter))
            .is_some_and(|(rule, daughter)| rule.excludes(daughter))
    }

    /// The number of a state that stands in the heap.
    pub(super) fn number(&mut self, state: Value, heap: &mut Heap) -> State {
        match self.numbers.entry(Arc::new(heap.freeze(state))) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(place) => {
                let bytes = STATE_BYTES + place.key().bytes();
                self.bytes += bytes;
                self.debts.push((bytes.try_into().unwrap_or(u32::MAX), 0));
                self.outcomes.push(FxHashMap::default());
                self.graphs.push(place.key().clone());
                if !self.sketches.is_empty() {
                    self.sketches.push(self.sketcher.sketch(heap, state));
                }
                *place.insert((self.own + self.graphs.len() - 1) as State)
            }
        }
    }

    pub(super) fn record(
        &mut self,
        (operation, [first, second]): (Operation, [State; 2]),
        state: Option<State>,
        work: usize,
    ) {
        self.bytes += OUTCOME_BYTES;
        self.outcomes[second as usize].insert(
            (operation, first),
            Outcome {
                state,
                work: work.try_into().unwrap_or(u32::MAX),
                payer: 0,
            },
        );
    }

    /// The outcome of a step, if it has been recorded.
    #[inline]
    pub(super) fn recall(
        &mut self,
        (operation, [first, second]): (Operation, [State; 2]),
        meter: &mut Meter,
    ) -> Result<Option<Option<State>>, Limit> {
        let Some(outcome) = self.outcomes[second as usize].get_mut(&(operation, first)) else {
            return Ok(None);
        };
        let Outcome { state, work, .. } = *outcome;
        if std::mem::replace(&mut outcome.payer, self.search) != self.search {
            self.pay(state, work as usize, meter)?;
        }
        Ok(Some(state))
    }

    #[inline]
    pub(super) fn pay(
        &mut self,
        state: Option<State>,
        work: usize,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        meter.spend(work)?;
        let debt = state.map(|state| &mut self.debts[state as usize - self.own]);
        let due = debt.and_then(|(bytes, payer)| {
            (std::mem::replace(payer, self.search) != self.search).then_some(*bytes)
        });
        meter.keep(OUTCOME_BYTES + due.unwrap_or(0) as usize)
    }
}
