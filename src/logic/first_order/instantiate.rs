//! Removing quantifiers over propositions and properties, as in `∀x p. know(x, p) → p`.
//!
//! One that acts as a universal is instantiated with the opaque arguments that occur in the
//! problem. One that acts as an existential gets a Skolem constant. Both steps keep refutations
//! sound. A model of the result is a model of the original only if each universal was *guarded*:
//! false only where its variable is an argument of an atom that holds.

use rustc_hash::FxHashMap;
use smol_str::{SmolStr, format_smolstr};

use crate::base::budget::{Limit, Meter, deep};
use crate::logic::formula::{Binder, Bound, Connective, Formula, Term};
use crate::logic::opaque::Shape;
use crate::logic::types::Type;

/// Instances bring new opaque arguments, as `know(a, know(b, p))` does. This many rounds follow them.
const ROUNDS: usize = 6;

/// The most instances of one quantifier.
const INSTANCES: usize = 64;

pub(in crate::logic) struct Instantiated {
    pub(in crate::logic) formula: Formula,
    /// Whether a model of `formula`, with no other opaque arguments in it, is one of the original.
    pub(in crate::logic) is_complete: bool,
}

/// Each formula comes with whether it is asserted or denied, and is returned with that sign left off.
pub(in crate::logic) fn instantiate(
    formulas: &[(Formula, bool)],
    meter: &mut Meter,
) -> Result<Vec<Instantiated>, Limit> {
    let mut instantiator = Instantiator {
        arguments: Vec::new(),
        predicates: Vec::new(),
        skolem_names: FxHashMap::default(),
        binders: Vec::new(),
        is_complete: true,
        meter,
    };
    let unchanged = |(formula, _): &(Formula, bool)| Instantiated {
        formula: formula.clone(),
        is_complete: true,
    };
    let mut results: Vec<Instantiated> = formulas.iter().map(unchanged).collect();
    let higher: Vec<usize> = (0..formulas.len())
        .filter(|index| is_higher_order(&formulas[*index].0))
        .collect();
    if higher.is_empty() {
        return Ok(results);
    }
    for (formula, _) in formulas {
        instantiator.collect(formula);
    }
    for _ in 0..ROUNDS {
        let known = instantiator.arguments.len() + instantiator.predicates.len();
        for &index in &higher {
            let (formula, is_asserted) = &formulas[index];
            instantiator.is_complete = true;
            results[index].formula = instantiator.eliminate(formula, *is_asserted)?;
            results[index].is_complete = instantiator.is_complete;
            instantiator.collect(&results[index].formula);
        }
        if instantiator.arguments.len() + instantiator.predicates.len() == known {
            return Ok(results);
        }
    }
    for index in higher {
        results[index].is_complete = false;
    }
    Ok(results)
}

/// Whether it quantifies over anything but a sort, outside its atoms.
fn is_higher_order(formula: &Formula) -> bool {
    match formula.term() {
        Term::Bind(Binder::ForAll | Binder::Exists, bound, body) => {
            !bound.ty.is_sort() || deep(|| is_higher_order(body))
        }
        Term::Not(_) | Term::Connect(..) => formula
            .term()
            .parts()
            .any(|part| deep(|| is_higher_order(part))),
        _ => false,
    }
}

/// An argument place of a constant.
type Position = (SmolStr, usize);

struct Instantiator<'a> {
    /// The opaque arguments met so far.
    arguments: Vec<(Position, Shape)>,
    /// The predicate constants met so far, which an unguarded variable may stand for.
    predicates: Vec<Formula>,
    /// One constant for each existential formula, so that it is the same in every round.
    skolem_names: FxHashMap<(Formula, bool, Vec<Type>), SmolStr>,
    binders: Vec<Type>,
    is_complete: bool,
    meter: &'a mut Meter,
}

