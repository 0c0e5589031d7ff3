//! Declarations as they were written.

use super::category::Category;
use super::meaning::Meaning;
use super::name::Name;
use crate::base::text::Span;
use crate::logic::{Expr, Type};
use crate::syntax::depend::Depend;
use crate::syntax::notation::{Annotation, Daughter};
use crate::syntax::ranking::RankingDeclaration;
use crate::syntax::spelling::{Head, SpellingDeclaration};

#[derive(Debug)]
pub(crate) enum Declaration {
    Entry {
        words: Vec<Name>,
        category: Category,
        sense: Sense,
    },
    Rule {
        mother: Category,
        daughters: Vec<Category>,
        sense: Sense,
    },
    /// Attributes come with the sort of their values, or `_`.
    Sort {
        sorts: Vec<Name>,
        parents: Vec<Name>,
        attributes: Vec<(Name, Name)>,
    },
    Cat {
        name: Name,
        parameters: Vec<Name>,
        category: Category,
    },
    Let {
        name: Name,
        meaning: Meaning,
    },
    Depend(Box<Depend>),
    Ranking(Box<RankingDeclaration>),
    Semantic(Box<SemanticDeclaration>),
    Start(Category),
    Include(Name),
    /// `logic displacement`
    Displacement,
    /// Basic categories, and how many gaps each has.
    Gaps {
        names: Vec<Name>,
        gaps: u8,
    },
    /// `tokens exact`
    ExactTokens(Span),
    /// `morph` or `guess`: an entry whose words are not simply matched as they are written.
    Spelled {
        head: Box<Head>,
        category: Category,
        sense: Sense,
    },
    Spelling(Box<SpellingDeclaration>),
    /// LFG or HPSG, which is written out as other declarations once all the files are read.
    Notation(Box<Notation>),
}

impl Declaration {
    pub(crate) fn as_semantic(&self) -> Option<&SemanticDeclaration> {
        match self {
            Declaration::Semantic(declaration) => Some(declaration),
            _ => None,
        }
    }

    /// The category and the sense of an entry, whether its words are listed or spelled.
    pub(crate) fn as_entry(&self) -> Option<(&Category, &Sense)> {
        match self {
            Declaration::Entry {
                category, sense, ..
            }
            | Declaration::Spelled {
                category, sense, ..
            } => Some((category, sense)),
            _ => None,
        }
    }

    pub(crate) fn as_entry_mut(&mut self) -> Option<(&mut Category, &mut Sense)> {
        match self {
            Declaration::Entry {
                category, sense, ..
            }
            | Declaration::Spelled {
                category, sense, ..
            } => Some((category, sense)),
            _ => None,
        }
    }
}

/// The `= MEANING := FORMULA @ COST` of an entry or a rule.
#[derive(Debug, Default)]
pub(crate) struct Sense {
    pub(crate) meaning: Option<Meaning>,
    pub(crate) formula: Option<Box<Expr>>,
    /// The variable of a `∀X.` without a list, until the formula has shown what it stands for.
    pub(crate) generic: Option<Box<Name>>,
    pub(crate) cost: u32,
}

/// A declaration about types and formulas.
#[derive(Debug)]
pub(crate) enum SemanticDeclaration {
    Type {
        categories: Vec<Name>,
        ty: Type,
    },
    Const {
        constants: Vec<Name>,
        ty: Type,
    },
    Axiom(Expr),
    /// `sense NAME = PREDICATES < PARENTS`
    Sense {
        name: Name,
        predicates: Vec<Name>,
        parents: Vec<Name>,
    },
    /// `sense NAME opposes NAME`
    Opposites(Name, Name),
    /// `sense suffixes NAMES`
    SenseSuffixes(Vec<Name>),
    /// `let NAME := FORMULA`
    Let {
        name: Name,
        formula: Expr,
    },
    /// In the formula, a name stands at the span of each splice.
    Translate {
        pattern: Meaning,
        formula: Expr,
        splices: Vec<Splice>,
    },
}

/// `⟦MEANING⟧` in the formula of a `translate`.
#[derive(Debug)]
pub(crate) struct Splice {
    pub(crate) meaning: Meaning,
    pub(crate) span: Span,
}

/// A declaration that stands for entries, rules and templates.
#[derive(Debug)]
pub(crate) enum Notation {
    /// An entry without a meaning, and its annotations.
    Entry(Declaration, Vec<Annotation>),
    Rule {
        mother: Category,
        daughters: Vec<Daughter>,
        cost: u32,
    },
    /// `rule np -> {↑ = ⇑}`
    Empty {
        category: Category,
        annotations: Vec<Annotation>,
        cost: u32,
    },
    Template {
        name: Name,
        parameters: Vec<Name>,
        annotations: Vec<Annotation>,
    },
    Governable(Vec<Name>),
    Inert(Vec<Name>),
    /// A rule that obeys the principles.
    Schema {
        name: Name,
        mother: Category,
        daughters: Vec<Category>,
        meaning: Meaning,
        cost: u32,
    },
    Principle {
        name: Name,
        meaning: Meaning,
    },
}
