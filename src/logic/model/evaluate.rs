//! Running compiled formulas. A description with no one referent has no value, and the connectives
//! pass that on only where it matters (Kleene's strong three-valued logic).

use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::code::{ABSENT, Code, PartialId, Program, Range, Slot, Source, Space, UNDEFINED, Word};
use super::compile::{EvaluationError, compile};
use super::relation::{Entity, Relation};
use super::screen::Block;
use super::structure::{Model, as_number};
use super::value::Value;
use crate::base::budget::{Limit, Meter, deep};
use crate::logic::formula::{Comparison, Formula, Term};
use crate::logic::types::Type;

/// A value with its evidence.
#[derive(Clone, Debug)]
pub(crate) struct Evaluation {
    pub(crate) value: Value,
    /// Values of quantified variables that make a true formula true, or a false one false.
    pub(crate) assignment: Vec<(String, Value)>,
    /// Why there is no value.
    pub(crate) gap: Option<String>,
}

/// Why a term has no value.
#[derive(Clone, Copy)]
enum Gap {
    Nothing = 0,
    Several = 1,
    Infinite = 2,
    /// A variable's function was given an entity that is not of its argument's type.
    OtherType = 3,
}

fn undefined(term: PartialId, gap: Gap) -> Word {
    UNDEFINED | term.0 << 2 | gap as Word
}

const OTHER_TYPE: Word = UNDEFINED | Gap::OtherType as Word;

impl Model {
    /// The value of a closed formula.
    pub(crate) fn evaluate(
        &self,
        formula: &Formula,
        meter: &mut Meter,
    ) -> Result<Evaluation, EvaluationError> {
        let formula = formula.normalise(meter).map_err(EvaluationError::Limit)?;
        meter
            .spend(formula.size())
            .map_err(EvaluationError::Limit)?;
        let program = compile(self, &formula)?;
        let mut machine = Machine {
            model: self,
            program: &program,
            slots: program.slots.clone(),
            changes: vec![0; program.slots.len()],
            caches: vec![None; program.caches],
            meter,
        };
        machine.run().map_err(EvaluationError::Limit)
    }
}

struct Machine<'p, 'm> {
    model: &'m Model,
    program: &'p Program<'m>,
    slots: Vec<Word>,
    /// How often each slot has been set.
    changes: Vec<u64>,
    /// Each cached part's value, with the changes that its variable had had by then.
    caches: Vec<Option<(u64, Word)>>,
    meter: &'p mut Meter,
}

/// The values that a variable is to try.
enum Candidates<'a> {
    All(u64),
    Entities(&'a [Entity]),
    Rows(&'a Relation, usize, &'a [u32]),
    One(Word),
}

impl Candidates<'_> {
    fn len(&self) -> u64 {
        match self {
            Candidates::All(size) => *size,
            Candidates::Entities(entities) => entities.len() as u64,
            Candidates::Rows(_, _, rows) => rows.len() as u64,
            Candidates::One(_) => 1,
        }
    }
}

/// Evaluates to a word, or returns from the function if there is none.
macro_rules! defined {
    ($value:expr) => {
        match $value? {
            word if word >= UNDEFINED => return Ok(word),
            word => word,
        }
    };
}

impl<'p, 'm> Machine<'p, 'm> {
    #[inline]
    fn set(&mut self, slot: Slot, value: Word) {
        self.slots[slot.0] = value;
        self.changes[slot.0] += 1;
    }

    /// The atoms and the connectives, which nearly all the time goes to.
    #[inline(always)]
    fn value(&mut self, code: &'p Code<'m>) -> Result<Word, Limit> {
        match code {
            Code::Slot(slot) => Ok(self.slots[slot.0]),
            Code::Member(bits, slot) => Ok(Word::from(bits.contains(self.slots[slot.0] as usize))),
            Code::Related(bits, side, first, second) => {
                let row = self.slots[first.0];
                let column = self.slots[second.0];
                Ok(Word::from(
                    row < *side && column < *side && bits.contains((row * side + column) as usize),
                ))
            }
            _ => self.compound_value(code),
        }
    }

