//! One-way matching, for `$match` and `translate`: whether a pattern describes a value as it
//! stands. The pattern's variables take parts of the value, and the value is never added to.

use smallvec::SmallVec;

use super::failure::Cause;
use super::frames::Frame;
use super::machine::{Machine, Run};
use super::screen::is_call;
use crate::feature::{Kind, Symbol, Value, View};
use crate::grammar::code::{Code, Element, FunctionId, Label};

impl<'a> Machine<'a> {
    /// `$match`: the value of the first function whose pattern fits the value.
    pub(super) fn first_match(
        &mut self,
        value: &'a Code,
        arms: &[FunctionId],
        frame: Frame,
    ) -> Run {
        let value = self.evaluate(value, frame)?;
        for arm in arms {
            let function = &self.grammar.program[*arm];
            self.capture(function, frame);
            let result = match self.fits(&function.pattern, value, frame) {
                Ok(true) => Some(self.evaluate(&function.body, frame)),
                Ok(false) => None,
                Err(stop) => Some(Err(stop)),
            };
            self.frames.unset(frame, function.parameters.clone());
            if let Some(result) = result {
                return result;
            }
        }
        self.fail(Cause::Value(value, "fits no pattern of `$match`"))
    }

    /// Whether a pattern fits a value.
    #[inline]
    pub(super) fn fits(&mut self, pattern: &'a Code, value: Value, frame: Frame) -> Run<bool> {
        match pattern {
            Code::Anything => Ok(true),
            Code::Variable(slot) if self.frames[(frame, *slot)] == Value::UNSET => {
                self.frames[(frame, *slot)] = value;
                Ok(true)
            }
            _ => self.fits_inspected(pattern, value, frame),
        }
    }

    fn fits_inspected(&mut self, pattern: &'a Code, value: Value, frame: Frame) -> Run<bool> {
        self.inspect_if_unbound(value)?;
        let value = self.heap.resolve(value);
        self.heap.work += 1;
        if self.is_ruled_out(pattern, value, frame) {
            return Ok(false);
        }
        if matches!(pattern, Code::Symbol(_)) {
            return Ok(true);
        }
        self.level(|machine| machine.fits_compound(pattern, value, frame))
    }

    /// For a resolved value that is not ruled out.
    fn fits_compound(&mut self, pattern: &'a Code, value: Value, frame: Frame) -> Run<bool> {
        match pattern {
            Code::Symbol(symbol) => Ok(self.has_sort(value, *symbol)),
            Code::Variable(_) => {
                let earlier = self.evaluate(pattern, frame)?;
                self.inspect_if_unbound(earlier)?;
                let earlier = self.heap.resolve(earlier);
                if !earlier.is_node() && !value.is_node() {
                    return Ok(earlier == value);
                }
                Ok(self.heap.equal(earlier, value))
            }
            Code::Anything => Ok(true),
            Code::Bottom => Ok(matches!(self.heap.view(value), View::Bottom)),
            Code::Present => Ok(!self.heap.is_absent(value)),
            Code::Absent => Ok(self.heap.is_absent(value)),
            Code::Template(template) => {
                self.in_template(*template, frame, |machine, code, frame| {
                    machine.fits(code, value, frame)
                })
            }
            Code::Probe(parts) => match self.heap.view(value) {
                View::Function(var, val) => self.all_fit(parts.iter().zip([var, val]), frame),
                _ => Ok(false),
            },
            Code::Application(parts) if is_call(parts) => self.value_fits(pattern, value, frame),
            Code::Application(parts) => {
                let children = SmallVec::<[Value; 8]>::from_slice(self.heap.children(value));
                self.all_fit(parts.iter().zip(children.iter().copied()), frame)
            }
            Code::Term(parts) => {
                let View::Term(functor, arguments) = self.heap.view(value) else {
                    return Ok(false);
                };
                let arguments = arguments.to_vec();
                let arguments = self.heap.list(&arguments, Value::NIL);
                self.all_fit(parts.iter().zip([functor, arguments]), frame)
            }
            Code::Ranked(parts) | Code::Disjunction(parts) | Code::Take(parts) => {
                for part in parts {
                    self.heap.work += 1;
                    if !self.is_ruled_out(part, value, frame)
                        && self.tentatively(frame, |machine| machine.fits(part, value, frame))?
                    {
                        return Ok(true);
                    }
                }
                Ok(false)
            }
            Code::Unification(parts) => self.all_fit(parts.iter().map(|part| (part, value)), frame),
            Code::Test(first, others) => {
                let parts = others.iter().map(|(_, part)| part).chain([&**first]);
                self.all_fit(parts.map(|part| (part, value)), frame)
            }
            Code::Check(parts) => {
                let marker = self.evaluate(&parts[1], frame)?;
                Ok(self.heap.subsumes(marker, value) && self.fits(&parts[0], value, frame)?)
            }
            Code::Structure {
                sort,
                attributes,
                rests,
            } => Ok(self.has_sort(value, *sort)
                && self.fits_structure(attributes, rests, value, frame)?),
            Code::List(elements) => self.fits_list(elements, value, frame),
            Code::Set(elements) if self.heap.kind(value) == Some(Kind::Set) => {
                let (items, _) = self.heap.set_items(value);
                self.fits_set(elements, &items, frame)
            }
            Code::Set(_) => Ok(false),
            Code::Function(_)
            | Code::If(_)
            | Code::Match(..)
            | Code::Join(_)
            | Code::Blame(..)
            | Code::Post(..) => self.value_fits(pattern, value, frame),
        }
    }

