//! Translates a meaning by the grammar's `translate` clauses, from the top down.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::typing::{self, FormulaError, constant_name, variable_name};
use crate::base::budget::{Limit, MEANING_DEPTH, Meter, deep};
use crate::base::text::Span;
use crate::feature::{Kind, Script, Symbol, Value, View};
use crate::grammar::Tables;
use crate::grammar::code::{DISCOURSE, NAME, SENTENCE, SPAN, WORD};
use crate::grammar::semantics::{Clause, FormulaSource, hole_number};
use crate::logic::{Binder, Expr, Form, Formula, Parameter};
use crate::meaning::machine::{Machine, Run, Stop};
use crate::meaning::value::Meaning;

type Translated<T = Expr> = Result<T, FormulaError>;

pub(in crate::meaning) struct Translator<'a> {
    machine: Machine<'a>,
    clauses: &'a [Clause],
    /// The variables of the meaning that a binder holds at this point, the innermost last.
    bound: Vec<Value>,
    /// The variables of the meaning, numbered from 1 as they are met.
    numbers: FxHashMap<Value, usize>,
    /// The clause whose formula is being filled in.
    place: Option<Span>,
    depth: usize,
}

impl<'a> Translator<'a> {
    /// The formulas of the meanings of some sentences, or `None` if the grammar has no clauses.
    /// `together` says whether they are one discourse, which a clause may translate as a whole.
    pub(in crate::meaning) fn formulas(
        grammar: &'a Tables,
        meanings: &[&Meaning],
        together: bool,
        meter: &mut Meter,
    ) -> Translated<Vec<Formula>> {
        let FormulaSource::Translation(clauses) = &grammar.semantics.source else {
            return Err(FormulaError::Untyped);
        };
        let translations = meter.lend(1, |meter| {
            let mut translator = Translator {
                machine: Machine::new(grammar, meter.rest()),
                clauses,
                bound: Vec::new(),
                numbers: FxHashMap::default(),
                place: None,
                depth: 0,
            };
            let translations = translator.sentences(meanings, together);
            meter.clone_from(&translator.machine.meter);
            translations
        })?;
        typing::formulas(&translations, grammar, meter)
    }

    fn sentences(&mut self, meanings: &[&Meaning], together: bool) -> Translated<Vec<Expr>> {
        let heap = &mut self.machine.heap;
        let values = meanings.iter().map(|it| heap.build(it.noted().root()));
        let values: Vec<Value> = values.collect();
        let whole = if together {
            self.discourse(&values)?
        } else {
            None
        };
        let values = whole.unwrap_or_else(|| {
            let sentence = |value: &Value| self.wrapped(SENTENCE, *value);
            values.iter().map(sentence).collect()
        });
        values.into_iter().map(|value| self.value(value)).collect()
    }

    fn wrapped(&mut self, functor: &str, value: Value) -> Value {
        let functor = self.machine.heap.text(functor);
        self.machine.heap.term(functor, &[value])
    }

    /// What the clause for `$discourse` makes of the meanings, if there is one.
    fn discourse(&mut self, meanings: &[Value]) -> Translated<Option<Vec<Value>>> {
        let list = self.machine.heap.list(meanings, Value::NIL);
        let whole = self.wrapped(DISCOURSE, list);
        let Some((clause, holes)) = self.clause_for(whole)? else {
            return Ok(None);
        };
        self.place = Some(clause.span);
        let values = match (&clause.formula.form, &holes[..]) {
            (Form::Name { .. }, [list]) => self.machine.heap.list_items(*list).0,
            _ => Vec::new(),
        };
        if values.len() != meanings.len() {
            let message =
                "`$discourse` must translate to ⟦a list⟧ with a meaning for each sentence";
            return Err(FormulaError::at(message, self.place, self.machine.grammar));
        }
        Ok(Some(values))
    }

    fn refusal(&mut self, value: Value, predicate: &str) -> FormulaError {
        let message = format!("`{}` {predicate}", self.machine.heap.brief(value));
        FormulaError::at(&message, self.place, self.machine.grammar)
    }

    fn expr(&self, form: Form) -> Expr {
        let span = self.place.unwrap_or_default();
        Expr { form, span }
    }

    /// Runs one level of the translation, within the budget.
    fn level(&mut self, levels: usize, run: impl FnOnce(&mut Self) -> Translated) -> Translated {
        self.machine.charge()?;
        self.machine.meter.keep(levels * size_of::<Expr>())?;
        self.depth += levels;
        if self.depth > MEANING_DEPTH {
            return Err(Limit::Meaning.into());
        }
        let translated = deep(|| run(self));
        self.depth -= levels;
        translated
    }

