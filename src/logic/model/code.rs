//! A formula compiled against one model: constants are resolved, variables are numbered slots, and
//! each quantifier knows the tables that can supply its values.

use fixedbitset::FixedBitSet;
use smol_str::SmolStr;

use super::relation::{Entity, Relation};
use crate::logic::formula::{Comparison, Formula};
use crate::logic::opaque::ShapeText;

/// A value of any type: an entity's number, 0 or 1, a whole number, or the position of a function or
/// pair in its [`Space`]. From [`UNDEFINED`] up it is no value, and says why not.
pub(super) type Word = u64;

pub(super) const UNDEFINED: Word = 1 << 63;

/// An entity that the model lacks, such as a number in no table. Nothing holds of it.
pub(super) const ABSENT: Word = u32::MAX as Word;

/// The place of a variable's or a constant's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Slot(pub(super) usize);

/// A term that may have no value, by its number in [`Program::partial_terms`].
#[derive(Clone, Copy)]
pub(super) struct PartialId(pub(super) u64);

pub(super) struct Program<'m> {
    pub(super) code: Code<'m>,
    /// The variables of the λs that the formula begins with, each with the ways to fill it.
    pub(super) questioned: Vec<Range<'m>>,
    /// What the value of `code` is, or `None` for a whole number.
    pub(super) space: Option<Space<'m>>,
    /// The slots at the start: the constants have their values.
    pub(super) slots: Vec<Word>,
    pub(super) caches: usize,
    /// The descriptions and function applications, each with the names of the variables around it.
    pub(super) partial_terms: Vec<(Formula, Vec<SmolStr>)>,
    /// The whole numbers that variables range over.
    pub(super) numbers: Vec<Word>,
}

pub(super) enum Code<'m> {
    Slot(Slot),
    /// The commonest atoms, tested by one bit.
    Member(&'m FixedBitSet, Slot),
    Related(&'m FixedBitSet, u64, Slot, Slot),
    Holds(&'m Relation, Vec<Code<'m>>),
    /// The value of a function that the model gives as a table.
    LookUp(&'m Relation, Vec<Code<'m>>, PartialId),
    Not(Box<Code<'m>>),
    And(Vec<Code<'m>>),
    Compare(Comparison, Box<[Code<'m>; 2]>),
    Exists(Box<Range<'m>>, Box<Code<'m>>),
    Iota(Box<Range<'m>>, Box<Code<'m>>, PartialId),
    Count(Box<Range<'m>>, Box<Code<'m>>, PartialId),
    /// The spaces are those of the argument and the result, or of the two halves.
    Lambda(Box<[Space<'m>; 2]>, Slot, Box<Code<'m>>),
    Apply(Box<[Space<'m>; 2]>, Box<[Code<'m>; 2]>),
    Pair(Box<[Space<'m>; 2]>, Box<[Code<'m>; 2]>),
    First(Box<[Space<'m>; 2]>, Box<Code<'m>>),
    Second(Box<[Space<'m>; 2]>, Box<Code<'m>>),
    /// Tables hold numbers as entities whose names are digits.
    EntityOfNumber(Box<Code<'m>>),
    NumberOfEntity(Box<Code<'m>>),
    Opaque(ShapeText, Vec<Code<'m>>),
    /// A part that is worked out again only when the innermost variable that it uses has changed.
    Cached(usize, Option<Slot>, Box<Code<'m>>),
    /// Stands at intervals in deep code, where the stack may have to grow.
    Deeper(Box<Code<'m>>),
}

impl<'m> Code<'m> {
    pub(super) fn negated(self) -> Code<'m> {
        match self {
            Code::Not(inner) => *inner,
            other => Code::Not(Box::new(other)),
        }
    }
}

/// A bound variable and its values.
pub(super) struct Range<'m> {
    pub(super) name: SmolStr,
    pub(super) slot: Slot,
    /// `None` for whole numbers.
    pub(super) space: Option<Space<'m>>,
    /// Each of these has every value that can make the body true. The smallest is used.
    pub(super) sources: Vec<Source<'m>>,
}

pub(super) enum Source<'m> {
    /// The entities in a column.
    Column(&'m Relation, usize),
    /// The entities in `column` of the rows that have the value of `key` in `key_column`.
    Rows {
        relation: &'m Relation,
        column: usize,
        key_column: usize,
        key: Slot,
    },
    /// The value of another slot.
    Equal(Slot),
}

/// All the values of a type, in an order.
#[derive(Clone)]
pub(super) enum Space<'m> {
    Entities(&'m [Entity]),
    Truth,
    /// A function is the number whose nth digit is the position of its nth result.
    Functions(u64, Box<[Space<'m>; 2]>),
    Pairs(u64, Box<[Space<'m>; 2]>),
}

impl Space<'_> {
    pub(super) fn size(&self) -> u64 {
        match self {
            Space::Entities(domain) => domain.len() as u64,
            Space::Truth => 2,
            Space::Functions(size, _) | Space::Pairs(size, _) => *size,
        }
    }

    #[inline]
    pub(super) fn value_at(&self, position: u64) -> Word {
        match self {
            Space::Entities(domain) => Word::from(domain[position as usize].0),
            _ => position,
        }
    }

    /// `None` for an entity of another type.
    pub(super) fn position_of(&self, value: Word) -> Option<u64> {
        match self {
            Space::Entities(domain) => {
                Some(domain.binary_search(&Entity(value as u32)).ok()? as u64)
            }
            _ => Some(value),
        }
    }
}
