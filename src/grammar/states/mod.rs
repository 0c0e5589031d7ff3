//! The states of features that searches have met, and the steps between them. They depend on the
//! grammar alone, so one sentence hands them on to the next. Each search is still charged for all that it
//! uses, so that no verdict depends on what came before.

mod quick_check;

use std::collections::hash_map::Entry;
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use crate::base::budget::{Limit, Meter};
use crate::feature::{Graph, Heap, Value};
use quick_check::{QuickCheckPaths, QuickCheckVector};

/// The number of a term whose functor is the features of a conclusion and whose arguments are
/// those of its hypotheses. The grammar's own come first. Always 0 if it has no features.
pub(crate) type State = u32;

/// What a step does to states, as the prover numbers it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct OperationId(pub(crate) u64);

/// The tables that no search is using: at most one for each that has run at the same time.
#[derive(Default)]
pub(crate) struct StateTables(Mutex<Vec<StateTable>>);

impl StateTables {
    /// One that an earlier search has left, or else a new one. Only rules use the quick check.
    pub(crate) fn take(&self, features: &[Graph], has_rules: bool, heap: &mut Heap) -> StateTable {
        let left = self.0.lock().unwrap_or_else(PoisonError::into_inner).pop();
        let mut table = left.unwrap_or_else(|| StateTable::new(features, has_rules, heap));
        table.search += 1;
        table
    }

    pub(crate) fn give_back(&self, mut table: StateTable) {
        if table.bytes > BYTES || table.search == u32::MAX {
            table.forget();
        }
        self.0
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .push(table);
    }
}

/// A table that has grown past this many bytes is not handed on.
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
pub(crate) struct StateTable {
    paths: QuickCheckPaths,
    /// By state, the grammar's own first.
    vectors: Vec<QuickCheckVector>,
    /// By state after the grammar's own.
    graphs: Vec<Arc<Graph>>,
    /// For each of those, its bytes and the last search to have paid for it.
    sizes: Vec<(u32, u32)>,
    numbers: FxHashMap<Arc<Graph>, State>,
    /// By second premise, which the chart tries with many first ones in a row.
    outcomes: Vec<FxHashMap<(OperationId, State), Outcome>>,
    /// How many states the grammar has.
    own: usize,
    bytes: usize,
    /// The number of the search that has it.
    search: u32,
}

impl StateTable {
    fn new(features: &[Graph], has_rules: bool, heap: &mut Heap) -> StateTable {
        let mut table = StateTable {
            own: features.len(),
            ..StateTable::default()
        };
        table.outcomes.resize_with(table.own, FxHashMap::default);
        if has_rules {
            table.paths = QuickCheckPaths::new(features, heap);
            for graph in features {
                heap.clear();
                let state = heap.thaw(graph);
                table.vectors.push(table.paths.vector(heap, state));
            }
            heap.work = 0;
        }
        table
    }

    /// Drops all but the grammar's own states.
    fn forget(&mut self) {
        let mut vectors = std::mem::take(&mut self.vectors);
        vectors.truncate(self.own);
        vectors.shrink_to_fit();
        *self = StateTable {
            paths: std::mem::take(&mut self.paths),
            vectors,
            own: self.own,
            ..StateTable::default()
        };
        self.outcomes.resize_with(self.own, FxHashMap::default);
    }

    /// A state's term, given the grammar's own `features`.
    pub(crate) fn graph<'a>(&'a self, state: State, features: &'a [Graph]) -> &'a Graph {
        features
            .get(state as usize)
            .unwrap_or_else(|| &self.graphs[state as usize - self.own])
    }

    /// Whether a daughter is plainly not what a rule wants next.
    #[inline]
    pub(crate) fn excludes(&self, [rule, daughter]: [State; 2]) -> bool {
        let vector = |state: State| self.vectors.get(state as usize);
        vector(rule)
            .zip(vector(daughter))
            .is_some_and(|(rule, daughter)| rule.excludes(daughter))
    }

    /// The number of a state that stands in the heap.
    pub(crate) fn number(&mut self, state: Value, heap: &mut Heap) -> State {
        match self.numbers.entry(Arc::new(heap.freeze(state))) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(place) => {
                let bytes = STATE_BYTES + place.key().bytes();
                self.bytes += bytes;
                self.sizes.push((bytes.try_into().unwrap_or(u32::MAX), 0));
                self.outcomes.push(FxHashMap::default());
                self.graphs.push(place.key().clone());
                if !self.vectors.is_empty() {
                    self.vectors.push(self.paths.vector(heap, state));
                }
                *place.insert((self.own + self.graphs.len() - 1) as State)
            }
        }
    }

    pub(crate) fn record(
        &mut self,
        (operation, [first, second]): (OperationId, [State; 2]),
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
    pub(crate) fn recall(
        &mut self,
        (operation, [first, second]): (OperationId, [State; 2]),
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
    pub(crate) fn pay(
        &mut self,
        state: Option<State>,
        work: usize,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        meter.spend(work)?;
        let size = state.map(|state| &mut self.sizes[state as usize - self.own]);
        let due = size.and_then(|(bytes, payer)| {
            (std::mem::replace(payer, self.search) != self.search).then_some(*bytes)
        });
        meter.keep(OUTCOME_BYTES + due.unwrap_or(0) as usize)
    }
}
