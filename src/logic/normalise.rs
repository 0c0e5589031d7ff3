//! β-reduction: to the normal form at once, and one step at a time.
//!
//! The normal form is found by evaluation (Berger and Schwichtenberg, "An inverse of the evaluation
//! functional for typed λ-calculus"): evaluate with closures, then read the value back. Nothing is
//! substituted, so nothing is renamed or copied on the way.

use super::formula::{Binder, Connective, Formula, Term};
use crate::base::budget::{Budget, Limit, MEANING_DEPTH, MEANING_SIZE, Meter, deep};

impl Formula {
    /// The β-normal form, or the limit that was reached on the way to it.
    ///
    /// ```
    /// let formula: tacg::Formula = "(λy x. like(x, y))(bob)(ann)".parse()?;
    /// assert_eq!(formula.normal_form(tacg::Budget::default())?.to_string(), "like(ann, bob)");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn normal_form(&self, budget: Budget) -> Result<Formula, Limit> {
        self.normalise(&mut Meter::new(budget))
    }

    /// The β-normal form. Free variables stay free.
    pub(crate) fn normalise(&self, meter: &mut Meter) -> Result<Formula, Limit> {
        let normal = if self.is_normal() {
            self.clone()
        } else {
            let mut evaluator = Evaluator {
                values: Vec::with_capacity(128),
                bindings: Vec::with_capacity(64),
                parts_written: 0,
                meter,
            };
            evaluator.normal_form(self, Environment::EMPTY, 0)?
        };
        if normal.size() > MEANING_SIZE || normal.depth() > MEANING_DEPTH {
            return Err(Limit::Meaning);
        }
        Ok(normal)
    }

    /// The formula after its leftmost outermost redex is reduced, or `None` if it is normal.
    pub(crate) fn reduce_once(&self) -> Option<Formula> {
        if self.is_normal() {
            return None;
        }
        if let Some(reduced) = contract(self.term()) {
            return Some(reduced);
        }
        let mut is_done = false;
        Some(self.map_parts(0, |part, _| {
            if is_done {
                return part.clone();
            }
            let reduced = part.reduce_once();
            is_done = reduced.is_some();
            reduced.unwrap_or_else(|| part.clone())
        }))
    }
}

impl Formula {
    /// The formula without the `⊤` and `⊥` that say nothing, as in `A ∧ ⊤`, `⊤ → A` and `A ∨ ⊥`.
    pub(crate) fn without_units(&self) -> Formula {
        if !self.has_truth_value() {
            return self.clone();
        }
        let formula = self.map_parts(0, |part, _| part.without_units());
        let Term::Connect(connective, left, right) = formula.term() else {
            return formula;
        };
        match (connective, left.term(), right.term()) {
            (Connective::And | Connective::Implies, Term::Truth(true), _)
            | (Connective::Or, Term::Truth(false), _) => right.clone(),
            (Connective::And, _, Term::Truth(true)) | (Connective::Or, _, Term::Truth(false)) => {
                left.clone()
            }
            _ => formula,
        }
    }
}

/// What a redex reduces to.
fn contract(term: &Term) -> Option<Formula> {
    match (term, term.parts().next()?.term()) {
        (Term::Apply(_, argument), Term::Bind(Binder::Lambda, _, body)) => {
            Some(body.instantiated(argument))
        }
        (Term::First(_), Term::Pair(first, _)) => Some(first.clone()),
        (Term::Second(_), Term::Pair(_, second)) => Some(second.clone()),
        _ => None,
    }
}

#[derive(Clone, Copy)]
struct ValueId(u32);

/// The values of the variables in scope, as a list linked through `Evaluator::bindings`.
#[derive(Clone, Copy)]
struct Environment(Option<u32>);

impl Environment {
    const EMPTY: Environment = Environment(None);
}

#[derive(Clone, Copy)]
enum Value<'a> {
    /// A formula that is no variable, application or projection, with the values of its variables.
    Closure(&'a Formula, Environment),
    /// The variable of the nth binder of the result, from the outside. Free variables are negative.
    Level(i64),
    /// Applications and projections that cannot be reduced.
    Apply(ValueId, ValueId),
    First(ValueId),
    Second(ValueId),
}

/// Values live in vectors, so that they are freed at once, however deeply they nest.
struct Evaluator<'a, 'm> {
    values: Vec<Value<'a>>,
    bindings: Vec<(ValueId, Environment)>,
    parts_written: usize,
    meter: &'m mut Meter,
}

