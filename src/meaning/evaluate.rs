//! Evaluates code: by value, from left to right.

use std::ops::Range;

use smallvec::SmallVec;
use smol_str::ToSmolStr;

use super::failure::Cause;
use super::frames::Frame;
use super::machine::{Machine, Run, Stop};
use crate::feature::{Kind, Symbol, Value, View};
use crate::grammar::code::{Body, Code, SPAN, WORD};
use crate::lattice::Edge;

const CONJUNCTION: &str = "`&` unifies; for \"and\", write a formula after `:=`";

impl<'a> Machine<'a> {
    /// Evaluates the meaning of a declaration, given its `$word` and `$span`.
    pub(super) fn body(&mut self, body: &'a Body, word: Symbol, span: Value) -> Run {
        self.framed(
            body.slots,
            [(WORD, Value::constant(word)), (SPAN, span)],
            |machine, frame| machine.evaluate(&body.code, frame),
        )
    }

    /// The meaning of one use of a word.
    pub(super) fn word(&mut self, edge: &Edge) -> Run {
        match &self.grammar.lexemes[edge.lexeme].meaning {
            None => Ok(self.heap.text(&edge.word)),
            Some(meaning) if meaning.uses_word => {
                let word = self.heap.vocabulary.intern(&edge.word);
                let span = self.span(&edge.span);
                self.body(meaning, word, span)
            }
            Some(meaning) => self.body(meaning, Symbol::TOP, Value::NIL),
        }
    }

    pub(super) fn span(&mut self, span: &Range<usize>) -> Value {
        let ends = [span.start, span.end].map(|offset| self.heap.text(&offset.to_smolstr()));
        self.heap.list(&ends, Value::NIL)
    }

    #[inline]
    pub(super) fn evaluate(&mut self, code: &'a Code, frame: Frame) -> Run {
        match code {
            Code::Symbol(symbol) => Ok(self.heap.symbol(*symbol)),
            // Each mention of a sort is a value of its own, so the slot holds just the name.
            Code::Variable(WORD) => Ok(self.heap.symbol(self.frames[(frame, WORD)].as_symbol())),
            Code::Variable(slot) => Ok(self.variable(frame, *slot)),
            Code::Function(number) => {
                let function = &self.grammar.program[*number];
                self.capture(function, frame);
                let captured = function
                    .captures
                    .iter()
                    .map(|slot| self.frames[(frame, *slot)]);
                let children = [Value::number(number.0)].into_iter().chain(captured);
                Ok(self.heap.node(Kind::Closure, children))
            }
            _ => self.level(|machine| machine.compound(code, frame)),
        }
    }

    pub(super) fn evaluate_all(
        &mut self,
        codes: &'a [Code],
        frame: Frame,
    ) -> Run<SmallVec<[Value; 4]>> {
        self.heap.work += codes.len() / 4;
        let mut values = SmallVec::new();
        for code in codes {
            values.push(self.evaluate(code, frame)?);
        }
        Ok(values)
    }

