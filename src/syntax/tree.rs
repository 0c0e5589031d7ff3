//! What was written, before any name is looked up.

use smol_str::SmolStr;

use super::notation::Notation;
use super::spelling::{Head, SpellingDeclaration};
use crate::base::text::Span;
use crate::category::Compound;
use crate::feature::is_variable;

#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub(crate) text: SmolStr,
    pub(crate) quoted: bool,
    pub(crate) span: Span,
}

impl Name {
    pub(crate) fn is_variable(&self) -> bool {
        !self.quoted && is_variable(&self.text)
    }

    pub(crate) fn is_built_in(&self) -> bool {
        !self.quoted && self.text.starts_with('$')
    }

    /// Whether this is the given name, without quotes.
    pub(crate) fn is(&self, text: &str) -> bool {
        !self.quoted && self.text == text
    }
}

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
    Depend(Box<super::depend::Depend>),
    Ranking(Box<super::RankingDeclaration>),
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

/// The `= MEANING @ COST` of an entry or a rule.
#[derive(Debug, Default)]
pub(crate) struct Sense {
    pub(crate) meaning: Option<Meaning>,
    pub(crate) cost: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct Category {
    pub(crate) form: CategoryForm,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum CategoryForm {
    /// A basic category, or one named by `cat`, with its arguments and features.
    Named {
        name: Name,
        arguments: Vec<Category>,
        features: Option<Box<Meaning>>,
    },
    Compound(Box<Compound<Category>>),
    Choice(Vec<Category>),
}

#[derive(Clone, Debug)]
pub(crate) struct Meaning {
    pub(crate) form: Form,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Form {
    /// A symbol, a variable, a built-in, or a meaning named by `let`.
    Name(Name),
    Bottom,
    /// `A ; B`
    Ranked(Vec<Meaning>),
    /// The pattern and the body. After `\`, a pattern that is a bare name `hides` any other.
    Function {
        hides: bool,
        parts: Box<[Meaning; 2]>,
    },
    /// `A | B`
    Disjunction(Vec<Meaning>),
    /// `A & B`
    Unification(Vec<Meaning>),
    /// `A <= B`
    Check(Box<[Meaning; 2]>),
    /// The function, then its arguments.
    Application(Vec<Meaning>),
    /// A member without a label is `...Rest`.
    Structure {
        sort: Option<Name>,
        members: Vec<(Option<Name>, Meaning)>,
    },
    List(Vec<Element>),
    Set(Vec<Element>),
}

#[derive(Clone, Debug)]
pub(crate) struct Element {
    /// Whether it is written `...Rest`.
    pub(crate) spliced: bool,
    pub(crate) meaning: Meaning,
}

impl Meaning {
    /// Calls `visit` on this meaning and all within it, from left to right.
    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Meaning)) {
        visit(self);
        let mut enter = |part: &'a Meaning| crate::base::budget::deep(|| part.walk(visit));
        match &self.form {
            Form::Name(_) | Form::Bottom => {}
            Form::Ranked(parts)
            | Form::Disjunction(parts)
            | Form::Unification(parts)
            | Form::Application(parts) => parts.iter().for_each(enter),
            Form::Function { parts, .. } | Form::Check(parts) => parts.iter().for_each(enter),
            Form::Structure { members, .. } => members.iter().for_each(|(_, value)| enter(value)),
            Form::List(elements) | Form::Set(elements) => {
                elements.iter().for_each(|element| enter(&element.meaning));
            }
        }
    }

    pub(crate) fn as_name(&self) -> Option<&Name> {
        match &self.form {
            Form::Name(name) => Some(name),
            _ => None,
        }
    }
}