impl Instantiator<'_> {
    fn collect(&mut self, formula: &Formula) {
        let (head, arguments) = formula.spine();
        if let Term::Constant(name, ty) = head.term() {
            if ty.as_function().is_some() && !self.predicates.contains(head) {
                self.predicates.push(head.clone());
            }
            for (index, (argument, ty)) in arguments.iter().zip(ty.arguments()).enumerate() {
                if ty.is_sort() {
                    deep(|| self.collect(argument));
                    continue;
                }
                let entry = (
                    (name.clone(), index),
                    Shape::split(argument, &self.binders).0,
                );
                if entry.1.formula().open() == 0 && !self.arguments.contains(&entry) {
                    self.arguments.push(entry);
                }
            }
            return;
        }
        let outer = self.binders.len();
        if let Term::Bind(_, bound, _) = formula.term() {
            self.binders.push(bound.ty.clone());
        }
        formula
            .term()
            .parts()
            .for_each(|part| deep(|| self.collect(part)));
        self.binders.truncate(outer);
    }

    fn eliminate(&mut self, formula: &Formula, is_asserted: bool) -> Result<Formula, Limit> {
        if !is_higher_order(formula) {
            return Ok(formula.clone());
        }
        self.meter.spend(10 * formula.size())?;
        deep(|| self.eliminate_in_term(formula, is_asserted))
    }

    fn eliminate_in_term(
        &mut self,
        formula: &Formula,
        is_asserted: bool,
    ) -> Result<Formula, Limit> {
        match formula.term() {
            Term::Not(body) => Ok(Formula::negation(self.eliminate(body, !is_asserted)?)),
            Term::Connect(Connective::Iff, left, right) => {
                let forward = Formula::connect(Connective::Implies, left.clone(), right.clone());
                let backward = Formula::connect(Connective::Implies, right.clone(), left.clone());
                self.eliminate(
                    &Formula::connect(Connective::And, forward, backward),
                    is_asserted,
                )
            }
            Term::Connect(connective, left, right) => {
                let left =
                    self.eliminate(left, is_asserted != (*connective == Connective::Implies))?;
                Ok(Formula::connect(
                    *connective,
                    left,
                    self.eliminate(right, is_asserted)?,
                ))
            }
            Term::Bind(binder, bound, body) if bound.ty.is_sort() => {
                self.binders.push(bound.ty.clone());
                let body = self.eliminate(body, is_asserted)?;
                self.binders.pop();
                Ok(Formula::bind(
                    *binder,
                    bound.name.clone(),
                    bound.ty.clone(),
                    body,
                ))
            }
            Term::Bind(binder, bound, body) if (*binder == Binder::ForAll) == is_asserted => {
                self.instances(*binder, bound, body, is_asserted)
            }
            Term::Bind(_, bound, body) => {
                let witness = self.skolem_term(formula, &bound.ty, is_asserted);
                let instance = body.instantiated(&witness).normalise(self.meter)?;
                self.eliminate(&instance, is_asserted)
            }
            _ => Ok(formula.clone()),
        }
    }

    /// A constant of its own for this formula, applied to the formula's free variables.
    fn skolem_term(&mut self, formula: &Formula, ty: &Type, is_asserted: bool) -> Formula {
        let free: Vec<u32> = (0..formula.open())
            .filter(|index| formula.mentions(*index))
            .collect();
        let type_of = |index: &u32| self.binders[self.binders.len() - 1 - *index as usize].clone();
        let types: Vec<Type> = free.iter().map(type_of).collect();
        let ty = Type::curried(types.iter().cloned(), ty.clone());
        let number = self.skolem_names.len() + 1;
        let name = self
            .skolem_names
            .entry((formula.clone(), is_asserted, types));
        let constant = Formula::constant(
            name.or_insert_with(|| format_smolstr!("$witness{number}"))
                .clone(),
            ty,
        );
        free.into_iter()
            .map(Formula::variable)
            .fold(constant, Formula::apply)
    }

    fn instances(
        &mut self,
        binder: Binder,
        bound: &Bound,
        body: &Formula,
        is_asserted: bool,
    ) -> Result<Formula, Limit> {
        let is_universal = binder == Binder::ForAll;
        let connective = if is_universal {
            Connective::And
        } else {
            Connective::Or
        };
        let mut whole: Option<Formula> = None;
        for shape in self.candidates(&bound.ty, body, is_universal) {
            // The shape's holes become variables of the same quantifier.
            let types = shape.hole_types();
            let holes = types.len() as u32;
            let value = shape.filled((0..holes).rev().map(Formula::variable));
            let instance = body.map_free(0, &|index, depth| match index {
                0 => value.shifted(depth),
                _ => Formula::variable(index - 1 + holes + depth),
            });
            let closed = types
                .into_iter()
                .rfold(instance.normalise(self.meter)?, |body, ty| {
                    Formula::bind(binder, ty.variable_name(), ty, body)
                });
            self.meter.keep(100 * closed.size())?;
            let instance = self.eliminate_instance(&closed, is_asserted)?;
            whole = Some(match whole {
                Some(earlier) => Formula::connect(connective, earlier, instance),
                None => instance,
            });
        }
        Ok(whole.unwrap_or_else(|| Term::Truth(is_universal).into()))
    }

    /// An opaque argument may itself quantify over propositions, and so be its own instance for ever.
    fn eliminate_instance(
        &mut self,
        instance: &Formula,
        is_asserted: bool,
    ) -> Result<Formula, Limit> {
        self.meter.spend(self.binders.len())?;
        self.meter.descend()?;
        let result = self.eliminate(instance, is_asserted);
        self.meter.ascend();
        result
    }

    /// What to put for the variable of `body`, which must have the value `wanted` for all values.
    fn candidates(&mut self, ty: &Type, body: &Formula, wanted: bool) -> Vec<Shape> {
        let mut shapes = Vec::new();
        let mut add = |shape: Shape| {
            if !shapes.contains(&shape) {
                shapes.push(shape);
            }
        };
        if let Some(guard) = guard(body, 0, wanted) {
            let at_guard = self
                .arguments
                .iter()
                .filter(|(position, _)| *position == guard);
            at_guard.for_each(|(_, shape)| add(shape.clone()));
        } else {
            self.is_complete = false;
            let mut values = self.predicates.clone();
            values.extend([false, true].map(|value| Formula::from(Term::Truth(value))));
            for (_, shape) in &self.arguments {
                push_closed_parts(shape.formula(), &mut values);
            }
            let of_type = values.iter().filter(|value| value.ty() == *ty);
            of_type.for_each(|value| add(Shape::split(value, &[]).0));
        }
        self.is_complete &= shapes.len() <= INSTANCES;
        shapes.truncate(INSTANCES);
        shapes
    }
}

