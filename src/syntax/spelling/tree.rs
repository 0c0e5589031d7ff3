//! The tree of the declarations that say how words are written.

use std::convert::Infallible;

use crate::base::text::Span;
use crate::syntax::tree::Name;

/// A regular expression over `T`.
#[derive(Clone, Debug)]
pub(crate) enum Regex<T> {
    One(T),
    Sequence(Vec<Regex<T>>),
    Choice(Vec<Regex<T>>),
    Optional(Box<Regex<T>>),
    /// Once or more; `x*` is an optional repetition.
    Repeated(Box<Regex<T>>),
}

impl<T> Regex<T> {
    /// Replaces every leaf by an expression.
    pub(crate) fn expand<U, E>(
        &self,
        leaf: &mut impl FnMut(&T) -> Result<Regex<U>, E>,
    ) -> Result<Regex<U>, E> {
        let mut all = |parts: &[Self]| {
            parts
                .iter()
                .map(|part| part.expand(leaf))
                .collect::<Result<_, E>>()
        };
        Ok(match self {
            Self::Sequence(parts) => Regex::Sequence(all(parts)?),
            Self::Choice(parts) => Regex::Choice(all(parts)?),
            Self::One(item) => leaf(item)?,
            Self::Optional(inner) => Regex::Optional(Box::new(inner.expand(leaf)?)),
            Self::Repeated(inner) => Regex::Repeated(Box::new(inner.expand(leaf)?)),
        })
    }

    pub(crate) fn map<U>(&self, leaf: &impl Fn(&T) -> U) -> Regex<U> {
        let Ok(mapped) = self.expand::<U, Infallible>(&mut |item| Ok(Regex::One(leaf(item))));
        mapped
    }

    pub(crate) fn visit(&self, leaf: &mut impl FnMut(&T)) {
        match self {
            Self::One(item) => leaf(item),
            Self::Sequence(parts) | Self::Choice(parts) => {
                parts.iter().for_each(|part| part.visit(leaf))
            }
            Self::Optional(inner) | Self::Repeated(inner) => inner.visit(leaf),
        }
    }

    /// Whether it matches the empty string.
    pub(crate) fn is_nullable(&self) -> bool {
        match self {
            Self::One(_) => false,
            Self::Sequence(parts) => parts.iter().all(Self::is_nullable),
            Self::Choice(parts) => parts.iter().any(Self::is_nullable),
            Self::Optional(_) => true,
            Self::Repeated(inner) => inner.is_nullable(),
        }
    }
}

/// Letters as a rule, a set or a guess names them.
#[derive(Clone, Debug)]
pub(crate) enum Letters {
    /// `0`
    Nothing,
    /// `@`
    Any,
    /// `Vowel`, `$upper`, or the variable of a `for`.
    Set(Name),
    /// `ch`: letters in a row. Those of the sound table are sounds.
    Bare(Name),
    /// `"ch"`: characters of the text.
    Quoted(Name),
    /// `a..z`
    Range(char, char, Span),
}

/// One step of a spelling rule.
#[derive(Clone, Debug)]
pub(crate) enum Step {
    /// `+`
    Boundary,
    /// `#`
    WordEdge,
    /// `lexical:surface`; with no surface, the lexical letters however they are written.
    Pair {
        lexical: Letters,
        surface: Option<Letters>,
        span: Span,
    },
}

/// What a rule says of its change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Force {
    /// `<=>`
    Obligatory,
    /// `=>`
    Optional,
    /// `/<=`
    Forbidden,
}

/// `spell CHANGE <=> LEFT _ RIGHT <a + b> for X in Set`
#[derive(Clone, Debug)]
pub(crate) struct SpellingRule {
    pub(crate) change: Vec<Step>,
    pub(crate) force: Force,
    /// Never empty: a rule with no context has one whose sides are empty.
    pub(crate) contexts: Vec<(Regex<Step>, Regex<Step>)>,
    /// The classes before and after `+`; an empty list is any class.
    pub(crate) condition: Option<(Vec<Name>, Vec<Name>)>,
    pub(crate) variable: Option<(Name, Letters)>,
    pub(crate) span: Span,
}

/// `class a, b < c after d | # cited く = k bound`
#[derive(Clone, Debug, Default)]
pub(crate) struct ClassDeclaration {
    pub(crate) names: Vec<Name>,
    pub(crate) parents: Vec<Name>,
    /// Classes, or `#` for the start of a word.
    pub(crate) after: Vec<Name>,
    /// An ending of the dictionary form, and what the stem has in its place.
    pub(crate) cited: Vec<(Name, Option<Name>)>,
    pub(crate) bound: bool,
}

/// The classes that a morpheme shows to its left and to its right.
#[derive(Clone, Debug)]
pub(crate) struct Sides {
    pub(crate) left: Name,
    pub(crate) right: Name,
}

/// `irregular CLASS word: suffix = form | form, ...`
#[derive(Clone, Debug)]
pub(crate) struct Irregular {
    pub(crate) class: Option<Name>,
    pub(crate) word: Name,
    /// A suffix's word or class, and the forms that the two take together; none for `⊥`.
    pub(crate) forms: Vec<(Name, Vec<Name>)>,
}

/// What stands before the colon of a `guess`.
#[derive(Clone, Debug)]
pub(crate) struct GuessPattern {
    pub(crate) pattern: Regex<Letters>,
    pub(crate) class: Option<Name>,
    pub(crate) anywhere: bool,
    pub(crate) always: bool,
    pub(crate) span: Span,
}

/// What stands before the colon of a `morph` or a `guess`.
#[derive(Clone, Debug)]
pub(crate) enum Head {
    Morphemes(Sides, Vec<Name>),
    Guess(GuessPattern),
}

/// A declaration about spelling that is no entry.
#[derive(Clone, Debug)]
pub(crate) enum SpellingDeclaration {
    /// `letters Name = a b c..f Other`
    Letters(Name, Vec<Letters>),
    /// `sounds か = ka, き = ki`
    Sounds(Vec<(Name, Name)>),
    Class(ClassDeclaration),
    Rule(SpellingRule),
    Irregular(Irregular),
}
