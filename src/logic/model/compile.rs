//! Compiling a β-normal formula against a model. This is where a constant that the model lacks, or
//! gives another type, is found, whether or not evaluation would have come to it.

use smol_str::SmolStr;

use super::code::{Code, PartialId, Program, Range, Slot, Source, Space, Word};
use super::relation::Relation;
use super::structure::{Denotation, Interpretation, Model, as_number};
use crate::base::budget::{HIGHER_ORDER_VALUES, Limit, deep};
use crate::base::text::nearest;
use crate::logic::formula::{Binder, Bound, Comparison, Connective, Formula, Term};
use crate::logic::notation::BoundNames;
use crate::logic::opaque::Shape;
use crate::logic::types::Type;

/// Why a formula has not even the value "undefined" in a model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum EvaluationError {
    /// The formula and the model do not fit each other.
    Unfit(String),
    Limit(Limit),
}

type Compiled<T> = Result<T, EvaluationError>;

fn unfit<T>(message: String) -> Compiled<T> {
    Err(EvaluationError::Unfit(message))
}

pub(super) fn compile<'m>(model: &'m Model, formula: &Formula) -> Compiled<Program<'m>> {
    let mut compiler = Compiler {
        model,
        names: BoundNames::new(formula),
        scope: Vec::new(),
        types: Vec::new(),
        slots: Vec::new(),
        is_constant: Vec::new(),
        atoms: Vec::new(),
        caches: 0,
        partial_terms: Vec::new(),
        numbers: NumberUse::default(),
        depth: 0,
    };
    let mut body = formula.clone();
    let mut ty = formula.ty();
    let mut questioned = Vec::new();
    while let Some((_, result)) = ty.as_function().filter(|_| *ty.result() == Type::Truth) {
        let (bound, inner) = as_lambda(&body, &ty);
        compiler.numbers.needs_all |= bound.ty == Type::Number;
        questioned.push(compiler.enter(&bound)?);
        body = inner;
        ty = result.clone();
    }
    if ty.as_function().is_some() {
        return unfit(format!(
            "a function of type {ty} is neither true nor false of anything"
        ));
    }
    let code = compiler.code(&body)?;
    for range in &mut questioned {
        compiler.find_sources(range, &code);
    }
    Ok(Program {
        code,
        questioned,
        space: compiler.space_unless_number(&ty)?,
        numbers: compiler.numbers.range(model)?,
        slots: compiler.slots,
        caches: compiler.caches,
        partial_terms: compiler.partial_terms,
    })
}

/// The variable and the body of a formula of the function type `ty`, η-expanded if need be.
fn as_lambda(function: &Formula, ty: &Type) -> (Bound, Formula) {
    if let Term::Bind(Binder::Lambda, bound, body) = function.term() {
        return (bound.clone(), body.clone());
    }
    let ty = ty.arguments().next().cloned().unwrap_or(Type::Entity);
    let name = ty.variable_name().into();
    (
        Bound { name, ty },
        Formula::apply(function.shifted(1), Formula::variable(0)),
    )
}

/// How a formula uses whole numbers, which decides how many of them its variables must try.
#[derive(Default)]
struct NumberUse {
    numerals: Vec<Word>,
    variables: u64,
    has_count: bool,
    /// Numbers are counted, described or asked for, so that none may be skipped.
    needs_all: bool,
}

impl NumberUse {
    /// Numbers are only compared, so k variables can tell no more apart than the numbers that are
    /// mentioned and the k on either side of each.
    fn range(&self, model: &Model) -> Compiled<Vec<Word>> {
        if self.variables == 0 {
            return Ok(Vec::new());
        }
        let largest_count = if self.has_count {
            model.entities().count() as Word
        } else {
            0
        };
        let mentioned =
            (self.numerals.iter().chain(model.numbers()).copied()).chain(0..=largest_count);
        let reach = 1 << self.variables.min(6);
        if self.needs_all {
            let last = mentioned.max().unwrap_or(0) + reach;
            if last > HIGHER_ORDER_VALUES {
                return Err(EvaluationError::Limit(Limit::Quantifier));
            }
            return Ok((0..=last).collect());
        }
        let near =
            |number: Word| number.saturating_sub(reach)..=(number + reach).min(i64::MAX as Word);
        let mut numbers: Vec<Word> = mentioned.flat_map(near).collect();
        numbers.sort_unstable();
        numbers.dedup();
        Ok(numbers)
    }
}