    fn compound_value(&mut self, code: &'p Code<'m>) -> Result<Word, Limit> {
        match code {
            Code::Not(body) => Ok(1 - defined!(self.value(body))),
            Code::And(parts) => {
                let mut result = 1;
                for part in parts {
                    match self.value(part)? {
                        0 => return Ok(0),
                        1 => {}
                        gap => result = gap,
                    }
                }
                Ok(result)
            }
            Code::Exists(range, body) => self.exists(range, body),
            Code::Compare(comparison, sides) => {
                let left = defined!(self.value(&sides[0]));
                let right = defined!(self.value(&sides[1]));
                Ok(Word::from(match comparison {
                    Comparison::Equal => left == right,
                    Comparison::Unequal => left != right,
                    Comparison::Less => left < right,
                    Comparison::AtMost => left <= right,
                    Comparison::Greater => left > right,
                    Comparison::AtLeast => left >= right,
                }))
            }
            Code::Holds(relation, arguments) => self.with_entities(arguments, |_, tuple| {
                Word::from(relation.find(tuple).is_some())
            }),
            Code::Cached(cache, variable, inner) => {
                let changes = variable.map_or(0, |slot| self.changes[slot.0]);
                match self.caches[*cache] {
                    Some((then, value)) if then == changes => Ok(value),
                    _ => {
                        let value = self.value(inner)?;
                        self.caches[*cache] = Some((changes, value));
                        Ok(value)
                    }
                }
            }
            _ => self.rarer_value(code),
        }
    }

    fn exists(&mut self, range: &Range<'m>, body: &'p Code<'m>) -> Result<Word, Limit> {
        let mut result = 0;
        let mut visit = |machine: &mut Self| {
            match machine.value(body)? {
                0 => return Ok(ControlFlow::Continue(())),
                value => result = value,
            }
            Ok(if result == 1 {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            })
        };
        match range.space {
            Some(Space::Entities(domain)) if range.sources.is_empty() => {
                self.each_screened(range.slot, domain, body, &mut visit)
            }
            _ => self.each_value(range, visit),
        }?;
        Ok(result)
    }

