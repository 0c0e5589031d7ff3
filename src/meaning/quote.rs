//! Shows a function as it stands, with the values that it has captured. Forms that are no values
//! become terms: `$ranked` for `;`, `$and` for `&`, `$below` for `<=` and `$splice` for `...`.

use super::frames::Frame;
use super::machine::{Machine, Run};
use super::reduce::Traversal;
use super::suspension::{Suspended, with_argument};
use crate::base::sort::StableSort;
use crate::feature::{Kind, Symbol, Value};
use crate::grammar::code::{Code, Element, Function, FunctionId, Label};

impl<'a> Machine<'a> {
    /// The `var` and the `val` of a closure that cannot be reduced.
    pub(super) fn quote_closure(
        &mut self,
        closure: Value,
        pass: &mut Traversal,
    ) -> Run<[Value; 2]> {
        let children = self.heap.children(closure).to_vec();
        if let Some(Suspended::Function { last, body }) = self.suspended(children[0]) {
            if let Some(function) = self.only_passes_on(body, children.len() - 1) {
                let function = self.reduce(function, pass)?;
                if let [var, val, _] = *self.heap.children(function) {
                    return Ok([var, val]);
                }
            }
            let parameter = self.heap.variable();
            return Ok([
                parameter,
                self.quote_step(body, &with_argument(&children[1..], parameter, last), pass)?,
            ]);
        }
        let function = &self.grammar.program[FunctionId(children[0].as_number())];
        let given = function
            .captures
            .iter()
            .copied()
            .zip(children[1..].iter().copied());
        self.framed(function.slots, given, |machine, frame| {
            machine.quote_function(function, frame, pass)
        })
    }

    /// `f`, if a function with no hypotheses but its own is `\x. f(x)` and `f` is a function.
    fn only_passes_on(&self, body: Value, captured: usize) -> Option<Value> {
        let (Suspended::Over {
            function, argument, ..
        }
        | Suspended::Under {
            function, argument, ..
        }) = self.suspended(body)?
        else {
            return None;
        };
        let is_function = self.heap.kind(self.heap.resolve(function)) == Some(Kind::Closure);
        (captured == 0 && is_function && matches!(self.suspended(argument)?, Suspended::Hypothesis))
            .then_some(function)
    }

    fn quote_step(&mut self, premise: Value, hypotheses: &[Value], pass: &mut Traversal) -> Run {
        let Some(step) = self.suspended(premise) else {
            return self.reduce(premise, pass);
        };
        self.level(|machine| {
            let both = |machine: &mut Self,
                        split: usize,
                        [left, right]: [Value; 2],
                        pass: &mut Traversal|
             -> Run<[Value; 2]> {
                Ok([
                    machine.quote_step(left, &hypotheses[..split], pass)?,
                    machine.quote_step(right, &hypotheses[split..], pass)?,
                ])
            };
            let [function, argument] = match step {
                Suspended::Hypothesis => return machine.reduce(hypotheses[0], pass),
                Suspended::Over {
                    split,
                    function,
                    argument,
                } => both(machine, split, [function, argument], pass)?,
                Suspended::Under {
                    split,
                    argument,
                    function,
                } => both(machine, split, [argument, function], pass).map(|[a, f]| [f, a])?,
                Suspended::Pair { split, left, right } => {
                    return both(machine, split, [left, right], pass)
                        .map(|halves| machine.heap.list(&halves, Value::NIL));
                }
                Suspended::Function { last, body } => {
                    let parameter = machine.heap.variable();
                    let body = machine.quote_step(
                        body,
                        &with_argument(hypotheses, parameter, last),
                        pass,
                    )?;
                    return Ok(machine.shown([parameter, body]));
                }
                Suspended::Reorder { partition, body } => {
                    return machine.quote_step(body, &partition.apply(hypotheses), pass);
                }
                Suspended::Substitution {
                    position,
                    count,
                    value,
                    body,
                } => {
                    let value =
                        machine.quote_step(value, &hypotheses[position..position + count], pass)?;
                    let inner = [
                        &hypotheses[..position],
                        &[value],
                        &hypotheses[position + count..],
                    ];
                    return machine.quote_step(body, &inner.concat(), pass);
                }
                Suspended::PairElimination {
                    position,
                    count,
                    product,
                    body,
                } => {
                    let halves = [machine.heap.variable(), machine.heap.variable()];
                    let inner = [
                        &hypotheses[..position],
                        &halves,
                        &hypotheses[position + count..],
                    ]
                    .concat();
                    let function = [
                        machine.heap.list(&halves, Value::NIL),
                        machine.quote_step(body, &inner, pass)?,
                    ];
                    [
                        machine.shown(function),
                        machine.quote_step(
                            product,
                            &hypotheses[position..position + count],
                            pass,
                        )?,
                    ]
                }
                Suspended::Rule {
                    rule, daughters, ..
                } => [
                    machine.heap.symbol(machine.grammar.rules.all[rule].name),
                    machine.quote_step(daughters, hypotheses, pass)?,
                ],
            };
            Ok(machine.heap.term(function, &[argument]))
        })
    }

    /// A function that is only for showing, and is the same as no other.
    fn shown(&mut self, [var, val]: [Value; 2]) -> Value {
        let identity = self.heap.variable();
        self.heap.node(Kind::Function, [var, val, identity])
    }

    fn quote_function(
        &mut self,
        function: &'a Function,
        frame: Frame,
        pass: &mut Traversal,
    ) -> Run<[Value; 2]> {
        Ok([
            self.quote(&function.pattern, frame, pass)?,
            self.quote(&function.body, frame, pass)?,
        ])
    }