struct Compiler<'m> {
    model: &'m Model,
    names: BoundNames,
    /// The slots and the types of the variables in scope, the innermost last.
    scope: Vec<Slot>,
    types: Vec<Type>,
    slots: Vec<Word>,
    is_constant: Vec<bool>,
    /// The relations behind the bit tests, by the address of their bits.
    atoms: Vec<&'m Relation>,
    caches: usize,
    partial_terms: Vec<(Formula, Vec<SmolStr>)>,
    numbers: NumberUse,
    depth: usize,
}

/// Variables and their values.
impl<'m> Compiler<'m> {
    fn slot(&mut self, value: Word, is_constant: bool) -> Slot {
        self.slots.push(value);
        self.is_constant.push(is_constant);
        Slot(self.slots.len() - 1)
    }

    fn constant(&mut self, value: Word) -> Code<'m> {
        Code::Slot(self.slot(value, true))
    }

    fn type_of(&mut self, formula: &Formula) -> Type {
        formula.type_under(&mut self.types)
    }

    fn space(&self, ty: &Type) -> Compiled<Space<'m>> {
        let too_many = EvaluationError::Limit(Limit::Quantifier);
        match ty {
            Type::Entity | Type::Base(_) => Ok(Space::Entities(self.model.domain(ty))),
            Type::Truth => Ok(Space::Truth),
            Type::Number => Err(too_many),
            Type::Function(parts) => {
                let spaces = self.spaces(parts)?;
                let exponent = u32::try_from(spaces[0].size()).ok();
                let size = exponent.and_then(|exponent| spaces[1].size().checked_pow(exponent));
                let size = size
                    .filter(|size| *size <= HIGHER_ORDER_VALUES)
                    .ok_or(too_many)?;
                Ok(Space::Functions(size, spaces))
            }
            Type::Pair(parts) => {
                let spaces = self.spaces(parts)?;
                let size = spaces[0].size().checked_mul(spaces[1].size());
                Ok(Space::Pairs(
                    size.filter(|size| *size < 1 << 62).ok_or(too_many)?,
                    spaces,
                ))
            }
        }
    }

    fn spaces(&self, (first, second): &(Type, Type)) -> Compiled<Box<[Space<'m>; 2]>> {
        deep(|| Ok(Box::new([self.space(first)?, self.space(second)?])))
    }

    /// The spaces of the two parts of a function's or a pair's type.
    fn spaces_within(&mut self, formula: &Formula) -> Compiled<Box<[Space<'m>; 2]>> {
        let ty = self.type_of(formula);
        match self.space(&ty)? {
            Space::Functions(_, spaces) | Space::Pairs(_, spaces) => Ok(spaces),
            Space::Entities(_) | Space::Truth => unfit(format!("`{formula}` is not well typed")),
        }
    }

    fn space_unless_number(&self, ty: &Type) -> Compiled<Option<Space<'m>>> {
        match ty {
            Type::Number => Ok(None),
            _ => self.space(ty).map(Some),
        }
    }

    fn enter(&mut self, bound: &Bound) -> Compiled<Range<'m>> {
        let slot = self.slot(0, false);
        self.scope.push(slot);
        self.types.push(bound.ty.clone());
        self.numbers.variables += u64::from(bound.ty == Type::Number);
        Ok(Range {
            name: self.names.enter_binder(bound),
            slot,
            space: self.space_unless_number(&bound.ty)?,
            sources: Vec::new(),
        })
    }

    fn leave(&mut self) {
        self.scope.pop();
        self.types.pop();
        self.names.leave();
    }

    /// A variable, and the code that is true where `body` has the value `wanted`.
    fn binding(
        &mut self,
        bound: &Bound,
        body: &Formula,
        wanted: bool,
    ) -> Compiled<(Box<Range<'m>>, Box<Code<'m>>)> {
        let mut range = self.enter(bound)?;
        let code = self.code(body)?;
        let code = if wanted { code } else { code.negated() };
        self.leave();
        self.find_sources(&mut range, &code);
        Ok((Box::new(range), Box::new(code)))
    }

    /// Notes each atom that must hold for `code` to be true, and has the variable as an argument.
    fn find_sources(&self, range: &mut Range<'m>, code: &Code<'m>) {
        let relation_of = |bits| {
            let has_bits = |relation: &&&Relation| {
                relation
                    .bits()
                    .is_some_and(|(own, _)| std::ptr::eq(own, bits))
            };
            self.atoms.iter().find(has_bits).copied()
        };
        let (relation, arguments) = match code {
            Code::And(parts) => {
                return parts.iter().for_each(|part| self.find_sources(range, part));
            }
            Code::Exists(_, inner) | Code::Cached(_, _, inner) => {
                return self.find_sources(range, inner);
            }
            Code::Deeper(inner) => return deep(|| self.find_sources(range, inner)),
            Code::Compare(Comparison::Equal, sides) => {
                if let [Code::Slot(left), Code::Slot(right)] = **sides {
                    for (variable, other) in [(left, right), (right, left)] {
                        if variable == range.slot && self.is_set_before(other, variable) {
                            range.sources.push(Source::Equal(other));
                        }
                    }
                }
                return;
            }
            Code::Member(bits, slot) => (relation_of(*bits), vec![*slot]),
            Code::Related(bits, _, first, second) => (relation_of(*bits), vec![*first, *second]),
            Code::Holds(relation, arguments) => {
                let slots = arguments.iter().map(|argument| match argument {
                    Code::Slot(slot) => Some(*slot),
                    _ => None,
                });
                (
                    Some(*relation),
                    slots.collect::<Option<_>>().unwrap_or_default(),
                )
            }
            _ => return,
        };
        if let Some(relation) = relation {
            self.add_sources(range, relation, &arguments);
        }
    }

    fn is_set_before(&self, slot: Slot, variable: Slot) -> bool {
        slot < variable || self.is_constant[slot.0]
    }

    fn add_sources(&self, range: &mut Range<'m>, relation: &'m Relation, arguments: &[Slot]) {
        let Some(column) = arguments.iter().position(|slot| *slot == range.slot) else {
            return;
        };
        let before = range.sources.len();
        for (key_column, &key) in arguments.iter().enumerate() {
            if self.is_set_before(key, range.slot) {
                range.sources.push(Source::Rows {
                    relation,
                    column,
                    key_column,
                    key,
                });
            }
        }
        if range.sources.len() == before {
            range.sources.push(Source::Column(relation, column));
        }
    }

    fn partial(&mut self, term: &Formula) -> PartialId {
        self.partial_terms
            .push((term.clone(), self.names.in_scope().to_vec()));
        PartialId(self.partial_terms.len() as u64 - 1)
    }
}

