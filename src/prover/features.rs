//! Features during the search. Goals are sought without them; a node records what its proofs
//! ask of the features of its conclusion and its hypotheses, and its user unifies with that. So
//! nodes stay shared, and each proof is in exactly one of them.

mod lenient;
mod memo;
mod sketch;

use smallvec::SmallVec;

use super::forest::Extent;
pub(super) use super::step::State;
use super::step::{NodeId, Partition, Step};
use crate::base::budget::{Limit, Meter};
use crate::feature::{Heap, Unified, Value, View};
use crate::grammar::Tables;
use memo::Memo;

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
    memo: Box<Memo>,
    lenience: lenient::Lenience,
    /// The step that failed over the most words.
    widest_clash: Option<(Extent, Operation, [State; 2])>,
}

impl Drop for States<'_> {
    fn drop(&mut self) {
        if self.grammar.has_features() && !std::thread::panicking() {
            std::mem::take(&mut self.memo).give_back(self.grammar);
        }
    }
}

impl<'a> States<'a> {
    pub(super) fn new(grammar: &'a Tables) -> Self {
        let mut heap = Heap::new(grammar.vocabulary.clone());
        let memo = if grammar.has_features() {
            Memo::borrow(grammar, &mut heap)
        } else {
            Box::default()
        };
        States {
            grammar,
            heap,
            memo,
            lenience: lenient::Lenience::default(),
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
        if self.lenience.tolerance > 0 {
            return self.after_leniently(operation, premises, meter);
        }
        if matches!(operation, Operation::Daughter) && self.memo.excludes(premises) {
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
        match self.memo.recall((operation, premises), meter)? {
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
        self.memo.record((operation, premises), state, work);
        self.memo
            .recall((operation, premises), meter)
            .map(|_| state)
    }

    /// The state after a step, and the work that it took to find.
    fn work_out(&mut self, operation: Operation, premises: [State; 2]) -> (Option<State>, usize) {
        self.heap.work = 8;
        let state = self
            .unify(operation, premises)
            .ok()
            .map(|state| self.memo.number(state, &mut self.heap));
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
        let term = self.heap.thaw(self.memo.graph(state, self.grammar));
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
        let ((first, mut hypotheses), (second, mut others)) =
            (self.thaw(premises[0]), self.thaw(premises[1]));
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
