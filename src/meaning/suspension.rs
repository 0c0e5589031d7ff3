//! The lambda term of a proof, as a value. A subproof without open hypotheses is evaluated at
//! once and only once; one that has them is suspended until a function call supplies them.

use smallvec::SmallVec;

use super::failure::Cause;
use super::machine::{Machine, Run};
use super::proved::Proved;
use crate::feature::{Kind, Value, View};
use crate::prover::{NodeId, Partition, Step};

/// A suspended step. `split` is how many of its hypotheses belong to its first premise.
#[derive(Clone, Copy, Debug)]
pub(super) enum Suspended {
    Hypothesis,
    Over {
        split: usize,
        function: Value,
        argument: Value,
    },
    Under {
        split: usize,
        argument: Value,
        function: Value,
    },
    Pair {
        split: usize,
        left: Value,
        right: Value,
    },
    /// An introduction, whose hypothesis comes `last` or first.
    Function {
        last: bool,
        body: Value,
    },
    /// The product has `count` hypotheses, from `position` on.
    PairElimination {
        position: usize,
        count: usize,
        product: Value,
        body: Value,
    },
    /// Likewise for a value that is one hypothesis of the body.
    Substitution {
        position: usize,
        count: usize,
        value: Value,
        body: Value,
    },
    Reorder {
        partition: Partition,
        body: Value,
    },
    Rule {
        rule: usize,
        daughters: Value,
        span: Value,
    },
}

