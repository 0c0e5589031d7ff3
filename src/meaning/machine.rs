//! The evaluator of meanings: by value, from left to right.

use std::ops::Range;

use smallvec::SmallVec;
use smol_str::ToSmolStr;

use crate::base::budget::{Budget, Limit, Meter, deep};
use crate::base::text::Span;
use crate::feature::{Clash, ENDLESS, Heap, Kind, Script, Symbol, Value, View};
use crate::grammar::Tables;
use crate::grammar::code::{Body, Code, SPAN, Slot, WORD};
use crate::lattice::Edge;

/// Why an evaluation did not give a value.
#[derive(Clone, Copy, Debug)]
pub(super) enum Stop {
    /// This outcome ends; [`Machine::failure`] says why.
    Failed,
    /// Under a binder, it cannot go on until the argument is known.
    Stuck,
    Limit(Limit),
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Self {
        Stop::Limit(limit)
    }
}

pub(super) type Run<T = Value> = Result<T, Stop>;

/// What went wrong. Its values can be read until the heap is cleared.
#[derive(Clone, Copy, Debug)]
pub(super) enum Cause {
    Clash(Clash),
    /// A value, and the rest of a sentence about it.
    Value(Value, &'static str),
    /// Two values, and the words between them.
    Values(Value, &'static str, Value),
    Other(&'static str),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Failure {
    pub(super) cause: Cause,
    /// The innermost attribute that was being matched.
    pub(super) attribute: Option<Symbol>,
    /// The innermost function that was being applied.
    pub(super) function: Option<Span>,
    /// The name of the principle that was broken.
    pub(super) principle: Option<Symbol>,
}

/// Where the variables of one declaration begin in [`Machine::slots`].
pub(super) type Frame = usize;

pub(super) struct Machine<'a> {
    pub(super) grammar: &'a Tables,
    pub(super) heap: Heap,
    pub(super) meter: Meter,
    slots: Vec<Value>,
    pub(super) failure: Failure,
    /// The unknown arguments of the functions that are being reduced.
    pub(super) parameters: Vec<Value>,
    /// Whether one of those has been applied, so that a term stands for a value not yet known.
    pub(super) guessed: bool,
    /// Whether a function had to be shown as it stands.
    pub(super) quoted: bool,
    /// Whether this run has applied an unknown argument at all.
    pub(super) opaque: bool,
    /// The functions that this run has reduced.
    pub(super) reduced: Vec<Value>,
    /// The conditions of this run and of its premises.
    pub(super) conditions: Vec<Value>,
}

impl<'a> Machine<'a> {
    pub(super) fn new(grammar: &'a Tables, budget: Budget) -> Self {
        Machine {
            grammar,
            heap: Heap::new(grammar.vocabulary.clone()),
            meter: Meter::new(budget),
            slots: Vec::new(),
            failure: Failure {
                cause: Cause::Other(""),
                attribute: None,
                function: None,
                principle: None,
            },
            parameters: Vec::new(),
            guessed: false,
            quoted: false,
            opaque: false,
            reduced: Vec::new(),
            conditions: Vec::new(),
        }
    }

    /// Starts a run on an empty heap.
    pub(super) fn begin(&mut self, script: Script) {
        self.heap.clear();
        self.reduced.clear();
        self.conditions.clear();
        self.heap.choices.replay(script);
        (self.guessed, self.quoted, self.opaque) = (false, false, false);
    }

    pub(super) fn fail<T>(&mut self, cause: Cause) -> Run<T> {
        self.failure = Failure {
            cause,
            attribute: None,
            function: None,
            principle: None,
        };
        Err(Stop::Failed)
    }

    #[inline]
    pub(super) fn unified<T>(&mut self, result: Result<T, Clash>) -> Run<T> {
        result.or_else(|clash| {
            if let Clash::Marker { value, .. } = clash {
                self.inspect(value)?;
            }
            self.fail(Cause::Clash(clash))
        })
    }

    #[inline]
    pub(super) fn unify(&mut self, left: Value, right: Value) -> Run<()> {
        let result = self.heap.unify(left, right);
        self.unified(result)
    }

    /// Pays for the work done so far.
    #[inline]
    pub(super) fn charge(&mut self) -> Result<(), Limit> {
        match std::mem::take(&mut self.heap.work) {
            ENDLESS.. => return Err(Limit::Comparison),
            work => self.meter.spend(work + 4)?,
        }
        // One operation can double the heap, which is then moved. Its addresses have 30 bits.
        let bytes = self.heap.bytes();
        self.meter.borrow(if bytes < 1 << 31 {
            bytes.saturating_mul(3) + size_of_val(&*self.slots)
        } else {
            usize::MAX
        })
    }

    /// Runs one level of a recursion, within the budget.
    #[inline]
    pub(super) fn level<T>(&mut self, run: impl FnOnce(&mut Self) -> Run<T>) -> Run<T> {
        self.charge()?;
        let result = if self.meter.descend()? % 8 == 1 {
            deep(|| run(self))
        } else {
            run(self)
        };
        self.meter.ascend();
        result
    }

    /// Runs with fresh variables, of which some are given.
    #[inline]
    pub(super) fn framed<T>(
        &mut self,
        slots: usize,
        given: impl IntoIterator<Item = (Slot, Value)>,
        run: impl FnOnce(&mut Self, Frame) -> Run<T>,
    ) -> Run<T> {
        let frame = self.slots.len();
        self.slots.resize(frame + slots, Value::UNSET);
        self.heap.work += slots / 8;
        given
            .into_iter()
            .for_each(|(slot, value)| self.slots[frame + slot] = value);
        let result = run(self, frame);
        self.slots.truncate(frame);
        result
    }

    /// Runs on a template's code, which sees the word of the frame that uses it.
    pub(super) fn in_template<T>(
        &mut self,
        template: u32,
        frame: Frame,
        run: impl FnOnce(&mut Self, &'a Code, Frame) -> Run<T>,
    ) -> Run<T> {
        let (_, body) = &self.grammar.program.templates[template as usize];
        let word = [WORD, SPAN].map(|slot| (slot, self.slots[frame + slot]));
        self.framed(body.slots, word, |machine, frame| {
            run(machine, &body.code, frame)
        })
    }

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
        match &self.grammar.lexemes[edge.lexeme as usize].meaning {
            None => Ok(self.heap.text(&edge.word)),
            Some(meaning) if meaning.uses_word => {
                let (word, span) = (
                    self.heap.vocabulary.intern(&edge.word),
                    self.span(&edge.span),
                );
                self.body(meaning, word, span)
            }
            Some(meaning) => self.body(meaning, Symbol::TOP, Value::NIL),
        }
    }

    pub(super) fn span(&mut self, span: &Range<usize>) -> Value {
        let ends = [span.start, span.end].map(|offset| self.heap.text(&offset.to_smolstr()));
        self.heap.list(&ends, Value::NIL)
    }

    /// A variable that has not been mentioned yet holds [`Value::UNSET`].
    #[inline]
    pub(super) fn slot(&mut self, frame: Frame, slot: Slot) -> &mut Value {
        &mut self.slots[frame + slot]
    }

    #[inline]
    pub(super) fn variable(&mut self, frame: Frame, slot: Slot) -> Value {
        if self.slots[frame + slot] == Value::UNSET {
            self.slots[frame + slot] = self.heap.variable();
        }
        self.slots[frame + slot]
    }

    #[inline]
    pub(super) fn evaluate(&mut self, code: &'a Code, frame: Frame) -> Run {
        match code {
            Code::Symbol(symbol) => Ok(self.heap.symbol(*symbol)),
            // Each mention of a sort is a value of its own, so the slot holds just the name.
            Code::Variable(WORD) => Ok(self.heap.symbol(self.slots[frame + WORD].as_symbol())),
            Code::Variable(slot) => Ok(self.variable(frame, *slot)),
            Code::Function(number) => {
                let captures = &self.grammar.program.functions[*number as usize].captures;
                let captured: SmallVec<[Value; 8]> = captures
                    .iter()
                    .map(|slot| self.variable(frame, *slot))
                    .collect();
                Ok(self.heap.node(
                    Kind::Closure,
                    [Value::number(*number)].into_iter().chain(captured),
                ))
            }
            _ => self.level(|machine| machine.compound(code, frame)),
        }
    }

    pub(super) fn evaluate_all(
        &mut self,
        codes: &'a [Code],
        frame: Frame,
    ) -> Run<SmallVec<[Value; 4]>> {
        codes
            .iter()
            .map(|code| self.evaluate(code, frame))
            .collect()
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
            Code::Application(parts) => {
                let mut function = self.evaluate(&parts[0], frame)?;
                for (done, argument) in parts[1..].iter().enumerate() {
                    if !function.is_node() {
                        let arguments = self.evaluate_all(&parts[1 + done..], frame)?;
                        return self.extend_term(function, &arguments);
                    }
                    let argument = self.evaluate(argument, frame)?;
                    function = self.apply(function, argument)?;
                }
                Ok(function)
            }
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
                operands[1..]
                    .iter()
                    .try_for_each(|operand| self.unify_with(operand, value, frame))?;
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
            Code::Blame(principle, span, blamed) => {
                self.evaluate(blamed, frame).inspect_err(|_| {
                    if self.failure.principle.is_none() {
                        (self.failure.principle, self.failure.function) =
                            (Some(*principle), Some(*span));
                    }
                })
            }
            Code::Post(number, operands) => {
                let operands = self.evaluate_all(operands, frame)?;
                self.post(*number, &operands)
            }
        }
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

    pub(super) fn apply(&mut self, function: Value, argument: Value) -> Run {
        let function = self.heap.decide(function);
        let View::Closure([code, captured @ ..]) = self.heap.view(self.heap.closure(function))
        else {
            return self.extend_term(function, &[argument]);
        };
        let (code, captured) = (*code, SmallVec::<[Value; 8]>::from_slice(captured));
        self.level(|machine| {
            if code.is_node() {
                return machine.resume(code, &captured, argument);
            }
            let function = &machine.grammar.program.functions[code.as_number() as usize];
            let given = function
                .captures
                .iter()
                .copied()
                .zip(captured.iter().copied());
            let result = machine.framed(function.slots, given, |machine, frame| {
                machine.matches(&function.pattern, argument, frame)?;
                machine.evaluate(&function.body, frame)
            });
            result.inspect_err(|_| _ = machine.failure.function.get_or_insert(function.span))
        })
    }

    /// Applies what is no function: a symbol or an unbound variable begins a term, and a term grows.
    fn extend_term(&mut self, functor: Value, arguments: &[Value]) -> Run {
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
                (self.guessed, self.opaque) = (true, true);
            }
        }
        Ok(self.heap.term(functor, arguments))
    }

    /// The failure in a sentence.
    pub(super) fn describe_failure(&mut self) -> String {
        let Failure {
            cause,
            attribute,
            function,
            principle,
        } = self.failure;
        let mut text = match cause {
            Cause::Clash(clash) => self.heap.describe(clash),
            Cause::Value(value, predicate) => format!("{} {predicate}", self.heap.brief(value)),
            Cause::Values(left, verb, right) => {
                format!(
                    "{} {verb} {}",
                    self.heap.brief(left),
                    self.heap.brief(right)
                )
            }
            Cause::Other(text) => text.to_owned(),
        };
        if let Some(principle) = principle {
            text = format!("{} fails: {text}", self.heap.vocabulary.text(principle));
        }
        text.extend(
            attribute.map(|attribute| format!(" in {}", self.heap.vocabulary.text(attribute))),
        );
        text.extend(function.map(|span| format!(" ({})", self.grammar.place(span))));
        text
    }
}
