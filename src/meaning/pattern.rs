//! Matches a value with a pattern. That is unification, except that a pattern can also take a
//! value apart, take from a disjunction, and test.

use smallvec::SmallVec;

use super::failure::Cause;
use super::frames::Frame;
use super::machine::{Machine, Run};
use crate::feature::{Clash, Kind, Symbol, Value, View};
use crate::grammar::code::{Code, Element, Label};

impl<'a> Machine<'a> {
    #[inline]
    pub(super) fn matches(&mut self, pattern: &'a Code, value: Value, frame: Frame) -> Run<()> {
        match pattern {
            Code::Anything => Ok(()),
            Code::Variable(slot) if self.frames[(frame, *slot)] == Value::UNSET => {
                self.frames[(frame, *slot)] = value;
                Ok(())
            }
            _ => self.level(|machine| machine.match_compound(pattern, value, frame)),
        }
    }

    fn match_compound(&mut self, pattern: &'a Code, value: Value, frame: Frame) -> Run<()> {
        match pattern {
            Code::Present | Code::Absent => {
                self.inspect_if_unbound(value)?;
                match (self.heap.is_absent(value), pattern) {
                    (true, Code::Present) => {
                        self.fail(Cause::Other("a value is required but absent"))
                    }
                    (false, Code::Absent) => {
                        self.fail(Cause::Value(value, "is present but must be absent"))
                    }
                    _ => Ok(()),
                }
            }
            Code::Template(template) => {
                self.in_template(*template, frame, |machine, code, frame| {
                    machine.matches(code, value, frame)
                })
            }
            Code::Probe(parts) => {
                let argument = self.evaluate(&parts[0], frame)?;
                let result = self.apply(value, argument)?;
                self.matches(&parts[1], result, frame)
            }
            Code::Application(parts) => self.match_term(pattern, parts, value, frame),
            Code::Term(parts) => {
                let value = self.heap.decide(value);
                self.inspect_if_unbound(value)?;
                let View::Term(functor, arguments) = self.heap.view(value) else {
                    return self.fail(Cause::Value(value, "is no term"));
                };
                let arguments = arguments.to_vec();
                let arguments = self.heap.list(&arguments, Value::NIL);
                self.matches(&parts[0], functor, frame)?;
                self.matches(&parts[1], arguments, frame)
            }
            Code::Ranked(alternatives) => {
                let chosen = self.heap.choices.ranked(alternatives.len());
                self.matches(&alternatives[chosen], value, frame)
            }
            Code::Disjunction(alternatives)
                if !self.heap.is_unbound(value) || alternatives.iter().any(is_test) =>
            {
                let chosen = self.heap.choices.any(alternatives.len());
                self.matches(&alternatives[chosen], value, frame)
            }
            Code::Take(parts) => self.take(parts, value, frame),
            Code::Unification(parts) => parts
                .iter()
                .try_for_each(|part| self.matches(part, value, frame)),
            Code::Test(first, others) => {
                self.matches(first, value, frame)?;
                others
                    .iter()
                    .try_for_each(|(_, other)| self.matches(other, value, frame))
            }
            Code::Check(parts) => {
                self.matches(&parts[0], value, frame)?;
                self.check(value, &parts[1], frame)
            }
            Code::Structure {
                sort,
                attributes,
                rests,
            } => self.match_structure(*sort, attributes, rests, value, frame),
            Code::List(elements) => self.match_list(elements, value, frame),
            Code::Set(elements) => self.match_set(elements, value, frame),
            _ => self.unify_with(pattern, value, frame),
        }
    }

    fn take(&mut self, parts: &'a [Code], value: Value, frame: Frame) -> Run<()> {
        self.inspect_if_unbound(value)?;
        let mut left = self.heap.alternatives(value);
        self.heap.work += left.len() * parts.len() / 8;
        for pattern in &parts[..parts.len() - 1] {
            if left.is_empty() {
                return self.fail(Cause::Other("there is no alternative left to take"));
            }
            let taken = left.remove(self.heap.choices.ranked(left.len()));
            self.matches(pattern, taken, frame)?;
        }
        let rest = self.heap.disjunction(&left);
        self.matches(&parts[parts.len() - 1], rest, frame)
    }