impl Machine<'_> {
    /// The value of a step of the forest, given those of its premises.
    pub(super) fn step(
        &mut self,
        proved: &Proved,
        node: NodeId,
        step: Step,
        [first, second]: [Value; 2],
    ) -> Run {
        let own = proved.forest.node(node);
        let split = step
            .premises()
            .first()
            .map_or(0, |premise| proved.forest.node(*premise).hypotheses.into());
        let suspended = match step {
            Step::Word(edge) => return self.word(&proved.lattice.edges[edge as usize]),
            Step::Goal(_) if self.heap.resolve(first) == Value::BOTTOM => {
                return self.fail(Cause::Other("the meaning is ⊥"));
            }
            Step::Goal(_) => return self.normal_form(first),
            Step::Select(..) | Step::Inject(..) | Step::Transparent(..) => return Ok(first),
            Step::Hypothesis(_) => Suspended::Hypothesis,
            Step::Over(_) | Step::Up(..) => Suspended::Over {
                split,
                function: first,
                argument: second,
            },
            Step::Under(_) | Step::Down(..) => Suspended::Under {
                split,
                argument: first,
                function: second,
            },
            Step::Pair(_) | Step::Wrap(..) => Suspended::Pair {
                split,
                left: first,
                right: second,
            },
            Step::OverIntroduction(_) | Step::UpIntroduction(..) => Suspended::Function {
                last: true,
                body: first,
            },
            Step::UnderIntroduction(_) | Step::DownIntroduction(..) => Suspended::Function {
                last: false,
                body: first,
            },
            Step::Reorder(partition, _) => Suspended::Reorder {
                partition,
                body: first,
            },
            Step::BridgeElimination(_, position, _) => Suspended::Substitution {
                position: position.into(),
                count: split,
                value: first,
                body: second,
            },
            Step::ProductElimination(position, _) | Step::WrapElimination(_, position, _) => {
                Suspended::PairElimination {
                    position: position.into(),
                    count: split,
                    product: first,
                    body: second,
                }
            }
            Step::Rule(rule, _) => {
                let uses_span = proved.grammar.rules.all[rule.index()]
                    .meaning
                    .as_ref()
                    .is_some_and(|meaning| meaning.uses_word);
                let span = if uses_span {
                    self.span(&proved.lattice.span(own.from, own.to))
                } else {
                    Value::NIL
                };
                Suspended::Rule {
                    rule: rule.index(),
                    daughters: first,
                    span,
                }
            }
        };
        let suspended = self.suspend(suspended);
        if own.hypotheses > 0 {
            Ok(suspended)
        } else {
            self.run(suspended, &[])
        }
    }

    pub(super) fn suspend(&mut self, step: Suspended) -> Value {
        let none = Value::NIL;
        let (code, number, a, b) = match step {
            Suspended::Hypothesis => (0, 0, none, none),
            Suspended::Over {
                split,
                function,
                argument,
            } => (1, split, function, argument),
            Suspended::Under {
                split,
                argument,
                function,
            } => (2, split, argument, function),
            Suspended::Pair { split, left, right } => (3, split, left, right),
            Suspended::Function { last, body } => (4, last.into(), body, none),
            Suspended::Rule {
                rule,
                daughters,
                span,
            } => (5, rule, daughters, span),
            Suspended::PairElimination {
                position,
                count,
                product,
                body,
            } => (7 + 2 * count, position, product, body),
            Suspended::Substitution {
                position,
                count,
                value,
                body,
            } => (8 + 2 * count, position, value, body),
            Suspended::Reorder { partition, body } => (6, partition.0 as usize, body, none),
        };
        self.heap.node(
            Kind::Suspension,
            [
                Value::number(code as u32),
                Value::number(number as u32),
                a,
                b,
            ],
        )
    }

    #[inline]
    pub(super) fn suspended(&self, value: Value) -> Option<Suspended> {
        let Some(&[code, number, a, b]) = self.heap.suspension(value) else {
            return None;
        };
        let number = number.as_number() as usize;
        Some(match code.as_number() as usize {
            0 => Suspended::Hypothesis,
            1 => Suspended::Over {
                split: number,
                function: a,
                argument: b,
            },
            2 => Suspended::Under {
                split: number,
                argument: a,
                function: b,
            },
            3 => Suspended::Pair {
                split: number,
                left: a,
                right: b,
            },
            4 => Suspended::Function {
                last: number == 1,
                body: a,
            },
            5 => Suspended::Rule {
                rule: number,
                daughters: a,
                span: b,
            },
            6 => Suspended::Reorder {
                partition: Partition(number as u32),
                body: a,
            },
            code if code % 2 == 0 => Suspended::Substitution {
                position: number,
                count: (code - 8) / 2,
                value: a,
                body: b,
            },
            code => Suspended::PairElimination {
                position: number,
                count: (code - 7) / 2,
                product: a,
                body: b,
            },
        })
    }

    /// Calls the function that an introduction step made.
    pub(super) fn resume(&mut self, function: Value, captured: &[Value], argument: Value) -> Run {
        let Some(Suspended::Function { last, body }) = self.suspended(function) else {
            return Ok(function);
        };
        self.run(body, &with_argument(captured, argument, last))
    }

    /// The value of a premise, given those of its hypotheses.
    #[inline]
    pub(super) fn run(&mut self, premise: Value, hypotheses: &[Value]) -> Run {
        match self.suspended(premise) {
            None => Ok(premise),
            Some(Suspended::Hypothesis) => Ok(hypotheses[0]),
            Some(step) => self.level(|machine| machine.run_step(premise, step, hypotheses)),
        }
    }

    fn run_step(&mut self, node: Value, step: Suspended, hypotheses: &[Value]) -> Run {
        match step {
            Suspended::Hypothesis => Ok(hypotheses[0]),
            Suspended::Over {
                split,
                function,
                argument,
            } => {
                let function = self.run(function, &hypotheses[..split])?;
                let argument = self.run(argument, &hypotheses[split..])?;
                self.apply(function, argument)
            }
            Suspended::Under {
                split,
                argument,
                function,
            } => {
                let function = self.run(function, &hypotheses[split..])?;
                let argument = self.run(argument, &hypotheses[..split])?;
                self.apply(function, argument)
            }
            Suspended::Pair { split, left, right } => {
                let halves = [
                    self.run(left, &hypotheses[..split])?,
                    self.run(right, &hypotheses[split..])?,
                ];
                Ok(self.heap.list(&halves, Value::NIL))
            }
            Suspended::Reorder { partition, body } => self.run(body, &partition.apply(hypotheses)),
            Suspended::Substitution {
                position,
                count,
                value,
                body,
            } => {
                let value = self.run(value, &hypotheses[position..position + count])?;
                let inner = [
                    &hypotheses[..position],
                    &[value],
                    &hypotheses[position + count..],
                ];
                self.run(body, &inner.concat())
            }
            Suspended::Function { .. } => Ok(self
                .heap
                .node(Kind::Closure, [node].iter().chain(hypotheses).copied())),
            Suspended::PairElimination {
                position,
                count,
                product,
                body,
            } => {
                let product = self.run(product, &hypotheses[position..position + count])?;
                let halves = self.halves(product)?;
                self.run(
                    body,
                    &[
                        &hypotheses[..position],
                        &halves,
                        &hypotheses[position + count..],
                    ]
                    .concat(),
                )
            }
            Suspended::Rule {
                rule,
                daughters,
                span,
            } => {
                let rule = &self.grammar.rules.all[rule];
                let mut daughters: SmallVec<[Value; 4]> =
                    [self.run(daughters, hypotheses)?][..].into();
                for _ in 1..rule.daughters.len() {
                    let [earlier, last] = self.halves(daughters.remove(daughters.len() - 1))?;
                    daughters.extend([last, earlier]);
                }
                daughters.reverse();
                let mother = self.heap.symbol(rule.name);
                let Some(meaning) = &rule.meaning else {
                    return Ok(self.heap.term(mother, &daughters));
                };
                let function = self.body(meaning, rule.name, span)?;
                daughters
                    .into_iter()
                    .try_fold(function, |function, daughter| {
                        self.apply(function, daughter)
                    })
            }
        }
    }

    /// A pair is a list of two. The halves of a symbol or a term are the terms `π1(it)` and `π2(it)`.
    fn halves(&mut self, pair: Value) -> Run<[Value; 2]> {
        let pair = self.heap.decide(pair);
        if let View::Cons(left, rest) = self.heap.view(pair)
            && let View::Cons(right, Value::NIL) = self.heap.view(rest)
        {
            return Ok([left, right]);
        }
        if self.heap.as_symbol(pair).is_some() || self.heap.kind(pair) == Some(Kind::Term) {
            return Ok(["π1", "π2"].map(|name| {
                let projection = self.heap.text(name);
                self.heap.term(projection, &[pair])
            }));
        }
        let halves = [self.heap.variable(), self.heap.variable()];
        let list = self.heap.list(&halves, Value::NIL);
        self.unify(pair, list).map(|()| halves)
    }
}

/// The hypotheses of an introduction's body.
pub(super) fn with_argument(
    captured: &[Value],
    argument: Value,
    last: bool,
) -> SmallVec<[Value; 8]> {
    let mut hypotheses = SmallVec::from_slice(captured);
    hypotheses.insert(if last { captured.len() } else { 0 }, argument);
    hypotheses
}
