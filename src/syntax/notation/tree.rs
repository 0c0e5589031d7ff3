//! What was written in the notations of LFG and HPSG.

use std::fmt;

use smol_str::SmolStr;

use crate::base::budget::deep;
use crate::base::text::Span;
use crate::syntax::tree::{Category, Name};

#[derive(Clone, Debug)]
pub(crate) struct Daughter {
    pub(crate) category: Category,
    pub(crate) annotations: Vec<Annotation>,
    pub(crate) optional: bool,
    pub(crate) repeated: bool,
}

/// One of LFG's functional schemata.
#[derive(Clone, Debug)]
pub(crate) struct Annotation {
    pub(crate) statement: Statement,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Statement {
    Equation([Designator; 2]),
    /// An element and a set.
    Membership([Designator; 2]),
    /// Whether the relation is to hold, the relation and its operands.
    Constraint(bool, Relation, Vec<Designator>),
    /// `{A, B | C}`
    Choice(Vec<Vec<Annotation>>),
    /// `@template(argument)`
    Call(Name, Vec<Designator>),
    Complete(Designator),
    Bounding,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Exists,
    Equals,
    Among,
}

#[derive(Clone, Debug)]
pub(crate) struct Designator {
    pub(crate) term: Term,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Term {
    Arrow(Arrow),
    Symbol(Name),
    /// Where it starts, then its attributes.
    Path(Vec<Designator>),
    /// The predicate and its arguments, of which the first `thematic` stand in the angle brackets.
    SemanticForm {
        parts: Vec<Designator>,
        thematic: usize,
    },
}

/// A metavariable. The double ones may have a subscript, which is kept with its `_`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Arrow {
    Up,
    Down,
    FarUp(SmolStr),
    FarDown(SmolStr),
}

impl Daughter {
    /// One that is written without braces.
    pub(crate) fn head(category: Category) -> Self {
        Daughter {
            annotations: vec![Annotation::head(category.span)],
            category,
            optional: false,
            repeated: false,
        }
    }
}

impl Annotation {
    /// `↑ = ↓`, which a daughter without annotations has.
    pub(crate) fn head(span: Span) -> Self {
        let sides = [Arrow::Up, Arrow::Down].map(|arrow| Designator {
            term: Term::Arrow(arrow),
            span,
        });
        Annotation {
            statement: Statement::Equation(sides),
            span,
        }
    }

    /// Calls `visit` on this annotation and on those among its alternatives.
    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Annotation)) {
        visit(self);
        if let Statement::Choice(alternatives) = &self.statement {
            alternatives
                .iter()
                .flatten()
                .for_each(|inner| deep(|| inner.walk(visit)));
        }
    }

    pub(crate) fn designators(&self) -> &[Designator] {
        match &self.statement {
            Statement::Equation(sides) | Statement::Membership(sides) => sides,
            Statement::Constraint(_, _, operands) | Statement::Call(_, operands) => operands,
            Statement::Complete(designator) => std::slice::from_ref(designator),
            Statement::Choice(_) | Statement::Bounding => &[],
        }
    }
}

impl Designator {
    /// Calls `visit` on this designator and all within it.
    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Designator)) {
        visit(self);
        if let Term::Path(parts) | Term::SemanticForm { parts, .. } = &self.term {
            parts.iter().for_each(|part| deep(|| part.walk(visit)));
        }
    }

    /// Its parts as a path. Anything else is a path without attributes.
    pub(crate) fn steps(&self) -> &[Designator] {
        match &self.term {
            Term::Path(parts) => parts,
            _ => std::slice::from_ref(self),
        }
    }

    /// Its name, if it is a symbol that is known before the grammar is used.
    pub(crate) fn as_symbol(&self) -> Option<&Name> {
        match &self.term {
            Term::Symbol(name) if !name.is_built_in() => Some(name),
            _ => None,
        }
    }
}

fn row<T: fmt::Display>(items: &[T], separator: &str) -> String {
    deep(|| {
        items
            .iter()
            .map(T::to_string)
            .collect::<Vec<_>>()
            .join(separator)
    })
}

impl fmt::Display for Designator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.term {
            Term::Arrow(Arrow::Up) => f.write_str("↑"),
            Term::Arrow(Arrow::Down) => f.write_str("↓"),
            Term::Arrow(Arrow::FarUp(subscript)) => write!(f, "⇑{subscript}"),
            Term::Arrow(Arrow::FarDown(subscript)) => write!(f, "⇓{subscript}"),
            Term::Symbol(name) if name.quoted => write!(f, "{:?}", name.text),
            Term::Symbol(name) => f.write_str(&name.text),
            Term::Path(parts) => write!(f, "({})", row(parts, " ")),
            Term::SemanticForm { parts, .. } if parts.len() == 1 => write!(f, "'{}'", parts[0]),
            Term::SemanticForm { parts, thematic } => {
                let (inside, outside) = parts[1..].split_at(*thematic);
                write!(
                    f,
                    "'{}<{}>{}'",
                    parts[0],
                    row(inside, ", "),
                    row(outside, "")
                )
            }
        }
    }
}

impl fmt::Display for Annotation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.statement {
            Statement::Equation(sides) => f.write_str(&row(sides, " = ")),
            Statement::Membership(sides) => f.write_str(&row(sides, " ∈ ")),
            Statement::Constraint(wanted, relation, operands) => {
                let (before, between) = match (relation, wanted) {
                    (Relation::Exists, true) => ("", ""),
                    (Relation::Exists, false) => ("~", ""),
                    (Relation::Equals, true) => ("", " =c "),
                    (Relation::Equals, false) => ("", " ≠ "),
                    (Relation::Among, true) => ("", " ∈c "),
                    (Relation::Among, false) => ("", " ∉ "),
                };
                write!(f, "{before}{}", row(operands, between))
            }
            Statement::Choice(alternatives) => {
                let alternatives: Vec<String> =
                    alternatives.iter().map(|all| row(all, ", ")).collect();
                write!(f, "{{{}}}", alternatives.join(" | "))
            }
            Statement::Call(name, arguments) => {
                write!(f, "@{}({})", name.text, row(arguments, ", "))
            }
            Statement::Complete(designator) => write!(f, "complete {designator}"),
            Statement::Bounding => f.write_str("bounding"),
        }
    }
}