    fn match_term(
        &mut self,
        whole: &'a Code,
        parts: &'a [Code],
        value: Value,
        frame: Frame,
    ) -> Run<()> {
        let functor = self.evaluate(&parts[0], frame)?;
        let is_unbound = self.heap.is_unbound(functor);
        if !is_unbound && self.heap.as_symbol(functor).is_none() {
            return self.unify_with(whole, value, frame);
        }
        let value = self.heap.decide(value);
        if is_unbound && self.heap.kind(value) != Some(Kind::Term) {
            self.inspect_if_unbound(value)?;
            return self.fail(Cause::Value(value, "is no term"));
        }
        let arguments: SmallVec<[Value; 4]> =
            parts[1..].iter().map(|_| self.heap.variable()).collect();
        let term = self.heap.term(functor, &arguments);
        self.unify(value, term)?;
        parts[1..]
            .iter()
            .zip(arguments)
            .try_for_each(|(part, argument)| self.matches(part, argument, frame))
    }

    /// Unifies a value with a structure that has just this sort and these attributes, all unbound.
    fn shape(&mut self, value: Value, sort: Symbol, labels: &[Symbol]) -> Run<()> {
        let mut pairs: SmallVec<[[Value; 2]; 8]> = labels
            .iter()
            .map(|label| [Value::constant(*label), self.heap.variable()])
            .collect();
        let result = self
            .heap
            .structure(sort, &mut pairs)
            .and_then(|shape| self.heap.unify(value, shape));
        match result {
            Err(Clash::Values { left, .. })
                if sort == Symbol::TOP && self.heap.kind(left) != Some(Kind::Structure) =>
            {
                self.fail(Cause::Value(value, "is no structure"))
            }
            _ => self.unified(result),
        }
    }

    fn match_structure(
        &mut self,
        sort: Symbol,
        attributes: &'a [(Label, Code)],
        rests: &'a [Code],
        given: Value,
        frame: Frame,
    ) -> Run<()> {
        let given = self.heap.decide(given);
        // A check that waits on the value should see all that the pattern says.
        let value = if matches!(self.heap.view(given), View::Variable(Some(_))) {
            self.heap.variable()
        } else {
            given
        };
        if value != given {
            self.inspect(given)?;
        }
        let missing = |(label, pattern): &(Label, Code)| match label {
            Label::Plain(label)
                if !is_test(pattern) && self.heap.attribute(value, *label).is_none() =>
            {
                Some(*label)
            }
            _ => None,
        };
        let missing: SmallVec<[Symbol; 8]> = attributes.iter().filter_map(missing).collect();
        if sort != Symbol::TOP
            || !missing.is_empty()
            || self.heap.kind(value) != Some(Kind::Structure)
        {
            self.shape(value, sort, &missing)?;
        }
        let mut mentioned: SmallVec<[Symbol; 8]> = SmallVec::new();
        for (label, pattern) in attributes {
            let label = self.label(*label, frame)?;
            mentioned.push(label);
            self.match_attribute(value, label, pattern, frame)
                .inspect_err(|_| _ = self.failure.attribute.get_or_insert(label))?;
        }
        for rest in rests {
            let others = self.other_attributes(value, &mut mentioned)?;
            self.matches(rest, others, frame)?;
        }
        if value == given {
            return Ok(());
        }
        self.unify(given, value)
    }

    /// What `...Rest` stands for: a structure's sort, and its attributes but those mentioned.
    pub(super) fn other_attributes(&mut self, value: Value, mentioned: &mut [Symbol]) -> Run {
        self.inspect(value)?;
        mentioned.sort_unstable();
        Ok(self.heap.without(value, mentioned))
    }