    /// Sets a variable to each entity for which the atoms of its body do not make that false.
    fn each_screened(
        &mut self,
        slot: Slot,
        domain: &[Entity],
        body: &Code<'m>,
        visit: &mut impl FnMut(&mut Self) -> Result<ControlFlow<()>, Limit>,
    ) -> Result<(), Limit> {
        // A witness often comes at once, so the first block is short.
        let (first, rest) = domain.split_at(domain.len().min(8));
        for entities in first.chunks(Block::SIZE).chain(rest.chunks(Block::SIZE)) {
            self.meter.spend(entities.len())?;
            let block = Block {
                slot,
                entities,
                slots: &self.slots,
            };
            let mut left = block.screen(body);
            while left != 0 {
                self.set(slot, entities[left.trailing_zeros() as usize].0.into());
                left &= left - 1;
                if visit(self)?.is_break() {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn rarer_value(&mut self, code: &'p Code<'m>) -> Result<Word, Limit> {
        let model = self.model;
        let entity_named = |name: &str| {
            model
                .entity(name)
                .map_or(ABSENT, |entity| Word::from(entity.0))
        };
        match code {
            Code::LookUp(table, arguments, term) => {
                self.with_entities(arguments, |_, start| match table.find(start) {
                    Some(tuple) => Word::from(tuple[start.len()].0),
                    None => undefined(*term, Gap::Nothing),
                })
            }
            Code::Iota(range, body, term) => {
                let mut members = Vec::new();
                let outcome = self.members(range, body, 2, &mut members)?;
                Ok(match members[..] {
                    [_, _, ..] => undefined(*term, Gap::Several),
                    _ if outcome >= UNDEFINED => outcome,
                    [only] => only,
                    [] => undefined(*term, Gap::Nothing),
                })
            }
            Code::Count(range, body, term) => {
                let mut members = Vec::new();
                defined!(self.members(range, body, usize::MAX, &mut members));
                if self.is_infinite(range, &members) {
                    return Ok(undefined(*term, Gap::Infinite));
                }
                Ok(members.len() as Word)
            }
            Code::EntityOfNumber(number) => {
                Ok(entity_named(&defined!(self.value(number)).to_string()))
            }
            Code::NumberOfEntity(entity) => {
                let entity = Entity(defined!(self.value(entity)) as u32);
                Ok(as_number(model.name(entity)).unwrap_or(OTHER_TYPE))
            }
            Code::Opaque(text, holes) => self.with_entities(holes, |model, entities| {
                if entities.contains(&Entity(ABSENT as u32)) {
                    return ABSENT;
                }
                entity_named(&text.with_entities(entities.iter().map(|entity| model.name(*entity))))
            }),
            Code::Deeper(inner) => deep(|| self.value(inner)),
            _ => self.higher_order_value(code),
        }
    }

    fn higher_order_value(&mut self, code: &'p Code<'m>) -> Result<Word, Limit> {
        let position = |space: &Space, value| Ok(space.position_of(value).unwrap_or(OTHER_TYPE));
        match code {
            Code::Lambda(spaces, slot, body) => {
                let mut function = 0;
                for argument in (0..spaces[0].size()).rev() {
                    self.meter.spend(1)?;
                    self.set(*slot, spaces[0].value_at(argument));
                    let result = defined!(self.value(body));
                    function = function * spaces[1].size() + defined!(position(&spaces[1], result));
                }
                Ok(function)
            }
            Code::Apply(spaces, parts) => {
                let function = defined!(self.value(&parts[0]));
                let argument = defined!(self.value(&parts[1]));
                let argument = defined!(position(&spaces[0], argument));
                Ok(result_of(function, argument, &spaces[1]))
            }
            Code::Pair(spaces, halves) => {
                let first = defined!(self.value(&halves[0]));
                let second = defined!(self.value(&halves[1]));
                Ok(defined!(position(&spaces[0], first)) * spaces[1].size()
                    + defined!(position(&spaces[1], second)))
            }
            Code::First(spaces, pair) => {
                Ok(spaces[0].value_at(defined!(self.value(pair)) / spaces[1].size()))
            }
            Code::Second(spaces, pair) => {
                Ok(spaces[1].value_at(defined!(self.value(pair)) % spaces[1].size()))
            }
            _ => self.value(code),
        }
    }

    fn with_entities(
        &mut self,
        arguments: &'p [Code<'m>],
        finish: impl FnOnce(&Model, &[Entity]) -> Word,
    ) -> Result<Word, Limit> {
        let mut entities = SmallVec::<[Entity; 4]>::new();
        for argument in arguments {
            entities.push(Entity(defined!(self.value(argument)) as u32));
        }
        Ok(finish(self.model, &entities))
    }

    fn candidates(&self, range: &Range<'m>) -> Candidates<'m> {
        let size = range
            .space
            .as_ref()
            .map_or(self.program.numbers.len() as u64, Space::size);
        let mut fewest = Candidates::All(size);
        for source in &range.sources {
            let candidates = match *source {
                Source::Column(relation, column) => Candidates::Entities(relation.column(column)),
                Source::Rows {
                    relation,
                    column,
                    key_column,
                    key,
                } => {
                    let rows = relation.rows_with(key_column, Entity(self.slots[key.0] as u32));
                    Candidates::Rows(relation, column, rows)
                }
                Source::Equal(slot) => Candidates::One(self.slots[slot.0]),
            };
            if candidates.len() < fewest.len() {
                fewest = candidates;
            }
        }
        fewest
    }

    /// Sets the variable to each value that could make its body true. A value may come twice.
    #[inline]
    fn each_value(
        &mut self,
        range: &Range<'m>,
        mut visit: impl FnMut(&mut Self) -> Result<ControlFlow<()>, Limit>,
    ) -> Result<(), Limit> {
        let candidates = self.candidates(range);
        let own_type = match range.space {
            Some(Space::Entities(domain)) if !self.model.is_everything(domain) => Some(domain),
            _ => None,
        };
        for position in 0..candidates.len() {
            self.meter.spend(1)?;
            let value = match (&candidates, &range.space) {
                (Candidates::Entities(entities), _) => Word::from(entities[position as usize].0),
                (Candidates::Rows(relation, column, rows), _) => {
                    Word::from(relation.tuple(rows[position as usize])[*column].0)
                }
                (Candidates::All(_), Some(space)) => space.value_at(position),
                (Candidates::All(_), None) => self.program.numbers[position as usize],
                (Candidates::One(value), _) => *value,
            };
            if own_type.is_some_and(|domain| domain.binary_search(&Entity(value as u32)).is_err()) {
                continue;
            }
            self.set(range.slot, value);
            if visit(self)?.is_break() {
                break;
            }
        }
        Ok(())
    }

    /// Collects, sorted, up to `most` values that make the body true. The result is a gap if the
    /// body has no value for one of the others.
    fn members(
        &mut self,
        range: &Range<'m>,
        body: &'p Code<'m>,
        most: usize,
        members: &mut Vec<Word>,
    ) -> Result<Word, Limit> {
        let mut outcome = 1;
        self.each_value(range, |machine| {
            let member = machine.slots[range.slot.0];
            match machine.value(body)? {
                0 => {}
                1 if members.last() == Some(&member) => {}
                1 => members.push(member),
                gap => outcome = gap,
            }
            Ok(if members.len() < most {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            })
        })?;
        members.sort_unstable();
        members.dedup();
        Ok(outcome)
    }

    /// What holds of a number beyond all that are mentioned holds of every larger one.
    fn is_infinite(&self, range: &Range<'m>, members: &[Word]) -> bool {
        range.space.is_none() && members.last() == self.program.numbers.last()
    }
}

fn result_of(function: Word, argument: u64, results: &Space) -> Word {
    let digit = results.size().checked_pow(argument as u32).unwrap_or(1);
    results.value_at(function / digit % results.size())
}

/// Results.
impl<'p, 'm> Machine<'p, 'm> {
    fn run(&mut self) -> Result<Evaluation, Limit> {
        let program = self.program;
        let mut assignment = Vec::new();
        let mut answers = Vec::new();
        let word = match program.questioned[..] {
            [] => self.value(&program.code)?,
            _ => self.answers(&program.questioned, &mut answers)?,
        };
        let value = if word >= UNDEFINED {
            Value::Undefined
        } else if program.questioned.is_empty() {
            self.explain(&program.code, word == 1, &mut assignment);
            self.decode(word, program.space.as_ref())
        } else {
            answers.sort_unstable();
            answers.dedup();
            Value::Set(answers)
        };
        let gap = (word >= UNDEFINED).then(|| self.describe_gap(word));
        Ok(Evaluation {
            value,
            assignment,
            gap,
        })
    }

    /// Collects what a question holds of, given values for the variables before `remaining`.
    fn answers(
        &mut self,
        remaining: &'p [Range<'m>],
        answers: &mut Vec<Value>,
    ) -> Result<Word, Limit> {
        let program = self.program;
        let Some((range, others)) = remaining.split_first() else {
            if defined!(self.value(&program.code)) == 0 {
                return Ok(1);
            }
            let mut tuple = Vec::new();
            for range in &program.questioned {
                let word = self.slots[range.slot.0];
                if self.is_infinite(range, &[word]) {
                    return Ok(UNDEFINED | Gap::Infinite as Word);
                }
                tuple.push(self.decode(word, range.space.as_ref()));
            }
            self.meter.keep(64 * tuple.len())?;
            answers.push(if tuple.len() == 1 {
                tuple.remove(0)
            } else {
                Value::Tuple(tuple)
            });
            return Ok(1);
        };
        let mut outcome = 1;
        self.each_value(range, |machine| {
            outcome = deep(|| machine.answers(others, answers))?;
            Ok(if outcome == 1 {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            })
        })?;
        Ok(outcome)
    }

    /// A loop stops at the value that settles it, so the slots still hold the witnesses.
    fn explain(&self, code: &Code<'m>, is_true: bool, assignment: &mut Vec<(String, Value)>) {
        match code {
            Code::Not(body) => self.explain(body, !is_true, assignment),
            Code::Cached(_, _, inner) => self.explain(inner, is_true, assignment),
            Code::Deeper(inner) => deep(|| self.explain(inner, is_true, assignment)),
            Code::And(parts) if is_true => parts
                .iter()
                .for_each(|part| self.explain(part, true, assignment)),
            Code::Exists(range, body) if is_true => {
                let value = self.decode(self.slots[range.slot.0], range.space.as_ref());
                assignment.push((range.name.to_string(), value));
                self.explain(body, true, assignment);
            }
            _ => {}
        }
    }

    fn decode(&self, word: Word, space: Option<&Space>) -> Value {
        match space {
            None => Value::Number(word),
            Some(Space::Truth) => Value::Truth(word == 1),
            Some(Space::Entities(_)) => {
                Value::Entity(self.model.name(Entity(word as u32)).to_owned())
            }
            Some(Space::Pairs(_, halves)) => Value::Tuple(vec![
                self.decode(
                    halves[0].value_at(word / halves[1].size()),
                    Some(&halves[0]),
                ),
                self.decode(
                    halves[1].value_at(word % halves[1].size()),
                    Some(&halves[1]),
                ),
            ]),
            Some(Space::Functions(_, spaces)) => {
                let mut members = Vec::new();
                for position in 0..spaces[0].size() {
                    let argument = self.decode(spaces[0].value_at(position), Some(&spaces[0]));
                    match self.decode(result_of(word, position, &spaces[1]), Some(&spaces[1])) {
                        Value::Truth(false) => {}
                        Value::Truth(true) => members.push(argument),
                        result => members.push(Value::Tuple(vec![argument, result])),
                    }
                }
                members.sort_unstable();
                Value::Set(members)
            }
        }
    }

    fn describe_gap(&self, word: Word) -> String {
        let gap = word & 3;
        if gap == Gap::OtherType as Word {
            return "a function is applied to an entity of another type".to_owned();
        }
        if gap == Gap::Infinite as Word {
            return "a set holds infinitely many numbers".to_owned();
        }
        let (term, names) = &self.program.partial_terms[((word - UNDEFINED) >> 2) as usize];
        let named = |index, _| {
            Formula::constant(
                names[names.len() - 1 - index as usize].clone(),
                Type::Entity,
            )
        };
        let term = term.map_free(0, &named);
        match term.term() {
            Term::Bind(..) if gap == Gap::Several as Word => {
                format!("`{term}` has more than one referent")
            }
            Term::Bind(..) => format!("`{term}` has no referent"),
            _ => format!("the model gives no value for `{term}`"),
        }
    }
}
