//! Reduction under binders: each function in a reading is applied to an unknown argument.

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::machine::{Machine, Run, Stop};
use crate::base::budget::{Limit, MEANING_DEPTH, MEANING_SIZE};
use crate::feature::{Kind, Value};

/// One pass over a value.
#[derive(Default)]
pub(super) struct Traversal {
    /// The nodes that need no further visit: structures, which are reduced in place, and other
    /// nodes that hold no function or are being visited. A bit is an address.
    settled: FixedBitSet,
    /// The closures that are being reduced, each with the function that will stand for it.
    pub(super) open: FxHashMap<Value, Value>,
    functions: usize,
    /// Whether reducing one function changed something from outside it.
    changed_outside: bool,
}

impl Traversal {
    /// Says whether the node was unsettled.
    #[inline]
    fn settle(&mut self, node: Value) -> bool {
        if node.address() >= self.settled.len() {
            self.settled.grow(2 * node.address() + 1_024);
        }
        !self.settled.put(node.address())
    }
}

impl Machine<'_> {
    /// Under a binder, refuses to rely on what is known so far of a value that the unknown
    /// argument could add to.
    #[inline]
    pub(super) fn inspect(&mut self, value: Value) -> Run<()> {
        if !self.reduction.is_under_binder() {
            return Ok(());
        }
        let target = self.heap.resolve(value);
        let mut agenda = self.reduction.parameters.clone();
        let mut seen = FxHashSet::default();
        self.heap.work += agenda.len() / 16;
        while let Some(value) = agenda.pop().map(|value| self.heap.resolve(value)) {
            self.heap.work += 1;
            if value.is_node() && seen.insert(value) {
                if value == target {
                    return Err(Stop::Stuck);
                }
                self.heap.work += self.heap.children(value).len() / 16;
                agenda.extend(self.heap.children(value));
            }
        }
        Ok(())
    }

    #[inline]
    pub(super) fn inspect_if_unbound(&mut self, value: Value) -> Run<()> {
        if !self.reduction.is_under_binder() || !self.heap.is_unbound(value) {
            Ok(())
        } else {
            self.inspect(value)
        }
    }

    /// The value with every function in it reduced.
    pub(super) fn normal_form(&mut self, mut value: Value) -> Run {
        loop {
            let mut pass = Traversal::default();
            value = self.reduce(value, &mut pass)?;
            self.heap.work += pass.settled.len() / 1_024;
            // A variable that was passed while unbound may have become a function since.
            if !pass.changed_outside {
                return Ok(value);
            }
        }
    }

    /// Two calls of a function on unknown arguments, as a value that holds no closure. It is `⊥`
    /// if the function always fails, and stuck if the calls do not tell all that it does.
    pub(super) fn probe(&mut self, function: Value) -> Run {
        self.reduction.parameters = vec![self.heap.variable(), self.heap.variable()];
        let mut calls = self.reduction.parameters.clone();
        let first = self.apply(function, calls[0]);
        let always_fails = matches!(first, Err(Stop::Failed));
        let reduced = first.and_then(|first| {
            calls.extend([first, self.apply(function, calls[1])?]);
            let calls = self.heap.node(Kind::Suspension, calls);
            self.normal_form(calls)
        });
        self.reduction.parameters.clear();
        if self.reduction.applied_unknown || self.reduction.quoted || self.heap.choices.asked() > 0
        {
            return Err(Stop::Stuck);
        }
        if always_fails {
            return Ok(self.heap.node(Kind::Suspension, [Value::BOTTOM]));
        }
        for function in std::mem::take(&mut self.reduction.functions) {
            self.heap.replace_child(function, 2, Value::NIL);
        }
        reduced
    }

    #[inline]
    pub(super) fn reduce(&mut self, value: Value, pass: &mut Traversal) -> Run {
        let value = self.heap.resolve(value);
        match self.heap.kind(value) {
            None | Some(Kind::Variable) => Ok(value),
            Some(Kind::Closure) => self.level(|machine| machine.reduce_function(value, pass)),
            Some(_) if !pass.settle(value) => Ok(value),
            Some(kind) => self.level(|machine| machine.reduce_children(value, kind, pass)),
        }
    }

    fn reduce_children(&mut self, node: Value, kind: Kind, pass: &mut Traversal) -> Run {
        let mut children = smallvec::SmallVec::<[Value; 8]>::from_slice(self.heap.children(node));
        self.heap.work += children.len() / 2;
        if kind == Kind::Term
            && matches!(
                self.heap.kind(self.heap.resolve(children[0])),
                Some(Kind::Closure | Kind::Term)
            )
            && !self.reduction.quoted
        {
            // Its functor was a variable when the term was built.
            let applied = children[1..]
                .iter()
                .try_fold(children[0], |function, argument| {
                    self.apply(function, *argument)
                })?;
            pass.settled.remove(node.address());
            return self.reduce(applied, pass);
        }
        // The third child of a function is the closure that it was reduced from.
        let count = if kind == Kind::Function {
            2
        } else {
            children.len()
        };
        let mut changed = false;
        for (index, child) in children[..count].iter_mut().enumerate() {
            let reduced = self.reduce(*child, pass)?;
            if reduced != self.heap.resolve(*child) {
                *child = reduced;
                changed = true;
                if kind == Kind::Structure && self.heap.resolve(node) == node {
                    self.heap.replace_child(node, index, reduced);
                }
            }
        }
        if kind == Kind::Structure || !changed {
            return Ok(self.heap.resolve(node));
        }
        // A function is written out, with a variable of its own, wherever it stands.
        pass.settled.remove(node.address());
        Ok(self.heap.node(kind, children))
    }

    fn reduce_function(&mut self, closure: Value, pass: &mut Traversal) -> Run {
        if let Some(function) = pass.open.get(&closure) {
            return Ok(*function);
        }
        pass.functions += 1;
        if self.reduction.parameters.len() > MEANING_DEPTH || pass.functions > MEANING_SIZE {
            return Err(Limit::Meaning.into());
        }
        let function = self
            .heap
            .node(Kind::Function, [Value::NIL, Value::NIL, closure]);
        let mark = self.heap.mark();
        let asked = self.heap.choices.asked();
        let had_placeholder = self.reduction.has_placeholder;
        let parameter = self.heap.variable();
        self.reduction.parameters.push(parameter);
        pass.open.insert(closure, function);
        pass.settle(function);
        let applied = match self.apply(closure, parameter) {
            Err(Stop::Failed) if self.reduction.has_placeholder => Err(Stop::Stuck),
            applied => applied,
        };
        let parts = match applied {
            Ok(body) => {
                pass.changed_outside = pass.changed_outside || self.heap.changed_before(mark);
                self.reduce(body, pass)
                    .and_then(|body| Ok([self.reduce(parameter, pass)?, body]))
            }
            Err(stop) => Err(stop),
        };
        self.reduction.parameters.pop();
        self.reduction.has_placeholder = had_placeholder;
        let parts = match parts {
            Err(Stop::Stuck) => {
                pass.settled
                    .remove_range(function.address() + 1..pass.settled.len().min(self.heap.end()));
                self.heap.undo(mark);
                self.heap.choices.commit(asked);
                self.reduction.quoted = true;
                self.quote_closure(closure, pass)
            }
            parts => parts,
        };
        pass.open.remove(&closure);
        self.reduction.functions.push(function);
        for (index, part) in parts?.into_iter().enumerate() {
            self.heap.replace_child(function, index, part);
        }
        Ok(function)
    }
}