    fn match_attribute(
        &mut self,
        structure: Value,
        label: Symbol,
        pattern: &'a Code,
        frame: Frame,
    ) -> Run<()> {
        if let Some(value) = self.heap.attribute(structure, label) {
            return self.matches(pattern, value, frame);
        }
        if is_test(pattern) {
            self.inspect(structure)?;
        } else {
            self.shape(structure, Symbol::TOP, &[label])?;
        }
        let value = self
            .heap
            .attribute(structure, label)
            .unwrap_or_else(|| self.heap.variable());
        self.matches(pattern, value, frame)
    }

    fn match_list(&mut self, elements: &'a [Element], mut list: Value, frame: Frame) -> Run<()> {
        for (position, Element { spliced, code }) in elements.iter().enumerate() {
            if !spliced {
                let [first, rest] = self.first_and_rest(list)?;
                self.matches(code, first, frame)?;
                list = rest;
                continue;
            }
            list = self.heap.decide(list);
            if position + 1 == elements.len() {
                if self.heap.kind(list) != Some(Kind::Cons) {
                    self.items(Kind::Cons, list)?;
                }
                return self.matches(code, list, frame);
            }
            // `...` before the end may stand for any number of the known elements.
            let (items, tail) = self.items(Kind::Cons, list)?;
            self.inspect_if_unbound(tail)?;
            let (front, back) = items.split_at(self.heap.choices.any(items.len() + 1));
            let front = self.heap.list(front, Value::NIL);
            list = self.heap.list(back, tail);
            self.matches(code, front, frame)?;
        }
        self.unify(list, Value::NIL)
    }

    /// Unifies a value with a list that is not empty.
    fn first_and_rest(&mut self, list: Value) -> Run<[Value; 2]> {
        self.heap.work += 1;
        if let View::Cons(first, rest) = self.heap.view(list) {
            return Ok([first, rest]);
        }
        let [first, rest] = [self.heap.variable(), self.heap.variable()];
        let cell = self.heap.cons(first, rest);
        self.unify(list, cell).map(|()| [first, rest])
    }

    fn match_set(&mut self, elements: &'a [Element], set: Value, frame: Frame) -> Run<()> {
        let (items, mut tail) = self.items(Kind::Set, set)?;
        self.inspect_if_unbound(tail)?;
        let distinct = self.heap.set(&items, tail);
        let mut left = self.heap.children(distinct)[1..].to_vec();
        for Element { code, .. } in elements.iter().filter(|element| !element.spliced) {
            let ways = left.len() + usize::from(tail != Value::NIL);
            if ways == 0 {
                return self.fail(Cause::Value(set, "has too few elements"));
            }
            let element = match self.heap.choices.any(ways) {
                index if index < left.len() => left.remove(index),
                _ => {
                    let [element, further] = [self.heap.variable(), self.heap.variable()];
                    let grown = self.heap.set(&[element], further);
                    self.unify(std::mem::replace(&mut tail, further), grown)?;
                    element
                }
            };
            self.matches(code, element, frame)?;
        }
        let mut rests = elements.iter().filter(|element| element.spliced).peekable();
        if rests.peek().is_none() {
            if !left.is_empty() {
                return self.fail(Cause::Value(set, "has too many elements"));
            }
            let empty = self.heap.set(&[], Value::NIL);
            return if tail == Value::NIL {
                Ok(())
            } else {
                self.unify(tail, empty)
            };
        }
        while let Some(Element { code, .. }) = rests.next() {
            // Several rests share the elements out in every way.
            let last = rests.peek().is_none();
            let own: Vec<Value> = left
                .extract_if(.., |_| last || self.heap.choices.any(2) == 0)
                .collect();
            let own = self.heap.set(&own, if last { tail } else { Value::NIL });
            self.matches(code, own, frame)?;
        }
        Ok(())
    }
}

/// Whether a pattern only looks at a value, so that it adds no attribute to a structure.
fn is_test(pattern: &Code) -> bool {
    matches!(pattern, Code::Present | Code::Absent)
}