impl<'a> Evaluator<'a, '_> {
    fn store(&mut self, value: Value<'a>) -> ValueId {
        self.values.push(value);
        ValueId(self.values.len() as u32 - 1)
    }

    fn extend(&mut self, environment: Environment, value: ValueId) -> Environment {
        self.bindings.push((value, environment));
        Environment(Some(self.bindings.len() as u32 - 1))
    }

    fn look_up(&mut self, mut environment: Environment, mut index: u32) -> ValueId {
        while let Some(binding) = environment.0 {
            let (value, outer) = self.bindings[binding as usize];
            if index == 0 {
                return value;
            }
            index -= 1;
            environment = outer;
        }
        self.store(Value::Level(-1 - i64::from(index)))
    }

    /// Runs one metered level of recursion.
    fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, Limit>) -> Result<T, Limit> {
        self.meter.spend(1)?;
        if self.values.len() + self.bindings.len() > 8 * MEANING_SIZE {
            return Err(Limit::Meaning);
        }
        self.meter.descend()?;
        let result = deep(|| work(self));
        self.meter.ascend();
        result
    }

    fn evaluate(&mut self, formula: &'a Formula, scope: Environment) -> Result<ValueId, Limit> {
        match formula.term() {
            Term::Variable(index) => Ok(self.look_up(scope, *index)),
            Term::Apply(function, argument) => self.nested(|this| {
                let function = this.evaluate(function, scope)?;
                let argument = this.evaluate(argument, scope)?;
                this.apply(function, argument)
            }),
            Term::First(pair) | Term::Second(pair) => self.nested(|this| {
                let pair = this.evaluate(pair, scope)?;
                this.project(pair, matches!(formula.term(), Term::First(_)))
            }),
            _ => Ok(self.store(Value::Closure(formula, scope))),
        }
    }

    fn apply(&mut self, function: ValueId, argument: ValueId) -> Result<ValueId, Limit> {
        if let Value::Closure(formula, scope) = self.values[function.0 as usize]
            && let Term::Bind(Binder::Lambda, _, body) = formula.term()
        {
            let scope = self.extend(scope, argument);
            return self.evaluate(body, scope);
        }
        Ok(self.store(Value::Apply(function, argument)))
    }

    fn project(&mut self, pair: ValueId, takes_first: bool) -> Result<ValueId, Limit> {
        if let Value::Closure(formula, scope) = self.values[pair.0 as usize]
            && let Term::Pair(first, second) = formula.term()
        {
            return self.evaluate(if takes_first { first } else { second }, scope);
        }
        Ok(self.store(if takes_first {
            Value::First(pair)
        } else {
            Value::Second(pair)
        }))
    }

    /// The normal form of a formula that will stand under `depth` binders.
    fn normal_form(
        &mut self,
        formula: &'a Formula,
        scope: Environment,
        depth: u32,
    ) -> Result<Formula, Limit> {
        if formula.open() == 0 && formula.is_normal() {
            return Ok(formula.clone());
        }
        let value = self.evaluate(formula, scope)?;
        self.read_back(value, depth)
    }

    fn read_back(&mut self, value: ValueId, depth: u32) -> Result<Formula, Limit> {
        self.parts_written += 1;
        if self.parts_written > MEANING_SIZE {
            return Err(Limit::Meaning);
        }
        let formula = self.nested(|this| match this.values[value.0 as usize] {
            Value::Closure(formula, scope) => this.read_closure(formula, scope, depth),
            Value::Level(level) => Ok(Formula::variable((i64::from(depth) - 1 - level) as u32)),
            Value::Apply(function, argument) => {
                let function = this.read_back(function, depth)?;
                Ok(Formula::apply(function, this.read_back(argument, depth)?))
            }
            Value::First(pair) => Ok(Formula::first(this.read_back(pair, depth)?)),
            Value::Second(pair) => Ok(Formula::second(this.read_back(pair, depth)?)),
        })?;
        if formula.depth() > MEANING_DEPTH {
            return Err(Limit::Meaning);
        }
        Ok(formula)
    }

    fn read_closure(
        &mut self,
        formula: &'a Formula,
        mut scope: Environment,
        mut depth: u32,
    ) -> Result<Formula, Limit> {
        if formula.open() == 0 && formula.is_normal() {
            return Ok(formula.clone());
        }
        if let Term::Bind(..) = formula.term() {
            let variable = self.store(Value::Level(i64::from(depth)));
            scope = self.extend(scope, variable);
            depth += 1;
        }
        let term = formula
            .term()
            .try_map(|part| self.normal_form(part, scope, depth))?;
        Ok(term.into())
    }
}
