//! Features during the search. Goals are sought without them; a node records what its proofs
//! ask of the features of its conclusion and its hypotheses, and its user unifies with that. So
//! nodes stay shared, and each proof is in exactly one of them.

mod lenient;

use smallvec::SmallVec;

use super::forest::Extent;
use super::step::{NodeId, Partition, Step};
use crate::base::budget::{Limit, Meter};
use crate::feature::{Heap, Unified, Value, View};
use crate::grammar::Tables;
pub(super) use crate::grammar::states::State;
use crate::grammar::states::{OperationId, StateTable};

/// What a step does to the states of its premises.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Operation {
    Assume,
    /// The hypothesis `a` of a quantifier `(b↑a)↓b`, with what the quantifier says of it.
    AssumeBound,
    Over,
    Under,
    /// The first state takes the second as its next daughter.
    Daughter,
    /// The first state takes this many daughters, which the second holds in pairs.
    Daughters(u16),
    OverIntroduction,
    UnderIntroduction,
    Pair,
    /// The halves are the hypotheses at this position and the next.
    PairElimination(u16),
    /// The value is the hypothesis at this position.
    Substitution(u16),
    Reorder(Partition),
    /// An alternative, and how many there are.
    Select(u32, u32),
    Inject(u32, u32),
    Goal,
}

impl Operation {
    /// A number that no other has.
    #[inline]
    fn id(self) -> OperationId {
        let (kind, first, second) = match self {
            Operation::Assume => (0, 0, 0),
            Operation::AssumeBound => (1, 0, 0),
            Operation::Over => (2, 0, 0),
            Operation::Under => (3, 0, 0),
            Operation::Daughter => (4, 0, 0),
            Operation::Daughters(count) => (5, count.into(), 0),
            Operation::OverIntroduction => (6, 0, 0),
            Operation::UnderIntroduction => (7, 0, 0),
            Operation::Pair => (8, 0, 0),
            Operation::PairElimination(position) => (9, position.into(), 0),
            Operation::Substitution(position) => (10, position.into(), 0),
            Operation::Reorder(partition) => (11, partition.0, 0),
            Operation::Select(alternative, count) => (12, alternative, count),
            Operation::Inject(alternative, count) => (13, alternative, count),
            Operation::Goal => (14, 0, 0),
        };
        // A category has far fewer than 2^28 alternatives.
        OperationId(u64::from(first) << 32 | u64::from(second) << 4 | kind)
    }

    /// The step of the Lambek calculus, with two premises, that has this effect on their features.
    #[inline]
    pub(super) fn step(self, premises: [NodeId; 2]) -> Step {
        match self {
            Operation::Over => Step::Over(premises),
            Operation::Under => Step::Under(premises),
            _ => Step::Pair(premises),
        }
    }
}

pub(super) struct States<'a> {
    grammar: &'a Tables,
    heap: Heap,
    table: StateTable,
    tolerated: lenient::ToleratedClashes,
    /// The step that failed over the most words.
    widest_clash: Option<(Extent, Operation, [State; 2])>,
}

impl Drop for States<'_> {
    fn drop(&mut self) {
        if self.grammar.has_features() && !std::thread::panicking() {
            self.grammar
                .states
                .give_back(std::mem::take(&mut self.table));
        }
    }
}

impl<'a> States<'a> {
    pub(super) fn new(grammar: &'a Tables) -> Self {
        let mut heap = Heap::new(grammar.vocabulary.clone());
        let table = if grammar.has_features() {
            grammar
                .states
                .take(&grammar.features, !grammar.rules.all.is_empty(), &mut heap)
        } else {
            StateTable::default()
        };
        States {
            grammar,
            heap,
            table,
            tolerated: lenient::ToleratedClashes::default(),
            widest_clash: None,
        }
    }

    /// The state after a step, or `None` if the features clash.
    #[inline(always)]
    pub(super) fn after(
        &mut self,
        operation: Operation,
        premises: [State; 2],
        meter: &mut Meter,
    ) -> Result<Option<State>, Limit> {
        if !self.grammar.has_features() {
            return Ok(Some(0));
        }
        if self.tolerated.tolerance > 0 {
            return self.after_leniently(operation, premises, meter);
        }
        if matches!(operation, Operation::Daughter) && self.table.excludes(premises) {
            return Ok(None);
        }
        self.recall(operation, premises, meter)
    }

    #[inline]
    fn recall(
        &mut self,
        operation: Operation,
        premises: [State; 2],
        meter: &mut Meter,
    ) -> Result<Option<State>, Limit> {
        match self.table.recall((operation.id(), premises), meter)? {
            Some(state) => Ok(state),
            None => self.learn(operation, premises, meter),
        }
    }

    /// Does what [`States::after`] does, and notes a clash with the words that it is over.
    #[inline(always)]
    pub(super) fn after_over(
        &mut self,
        extent: Extent,
        operation: Operation,
        premises: [State; 2],
        meter: &mut Meter,
    ) -> Result<Option<State>, Limit> {
        let state = self.after(operation, premises, meter)?;
        let words = |extent: Extent| extent.to - extent.from;
        if state.is_none()
            && self
                .widest_clash
                .is_none_or(|(widest, ..)| words(widest) < words(extent))
        {
            self.widest_clash = Some((extent, operation, premises));
        }
        Ok(state)
    }