    fn value(&mut self, value: Value) -> Translated {
        let mut value = self.machine.heap.resolve(value);
        if self.machine.heap.is_unbound(value) && self.bound.contains(&value) {
            return self.by_default(value);
        }
        if self.machine.heap.kind(value) == Some(Kind::Closure) {
            self.machine.heap.choices.replay(Script::new());
            let reduced = self.machine.normal_form(value);
            value = succeeded(reduced)?.ok_or_else(|| self.refusal(value, "always fails"))?;
        }
        let Some((clause, holes)) = self.clause_for(value)? else {
            return self.by_default(value);
        };
        let outer = self.place.replace(clause.span);
        let mut formula = clause.formula.clone();
        self.fill(&mut formula, &holes)?;
        self.place = outer;
        Ok(formula)
    }

    /// The first clause that fits a value, with what its holes stand for.
    fn clause_for(&mut self, value: Value) -> Translated<Option<(&'a Clause, Vec<Value>)>> {
        let heap = &self.machine.heap;
        let head = match heap.view(value) {
            View::Term(functor, _) => heap.as_symbol(functor),
            View::Symbol(symbol) | View::Structure(symbol, _) => Some(symbol),
            _ => None,
        };
        let is_name = head.is_some_and(|head| heap.vocabulary.text(head) == NAME);
        self.machine.meter.spend(self.clauses.len() / 8)?;
        for clause in self.clauses.iter().filter(|_| !is_name) {
            let sorts = self.machine.heap.sorts();
            let may_fit = |wanted| head.is_some_and(|head| sorts.subsumes(wanted, head));
            if clause.head.is_none_or(may_fit)
                && let Some(holes) = self.holes(clause, value)?
            {
                return Ok(Some((clause, holes)));
            }
        }
        Ok(None)
    }

    /// The values of a clause's holes, by the cheapest choices that succeed.
    fn holes(&mut self, clause: &Clause, value: Value) -> Translated<Option<Vec<Value>>> {
        let machine = &mut self.machine;
        let function = &machine.grammar.program[clause.function];
        let mark = machine.heap.mark();
        let mut untried = BinaryHeap::new();
        let mut next = Some(Reverse((0, Script::new())));
        while let Some(Reverse((cost, script))) = next {
            machine.heap.choices.replay(script);
            let word = [(WORD, Value::constant(Symbol::TOP)), (SPAN, Value::NIL)];
            let run = machine.framed(function.slots, word, |machine, frame| {
                if machine.fits(&function.pattern, value, frame)? {
                    machine.evaluate(&function.body, frame)
                } else {
                    Err(Stop::Failed)
                }
            });
            if let Some(list) = succeeded(run)? {
                return Ok(Some(machine.heap.list_items(list).0));
            }
            for (price, script) in machine.heap.choices.untried() {
                machine.meter.spend(4 + script.len())?;
                machine
                    .meter
                    .keep(size_of::<Script>() + size_of_val(&*script))?;
                untried.push(Reverse((cost + price, script)));
            }
            machine.heap.undo(mark);
            next = untried.pop();
        }
        Ok(None)
    }

    /// Puts the translations of their values in the holes of a clause's formula.
    fn fill(&mut self, expr: &mut Expr, holes: &[Value]) -> Translated<()> {
        let hole = |name: &str| holes.get(hole_number(name)?).copied();
        let held = self.bound.len();
        match &mut expr.form {
            Form::Name {
                text,
                quoted: false,
            } => {
                if let Some(value) = hole(text) {
                    *expr = self.level(1, |translator| translator.value(value))?;
                    return Ok(());
                }
            }
            Form::Bind(_, parameter, _) => {
                if let Some(value) = hole(&parameter.name) {
                    parameter.name = self.bind(value)?;
                }
            }
            _ => {}
        }
        self.machine.meter.spend(2)?;
        self.machine.meter.keep(size_of::<Expr>())?;
        self.depth += 1;
        for part in expr.parts_mut() {
            deep(|| self.fill(part, holes))?;
        }
        self.depth -= 1;
        self.bound.truncate(held);
        Ok(())
    }

