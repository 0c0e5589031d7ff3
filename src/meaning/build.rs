//! Evaluates structures, lists and sets, splicing in what follows `...`, and the built-ins.

use smallvec::SmallVec;

use super::failure::Cause;
use super::frames::Frame;
use super::machine::{Machine, Run, Stop};
use crate::feature::{Clash, Kind, Symbol, Value, View};
use crate::grammar::code::{Code, Element, Label};

impl<'a> Machine<'a> {
    pub(super) fn conditional(
        &mut self,
        [value, marker, then, otherwise]: &'a [Code; 4],
        frame: Frame,
    ) -> Run {
        let value = self.evaluate(value, frame)?;
        let marker = self.evaluate(marker, frame)?;
        let value = self.heap.decide(value);
        self.inspect(marker)?;
        if self.heap.subsumes(marker, value) {
            return self.evaluate(then, frame);
        }
        // Under a binder, the unknown argument may yet make the value fit.
        if self.reduction.is_under_binder() && self.heap.resolve(value).is_node() {
            return Err(Stop::Stuck);
        }
        self.evaluate(otherwise, frame)
    }

    /// `$join`: the symbol whose name is those of the parts, with `_` between them.
    pub(super) fn joined(&mut self, parts: &'a [Code], frame: Frame) -> Run {
        let values = self.evaluate_all(parts, frame)?;
        let mut name = String::new();
        for (position, value) in values.into_iter().enumerate() {
            let value = self.heap.decide(value);
            self.inspect_if_unbound(value)?;
            let Some(symbol) = self.heap.as_symbol(value) else {
                return self.fail(Cause::Value(value, "is no symbol, so it cannot be joined"));
            };
            if position > 0 {
                name.push('_');
            }
            let part = self.heap.vocabulary.text(symbol);
            self.meter.spend(1 + part.len() / 4)?;
            self.meter.borrow(name.len() + part.len())?;
            name.push_str(&part);
        }
        if self.heap.vocabulary.find(&name).is_none() {
            // The table of later names may have to be copied, if a meaning still holds it.
            self.meter.spend(self.heap.vocabulary.later_names())?;
            self.meter.keep(64 + name.len())?;
        }
        Ok(self.heap.text(&name))
    }

    /// `$term`: a function applied to the elements of a list.
    pub(super) fn term_from_list(&mut self, [functor, list]: &'a [Code; 2], frame: Frame) -> Run {
        let functor = self.evaluate(functor, frame)?;
        let list = self.evaluate(list, frame)?;
        let (arguments, tail) = self.items(Kind::Cons, list)?;
        self.inspect_if_unbound(tail)?;
        if tail != Value::NIL {
            return self.fail(Cause::Value(list, "is no list with an end"));
        }
        if !arguments.is_empty() && self.heap.as_symbol(functor).is_some() {
            return self.extend_term(functor, &arguments);
        }
        let mut arguments = arguments.into_iter();
        arguments.try_fold(functor, |function, argument| self.apply(function, argument))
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
        self.heap.work += elements.len() / 4;
        let mut items: SmallVec<[Value; 16]> = SmallVec::new();
        let mut tail = Value::NIL;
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
                items.extend_from_slice(&more);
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
