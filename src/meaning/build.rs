//! Evaluates structures, lists and sets, splicing in what follows `...`, and `$if`.

use smallvec::SmallVec;

use super::machine::{Cause, Frame, Machine, Run, Stop};
use crate::feature::{Clash, Kind, Symbol, Value, View};
use crate::grammar::code::{Code, Element, Label};

impl<'a> Machine<'a> {
    pub(super) fn conditional(
        &mut self,
        [value, marker, then, otherwise]: &'a [Code; 4],
        frame: Frame,
    ) -> Run {
        let (value, marker) = (self.evaluate(value, frame)?, self.evaluate(marker, frame)?);
        let value = self.heap.decide(value);
        self.inspect(marker)?;
        if self.heap.subsumes(marker, value) {
            return self.evaluate(then, frame);
        }
        // Under a binder, the unknown argument may yet make the value fit.
        if !self.parameters.is_empty() && self.heap.resolve(value).is_node() {
            return Err(Stop::Stuck);
        }
        self.evaluate(otherwise, frame)
    }

    pub(super) fn label(&mut self, label: Label, frame: Frame) -> Run<Symbol> {
        let variable = match label {
            Label::Plain(label) => return Ok(label),
            Label::Variable(slot) => self.variable(frame, slot),
        };
        let value = self.heap.decide(variable);
        self.inspect_if_unbound(value)?;
        match self.heap.as_symbol(value) {
            Some(label) => Ok(label),
            None if self.heap.is_unbound(value) => {
                self.fail(Cause::Other("a label is still an unbound variable"))
            }
            None => self.fail(Cause::Value(value, "is no symbol, so it cannot be a label")),
        }
    }

    pub(super) fn structure(
        &mut self,
        mut sort: Symbol,
        attributes: &'a [(Label, Code)],
        rests: &'a [Code],
        frame: Frame,
    ) -> Run {
        let mut pairs: SmallVec<[[Value; 2]; 16]> = SmallVec::new();
        for (_, code) in attributes {
            pairs.push([Value::UNSET, self.evaluate(code, frame)?]);
        }
        for rest in self.evaluate_all(rests, frame)? {
            let rest = self.heap.decide(rest);
            self.inspect(rest)?;
            match self.heap.view(rest) {
                View::Variable(_) => {}
                View::Structure(theirs, others) => {
                    pairs.extend_from_slice(others);
                    sort = match self.heap.sorts().meet(sort, theirs) {
                        Some(bound) => bound,
                        None => {
                            let [left, right] = [sort, theirs].map(|sort| self.heap.symbol(sort));
                            return self.fail(Cause::Clash(Clash::Values {
                                left,
                                right,
                                attribute: Symbol::TOP,
                            }));
                        }
                    };
                }
                _ => {
                    return self.fail(Cause::Value(
                        rest,
                        "is no structure, so it cannot follow `...` in one",
                    ));
                }
            }
        }
        for (pair, (label, _)) in pairs.iter_mut().zip(attributes) {
            pair[0] = Value::constant(self.label(*label, frame)?);
        }
        self.heap.work += pairs.len();
        let result = self.heap.structure(sort, &mut pairs);
        self.unified(result)
    }

    /// The elements and the tail of a list ([`Kind::Cons`]) or a set. An unbound value is all tail.
    pub(super) fn items(&mut self, kind: Kind, value: Value) -> Run<(Vec<Value>, Value)> {
        let value = self.heap.decide(value);
        let (items, tail) = if kind == Kind::Set {
            self.heap.set_items(value)
        } else {
            self.heap.list_items(value)
        };
        self.heap.work += items.len();
        let is_closed = tail == Value::NIL && (kind == Kind::Cons || value != Value::NIL);
        if is_closed || self.heap.is_unbound(tail) {
            return Ok((items, tail));
        }
        self.fail(Cause::Value(
            value,
            if kind == Kind::Set {
                "is no set"
            } else {
                "is no list with an end"
            },
        ))
    }

    pub(super) fn collection(&mut self, kind: Kind, elements: &'a [Element], frame: Frame) -> Run {
        let (mut items, mut tail) = (Vec::with_capacity(elements.len()), Value::NIL);
        for (position, Element { spliced, code }) in elements.iter().enumerate() {
            let value = self.evaluate(code, frame)?;
            let is_last = position + 1 == elements.len();
            if !spliced {
                items.push(value);
            } else if is_last
                && self.heap.kind(self.heap.resolve(value)) == Some(Kind::Cons)
                && kind == Kind::Cons
            {
                tail = value;
            } else {
                let (more, end) = self.items(kind, value)?;
                items.extend(more);
                self.inspect_if_unbound(if is_last { Value::NIL } else { end })?;
                match (end, tail) {
                    (Value::NIL, _) => {}
                    _ if kind == Kind::Cons && !is_last => {
                        return self.fail(Cause::Value(
                            value,
                            "has no known end, so nothing can follow it",
                        ));
                    }
                    (_, Value::NIL) => tail = end,
                    // Whatever either open set gains later, their union gains too.
                    _ => self.unify(tail, end)?,
                }
            }
        }
        Ok(if kind == Kind::Set {
            self.heap.set(&items, tail)
        } else {
            self.heap.list(&items, tail)
        })
    }
}