    /// Notes that a binder holds a variable of the meaning, and gives its name.
    fn bind(&mut self, variable: Value) -> Translated<SmolStr> {
        let variable = self.machine.heap.resolve(variable);
        if !self.machine.heap.is_unbound(variable) {
            return Err(self.refusal(variable, "is no variable, so no binder can hold it"));
        }
        self.bound.push(variable);
        Ok(self.variable(variable))
    }

    fn variable(&mut self, variable: Value) -> SmolStr {
        let next = self.numbers.len() + 1;
        variable_name(*self.numbers.entry(variable).or_insert(next))
    }

    /// The translation of a value that no clause fits.
    fn by_default(&mut self, value: Value) -> Translated {
        let heap = &self.machine.heap;
        if let Some(symbol) = heap.as_symbol(value) {
            return Ok(self.constant(&heap.vocabulary.text(symbol)));
        }
        match heap.view(value) {
            View::Variable(_) if self.bound.contains(&value) => {
                let text = self.variable(value);
                Ok(self.expr(Form::Name {
                    text,
                    quoted: false,
                }))
            }
            View::Variable(_) => {
                let message = "a variable of the meaning is held by no binder";
                Err(FormulaError::at(message, self.place, self.machine.grammar))
            }
            View::Term(functor, arguments) => self.term(functor, arguments.to_vec()),
            View::Function(var, val) => {
                let parameter = Parameter {
                    name: self.bind(var)?,
                    ty: None,
                    span: self.place.unwrap_or_default(),
                };
                let body = self.level(1, |translator| translator.value(val))?;
                self.bound.pop();
                Ok(self.expr(Form::Bind(Binder::Lambda, parameter, body.into())))
            }
            _ => match heap.list_items(value) {
                (items, Value::NIL) if items.len() == 2 => {
                    let first = self.level(1, |translator| translator.value(items[0]))?;
                    let second = self.level(1, |translator| translator.value(items[1]))?;
                    Ok(self.expr(Form::Pair(first.into(), second.into())))
                }
                _ => Err(self.refusal(value, "fits no `translate` clause")),
            },
        }
    }

    /// A number, or a constant whose type is left to its place.
    fn constant(&self, name: &str) -> Expr {
        let is_digits = name.bytes().all(|byte| byte.is_ascii_digit());
        self.expr(match name.parse() {
            Ok(number) if is_digits => Form::Number(number),
            _ => Form::Name {
                text: constant_name(name),
                quoted: false,
            },
        })
    }

    fn term(&mut self, functor: Value, arguments: Vec<Value>) -> Translated {
        let heap = &mut self.machine.heap;
        let symbol = heap.as_symbol(functor);
        let name = symbol.map(|symbol| SmolStr::from(heap.vocabulary.text(symbol)));
        match (name.as_deref(), &arguments[..]) {
            (Some(SENTENCE), [meaning]) => self.level(1, |translator| translator.value(*meaning)),
            (Some(NAME), parts) => self.joined_constant(parts),
            (_, [_, shown, further @ ..]) if symbol == Some(Symbol::NOTE) => {
                let mut shown = *shown;
                if !further.is_empty() {
                    let extended = self.machine.extend_term(shown, further);
                    shown =
                        succeeded(extended)?.ok_or_else(|| self.refusal(shown, "is no functor"))?;
                }
                self.level(1, |translator| translator.value(shown))
            }
            _ => self.level(arguments.len(), |translator| {
                let mut applied = translator.value(functor)?;
                for argument in &arguments {
                    let argument = translator.value(*argument)?;
                    applied = translator.expr(Form::Apply(applied.into(), argument.into()));
                }
                Ok(applied)
            }),
        }
    }

    /// `$name(A, B)`: the constant named by those symbols, one after the other.
    fn joined_constant(&mut self, parts: &[Value]) -> Translated {
        let mut name = String::new();
        for part in parts {
            let Some(symbol) = self.machine.heap.as_symbol(*part) else {
                return Err(self.refusal(*part, "is no symbol, so it cannot name a constant"));
            };
            name += &self.machine.heap.vocabulary.text(symbol);
            self.machine.meter.keep(name.len())?;
        }
        Ok(self.expr(Form::Name {
            text: constant_name(&name),
            quoted: false,
        }))
    }
}

/// The value of a run, unless it failed.
fn succeeded(run: Run) -> Result<Option<Value>, Limit> {
    match run {
        Ok(value) => Ok(Some(value)),
        Err(Stop::Failed | Stop::Stuck) => Ok(None),
        Err(Stop::Limit(limit)) => Err(limit),
    }
}
