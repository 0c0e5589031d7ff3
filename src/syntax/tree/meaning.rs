//! Meanings as they were written.

use super::name::Name;
use crate::base::text::Span;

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
    /// The pattern and the body. After `\`, a pattern that is a bare name `hides` any other,
    /// except in a case of `$match`.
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
