//! Calls functions. One that is called where it is written, or through a template, needs no closure,
//! and nor does each further parameter of `\x y z. body`: its variables have slots of their own in the
//! frame that is already there.

use smallvec::SmallVec;

use super::frames::Frame;
use super::machine::{Machine, Run};
use crate::feature::{Value, View};
use crate::grammar::code::{Code, Function, FunctionId};

/// The arguments that are still to be given, and the frame in which they are evaluated.
struct Arguments<'a> {
    codes: &'a [Code],
    frame: Frame,
}

impl<'a> Machine<'a> {
    /// Evaluates a function and its arguments, from left to right, and gives it each in turn.
    pub(super) fn application(&mut self, parts: &'a [Code], frame: Frame) -> Run {
        let program = &self.grammar.program;
        let mut arguments = Arguments {
            codes: &parts[1..],
            frame,
        };
        let mut function = match parts[0] {
            _ if arguments.codes.is_empty() => self.evaluate(&parts[0], frame)?,
            Code::Function(number) => self.call(&program[number], frame, &mut arguments)?,
            Code::Template(template) => {
                self.in_template(template, frame, |machine, code, own| match code {
                    Code::Function(number) => machine.call(&program[*number], own, &mut arguments),
                    _ => machine.evaluate(code, own),
                })?
            }
            _ => self.evaluate(&parts[0], frame)?,
        };
        while let [next, later @ ..] = arguments.codes {
            if !function.is_node() {
                let values = self.evaluate_all(arguments.codes, frame)?;
                return self.extend_term(function, &values);
            }
            let argument = self.evaluate(next, frame)?;
            arguments.codes = later;
            function = self.apply_to(function, argument, &mut arguments)?;
        }
        Ok(function)
    }

    pub(super) fn apply(&mut self, function: Value, argument: Value) -> Run {
        let mut none = Arguments {
            codes: &[],
            frame: Frame::default(),
        };
        self.apply_to(function, argument, &mut none)
    }

    /// Gives a value its argument, and as many of the further ones as it has parameters for.
    fn apply_to(&mut self, function: Value, argument: Value, further: &mut Arguments<'a>) -> Run {
        let function = self.heap.decide(function);
        let View::Closure([code, captured @ ..]) = self.heap.view(self.heap.closure(function))
        else {
            return self.extend_term(function, &[argument]);
        };
        let code = *code;
        if code.is_node() {
            let captured = SmallVec::<[Value; 8]>::from_slice(captured);
            return self.level(|machine| machine.resume(code, &captured, argument));
        }
        let function = &self.grammar.program[FunctionId(code.as_number())];
        let frame = self.frames.push(function.slots);
        for (slot, value) in function.captures.iter().zip(captured) {
            self.frames[(frame, *slot)] = *value;
        }
        self.heap.work += function.slots / 8;
        let result = self.level(|machine| machine.enter(function, argument, frame, further));
        self.frames.pop(frame);
        result
    }

    /// Calls a function in the frame in which it is written.
    fn call(&mut self, function: &'a Function, frame: Frame, arguments: &mut Arguments<'a>) -> Run {
        self.capture(function, frame);
        let argument = self.evaluate(&arguments.codes[0], arguments.frame)?;
        arguments.codes = &arguments.codes[1..];
        self.enter(function, argument, frame, arguments)
    }

    /// Makes the variables from outside that a function mentions, as making its closure would.
    #[inline]
    pub(super) fn capture(&mut self, function: &Function, frame: Frame) {
        self.heap.work += function.captures.len() / 8;
        for slot in &function.captures {
            self.variable(frame, *slot);
        }
    }

    /// Runs a function in a frame that has its captures, and leaves its parameters unset again.
    fn enter(
        &mut self,
        first: &'a Function,
        argument: Value,
        frame: Frame,
        further: &mut Arguments<'a>,
    ) -> Run {
        let mut function = first;
        let result = self.take_arguments(&mut function, argument, frame, further);
        // The parameters of a function come just before those of its body.
        (self.frames).unset(frame, first.parameters.start..function.parameters.end);
        result
    }

    /// Goes on to the function in the body for as long as there are arguments for it.
    #[inline]
    fn take_arguments(
        &mut self,
        function: &mut &'a Function,
        mut argument: Value,
        frame: Frame,
        further: &mut Arguments<'a>,
    ) -> Run {
        loop {
            let matched = self.matches(&function.pattern, argument, frame);
            self.within(function, matched)?;
            let (Code::Function(inner), [next, later @ ..]) = (&function.body, further.codes)
            else {
                let result = self.evaluate(&function.body, frame);
                return self.within(function, result);
            };
            *function = &self.grammar.program[*inner];
            self.heap.work += 1;
            self.capture(function, frame);
            argument = self.evaluate(next, further.frame)?;
            further.codes = later;
        }
    }

    /// Puts a failure down to a function, unless it happened in one that this has called.
    #[inline]
    fn within<T>(&mut self, function: &Function, result: Run<T>) -> Run<T> {
        result.inspect_err(|_| _ = self.failure.function.get_or_insert(function.span))
    }
}