    #[inline(never)]
    fn learn(
        &mut self,
        operation: Operation,
        premises: [State; 2],
        meter: &mut Meter,
    ) -> Result<Option<State>, Limit> {
        let (state, work) = self.work_out(operation, premises);
        self.table.record((operation.id(), premises), state, work);
        self.table
            .recall((operation.id(), premises), meter)
            .map(|_| state)
    }

    /// The state after a step, and the work that it took to find.
    fn work_out(&mut self, operation: Operation, premises: [State; 2]) -> (Option<State>, usize) {
        self.heap.work = 8;
        let state = self
            .unify(operation, premises)
            .ok()
            .map(|state| self.table.number(state, &mut self.heap));
        (state, self.heap.work)
    }

    /// The widest words on which features clashed, and the clash.
    pub(super) fn widest_clash(&mut self) -> Option<(Extent, String)> {
        let (extent, operation, premises) = self.widest_clash?;
        self.unify(operation, premises)
            .err()
            .map(|clash| (extent, self.heap.describe(clash)))
    }

    fn thaw(&mut self, state: State) -> (Value, SmallVec<[Value; 4]>) {
        let term = self
            .heap
            .thaw(self.table.graph(state, &self.grammar.features));
        let children = self.heap.children(term);
        (children[0], children[1..].into())
    }

    fn sides(&mut self, features: Value) -> Unified<[Value; 2]> {
        if let View::Cons(left, right) = self.heap.view(features) {
            return Ok([left, right]);
        }
        let sides = [self.heap.variable(), self.heap.variable()];
        let both = self.heap.cons(sides[0], sides[1]);
        self.heap.unify(features, both).map(|()| sides)
    }

    /// The features of a choice, of which only one alternative's are known.
    fn choice(&mut self, known: Value, alternative: u32, count: u32) -> Value {
        let all: Vec<Value> = (0..count)
            .map(|at| {
                if at == alternative {
                    known
                } else {
                    self.heap.variable()
                }
            })
            .collect();
        self.heap.work += all.len();
        self.heap.term(Value::NIL, &all)
    }

    /// Gives a function its argument, which is its `side`, and returns its result.
    fn apply(&mut self, function: Value, side: usize, argument: Value) -> Unified<Value> {
        let sides = self.sides(function)?;
        self.link(sides[side], argument).map(|()| sides[1 - side])
    }

    fn unify(&mut self, operation: Operation, premises: [State; 2]) -> Unified<Value> {
        self.heap.clear();
        let (first, mut hypotheses) = self.thaw(premises[0]);
        let (second, mut others) = self.thaw(premises[1]);
        let conclusion = match operation {
            Operation::Assume => {
                hypotheses.push(first);
                first
            }
            Operation::AssumeBound => {
                let [scope, _] = self.sides(first)?;
                let [_, bound] = self.sides(scope)?;
                hypotheses = [bound][..].into();
                bound
            }
            Operation::Over => self.apply(first, 1, second)?,
            Operation::Under => self.apply(second, 0, first)?,
            Operation::Daughter => self.apply(first, 0, second)?,
            Operation::Daughters(count) => {
                let mut daughters = vec![second];
                for _ in 1..count {
                    let [earlier, last] = self.sides(daughters[daughters.len() - 1])?;
                    daughters.splice(daughters.len() - 1.., [last, earlier]);
                }
                daughters
                    .into_iter()
                    .rev()
                    .try_fold(first, |rule, daughter| self.apply(rule, 0, daughter))?
            }
            Operation::OverIntroduction => self
                .heap
                .cons(first, hypotheses.remove(hypotheses.len() - 1)),
            Operation::UnderIntroduction => self.heap.cons(hypotheses.remove(0), first),
            Operation::Pair => self.heap.cons(first, second),
            Operation::PairElimination(at) => {
                let at = usize::from(at);
                let halves = self.heap.cons(others.remove(at), others.remove(at));
                others.insert_many(at, hypotheses.drain(..));
                self.link(first, halves).map(|()| second)?
            }
            Operation::Substitution(at) => {
                let at = usize::from(at);
                let hypothesis = others.remove(at);
                others.insert_many(at, hypotheses.drain(..));
                self.link(first, hypothesis).map(|()| second)?
            }
            Operation::Reorder(partition) => {
                hypotheses = partition.undo(&hypotheses).into_iter().collect();
                first
            }
            Operation::Select(alternative, count) => {
                let chosen = self.heap.variable();
                let choice = self.choice(chosen, alternative, count);
                self.heap.unify(first, choice).map(|()| chosen)?
            }
            Operation::Inject(alternative, count) => self.choice(first, alternative, count),
            Operation::Goal => self.link(first, second).map(|()| Value::NIL)?,
        };
        hypotheses.append(&mut others);
        Ok(self.heap.term(conclusion, &hypotheses))
    }
}
