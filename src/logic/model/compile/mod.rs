//! Compiling a β-normal formula against a model. This is where a constant that the model lacks, or
//! gives another type, is found, whether or not evaluation would have come to it.

mod constants;
mod numbers;

use smol_str::SmolStr;

use super::code::{Code, PartialId, Program, Range, Slot, Source, Space, Word};
use super::relation::Relation;
use super::structure::Model;
use crate::base::budget::{HIGHER_ORDER_VALUES, Limit, deep};
use crate::logic::formula::{Binder, Bound, Comparison, Connective, Formula, Term};
use crate::logic::notation::BoundNames;
use crate::logic::types::Type;
use numbers::NumberUse;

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