/// Formulas.
impl<'m> Compiler<'m> {
    fn code(&mut self, formula: &Formula) -> Compiled<Code<'m>> {
        self.depth += 1;
        let mut code = deep(|| self.code_of_term(formula))?;
        self.depth -= 1;
        let has_loop = matches!(formula.term(), Term::Bind(..) | Term::Count(_));
        if has_loop && !self.scope.is_empty() && !formula.mentions(0) {
            let innermost = (1..formula.open()).find(|index| formula.mentions(*index));
            let slot = innermost.map(|index| self.scope[self.scope.len() - 1 - index as usize]);
            code = Code::Cached(self.caches, slot, Box::new(code));
            self.caches += 1;
        }
        if self.depth % 16 == 15 {
            code = Code::Deeper(Box::new(code));
        }
        Ok(code)
    }

    fn both(&mut self, left: &Formula, right: &Formula) -> Compiled<Box<[Code<'m>; 2]>> {
        Ok(Box::new([self.code(left)?, self.code(right)?]))
    }

    fn code_of_term(&mut self, formula: &Formula) -> Compiled<Code<'m>> {
        Ok(match formula.term() {
            Term::Variable(index) => Code::Slot(self.scope[self.scope.len() - 1 - *index as usize]),
            Term::Number(number) => {
                self.numbers.numerals.push(*number as Word);
                self.constant(*number as Word)
            }
            Term::Truth(value) => self.constant(Word::from(*value)),
            Term::Constant(..) | Term::Apply(..) => self.application(formula)?,
            Term::Not(body) => self.code(body)?.negated(),
            Term::Connect(connective, left, right) => {
                let [left, right] = *self.both(left, right)?;
                match connective {
                    Connective::And => conjunction(left, right),
                    Connective::Or => conjunction(left.negated(), right.negated()).negated(),
                    Connective::Implies => conjunction(left, right.negated()).negated(),
                    Connective::Iff => Code::Compare(Comparison::Equal, Box::new([left, right])),
                }
            }
            Term::Compare(comparison, left, right) => match self.type_of(left).as_function() {
                Some(_) => self.code_of_term(&formula.extensionally(&mut self.types.clone()))?,
                None if *comparison == Comparison::Unequal => {
                    Code::Compare(Comparison::Equal, self.both(left, right)?).negated()
                }
                None => Code::Compare(*comparison, self.both(left, right)?),
            },
            Term::Bind(Binder::Exists, bound, body) => {
                let (range, body) = self.binding(bound, body, true)?;
                Code::Exists(range, body)
            }
            Term::Bind(Binder::ForAll, bound, body) => {
                let (range, body) = self.binding(bound, body, false)?;
                Code::Exists(range, body).negated()
            }
            Term::Bind(Binder::Iota, bound, body) => {
                self.numbers.needs_all |= bound.ty == Type::Number;
                let (range, body) = self.binding(bound, body, true)?;
                Code::Iota(range, body, self.partial(formula))
            }
            Term::Bind(Binder::Lambda, ..) => self.function(formula)?,
            Term::Count(set) => {
                let (bound, body) = as_lambda(set, &self.type_of(set));
                self.numbers.has_count = true;
                self.numbers.needs_all |= bound.ty == Type::Number;
                let (range, body) = self.binding(&bound, &body, true)?;
                Code::Count(range, body, self.partial(formula))
            }
            Term::Pair(first, second) => {
                Code::Pair(self.spaces_within(formula)?, self.both(first, second)?)
            }
            Term::First(pair) => Code::First(self.spaces_within(pair)?, Box::new(self.code(pair)?)),
            Term::Second(pair) => {
                Code::Second(self.spaces_within(pair)?, Box::new(self.code(pair)?))
            }
        })
    }

    /// A function as one value, which only a variable of a higher type can need.
    fn function(&mut self, function: &Formula) -> Compiled<Code<'m>> {
        let spaces = self.spaces_within(function)?;
        let (bound, body) = as_lambda(function, &self.type_of(function));
        let slot = self.enter(&bound)?.slot;
        let body = self.code(&body)?;
        self.leave();
        Ok(Code::Lambda(spaces, slot, Box::new(body)))
    }

    fn application(&mut self, formula: &Formula) -> Compiled<Code<'m>> {
        let (head, arguments) = formula.spine();
        match (head.term(), formula.term()) {
            (Term::Constant(_, ty), _) if arguments.len() < ty.arguments().count() => {
                self.function(formula)
            }
            (Term::Constant(name, ty), _) => {
                self.constant_application(formula, name, ty, &arguments)
            }
            (_, Term::Apply(function, argument)) => Ok(Code::Apply(
                self.spaces_within(function)?,
                self.both(function, argument)?,
            )),
            _ => self.code(head),
        }
    }
}

/// Constants.
impl<'m> Compiler<'m> {
    fn constant_application(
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
        match as_number(self.model.name(super::relation::Entity(entity as u32))) {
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

fn conjunction<'m>(left: Code<'m>, right: Code<'m>) -> Code<'m> {
    let mut parts = match left {
        Code::And(parts) => parts,
        other => vec![other],
    };
    match right {
        Code::And(more) => parts.extend(more),
        other => parts.push(other),
    }
    Code::And(parts)
}