fn push_closed_parts(formula: &Formula, parts: &mut Vec<Formula>) {
    if formula.open() == 0 {
        parts.push(formula.clone());
    }
    formula
        .term()
        .parts()
        .for_each(|part| deep(|| push_closed_parts(part, parts)));
}

/// The place of `variable` in an atom whose being false gives the formula the value `wanted`.
fn guard(formula: &Formula, variable: u32, wanted: bool) -> Option<Position> {
    let part = |part: &Formula, wanted: bool| deep(|| guard(part, variable, wanted));
    match formula.term() {
        Term::Not(body) => part(body, !wanted),
        Term::Connect(Connective::And, left, right) if !wanted => {
            part(left, false).or_else(|| part(right, false))
        }
        Term::Connect(Connective::Or, left, right) if wanted => {
            part(left, true).or_else(|| part(right, true))
        }
        Term::Connect(Connective::Implies, left, right) if wanted => {
            part(left, false).or_else(|| part(right, true))
        }
        Term::Bind(Binder::ForAll | Binder::Exists, _, body) => {
            deep(|| guard(body, variable + 1, wanted))
        }
        Term::Apply(..) if !wanted => {
            let (head, arguments) = formula.spine();
            let Term::Constant(name, _) = head.term() else {
                return None;
            };
            let is_variable = |argument: &&Formula| **argument == Formula::variable(variable);
            Some((name.clone(), arguments.iter().position(is_variable)?))
        }
        _ => None,
    }
}