    fn compound(&mut self, code: &'a Code, frame: Frame) -> Run {
        match code {
            Code::Symbol(_) | Code::Variable(_) | Code::Function(_) => self.evaluate(code, frame),
            Code::Anything => Ok(self.heap.variable()),
            Code::Bottom => Ok(Value::BOTTOM),
            Code::Present | Code::Absent | Code::Probe(_) | Code::Take(_) => self.fail(
                Cause::Other("a pattern is used where there is no value to match it with"),
            ),
            Code::Template(template) => self.in_template(*template, frame, Self::evaluate),
            Code::Application(parts) => self.application(parts, frame),
            Code::Ranked(alternatives) => {
                let chosen = self.heap.choices.ranked(alternatives.len());
                self.evaluate(&alternatives[chosen], frame)
            }
            Code::Disjunction(members) => {
                let members = self.evaluate_all(members, frame)?;
                members
                    .iter()
                    .try_for_each(|member| self.inspect_if_unbound(*member))?;
                Ok(self.heap.disjunction(&members))
            }
            Code::Unification(operands) => {
                let value = self.evaluate(&operands[0], frame)?;
                for operand in &operands[1..] {
                    let other = self.evaluate(operand, frame)?;
                    let is_conjunction = self.are_different_terms(value, other);
                    self.unify(value, other).inspect_err(|_| {
                        self.failure.hint = is_conjunction.then_some(CONJUNCTION);
                    })?;
                }
                Ok(value)
            }
            Code::Test(value, operands) => {
                let value = self.evaluate(value, frame)?;
                for (is_test, operand) in operands {
                    if *is_test {
                        self.matches(operand, value, frame)
                    } else {
                        self.unify_with(operand, value, frame)
                    }?;
                }
                Ok(value)
            }
            Code::Check(parts) => {
                let value = self.evaluate(&parts[0], frame)?;
                self.check(value, &parts[1], frame).map(|()| value)
            }
            Code::Structure {
                sort,
                attributes,
                rests,
            } => self.structure(*sort, attributes, rests, frame),
            Code::List(elements) => self.collection(Kind::Cons, elements, frame),
            Code::Set(elements) => self.collection(Kind::Set, elements, frame),
            Code::If(parts) => self.conditional(parts, frame),
            Code::Match(value, arms) => self.first_match(value, arms, frame),
            Code::Join(parts) => self.joined(parts, frame),
            Code::Term(parts) => self.term_from_list(parts, frame),
            Code::Blame(principle, span, blamed) => {
                self.evaluate(blamed, frame).inspect_err(|_| {
                    if self.failure.principle.is_none() {
                        self.failure.principle = Some(*principle);
                        self.failure.function = Some(*span);
                    }
                })
            }
            Code::Post(number, operands) => {
                let operands = self.evaluate_all(operands, frame)?;
                if self.reduction.is_under_binder() {
                    return Err(Stop::Stuck);
                }
                self.conditions.post(*number, &operands, &mut self.heap);
                Ok(Value::NIL)
            }
        }
    }

    /// Whether two values are terms whose functors are different symbols, so that they never unify.
    fn are_different_terms(&self, left: Value, right: Value) -> bool {
        let functor = |value| match self.heap.view(value) {
            View::Term(functor, _) => Some(self.heap.resolve(functor)).filter(|it| !it.is_node()),
            _ => None,
        };
        functor(left)
            .zip(functor(right))
            .is_some_and(|(left, right)| left != right)
    }

    pub(super) fn unify_with(&mut self, code: &'a Code, value: Value, frame: Frame) -> Run<()> {
        let other = self.evaluate(code, frame)?;
        self.unify(value, other)
    }

    pub(super) fn check(&mut self, value: Value, marker: &'a Code, frame: Frame) -> Run<()> {
        let marker = self.evaluate(marker, frame)?;
        self.inspect(marker)?;
        let result = self.heap.check(value, marker);
        self.unified(result)
    }

    /// Applies what is no function: a symbol or an unbound variable begins a term, and a term grows.
    pub(super) fn extend_term(&mut self, functor: Value, arguments: &[Value]) -> Run {
        if let View::Term(functor, earlier) = self.heap.view(functor) {
            let all: SmallVec<[Value; 8]> = earlier.iter().chain(arguments).copied().collect();
            self.heap.work += all.len();
            return Ok(self.heap.term(functor, &all));
        }
        if self.heap.as_symbol(functor).is_none() {
            if !self.heap.is_unbound(functor) {
                return self.fail(Cause::Value(
                    functor,
                    "is no function, but is given an argument",
                ));
            }
            if self.inspect(functor).is_err() {
                self.reduction.has_placeholder = true;
                self.reduction.applied_unknown = true;
            }
        }
        Ok(self.heap.term(functor, arguments))
    }
}