    /// Evaluates what is no pattern, and says whether the result subsumes the value.
    fn value_fits(&mut self, code: &'a Code, value: Value, frame: Frame) -> Run<bool> {
        let general = self.evaluate(code, frame)?;
        Ok(self.heap.subsumes(general, value))
    }

    fn all_fit(
        &mut self,
        pairs: impl Iterator<Item = (&'a Code, Value)>,
        frame: Frame,
    ) -> Run<bool> {
        for (pattern, value) in pairs {
            if !self.fits(pattern, value, frame)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Tries a match. If it fails, the variables of the frame give back what they took.
    fn tentatively(
        &mut self,
        frame: Frame,
        attempt: impl FnOnce(&mut Self) -> Run<bool>,
    ) -> Run<bool> {
        let before = self.frames.push_copy(frame);
        self.heap.work += frame.slots() / 8;
        let fits = attempt(self);
        if matches!(fits, Ok(false)) {
            self.frames.restore(frame, before);
        }
        self.frames.pop(before);
        fits
    }

    /// Whether a value is this symbol, or a structure of this sort or of one below it.
    #[inline]
    pub(super) fn has_sort(&self, value: Value, sort: Symbol) -> bool {
        match self.heap.view(value) {
            View::Symbol(own) => own == sort,
            View::Structure(own, _) => self.heap.sorts().subsumes(sort, own),
            _ => false,
        }
    }

    fn fits_structure(
        &mut self,
        attributes: &'a [(Label, Code)],
        rests: &'a [Code],
        value: Value,
        frame: Frame,
    ) -> Run<bool> {
        let mut mentioned: SmallVec<[Symbol; 8]> = SmallVec::new();
        for (label, pattern) in attributes {
            let label = self.label(*label, frame)?;
            if !rests.is_empty() {
                mentioned.push(label);
            }
            let fits = match self.heap.attribute(value, label) {
                Some(own) => self.fits(pattern, own, frame)?,
                None => {
                    self.inspect(value)?;
                    matches!(pattern, Code::Absent)
                }
            };
            if !fits {
                return Ok(false);
            }
        }
        for rest in rests {
            let others = self.other_attributes(value, &mut mentioned)?;
            if !self.fits(rest, others, frame)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A `...` before the end stands for as few elements as it can.
    fn fits_list(&mut self, elements: &'a [Element], mut list: Value, frame: Frame) -> Run<bool> {
        for (position, Element { spliced, code }) in elements.iter().enumerate() {
            self.inspect_if_unbound(list)?;
            let later = &elements[position + 1..];
            match (spliced, self.heap.view(list)) {
                (false, View::Cons(first, rest)) => {
                    if !self.fits(code, first, frame)? {
                        return Ok(false);
                    }
                    list = rest;
                }
                (true, View::Cons(..) | View::Nil) if later.is_empty() => {
                    return self.fits(code, list, frame);
                }
                (true, View::Cons(..) | View::Nil) => {
                    return self.fits_split_list(code, later, list, frame);
                }
                _ => return Ok(false),
            }
        }
        self.inspect_if_unbound(list)?;
        Ok(matches!(self.heap.view(list), View::Nil))
    }

    fn fits_split_list(
        &mut self,
        front: &'a Code,
        later: &'a [Element],
        list: Value,
        frame: Frame,
    ) -> Run<bool> {
        let (items, _) = self.heap.list_items(list);
        let mut back = list;
        for length in 0..=items.len() {
            let attempt = |machine: &mut Self| {
                if !machine.level(|machine| machine.fits_list(later, back, frame))? {
                    return Ok(false);
                }
                if matches!(front, Code::Anything) {
                    return Ok(true);
                }
                let skipped = machine.heap.list(&items[..length], Value::NIL);
                machine.fits(front, skipped, frame)
            };
            self.heap.work += 1;
            if !self.is_start_ruled_out(later, back, frame) && self.tentatively(frame, attempt)? {
                return Ok(true);
            }
            if let View::Cons(_, rest) = self.heap.view(back) {
                back = rest;
            }
        }
        Ok(false)
    }

    /// Each element of the pattern takes the first item that lets the others fit too.
    fn fits_set(&mut self, elements: &'a [Element], items: &[Value], frame: Frame) -> Run<bool> {
        let (singles, rests): (Vec<_>, Vec<_>) = elements.iter().partition(|it| !it.spliced);
        self.fits_items(&singles, rests.first().copied(), items, frame)
    }

    fn fits_items(
        &mut self,
        singles: &[&'a Element],
        rest: Option<&'a Element>,
        items: &[Value],
        frame: Frame,
    ) -> Run<bool> {
        let Some((first, singles)) = singles.split_first() else {
            let Some(rest) = rest else {
                return Ok(items.is_empty());
            };
            let others = self.heap.set(items, Value::NIL);
            return self.fits(&rest.code, others, frame);
        };
        for (position, item) in items.iter().enumerate() {
            let attempt = |machine: &mut Self| {
                if !machine.fits(&first.code, *item, frame)? {
                    return Ok(false);
                }
                let others = [&items[..position], &items[position + 1..]].concat();
                machine.heap.work += others.len() / 8;
                machine.level(|machine| machine.fits_items(singles, rest, &others, frame))
            };
            if self.tentatively(frame, attempt)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
