//! Features during the search. Goals are sought without them; a node records what its proofs
//! ask of the features of its conclusion and its hypotheses, and its user unifies with that. So
//! nodes stay shared, and each proof is in exactly one of them.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::budget::{Limit, Meter};
use crate::feature::{Graph, Heap, Unified, Value, View};
use crate::grammar::Tables;

/// The number of a term whose functor is the features of a conclusion and whose arguments are
/// those of its hypotheses. The grammar's own come first. Always 0 if it has no features.
pub(super) type State = u32;

/// What a step does to the states of its premises.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Operation {
    Assume,
    Over,
    Under,
    /// The first state takes the second as its next daughter.
    Daughter,
    /// The first state takes this many daughters, which the second holds in pairs.
    Daughters(u16),
    OverIntroduction,
    UnderIntroduction,
    Pair,
    Release(u16),
    /// An alternative, and how many there are.
    Select(u32, u32),
    Inject(u32, u32),
    Goal,
}

pub(super) struct States<'a> {
    grammar: &'a Tables,
    heap: Heap,
    graphs: Vec<Rc<Graph>>,
    numbers: FxHashMap<Rc<Graph>, State>,
    results: FxHashMap<(Operation, [State; 2]), Option<State>>,
}

impl<'a> States<'a> {
    pub(super) fn new(grammar: &'a Tables) -> Self {
        let heap = Heap::new(grammar.vocabulary.clone());
        States {
            grammar,
            heap,
            graphs: Vec::new(),
            numbers: FxHashMap::default(),
            results: FxHashMap::default(),
        }
    }

    /// The state after a step, or `None` if the features clash.
    #[inline]
    pub(super) fn after(
        &mut self,
        operation: Operation,
        premises: [State; 2],
        meter: &mut Meter,
    ) -> Result<Option<State>, Limit> {
        if !self.grammar.has_features() {
            return Ok(Some(0));
        }
        match self.results.get(&(operation, premises)) {
            Some(result) => Ok(*result),
            None => self.work_out(operation, premises, meter),
        }
    }

    fn work_out(
        &mut self,
        operation: Operation,
        premises: [State; 2],
        meter: &mut Meter,
    ) -> Result<Option<State>, Limit> {
        let graph = self.unify(operation, premises).ok().map(|state| Rc::new(self.heap.freeze(state)));
        meter.spend(std::mem::take(&mut self.heap.work).saturating_add(8))?;
        meter.keep(64)?;
        let (known, next) = (self.graphs.len(), (self.grammar.features.len() + self.graphs.len()) as State);
        let result = graph.map(|graph| {
            *self.numbers.entry(graph).or_insert_with_key(|graph| {
                self.graphs.push(graph.clone());
                next
            })
        });
        meter.keep(self.graphs.get(known).map_or(0, |graph| graph.bytes() + 64))?;
        self.results.insert((operation, premises), result);
        Ok(result)
    }

    /// Why a step failed.
    pub(super) fn clash(&mut self, operation: Operation, premises: [State; 2]) -> Option<String> {
        self.unify(operation, premises).err().map(|clash| self.heap.describe(clash))
    }

    fn thaw(&mut self, state: State) -> (Value, SmallVec<[Value; 4]>) {
        let own = || &*self.graphs[state as usize - self.grammar.features.len()];
        let term = self.heap.thaw(self.grammar.features.get(state as usize).unwrap_or_else(own));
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
        let all: Vec<Value> =
            (0..count).map(|at| if at == alternative { known } else { self.heap.variable() }).collect();
        self.heap.work += all.len();
        self.heap.term(Value::NIL, &all)
    }

    /// Gives a function its argument, which is its `side`, and returns its result.
    fn apply(&mut self, function: Value, side: usize, argument: Value) -> Unified<Value> {
        let sides = self.sides(function)?;
        self.heap.unify(sides[side], argument).map(|()| sides[1 - side])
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
            Operation::Over => self.apply(first, 1, second)?,
            Operation::Under => self.apply(second, 0, first)?,
            Operation::Daughter => self.apply(first, 0, second)?,
            Operation::Daughters(count) => {
                let mut daughters = vec![second];
                for _ in 1..count {
                    let [earlier, last] = self.sides(daughters[daughters.len() - 1])?;
                    daughters.splice(daughters.len() - 1.., [last, earlier]);
                }
                daughters.into_iter().rev().try_fold(first, |rule, daughter| self.apply(rule, 0, daughter))?
            }
            Operation::OverIntroduction => self.heap.cons(first, hypotheses.remove(hypotheses.len() - 1)),
            Operation::UnderIntroduction => self.heap.cons(hypotheses.remove(0), first),
            Operation::Pair => self.heap.cons(first, second),
            Operation::Release(at) => {
                let at = usize::from(at);
                let halves = self.heap.cons(others.remove(at), others.remove(at));
                others.insert_many(at, hypotheses.drain(..));
                self.heap.unify(first, halves).map(|()| second)?
            }
            Operation::Select(alternative, count) => {
                let chosen = self.heap.variable();
                let choice = self.choice(chosen, alternative, count);
                self.heap.unify(first, choice).map(|()| chosen)?
            }
            Operation::Inject(alternative, count) => self.choice(first, alternative, count),
            Operation::Goal => self.heap.unify(first, second).map(|()| Value::NIL)?,
        };
        hypotheses.append(&mut others);
        Ok(self.heap.term(conclusion, &hypotheses))
    }
}
