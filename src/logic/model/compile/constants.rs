//! Looks a constant up in the model, and checks that what it finds has the constant's type.

use crate::base::text::nearest;
use crate::logic::formula::Formula;
use crate::logic::model::code::{Code, Word};
use crate::logic::model::relation::{Entity, Relation};
use crate::logic::model::structure::{Denotation, Interpretation, as_number};
use crate::logic::opaque::Shape;
use crate::logic::types::Type;

use super::{Compiled, Compiler, unfit};

impl<'m> Compiler<'m> {
    pub(super) fn constant_application(
        &mut self,
        whole: &Formula,
        name: &str,
        ty: &Type,
        arguments: &[&Formula],
    ) -> Compiled<Code<'m>> {
        let result = ty.result();
        if result.as_pair().is_some() {
            return unfit(format!(
                "`{name}` has type {ty}, and a model cannot give a pair"
            ));
        }
        let Some(given) = self.model.interpretation(name) else {
            return self.entity_by_its_name(name, ty);
        };
        let arity = arguments.len() + usize::from(*result != Type::Truth);
        let relation = match &given.denotation {
            Denotation::Truth(value) if *ty == Type::Truth => {
                return Ok(self.constant(Word::from(*value)));
            }
            Denotation::Individual(entity) if ty.is_sort() => {
                return self.individual(Word::from(entity.0), name, ty, given);
            }
            Denotation::Relation(relation)
                if arity > 0 && relation.arity().unwrap_or(arity) == arity =>
            {
                relation
            }
            _ => return self.wrong_type(name, ty, given),
        };
        if arguments.is_empty() {
            return match relation.tuples().len() {
                1 => self.individual(Word::from(relation.tuple(0)[0].0), name, ty, given),
                _ => self.wrong_type(name, ty, given),
            };
        }
        let arguments = (arguments.iter().zip(ty.arguments()))
            .map(|(argument, ty)| self.argument(argument, ty))
            .collect::<Compiled<Vec<_>>>()?;
        if *result == Type::Truth {
            return Ok(self.atom(relation, arguments));
        }
        self.check_function(relation, name, ty, given)?;
        let value = Code::LookUp(relation, arguments, self.partial(whole));
        Ok(match result {
            Type::Number => Code::NumberOfEntity(Box::new(value)),
            _ => value,
        })
    }

    fn atom(&mut self, relation: &'m Relation, arguments: Vec<Code<'m>>) -> Code<'m> {
        let are_slots = arguments
            .iter()
            .all(|argument| matches!(argument, Code::Slot(_)));
        if relation.arity().is_none() && are_slots {
            return self.constant(0);
        }
        if !self
            .atoms
            .iter()
            .any(|known| std::ptr::eq(*known, relation))
            && relation.bits().is_some()
        {
            self.atoms.push(relation);
        }
        match (arguments.as_slice(), relation.bits()) {
            ([Code::Slot(only)], Some((bits, _))) => Code::Member(bits, *only),
            ([Code::Slot(first), Code::Slot(second)], Some((bits, side))) => {
                Code::Related(bits, side as u64, *first, *second)
            }
            _ => Code::Holds(relation, arguments),
        }
    }

    /// The entity that a table would have for an argument.
    fn argument(&mut self, argument: &Formula, ty: &Type) -> Compiled<Code<'m>> {
        match ty {
            Type::Number => return Ok(Code::EntityOfNumber(Box::new(self.code(argument)?))),
            _ if ty.is_sort() => return self.code(argument),
            _ => {}
        }
        let (shape, holes) = Shape::split(argument, &self.types);
        if shape.formula().open() > 0 {
            return unfit(format!(
                "an argument of type {ty} is opaque, and a model cannot say what a variable in it stands for"
            ));
        }
        let holes = holes.iter().zip(shape.hole_types());
        let holes = holes
            .map(|(hole, ty)| self.argument(hole, &ty))
            .collect::<Compiled<_>>()?;
        Ok(Code::Opaque(shape.text(), holes))
    }

    fn individual(
        &mut self,
        entity: Word,
        name: &str,
        ty: &Type,
        given: &Interpretation,
    ) -> Compiled<Code<'m>> {
        if *ty != Type::Number {
            return Ok(self.constant(entity));
        }
        match as_number(self.model.name(Entity(entity as u32))) {
            Some(number) => Ok(self.constant(number)),
            None => self.wrong_type(name, ty, given),
        }
    }

    /// A constant that the model does not interpret may be the name of an entity, in either case.
    fn entity_by_its_name(&mut self, name: &str, ty: &Type) -> Compiled<Code<'m>> {
        let model = self.model;
        let is_entity = matches!(ty, Type::Entity | Type::Base(_));
        if is_entity {
            let alike = || {
                let mut alike = model
                    .entities()
                    .filter(|other| other.eq_ignore_ascii_case(name));
                model.entity(alike.next().filter(|_| alike.next().is_none())?)
            };
            if let Some(entity) = model.entity(name).or_else(alike) {
                return Ok(self.constant(Word::from(entity.0)));
            }
        }
        let entities = model.entities().filter(|_| is_entity);
        let near = nearest(name, model.constants().into_iter().chain(entities), 1);
        let hint = near.first().map(|near| {
            match model
                .interpretation(near)
                .and_then(|given| given.origin.as_ref())
            {
                Some(origin) => format!("; the nearest name is `{near}`, at {origin}"),
                None => format!("; the nearest name is `{near}`"),
            }
        });
        unfit(format!(
            "the model lacks `{name}`, of type {ty}{}",
            hint.unwrap_or_default()
        ))
    }

    fn check_function(
        &self,
        table: &Relation,
        name: &str,
        ty: &Type,
        given: &Interpretation,
    ) -> Compiled<()> {
        let last = table.arity().unwrap_or(1) - 1;
        for (tuple, next) in table.tuples().zip(table.tuples().skip(1)) {
            if tuple[..last] == next[..last] {
                let arguments: Vec<&str> = tuple[..last]
                    .iter()
                    .map(|entity| self.model.name(*entity))
                    .collect();
                let problem = format!("has two values for {}", arguments.join(", "));
                return misfit(name, ty, given, &problem);
            }
        }
        if *ty.result() == Type::Number {
            let mut values = table.tuples().map(|tuple| self.model.name(tuple[last]));
            if let Some(value) = values.find(|value| as_number(value).is_none()) {
                return misfit(
                    name,
                    ty,
                    given,
                    &format!("has the value `{value}`, which is no whole number"),
                );
            }
        }
        Ok(())
    }

    fn wrong_type<T>(&self, name: &str, ty: &Type, given: &Interpretation) -> Compiled<T> {
        let found = match &given.denotation {
            Denotation::Individual(entity) => format!("is the entity {}", self.model.name(*entity)),
            Denotation::Truth(_) => "is a truth value".to_owned(),
            Denotation::Relation(relation) => match relation.arity() {
                None => "is the empty set".to_owned(),
                Some(1) => "is a set of entities".to_owned(),
                Some(arity) => format!("is a relation of {arity} places"),
            },
        };
        misfit(name, ty, given, &found)
    }
}

fn misfit<T>(name: &str, ty: &Type, given: &Interpretation, found: &str) -> Compiled<T> {
    let origin = given.origin.as_ref().map(|origin| format!("{origin}: "));
    unfit(format!(
        "{}in the model `{name}` {found}, but in the formula it has type {ty}",
        origin.unwrap_or_default()
    ))
}