    fn quote_all(
        &mut self,
        codes: impl IntoIterator<Item = &'a Code>,
        frame: Frame,
        pass: &mut Traversal,
    ) -> Run<Vec<Value>> {
        codes
            .into_iter()
            .map(|code| self.quote(code, frame, pass))
            .collect()
    }

    fn operation(
        &mut self,
        name: &str,
        codes: impl IntoIterator<Item = &'a Code>,
        frame: Frame,
        pass: &mut Traversal,
    ) -> Run {
        let functor = self.heap.text(name);
        let operands = self.quote_all(codes, frame, pass)?;
        Ok(self.heap.term(functor, &operands))
    }

    fn quote(&mut self, code: &'a Code, frame: Frame, pass: &mut Traversal) -> Run {
        self.level(|machine| match code {
            Code::Symbol(_) | Code::Variable(_) | Code::Anything | Code::Bottom => {
                let value = machine.evaluate(code, frame)?;
                machine.reduce(value, pass)
            }
            Code::Present => Ok(machine.heap.text("$present")),
            Code::Absent => Ok(machine.heap.text("$absent")),
            Code::Template(template) => {
                Ok(machine.heap.text(&machine.grammar.program[*template].name))
            }
            Code::Function(function) => {
                let function = &machine.grammar.program[*function];
                machine
                    .quote_function(function, frame, pass)
                    .map(|parts| machine.shown(parts))
            }
            Code::Probe(parts) => machine
                .quote_all(&**parts, frame, pass)
                .map(|parts| machine.shown([parts[0], parts[1]])),
            Code::Application(parts) => machine
                .quote_all(parts, frame, pass)
                .map(|parts| machine.heap.node(Kind::Term, parts)),
            Code::Disjunction(parts) | Code::Take(parts) => machine
                .quote_all(parts, frame, pass)
                .map(|parts| machine.heap.node(Kind::Disjunction, parts)),
            Code::Ranked(parts) => machine.operation("$ranked", parts, frame, pass),
            Code::Unification(parts) => machine.operation("$and", parts, frame, pass),
            Code::Test(value, others) => machine.operation(
                "$and",
                [&**value]
                    .into_iter()
                    .chain(others.iter().map(|(_, code)| code)),
                frame,
                pass,
            ),
            Code::If(parts) => {
                let test = machine.operation("$below", &parts[..2], frame, pass)?;
                let functor = machine.heap.text("$if");
                let branches = machine.quote_all(&parts[2..], frame, pass)?;
                Ok(machine
                    .heap
                    .term(functor, &[test, branches[0], branches[1]]))
            }
            Code::Match(value, arms) => {
                let mut operands = vec![machine.quote(value, frame, pass)?];
                for arm in arms {
                    let function = &machine.grammar.program[*arm];
                    let parts = machine.quote_function(function, frame, pass)?;
                    operands.push(machine.shown(parts));
                }
                let functor = machine.heap.text("$match");
                Ok(machine.heap.term(functor, &operands))
            }
            Code::Join(parts) => machine.operation("$join", parts, frame, pass),
            Code::Term(parts) => machine.operation("$term", &**parts, frame, pass),
            Code::Blame(_, _, blamed) => machine.quote(blamed, frame, pass),
            Code::Post(_, operands) => machine.operation("$condition", operands, frame, pass),
            Code::Check(parts) => machine.operation("$below", &**parts, frame, pass),
            Code::Structure {
                sort,
                attributes,
                rests,
            } => machine.quote_structure(*sort, attributes, rests, frame, pass),
            Code::List(elements) | Code::Set(elements) => {
                let mut items = Vec::new();
                let mut tail = Value::NIL;
                for (position, Element { spliced, code }) in elements.iter().enumerate() {
                    match (spliced, position + 1 == elements.len()) {
                        (false, _) => items.push(machine.quote(code, frame, pass)?),
                        (true, false) => {
                            items.push(machine.operation("$splice", [code], frame, pass)?)
                        }
                        (true, true) => tail = machine.quote(code, frame, pass)?,
                    }
                }
                Ok(if matches!(code, Code::Set(_)) {
                    machine.heap.set(&items, tail)
                } else {
                    machine.heap.list(&items, tail)
                })
            }
        })
    }

    fn quote_structure(
        &mut self,
        sort: Symbol,
        attributes: &'a [(Label, Code)],
        rests: &'a [Code],
        frame: Frame,
        pass: &mut Traversal,
    ) -> Run {
        let mut pairs = Vec::new();
        let mut labelled = Vec::new();
        for (label, code) in attributes {
            let value = self.quote(code, frame, pass)?;
            let label = match label {
                Label::Plain(label) => Value::constant(*label),
                Label::Variable(slot) => self.variable(frame, *slot),
            };
            match self.heap.as_symbol(label) {
                Some(label) => pairs.push([Value::constant(label), value]),
                None => labelled.push(self.heap.list(&[label, value], Value::NIL)),
            }
        }
        if !labelled.is_empty() {
            pairs.push([
                Value::constant(Symbol::LABELLED),
                self.heap.list(&labelled, Value::NIL),
            ]);
        }
        match rests {
            [] => {}
            [rest] => pairs.push([
                Value::constant(Symbol::REST),
                self.quote(rest, frame, pass)?,
            ]),
            _ => pairs.push([
                Value::constant(Symbol::REST),
                self.operation("$and", rests, frame, pass)?,
            ]),
        }
        pairs.stable_sort_by_key(|[label, _]| *label);
        Ok(self.heap.node(
            Kind::Structure,
            [Value::constant(sort)]
                .into_iter()
                .chain(pairs.into_flattened()),
        ))
    }
}
